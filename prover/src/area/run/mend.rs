//! Making again what a workshop has lost. The cut of a request is deterministic, so cutting it again
//! gives the same plan, with the same id and the same inputs.

use std::{collections::BTreeMap, fs, path::Path};

use mandelcert_certs::File;
use mandelcert_check::internal::Bundle;
use rayon::prelude::*;
use tempfile::TempDir;

use super::{
    plan::{ATTEMPTS, Job, Plan},
    record::{read_hashed, recorded_plans},
    request::Request,
};
use crate::{
    area::{lower::components::ComponentsJob, upper::Exterior},
    bundle::{Output, UNFINISHED, holds_plan},
    disk::{sync, temporary_folder},
    error::{AtPath, Error, Result},
    names::Name,
    progress::note,
    setting::FORCE,
};

/// A file that planning leaves for the jobs to read.
enum Input<'a> {
    /// With its fingerprint, where that is known.
    Centres(&'a ComponentsJob, Option<&'a String>),
    Stored(&'a File),
}

impl Input<'_> {
    fn is_whole(&self, folder: &Path) -> bool {
        match self {
            Input::Centres(search, known) => search
                .fingerprint(folder)
                .is_some_and(|found| known.is_none_or(|known| *known == found)),
            Input::Stored(file) => read_hashed(folder, file).is_ok(),
        }
    }
}

/// What these jobs read, by name.
fn inputs<'a>(plan: &'a Plan, jobs: &[usize]) -> BTreeMap<&'a str, Input<'a>> {
    let mut inputs = BTreeMap::new();
    let stored = |file: &'a File| (file.path.as_str(), Input::Stored(file));
    for job in jobs {
        match &plan.jobs[*job].0 {
            Job::Components(search) => {
                let known = plan.provenance.as_ref().and_then(|known| known.centres.get(job));
                inputs.insert(search.centres.as_str(), Input::Centres(search, known));
            }
            Job::Exterior(search) => inputs.extend(plan.stored_in(&search.range).map(stored)),
            Job::Keep(file) => inputs.extend([stored(file)]),
            Job::Answers { stored: file, .. } => inputs.extend(file.iter().map(stored)),
            Job::Net(_) | Job::Cover(_) | Job::Hits(_) => (),
        }
    }
    inputs
}

/// Makes whole the plan's file and all that these jobs read. Several processes may do so at once.
pub fn mend(plan: &Plan, jobs: &[usize]) -> Result<()> {
    plan.restore()?;
    let workshop = plan.workshop();
    let is_damaged = |(_, input): &(&str, Input)| !input.is_whole(&workshop);
    let damaged: Vec<_> = inputs(plan, jobs).into_par_iter().filter(is_damaged).collect();
    let Some((first, _)) = damaged.first() else { return Ok(()) };
    let first = workshop.join(first);
    let from = plan.source().map_err(|why| Error::about(&first, &format!("is damaged. {why}")))?;
    note(format_args!("{} is damaged, so it is made again", first.shown()));
    let again = Recut::of(
        &plan.order.request,
        from.as_ref(),
        (plan.attempt, plan.exterior()),
        (&plan.directory, plan.replace),
    )?;
    for (name, input) in damaged {
        // The centres of a released plan may differ from ours in their last bits.
        if !input.is_whole(again.folder.path()) && !again.plan.is_alike(plan) {
            let advice = &format!(
                "is damaged, and this mandelcert plans otherwise than the one that made \
                          it: go on with that one, or begin again with {FORCE}"
            );
            return Err(Error::about(&workshop.join(name), advice));
        }
        again.hand_over(name)?;
    }
    sync(&workshop)
}

/// Seals a plan that has no spare, because that is damaged or because an older version made none.
/// Nothing else vouches for such a plan and its centres, so they are compared with a new cut.
pub fn seal(plan: Plan, from: Option<&Bundle>) -> Result<Plan> {
    let again = Recut::of(
        &plan.order.request,
        from,
        (plan.attempt, plan.exterior()),
        (&plan.directory, plan.replace),
    )?;
    let id = &again.plan.id;
    if *id == plan.id || recorded_plans(&plan.workshop()).contains(id) {
        return again.adopt(from);
    }
    // Another version cut it, so only the jobs that are the same in both can be vouched for.
    for pair in plan.jobs.iter().zip(&again.plan.jobs) {
        if let ((Job::Components(old), _), (Job::Components(new), _)) = pair
            && old == new
        {
            again.hand_over(&old.centres)?;
        }
    }
    plan.save(from)
}

/// The lost plan that the workshop's records name, if it is one of this request. None if the
/// workshop holds nothing to keep.
pub fn recover(request: &Request, from: Option<&Bundle>, output: &Output) -> Result<Option<Plan>> {
    let named = recorded_plans(&output.workshop());
    if named.is_empty() {
        return Ok(None);
    }
    note("the plan of the unfinished work is lost, so it is made again");
    // An older release has tiles whatever the bound.
    let mut methods = vec![request.exterior(from.map(|from| &from.manifest)), Exterior::Tiles];
    methods.dedup();
    for attempt in (0..ATTEMPTS).flat_map(|attempt| methods.iter().map(move |x| (attempt, *x))) {
        let again =
            Recut::of(request, from, attempt, (&output.directory, output.may_replace_bundle()))?;
        if named.contains(&again.plan.id) {
            return again.adopt(from).map(Some);
        }
    }
    // With no plan at all, the records are what an interruption left of a workshop being cleared.
    if holds_plan(&output.directory) && !output.may_replace_bundle() {
        let what =
            "unfinished work on another request or by another version, whose plan is damaged";
        return Err(output.occupied(what));
    }
    Ok(None)
}

/// A plan that is cut again in a folder of its own, so that the workshop is not disturbed.
struct Recut {
    plan: Plan,
    folder: TempDir,
}

impl Recut {
    fn of(
        request: &Request,
        from: Option<&Bundle>,
        attempt: (i32, Exterior),
        place: (&Path, bool),
    ) -> Result<Recut> {
        let workshop = place.0.join(UNFINISHED);
        let folder = temporary_folder(&workshop)?;
        Ok(Recut { plan: Plan::cut(request, from, attempt, place, folder.path())?, folder })
    }

    /// Moves an input into the workshop.
    fn hand_over(&self, name: &str) -> Result<()> {
        let (made, place) = (self.folder.path().join(name), self.plan.workshop().join(name));
        sync(&made)?;
        fs::rename(&made, &place).at(&place)
    }

    /// Makes this the workshop's plan.
    fn adopt(self, from: Option<&Bundle>) -> Result<Plan> {
        for name in inputs(&self.plan, &self.plan.all_jobs()).keys() {
            self.hand_over(name)?;
        }
        self.plan.save(from)
    }
}
