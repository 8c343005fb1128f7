//! A stand-in for a directory: a copy made of hard links, which takes its place while it is changed.
//!
//! No system can replace several files in one step, but Linux and macOS can exchange two directories.
//! Exchanging them twice keeps the directory itself, in which a shell may be working.

use std::{
    fs, io,
    os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt, chown},
    path::{Path, PathBuf},
};

use super::workshop::{MARK, UNFINISHED};
use crate::{
    disk::{identity, remove, sync},
    error::{AtPath, Result},
};

/// A directory with more entries than this is not worth copying.
const MOST_ENTRIES: usize = 1 << 16;

pub struct StandIn {
    /// The directory's own path, with no link in it.
    pub home: PathBuf,
    /// The path beside it, of whichever of the two is not in use.
    pub aside: PathBuf,
}

impl StandIn {
    /// None for the root of all directories.
    pub fn of(directory: &Path, name: &str) -> Option<StandIn> {
        let home = directory.canonicalize().ok()?;
        Some(StandIn { aside: home.parent()?.join(name), home })
    }

    /// Makes the copy, and puts it in the directory's place. False where that cannot be done.
    pub fn step_in(&self) -> Result<bool> {
        let Some(mut entries) = self.entries() else { return Ok(false) };
        entries.sort();
        if self.copy(&entries).is_err() {
            return Ok(false);
        }
        let mut folders = entries.iter().filter(|(_, is_folder)| *is_folder);
        folders.try_for_each(|(path, _)| sync(&self.aside.join(path)))?;
        if exchange(&self.home, &self.aside).is_err() {
            return Ok(false);
        }
        sync(&self.home.join("..")).map(|()| true)
    }

    pub fn step_out(&self) -> Result<()> {
        exchange(&self.home, &self.aside).at(&self.home)?;
        sync(&self.home.join(".."))
    }

    /// Every path within the directory, and whether it is a folder. None if there are too many, if one
    /// cannot be read, or if another command may be at work in one of them.
    fn entries(&self) -> Option<Vec<(PathBuf, bool)>> {
        let (mut found, mut waiting) = (vec![(PathBuf::new(), true)], vec![PathBuf::new()]);
        while let Some(folder) = waiting.pop() {
            for entry in fs::read_dir(self.home.join(&folder)).ok()? {
                let entry = entry.ok()?;
                let (path, kind) = (folder.join(entry.file_name()), entry.file_type().ok()?);
                let is_busy = path.ends_with(MARK) && folder != Path::new(UNFINISHED);
                if is_busy || found.len() == MOST_ENTRIES {
                    return None;
                }
                waiting.extend(kind.is_dir().then(|| path.clone()));
                found.push((path, kind.is_dir()));
            }
        }
        Some(found)
    }

    /// Each folder comes before what it holds. A link is copied as a link.
    fn copy(&self, entries: &[(PathBuf, bool)]) -> io::Result<()> {
        for (path, is_folder) in entries {
            match is_folder {
                true => fs::DirBuilder::new().mode(0o700).create(self.aside.join(path))?,
                false => fs::hard_link(self.home.join(path), self.aside.join(path))?,
            }
        }
        for (path, _) in entries.iter().rev().filter(|(_, is_folder)| *is_folder) {
            let (model, copy) = (fs::metadata(self.home.join(path))?, self.aside.join(path));
            chown(&copy, Some(model.uid()), Some(model.gid()))?;
            fs::set_permissions(&copy, model.permissions())?;
        }
        Ok(())
    }

    /// Removes from `aside` each file that is at home too, and brings home those that were made in it
    /// meanwhile. False if something stays, because a different file at home has its name.
    pub fn dissolve(&self) -> bool {
        dissolve(&self.aside, &self.home);
        fs::symlink_metadata(&self.aside).is_err()
    }
}

fn dissolve(aside: &Path, home: &Path) {
    let Ok(found) = fs::symlink_metadata(aside) else { return };
    match fs::symlink_metadata(home) {
        Err(why) if why.kind() == io::ErrorKind::NotFound => drop(fs::rename(aside, home)),
        Ok(twin) if found.is_dir() && twin.is_dir() && identity(&found) != identity(&twin) => {
            fs::set_permissions(aside, fs::Permissions::from_mode(found.mode() | 0o700)).ok();
            for entry in fs::read_dir(aside).into_iter().flatten().flatten() {
                dissolve(&entry.path(), &home.join(entry.file_name()));
            }
            fs::remove_dir(aside).ok();
        }
        Ok(twin) if !found.is_dir() && identity(&found) == identity(&twin) => drop(remove(aside)),
        _ => (),
    }
}

#[cfg(any(target_os = "linux", target_vendor = "apple"))]
fn exchange(one: &Path, other: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_vendor = "apple")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
