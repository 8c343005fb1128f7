//! What an audit writes, whether of a picture or of a table.

use std::path::{Path, PathBuf};

use mandelcert_certs::Manifest;
use mandelcert_check::internal::Bundle;

use crate::{
    bundle::{Output, Replace, is_reserved, open_unchecked},
    disk::folder_of,
    error::{Error, Result},
    names::Name,
    output::{
        audit::{WRONG_LIST, WrongPixel},
        destination::Destination,
    },
    progress::echo,
};

const MAP: &str = "audit-map.png";
/// How many wrong pixels are kept in full.
const RECORDED: usize = 100;

/// What an audit has found beside its totals. None of it is certified.
#[derive(Debug, Default)]
pub struct Found {
    /// What to tell a user, after the totals.
    pub lines: Vec<String>,
    pub notes: Vec<String>,
    /// Every wrong pixel, by the column and row of the audited file.
    pub spots: Vec<[u32; 2]>,
    pub glitches: Vec<[u32; 2]>,
    /// The first wrong pixels in full.
    pub first: Vec<WrongPixel>,
    pub map: PathBuf,
    pub list: PathBuf,
}

pub struct Outputs {
    bundle: Output,
    map: Destination,
    list: Destination,
}

impl Outputs {
    /// Refuses a place where the map or the list cannot go.
    pub fn claim(bundle: Output, map: Option<&Path>) -> Result<Outputs> {
        let map = match map {
            Some(file) if is_taken(file, &bundle) => {
                return Err(Error::about(
                    file,
                    "is a name that the audit needs: choose another for the map",
                ));
            }
            Some(file) => {
                Destination::new(file.to_owned(), bundle.is_forced(), bundle.inputs().clone())
            }
            None => Destination::beside(&bundle, MAP),
        };
        let (map, list) = (map.claim()?, Destination::beside(&bundle, WRONG_LIST).claim()?);
        Ok(Outputs { bundle, map, list })
    }

    /// Where the bundle goes. It may replace an audit of the same claims about the same pixels, and
    /// any other bundle is refused here, before the work.
    pub fn bundle(
        &self,
        Manifest { subject, region, .. }: &Manifest,
        has_the_same_claims: impl FnOnce(&Bundle) -> bool,
    ) -> Result<Output> {
        let output = &self.bundle;
        let Some(stored) = open_unchecked(&output.directory).ok().filter(|_| !output.is_forced())
        else {
            return Ok(output.clone());
        };
        let manifest = &stored.manifest;
        let is_alike = manifest.subject == *subject && manifest.region == *region;
        if !(is_alike && has_the_same_claims(&stored)) {
            let is_audit = manifest.claims.audit.is_some();
            return Err(output.occupied(match is_audit {
                true => "another bundle, the audit of another file or of another reading of it",
                false => "another bundle",
            }));
        }
        let output = output.allowing(Replace::Bundle)?;
        echo("note: this replaces the directory's earlier audit of the same claims");
        Ok(output)
    }

    pub fn write_map(&self, png: &[u8], found: &mut Found) -> Result<()> {
        self.map.write(png)?;
        found.map.clone_from(&self.map.file);
        found.lines.push(format!("map of the audit, not certified: {}", found.map.shown()));
        Ok(())
    }

    /// `list` holds so many of the wrong pixels, and `pixels` are the same in the same order.
    pub fn write_list(
        &self,
        (list, listed): (String, usize),
        pixels: impl Iterator<Item = WrongPixel>,
        found: &mut Found,
    ) -> Result<()> {
        self.list.write(list.as_bytes())?;
        (found.list, found.first) = (self.list.file.clone(), pixels.take(RECORDED).collect());
        let (all, file) = (found.spots.len(), found.list.shown());
        found.lines.push(format!("list of {listed} of the {all} wrong pixels: {file}"));
        Ok(())
    }
}

/// Whether a file of this name would be one of the audit's others, or lie in its workshop.
fn is_taken(file: &Path, bundle: &Output) -> bool {
    let (folder, name) = (folder_of(file), file.file_name().unwrap_or_default().to_string_lossy());
    let in_workshop = folder.canonicalize().ok() == bundle.workshop().canonicalize().ok();
    folder.is_dir() && in_workshop
        || bundle.is_at(Some(folder)) && (name == WRONG_LIST || is_reserved(&name))
}
