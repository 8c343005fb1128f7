//! The change from one bundle to the next, in one step.
//!
//! A record of the change comes first, so that the next command can tidy up after any interruption.
//! New files then arrive beside the old bundle: under their own names where those are free, and
//! otherwise under aliases. With no alias, the new manifest is the one step. With aliases, the names
//! are changed behind a stand-in. Where there can be none, an interim manifest lists the aliases
//! meanwhile, so the directory holds the new bundle, under another digest.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use mandelcert_certs::{Manifest, hash, manifest::MANIFEST};
use serde::{Deserialize, Serialize};

use super::{
    names::{SWITCH, is_part},
    stand_in::StandIn,
    workshop::{self, JOURNAL, MARK, UNFINISHED},
};
use crate::{
    disk::{
        LONGEST_FILE, link, read_beside, remove, remove_leftovers, sync, sync_contents,
        write_atomically, write_unsynced,
    },
    error::{AtPath, Error, Result},
    names::Name,
    progress::note,
};

/// How the name of a stand-in begins.
pub const STAND_IN: &str = ".mandelcert-stand-in-";

/// Names of files, each with its hash.
pub type Hashes = BTreeMap<String, String>;

#[derive(Serialize, Deserialize)]
pub struct Switch {
    /// The text of the new manifest.
    manifest: String,
    /// What the publisher calls its request.
    pub request: String,
    old_digest: Option<String>,
    /// The files of the old bundle that are to go.
    leaving: Hashes,
    /// The new files whose names are free, and the others.
    added: Hashes,
    aliased: Hashes,
    /// Random digits, for the names of the stand-in and the aliases.
    tag: u64,
}

/// The hash of a plain file. None for a link, or anything else.
pub fn hash_of(path: &Path) -> Option<String> {
    read_beside(path, LONGEST_FILE).map(|bytes| hash(&bytes))
}

/// Whether a file that a manifest lists is still the bundle's. A part may be damaged, but a picture
/// that differs may be one on which a user has worked.
pub fn is_as_listed(directory: &Path, name: &str, listed: &str) -> bool {
    let path = directory.join(name);
    match is_part(name) {
        true => fs::symlink_metadata(path).is_ok_and(|found| found.is_file()),
        false => hash_of(&path).is_some_and(|found| found == listed),
    }
}

impl Switch {
    /// `old` holds the files that are to go, whether they are there or were dropped. Nothing else in
    /// the directory may have the name of a `new` one.
    pub fn new(
        directory: &Path,
        manifest: String,
        request: String,
        old: Hashes,
        new: Hashes,
    ) -> Self {
        use std::hash::{BuildHasher, RandomState};
        let (aliased, added) = new.into_iter().partition(|(name, _)| old.contains_key(name));
        let (old_digest, tag) =
            (hash_of(&directory.join(MANIFEST)), RandomState::new().hash_one(0));
        Switch { manifest, request, old_digest, leaving: old, added, aliased, tag }
    }

    /// The record that an interrupted command has left. It may be a stranger's.
    pub fn find(directory: &Path) -> Option<Switch> {
        let switch: Switch =
            serde_json::from_slice(&read_beside(&directory.join(SWITCH), LONGEST_FILE)?).ok()?;
        let mut names =
            switch.leaving.keys().chain(switch.added.keys()).chain(switch.aliased.keys());
        names.all(|name| !name.contains('/')).then_some(switch)
    }

    /// Brings in the new files from the workshop `staged`, and leaves the record.
    pub fn make(&self, directory: &Path, staged: &Path) -> Result<()> {
        let record = serde_json::to_vec(self).map_err(std::io::Error::from).at(directory)?;
        write_unsynced(&staged.join(SWITCH), &record)?;
        sync_contents(staged, &[JOURNAL])?;
        fs::rename(staged.join(SWITCH), directory.join(SWITCH)).at(directory)?;
        // A path such as `.` would follow the directory when that steps aside.
        let directory = &directory.canonicalize().at(directory)?;
        let made = self.bring_in(directory, staged);
        made.and(self.tidy(directory))
    }

    fn bring_in(&self, directory: &Path, staged: &Path) -> Result<()> {
        for name in self.added.keys() {
            link(&staged.join(name), &directory.join(name))?;
        }
        for (name, alias) in self.aliases() {
            link(&staged.join(name), &directory.join(alias))?;
        }
        sync(directory)?;
        // A file of the old bundle may also have the name of a part that the new one drops.
        if !self.listed()?.iter().chain(self.aliased.keys()).any(|x| self.leaving.contains_key(x)) {
            return write_atomically(&directory.join(MANIFEST), self.manifest.as_bytes());
        }
        if let Some(stand_in) = self.stand_in(directory)
            && stand_in.step_in()?
        {
            self.rename(&stand_in.aside)?;
            return stand_in.step_out();
        }
        write_atomically(&directory.join(MANIFEST), &self.interim()?)?;
        self.rename(directory)
    }

    /// Gives the new files their own names. It can be done again after an interruption.
    fn rename(&self, directory: &Path) -> Result<()> {
        remove_listed(directory, &self.leaving)?;
        for (name, alias) in self.aliases() {
            let place = directory.join(name);
            if hash_of(&place).as_ref() != self.aliased.get(name) {
                link(&directory.join(alias), &place)?;
            }
        }
        sync(directory)?;
        write_atomically(&directory.join(MANIFEST), self.manifest.as_bytes())
    }

