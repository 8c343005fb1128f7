//! Running one job.

use mandelcert_certs::{File, Role, Tree, cover::Cover, part, role::Summand, sample::NetLeaf};
use mandelcert_check::{
    Options, Rejection,
    internal::{
        Tally, hit::Target, sample::Draw, tally_answers, tally_components, tally_cover,
        tally_exterior, tally_hits, tally_net,
    },
};
use rug::Rational;
use serde::Serialize;

use super::{
    plan::{Job, Plan},
    record::{JobState, Part, job_state, read_hashed},
};
use crate::{
    area::{
        lower::hits::hits,
        upper::sampled::{answers::answers, net::net},
    },
    bundle::PLAN,
    error::{Error, Result},
};

/// One job, and what it may draw on.
pub struct Worker<'a> {
    pub plan: &'a Plan,
    pub job: usize,
    pub draw: Option<Draw>,
    pub checked: &'a [(File, Tally)],
}

impl Worker<'_> {
    /// None if the job proves nothing.
    pub fn run(&self) -> Result<Option<Part>> {
        let (plan, workshop) = (self.plan, self.plan.workshop());
        match &plan.jobs[self.job].0 {
            Job::Components(search) => {
                self.encoded(Role::Components, search.run(&workshop, self.size())?)
            }
            Job::Hits(range) => {
                self.encoded(Role::Hits, self.accepted(hits(range, &self.target()?))?)
            }
            Job::Exterior(search) => {
                let mut stored = Vec::new();
                for file in plan.stored_in(&search.range) {
                    stored.push(self.accepted(Tree::decode(&read_hashed(&workshop, file)?))?);
                }
                self.encoded(Role::Exterior, self.accepted(search.run(&stored))?)
            }
            Job::Cover(search) => self.encoded(Role::Cover, self.accepted(search.run())?),
            Job::Net(range) => self.encoded(Role::Net, self.accepted(net(range, self.level()?))?),
            Job::Keep(file) => self.kept(file, None).map(Some),
            Job::Answers { net, stored, longest_orbit } => {
                let JobState::Done(done) = job_state(plan, &workshop, *net) else {
                    return Err(Error::about(&workshop, "has lost a net: run the command again"));
                };
                let (Some((file, _)), Some(draw)) = (done.part, self.draw) else { return Ok(None) };
                let net = self.accepted(Tree::decode(&read_hashed(&workshop, &file)?))?;
                match stored {
                    Some(file) => self.kept(file, Some((&net, &draw))).map(Some),
                    None => self.encoded(
                        Role::Answers,
                        Some(self.accepted(answers(&net, &draw, *longest_orbit))?),
                    ),
                }
            }
        }
    }

    /// A stored part, checked again. Answers come with their net and their draw.
    fn kept(&self, file: &File, sample: Option<(&Tree<NetLeaf>, &Draw)>) -> Result<Part> {
        let bytes = read_hashed(&self.plan.workshop(), file)?;
        let same = |seen: &File| seen.blake3 == file.blake3 && file.path.ends_with(&seen.path);
        if let Some((_, tally)) = self.checked.iter().find(|(seen, _)| same(seen)) {
            return Ok((file.role, bytes, tally.clone()));
        }
        let (steps, options) = (file.steps, &Options::default());
        let tally = match (file.role.summand().ok_or_else(|| self.damaged_plan())?, sample) {
            (Summand::Components, _) => {
                tally_components(&self.accepted(part::decode(&bytes))?, self.size(), steps, options)
            }
            (Summand::Hits, _) => {
                tally_hits(&self.accepted(part::decode(&bytes))?, &self.target()?, steps, options)
            }
            (Summand::Exterior, _) => {
                tally_exterior(&self.accepted(Tree::decode(&bytes))?, steps, options)
            }
            (Summand::Cover, _) => {
                tally_cover(&self.accepted(Cover::decode(&bytes))?, steps, options)
            }
            (Summand::Net, _) => {
                tally_net(&self.accepted(Tree::decode(&bytes))?, self.level()?, steps, options)
            }
            (Summand::Answers, Some((net, draw))) => {
                tally_answers(&self.accepted(part::decode(&bytes))?, net, draw, steps, options)
            }
            (Summand::Answers, None) => return Err(self.damaged_plan()),
        };
        Ok((file.role, bytes, self.accepted(tally)?))
    }

    fn size(&self) -> Option<&Rational> {
        self.plan.hitting.as_ref().map(|hitting| &hitting.size.0)
    }

    fn target(&self) -> Result<Target> {
        let hitting = self.plan.hitting.as_ref().ok_or_else(|| self.damaged_plan())?;
        self.accepted(Target::of(hitting, &Options::default()))
    }

    fn level(&self) -> Result<u32> {
        Ok(self.plan.sampling.ok_or_else(|| self.damaged_plan())?.level)
    }

    fn damaged_plan(&self) -> Error {
        Error::about(&self.plan.workshop().join(PLAN), "is damaged")
    }

    fn encoded(&self, role: Role, found: Option<(impl Serialize, Tally)>) -> Result<Option<Part>> {
        let Some((value, tally)) = found else { return Ok(None) };
        Ok(Some((role, self.accepted(part::encode(&value))?, tally)))
    }

    fn accepted<T>(&self, result: std::result::Result<T, impl Into<Rejection>>) -> Result<T> {
        let job = self.job;
        result.map_err(|why| {
            Error::Unproved(format!("the checker rejects part {job}: {}", why.into()))
        })
    }
}
