//! The output directory. Work is done in a folder inside it, and the manifest arrives last.

use std::{
    fs,
    path::{Path, PathBuf},
};

use mandelcert_certs::{
    hash,
    manifest::{MANIFEST, Manifest, RECIPE, Region, Subject},
};

use mandelcert_check::internal::Bundle;

use super::{
    durable::{create_folder, remove, sync, sync_contents, write_unsynced},
    made_by::{MadeBy, Words},
    stored::{has_dropped_parts, open_unchecked},
};
use crate::error::{AtPath, Error, Result};

/// The folder of work in progress, inside the output directory.
pub const UNFINISHED: &str = "unfinished";
/// The file in it that holds the plan of an area bound.
pub const PLAN: &str = "plan.json";
/// The file in it that holds the finished pixels of an escape-time picture.
pub const JOURNAL: &str = "journal.txt";
/// A second copy of the plan.
pub const SPARE_PLAN: &str = "mandelcert-plan.json";
/// The file that tells our workshop from a user's folder of the same name.
const MARK: &str = "mandelcert-is-working-here";

/// Whether a directory has the files of a plan, whole or not.
pub fn holds_plan(directory: &Path) -> bool {
    [PLAN, SPARE_PLAN].iter().any(|name| directory.join(UNFINISHED).join(name).exists())
}

/// Where a bundle goes.
#[derive(Clone, Debug)]
pub struct Output {
    pub directory: PathBuf,
    /// Write there even if it holds something else.
    pub force: bool,
    /// What to note beside the manifest.
    pub request: Words,
}

impl Output {
    pub fn new(directory: PathBuf, force: bool) -> Output {
        Output { directory, force, request: Words::default() }
    }

    pub fn noting(&self, request: Words) -> Output {
        Output { request, ..self.clone() }
    }

    pub fn workshop(&self) -> PathBuf {
        self.directory.join(UNFINISHED)
    }

    /// Whether `other` is this very directory, by whatever name.
    pub fn is_at(&self, other: Option<&Path>) -> bool {
        let other = other.and_then(|other| other.canonicalize().ok());
        other.is_some() && other == self.directory.canonicalize().ok()
    }

    pub fn occupied(&self, what: &str) -> Error {
        let advice = "choose another directory, or pass --force";
        Error::about(&self.directory, &format!("holds {what}: {advice}"))
    }

    /// Whether there is nothing to lose: the directory is new, or `force` is set.
    pub fn is_free(&self) -> Result<bool> {
        let directory = &self.directory;
        if directory.exists() && !directory.is_dir() {
            return Err(Error::about(directory, "is not a directory"));
        }
        Ok(self.force || !directory.exists())
    }

    /// Refuses a directory that holds anything but a bundle about the same thing, or work on one.
    pub fn claim(&self, subject: &Subject, region: Option<&Region>) -> Result<()> {
        let directory = &self.directory;
        if self.is_free()? {
            return Ok(());
        }
        if self.workshop().join(JOURNAL).exists() {
            return Err(self.occupied("an unfinished escape-time picture"));
        }
        if let Ok(manifest) = fs::metadata(directory.join(MANIFEST)) {
            // A disk that ignores syncs can lose the manifest's bytes while the work is still there.
            if manifest.len() == 0 && holds_plan(directory) && self.is_begun() {
                return Ok(());
            }
            let stored = open_unchecked(directory).map_err(|_| self.occupied("other files"))?;
            let same =
                stored.manifest.subject == *subject && stored.manifest.region.as_ref() == region;
            return if same { Ok(()) } else { Err(self.occupied("another bundle")) };
        }
        let empty = fs::read_dir(directory).at(directory)?.next().is_none();
        if empty || self.is_begun() { Ok(()) } else { Err(self.occupied("other files")) }
    }

    /// Refuses, before the work, a bundle that can be seen to differ from the one that is asked for.
    pub fn refuse_if(&self, differs: impl FnOnce(&Bundle) -> Option<String>) -> Result<()> {
        let stored = open_unchecked(&self.directory).ok().filter(|_| !self.force);
        stored.as_ref().and_then(differs).map_or(Ok(()), |what| Err(self.occupied(&what)))
    }

