//! A bundle that the checker has accepted.

use std::path::Path;

use mandelcert_certs::{File, Manifest, Role};
use mandelcert_check::{
    Options, Rejection,
    internal::{Bundle, Derived, Stop, Summary, Watch, declared_steps},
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
        let checked = Summary::check(&bundle, &Options::default(), &progress);
        progress.proceed()?;
        let (derived, summary) = checked.map_err(|why| refusal(directory, why))?;
        Ok(Checked { bundle, derived, summary })
    }
}

impl Watch for Task {
    fn advance(&self, steps: u64) -> std::result::Result<(), Rejection> {
        Task::advance(self, steps);
        self.proceed().or(Err(Stop::Defect.into()))
    }
}

/// About what the check holds if the parts are like ours. The format's own bound is several times as
/// much, and the checker asks the system before it takes more.
fn usual_memory(manifest: &Manifest) -> u64 {
    let held = |file: &File| match file.role {
        Role::Cells => 7 * file.size,
        Role::Tiles | Role::Square | Role::Boundary => 12 * file.size,
        Role::Table | Role::Mask => 4 * manifest.pixel_count(),
        Role::Jitter | Role::Points => file.size,
        Role::Distance | Role::Centre | Role::Cycles | Role::Connected => 0,
        Role::Components
        | Role::Exterior
        | Role::Cover
        | Role::Net
        | Role::Answers
        | Role::Hits => 0,
        Role::Critical | Role::Times | Role::Steady | Role::Image | Role::Audited => 0,
    };
    let table = if manifest.bailout.is_some() { 4 * manifest.pixel_count() } else { 0 };
    manifest.files.iter().map(held).sum::<u64>() + table
}
