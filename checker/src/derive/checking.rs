//! Reading a bundle's parts, and sharing them out among threads.

use std::{
    borrow::Cow,
    collections::BTreeMap,
    sync::atomic::{AtomicUsize, Ordering},
};

use mandelcert_certs::{File, Role, Tile};
use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};
use serde::{Deserialize, Serialize};

use crate::{
    files::{Files, steps_of},
    options::Options,
    rejection::{Kind, Reason, Result, within},
    rules::{Finding, Scope},
    stop::Stop,
};

/// So many bytes of parts are tested against the limits before any work. They wait in memory, so that
/// they need not be read again.
const READ_AHEAD: u64 = 1 << 22;

/// What the check of a part of cells, of tiles or of the boundary has shown.
#[derive(Default, Serialize, Deserialize)]
pub struct Shown {
    pub findings: Vec<(Tile, Finding)>,
    pub pixels: Vec<u32>,
    pub steps: u64,
}

/// Whoever waits for the check.
pub trait Watch: Sync {
    /// Hears the steps of each part as it is finished. An error ends the check.
    fn advance(&self, steps: u64) -> Result<()>;

    /// Only the prover does anything else here, to go on with a check that was interrupted.
    fn run(&self, _: &File, check: &dyn Fn() -> Result<Shown>) -> Result<Shown> {
        check()
    }
}

impl<F: Fn(u64) + Sync> Watch for F {
    fn advance(&self, steps: u64) -> Result<()> {
        self(steps);
        Ok(())
    }
}

/// A role that fits, with a first look at the bytes of such a part, for the guards that take no work.
pub type Survey<'a> = (Role, Box<dyn Fn(&[u8], Scope) -> Result<()> + Sync + 'a>);

pub fn fits<'a>(role: Role, survey: impl Fn(&[u8], Scope) -> Result<()> + Sync + 'a) -> Survey<'a> {
    (role, Box::new(survey))
}

/// A bundle's files, and how they are being checked.
pub struct Checking<'a> {
    pub files: Files<'a>,
    pub options: Options,
    pub watch: &'a dyn Watch,
    surveys: Vec<Survey<'a>>,
    /// The parts that were read ahead, by their paths.
    waiting: BTreeMap<&'a str, Vec<u8>>,
}

impl<'a> Checking<'a> {
    /// Reads ahead in the `chosen` files, which are those that will be checked.
    pub fn begin(
        files: Files<'a>,
        surveys: Vec<Survey<'a>>,
        options: &Options,
        watch: &'a dyn Watch,
        chosen: impl IntoIterator<Item = &'a File>,
    ) -> Result<Self> {
        let (options, mut room) = (options.for_format(files.manifest.format), READ_AHEAD);
        let mut checking = Checking { files, options, watch, surveys, waiting: BTreeMap::new() };
        for file in chosen.into_iter().filter(|file| file.role.is_part()) {
            // Parts that are to be made again are made side by side, later.
            let is_at_hand = files.maker.is_none() || !files.is_dropped(file);
            if is_at_hand && let Some(left) = room.checked_sub(file.size) {
                room = left;
                let bytes = within(&file.path, || checking.read(file))?.into_owned();
                checking.waiting.insert(&file.path, bytes);
            }
        }
        Ok(checking)
    }

    pub fn scope(&self) -> Scope<'_> {
        Scope::new(&self.files.manifest.subject, &self.options)
    }

    /// The bytes of a part that is within the limits.
    pub fn read(&self, file: &File) -> Result<Cow<'_, [u8]>> {
        if let Some(bytes) = self.waiting.get(file.path.as_str()) {
            return Ok(bytes.into());
        }
        let bytes = self.files.read(file)?;
        let (_, survey) = self.surveys.iter().find(|x| x.0 == file.role).ok_or(Stop::Defect)?;
        match survey(&bytes, self.scope()) {
            Err(why) if why.kind == Kind::Declined => Err(why),
            // The check itself stops at any other fault, unless it meets an earlier one.
            Ok(()) | Err(_) => Ok(bytes.into()),
        }
    }

    /// Checks files in parallel. The error is that of the first to fail, whatever the threads do,
    /// but for parts that are being made again: those are given up at any failure.
    pub fn each<T: Send>(
        &self,
        files: &[&File],
        check: impl Fn(&File) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let first_failure = AtomicUsize::new(usize::MAX);
        let failure = self.files.maker.map(|maker| maker.failure());
        // A file is passed over only once an earlier one has failed, so the result is an error.
        let attempt = |(index, file): (usize, &&File)| {
            if index > first_failure.load(Ordering::Relaxed) {
                return None;
            }
            let result = within(&file.path, || check(file));
            let mut result = self.watch.advance(steps_of([*file])).and(result);
            if let Err(why) = &mut result {
                let cause = failure.map(|failure| failure.get_or_init(|| why.clone()));
                if let Some(cause) = cause.filter(|_| why.reason == Reason::Unchecked) {
                    why.clone_from(cause);
                }
                first_failure.fetch_min(index, Ordering::Relaxed);
            }
            Some(result)
        };
        let results: Vec<_> = files.par_iter().with_max_len(1).enumerate().map(attempt).collect();
        results.into_iter().flatten().collect()
    }
}
