//! The course of a request: begin or go on, work, and plan again where the parts fall short.

use std::{
    fs,
    path::{Path, PathBuf},
};

use mandelcert_certs::{
    Subject,
    manifest::{MANIFEST, RECIPE},
};

use super::{
    mend::{mend, recover, seal},
    merge::Merged,
    plan::{ATTEMPTS, MERGED, Plan, open_area_bundle},
    record::unfinished,
    request::Request,
    work::work,
};
use crate::{
    bundle::{Checked, Output, Replace, holds_plan, open_unchecked},
    error::{Error, Result},
    names::Name,
    progress::{self, note},
    setting::{EXTERIOR, FROM},
};

/// Goes on with the directory's plan for this request, or makes one. None if the directory
/// holds a bundle that claims all that is asked.
pub fn start(request: &Request, from: Option<&Path>, output: &Output) -> Result<Option<Plan>> {
    request.admit()?;
    let output = &output.going_on_from(from)?;
    output.claim(&Subject::Mandelbrot, None)?;
    let directory = &output.directory;
    let in_place = output.is_at(from);
    let found = match Plan::find(directory) {
        // With `force`, even the plan of a newer version is replaced.
        Err(Error::Input(_)) if output.is_forced() => None,
        found => found?,
    };
    let has_plan = found.is_some();
    if let Some(plan) = found {
        let planned = plan.order.request.clone();
        let outcome = match planned == *request {
            true => resume(plan, from, output),
            false => Ok(Resumed::Other),
        };
        match outcome {
            Ok(Resumed::Plan(plan)) => return Ok(Some(*plan)),
            Ok(Resumed::Published) => return output.accept_stored().map(|()| None),
            Ok(Resumed::Other) | Err(Error::Input(_)) if output.is_forced() => (),
            Ok(Resumed::Other) => {
                return Err(output.occupied(&format!("unfinished work on {planned}")));
            }
            Err(error) => return Err(error),
        }
    }
    let has_bundle = fs::metadata(directory.join(MANIFEST)).is_ok_and(|found| found.len() > 0);
    if has_bundle && !output.is_forced() && request.max_period.is_none() {
        let stored = open_unchecked(directory)?.manifest;
        if request.served_by(&stored).all() {
            output.accept_stored()?;
            return Ok(None);
        } else if !in_place && request.met_by(&stored.claims).all() {
            return Err(output.occupied(&format!("this bound by the other method of {EXTERIOR}")));
        } else if !in_place {
            let hint =
                format!("a weaker bound, which {FROM} {} would tighten", directory.as_argument());
            return Err(output.occupied(&hint));
        }
    }
    if let Some(time) = request.time_for_components() {
        progress::forecast("the lower bound", time / rayon::current_num_threads() as u32);
    }
    let from = from.map(open_area_bundle).transpose()?;
    let output = output.allowing(if in_place { Replace::Bundle } else { Replace::Nothing })?;
    if request.drop_parts {
        output.reserve(RECIPE)?;
    }
    if !has_plan && let Some(plan) = recover(request, from.as_ref(), &output)? {
        return Ok(Some(plan));
    }
    Plan::make(request, from.as_ref(), 0, &output).map(Some)
}

/// What has become of a plan for the very request that is asked.
enum Resumed {
    /// It can go on, and all that its jobs need is whole.
    Plan(Box<Plan>),
    /// Its bundle has taken the place of the one that it tightened.
    Published,
    /// It goes on from another bundle.
    Other,
}

fn resume(mut plan: Plan, from: Option<&Path>, output: &Output) -> Result<Resumed> {
    let in_place = output.is_at(from) && plan.order.from.is_some();
    match from.map(open_area_bundle).transpose() {
        // Once publishing has begun, the bundle that was being tightened in place is gone.
        Err(_) if in_place => (),
        Err(error) => return Err(error),
        Ok(from) if from.as_ref().map(|from| &from.digest) == plan.order.from.as_ref() => {
            let source = from.as_ref().and_then(|from| from.directory.canonicalize().ok());
            match &mut plan.provenance {
                Some(provenance) => provenance.source = source,
                None => plan = seal(plan, from.as_ref())?,
            }
        }
        Ok(Some(new)) if in_place && plan.order.request.met_by(&new.manifest.claims).all() => {
            return Ok(Resumed::Published);
        }
        Ok(_) if in_place => (),
        Ok(_) => return Ok(Resumed::Other),
    }
    mend(&plan, &unfinished(&plan, &plan.all_jobs()))?;
    Ok(Resumed::Plan(Box::new(plan)))
}

/// Proves the request on this machine. None if the directory claims all that is asked already, with
/// parts that were dropped and so cannot be checked.
pub fn prove(request: &Request, from: Option<&Path>, output: &Output) -> Result<Option<Checked>> {
    let output = &output.going_on_from(from)?;
    let Some(mut plan) = start(request, from, output)? else {
        note(format_args!("{} claims this already", output.directory.shown()));
        return stored(output);
    };
    loop {
        work(&plan, &plan.all_jobs(), None, &[])?;
        match conclude(&plan, &[], output)? {
            Conclusion::Published(checked) => return Ok(Some(*checked)),
            Conclusion::Replanned(next) => plan = *next,
        }
    }
}

/// Checks the directory's bundle, unless its parts were dropped.
pub fn stored(output: &Output) -> Result<Option<Checked>> {
    let has_dropped = open_unchecked(&output.directory)?.has_dropped_parts();
    let checked = (!has_dropped).then(|| Checked::open(&output.directory)).transpose()?;
    Ok(checked.map(|checked| output.without_own_files(checked)))
}

/// Whether a merge was interrupted when its plan was gone already. If so, it is brought to its end.
pub fn has_merged(output: &Output) -> Result<bool> {
    let has_merged = !holds_plan(&output.directory) && output.labelled(MERGED).has_just_published();
    if has_merged { output.accept_stored().map(|()| true) } else { Ok(false) }
}

pub enum Conclusion {
    Published(Box<Checked>),
    /// The parts fall short of the request, and the directory now holds a plan with more margin.
    Replanned(Box<Plan>),
}

/// Merges a plan whose jobs are finished.
pub fn conclude(plan: &Plan, copies: &[PathBuf], output: &Output) -> Result<Conclusion> {
    let output = &plan.output(output)?;
    let (merged, request) = (Merged::gather(plan, copies)?, &plan.order.request);
    let met = merged.meets(plan);
    let hopeless = !met.lower && request.max_period.is_some();
    if !met.all()
        && !hopeless
        && plan.attempt + 1 < ATTEMPTS
        && let Ok(from) = plan.source()
    {
        note(format_args!(
            "the parts fall just short of the request, so it is planned again with more margin. \
             They give {}",
            merged.reached()
        ));
        let next = Plan::make(request, from.as_ref(), plan.attempt + 1, output)?;
        return Ok(Conclusion::Replanned(Box::new(next)));
    }
    let checked = merged.publish(plan, output)?;
    require_met(request, &checked)?;
    Ok(Conclusion::Published(Box::new(checked)))
}

/// Says how far a bundle got, if that is short of the request.
pub fn require_met(request: &Request, checked: &Checked) -> Result<()> {
    if request.met_by(&checked.bundle.manifest.claims).all() {
        return Ok(());
    }
    let reached = checked.summary.claimed.statement[1..].join(", and ");
    let place = checked.bundle.directory.shown();
    Err(Error::Unproved(format!("{request} was not reached: {place} proves {reached}")))
}
