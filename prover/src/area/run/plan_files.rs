//! A plan on the disk. It is stored twice, since all finished work is lost with it: as `plan.json`,
//! which every version reads, and in a sealed spare, which also says how to verify its inputs.

use std::path::Path;

use mandelcert_certs::hash;
use mandelcert_check::internal::Bundle;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    plan::{Job, PLAN_VERSION, Plan, Provenance},
    request::Request,
    seal::{sealed, unsealed},
};
use crate::{
    bundle::{Output, PLAN, SPARE_PLAN, UNFINISHED, holds_plan},
    disk::{LONGEST_FILE, read_beside, sync, sync_contents, write_atomically},
    error::{Error, Result},
    names::Name,
};

#[derive(Serialize, Deserialize)]
struct Spare {
    /// The text of `plan.json`.
    plan: String,
    provenance: Provenance,
}

impl Plan {
    /// The plan that a directory holds. None if it has none, or if both copies are damaged.
    pub fn find(directory: &Path) -> Result<Option<Plan>> {
        let workshop = directory.join(UNFINISHED);
        let plain = read(&workshop.join(PLAN))?;
        let spare = unsealed(&read(&workshop.join(SPARE_PLAN))?)
            .and_then(|text| serde_json::from_str::<Spare>(&text).ok());
        if is_newer(&plain) || spare.as_ref().is_some_and(|spare| is_newer(&spare.plan)) {
            let advice = "is from a newer mandelcert: go on with that one";
            return Err(Error::about(&workshop.join(PLAN), advice));
        }
        let (text, provenance) = match spare {
            Some(Spare { plan, provenance }) => (plan, Some(provenance)),
            None => (plain, None),
        };
        let Ok(mut plan) = serde_json::from_str::<Plan>(&text) else { return Ok(None) };
        plan.directory = directory.to_owned();
        plan.id = hash(text.as_bytes());
        plan.text = text;
        plan.provenance = provenance;
        Ok(Some(plan))
    }

    pub fn open(directory: &Path) -> Result<Plan> {
        let absent = match holds_plan(directory) {
            true => "holds a damaged plan: the command that made it mends it, and keeps the parts",
            false => "holds no plan: `mandelcert plan` makes one",
        };
        Plan::find(directory)?.ok_or(Error::about(directory, absent))
    }

    /// Clears the workshop, and writes a new plan there.
    pub fn make(
        request: &Request,
        from: Option<&Bundle>,
        attempt: i32,
        output: &Output,
    ) -> Result<Plan> {
        output.clear_workshop(&[])?;
        let place = (&*output.directory, output.may_replace_bundle());
        let exterior = request.exterior(from.map(|from| &from.manifest));
        Plan::cut(request, from, (attempt, exterior), place, &output.workshop())?.save(from)
    }

    /// Writes a plan whose inputs stand in the workshop, after they are on the disk.
    pub fn save(mut self, from: Option<&Bundle>) -> Result<Plan> {
        let workshop = self.workshop();
        let fingerprint = |(job, (work, _)): (usize, &(Job, f64))| {
            let Job::Components(search) = work else { return None };
            Some((job, search.fingerprint(&workshop)?))
        };
        let centres = self.jobs.par_iter().enumerate().filter_map(fingerprint);
        let source = from.and_then(|from| from.directory.canonicalize().ok());
        let source = source.filter(|path| path.to_str().is_some());
        let provenance = Provenance { centres: centres.collect(), source };
        let spare = Spare { plan: self.text.clone(), provenance };
        sync_contents(&workshop, &[])?;
        sync(&self.directory)?;
        write_atomically(&workshop.join(SPARE_PLAN), sealed(&spare)?.as_bytes())?;
        self.provenance = Some(spare.provenance);
        self.restore().map(|()| self)
    }

    /// Writes `plan.json`, unless it is whole.
    pub fn restore(&self) -> Result<()> {
        let path = self.workshop().join(PLAN);
        if read(&path)? == self.text {
            Ok(())
        } else {
            write_atomically(&path, self.text.as_bytes())
        }
    }
}

/// A missing file reads as an empty one. One that cannot be read may be whole, so that is an error.
fn read(path: &Path) -> Result<String> {
    match read_beside(path, LONGEST_FILE) {
        Some(bytes) => Ok(String::from_utf8_lossy(&bytes).into_owned()),
        None if !path.exists() => Ok(String::new()),
        None => Err(Error::System(format!("{}: it cannot be read as a plan", path.shown()))),
    }
}

fn is_newer(plan: &str) -> bool {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    serde_json::from_str::<Versioned>(plan).is_ok_and(|plan| plan.version > u64::from(PLAN_VERSION))
}
