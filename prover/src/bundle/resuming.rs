//! The check of a draft, with a job for each part, so that it goes on after an interruption.

use std::{sync::OnceLock, time::Instant};

use mandelcert_certs::File;
use mandelcert_check::{
    Rejection,
    internal::{Shown, Stop, Watch},
};

use crate::{
    error::Error,
    runner::{Packed, Runner, Shelf},
};

pub struct Resuming<'a> {
    pub files: &'a [File],
    pub runner: Runner<Shelf<Packed<Shown>>>,
    /// Why the check was ended, if that was none of the checker's doing.
    pub failure: OnceLock<Error>,
}

impl Resuming<'_> {
    fn end(&self, why: Error) -> Rejection {
        self.failure.get_or_init(|| why);
        Stop::Defect.into()
    }
}

impl Watch for Resuming<'_> {
    fn advance(&self, _: u64) -> Result<(), Rejection> {
        self.runner.task().proceed().map_err(|why| self.end(why))
    }

    fn run(
        &self,
        file: &File,
        check: &dyn Fn() -> Result<Shown, Rejection>,
    ) -> Result<Shown, Rejection> {
        let job = self.files.iter().take_while(|other| other.path != file.path).count() as u64;
        if let Some(Packed(shown)) = self.runner.recall(job, file.size) {
            return Ok(shown);
        }
        let (started, shown) = (Instant::now(), check()?);
        let kept = self.runner.keep(job, file.size, Packed(shown), started.elapsed());
        kept.map(|kept| kept.0).map_err(|why| self.end(why))
    }
}
