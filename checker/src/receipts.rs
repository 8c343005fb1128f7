//! Checking in shards: each job leaves a receipt, and a last step adds them up.

use std::{collections::BTreeMap, fs, path::PathBuf};

use mandelcert_certs::manifest::File;
use serde::{Deserialize, Serialize};

use crate::{
    bundle::Bundle,
    derive::{Checking, Derived, sums},
    rejection::{Kind, Rejection, require},
};

/// Says that these parts of the bundle with this digest were checked. It proves nothing itself.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Receipt {
    digest: String,
    pub parts: Vec<(String, sums::Tally)>,
}

fn parts(bundle: &Bundle) -> Result<Vec<&File>, Rejection> {
    let files = sums::files(&bundle.manifest);
    let whole = "only a bundle of components and exterior tiles can be checked in shards";
    let separable = files.len() == bundle.manifest.files.len();
    separable.then_some(files).ok_or(Rejection::new(Kind::Usage, whole))
}

/// Checks every `count`-th part from the one at `first`, counted from 0.
pub fn write(checking: Checking, first: usize, count: usize) -> Result<Receipt, Rejection> {
    let Checking { bundle, options, .. } = checking;
    let files: Vec<&File> = parts(bundle)?.into_iter().skip(first).step_by(count.max(1)).collect();
    let parts = checking.each(&files, |_, file| {
        Ok((file.path.clone(), sums::tally(file, &bundle.read(file)?, options)?))
    })?;
    Ok(Receipt { digest: bundle.digest.clone(), parts })
}

/// The receipts must cover every part exactly once.
pub fn add(bundle: &Bundle, receipts: &[PathBuf]) -> Result<Derived, Rejection> {
    let (files, mut tallies) = (parts(bundle)?, BTreeMap::new());
    for path in receipts {
        let mut read = || {
            let unreadable = |why: String| Rejection::invalid(format!("not a receipt: {why}"));
            let bytes = fs::read(path).map_err(|error| unreadable(error.to_string()))?;
            let receipt: Receipt =
                serde_json::from_slice(&bytes).map_err(|error| unreadable(error.to_string()))?;
            require(receipt.digest == bundle.digest, "the receipt is for another bundle")?;
            receipt.parts.into_iter().try_for_each(|(part, tally)| {
                let known = tally.rules.keys().all(|rule| RULES.contains(&rule.as_str()));
                require(known, "the receipt names an unknown rule")?;
                let repeated = format!("the part {part} has two receipts");
                require(tallies.insert(part, tally).is_none(), &repeated)
            })
        };
        read().map_err(|rejection| rejection.in_file(&path.to_string_lossy()))?;
    }
    let missing = |file: &File| Rejection::invalid("the part has no receipt").in_file(&file.path);
    let ordered = files.iter().map(|file| tallies.remove(&file.path).ok_or_else(|| missing(file)));
    let ordered = ordered.collect::<Result<Vec<_>, _>>()?;
    require(tallies.is_empty(), "a receipt names a part that the bundle does not have")?;
    sums::add(&files, &ordered)
}

const RULES: [&str; 3] = ["component", "escape", "exterior-disc"];
