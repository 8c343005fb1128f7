//! From finished jobs to a bundle.

use std::path::PathBuf;

use mandelcert_certs::File;
use mandelcert_check::internal::{
    Derived, Tally,
    statement::{self, M, Measured},
};

use super::{
    plan::Plan,
    recipe::Makings,
    record::{JobState, Nets, job_state, read_hashed},
    request::Met,
};
use crate::{
    bundle::{Checked, Draft, Output, decimal},
    disk::write_unsynced,
    error::{Error, Result},
    names::Name,
};

/// Every part of a plan, added up.
pub struct Merged {
    pub parts: Vec<(File, Tally)>,
    derived: Derived,
    makings: Makings,
}

impl Merged {
    /// Gathers the jobs from the plan's directory and from `copies` of it that were worked elsewhere.
    pub fn gather(plan: &Plan, copies: &[PathBuf]) -> Result<Merged> {
        let home = plan.workshop();
        let copies = copies.iter().map(|copy| Plan::open(copy)).collect::<Result<Vec<_>>>()?;
        if let Some(copy) = copies.iter().find(|copy| !copy.is_alike(plan)) {
            return Err(Error::about(&copy.directory, "holds a foreign plan"));
        }
        let (mut parts, mut missing, mut makings) = (Vec::new(), Vec::new(), Makings::default());
        let mut nets = Nets(Vec::new());
        for job in 0..plan.jobs.len() {
            let mut found = None;
            for copy in [plan].into_iter().chain(&copies) {
                let workshop = copy.workshop();
                let refuse = |what: &str| {
                    Err(Error::Input(format!("part {job} in {} is {what}", workshop.shown())))
                };
                match job_state(copy, &workshop, job) {
                    JobState::Missing => (),
                    JobState::Foreign => {
                        return refuse("foreign: it was made for another plan or job");
                    }
                    // Answers come after all nets.
                    JobState::Done(done) if missing.is_empty() && done.is_stale(&nets) => (),
                    // Every copy needs all nets, since the seed is their hash.
                    JobState::Done(_) if found.is_some() && plan.jobs[job].0.makes_a_net() => (),
                    JobState::Done(_) if found.is_some() => return refuse("repeated"),
                    JobState::Done(done) => found = Some((copy, done)),
                }
            }
            let Some((copy, done)) = found else {
                missing.push(job.to_string());
                continue;
            };
            let workshop = copy.workshop();
            makings.add(copy, job);
            if let Some((file, _)) =
                done.part.as_ref().filter(|_| workshop != home && !plan.drops(job))
            {
                write_unsynced(&home.join(&file.path), &read_hashed(&workshop, file)?)?;
            }
            if plan.jobs[job].0.makes_a_net() {
                nets.0.extend(done.part.iter().map(|(file, _)| file.blake3.clone()));
            }
            parts.extend(done.part);
        }
        if !missing.is_empty() {
            let (count, place) = (plan.jobs.len(), plan.directory.as_argument());
            return Err(Error::Unproved(format!(
                "{} of {count} parts are missing or damaged: {}. `mandelcert work {place}` makes them",
                missing.len(),
                missing.join(", ")
            )));
        }
        let (files, tallies): (Vec<&File>, Vec<Tally>) =
            parts.iter().map(|(f, t)| (f, t.clone())).unzip();
        let derived =
            plan.kind().add_up(&files, &tallies).map_err(|why| Error::Unproved(why.to_string()))?;
        Ok(Merged { parts, derived, makings })
    }

    pub fn meets(&self, plan: &Plan) -> Met {
        plan.order.request.met_by(&decimal::bounds(&self.derived))
    }

    /// The bounds that the parts give, in words.
    pub fn reached(&self) -> String {
        let claims = decimal::bounds(&self.derived);
        let words = statement::bounds(&claims, Some(Measured(M, &[])));
        Vec::from_iter(words.into_iter().flatten()).join(", and ")
    }

    pub fn publish(self, plan: &Plan, output: &Output) -> Result<Checked> {
        let files = self.parts.into_iter().map(|(file, _)| file).collect();
        self.makings.write(&plan.workshop())?;
        Draft::resumed(output, plan.kind(), files).finish_with(self.derived)
    }
}
