//! Running jobs in parallel, in two phases: the answers of a sample wait for its seed.

use std::{
    sync::OnceLock,
    time::{Duration, Instant},
};

use mandelcert_certs::{File, manifest::Sampling, sample::Seed};
use mandelcert_check::internal::{Tally, sample::Draw};

use super::{
    mend::mend,
    plan::Plan,
    record::{Done, JobState, Nets, Part, job_state, store, unfinished},
    worker::Worker,
};
use crate::{
    error::Result,
    progress::note,
    runner::{Runner, Store},
};

const LABEL: &str = "proving and checking";

/// The records of a plan's jobs.
struct Records<'a> {
    plan: &'a Plan,
    /// Known before any answers are sought.
    nets: OnceLock<Nets>,
}

impl Store for Records<'_> {
    type Done = Option<Part>;
    type Kept = ();

    fn recall(&self, job: u64) -> Option<()> {
        let state = job_state(self.plan, &self.plan.workshop(), job as usize);
        let is_stale = |done: &Done| self.nets.get().is_some_and(|nets| done.is_stale(nets));
        matches!(state, JobState::Done(done) if !is_stale(&done)).then_some(())
    }

    fn keep(&self, job: u64, part: Option<Part>, took: Duration) -> Result<()> {
        store(self.plan, job as usize, part, self.nets.get(), took)
    }
}

/// Runs those of `jobs` that are not finished, and starts none after `deadline`. Answers are left
/// undone while a net of another job is missing.
///
/// `checked` holds parts of the stored bundle that this process has checked already.
pub fn work(
    plan: &Plan,
    jobs: &[usize],
    deadline: Option<Instant>,
    checked: &[(File, Tally)],
) -> Result<()> {
    let open = unfinished(plan, jobs);
    if open.len() < jobs.len() {
        let (done, all) = (jobs.len() - open.len(), jobs.len());
        note(format_args!("going on: {done} of {all} parts are done"));
    }
    mend(plan, &open)?;
    let records = Records { plan, nets: OnceLock::new() };
    let runner = Runner::new(LABEL, plan.steps(&open) as u64, records).without_forecast();
    if deadline.is_none() {
        runner.forecast(LABEL, plan.time(&open));
    }
    let phase = |jobs: Vec<usize>, nets: Option<&Nets>| {
        let draw = nets.zip(plan.sampling).map(|(Nets(hashes), Sampling { level })| Draw {
            level,
            seed: Seed::of(level, hashes.iter().map(String::as_str)),
        });
        let in_time = jobs.into_iter().take_while(|_| deadline.is_none_or(|x| Instant::now() < x));
        let run = |job| Worker { plan, job: job as usize, draw, checked }.run();
        runner.each(in_time.map(|job| (job as u64, plan.jobs[job].1 as u64)), run).map(drop)
    };
    let waits = |job: &usize| plan.jobs[*job].0.waits_for_nets();
    phase(open.into_iter().filter(|job| !waits(job)).collect(), None)?;
    let Some(nets) = Nets::of(plan) else { return Ok(()) };
    // Only now can it be seen whether stored answers fit the nets.
    let answers: Vec<usize> = jobs.iter().copied().filter(waits).collect();
    phase(unfinished(plan, &answers), Some(runner.store().nets.get_or_init(|| nets)))
}
