//! A bundle in the making. Its claims are whatever the checker derives from its parts.

use std::{hash::Hash, path::PathBuf, sync::OnceLock};

use mandelcert_certs::{
    Claims, File, Manifest, Region, Role, Subject, Tile, claims::Component, hash,
    number::MAX_NUMBER_LENGTH, part,
};
use mandelcert_check::{
    Kind, Limit, Options, Rejection,
    internal::{
        AreaKind, Bundle, BundleKind, Colour, Derived, Reason, Stop, Summary, captions,
        colour_of_pixel, confirm, default_limit, shown,
    },
};
use serde::Serialize;

use super::{
    checked::Checked,
    decimal, encode,
    output::{
        Output, manifest_text,
        names::{IMAGE, part_name},
        workshop::{ESCAPE_TIMES, JOURNAL, holds_plan},
    },
    png,
    resuming::Resuming,
    stored::open_unchecked,
};
use crate::{
    disk::write_unsynced,
    error::{Error, Result},
    names::Name,
    progress::{note, proceed},
    runner::{Journal, Runner},
};

/// What a part may spend while its true count is still unknown.
const PROVISIONAL_STEPS: u64 = 1 << 42;

/// Its files are in the workshop, so the directory's own bundle stays as it is until the end.
pub struct Draft {
    /// It is dropped before the directory is given back.
    journal: Journal,
    output: Output,
    bundle: Bundle,
}

/// With no claim and no file yet.
pub fn blank(subject: Subject, region: Option<Region>) -> Manifest {
    let (sampling, hitting, bailout, lattice, tolerance, list, centre, claims, files) =
        Default::default();
    Manifest {
        format: 1,
        subject,
        region,
        sampling,
        hitting,
        bailout,
        lattice,
        tolerance,
        list,
        centre,
        claims,
        files,
    }
}

/// The manifest's entry for a file.
pub fn describe(role: Role, path: String, bytes: &[u8], steps: u64) -> File {
    File { path, role, size: bytes.len() as u64, blake3: hash(bytes), steps }
}

impl Draft {
    /// Call this before the search: it refuses an occupied directory and a subject past a limit.
    pub fn new(output: &Output, subject: Subject, region: Option<Region>) -> Result<Draft> {
        Draft::of(output, blank(subject, region))
    }

    /// As `new`, for a manifest with no files. A journal about the same manifest goes on.
    pub fn of(output: &Output, manifest: Manifest) -> Result<Draft> {
        let text = serde_json::to_string(&manifest).unwrap_or_default();
        if serde_json::from_str::<Manifest>(&text).is_err() {
            return Err(Error::Input(format!("a number has more than {MAX_NUMBER_LENGTH} digits")));
        }
        // An audit that was begun with no tolerance goes on with one.
        let about = Manifest { tolerance: None, ..manifest.clone() };
        let name = hash(serde_json::to_string(&about).unwrap_or_default().as_bytes());
        let is_resumed = output.journal_heading().is_some_and(|(about, _)| about == name);
        if !is_resumed {
            claim(output, &manifest)?;
        }
        let kind = admit(&manifest)?;
        match kind {
            BundleKind::Picture(_) => output.reserve(IMAGE)?,
            BundleKind::Area(_)
            | BundleKind::JuliaSet(_)
            | BundleKind::Point(_)
            | BundleKind::Table(_)
            | BundleKind::List(_)
            | BundleKind::Component(_) => (),
        }
        output.clear_workshop(if is_resumed { &[JOURNAL] } else { &[] })?;
        let open = |work| Journal::open(output.workshop().join(JOURNAL), format!("{name} {work}"));
        let journal =
            long_work(&kind, &manifest.subject).map(open).transpose()?.unwrap_or_default();
        Ok(Draft {
            journal,
            output: output.clone(),
            bundle: unfinished(output.workshop(), manifest, kind),
        })
    }

    /// A bound on the area of M whose files stand in the workshop already, and are to stay there.
    pub fn resumed(output: &Output, kind: AreaKind, files: Vec<File>) -> Draft {
        let (sampling, hitting) = (kind.sampling, kind.hitting.clone());
        let manifest = Manifest { sampling, hitting, files, ..blank(Subject::Mandelbrot, None) };
        let bundle = unfinished(output.workshop(), manifest, BundleKind::Area(kind));
        Draft { journal: Journal::default(), output: output.clone(), bundle }
    }

    pub fn manifest(&self) -> &Manifest {
        &self.bundle.manifest
    }

    /// For the work that is to follow, which may depend on the files so far.
    pub fn journal(&self) -> Journal {
        let hashes = self.manifest().files.iter().map(|file| file.blake3.as_str());
        self.journal.within(&hashes.collect::<String>())
    }

