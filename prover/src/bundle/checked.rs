//! A bundle that the checker has accepted.

use std::path::Path;

use mandelcert_certs::manifest::{File, Manifest, Role};
use mandelcert_check::{
    Options,
    internal::{Bundle, Derived, Summary, declared_steps},
};

use super::stored::{open_unchecked, refusal};
use crate::{error::Result, memory, names::Name, progress::Task};

/// A bundle that the checker has accepted, with all that it derived.
pub struct Checked {
    pub bundle: Bundle,
    pub derived: Derived,
    pub summary: Summary,
}

impl Checked {
    pub fn open(directory: &Path) -> Result<Checked> {
        let bundle = open_unchecked(directory)?;
        let what = format!("checking {}", directory.shown());
        memory::admit(what, usual_memory(&bundle.manifest))?;
        let progress = Task::new("checking", declared_steps(&bundle.manifest));
        let checked =
            Summary::check(&bundle, &Options::default(), &|steps| progress.advance(steps));
        let (derived, summary) = checked.map_err(|why| refusal(directory, why))?;
        Ok(Checked { bundle, derived, summary })
    }
}

/// About what the check holds if the parts are like ours. The format's own bound is several times as
/// much, and the checker asks the system before it takes more.
fn usual_memory(manifest: &Manifest) -> u64 {
    let held = |file: &File| match file.role {
        Role::Cells => 7 * file.size,
        Role::Tiles | Role::Boundary => 12 * file.size,
        Role::Table => 4 * manifest.pixel_count(),
        _ => 0,
    };
    let table = if manifest.bailout.is_some() { 4 * manifest.pixel_count() } else { 0 };
    manifest.files.iter().map(held).sum::<u64>() + table
}
