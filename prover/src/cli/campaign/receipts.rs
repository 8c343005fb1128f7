//! Checking a bundle in tasks. Each part gets a receipt of its own, so a task that runs out of time
//! loses little, and the number of shards may change between rounds.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use mandelcert_check::internal::Bundle;
use serde::de::IgnoredAny;

use super::shell::{quote, run};
use crate::{
    disk::{create_folder, refuse_link, remove},
    error::{AtPath, Error, Result},
    names::Name,
};

/// The checker beside the running program, or else on the PATH.
pub fn find_checker() -> Result<PathBuf> {
    let name = "mandelcert-check";
    let beside = env::current_exe().at(Path::new(name))?.with_file_name(name);
    let path = env::var_os("PATH").unwrap_or_default();
    let mut places = [beside].into_iter().chain(env::split_paths(&path).map(|x| x.join(name)));
    let absent = format!("--check needs {name}, beside mandelcert or on the PATH");
    let checker = places.find(|place| place.is_file()).ok_or(Error::Input(absent))?;
    run(Command::new(&checker).arg("--version"), "")?;
    std::path::absolute(&checker).at(&checker)
}

pub struct Receipts<'a> {
    checker: &'a Path,
    bundle: &'a Bundle,
    folder: PathBuf,
}

impl<'a> Receipts<'a> {
    pub fn new(checker: &'a Path, bundle: &'a Bundle, logs: &Path) -> Result<Receipts<'a>> {
        let folder = logs.join(format!("receipts-{}", &bundle.digest[..12]));
        refuse_link(&folder)?;
        create_folder(&folder).map(|_| Receipts { checker, bundle, folder })
    }

    /// The parts, counted from 0, that have no receipt. One that was cut short is removed.
    pub fn missing(&self) -> Result<Vec<usize>> {
        let mut missing = Vec::new();
        for (part, name) in self.names().enumerate() {
            let path = self.folder.join(name);
            if serde_json::from_slice::<IgnoredAny>(&fs::read(&path).unwrap_or_default()).is_err() {
                remove(&path)?;
                missing.push(part);
            }
        }
        Ok(missing)
    }

    /// A script that checks shard `$shard` of `count`, with `$threads` parts at a time. The prover
    /// makes those that were dropped.
    pub fn script(&self, count: usize, prover: &Path) -> String {
        let (folder, parts) = (quote(&self.folder), self.bundle.manifest.files.len());
        let (checker, bundle) = (quote(self.checker), quote(&self.bundle.directory));
        let prover = quote(prover);
        format!(
            r#"cd {folder} || exit
seq "$shard" {count} {parts} | xargs -n 1 -P "$threads" sh -c '
    [ -e "$3.json" ] && exit
    "$0" "$1" --remake "$2" --shard "$3/{parts}" --threads 1 >"$3.out" || {{ cat "$3.out"; exit 1; }}
    mv "$3.out" "$3.json"' {checker} {bundle} {prover}"#
        )
    }

    /// The checker's verdict on all receipts.
    pub fn add(&self) -> Result<String> {
        let mut command = Command::new(self.checker);
        command.current_dir(&self.folder).arg(&self.bundle.directory).arg("--receipts");
        run(command.args(self.names()), "").map_err(|why| {
            Error::Unproved(format!("{why}\nTo check afresh, remove {}", self.folder.shown()))
        })
    }

    fn names(&self) -> impl Iterator<Item = String> {
        (1..=self.bundle.manifest.files.len()).map(|part| format!("{part}.json"))
    }
}
