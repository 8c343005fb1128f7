//! The owner of an output directory. Work is done in a folder inside it, the workshop, and a finished
//! bundle then replaces the directory's own in one step.
//!
//! It changes only files that it can show to be ours, unless it is forced, and it follows no link.

mod lock;
pub mod names;
mod stand_in;
mod switch;
mod tenure;
pub mod workshop;

use std::{
    fs,
    path::{Path, PathBuf},
    sync::{Arc, atomic::Ordering::Relaxed},
};

use mandelcert_certs::{
    Manifest, Region, Subject,
    manifest::{MANIFEST, RECIPE},
};
use mandelcert_check::internal::Bundle;

pub use self::switch::manifest_text;
use self::{
    lock::Access,
    names::SWITCH,
    switch::{Hashes, STAND_IN, Switch, hash_of, is_as_listed},
    tenure::Tenure,
    workshop::{Contents, ESCAPE_TIMES, JOURNAL, UNFINISHED, holds_plan, holds_work, is_recipe},
};
use super::{
    checked::Checked,
    inputs::Inputs,
    made_by::{MADE_BY, MadeBy, Words},
    stored::open_unchecked,
};
use crate::{
    disk::{entries, head, is_temporary, refuse_link, remove},
    error::{Error, Result},
    setting::{BOUNDARY, FORCE},
};

/// What may be replaced, beside the files that are the same in the new bundle.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Replace {
    Nothing,
    /// The directory's bundle.
    Bundle,
    /// Also other unfinished work, and any file that has a name which the new bundle needs.
    Anything,
}

/// An output directory. No other command can have it until the last clone is dropped.
#[derive(Clone)]
pub struct Output {
    pub directory: PathBuf,
    replace: Replace,
    /// What to note beside the manifest.
    pub request: Words,
    /// The request as it was put, where that means something else once its bundle is in place.
    label: String,
    inputs: Arc<Inputs>,
    tenure: Arc<Tenure>,
}

impl Output {
    /// Takes the directory, which is made if it is missing, and tidies up after an interruption.
    pub fn own(directory: impl Into<PathBuf>, force: bool, inputs: Inputs) -> Result<Output> {
        let output = Output::take(directory.into(), Access::Alone, inputs)?;
        output.allowing(if force { Replace::Anything } else { Replace::Nothing })
    }

    /// Takes the directory together with other shards of its plan.
    pub fn share(directory: impl Into<PathBuf>) -> Result<Output> {
        Output::take(directory.into(), Access::Shared, Inputs::default())
    }

    fn take(directory: PathBuf, access: Access, inputs: Inputs) -> Result<Output> {
        let (tenure, inputs) = (Arc::new(Tenure::take(&directory, access)?), Arc::new(inputs));
        let (request, label) = Default::default();
        let output =
            Output { directory, replace: Replace::Nothing, request, label, inputs, tenure };
        output.spare_workshop().map(|()| output)
    }

    /// Takes a folder within the directory, with the same permission.
    pub fn within(&self, name: &str) -> Result<Output> {
        let directory = self.directory.join(name);
        refuse_link(&directory)?;
        let inner = Output::take(directory, Access::Alone, Inputs::clone(&self.inputs))?;
        Output { request: self.request.clone(), ..inner }.allowing(self.replace)
    }

    /// With leave to replace so much as well. It is refused if the bundle holds one of the inputs.
    pub fn allowing(&self, replace: Replace) -> Result<Output> {
        if replace <= self.replace {
            return Ok(self.clone());
        }
        let names = self.stored_files().into_keys().chain([MANIFEST.to_owned()]);
        names.into_iter().try_for_each(|name| self.inputs.spare(&self.directory.join(name)))?;
        Ok(Output { replace, ..self.clone() })
    }

    /// For work that goes on from a bundle. That is an input, unless it is this very directory.
    pub fn going_on_from(&self, from: Option<&Path>) -> Result<Output> {
        let directory = &self.directory;
        if self.is_at(from) {
            // The workshop is there by now, so the checker would call the directory unfinished.
            let has_any = directory.join(MANIFEST).exists() || holds_work(directory);
            let absent = || Error::about(directory, "holds no bundle to go on from");
            return has_any.then(|| self.clone()).ok_or_else(absent);
        }
        let inputs = Arc::new(Inputs::clone(&self.inputs).bundles(from));
        Output { inputs, replace: Replace::Nothing, ..self.clone() }.allowing(self.replace)
    }

    pub fn noting(&self, request: Words) -> Output {
        Output { request, ..self.clone() }
    }

    /// See `has_just_published`.
    pub fn labelled(&self, label: &str) -> Output {
        Output { label: label.to_owned(), ..self.clone() }
    }

