//! One self-contained page about a checked bundle.

mod audit;
mod bounds;
mod citation;
mod html;
mod periods;
mod references;
mod viewer;
mod works;

use std::path::Path;

use mandelcert_certs::manifest::{File, MANIFEST, SampledArea};
use mandelcert_check::internal::{Bundle, Rule, statement};

use self::html::Html;
use super::render::{self, Framing};
use crate::{
    bundle::{Checked, shell_word},
    error::Result,
};

/// The picture of a bundle that has none of its own is fine enough to zoom into.
const SIDE: u32 = 2048;
/// A longer list of files starts folded.
const FEW_FILES: usize = 12;

pub fn page(checked: &Checked, framing: &Framing) -> Result<String> {
    let Checked { bundle, derived, summary } = checked;
    let area = bundle.manifest.claims.area.as_ref().filter(|_| summary.area_of() == Some("M"));
    let rule = |(rule, count): (&Rule, &u64)| {
        Html::each("td", [rule.to_string(), count.to_string()]).inside("tr")
    };
    // A sampled bound has a section of its own, apart from what is proved.
    let (sampled, unproved) =
        (bundle.manifest.claims.sampled_area.as_ref(), statement::sampled_area(&bundle.manifest));
    let proved = summary.statement().iter().filter(|line| Some(*line) != unproved.as_ref());
    let statement = proved.map(|line| line.replace("<=", "≤"));
    let subject: String = statement::subject(&bundle.manifest.subject);
    let bibtex: String = citation::bibtex(&subject, summary.statement(), &bundle.digest);
    let theorems = references::theorems_of(derived.ledger.rules.keys());
    let has_bounds: bool = area.is_some() || sampled.is_some();
    let compared = if has_bounds { bounds::works() } else { Vec::new() };
    let page = Html::fill(
        include_str!("templates/page.html"),
        &[
            ("style", Html::asset(include_str!("style.css"))),
            ("script", Html::asset(include_str!("viewer.js"))),
            ("version", Html::text(env!("CARGO_PKG_VERSION"))),
            ("subject", Html::text(render::subject(&bundle.manifest.subject))),
            ("statement", Html::each("li", statement)),
            ("sampled", sampled.map(sampled_section).unwrap_or_default()),
            ("digest", Html::text(&bundle.digest)),
            ("directory", Html::text(name(&bundle.directory))),
            ("rust", Html::text(env!("CARGO_PKG_RUST_VERSION"))),
            ("bibtex", Html::text(bibtex)),
            ("audit", audit::section(checked)?),
            ("bounds", bounds::section(area, sampled)),
            ("periods", periods::section(bundle)?),
            ("viewer", viewer::section(checked, framing, SIDE)?),
            ("theorems", theorems.iter().copied().map(references::theorem_item).collect()),
            ("references", references::section(&theorems, compared)),
            ("rules", derived.ledger.rules.iter().map(rule).collect()),
            ("file-count", Html::text(bundle.manifest.files.len() + 1)),
            (
                "files-open",
                Html::text(if bundle.manifest.files.len() < FEW_FILES { "open" } else { "" }),
            ),
            ("files", files(bundle)),
            ("not-covered", not_covered(bundle)),
        ],
    );
    Ok(page.into_string())
}

fn sampled_section(SampledArea { upper, error_bits }: &SampledArea) -> Html {
    let values = [("upper", Html::text(upper)), ("bits", Html::text(error_bits))];
    Html::fill(include_str!("templates/sampled.html"), &values)
}

fn files(bundle: &Bundle) -> Html {
    let row = |path: &str, about: String, hash: &str| {
        let values = [("path", path), ("about", &about), ("hash", hash)];
        Html::fill(
            "<li><b>{{path}}</b> <span>{{about}}</span> <code>{{hash}}</code></li>\n",
            &values.map(|(name, text)| (name, Html::text(text))),
        )
    };
    let listed = |File { path, role, size, blake3, .. }: &File| {
        row(path, format!("{role:?}, {size} bytes").to_lowercase(), blake3)
    };
    let manifest = row(MANIFEST, "its hash is the digest".to_owned(), &bundle.digest);
    [manifest].into_iter().chain(bundle.manifest.files.iter().map(listed)).collect()
}

fn not_covered(bundle: &Bundle) -> Html {
    match bundle.not_covered() {
        names if names.is_empty() => Html::default(),
        names => Html::fill(
            include_str!("templates/not-covered.html"),
            &[("names", Html::each("li", names))],
        ),
    }
}

/// The last name only, as a word for a shell: the rest of the path means nothing to a reader.
fn name(directory: &Path) -> String {
    let whole = directory.canonicalize().unwrap_or_else(|_| directory.to_owned());
    let name = whole.file_name().map_or(".".into(), |name| name.to_string_lossy().into_owned());
    shell_word(&if name.starts_with('-') { format!("./{name}") } else { name })
}
