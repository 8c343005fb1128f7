//! A bundle on the disk. Bytes leave this file only once they match their hash.

use std::{
    collections::HashMap,
    fmt, fs,
    io::{self, Read, Write},
    path::{Path, PathBuf},
    sync::Mutex,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail, ensure};

use crate::manifest::{File, Manifest, Role};

/// An error that says nothing against the bundle.
#[derive(Debug)]
pub enum Undecided {
    Usage(String),
    Declined(String),
}

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (Undecided::Usage(reason) | Undecided::Declined(reason)) = self;
        f.write_str(reason)
    }
}

pub struct Bundle {
    pub manifest: Manifest,
    pub digest: String,
    directory: PathBuf,
    /// The bytes of parts that were given from elsewhere, by their hash.
    given: HashMap<String, Vec<u8>>,
    /// How many files have been read, and when we last said so.
    progress: Mutex<(usize, Instant)>,
}

fn hash(bytes: &[u8]) -> String {
    blake3::hash(bytes).to_hex().to_string()
}

fn read_at_most(path: &Path, size: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(size).read_to_end(&mut bytes));
    read.context(Undecided::Declined(format!("{} cannot be read", path.display())))?;
    Ok(bytes)
}

impl Bundle {
    pub fn open(directory: &Path) -> Result<Bundle> {
        let path = directory.join("manifest.json");
        ensure!(path.is_file(), Undecided::Usage(format!("there is no {}", path.display())));
        let bytes = read_at_most(&path, u64::MAX)?;
        let json: serde_json::Value = serde_json::from_slice(&bytes).context("manifest.json")?;
        let format = json.get("format").and_then(|format| format.as_u64());
        ensure!(format <= Some(3), Undecided::Declined("the format is newer than 3".into()));
        let manifest: Manifest = serde_json::from_slice(&bytes).context("manifest.json")?;
        ensure!(manifest.format > 0, "there is no format 0");
        for File { path, .. } in &manifest.files {
            let is_plain = path.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '.' | '-'));
            ensure!(is_plain, "the path {path:?} is not a plain file name");
        }
        let (directory, progress) = (directory.into(), Mutex::new((0, Instant::now())));
        Ok(Bundle { manifest, digest: hash(&bytes), directory, given: HashMap::new(), progress })
    }

    /// Finds a missing file before hours of work, and not after them.
    pub fn is_complete(&self) -> Result<()> {
        self.manifest.files.iter().try_for_each(|file| self.path(file).map(drop))
    }

    fn path(&self, File { path: name, .. }: &File) -> Result<PathBuf> {
        let path = self.directory.join(name);
        if !path.exists() && self.directory.join("recipe.json").is_file() {
            bail!(Undecided::Declined(format!(
                "{name} was dropped: save what `mandelcert remake BUNDLE {name}` prints, and give \
                 that file to --part"
            )));
        }
        ensure!(path.is_file(), "{name} is missing");
        Ok(path)
    }

    /// The part that has this name, or else that has the bytes of the file at this path.
    pub fn find(&mut self, part: &Path) -> Result<File> {
        let files = &self.manifest.files;
        let named = files.iter().find(|file| part == Path::new(&file.path));
        if let Some(file) = named.filter(|file| self.path(file).is_ok() || !part.exists()) {
            return Ok(file.clone());
        }
        let unknown = || Undecided::Usage(format!("{} is no part of this bundle", part.display()));
        ensure!(part.exists(), unknown());
        let largest = files.iter().map(|file| file.size).max().unwrap_or(0);
        let bytes = read_at_most(part, largest.saturating_add(1))?;
        let hash = hash(&bytes);
        let file = files.iter().find(|file| file.blake3 == hash).with_context(unknown)?;
        self.given.insert(hash, bytes);
        Ok(file.clone())
    }

    /// The files of these roles, in the manifest's order.
    pub fn files(&self, roles: &[Role]) -> Vec<&File> {
        self.manifest.files.iter().filter(|file| roles.contains(&file.role)).collect()
    }

    /// The file of a role that a bundle has at most once.
    pub fn single(&self, role: Role) -> Result<Option<&File>> {
        let mut files = self.files(&[role]);
        ensure!(files.len() <= 1, "two files have a role that only one may have");
        Ok(files.pop())
    }

    /// Each kind of bundle names the roles that it reads, so that no listed file goes unchecked.
    pub fn has_only(&self, roles: &[Role]) -> Result<()> {
        for File { path, role, .. } in &self.manifest.files {
            ensure!(
                roles.contains(role),
                "{path}: its role does not fit the subject and the region"
            );
        }
        Ok(())
    }

    /// Gives a file's bytes to `check`, and names the file in any error.
    pub fn read<T>(&self, file: &File, check: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        self.show_progress(file);
        let bytes = match self.given.get(&file.blake3) {
            Some(bytes) => bytes.clone(),
            None => read_at_most(&self.path(file)?, file.size.saturating_add(1))?,
        };
        let is_whole = bytes.len() as u64 == file.size && hash(&bytes) == file.blake3;
        ensure!(is_whole, "{}: the file is damaged", file.path);
        check(&bytes).context(file.path.clone())
    }

    fn show_progress(&self, file: &File) {
        let Ok(mut progress) = self.progress.lock() else { return };
        let (read, said) = &mut *progress;
        *read += 1;
        if said.elapsed() > Duration::from_secs(3) {
            let all = self.manifest.files.len();
            writeln!(io::stderr(), "checking {}, file {read} of {all}", file.path).ok();
            *said = Instant::now();
        }
    }
}