    pub fn is_forced(&self) -> bool {
        self.replace == Replace::Anything
    }

    pub fn may_replace_bundle(&self) -> bool {
        self.replace >= Replace::Bundle
    }

    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    pub fn workshop(&self) -> PathBuf {
        self.directory.join(UNFINISHED)
    }

    /// Whether `other` is this very directory or its manifest, by whatever name.
    pub fn is_at(&self, other: Option<&Path>) -> bool {
        let other = other.and_then(|other| other.canonicalize().ok());
        let here = self.directory.canonicalize().ok();
        here.zip(other).is_some_and(|(here, other)| other == here || other == here.join(MANIFEST))
    }

    pub fn occupied(&self, what: &str) -> Error {
        let advice = format!("choose another directory, or pass {FORCE}");
        Error::about(&self.directory, &format!("holds {what}: {advice}"))
    }

    /// The names in the directory, but for those that serve its owner.
    pub fn names(&self) -> Result<Vec<String>> {
        let has_others = Contents::of(&self.directory)?.has_others && !self.tenure.was_begun;
        let serves = |name: &str| match name {
            UNFINISHED => !has_others,
            _ => is_temporary(name) || name.starts_with(STAND_IN),
        };
        let names = entries(&self.directory)?.into_iter().map(|(name, _)| name);
        Ok(names.filter(|name| !serves(name)).collect())
    }

    /// The hash that names the work of the workshop's journal, and what kind of work that is.
    pub fn journal_heading(&self) -> Option<(String, String)> {
        let head = head(&self.workshop().join(JOURNAL))?;
        let line = String::from_utf8_lossy(&head).lines().next()?.to_owned();
        let (name, work) = line.split_once(' ').unwrap_or((&line, ESCAPE_TIMES));
        (name.len() == 64).then(|| (name.to_owned(), work.to_owned()))
    }

    /// Refuses a directory that holds anything but a bundle about the same thing, or work on one.
    pub fn claim(&self, subject: &Subject, region: Option<&Region>) -> Result<()> {
        let directory = &self.directory;
        if self.is_forced() {
            return Ok(());
        }
        if let Some((_, work)) = self.journal_heading() {
            return Err(self.occupied(&format!("an unfinished {work}")));
        }
        let Ok(manifest) = fs::symlink_metadata(directory.join(MANIFEST)) else {
            let is_free = self.tenure.was_begun || self.names()?.is_empty();
            return if is_free { Ok(()) } else { Err(self.occupied("other files")) };
        };
        // A disk that ignores syncs can lose the manifest's bytes while the work is still there.
        if manifest.len() == 0 && holds_plan(directory) {
            return Ok(());
        }
        let stored = open_unchecked(directory).map_err(|_| self.occupied("other files"))?.manifest;
        let same = stored.subject == *subject && stored.region.as_ref() == region;
        if same { Ok(()) } else { Err(self.occupied("another bundle")) }
    }

    /// Refuses, before the work, a bundle that can be seen to differ from the one that is asked for.
    pub fn refuse_if(&self, differs: impl FnOnce(&Bundle) -> Option<String>) -> Result<()> {
        let stored = open_unchecked(&self.directory).ok().filter(|_| !self.may_replace_bundle());
        stored.as_ref().and_then(differs).map_or(Ok(()), |what| Err(self.occupied(&what)))
    }

    /// As `refuse_if`, for a picture that does or does not count the boundary.
    pub fn refuse_other_boundary(&self, boundary: bool) -> Result<()> {
        self.refuse_if(|stored| {
            let theirs = stored.manifest.claims.images.first()?.boundary.is_some();
            let word = if theirs { "with" } else { "without" };
            (theirs != boundary).then(|| format!("another bundle, a picture {word} {BOUNDARY}"))
        })
    }

    /// Refuses, before the work, if a file of this name could not be published.
    pub fn reserve(&self, name: &str) -> Result<()> {
        self.is_in_the_way(name, &self.stored_files()).map(drop)
    }

    /// Whether something that is not the `stored` bundle's has this name, and is to be replaced by force.
    fn is_in_the_way(&self, name: &str, stored: &Hashes) -> Result<bool> {
        let path = self.directory.join(name);
        let Ok(found) = fs::symlink_metadata(&path) else { return Ok(false) };
        self.inputs.spare(&path)?;
        if found.is_dir() {
            Err(Error::about(&path, "is a directory, and the bundle needs its name: move it away"))
        } else if stored.get(name).is_some_and(|hash| is_as_listed(&self.directory, name, hash)) {
            Ok(false)
        } else if self.is_forced() {
            Ok(true)
        } else {
            Err(self.occupied(&format!("a file {name} that is not as mandelcert wrote it")))
        }
    }

