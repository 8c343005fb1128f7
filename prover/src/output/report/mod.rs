//! One self-contained page about a bundle.

mod audit;
mod bounds;
mod citation;
mod claims;
mod cycles;
mod html;
mod math;
mod periods;
mod references;
mod viewer;
mod works;

use std::{collections::BTreeSet, path::Path, time::Duration};

use mandelcert_certs::{File, manifest::MANIFEST};
use mandelcert_check::internal::{
    Bundle, Rule, STEPS_A_SECOND, Theorem, declared_steps, statement,
};

use self::html::Html;
use super::render::Framing;
use crate::{
    bundle::{Checked, MadeBy, is_about_all_of_m, read_part},
    error::Result,
    names::Name,
    setting::REMAKE,
};

/// A longer list of files starts folded.
const FEW_FILES: usize = 12;

/// The words that tell a checked bundle's page from an unchecked one's.
struct Standing {
    is_checked: bool,
    kicker: &'static str,
    /// What stands before the title in a browser's tab.
    prefix: &'static str,
    /// The headings of the claims, and of a sampled bound.
    headings: [&'static str; 2],
}

const CHECKED: Standing = Standing {
    is_checked: true,
    kicker: "A checked certificate",
    prefix: "",
    headings: ["Theorem", "With high probability"],
};
const UNCHECKED: Standing = Standing {
    is_checked: false,
    kicker: "A certificate that was not checked for this page",
    prefix: "Not checked: ",
    headings: ["Claim, not checked", "Claimed with high probability, not checked"],
};

pub fn page(checked: &Checked, framing: &Framing) -> Result<String> {
    let (bundle, rules) = (&checked.bundle, &checked.derived.ledger.rules);
    let picture = match audit::sections(checked, framing)? {
        Some(sections) => sections,
        None => viewer::Contents::of(checked, framing, viewer::SIDE)?.section()?,
    };
    let rule = |(rule, count): (&Rule, &u64)| {
        Html::each("td", [rule.to_string(), count.to_string()]).inside("tr")
    };
    let theorems = references::theorems_of(rules.keys());
    let values = [
        ("theorems", theorems.iter().copied().map(references::theorem_item).collect()),
        ("rules", rules.iter().map(rule).collect()),
    ];
    let proof = Html::fill(include_str!("templates/proof.html"), &values);
    let check = Html::asset(include_str!("templates/check.html"));
    let below = [periods::section(bundle)?, proof].into_iter().collect();
    Ok(assemble(bundle, &CHECKED, [picture, below, check], &theorems))
}

/// Whether it is a bound on the area of M whose parts were dropped. Checking one may take days.
pub fn stays_unchecked(bundle: &Bundle) -> bool {
    is_about_all_of_m(bundle) && bundle.has_dropped_parts()
}

/// It compares the parts that were kept with their hashes, and checks nothing else.
pub fn unchecked_page(bundle: &Bundle, framing: &Framing) -> Result<String> {
    let mut kept = bundle.manifest.files.iter().filter(|file| !bundle.files().is_dropped(file));
    kept.try_for_each(|file| read_part(bundle, file, |_| Ok(())))?;
    let picture = viewer::Contents::illustration(framing)?.section()?;
    let check = Html::asset(include_str!("templates/check-dropped.html"));
    Ok(assemble(bundle, &UNCHECKED, [picture, Html::default(), check], &BTreeSet::new()))
}

fn assemble(
    bundle: &Bundle,
    standing: &Standing,
    [picture, proof, check]: [Html; 3],
    theorems: &BTreeSet<Theorem>,
) -> String {
    let Standing { is_checked, kicker, prefix, headings } = *standing;
    let manifest = &bundle.manifest;
    let area = manifest.claims.area.as_ref().filter(|_| is_about_all_of_m(bundle));
    // A sampled bound has a section of its own, apart from what is proved.
    let sampled = manifest.claims.sampled_area.as_ref();
    let compared = if area.is_some() || sampled.is_some() { bounds::works() } else { Vec::new() };
    let heading = if manifest.claims.audit.is_some() { "What is proved" } else { headings[0] };
    let claims = match claims::statements(manifest) {
        none if none.is_empty() => Html::default(),
        claims => Html::fill(
            "<div class=\"claim\">\n<h2>{{heading}}</h2>\n{{claims}}</div>\n",
            &[("heading", Html::text(heading)), ("claims", claims.into_iter().collect())],
        ),
    };
    let lines = bundle.statement();
    let bibtex = citation::bibtex(&statement::subject(&manifest.subject), &lines, &bundle.digest);
    let page = Html::fill(
        include_str!("templates/page.html"),
        &[
            ("style", Html::asset(include_str!("style.css"))),
            ("script", Html::asset(include_str!("viewer.js"))),
            ("version", Html::text(env!("CARGO_PKG_VERSION"))),
            ("standing", Html::text(if is_checked { "checked" } else { "unchecked" })),
            ("kicker", Html::text(kicker)),
            ("prefix", Html::text(prefix)),
            ("title", Html::text(claims::title(bundle))),
            ("definitions", claims::definitions(manifest)),
            ("claims", claims),
            ("sampled", sampled.map(|x| claims::sampled(x, headings[1])).unwrap_or_default()),
            ("not-checked", if is_checked { Html::default() } else { not_checked(bundle) }),
            ("picture", picture),
            ("bounds", bounds::section(area, sampled, is_checked)),
            ("proof", proof),
            ("check", check),
            ("directory", Html::text(name(&bundle.directory))),
            (
                "remake",
                Html::text(if is_checked {
                    String::new()
                } else {
                    format!(" {} mandelcert", REMAKE.as_flag())
                }),
            ),
            ("rust", Html::text(env!("CARGO_PKG_RUST_VERSION"))),
            ("lines", Html::each("li", lines.iter().map(|line| line.replace("<=", "≤")))),
            ("made-by", made_by(bundle)),
            ("digest", Html::text(&bundle.digest)),
            ("bibtex", Html::text(bibtex)),
            ("references", references::section(theorems, compared)),
            ("file-count", Html::text(manifest.files.len() + 1)),
            ("files-open", Html::text(if manifest.files.len() < FEW_FILES { "open" } else { "" })),
            ("files", files(bundle)),
            ("not-covered", not_covered(bundle)),
        ],
    );
    page.into_string()
}

fn not_checked(bundle: &Bundle) -> Html {
    let files = &bundle.manifest.files;
    let dropped = files.iter().filter(|file| bundle.files().is_dropped(file));
    let bytes = dropped.clone().map(|file| file.size).fold(0, u64::saturating_add);
    let kept = match files.len() - dropped.clone().count() {
        0 => String::new(),
        count => format!(" Those that were kept, {count} in all, match their hashes."),
    };
    let time = Duration::from_secs(declared_steps(&bundle.manifest).div_ceil(STEPS_A_SECOND));
    let values = [
        ("dropped", Html::text(dropped.count())),
        ("all", Html::text(files.len())),
        ("size", Html::text(indicatif::DecimalBytes(bytes))),
        ("kept", Html::text(kept)),
        ("time", Html::text(indicatif::HumanDuration(time))),
    ];
    Html::fill(include_str!("templates/not-checked.html"), &values)
}

fn made_by(bundle: &Bundle) -> Html {
    let Some(found) = MadeBy::of(&bundle.directory, &bundle.digest) else { return Html::default() };
    let values = [("version", found.version()), ("request", found.command())];
    Html::fill(include_str!("templates/made-by.html"), &values.map(|(k, v)| (k, Html::text(v))))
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
    Path::new(whole.file_name().unwrap_or(".".as_ref())).as_argument()
}
