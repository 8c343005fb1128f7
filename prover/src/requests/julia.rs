//! A filled Julia set, with its picture.

use mandelcert_certs::{Julia, MAX_LEVEL, Rect, Region, Role, Subject, Tile, witness::Cell};
use mandelcert_check::internal::Patch;
use rug::Rational;

use super::{
    picture::Picture,
    prover::Prover,
    values::{self, Place, Set, View, admit, admit_level, understood},
};
use crate::{
    bundle::{Checked, Replace, Words},
    error::{Error, Result},
    julia::{self, GrayCounts, Refinement, Scene},
    memory::Room,
    notation::{self, Shown, show},
    numeric::{around, middle},
    progress::note,
    setting::{BOUNDARY, C, FROM, LEVEL, POLY, SIZE},
};

const DEFAULT_LEVEL: u32 = 12;
const DEFAULT_SIZE: [u32; 2] = [1024, 1024];

/// A picture of a filled Julia set, bounds on its area, and its attracting cycles.
///
/// With [`Set::in_bundle`], it goes on from that bundle's cells. The bundle then gives each default, and
/// may be the prover's own directory.
///
/// ```
/// use mandelcert::{JuliaRequest, Prover, Set};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("basilica");
/// let mut request = JuliaRequest::new(Set::polynomial("z^2 - 1")?);
/// (request.level, request.size) = (Some(7), Some([16, 16]));
/// let basilica = Prover::new(directory).julia_set(request)?;
/// assert_eq!(basilica.connected, Some(true));
/// assert!(basilica.picture.proof.lower() < basilica.picture.proof.upper());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct JuliaRequest {
    /// With none, the view must be a file that names one.
    pub set: Option<Set>,
    /// The square is cut into 2^level by 2^level cells. By default it is 12.
    pub level: Option<u32>,
    /// By default it is the whole square.
    pub view: Option<View>,
    /// Columns and rows of pixels. By default there are 1024 of each.
    pub size: Option<[u32; 2]>,
    /// Whether to prove which of the other pixels meet the Julia set.
    pub boundary: bool,
    /// A level is refused if it would need more bytes. By default they are all that the process may use.
    pub memory: Option<u64>,
}

/// What is proved of a filled Julia set.
///
/// ```
/// use mandelcert::{JuliaRequest, Prover, Set};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("basilica");
/// let mut request = JuliaRequest::new(Set::polynomial("1.25z - 0.25z^3")?);
/// (request.level, request.size) = (Some(6), Some([8, 8]));
/// let set = Prover::new(directory).julia_set(request)?;
/// assert_eq!(set.cycles().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct JuliaSet {
    /// Its proof has the bounds on the area of the whole set.
    pub picture: Picture,
    /// None where neither is proved.
    pub connected: Option<bool>,
    pub(crate) gray: GrayCounts,
}

/// A cycle that attracts the points of a basin.
///
/// ```
/// use mandelcert::{JuliaRequest, Prover, Set};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("disc");
/// let mut request = JuliaRequest::new(Set::polynomial("z^2")?);
/// (request.level, request.size) = (Some(5), Some([4, 4]));
/// let cycles = Prover::new(directory).julia_set(request)?.cycles();
/// let [re, im] = cycles[0].within.as_ref().ok_or("no box")?.sides();
/// assert!(re[0] <= 0 && re[1] >= 0 && im[0] <= 0 && im[1] >= 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cycle {
    /// A box that holds all of its points. Every cycle of a polynomial has one.
    pub within: Option<Place>,
}

impl JuliaSet {
    /// The cycles that are proved, which all differ. The polynomial may have others.
    pub fn cycles(&self) -> Vec<Cycle> {
        let Some(cells) = &self.picture.proof.0.derived.cells else { return Vec::new() };
        // The sink of each label holds its cycle.
        let mut hulls = vec![Patch { x: [u64::MAX, 0], y: [u64::MAX, 0] }; cells.sinks.into()];
        cells.atlas.each(&Patch::of(Tile::ROOT), |tile, cell| {
            if let Some(Cell::Inside { label, sink: true }) = cell {
                let (hull, Patch { x, y }) = (&mut hulls[usize::from(*label) - 1], Patch::of(tile));
                hull.x = [hull.x[0].min(x[0]), hull.x[1].max(x[1])];
                hull.y = [hull.y[0].min(y[0]), hull.y[1].max(y[1])];
            }
        });
        let root = cells.square.rect();
        let unit = root.extent()[0].clone() >> MAX_LEVEL;
        let side = |[first, last]: [u64; 2]| {
            [first, last + 1].map(|k| Rational::from(&unit * k) + &root.re[0])
        };
        let cycle =
            |Patch { x, y }| Cycle { within: Some(Place(Rect { re: side(x), im: side(y) })) };
        hulls.into_iter().map(cycle).collect()
    }
}