    /// Finishes or undoes a switch that was interrupted.
    pub fn recover(&self, directory: &Path) -> Result<()> {
        if self.stand_in(directory).is_some_and(|stand_in| stand_in.home == stand_in.aside) {
            let advice = "was set aside by a command that was interrupted, and a copy has taken its \
                          place: enter that again with cd, and run the command there";
            return Err(Error::about(directory, advice));
        }
        let has_aliases = self.aliases().all(|(_, alias)| directory.join(alias).exists());
        if has_aliases && self.is_interim(directory) {
            self.rename(directory)?;
        }
        self.tidy(directory)
    }

    /// Whether the directory holds the new bundle.
    pub fn is_made(&self, directory: &Path) -> bool {
        let digest = Some(hash(self.manifest.as_bytes()));
        let is_there = |(name, hash)| hash_of(&directory.join(name)).as_ref() == Some(hash);
        // The two may have one digest, as when dropped parts are made again.
        hash_of(&directory.join(MANIFEST)) == digest
            && (digest != self.old_digest || self.added.iter().chain(&self.aliased).all(is_there))
    }

    fn is_interim(&self, directory: &Path) -> bool {
        let found = hash_of(&directory.join(MANIFEST));
        found != self.old_digest && self.interim().is_ok_and(|text| Some(hash(&text)) == found)
    }

    /// Removes the stand-in, and the files of whichever bundle the directory does not hold.
    fn tidy(&self, directory: &Path) -> Result<()> {
        self.stand_in(directory).map_or(Ok(()), |stand_in| self.dissolve(&stand_in))?;
        let is_made = self.is_made(directory);
        if is_made {
            let mut unused = self.leaving.clone();
            unused.retain(|name, _| !self.aliased.contains_key(name));
            remove_listed(directory, &unused)?;
        } else if hash_of(&directory.join(MANIFEST)) == self.old_digest {
            remove_listed(directory, &self.added)?;
        } else if self.is_interim(directory) {
            return Ok(());
        }
        self.aliases().try_for_each(|(_, alias)| remove(&directory.join(alias)))?;
        if is_made { Ok(()) } else { remove(&directory.join(SWITCH)) }
    }

    /// Whether it is the copy that stands aside or the directory itself, all of ours in it can go.
    fn dissolve(&self, stand_in: &StandIn) -> Result<()> {
        let aside = &stand_in.aside;
        if !fs::symlink_metadata(aside).is_ok_and(|found| found.is_dir()) {
            return Ok(());
        }
        [&self.leaving, &self.added, &self.aliased]
            .into_iter()
            .try_for_each(|files| remove_listed(aside, files))?;
        let found = hash_of(&aside.join(MANIFEST));
        if found == self.old_digest || found == Some(hash(self.manifest.as_bytes())) {
            remove(&aside.join(MANIFEST))?;
        }
        remove_leftovers(aside);
        if !aside.join(UNFINISHED).is_symlink() {
            workshop::clear(aside, &[])?;
            remove(&aside.join(UNFINISHED).join(MARK))?;
        }
        if !stand_in.dissolve() {
            let place = aside.shown();
            note(format_args!("note: other versions of some of your files are in {place}"));
        }
        Ok(())
    }

    fn stand_in(&self, directory: &Path) -> Option<StandIn> {
        StandIn::of(directory, &format!("{STAND_IN}{:016x}", self.tag))
    }

    fn aliases(&self) -> impl Iterator<Item = (&String, String)> {
        self.aliased.keys().zip(0..).map(|(name, k)| (name, format!("next-{:016x}-{k}", self.tag)))
    }

    fn parsed(&self) -> Result<Manifest> {
        Manifest::parse(self.manifest.as_bytes()).map_err(Error::System)
    }

    fn listed(&self) -> Result<BTreeSet<String>> {
        Ok(self.parsed()?.files.into_iter().map(|file| file.path).collect())
    }

    fn interim(&self) -> Result<Vec<u8>> {
        let (mut manifest, aliases) = (self.parsed()?, BTreeMap::from_iter(self.aliases()));
        let names = (manifest.files.iter_mut().map(|file| &mut file.path))
            .chain(manifest.claims.images.iter_mut().map(|image| &mut image.file))
            .chain(manifest.claims.audit.iter_mut().map(|audit| &mut audit.file));
        for name in names {
            *name = aliases.get(name).unwrap_or(name).clone();
        }
        manifest_text(&manifest).map(String::into_bytes)
    }
}

/// The text whose hash is the bundle's digest.
pub fn manifest_text(manifest: &Manifest) -> Result<String> {
    let text = serde_json::to_string_pretty(manifest);
    text.map(|text| text + "\n").map_err(|why| Error::System(why.to_string()))
}

fn remove_listed(directory: &Path, files: &Hashes) -> Result<()> {
    let mut listed = files.iter().filter(|(name, hash)| is_as_listed(directory, name, hash));
    listed.try_for_each(|(name, _)| remove(&directory.join(name)))
}
