//! Whether a point or a box lies in a set.

use mandelcert_certs::{Region, Role, Subject, claims, number::decimal};
use rug::Rational;

use super::{
    proof::Proof,
    prover::Prover,
    values::{self, MOST_ITERATIONS, Place, Set, admit, admit_level, refuse, understood},
};
use crate::{
    bundle::{Checked, Words},
    error::{Error, Result},
    julia::{self, Aim, Cycles, Refinement, Scene},
    mandelbrot::point,
    notation::show,
    numeric::is_point,
    progress::echo,
    setting::{C, DISTANCE, IN, ITERATIONS, LEVEL, POLY},
};

pub(super) const ITERATIONS_FOR_M: u64 = 50_000_000;
/// That of the cells which a point or an audit is asked about, where no bundle has them.
pub(super) const USUAL_LEVEL: u32 = 11;

/// Whether a point, or every point of a box, is in M or in a filled Julia set.
///
/// A box may also be proved to meet the boundary. Where nothing is proved, the answer is [`Error::Unproved`], and no bundle is written.
///
/// ```
/// use mandelcert::{Membership, PointRequest, Prover, Set};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("point");
/// let mut request = PointRequest::new("0.1".parse()?);
/// (request.set, request.level) = (Some(Set::polynomial("z^2 - 1")?), Some(7));
/// assert_eq!(Prover::new(directory).point(request)?.membership, Membership::Inside);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PointRequest {
    /// What is asked about.
    pub place: Place,
    /// With none, it is M.
    pub set: Option<Set>,
    /// For M, the longest orbit to follow. By default it is 50,000,000.
    pub iterations: Option<u64>,
    /// For a Julia set that is in no bundle, the level of its cells. By default it is 11.
    pub level: Option<u32>,
    /// Whether to bound the distance from M, for a point that is outside it.
    pub distance: bool,
}

/// The side of a set on which a point lies.
///
/// ```
/// use mandelcert::{Membership, PointRequest, Prover};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("point");
/// let point = Prover::new(directory).point(PointRequest::new("1".parse()?))?;
/// assert_eq!((point.membership, point.escape_time), (Membership::Outside, Some(3)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Membership {
    /// Every point is in the set, or for a rational map in a basin.
    Inside,
    /// No point is.
    Outside,
    /// The box holds a point of the set's boundary.
    Boundary,
}

/// What is proved of a point, or of every point of a box.
///
/// ```
/// use mandelcert::{PointRequest, Prover};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("point");
/// let point = Prover::new(directory).point(PointRequest::new("-0.12+0.74i".parse()?))?;
/// assert_eq!(point.period, Some(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Point {
    /// The bundle.
    pub proof: Proof,
    /// Its side.
    pub membership: Membership,
    /// The exact period of the attracting cycle, where that is proved.
    pub period: Option<u32>,
    /// The first iteration past the escape radius, where that is proved. For M that radius is 2. For a Julia
    /// set it is the power of two that the statement names, and the point itself is iteration 0.
    pub escape_time: Option<u64>,
    /// The place in [`JuliaSet::cycles`](crate::JuliaSet::cycles) of the cycle that attracts every point, where
    /// that is proved.
    pub basin: Option<usize>,
    /// A lower and an upper bound on the distance from M, if they were asked for and the point is outside.
    pub distance: Option<[Rational; 2]>,
}

impl Prover {
    /// Proves a point or a box inside or outside. [`PointRequest`] has an example.
    pub fn point(&self, request: PointRequest) -> Result<Point> {
        let proof = Proof(self.run(|| request.prove(self))?);
        let membership = match proof.claims().membership {
            Some(claims::Membership::Inside) => Membership::Inside,
            Some(claims::Membership::Outside) => Membership::Outside,
            Some(claims::Membership::Boundary) => Membership::Boundary,
            None => return Err(Error::Unproved("unknown".into())),
        };
        let (period, escape_time) = (proof.claims().period, proof.claims().escape_step);
        let distance = proof.claims().distance.as_ref();
        let distance = distance.and_then(|x| Some([decimal(&x.lower)?, decimal(&x.upper)?]));
        let basin = proof.claims().basin.map(|label| usize::from(label) - 1);
        Ok(Point { proof, membership, period, escape_time, basin, distance })
    }
}

impl PointRequest {
    /// About M, with every default.
    pub fn new(place: Place) -> PointRequest {
        PointRequest { place, set: None, iterations: None, level: None, distance: false }
    }

    fn prove(self, prover: &Prover) -> Result<Checked> {
        let PointRequest { place: Place(place), set, iterations, level, distance } = self;
        admit_search(&set, iterations, level)?;
        refuse([(distance && set.is_some(), DISTANCE)], "a Julia set")?;
        refuse([(distance && !is_point(&place), DISTANCE)], "a box")?;

        let output = prover.own(values::inputs(&None, &set))?;
        let words = Words::new("point").word(show::complex(&place));
        echo(format_args!(
            "{}: {}",
            if is_point(&place) { "point" } else { "box" },
            show::complex(&place)
        ));
        let scene = Scene { region: Region { view: place.clone(), size: None }, boundary: false };
        match (Set::open(&set)?, set) {
            (Some(stored), _) => {
                let output = output.noting(words.flag(IN, &stored.bundle.digest));
                julia::classify(stored, scene, &output)?.finish()
            }
            (None, Some(set)) => {
                let subject = &set.subject()?;
                values::refuse_a_level(subject, level)?;
                let (level, words) = (level.unwrap_or(USUAL_LEVEL), words.subject(subject));
                echo(understood(subject, level));
                let Subject::Julia(julia) = subject else {
                    let cycles = Cycles::find(subject, None);
                    return julia::prove_basins(subject, cycles, scene, &output.noting(words))?
                        .finish();
                };
                let output = output.noting(words.flag(LEVEL, level));
                let (draft, _) =
                    julia::prove(julia, Refinement::at(level), Aim::Classify(scene), &output)?;
                // A critical point that escapes makes a bundle too, but says nothing of this place.
                if [Role::Tiles, Role::Boundary]
                    .iter()
                    .all(|x| draft.manifest().with_role(*x).is_empty())
                {
                    return Err(Error::Unproved(format!(
                        "unknown: level {level} proves no cell, so ask for a higher one"
                    )));
                }
                draft.finish()
            }
            (None, None) => {
                let iterations = iterations.unwrap_or(ITERATIONS_FOR_M);
                point::in_mandelbrot(
                    place,
                    iterations,
                    distance,
                    &output.noting(words.flag(ITERATIONS, iterations).switch(DISTANCE, distance)),
                )
            }
        }
    }
}

/// Refuses the settings that do not fit the set.
pub(super) fn admit_search(
    set: &Option<Set>,
    iterations: Option<u64>,
    level: Option<u32>,
) -> Result<()> {
    admit(ITERATIONS, iterations, 1..=MOST_ITERATIONS)?;
    admit_level(level)?;
    let makes_cells = set.as_ref().is_some_and(|set| set.bundle().is_none());
    refuse([(iterations.is_some() && set.is_some(), ITERATIONS)], "a Julia set")?;
    let has_own = format!("M, or with the cells of a bundle: it needs {C} or {POLY}");
    refuse([(level.is_some() && !makes_cells, LEVEL)], &has_own)
}
