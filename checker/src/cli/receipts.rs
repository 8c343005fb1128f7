//! Checking only some parts: a few at random, or a shard. A shard leaves a receipt, and a last step
//! adds those up.

use std::{
    collections::BTreeMap,
    fs,
    hash::{BuildHasher, RandomState},
    io::{BufReader, ErrorKind, Read},
    path::{Path, PathBuf},
};

use mandelcert_certs::{File, Role};
use serde::{Deserialize, Serialize};

use crate::{
    bundle::Bundle,
    derive::{Checking, Derived, Tally, Watch},
    kinds::area::{Area, summed_files, tallies},
    limits::Limit,
    options::Options,
    rejection::{Reason, Rejection, Result, require, within},
    rules::Rule,
    stop::Stop,
};

/// The rules that a summed part can use.
const RULES: [Rule; 6] =
    [Rule::Component, Rule::DiscCover, Rule::Escape, Rule::ExteriorDisc, Rule::Hit, Rule::Sample];

/// Says that these parts of the bundle with this digest were checked. It proves nothing itself.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Receipt {
    digest: String,
    parts: Vec<(String, Tally)>,
}

pub fn parts(bundle: &Bundle) -> Result<Vec<&File>> {
    let files = summed_files(&bundle.manifest);
    if files.len() < bundle.manifest.files.len() {
        let why = "only a bundle of components, exterior tiles, covers, samples and hits can be checked in shards, or by --spot";
        return Err(Rejection::new(Reason::Usage, why));
    }
    Ok(files)
}

/// Every n-th part from the k-th, where 1 <= k <= n.
pub fn shard(bundle: &Bundle, (k, n): (usize, usize)) -> Result<Vec<&File>> {
    Ok(parts(bundle)?.into_iter().skip(k.saturating_sub(1)).step_by(n).collect())
}

/// So many parts, in their order. The hash's key comes from the system, so nobody can foresee them.
pub fn spot(bundle: &Bundle, count: usize) -> Result<Vec<&File>> {
    let key = RandomState::new();
    let mut chosen: Vec<(usize, &File)> = parts(bundle)?.into_iter().enumerate().collect();
    chosen.sort_by_cached_key(|(place, _)| key.hash_one(place));
    chosen.truncate(count);
    chosen.sort_by_key(|(place, _)| *place);
    Ok(chosen.into_iter().map(|(_, file)| file).collect())
}

/// Checks these parts, each alone.
pub fn write(
    bundle: &Bundle,
    files: &[&File],
    options: &Options,
    watch: &dyn Watch,
) -> Result<Receipt> {
    let (roles, chosen) = (bundle.kind.get().roles(), files.iter().copied());
    let tallies = tallies(&Checking::begin(bundle.files(), roles, options, watch, chosen)?, files)?;
    let parts = files.iter().map(|file| file.path.clone()).zip(tallies).collect();
    Ok(Receipt { digest: bundle.digest.clone(), parts })
}

/// The receipts must cover every part exactly once.
pub fn add(bundle: &Bundle, receipts: &[PathBuf], options: &Options) -> Result<Derived> {
    let (files, mut tallies) = (parts(bundle)?, BTreeMap::new());
    for path in receipts {
        within(&path.to_string_lossy(), || {
            let Receipt { digest, parts } = read(path, options)?;
            require(digest == bundle.digest, "the receipt is for another bundle")?;
            for (part, tally) in parts {
                let repeated = format!("the part {part} has two receipts");
                let is_known = tally.rules.keys().all(|rule| RULES.contains(rule));
                require(is_known, "the receipt names a rule that no such part uses")?;
                require(tallies.insert(part, tally).is_none(), &repeated)?;
            }
            Ok(())
        })?;
    }
    let mut ordered = Vec::new();
    for file in &files {
        let missing = || Rejection::invalid("the part has no receipt").in_file(&file.path);
        let tally = tallies.remove(&file.path).ok_or_else(missing)?;
        // A count that went missing would tighten the sampled bound.
        let counted = tally.given_up.is_some() == (file.role == Role::Answers);
        let is_sized = file.role == Role::Components && bundle.manifest.hitting.is_some();
        let fits = counted && tally.large.is_some() == is_sized;
        within(&file.path, || require(fits, "its receipt does not fit its role"))?;
        ordered.push(tally);
    }
    require(tallies.is_empty(), "a receipt names a part that the bundle does not have")?;
    Area::of(&bundle.manifest).add_up(&files, &ordered)
}

/// It may be a pipe, which has no size and need not end. So it is parsed as it is read.
fn read(path: &Path, options: &Options) -> Result<Receipt> {
    let malformed = |why: String| Rejection::invalid(format!("not a receipt: {why:.200}"));
    let file = fs::File::open(path).map_err(|error| match error.kind() == ErrorKind::NotFound {
        true => malformed(error.to_string()),
        false => Rejection::unreadable(error),
    })?;
    let mut source = file.take(options.most(Limit::PartSize) / 4);
    let receipt = serde_json::from_reader(BufReader::new(&mut source));
    receipt.map_err(|error| match error.is_eof() && source.limit() == 0 {
        true => Stop::Past(Limit::PartSize).into(),
        false => malformed(error.to_string()),
    })
}
