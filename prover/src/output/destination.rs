//! An output file that is no bundle, such as a picture or a page.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    path::{Path, PathBuf},
};

use mandelcert_certs::manifest::MANIFEST;

use crate::{
    bundle::{Inputs, Output, open_unchecked},
    disk::{LONGEST_FILE, folder_of, head, plain_file, remove_leftovers, write_if},
    error::{AtPath, Error, Result},
    setting::FORCE,
};

/// How our pictures and pages name their maker.
pub const SOFTWARE: &str = "mandelcert";

/// The header of an audit's list of wrong pixels.
pub const WRONG_PIXELS: &str = "column,row,re,im,their_step,proved_step,uncertified_cause";

/// That of the list for a picture.
pub const WRONGLY_DRAWN: &str = "column,row,re,im,drawn,proved";

const LISTS: [&str; 2] = [WRONG_PIXELS, WRONGLY_DRAWN];

/// How each graph begins.
pub const GRAPH: &str = "// mandelcert graph";

/// What stands near the start of a PNG from `canvas`, and of a report.
const SIGNATURES: [&[u8]; 2] =
    [b"tEXtSoftware\0mandelcert", b"<meta name=\"generator\" content=\"mandelcert\">"];

#[derive(Clone, Debug)]
pub struct Destination {
    pub file: PathBuf,
    /// Replace the file even if mandelcert did not draw it.
    force: bool,
    inputs: Inputs,
    /// Whether the user gave its name. Only then can it be a device or a pipe.
    is_named: bool,
    /// Whether the file that is there is known to be ours, though it has no signature.
    is_known: bool,
}

impl Destination {
    pub fn new(file: PathBuf, force: bool, inputs: Inputs) -> Destination {
        Destination { file, force, inputs, is_named: true, is_known: false }
    }

    /// A file that we put beside a bundle's, under a name of our own choice.
    pub fn beside(output: &Output, name: &str) -> Destination {
        let (file, inputs) = (output.directory.join(name), output.inputs().clone());
        Destination { is_named: false, ..Destination::new(file, output.is_forced(), inputs) }
    }

    /// For a format that has no room for a signature, where the caller knows the file by other means.
    pub fn known(self, is_known: bool) -> Destination {
        Destination { is_known, ..self }
    }

    /// Call this before the work: it refuses a place where the file cannot or must not go.
    pub fn claim(self) -> Result<Destination> {
        self.admit()?;
        remove_leftovers(folder_of(&self.file));
        Ok(self)
    }

    /// As `claim`, and refuses a name that promises another format than `extension`.
    pub fn claim_for(self, extension: &str) -> Result<Destination> {
        const FORMATS: [&str; 10] =
            ["bmp", "gif", "html", "jpeg", "jpg", "pdf", "png", "svg", "tiff", "webp"];
        let given = self.file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if given != extension && FORMATS.contains(&given.as_str()) {
            return Err(Error::Input(format!("this writes a .{extension} file, not a .{given}")));
        }
        self.claim()
    }

    fn admit(&self) -> Result<()> {
        let refuse = |why: &str| Err(Error::about(&self.file, why));
        let folder = folder_of(&self.file);
        if self.file.is_dir() {
            return refuse("is a directory: name a file");
        }
        if !folder.is_dir() {
            return refuse("cannot be written: its directory does not exist");
        }
        self.inputs.spare(&self.file)?;
        if self.force || self.is_stream() || fs::symlink_metadata(&self.file).is_err() {
            return Ok(());
        }
        if let Ok(bundle) = open_unchecked(folder) {
            let mut names = bundle.manifest.files.iter().map(|file| &*file.path).chain([MANIFEST]);
            if names.any(|name| self.file.ends_with(name)) {
                return refuse("is part of a bundle: choose another name");
            }
        }
        let advice = format!("choose another name, or pass {FORCE}");
        match head(&self.file) {
            Some(head) if self.is_known || is_ours(&head) => Ok(()),
            Some(head) if is_a_list(&head) => match keeps_its_columns(&self.file, &LISTS) {
                true => Ok(()),
                false => refuse(&format!(
                    "has been changed since mandelcert wrote it: move it away, or pass {FORCE}"
                )),
            },
            None if self.file.is_symlink() => refuse(&format!("is a link: {advice} to replace it")),
            _ => refuse(&format!("exists, and mandelcert did not draw it: {advice}")),
        }
    }

    /// Whether it must be written to, and not replaced. Standard output may lead to a plain file.
    fn is_stream(&self) -> bool {
        let holds_descriptors = |folder: PathBuf| {
            folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
        };
        let is_open = ["/dev/stdout", "/dev/stderr"].iter().any(|x| self.file == Path::new(x))
            || folder_of(&self.file).canonicalize().is_ok_and(holds_descriptors);
        let is_special = fs::metadata(&self.file).is_ok_and(|found| !found.is_file());
        self.is_named && (is_special || is_open)
    }

    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        if self.is_stream() {
            // A shell may have opened it with `>>`.
            let stream = fs::File::options().append(true).open(&self.file);
            return stream.and_then(|mut stream| stream.write_all(bytes)).at(&self.file);
        }
        write_if(&self.file, bytes, || self.admit())
    }
}

/// An empty file counts, since nothing can be lost.
fn is_ours(head: &[u8]) -> bool {
    let holds = |signature: &&[u8]| head.windows(signature.len()).any(|run| run == *signature);
    head.is_empty() || SIGNATURES.iter().any(holds) || head.starts_with(GRAPH.as_bytes())
}

fn is_a_list(head: &[u8]) -> bool {
    LISTS.iter().any(|header| head.starts_with(header.as_bytes()))
}

/// Whether a CSV file has one of these headers and just its columns, so that no notes were added to it.
pub fn keeps_its_columns(path: &Path, headers: &[&str]) -> bool {
    let Ok(file) = plain_file().open(path) else { return false };
    let mut lines = BufReader::new(file.take(2 * LONGEST_FILE)).lines();
    let Some(Ok(header)) = lines.next() else { return false };
    let commas = |line: &str| line.matches(',').count();
    headers.contains(&header.as_str())
        && lines.all(|line| line.is_ok_and(|line| commas(&line) == commas(&header)))
}