impl Prover {
    /// Proves a Julia set. [`JuliaRequest`] has an example.
    pub fn julia_set(&self, request: JuliaRequest) -> Result<JuliaSet> {
        self.run(|| request.prove(self))
    }
}

impl JuliaRequest {
    /// For this set, with every default.
    pub fn new(set: Set) -> JuliaRequest {
        JuliaRequest { set: Some(set), ..JuliaRequest::default() }
    }

    fn prove(&self, prover: &Prover) -> Result<JuliaSet> {
        admit_level(self.level)?;
        let memory = self.memory.map_or_else(Room::now, Room::given);
        let from = self.set.as_ref().and_then(Set::bundle);
        let output = prover.own(values::inputs(&self.view, &None))?.going_on_from(from)?;
        let stored = from.map(Checked::open).transpose()?;
        let (julia, level) = match &stored {
            Some(stored) => (julia::stored_julia(stored)?.clone(), julia::stored_level(stored)?),
            None => (self.polynomial()?, DEFAULT_LEVEL),
        };
        let goal = Refinement { level: self.level.unwrap_or(level), memory };
        let earlier = stored.as_ref().and_then(|stored| stored.bundle.manifest.region.as_ref());
        let (region, size) = self.region(&julia, earlier.filter(|region| region.size.is_some()))?;
        note(understood(&julia, goal.level));
        note(format_args!("view: {}", show::view(&region.view)));

        // A bundle that goes on in place, with its own view, loses nothing that it proved.
        let keeps_all = output.is_at(from) && earlier == Some(&region);
        let output = output.allowing(if keeps_all { Replace::Bundle } else { Replace::Nothing })?;
        let has_boundary =
            |stored: &Checked| !stored.bundle.manifest.with_role(Role::Boundary).is_empty();
        let scene = Scene {
            region: region.clone(),
            boundary: self.boundary || stored.as_ref().is_some_and(has_boundary),
        };
        let words = match &stored {
            Some(stored) => Words::new("julia").flag(FROM, &stored.bundle.digest),
            None => Words::new("julia").subject(&Subject::Julia(julia.clone())),
        };
        let words = words.flag(LEVEL, goal.level).view(&region.view).size(size);
        let output = output.noting(words.switch(BOUNDARY, scene.boundary));
        output.refuse_other_boundary(scene.boundary)?;
        output.refuse_if(|there| {
            // A low level may prove no cell of its own, so the smallest cell does not tell it.
            let level = julia::unchecked_level(there).filter(|level| *level >= 8)?;
            let hint = format!(
                "another bundle, with cells of level {level}, which {FROM} would go on from"
            );
            (level != goal.level && stored.is_none()).then_some(hint)
        })?;
        let (draft, gray) = match stored {
            Some(stored) => julia::refine(stored, goal, scene, &output)?,
            None => julia::prove(&julia, goal, Some(scene), &output)?,
        };
        let (checked, Region { view, .. }) = (draft.finish()?, region);
        let connected = checked.bundle.manifest.claims.connected;
        Ok(JuliaSet { picture: Picture::of(checked, view, size), connected, gray })
    }

    /// That of the request, or else that of the view's file.
    fn polynomial(&self) -> Result<Julia> {
        if let Some(set) = &self.set {
            return set.julia();
        }
        let missing = format!("the view names no Julia set: {C}, {POLY} or {FROM} is required");
        let shown = notation::view(values::text(&self.view), [1, 1])?.shown;
        julia::subject(shown.and_then(|x| x.coefficients()).ok_or(Error::Input(missing))?)
    }

    fn region(&self, julia: &Julia, earlier: Option<&Region>) -> Result<(Region, [u32; 2])> {
        let size = self.size.or(earlier.and_then(|region| region.size)).unwrap_or(DEFAULT_SIZE);
        admit(SIZE, size.into_iter().min(), 1..=u32::MAX.into())?;
        let is_whole = |region: &&Region| {
            region.size.is_some_and(|size| region.view == julia::whole_view(julia, size))
        };
        let view = match (values::text(&self.view), earlier.filter(|region| !is_whole(region))) {
            (Some(text), _) => {
                let ours = Shown::of_coefficients(julia.coefficients.clone());
                notation::view(Some(text), size)?.used_for(&ours).noted()
            }
            (None, None) => julia::whole_view(julia, size),
            (None, Some(region)) if region.size == Some(size) => region.view.clone(),
            (None, Some(Region { view, .. })) => {
                // The same centre and width, with square pixels.
                let [width, _] = view.extent();
                around(middle(view), [width.clone(), width * size[1] / size[0]])
            }
        };
        Ok((Region { view, size: Some(size) }, size))
    }
}
