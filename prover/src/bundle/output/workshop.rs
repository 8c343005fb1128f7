//! The folder of work in progress, and which of the files in it are ours.

use std::{
    fs,
    path::{Path, PathBuf},
};

use mandelcert_certs::{
    File,
    manifest::{MANIFEST, RECIPE},
};

use super::names::{AUDITED_PICTURE, AUDITED_TABLE, IMAGE, SWITCH, is_numbered, is_part};
use crate::{
    bundle::made_by::MADE_BY,
    disk::{entries, head, is_temporary, remove},
    error::{AtPath, Error, Result},
    names::Name,
};

/// The workshop's name, inside the output directory.
pub const UNFINISHED: &str = "unfinished";
/// The file in it that holds the plan of an area bound.
pub const PLAN: &str = "plan.json";
/// A second copy of the plan.
pub const SPARE_PLAN: &str = "mandelcert-plan.json";
/// The file in it that holds the finished jobs of any other work.
pub const JOURNAL: &str = "journal.txt";
/// The work of a journal whose heading names none, as in those of older releases.
pub const ESCAPE_TIMES: &str = "escape-time picture";
/// The file that tells our workshop from a user's folder of the same name. It carries the lock.
pub const MARK: &str = "mandelcert-is-working-here";
/// How the name of a copy begins.
const STORED: &str = "stored-";

/// The name of the copy of a part, from a bundle that is being tightened. Another prover's part may have
/// any name, by which its copy could not be told from a user's file.
pub fn name_of_copy(file: &File) -> String {
    match is_part(&file.path) {
        true => format!("{STORED}{}", file.path),
        false => format!("{STORED}{}.bin", file.blake3),
    }
}

/// Whether a directory has the files of a plan, whole or not.
pub fn holds_plan(directory: &Path) -> bool {
    [PLAN, SPARE_PLAN].iter().any(|name| directory.join(UNFINISHED).join(name).exists())
}

/// Whether a directory holds work from which a command can go on.
pub fn holds_work(directory: &Path) -> bool {
    holds_plan(directory) || directory.join(UNFINISHED).join(JOURNAL).exists()
}

/// The entries of a workshop, apart from its mark.
#[derive(Default)]
pub struct Contents {
    pub ours: Vec<PathBuf>,
    /// Those that have a name of ours, and are something else.
    in_the_way: Vec<PathBuf>,
    pub has_others: bool,
}

impl Contents {
    pub fn of(directory: &Path) -> Result<Contents> {
        let (workshop, mut contents) = (directory.join(UNFINISHED), Contents::default());
        if let Ok(found) = fs::symlink_metadata(&workshop)
            && !found.is_dir()
        {
            return Ok(Contents { in_the_way: vec![workshop], ..contents });
        }
        let entries = entries(&workshop)?;
        let has = |wanted: &dyn Fn(&str) -> bool| entries.iter().any(|(name, _)| wanted(name));
        // A plan may be damaged beyond recognition, and then its company tells.
        let is_planned = has(&|name| name == SPARE_PLAN || is_of_a_job(name));
        let is_begun = has(&|name| name == MARK || name == SPARE_PLAN)
            || head(&workshop.join(PLAN)).is_some_and(|head| is_plan(&head));
        for (name, kind) in &entries {
            let path = workshop.join(name);
            let shows = |is_ours: fn(&[u8]) -> bool| {
                // A power cut can leave a file empty, or full of zeros.
                head(&path).is_some_and(|head| head.iter().all(|b| *b == 0) || is_ours(&head))
            };
            let is_ours = match name.as_str() {
                MARK if kind.is_file() => continue,
                MARK | MANIFEST => false,
                PLAN => is_planned || shows(is_plan),
                JOURNAL => shows(begins_with_a_hash),
                RECIPE => shows(is_recipe),
                MADE_BY => shows(|head| head.starts_with(b"{\"mandelcert\":")),
                IMAGE | AUDITED_PICTURE => shows(is_captioned),
                SPARE_PLAN | SWITCH | AUDITED_TABLE | "census.tmp" | "manifest.next" => true,
                name if is_of_a_job(name) || is_temporary(name) => true,
                _ => {
                    contents.has_others = true;
                    continue;
                }
            };
            let is_plain = kind.is_file() || kind.is_dir() && is_temporary(name);
            match is_begun && is_ours && is_plain {
                true => contents.ours.push(path),
                false => contents.in_the_way.push(path),
            }
        }
        Ok(contents)
    }

    /// Refuses a workshop in which our work would replace a user's file, or follow a link.
    pub fn admit(self, directory: &Path) -> Result<Contents> {
        let Some(path) = self.in_the_way.iter().min() else { return Ok(self) };
        let what = if path.is_symlink() { "is a link, and so is" } else { "is" };
        let why = format!("{} {what} not mandelcert's, so move it away", path.shown());
        Err(Error::about(directory, &format!("holds other files: {why}")))
    }
}

/// Removes our files, but for the mark and those that are to be `kept`. The plan goes first, so that
/// nothing goes on from half a workshop.
pub fn clear(directory: &Path, kept: &[&str]) -> Result<()> {
    let mut ours = Contents::of(directory)?.ours;
    ours.retain(|path| !kept.iter().any(|name| path.ends_with(name)));
    ours.sort_by_key(|path| (!path.ends_with(SPARE_PLAN), !path.ends_with(PLAN)));
    ours.iter().try_for_each(|path| match path.is_dir() {
        true => fs::remove_dir_all(path).at(path),
        false => remove(path),
    })
}

fn is_of_a_job(name: &str) -> bool {
    let is_hashed = |name: &str| {
        name.len() == 68 && name.ends_with(".bin") && begins_with_a_hash(name.as_bytes())
    };
    is_part(name)
        || name.strip_prefix(STORED).is_some_and(|rest| is_part(rest) || is_hashed(rest))
        || is_numbered(name, "done-", ".json")
        || is_numbered(name, "centres-", ".tmp")
}

fn is_plan(head: &[u8]) -> bool {
    is_versioned(head, "\"order\":{\"request\":")
}

pub fn is_recipe(head: &[u8]) -> bool {
    is_versioned(head, "\"parts\":{")
}

fn is_versioned(head: &[u8], next_key: &str) -> bool {
    let head = String::from_utf8_lossy(head);
    let rest = head.strip_prefix("{\"version\":").and_then(|rest| rest.split_once(','));
    rest.is_some_and(|(_, rest)| rest.starts_with(next_key))
}

fn begins_with_a_hash(head: &[u8]) -> bool {
    head.iter().take(64).all(u8::is_ascii_hexdigit)
}

/// Whether it is a PNG whose first caption is that of a bundle's picture.
fn is_captioned(head: &[u8]) -> bool {
    let first_chunk = head.get(37..).unwrap_or_default();
    [&b"tEXtSubject\0"[..], b"tEXtWarning\0"].iter().any(|start| first_chunk.starts_with(start))
}