    /// Adds the next part with this role.
    pub fn add_part(&mut self, role: Role, value: &impl Serialize) -> Result<()> {
        self.add_named_part(role, &part_name(role, self.manifest().with_role(role).len()), value)
    }

    pub fn add_named_part(&mut self, role: Role, path: &str, value: &impl Serialize) -> Result<()> {
        let bytes = part::encode(value).map_err(|why| Error::System(why.0.to_owned()))?;
        self.add_file(describe(role, path.to_owned(), &bytes, PROVISIONAL_STEPS), &bytes)
    }

    /// Adds the next file with this role, as it is, and gives its path.
    pub fn add_bytes(&mut self, role: Role, bytes: &[u8]) -> Result<String> {
        let path = part_name(role, self.manifest().with_role(role).len());
        self.add_file(describe(role, path.clone(), bytes, 0), bytes).map(|()| path)
    }

    /// Adds leaves in the order of a tree. Parts are what the checker's threads share.
    pub fn add_leaves<W>(&mut self, role: Role, leaves: &[(Tile, W)], per_part: usize) -> Result<()>
    where
        W: Clone + Eq + Hash + Serialize,
    {
        leaves.chunks(per_part).try_for_each(|chunk| self.add_part(role, &encode::tree(chunk)))
    }

    /// Adds a picture of the region, if that has a size.
    pub fn add_picture(
        &mut self,
        role: Role,
        path: &str,
        pixel: impl Fn(u32, u32) -> Colour + Sync,
    ) -> Result<()> {
        let Some(size) = self.manifest().region.as_ref().and_then(|region| region.size) else {
            return Ok(());
        };
        let bytes = png::encode(size, &captions(role, self.manifest()), pixel)?;
        self.add_file(describe(role, path.to_owned(), &bytes, 0), &bytes)
    }

    fn add_file(&mut self, file: File, bytes: &[u8]) -> Result<()> {
        write_unsynced(&self.bundle.directory.join(&file.path), bytes)?;
        let manifest = &mut self.bundle.manifest;
        manifest.files.push(file);
        // The version sets the prices of steps, so it must be right before any are counted.
        manifest.format = manifest.format.max(manifest.least_version());
        Ok(())
    }

    /// Version 1 does not caption an audited picture as not certified, and has other prices for steps.
    pub fn expect_an_audit(&mut self) {
        self.bundle.manifest.format = self.bundle.manifest.format.max(2);
    }

    /// The facts allow this claim in two forms, of which one is about a mirror image.
    pub fn claim_component(&mut self, claim: Component) {
        self.bundle.manifest.claims.component = Some(claim);
    }

    /// Passes the parts through the checker, and publishes them with the strongest claims.
    pub fn finish(self) -> Result<Checked> {
        let derived = self.derive()?;
        self.finish_with(derived)
    }

    /// What the checker derives from the parts so far.
    pub fn derive(&self) -> Result<Derived> {
        self.derive_within(PROVISIONAL_STEPS)?.map_err(unproved)
    }

    /// What the checker derives, if it spends at most `steps` on each part. The check of each is a job.
    pub fn derive_within(&self, steps: u64) -> Result<std::result::Result<Derived, Rejection>> {
        // The files so far have provisional steps, which are past the limit.
        let kind = admit(&Manifest { files: Vec::new(), ..self.manifest().clone() })?;
        let mut bundle = unfinished(self.output.workshop(), self.manifest().clone(), kind);
        let parts = bundle.manifest.files.iter_mut().filter(|file| file.role.is_part());
        parts.for_each(|file| file.steps = steps);
        let files = &bundle.manifest.files;
        let total = files.iter().filter(|file| file.role.is_part()).map(|file| file.size).sum();
        let runner = Runner::new("checking", total, self.journal().shelf(&("checking", steps)));
        let watch = Resuming { files, runner, failure: OnceLock::new() };
        let derived = bundle.derive(&Options::default().limit(Limit::Steps, u64::MAX), &watch);
        watch.failure.into_inner().map_or(Ok(derived), Err)
    }