    /// As `refuse_if`, for a picture that does or does not count the boundary.
    pub fn refuse_other_boundary(&self, boundary: bool) -> Result<()> {
        self.refuse_if(|stored| {
            let theirs = stored.manifest.claims.images.first()?.boundary.is_some();
            let word = if theirs { "with" } else { "without" };
            (theirs != boundary).then(|| format!("another bundle, a picture {word} --boundary"))
        })
    }

    /// Whether the workshop is ours: it is marked, a run was stopped before it could mark it, or it
    /// has lost its mark but holds one of our plans.
    fn is_begun(&self) -> bool {
        let workshop = self.workshop();
        let is_plan = |text: String| {
            text.starts_with("{\"version\":") && text.contains("\"order\":{\"request\":")
        };
        [MARK, SPARE_PLAN].iter().any(|name| workshop.join(name).exists())
            || fs::read_dir(&workshop).is_ok_and(|mut entries| entries.next().is_none())
            || fs::read_to_string(workshop.join(PLAN)).is_ok_and(is_plan)
    }

    pub fn open_workshop(&self) -> Result<PathBuf> {
        let workshop = self.workshop();
        if workshop.exists() && !self.is_begun() {
            return Err(Error::about(&workshop, "is not mandelcert's: move it away"));
        }
        if !workshop.join(MARK).exists() {
            create_folder(&workshop)?;
            fs::File::create(workshop.join(MARK)).at(&workshop)?;
            sync(&workshop)?;
        }
        Ok(workshop)
    }

    /// The plan goes first, so that nothing goes on from half a workshop. The mark goes last, so
    /// that whatever an interruption leaves is still known to be ours.
    pub fn close_workshop(&self) -> Result<()> {
        if !self.is_begun() {
            return Ok(());
        }
        let workshop = self.open_workshop()?;
        remove(&workshop.join(SPARE_PLAN))?;
        remove(&workshop.join(PLAN))?;
        for entry in fs::read_dir(&workshop).at(&workshop)? {
            let path = entry.at(&workshop)?.path();
            if path.is_dir() {
                fs::remove_dir_all(&path).at(&path)?;
            } else if !path.ends_with(MARK) {
                remove(&path)?;
            }
        }
        fs::remove_dir_all(&workshop).at(&workshop)
    }

    /// Replaces the directory's bundle, if any, and touches no other file of another name. Where the
    /// workshop holds a recipe, that stands for the parts which were dropped.
    pub fn publish(&self, manifest: &Manifest, bytes: &[u8]) -> Result<()> {
        let (directory, workshop) = (&self.directory, self.workshop());
        let staged = workshop.join("manifest.next");
        write_unsynced(&staged, bytes)?;
        sync_contents(&workshop)?;
        if let Ok(old) = open_unchecked(directory) {
            let had_recipe = has_dropped_parts(&old);
            // No manifest outlives its parts.
            remove(&directory.join(MANIFEST))?;
            sync(directory)?;
            for file in &old.manifest.files {
                remove(&directory.join(&file.path))?;
            }
            if had_recipe {
                remove(&directory.join(RECIPE))?;
            }
        }
        let recipe = workshop.join(RECIPE).exists().then_some(RECIPE);
        for name in manifest.files.iter().map(|file| file.path.as_str()).chain(recipe) {
            let (from, to) = (workshop.join(name), directory.join(name));
            remove(&to)?;
            if recipe.is_some() && !from.exists() {
                continue;
            }
            // The workshop stays whole until the end, so this too can be interrupted.
            if fs::hard_link(&from, &to).is_err() {
                fs::copy(&from, &to).at(&to)?;
                sync(&to)?;
            }
        }
        MadeBy::write(directory, &self.request, hash(bytes))?;
        sync(directory)?;
        fs::rename(&staged, directory.join(MANIFEST)).at(directory)?;
        sync(directory)?;
        self.close_workshop()
    }
}
