//! Taking an output directory, and giving it back.

use std::{
    fs,
    io::ErrorKind,
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use super::{
    lock::{Access, Attempt, Lock},
    names::SWITCH,
    switch::Switch,
    workshop::{self, Contents, MARK, UNFINISHED, holds_work},
};
use crate::{
    disk::{create_folder, remove, remove_leftovers},
    error::{AtPath, Error, Result},
    names::Name,
};

/// How often the lock is tried while other commands come and go.
const ATTEMPTS: u32 = 100;

/// While it lives, no other command has the directory. Dropped, it takes away what it has made, but
/// for a bundle and for work from which a command can go on.
pub struct Tenure {
    directory: PathBuf,
    /// None in a directory that can only be read.
    lock: Option<Lock>,
    access: Access,
    /// The folders that were made for it, the innermost first.
    made: Vec<PathBuf>,
    /// Whether an earlier command was interrupted here.
    pub was_begun: bool,
    /// Whether all that an earlier command left in the workshop is spent or given up.
    pub has_cleared: AtomicBool,
    /// Whether the directory holds the bundle that this command was asked for.
    pub is_served: AtomicBool,
}

impl Tenure {
    pub fn take(directory: &Path, access: Access) -> Result<Tenure> {
        if fs::symlink_metadata(directory).is_ok() && !directory.is_dir() {
            return Err(Error::about(directory, "is not a directory"));
        }
        let mut tenure = Tenure {
            directory: directory.to_owned(),
            lock: None,
            access,
            made: Vec::new(),
            // Until that is known, nothing may be cleared.
            was_begun: true,
            has_cleared: false.into(),
            is_served: false.into(),
        };
        tenure.lock()?;
        let Some(lock) = &tenure.lock else { return Ok(tenure) };
        let contents = Contents::of(directory)?.admit(directory)?;
        tenure.was_begun = lock.is_signed() || !contents.ours.is_empty();
        if access == Access::Alone {
            Switch::find(directory).map_or(Ok(()), |switch| switch.recover(directory))?;
            remove_leftovers(directory);
            remove_leftovers(&directory.join(UNFINISHED));
        }
        lock.sign(access);
        Ok(tenure)
    }

    fn lock(&mut self) -> Result<()> {
        let directory = &self.directory.clone();
        let workshop = directory.join(UNFINISHED);
        let admit = || Contents::of(directory)?.admit(directory);
        let is_read_only = |why: &std::io::Error| {
            matches!(why.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem)
        };
        for _ in 0..ATTEMPTS {
            // Another command may be removing the folders that it made.
            self.made.extend(create_folder(directory).or_else(|_| create_folder(directory))?);
            // And it may change its workshop between one look and the next.
            admit().or_else(|_| admit())?;
            match fs::create_dir(&workshop) {
                Ok(()) => self.made.insert(0, workshop.clone()),
                Err(why) if is_read_only(&why) => return Ok(()),
                Err(why) if why.kind() == ErrorKind::NotFound => continue,
                Err(why) if why.kind() == ErrorKind::AlreadyExists => (),
                Err(why) => return Err(why).at(&workshop),
            }
            match Lock::take(&workshop.join(MARK), self.access) {
                Ok(Attempt::Taken(lock)) => {
                    self.lock = Some(lock);
                    return Ok(());
                }
                Ok(Attempt::Gone) => (),
                Ok(Attempt::Refused(holder)) => {
                    // The folders are the holder's now.
                    self.made.clear();
                    let advice = "wait for it to end, or choose another directory";
                    return Err(Error::about(
                        directory,
                        &format!("is in use by {holder}: {advice}"),
                    ));
                }
                Err(why) if is_read_only(&why) => return Ok(()),
                Err(why) => return Err(why).at(&workshop),
            }
        }
        Err(Error::about(directory, "is in use by other commands, which keep removing it"))
    }

    /// Refuses to write where there is no lock.
    pub fn require_lock(&self) -> Result<()> {
        let refusal = || Error::System(format!("{}: it cannot be written", self.directory.shown()));
        self.lock.as_ref().map(drop).ok_or_else(refusal)
    }

    fn give_back(&self, lock: &Lock) -> Result<()> {
        let (directory, workshop) = (&self.directory, self.directory.join(UNFINISHED));
        let is_spent =
            !holds_work(directory) && (self.has_cleared.load(Relaxed) || !self.was_begun);
        if is_spent && (self.access == Access::Alone || lock.is_last()) {
            workshop::clear(directory, &[])?;
            return remove(&workshop.join(MARK));
        }
        if self.access == Access::Alone {
            lock.unsign();
        }
        Ok(())
    }
}

impl Drop for Tenure {
    fn drop(&mut self) {
        // The mark is closed first, since a network file system keeps an open file in its folder.
        if let Some(lock) = self.lock.take() {
            self.give_back(&lock).ok();
        }
        if self.has_cleared.load(Relaxed) {
            fs::remove_dir(self.directory.join(UNFINISHED)).ok();
        }
        for folder in &self.made {
            fs::remove_dir(folder).ok();
        }
        // The record goes last, so that until the very end the same command knows its own bundle.
        if self.is_served.load(Relaxed) && Switch::find(&self.directory).is_some() {
            remove(&self.directory.join(SWITCH)).ok();
        }
    }
}
