//! Writes that outlast a kill or a power cut, and reads that follow no link.

use std::{
    fs::{self, TryLockError},
    io::{ErrorKind, Read, Write},
    os::unix::fs::{MetadataExt, OpenOptionsExt},
    panic::resume_unwind,
    path::{Path, PathBuf},
    thread,
    time::Duration,
};

use rustix::fs::OFlags;
use tempfile::{NamedTempFile, TempDir};

use crate::{
    error::{AtPath, Error, Result},
    memory,
};

/// No file of ours is longer. The checker's limit on a part is half of it.
pub const LONGEST_FILE: u64 = 1 << 28;
const SYNCS_AT_ONCE: usize = 32;
/// How the names of our temporary files begin and end. Six random characters stand between.
const TEMPORARY: [&str; 2] = [".mandelcert-", ".tmp"];
/// Where there are no locks, a temporary file of this age is taken to have lost its writer.
const ABANDONED: Duration = Duration::from_secs(600);
/// How many bytes of a file may hold the sign that it is ours.
const HEAD: u64 = 256;

/// What tells one file from another, whatever their names.
pub type Identity = (u64, u64);

pub fn identity(file: &fs::Metadata) -> Identity {
    (file.dev(), file.ino())
}

/// Whether `path` still names this open file.
pub fn is_named(file: &fs::File, path: &Path) -> bool {
    let found = file.metadata().ok().zip(fs::symlink_metadata(path).ok());
    found.is_some_and(|(open, named)| identity(&open) == identity(&named))
}

/// Options for reading, which refuse a link and do not wait for a pipe.
pub fn plain_file() -> fs::OpenOptions {
    let mut options = fs::File::options();
    options.read(true).custom_flags((OFlags::NOFOLLOW | OFlags::NONBLOCK).bits().cast_signed());
    options
}

/// For a folder whose name is of our own choice.
pub fn refuse_link(path: &Path) -> Result<()> {
    match path.is_symlink() {
        true => Err(Error::about(path, "is a link, which is not followed: move it away")),
        false => Ok(()),
    }
}

/// A file that may be a stranger's, if it is a plain one of at most so many bytes. A link could lead
/// anywhere, and opening a pipe could wait for ever.
pub fn read_beside(path: &Path, most: u64) -> Option<Vec<u8>> {
    fs::symlink_metadata(path).ok().filter(|found| found.is_file() && found.len() <= most)?;
    let mut bytes = Vec::new();
    plain_file().open(path).ok()?.take(most).read_to_end(&mut bytes).ok().map(|_| bytes)
}

/// The first bytes of a plain file.
pub fn head(path: &Path) -> Option<Vec<u8>> {
    fs::symlink_metadata(path).ok().filter(fs::Metadata::is_file)?;
    let mut head = Vec::new();
    plain_file().open(path).ok()?.take(HEAD).read_to_end(&mut head).ok().map(|_| head)
}

/// The names in a folder, each with its kind. A folder that is missing has none.
pub fn entries(folder: &Path) -> Result<Vec<(String, fs::FileType)>> {
    let entries = match fs::read_dir(folder) {
        Err(why) if why.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.at(folder)?.flatten(),
    };
    let named =
        |x: fs::DirEntry| Some((x.file_name().to_string_lossy().into(), x.file_type().ok()?));
    Ok(entries.filter_map(named).collect())
}

/// After any interruption, `path` is as it was or holds all of `bytes`. On return it is on the disk.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    write_if(path, bytes, || Ok(()))
}

/// As `write_atomically`, if `admit` has no objection at the last moment. Another writer of ours may
/// come first, and then `admit` is asked again.
pub fn write_if(path: &Path, bytes: &[u8], admit: impl Fn() -> Result<()>) -> Result<()> {
    let mut file = temporary(folder_of(path), bytes).at(path)?;
    where_possible(file.as_file().sync_data()).at(path)?;
    let was_free = fs::symlink_metadata(path).is_err();
    admit()?;
    if was_free {
        match file.persist_noclobber(path) {
            Ok(_) => return sync(folder_of(path)),
            Err(refused) => file = refused.file,
        }
        admit()?;
    }
    file.persist(path).map_err(|error| error.error).at(path)?;
    sync(folder_of(path))
}

/// As `write_atomically`, but a power cut may damage the file until `sync_contents` of its folder.
/// It is for files that are compared with a hash whenever they are read.
pub fn write_unsynced(path: &Path, bytes: &[u8]) -> Result<()> {
    let file = temporary(folder_of(path), bytes).at(path)?;
    file.persist(path).map(drop).map_err(|error| error.error).at(path)
}

