//! What `mandelcert audit` writes, whether of a picture or of a table.

use std::path::Path;

use mandelcert_certs::manifest::{Region, Subject};
use mandelcert_check::internal::Bundle;
use serde_json::json;

use super::terminal::{record, say};
use crate::{
    bundle::{Output, Replace, is_reserved, open_unchecked},
    disk::folder_of,
    error::{Error, Result},
    names::Name,
    output::{
        audit::{WRONG_LIST, WrongPixel},
        destination::Destination,
    },
};

const MAP: &str = "audit-map.png";
/// How many wrong pixels the JSON result holds.
const RECORDED: usize = 100;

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
        subject: &Subject,
        region: &Region,
        has_the_same_claims: impl FnOnce(&Bundle) -> bool,
    ) -> Result<Output> {
        let output = &self.bundle;
        let Some(stored) = open_unchecked(&output.directory).ok().filter(|_| !output.is_forced())
        else {
            return Ok(output.clone());
        };
        let manifest = &stored.manifest;
        let is_alike = manifest.subject == *subject && manifest.region.as_ref() == Some(region);
        if !(is_alike && has_the_same_claims(&stored)) {
            let is_audit = manifest.claims.audit.is_some();
            return Err(output.occupied(match is_audit {
                true => "another bundle, the audit of another file or of another reading of it",
                false => "another bundle",
            }));
        }
        let output = output.allowing(Replace::Bundle)?;
        say("note: this replaces the directory's earlier audit of the same claims").map(|()| output)
    }

    pub fn write_map(&self, png: &[u8]) -> Result<()> {
        self.map.write(png)?;
        record(json!({"map": self.map.file.to_string_lossy()}));
        say(format_args!("map of the audit, not certified: {}", self.map.file.shown()))
    }

    /// `list` holds so many of `all` the wrong pixels, and `pixels` are the same in the same order.
    pub fn write_list(
        &self,
        (list, listed): (String, usize),
        all: usize,
        pixels: impl Iterator<Item = WrongPixel>,
    ) -> Result<()> {
        self.list.write(list.as_bytes())?;
        let (file, first) = (&self.list.file, Vec::from_iter(pixels.take(RECORDED)));
        record(json!({"list": file.to_string_lossy(), "wrong_pixels": first}));
        say(format_args!("list of {listed} of the {all} wrong pixels: {}", file.shown()))
    }
}

/// Whether a file of this name would be one of the audit's others, or lie in its workshop.
fn is_taken(file: &Path, bundle: &Output) -> bool {
    let (folder, name) = (folder_of(file), file.file_name().unwrap_or_default().to_string_lossy());
    let in_workshop = folder.canonicalize().ok() == bundle.workshop().canonicalize().ok();
    folder.is_dir() && in_workshop
        || bundle.is_at(Some(folder)) && (name == WRONG_LIST || is_reserved(&name))
}
