//! A filled Julia set or the basins of a rational map, with the picture.

use mandelcert_certs::{
    MAX_LEVEL, Rect, Region, Role, Subject, Tile, claims::CycleKind, witness::Cell,
};
use mandelcert_check::internal::{Cells, Derived, Patch, ProvedCycle};
use rug::Rational;

use super::{
    picture::Picture,
    prover::Prover,
    values::{self, Place, Set, View, admit, admit_level, understood},
};
use crate::{
    bundle::{Checked, Replace, Words},
    error::{Error, Result},
    julia::{self, Aim, Cycles, GrayCounts, Refinement, Scene},
    memory::Room,
    notation::{self, Shown, show},
    numeric::{around, middle},
    progress::note,
    setting::{BOUNDARY, C, FROM, LEVEL, MAP, NEWTON, POLY, SIZE},
};

const DEFAULT_LEVEL: u32 = 12;
const DEFAULT_SIZE: [u32; 2] = [1024, 1024];

/// A picture of a filled Julia set, bounds on its area, and its cycles. Or else the cycles of a rational map,
/// and a picture of their basins.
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
    /// The square is cut into 2^level by 2^level cells. By default it is 12. A rational map has none.
    pub level: Option<u32>,
    /// By default it is the whole square, or one that holds a point of each cycle of a rational map.
    pub view: Option<View>,
    /// Columns and rows of pixels. By default there are 1024 of each.
    pub size: Option<[u32; 2]>,
    /// Whether to prove which of the other pixels meet the Julia set.
    pub boundary: bool,
    /// A level is refused if it would need more bytes. By default they are all that the process may use.
    pub memory: Option<u64>,
}

/// What is proved of a filled Julia set, or of a rational map.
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
    /// Its proof has the bounds on the area of the whole filled Julia set.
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
    /// Whether it is parabolic, and not attracting.
    pub is_parabolic: bool,
    /// Its exact period. This and the rest are None if only its cells are proved, as for some wide boxes.
    pub period: Option<u32>,
    /// A box that holds one of its points. It is None too for the fixed point at infinity.
    pub point: Option<Place>,
    /// An upper bound on the modulus of its multiplier.
    pub multiplier: Option<Rational>,
    /// A lower and an upper bound on the area of its basin within the view.
    pub area: Option<[Rational; 2]>,
}

impl JuliaSet {
    /// The cycles that are proved, which all differ. The map may have others.
    pub fn cycles(&self) -> Vec<Cycle> {
        let Derived { cells, cycles, .. } = &self.picture.proof.0.derived;
        let mut hulls = cells.as_ref().map(hulls_of_sinks).unwrap_or_default().into_iter();
        let Some(cycles) = cycles else {
            let (is_parabolic, period, point, multiplier, area) = Default::default();
            let bare = Cycle { within: None, is_parabolic, period, point, multiplier, area };
            return hulls.map(|hull| Cycle { within: Some(Place(hull)), ..bare.clone() }).collect();
        };
        let cycle = |ProvedCycle { kind, period, point, multiplier, area }: ProvedCycle| {
            let square = cells.as_ref().map(|cells| cells.square.rect());
            Cycle {
                within: hulls
                    .next()
                    .or(point.clone().filter(|_| period == 1))
                    .or(square)
                    .map(Place),
                is_parabolic: kind == CycleKind::Parabolic,
                period: Some(period),
                point: point.map(Place),
                multiplier: Some(multiplier),
                area,
            }
        };
        cycles.iter().cloned().map(cycle).collect()
    }
}

/// For each label, the box about its sink, which holds its cycle.
fn hulls_of_sinks(cells: &Cells) -> Vec<Rect> {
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
    hulls.into_iter().map(|Patch { x, y }| Rect { re: side(x), im: side(y) }).collect()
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
        let (subject, level) = match &stored {
            Some(stored) => (stored.bundle.manifest.subject.clone(), values::level_of(stored)?),
            None => (self.subject()?, DEFAULT_LEVEL),
        };
        values::refuse_a_level(&subject, self.level)?;
        let goal = Refinement { level: self.level.unwrap_or(level), memory };
        let earlier = stored.as_ref().and_then(|stored| stored.bundle.manifest.region.as_ref());
        let cycles = match (&subject, &stored) {
            (Subject::Julia(_), _) => None,
            (_, Some(stored)) => Cycles::stored(stored)?,
            (_, None) => Cycles::find(&subject, None),
        };
        let whole = |size| match &subject {
            Subject::Julia(julia) => julia::whole_view(julia, size),
            _ => julia::basins_view(cycles.as_ref().map_or(&[], |x| &x.proved), size),
        };
        let (region, size) =
            self.region(&subject, whole, earlier.filter(|region| region.size.is_some()))?;
        note(understood(&subject, goal.level));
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
            None => Words::new("julia").subject(&subject),
        };
        let has_cells = matches!(subject, Subject::Julia(_));
        let words =
            words.each(LEVEL, has_cells.then_some(goal.level)).view(&region.view).size(size);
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
        let (draft, gray) = match (&subject, stored) {
            (Subject::Julia(_), Some(stored)) => julia::refine(stored, goal, scene, &output)?,
            (Subject::Julia(julia), None) => {
                julia::prove(julia, goal, Aim::Describe(scene), &output)?
            }
            _ => (julia::prove_basins(&subject, cycles, scene, &output)?, GrayCounts::default()),
        };
        let (checked, Region { view, .. }) = (draft.finish()?, region);
        let connected = checked.bundle.manifest.claims.connected;
        Ok(JuliaSet { picture: Picture::of(checked, view, size), connected, gray })
    }

    /// That of the request, or else that of the view's file.
    fn subject(&self) -> Result<Subject> {
        if let Some(set) = &self.set {
            return set.subject();
        }
        let missing = format!(
            "the view names no Julia set: {C}, {POLY}, {MAP}, {NEWTON} or {FROM} is required"
        );
        let shown = notation::view(values::text(&self.view), [1, 1])?.shown;
        let is_one_map = |x: &Shown| x.coefficients().is_some() || matches!(x, Shown::Rational(_));
        values::subject_of(shown.filter(is_one_map).ok_or(Error::Input(missing))?)
    }

    /// `whole` gives the default view for a size.
    fn region(
        &self,
        subject: &Subject,
        whole: impl Fn([u32; 2]) -> Rect,
        earlier: Option<&Region>,
    ) -> Result<(Region, [u32; 2])> {
        let size = self.size.or(earlier.and_then(|region| region.size)).unwrap_or(DEFAULT_SIZE);
        admit(SIZE, size.into_iter().min(), 1..=u32::MAX.into())?;
        let is_whole =
            |region: &&Region| region.size.is_some_and(|size| region.view == whole(size));
        let view = match (values::text(&self.view), earlier.filter(|region| !is_whole(region))) {
            (Some(text), _) => {
                let ours = Shown::of(subject);
                notation::view(Some(text), size)?.used_for(&ours).noted()
            }
            (None, None) => whole(size),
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
