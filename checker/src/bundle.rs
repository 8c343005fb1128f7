//! A bundle whose manifest is admitted.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use mandelcert_certs::{
    File, Manifest, hash,
    manifest::{FORMAT_VERSION, MANIFEST},
};

use crate::{
    claims::statement,
    derive::{Checking, Derived, Watch},
    files::{Files, Maker, read_plain},
    kinds::BundleKind,
    limits::Limit,
    memory::room_for,
    options::Options,
    rejection::{Kind, Reason, Rejection, Result, printable, within},
    stop::Stop,
};

pub struct Bundle {
    pub directory: PathBuf,
    pub manifest: Manifest,
    pub kind: BundleKind,
    pub digest: String,
    pub maker: Option<Box<dyn Maker>>,
}

impl Bundle {
    pub fn open(directory: &Path, options: &Options) -> Result<Bundle> {
        let directory = match directory.parent() {
            Some(parent) if directory.ends_with(MANIFEST) && directory.is_file() => {
                if parent.as_os_str().is_empty() { Path::new(".") } else { parent }
            }
            Some(_) | None => directory,
        };
        let path = directory.join(MANIFEST);
        let size = fs::symlink_metadata(&path).map_err(|error| no_bundle(directory, &error))?.len();
        // Errors quote the manifest, and a long one could push the verdict off the screen.
        let malformed = |why: String| Rejection::invalid(format!("{why:.200}")).in_file(MANIFEST);
        // Parsed, a manifest takes many times its size in memory.
        within(MANIFEST, || Ok(options.allow(Limit::PartSize, size.saturating_mul(32))?))?;
        room_for(size, 32)?;
        let bytes = within(MANIFEST, || read_plain(&path, size))?;
        let version = Manifest::version(&bytes).map_err(malformed)?;
        if version > FORMAT_VERSION {
            let newer =
                format!("format {version} is newer than {FORMAT_VERSION}: update the checker");
            return Err(Rejection::new(Reason::NewerFormat, newer));
        }
        let manifest = Manifest::parse(&bytes).map_err(malformed)?;
        let kind = BundleKind::admit(&manifest, options)?;
        if !manifest.is_written_as(&bytes) {
            return Err(malformed("a value is not in the one form that the format allows".into()));
        }
        let (directory, digest) = (directory.to_owned(), hash(&bytes));
        Ok(Bundle { directory, manifest, kind, digest, maker: None })
    }

    pub fn files(&self) -> Files<'_> {
        Files { directory: &self.directory, manifest: &self.manifest, maker: self.maker.as_deref() }
    }

    /// Checks every part.
    pub fn derive(&self, options: &Options, watch: &dyn Watch) -> Result<Derived> {
        let (kind, files) = (self.kind.get(), &self.manifest.files);
        let checking = Checking::begin(self.files(), kind.roles(), options, watch, files)?;
        let derived = kind.derive(&checking)?;
        let is_checked = |file: &File| derived.ledger.steps.contains_key(&file.path);
        let is_whole = files.iter().filter(|file| file.role.is_part()).all(is_checked);
        if is_whole { Ok(derived) } else { Err(Stop::Defect.into()) }
    }

    /// Lines for the subject and the region, and one for each claim, whether or not it is true.
    pub fn statement(&self) -> Vec<String> {
        let (Manifest { subject, region, claims, .. }, kind) = (&self.manifest, self.kind.get());
        let bounds = statement::bounds(claims, kind.measured());
        let mut lines = Vec::from(statement::of_subject(subject));
        lines.push(region.as_ref().map(statement::region));
        lines.into_iter().chain(bounds).chain(kind.words(claims)).flatten().collect()
    }

    pub fn has_dropped_parts(&self) -> bool {
        self.manifest.files.iter().any(|file| self.files().is_dropped(file))
    }

    /// Compares each file with its hash, and names every one that is damaged.
    /// `progress` hears the size of each.
    pub fn check_hashes(&self, progress: &dyn Fn(u64)) -> Result<()> {
        self.check_kept_files(progress)?;
        let dropped = self.manifest.files.iter().filter(|file| self.files().is_dropped(file));
        let mut dropped = dropped.inspect(|file| progress(file.size));
        dropped.try_for_each(|file| within(&file.path, || self.files().read(file).map(drop)))
    }

    fn check_kept_files(&self, progress: &dyn Fn(u64)) -> Result<()> {
        let kept = self.manifest.files.iter().filter(|file| !self.files().is_dropped(file));
        let fault = |file: &File| self.files().read(file).err().map(|why| why.in_file(&file.path));
        let mut faults = Vec::from_iter(kept.inspect(|file| progress(file.size)).filter_map(fault));
        // A file that cannot be read must not hide one that is damaged.
        faults.sort_by_key(|why| why.kind == Kind::Declined);
        let mut faults = faults.into_iter();
        let Some(first) = faults.next() else { return Ok(()) };
        let message = faults.fold(first.message.clone(), |all, next| all + &format!("; {next}"));
        Err(Rejection { message, ..first })
    }

    /// Where one file is damaged, a reader wants to know of all that are.
    pub fn explain(&self, rejection: Rejection) -> Rejection {
        let all = (rejection.reason == Reason::Damaged).then(|| self.check_kept_files(&|_| ()));
        all.and_then(Result::err).unwrap_or(rejection)
    }

    /// The directory's entries that the manifest does not list. With no spaces, a name cannot
    /// wrap into a line that looks like a verdict.
    pub fn not_covered(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.directory).into_iter().flatten().flatten();
        let shown = |x: fs::DirEntry| printable(&x.file_name().to_string_lossy());
        let mut names: BTreeSet<_> = entries.map(|x| shown(x).replace(' ', "\\x20")).collect();
        for listed in self.manifest.files.iter().map(|file| file.path.as_str()).chain([MANIFEST]) {
            names.remove(listed);
        }
        names.into_iter().collect()
    }
}

/// Says what is there instead.
fn no_bundle(place: &Path, error: &std::io::Error) -> Rejection {
    let holds = |name: &str| place.join(name).exists();
    let why = if place.is_file() && place.with_file_name(MANIFEST).exists() {
        "it is one file of a bundle: name the directory that holds it".to_owned()
    } else if place.is_file() {
        "it is a file, and a bundle is a directory: if it is an archive, unpack it first".to_owned()
    } else if holds("unfinished") {
        "it is unfinished: to go on, run the command that began it again, or after \
         `mandelcert plan`, run `mandelcert work` and `mandelcert merge`"
            .to_owned()
    } else {
        format!("{MANIFEST}: {error}")
    };
    Rejection::new(Reason::Usage, format!("no bundle at {}: {why}", place.display()))
}
