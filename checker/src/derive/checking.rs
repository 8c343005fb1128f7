//! Reading a bundle's parts, and sharing them out among threads.

use std::{
    borrow::Cow,
    collections::BTreeMap,
    sync::atomic::{AtomicU64, AtomicUsize, Ordering},
};

use mandelcert_certs::{
    manifest::{File, Role},
    tree::Tile,
};
use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};
use serde::{Deserialize, Serialize};

use super::{sampled::Sample, survey::admit_part};
use crate::{
    bundle::{admission::steps_of, directory::Bundle},
    options::Options,
    rejection::{Kind, Reason, Result, within},
    rules::{finding::Finding, goal::Scope},
};

/// So many bytes of parts are tested against the limits before any work. They wait in memory, so that
/// they need not be read again.
const READ_AHEAD: u64 = 1 << 22;

/// Hears the steps of each part as it is finished.
pub type Progress<'a> = &'a (dyn Fn(u64) + Sync);

/// What the check of a part of cells, of tiles or of the boundary has shown.
#[derive(Default, Serialize, Deserialize)]
pub struct Shown {
    pub findings: Vec<(Tile, Finding)>,
    pub pixels: Vec<u32>,
    pub steps: u64,
}

/// Runs the check of such a part.
pub type Run<'a> = &'a (dyn Fn(&File, &dyn Fn() -> Result<Shown>) -> Result<Shown> + Sync);

/// A bundle, and how it is being checked.
pub struct Checking<'a> {
    pub bundle: &'a Bundle,
    pub scope: Scope<'a>,
    pub sample: Option<Sample<'a>>,
    progress: Progress<'a>,
    /// The parts that were read ahead, by their paths.
    waiting: BTreeMap<&'a str, Vec<u8>>,
    /// The proved leaves of the parts of tiles that have been read.
    tiles: AtomicU64,
}

impl<'a> Checking<'a> {
    /// Reads ahead in `files`, which are those that will be checked.
    pub fn begin(
        bundle: &'a Bundle,
        options: &'a Options,
        progress: Progress<'a>,
        files: impl IntoIterator<Item = &'a File>,
    ) -> Result<Self> {
        let scope = Scope::new(&bundle.manifest.subject, options);
        let (waiting, tiles, mut room) = (BTreeMap::new(), AtomicU64::new(0), READ_AHEAD);
        let sample = Sample::of(&bundle.manifest);
        let mut checking = Checking { bundle, scope, sample, progress, waiting, tiles };
        for file in files {
            let is_part = match file.role {
                Role::Components | Role::Exterior | Role::Cover | Role::Cells | Role::Tiles => true,
                Role::Net | Role::Answers | Role::Times | Role::Critical | Role::Boundary => true,
                Role::Image | Role::Audited | Role::Table => false,
            };
            // Parts that are to be made again are made side by side, later.
            let is_at_hand = bundle.remake.is_none() || !bundle.is_dropped(file);
            if is_part
                && is_at_hand
                && let Some(left) = room.checked_sub(file.size)
            {
                room = left;
                let bytes = within(&file.path, || checking.read(file))?.into_owned();
                checking.waiting.insert(&file.path, bytes);
            }
        }
        Ok(checking)
    }

    /// The bytes of a part that is within the limits.
    pub fn read(&self, file: &File) -> Result<Cow<'_, [u8]>> {
        if let Some(bytes) = self.waiting.get(file.path.as_str()) {
            return Ok(bytes.into());
        }
        let bytes = self.bundle.read(file)?;
        match admit_part(file.role, &bytes, &self.bundle.manifest, self.scope, &self.tiles) {
            Err(why) if why.kind == Kind::Declined => Err(why),
            // The check itself stops at any other fault, unless it meets an earlier one.
            Ok(()) | Err(_) => Ok(bytes.into()),
        }
    }

    /// Reports steps that were taken outside `each`.
    pub fn advance(&self, steps: u64) {
        (self.progress)(steps);
    }

    /// Checks files in parallel. The error is that of the first to fail, whatever the threads do,
    /// but for parts that are being made again: those are given up at any failure.
    pub fn each<T: Send>(
        &self,
        files: &[&File],
        check: impl Fn(&File) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let items: Vec<_> = files.iter().map(|file| (*file, ())).collect();
        self.each_with(&items, |file, ()| check(file))
    }

    /// As `each`, for files that come with something that was read from them.
    pub fn each_with<C: Sync, T: Send>(
        &self,
        files: &[(&File, C)],
        check: impl Fn(&File, &C) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let first_failure = AtomicUsize::new(usize::MAX);
        let failure = self.bundle.remake.as_ref().map(|maker| &maker.failure);
        // A file is passed over only once an earlier one has failed, so the result is an error.
        let attempt = |(index, (file, contents)): (usize, &(&File, C))| {
            if index > first_failure.load(Ordering::Relaxed) {
                return None;
            }
            let mut result = within(&file.path, || check(file, contents));
            if let Err(why) = &mut result {
                let cause = failure.map(|failure| failure.get_or_init(|| why.clone()));
                if let Some(cause) = cause.filter(|_| why.reason == Reason::Unchecked) {
                    why.clone_from(cause);
                }
                first_failure.fetch_min(index, Ordering::Relaxed);
            }
            (self.progress)(steps_of([*file]));
            Some(result)
        };
        let results: Vec<_> = files.par_iter().with_max_len(1).enumerate().map(attempt).collect();
        results.into_iter().flatten().collect()
    }
}