    /// What belongs to the directory's bundle, beside its manifest.
    fn stored_files(&self) -> Hashes {
        let directory = &self.directory;
        let stored = open_unchecked(directory).ok();
        let recipe =
            Some(RECIPE).filter(|_| stored.as_ref().is_some_and(Bundle::has_dropped_parts));
        let recipe =
            recipe.filter(|name| head(&directory.join(name)).is_some_and(|x| is_recipe(&x)));
        let note = MadeBy::is_replaceable(directory).then_some(MADE_BY);
        let listed = stored.into_iter().flat_map(|stored| stored.manifest.files);
        let listed = listed.map(|file| (file.path, file.blake3));
        listed.chain(hashed(directory, recipe.into_iter().chain(note))).collect()
    }

    fn spare_workshop(&self) -> Result<()> {
        Contents::of(&self.directory)?.ours.iter().try_for_each(|path| self.inputs.spare(path))
    }

    /// Removes our files from the workshop, but for those that are to be `kept`.
    pub fn clear_workshop(&self, kept: &[&str]) -> Result<()> {
        self.tenure.require_lock()?;
        self.tenure.has_cleared.store(true, Relaxed);
        workshop::clear(&self.directory, kept)
    }

    /// Whether a command with the same label was interrupted after its bundle had come into place.
    pub fn has_just_published(&self) -> bool {
        Switch::find(&self.directory).is_some_and(|switch| switch.request == self.label)
    }

    /// Ends the work, since the directory's bundle is the one that is asked for.
    pub fn accept_stored(&self) -> Result<()> {
        if self.tenure.require_lock().is_ok() {
            self.clear_workshop(&[])?;
            self.tenure.is_served.store(true, Relaxed);
        }
        Ok(())
    }

    /// Leaves out of a summary the files that will be gone when the command has ended.
    pub fn without_own_files(&self, mut checked: Checked) -> Checked {
        let has_others = Contents::of(&self.directory).is_ok_and(|contents| contents.has_others);
        let stays = |name: &String| name != SWITCH && (name != UNFINISHED || has_others);
        checked.summary.not_covered.retain(stays);
        checked
    }

    /// Replaces the directory's bundle, if any, by the one whose files are in the workshop `staged`. If
    /// that holds a recipe, it stands for the parts which were dropped.
    pub fn publish(&self, staged: &Path, manifest: &Manifest) -> Result<()> {
        let (directory, text) = (&self.directory, manifest_text(manifest)?);
        self.tenure.require_lock()?;
        MadeBy::stage(staged, directory, &self.request, mandelcert_certs::hash(text.as_bytes()))?;
        let mut new: Hashes = hashed(staged, [RECIPE, MADE_BY]).collect();
        let has_recipe = new.contains_key(RECIPE);
        let kept = manifest.files.iter().filter(|x| !has_recipe || staged.join(&x.path).exists());
        new.extend(kept.map(|file| (file.path.clone(), file.blake3.clone())));

        let (stored, mut in_the_way) = (self.stored_files(), Vec::new());
        let mut old = stored.clone();
        new.retain(|name, hash| {
            let is_there = hash_of(&directory.join(name)).as_ref() == Some(hash);
            is_there.then(|| old.remove(name)).is_none()
        });
        old.keys().try_for_each(|name| self.inputs.spare(&directory.join(name)))?;
        let dropped =
            manifest.files.iter().filter(|x| has_recipe && !staged.join(&x.path).exists());
        let record = Switch::find(directory).is_none().then_some(SWITCH);
        let needed = new.keys().chain(dropped.map(|file| &file.path)).map(String::as_str);
        for name in needed.chain(record).chain(self.has_foreign_manifest().then_some(MANIFEST)) {
            in_the_way.extend(self.is_in_the_way(name, &stored)?.then_some(name));
        }
        in_the_way.into_iter().try_for_each(|name| remove(&directory.join(name)))?;
        Switch::new(directory, text, self.label.clone(), old, new).make(directory, staged)?;
        self.accept_stored()
    }

    fn has_foreign_manifest(&self) -> bool {
        let found = fs::symlink_metadata(self.directory.join(MANIFEST));
        found.is_ok_and(|found| found.len() > 0) && open_unchecked(&self.directory).is_err()
    }
}

/// Those of these files that are in the folder.
fn hashed<'a>(
    folder: &Path,
    names: impl IntoIterator<Item = &'a str>,
) -> impl Iterator<Item = (String, String)> {
    names.into_iter().filter_map(|name| Some((name.to_owned(), hash_of(&folder.join(name))?)))
}
