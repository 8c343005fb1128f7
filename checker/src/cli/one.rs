//! The check of one bundle, or the smaller task that a flag asks for.

use mandelcert_certs::manifest::MANIFEST;
use serde_json::json;

use super::{
    arguments::Arguments,
    progress::{announce, warn},
    receipts,
    reply::Reply,
};
use crate::{
    bundle::Bundle,
    files::steps_of,
    kinds::declared_steps,
    options::Options,
    rejection::Result,
    summary::{Claimed, Summary},
};

pub const SPOT_CHECKED: &str = "spot-checked";
pub const INTACT: &str =
    "the files match their hashes; no claim was checked, so this proves nothing";

/// `spot` is how many parts to choose, if this bundle is to have only a spot check.
pub fn check(
    bundle: &Bundle,
    spot: Option<usize>,
    arguments: &Arguments,
    options: &Options,
) -> Result<Reply> {
    if arguments.list {
        return Ok(list(bundle));
    } else if arguments.hashes_only {
        return intact(bundle);
    } else if let Some(which) = arguments.shard {
        return shard(bundle, which, options);
    } else if let Some(count) = spot.filter(|count| *count < bundle.manifest.files.len()) {
        return spot_check(bundle, count, options);
    }
    let (word, meaning, summary) = if arguments.receipts.is_empty() {
        let progress = announce(bundle, declared_steps(&bundle.manifest));
        let (_, summary) = Summary::check(bundle, options, &progress)?;
        let all = "every part was chosen, so this was a full check, in which";
        match spot {
            Some(_) => (SPOT_CHECKED, format!("{all} {}", summary.meaning()), summary),
            None => ("valid", summary.meaning().to_owned(), summary),
        }
    } else {
        let derived = receipts::add(bundle, &arguments.receipts, options)?;
        let meaning = "the receipts cover every part once and add up to the claims; \
                       this trusts whoever wrote the receipts, and proves nothing itself";
        let summary = Summary::of(bundle, &derived.claims, &derived)?;
        ("attested", meaning.to_owned(), summary)
    };
    Ok(Reply { confirms: true, ..Reply::of(word, &meaning, &summary.to_string(), json!(summary)) })
}

fn list(Bundle { manifest, digest, .. }: &Bundle) -> Reply {
    let lines = manifest.files.iter().map(|file| format!("{}  {}\n", file.blake3, file.path));
    Reply {
        text: format!("{digest}  {MANIFEST}\n{}", lines.collect::<String>()),
        ..Reply::default()
    }
}

fn intact(bundle: &Bundle) -> Result<Reply> {
    let bytes = bundle.manifest.files.iter().map(|x| x.size).fold(0, u64::saturating_add);
    bundle.check_hashes(&announce(bundle, bytes))?;
    let (digest, others) = (&bundle.digest, bundle.not_covered());
    let lines: String = others.iter().map(|x| format!("not covered: the file {x}\n")).collect();
    let keys = json!({"digest": digest, "not_covered": others});
    Ok(Reply::of("intact", INTACT, &format!("digest: {digest}\n{lines}"), keys))
}

fn shard(bundle: &Bundle, (k, n): (usize, usize), options: &Options) -> Result<Reply> {
    let files = receipts::shard(bundle, (k, n))?;
    let progress = announce(bundle, steps_of(files.iter().copied()));
    let keys = json!(receipts::write(bundle, &files, options, &progress)?);
    warn(&format!(
        "shard {k}/{n}: {} of the {} parts were checked, and none is faulty. That alone proves no \
         claim: keep the receipt that is printed, and give those of all shards to --receipts\n",
        files.len(),
        bundle.manifest.files.len()
    ));
    Ok(Reply { text: format!("{keys}\n"), keys, ..Reply::default() })
}

/// Checks fewer parts than the bundle has.
#[expect(clippy::arithmetic_side_effects, reason = "0 < count < all, and the parts fit in memory")]
fn spot_check(bundle: &Bundle, count: usize, options: &Options) -> Result<Reply> {
    let (files, all) = (receipts::spot(bundle, count)?, bundle.manifest.files.len());
    let progress = announce(bundle, steps_of(files.iter().copied()));
    receipts::write(bundle, &files, options, &progress)?;

    // The chance to miss them all is at most (1 - 3/count)^count < e^-3 < 0.05, or else it is 0.
    let faulty = (3 * all).div_ceil(count).min(all - count + 1);
    let meaning = format!(
        "no fault is in {count} of the {all} parts, chosen at random; this proves no claim, since \
         the other parts were not checked, and nor was it checked that the parts add up to the claims"
    );
    let names: Vec<&str> = files.iter().map(|file| file.path.as_str()).collect();
    let claims = bundle.statement().join("\n  ");
    let text = format!(
        "if {faulty} or more of the parts were faulty, a check like this would find one with a \
         chance above 95%\nthe manifest claims this, which is not proved:\n  {claims}\ndigest: {}\nparts: {}\n",
        bundle.digest,
        names.join(" ")
    );
    let spot = json!({"checked": names, "parts": all});
    let keys = json!({"digest": bundle.digest, "spot": spot, "claimed": Claimed::of(bundle)});
    Ok(Reply::of(SPOT_CHECKED, &meaning, &text, keys))
}
