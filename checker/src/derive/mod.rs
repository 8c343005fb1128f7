//! From parts to facts. Nothing here reads the manifest's claims.

pub mod cells;
pub mod sums;
pub mod tiles;

use std::{
    collections::BTreeMap,
    sync::atomic::{AtomicUsize, Ordering},
};

use mandelcert_certs::manifest::{File, Manifest, Role, Subject};
use rayon::prelude::*;
use rug::Rational;

use crate::{
    bundle::Bundle,
    limits::{Limit, Options},
    rejection::{Rejection, require},
    rules::{Scope, cell_graph::Cells, escape_radius},
};

/// Everything that a bundle's parts prove.
#[derive(Default)]
pub struct Derived {
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
    pub connected: Option<bool>,
    pub cells: Option<Cells>,
    pub tiles: Option<tiles::Tiles>,
    /// How many witnesses or tiles each rule proved.
    pub rules: BTreeMap<String, u64>,
    /// The steps that each file took.
    pub steps: BTreeMap<String, u64>,
}

impl Derived {
    /// `progress` hears the steps of each part as it is finished. The manifest must be admitted.
    pub fn of(bundle: &Bundle, options: &Options, progress: Progress) -> Result<Self, Rejection> {
        let manifest = &bundle.manifest;
        let checking = Checking { bundle, options, progress };
        let files = sums::files(manifest);
        let tallies =
            checking.each(&files, |_, file| sums::tally(file, &bundle.read(file)?, options))?;
        let mut derived = sums::add(&files, &tallies)?;
        if let Subject::Julia(julia) = &manifest.subject {
            cells::derive(julia, checking, &mut derived)?;
        }
        tiles::derive(checking, &mut derived)?;
        Ok(derived)
    }

    fn count(&mut self, rule: &str, count: u64) {
        let total = self.rules.entry(rule.to_owned()).or_default();
        *total = total.saturating_add(count);
    }
}

/// The guards that need only the manifest.
pub fn admit(manifest: &Manifest, options: &Options) -> Result<(), Rejection> {
    let julia = matches!(manifest.subject, Subject::Julia(_));
    let size = manifest.region.as_ref().and_then(|region| region.size);
    if let (Some(region), Some([width, height])) = (&manifest.region, size) {
        // A row is held whole, so a long thin picture counts as more than its pixels.
        let longer = u64::from(width.max(height));
        options.allow(Limit::Pixels, longer * (longer / 16).max(width.min(height).into()))?;
        let empty = width.min(height) == 0 || region.view.extent().iter().any(|side| *side == 0);
        require(!empty, "the picture is empty")?;
    }
    options.allow(Limit::Steps, declared_steps(manifest))?;
    for file in &manifest.files {
        let at = |rejection: Rejection| rejection.in_file(&file.path);
        options.allow(Limit::PartSize, file.size).map_err(|stop| at(stop.into()))?;
        let fits = match file.role {
            Role::Components | Role::Exterior => !julia && manifest.region.is_none(),
            Role::Cells => julia,
            Role::Tiles => !julia || manifest.region.is_some(),
            Role::Image | Role::Audited => size.is_some(),
        };
        require(fits, "its role does not fit the subject and the region").map_err(at)?;
    }
    let Subject::Julia(julia) = &manifest.subject else { return Ok(()) };
    escape_radius::check(julia, options).map_err(|stop| stop.of(escape_radius::NAME, "subject"))
}

/// The steps that the files declare, with those for reading their bytes and comparing their pixels.
pub fn declared_steps(manifest: &Manifest) -> u64 {
    let size = manifest.region.as_ref().and_then(|region| region.size).unwrap_or_default();
    let pixels = (u64::from(size[0]) * u64::from(size[1])).saturating_mul(8);
    let steps = manifest.files.iter().flat_map(|file| [file.steps, file.size]);
    steps.fold(pixels, u64::saturating_add)
}

pub fn with_role(manifest: &Manifest, role: Role) -> Vec<&File> {
    manifest.files.iter().filter(|file| file.role == role).collect()
}

pub type Progress<'a> = &'a (dyn Fn(u64) + Sync);

/// A bundle, and how it is being checked.
#[derive(Clone, Copy)]
pub struct Checking<'a> {
    pub bundle: &'a Bundle,
    pub options: &'a Options,
    pub progress: Progress<'a>,
}

impl<'a> Checking<'a> {
    fn scope(self, cells: Option<&'a Cells>) -> Scope<'a> {
        Scope { subject: &self.bundle.manifest.subject, cells, options: self.options }
    }

    /// Checks files in parallel. The error is that of the first to fail, whatever the threads do.
    pub fn each<T: Send>(
        self,
        files: &[&File],
        check: impl Fn(usize, &File) -> Result<T, Rejection> + Sync,
    ) -> Result<Vec<T>, Rejection> {
        let first_failure = AtomicUsize::new(usize::MAX);
        let attempt = |(index, file): (usize, &&File)| {
            (index < first_failure.load(Ordering::Relaxed)).then(|| {
                let result = check(index, file).map_err(|rejection| rejection.in_file(&file.path));
                if result.is_err() {
                    first_failure.fetch_min(index, Ordering::Relaxed);
                }
                (self.progress)(file.steps.saturating_add(file.size));
                result
            })
        };
        let results: Vec<_> = files.par_iter().with_max_len(1).enumerate().map(attempt).collect();
        results.into_iter().flatten().collect()
    }
}
