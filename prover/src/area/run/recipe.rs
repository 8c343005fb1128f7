//! The recipe of a bundle whose parts were dropped: for each, the job that makes it again.

use std::{collections::BTreeMap, fs, path::Path};

use mandelcert_certs::{Role, hash, manifest::RECIPE, part};
use mandelcert_check::internal::Bundle;
use serde::{Deserialize, Serialize};

use super::{
    plan::{Job, Plan},
    seal::json,
};
use crate::{
    area::upper::{Try, cover::CoverJob, tiles::ExteriorJob},
    bundle::part_name,
    disk::write_unsynced,
    error::{AtPath, Error, Result},
    memory,
    names::{Name, escaped},
};

/// It names the searches too. One that comes to make other bytes needs a new version beside it.
const VERSION: u64 = 1;
/// The most parts that a plan has take 1 MiB.
const MAX_MEBIBYTES: u64 = 16;

/// A search may take so many times the steps that its part declares, and so many more. A stranger's
/// recipe could ask for one that never ends.
const PATIENCE: u64 = 64;
const SPARE_STEPS: u64 = 1 << 27;

#[derive(Serialize, Deserialize)]
struct Recipe<Parts> {
    version: u64,
    parts: Parts,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Making {
    Tiles(ExteriorJob),
    Cover(CoverJob),
}

/// How each dropped part was made, by its name.
#[derive(Default)]
pub struct Makings(BTreeMap<String, Making>);

impl Makings {
    /// Notes the job, if its part is dropped.
    pub fn add(&mut self, plan: &Plan, job: usize) {
        let (role, making) = match &plan.jobs[job].0 {
            _ if !plan.drops(job) => return,
            Job::Exterior(search) => (Role::Exterior, Making::Tiles(search.clone())),
            Job::Cover(search) => (Role::Cover, Making::Cover(search.clone())),
            _ => return,
        };
        self.0.insert(part_name(role, job), making);
    }

    /// Writes the recipe, if any part is dropped.
    pub fn write(self, workshop: &Path) -> Result<()> {
        if self.0.is_empty() {
            return Ok(());
        }
        let text = json(&Recipe { version: VERSION, parts: self.0 })? + "\n";
        write_unsynced(&workshop.join(RECIPE), text.as_bytes())
    }
}

/// The bytes of a dropped part, which have the manifest's hash. No checker has seen them.
pub fn remake(bundle: &Bundle, name: &str) -> Result<Vec<u8>> {
    let path = bundle.directory.join(RECIPE);
    let file = bundle.manifest.files.iter().find(|file| file.path == name);
    let file =
        file.ok_or_else(|| Error::about(&bundle.directory, &format!("lists no file {name:?}")))?;
    if !path.is_file() {
        return Err(Error::about(
            &bundle.directory,
            &format!("has no {RECIPE}, so none of its parts was dropped"),
        ));
    }
    let damaged = |why: serde_json::Error| {
        // The error quotes the file, which could start a line that looks like a verdict.
        let why = escaped(&why.to_string(), &[]);
        Error::about(&path, &format!("is damaged: {why:.200}"))
    };
    if path.metadata().at(&path)?.len() > MAX_MEBIBYTES << 20 {
        return Err(Error::about(&path, &format!("is past the limit of {MAX_MEBIBYTES} MiB")));
    }
    let text = fs::read(&path).at(&path)?;
    let Recipe { version, .. }: Recipe<serde::de::IgnoredAny> =
        serde_json::from_slice(&text).map_err(damaged)?;
    if version > VERSION {
        return Err(Error::about(&path, "is from a newer mandelcert: make the part with that one"));
    }
    let Recipe { parts, .. }: Recipe<BTreeMap<String, Making>> =
        serde_json::from_slice(&text).map_err(damaged)?;
    let making = parts
        .get(name)
        .ok_or_else(|| Error::about(&path, &format!("does not say how to make {name}")))?;
    // The part is held as it grows, and once more when it is encoded.
    memory::admit(format_args!("making {name}"), file.size.saturating_mul(3))?;
    let most_steps = file.steps.saturating_mul(PATIENCE).saturating_add(SPARE_STEPS);
    let other = format!("{} gives another {name} than the manifest lists", path.shown());
    // The hash tells whether the job had to be careful, so no check is needed here.
    for is_careful in [false, true] {
        let how = Try { is_careful, most_steps };
        let made = match making {
            Making::Cover(job) if job.is_sane() => {
                job.part(how).map(|x| x.as_ref().map(part::encode))
            }
            Making::Tiles(job) if job.is_sane() => {
                job.part(&[], how).map(|x| x.as_ref().map(part::encode))
            }
            _ => {
                return Err(Error::about(
                    &path,
                    &format!("is damaged: no plan could make {name} so"),
                ));
            }
        };
        match made {
            Ok(Some(Ok(bytes))) if hash(&bytes) == file.blake3 => return Ok(bytes),
            Ok(_) => (),
            Err(_) => {
                return Err(Error::Unproved(format!(
                    "{other}: the part declares {} steps, and its search is past the limit of \
                     {most_steps} that they allow",
                    file.steps
                )));
            }
        }
    }
    Err(Error::Unproved(other))
}