/// Gives a plain file a second name, which must be free. Where that cannot be done, it is copied.
pub fn link(from: &Path, to: &Path) -> Result<()> {
    match fs::hard_link(from, to) {
        Err(_) if fs::symlink_metadata(to).is_err() => {
            let mut bytes = Vec::new();
            plain_file().open(from).and_then(|mut file| file.read_to_end(&mut bytes)).at(from)?;
            write_atomically(to, &bytes)
        }
        linked => linked.at(to),
    }
}

/// It is locked for as long as it is open, so that `remove_leftovers` can tell that it is in use.
fn temporary(folder: &Path, bytes: &[u8]) -> std::io::Result<NamedTempFile> {
    loop {
        let [prefix, suffix] = TEMPORARY;
        let create = |path: &Path| fs::File::create_new(path);
        let mut file =
            tempfile::Builder::new().prefix(prefix).suffix(suffix).make_in(folder, create)?;
        let is_lost = matches!(file.as_file().try_lock(), Err(TryLockError::WouldBlock));
        if !is_lost && file.path().exists() {
            return file.write_all(bytes).map(|()| file);
        }
    }
}

/// A temporary folder, which is named as a temporary file is.
pub fn temporary_folder(within: &Path) -> Result<TempDir> {
    let [prefix, suffix] = TEMPORARY;
    tempfile::Builder::new().prefix(prefix).suffix(suffix).tempdir_in(within).at(within)
}

pub fn is_temporary(name: &str) -> bool {
    let random = name.strip_prefix(TEMPORARY[0]).and_then(|rest| rest.strip_suffix(TEMPORARY[1]));
    random.is_some_and(|x| x.len() == 6 && x.bytes().all(|byte| byte.is_ascii_alphanumeric()))
}

/// Removes the temporary files whose writers were killed.
pub fn remove_leftovers(folder: &Path) {
    let entries = entries(folder).unwrap_or_default().into_iter();
    for (name, _) in entries.filter(|(name, kind)| kind.is_file() && is_temporary(name)) {
        let path = folder.join(name);
        let Ok(file) = plain_file().open(&path) else { continue };
        let age = || file.metadata().ok()?.modified().ok()?.elapsed().ok();
        let is_left = match file.try_lock_shared() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => false,
            Err(TryLockError::Error(_)) => age().is_some_and(|age| age > ABANDONED),
        };
        if is_left {
            remove(&path).ok();
        }
    }
}

/// Syncs a folder and every plain file in it, but for those that are `passed_over`. A disk serves syncs
/// that wait together in one go.
pub fn sync_contents(folder: &Path, passed_over: &[&str]) -> Result<()> {
    let files = entries(folder)?
        .into_iter()
        .filter(|(name, kind)| kind.is_file() && !passed_over.contains(&&**name));
    let mut paths: Vec<_> = files.map(|(name, _)| folder.join(name)).collect();
    paths.push(folder.to_owned());
    // Another process may have renamed its temporary file meanwhile.
    let sync_each = |paths: &[PathBuf]| {
        paths.iter().try_for_each(|path| {
            sync(path).or_else(|why| if path.exists() { Err(why) } else { Ok(()) })
        })
    };
    if memory::are_threads_dear() {
        return sync_each(&paths);
    }
    thread::scope(|scope| {
        let mut waiting = Vec::new();
        for share in paths.chunks(paths.len().div_ceil(SYNCS_AT_ONCE)) {
            match thread::Builder::new().spawn_scoped(scope, move || sync_each(share)) {
                Ok(thread) => waiting.push(thread),
                Err(_) => sync_each(share)?,
            }
        }
        waiting
            .into_iter()
            .try_for_each(|thread| thread.join().unwrap_or_else(|why| resume_unwind(why)))
    })
}

/// Waits until a file's bytes, or a folder's names, are on the disk.
pub fn sync(path: &Path) -> Result<()> {
    where_possible(fs::File::open(path).and_then(|file| file.sync_all())).at(path)
}

/// Makes a folder and those above it that are missing, and syncs their names. Gives those that it
/// has made, the innermost first.
pub fn create_folder(path: &Path) -> Result<Vec<PathBuf>> {
    let is_missing = |folder: &&Path| *folder != Path::new("") && !folder.exists();
    let missing: Vec<&Path> = path.ancestors().take_while(is_missing).collect();
    fs::create_dir_all(path).at(path)?;
    missing.into_iter().map(|folder| sync(folder_of(folder)).map(|()| folder.to_owned())).collect()
}

/// Removes a file, if it is there.
pub fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error).at(path),
        _ => Ok(()),
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Some file systems cannot sync, and some folders can be written but not opened.
fn where_possible(synced: std::io::Result<()>) -> std::io::Result<()> {
    synced.or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied => Ok(()),
        _ => Err(error),
    })
}