    /// As `finish`, where the checker has seen every part already.
    pub fn finish_with(mut self, derived: Derived) -> Result<Checked> {
        // A search that was cut short may have left the wrong parts.
        proceed()?;
        // Version 1 has other prices for steps, so they are counted again if a claim needs a later one.
        let counted_at = self.manifest().format.max(self.manifest().least_version());
        let least =
            Manifest { claims: derived.claims.clone(), ..self.manifest().clone() }.least_version();
        if counted_at == 1 && least > 1 {
            self.bundle.manifest.format = least;
            return self.finish();
        }
        if let Some((tiles, pixels)) =
            derived.tiles.as_ref().and_then(|t| Some((t, t.pixels.as_ref()?)))
        {
            let subject = &self.manifest().subject.clone();
            let status =
                |column, row| shown(tiles.pixel_status(pixels, column, row), subject, &derived);
            let pixel = |column, row| colour_of_pixel(status(column, row));
            self.add_picture(Role::Image, IMAGE, pixel)?;
        }
        let Draft { output, bundle, .. } = &mut self;
        let provable = bundle.kind.get().provable(bundle.files(), &derived).map_err(unproved)?;
        let manifest = &mut bundle.manifest;
        for file in &mut manifest.files {
            file.steps = derived.ledger.steps.get(&file.path).copied().unwrap_or(0);
        }
        let has_area = match bundle.kind {
            BundleKind::Area(_) | BundleKind::JuliaSet(_) | BundleKind::Picture(_) => true,
            BundleKind::Point(_)
            | BundleKind::Table(_)
            | BundleKind::List(_)
            | BundleKind::Component(_) => false,
        };
        let Claims { area, sampled_area, distance, cycles, .. } = decimal::bounds(&derived);
        let (area, component) = (area.filter(|_| has_area), manifest.claims.component.take());
        manifest.claims =
            Claims { area, sampled_area, distance, cycles, component, ..provable.clone() };
        manifest.format = manifest.format.max(manifest.least_version());
        confirm(&manifest.claims, &provable, &derived).map_err(unproved)?;

        bundle.digest = hash(manifest_text(manifest)?.as_bytes());
        let stored =
            open_unchecked(&output.directory).ok().filter(|_| !output.may_replace_bundle());
        if stored.is_some_and(|stored| stored.digest != bundle.digest) {
            // Neither bundle is lost.
            let spare = output.within(&format!("new-{}", &bundle.digest[..12]))?;
            spare.refuse_if(|there| {
                (there.digest != bundle.digest).then(|| "another bundle".into())
            })?;
            spare.publish(&bundle.directory, &bundle.manifest)?;
            output.clear_workshop(&[])?;
            let kept = spare.directory.shown();
            note(format_args!("the new bundle proves:\n  {}", bundle.statement().join("\n  ")));
            return Err(output.occupied(&format!("another bundle, so the new one is in {kept}")));
        }
        output.publish(&bundle.directory, &bundle.manifest)?;
        bundle.directory = output.directory.clone();
        let summary = Summary::of(bundle, &provable, &derived).map_err(unproved)?;
        Ok(self.output.without_own_files(Checked { bundle: self.bundle, derived, summary }))
    }
}

/// What a journal calls the work. None for a point or a box, whose one orbit is not cut into jobs.
fn long_work(kind: &BundleKind, subject: &Subject) -> Option<&'static str> {
    match (kind, subject) {
        (BundleKind::Area(_), _) => Some("area bound by tiles"),
        (BundleKind::JuliaSet(_), _)
        | (BundleKind::Picture(_), Subject::Julia(_) | Subject::Family(_) | Subject::Rational(_)) => {
            Some("Julia set")
        }
        (BundleKind::Picture(_), Subject::Mandelbrot) => Some("picture of M"),
        (BundleKind::Point(_) | BundleKind::Component(_), _) => None,
        (BundleKind::List(_), _) => Some("list of points"),
        (BundleKind::Table(_), _) => Some(ESCAPE_TIMES),
    }
}

fn unfinished(directory: PathBuf, manifest: Manifest, kind: BundleKind) -> Bundle {
    Bundle { directory, manifest, kind, digest: String::new(), maker: None }
}

/// Refuses a request that is past one of the checker's limits.
pub fn admit(manifest: &Manifest) -> Result<BundleKind> {
    BundleKind::admit(manifest, &Options::default()).map_err(|why| {
        let advice = match Reason::of(&why) {
            Reason::Stopped(Stop::Past(Limit::Pixels)) => &format!(
                ", which is {}, and less for a long thin picture: choose a smaller size",
                default_limit(Limit::Pixels)
            ),
            _ => "",
        };
        Error::Input(format!("{why}{advice}"))
    })
}

/// Refuses a directory that holds other work, or a bundle about something else.
fn claim(output: &Output, manifest: &Manifest) -> Result<()> {
    output.claim(&manifest.subject, manifest.region.as_ref())?;
    if output.is_forced() {
        return Ok(());
    }
    if holds_plan(&output.directory) {
        return Err(output.occupied("an unfinished area bound"));
    }
    let question = |x: &Manifest| (x.bailout.clone(), x.lattice.clone(), x.list, x.centre);
    match open_unchecked(&output.directory) {
        Ok(stored) if question(&stored.manifest) != question(manifest) => {
            Err(output.occupied("another bundle"))
        }
        _ => Ok(()),
    }
}

fn unproved(why: Rejection) -> Error {
    match why.kind {
        Kind::Declined => Error::Input(format!("the checker would decline this bundle: {why}")),
        _ => Error::Unproved(format!("the checker rejects what was found: {why}")),
    }
}
