//! The runner of long work. A search gives it jobs, and gets progress, a forecast and resuming.
//!
//! A job's result must depend on nothing but its number, so that a run gives the same bytes however
//! it was interrupted. Finished jobs go to a store. That is the journal, but for the jobs of a plan,
//! which each have a file so that shards on many machines can share them.

mod journal;
mod store;

use std::{
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    time::{Duration, Instant},
};

use rayon::prelude::*;

pub use self::{
    journal::{Journal, Packed, Shelf},
    store::Store,
};
use crate::{
    error::Result,
    progress::{self, Task},
};

/// Past this time of one core, it is worth knowing that the work can be interrupted.
const LONG_RUN: Duration = Duration::from_secs(600);
/// With no forecast from the search, one is made from the pace after this time and this share.
const TELLING: (Duration, f64) = (Duration::from_secs(3), 0.02);

/// One stage of a command's work. Its progress is shown until it is dropped.
pub struct Runner<S> {
    store: S,
    task: Task,
    owes_forecast: AtomicBool,
}

impl<S: Store> Runner<S> {
    /// The amounts of all jobs add up to `total`, which is 0 if that is not known.
    pub fn new(label: impl Into<String>, total: u64, store: S) -> Runner<S> {
        Runner { store, task: Task::new(label, total), owes_forecast: true.into() }
    }

    /// For a search that has a forecast, of the time on the clock, for this stage and what follows it.
    pub fn expecting(label: impl Into<String>, total: u64, time: Duration, store: S) -> Runner<S> {
        let task = Task::expecting(label, total, Some(time));
        Runner { store, task, owes_forecast: false.into() }
    }

    /// For a stage that is part of work which has a forecast of its own.
    pub fn without_forecast(self) -> Runner<S> {
        Runner { owes_forecast: false.into(), ..self }
    }

    /// Says how long some `work` will take on one core, in place of a forecast from the pace.
    pub fn forecast(&self, work: &str, time: Duration) {
        self.owes_forecast.store(false, Relaxed);
        match time > LONG_RUN {
            true => progress::long_run(time),
            false => progress::forecast(work, time / rayon::current_num_threads() as u32),
        }
    }

    pub fn store(&self) -> &S {
        &self.store
    }

    /// For work whose amounts are not those of its jobs.
    pub fn task(&self) -> &Task {
        &self.task
    }

    /// The result of a job that an earlier run has finished.
    pub fn recall(&self, job: u64, amount: u64) -> Option<S::Kept> {
        self.store.recall(job).inspect(|_| self.task.pass_over(amount))
    }

    /// Recalls a job, or else does it and keeps the result.
    pub fn job(
        &self,
        job: u64,
        amount: u64,
        work: impl FnOnce() -> Result<S::Done>,
    ) -> Result<S::Kept> {
        if let Some(kept) = self.recall(job, amount) {
            return Ok(kept);
        }
        self.task.proceed()?;
        let started = Instant::now();
        let done = work()?;
        self.keep(job, amount, done, started.elapsed())
    }

    /// Keeps a result that the search has come upon by itself.
    pub fn keep(&self, job: u64, amount: u64, done: S::Done, took: Duration) -> Result<S::Kept> {
        let kept = self.store.keep(job, done, took)?;
        self.task.advance(amount);
        if self.owes_forecast.load(Relaxed)
            && let Some(left) = self.task.left_after(TELLING)
            && self.owes_forecast.swap(false, Relaxed)
        {
            progress::forecast(self.task.label(), left);
        }
        self.task.proceed().map(|()| kept)
    }

    /// Shares jobs, each with its amount, among the threads. They are begun in their order, and their
    /// results come in that order.
    pub fn each(
        &self,
        jobs: impl Iterator<Item = (u64, u64)> + Send,
        work: impl Fn(u64) -> Result<S::Done> + Sync,
    ) -> Result<Vec<S::Kept>> {
        let run = |(place, (job, amount))| Ok((place, self.job(job, amount, || work(job))?));
        let mut results = jobs.enumerate().par_bridge().map(run).collect::<Result<Vec<_>>>()?;
        results.sort_unstable_by_key(|(place, _): &(usize, _)| *place);
        Ok(results.into_iter().map(|(_, kept)| kept).collect())
    }
}
