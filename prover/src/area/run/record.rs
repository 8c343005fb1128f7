//! What a workshop holds of each job. A job's part is written first and its record last, each atomically.

use std::{collections::BTreeSet, fs, path::Path, time::Duration};

use mandelcert_certs::{File, Role, hash};
use mandelcert_check::internal::Tally;
use serde::{Deserialize, Serialize};

use super::{
    plan::Plan,
    seal::{sealed, unsealed},
};
use crate::{
    bundle::{describe, part_name},
    disk::{LONGEST_FILE, read_beside, sync, write_unsynced},
    error::{Error, Result},
};

const WORTH_A_SYNC: Duration = Duration::from_secs(1);

/// A part's role and bytes, and what the checker derived from it.
pub type Part = (Role, Vec<u8>, Tally);

/// The record of a finished job.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Done {
    plan: String,
    job: usize,
    /// The part, and what the checker derived from it. A job may prove nothing.
    pub part: Option<(File, Tally)>,
    /// For answers, the `Nets::digest` of the nets whose points they answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    nets: Option<String>,
}

impl Done {
    /// Whether these are answers to the points of other nets than the present ones.
    pub fn is_stale(&self, nets: &Nets) -> bool {
        self.nets.as_ref().is_some_and(|answered| *answered != nets.digest())
    }
}

/// The hashes of all nets of a sample, in order.
pub struct Nets(pub Vec<String>);

impl Nets {
    /// None while one is missing.
    pub fn of(plan: &Plan) -> Option<Nets> {
        let mut hashes = Vec::new();
        for job in plan.nets() {
            let JobState::Done(done) = job_state(plan, &plan.workshop(), job) else { return None };
            hashes.extend(done.part.map(|(file, _)| file.blake3));
        }
        Some(Nets(hashes))
    }

    fn digest(&self) -> String {
        hash(self.0.concat().as_bytes())
    }
}

/// What a workshop holds of one job.
pub enum JobState {
    Missing,
    Foreign,
    Done(Box<Done>),
}

fn record_name(job: usize) -> String {
    format!("done-{job:05}.json")
}

/// Older versions wrote no seal. A seal that does not match is a key that `Done` refuses.
fn read_record(path: &Path) -> Option<Done> {
    let text = String::from_utf8(read_beside(path, LONGEST_FILE)?).ok()?;
    serde_json::from_str(&unsealed(&text).unwrap_or(text)).ok()
}

/// The ids of the plans that a workshop has records of.
pub fn recorded_plans(workshop: &Path) -> BTreeSet<String> {
    let entries = fs::read_dir(workshop).into_iter().flatten().flatten();
    let records = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with("done-"));
    records.filter_map(|entry| Some(read_record(&entry.path())?.plan)).collect()
}

/// A damaged record or part counts as missing, and is made again.
pub fn job_state(plan: &Plan, workshop: &Path, job: usize) -> JobState {
    let Some(done) = read_record(&workshop.join(record_name(job))) else {
        return JobState::Missing;
    };
    if done.plan != plan.id || done.job != job {
        return JobState::Foreign;
    }
    let whole = done.part.as_ref().is_none_or(|(file, _)| {
        file.path == part_name(file.role, job)
            && (plan.drops(job) || read_hashed(workshop, file).is_ok())
    });
    if whole { JobState::Done(Box::new(done)) } else { JobState::Missing }
}

pub fn unfinished(plan: &Plan, jobs: &[usize]) -> Vec<usize> {
    let (workshop, nets) = (plan.workshop(), Nets::of(plan));
    let is_open = |job: &usize| match job_state(plan, &workshop, *job) {
        JobState::Done(done) => nets.as_ref().is_some_and(|nets| done.is_stale(nets)),
        JobState::Missing | JobState::Foreign => true,
    };
    jobs.iter().copied().filter(is_open).collect()
}

/// `nets` is given for answers. Work that took little time is not worth waiting for the disk: it is
/// synced with the whole bundle, and made again if a power cut comes first.
pub fn store(
    plan: &Plan,
    job: usize,
    part: Option<Part>,
    nets: Option<&Nets>,
    took: Duration,
) -> Result<()> {
    let workshop = plan.workshop();
    let mut done = Done { plan: plan.id.clone(), job, part: None, nets: nets.map(Nets::digest) };
    if let Some((role, bytes, tally)) = part {
        let file = describe(role, part_name(role, job), &bytes, tally.steps);
        if !plan.drops(job) {
            write_unsynced(&workshop.join(&file.path), &bytes)?;
        }
        done.part = Some((file, tally));
    }
    let record = workshop.join(record_name(job));
    write_unsynced(&record, sealed(&done)?.as_bytes())?;
    if took >= WORTH_A_SYNC {
        done.part
            .iter()
            .filter(|_| !plan.drops(job))
            .try_for_each(|(file, _)| sync(&workshop.join(&file.path)))?;
        sync(&record)?;
        sync(&workshop)?;
    }
    Ok(())
}

pub fn read_hashed(workshop: &Path, file: &File) -> Result<Vec<u8>> {
    let path = workshop.join(&file.path);
    let bytes = read_beside(&path, file.size).filter(|bytes| hash(bytes) == file.blake3);
    bytes.ok_or_else(|| Error::about(&path, "is missing or damaged"))
}
