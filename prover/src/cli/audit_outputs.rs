//! What `mandelcert audit` writes, whether of a picture or of a table.

use std::path::Path;

use mandelcert_certs::manifest::{Region, Subject};
use mandelcert_check::internal::Bundle;
use serde_json::json;

use super::terminal::{record, say};
use crate::{
    bundle::{Output, open_unchecked},
    error::Result,
    names::Name,
    output::{audit::WrongPixel, destination::Destination},
};

const MAP: &str = "audit-map.png";
const LIST: &str = "audit-wrong.csv";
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
        let directory = &bundle.directory;
        let [map, list] = [map.map_or(directory.join(MAP), Path::to_owned), directory.join(LIST)]
            .map(|file| Destination { file, force: bundle.force });
        for destination in [&map, &list] {
            // The bundle's directory need not exist yet.
            if destination.file.parent() != Some(directory) || directory.is_dir() {
                destination.claim()?;
            }
        }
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
        let Some(stored) = open_unchecked(&output.directory).ok().filter(|_| !output.force) else {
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
        say("note: this replaces the directory's earlier audit of the same claims")?;
        // Unfinished work is for the search to resume or to refuse.
        Ok(Output { force: !output.workshop().exists(), ..output.clone() })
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
