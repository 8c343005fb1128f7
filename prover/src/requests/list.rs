//! Whether each of many points lies in a set.

use std::path::PathBuf;

use mandelcert_certs::{Manifest, Subject, manifest::List};
use mandelcert_check::internal::{Finding, Rule, Status};
use rug::Rational;

use super::{
    noted::FILE,
    point::{ITERATIONS_FOR_M, Membership, USUAL_LEVEL, admit_search},
    proof::Proof,
    prover::Prover,
    values::{self, Set, understood},
};
use crate::{
    bundle::{Checked, Draft, Words, blank},
    error::{Error, Result},
    julia::{Locator, Targets},
    list::add_points,
    mandelbrot::point::search,
    notation,
    progress::echo,
    setting::{IN, ITERATIONS, LEVEL, LIST},
};

/// Which of many points are in M, or in a filled Julia set. A point about which nothing is proved stays
/// in the list as unknown.
///
/// ```
/// use mandelcert::{ListRequest, Membership, Prover};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("list");
/// let request = ListRequest::of_points(vec![[(-1).into(), 0.into()], [1.into(), 0.into()]]);
/// let list = Prover::new(directory).points(request)?;
/// let answers: Vec<_> = list.answers().map(|x| (x.membership, x.period, x.escape_time)).collect();
/// assert_eq!(answers[0], (Some(Membership::Inside), Some(2), None));
/// assert_eq!(answers[1], (Some(Membership::Outside), None, Some(3)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ListRequest {
    source: Source,
    /// With none, it is M.
    pub set: Option<Set>,
    /// As for a [`PointRequest`](crate::PointRequest).
    pub iterations: Option<u64>,
    /// As for a [`PointRequest`](crate::PointRequest).
    pub level: Option<u32>,
}

#[derive(Clone, Debug)]
enum Source {
    File(PathBuf),
    Points(Vec<[Rational; 2]>),
}

/// What is proved of a list of points. [`ListRequest`] has an example.
#[derive(Debug)]
#[non_exhaustive]
pub struct PointList {
    /// The bundle.
    pub proof: Proof,
}

/// What is proved of one point of a list. Its fields are those of a [`Point`](crate::Point).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listed {
    /// None if it is unknown.
    pub membership: Option<Membership>,
    /// The exact period, where that is proved.
    pub period: Option<u32>,
    /// The first iteration past the escape radius, where that is proved.
    pub escape_time: Option<u64>,
    /// The place among the cycles of the one that attracts it, where that is proved.
    pub basin: Option<usize>,
}

impl PointList {
    /// For each point, in their order.
    pub fn answers(&self) -> impl Iterator<Item = Listed> {
        let answer = |finding: &Option<Finding>| {
            let exact = finding.filter(|x| x.exact).map(|x| x.count);
            match finding.map_or(Status::Unknown, |x| x.status) {
                Status::Inside(label) => Listed {
                    membership: Some(Membership::Inside),
                    period: exact.map(|n| n as u32),
                    escape_time: None,
                    basin: finding
                        .filter(|x| x.rule == Rule::Basin)
                        .map(|_| usize::from(label) - 1),
                },
                Status::Outside => Listed {
                    membership: Some(Membership::Outside),
                    escape_time: exact,
                    ..Listed::default()
                },
                Status::Unknown => Listed::default(),
            }
        };
        self.proof.0.derived.points.iter().map(answer)
    }
}

impl Prover {
    /// Proves many points in one bundle. [`ListRequest`] has an example.
    pub fn points(&self, request: ListRequest) -> Result<PointList> {
        Ok(PointList { proof: Proof(self.run(|| request.prove(self))?) })
    }
}

impl ListRequest {
    /// Each point is its real and its imaginary part.
    pub fn of_points(points: Vec<[Rational; 2]>) -> ListRequest {
        ListRequest { source: Source::Points(points), set: None, iterations: None, level: None }
    }

    /// For a text file with a point on each line, or a NumPy array.
    pub fn of_file(path: impl Into<PathBuf>) -> ListRequest {
        ListRequest { source: Source::File(path.into()), ..ListRequest::of_points(Vec::new()) }
    }

    fn prove(self, prover: &Prover) -> Result<Checked> {
        let ListRequest { source, set, iterations, level } = self;
        admit_search(&set, iterations, level)?;
        let (inputs, points) = match source {
            Source::File(path) => {
                (values::inputs(&None, &set).files([&path]), notation::list(&path)?)
            }
            Source::Points(points) => (values::inputs(&None, &set), points),
        };
        if points.is_empty() {
            return Err(Error::Input("the list has no point".into()));
        }
        echo(format_args!("points: {}", points.len()));
        let (output, words) = (prover.own(inputs)?, Words::new("point").flag(LIST, FILE));
        let list = Some(List { count: points.len() as u64 });
        let begin = |subject, words| {
            Draft::of(&output.noting(words), Manifest { list, ..blank(subject, None) })
        };
        let draft = match (Set::open(&set)?, set) {
            (_, None) => {
                let iterations = iterations.unwrap_or(ITERATIONS_FOR_M);
                let mut draft = begin(Subject::Mandelbrot, words.flag(ITERATIONS, iterations))?;
                add_points(&mut draft, &points, iterations, |c| search::witness(c, iterations))?;
                draft
            }
            (stored, Some(set)) => {
                let subject = &match &stored {
                    Some(stored) => stored.bundle.manifest.subject.clone(),
                    None => set.subject()?,
                };
                values::refuse_a_level(subject, level)?;
                let level = level.unwrap_or(USUAL_LEVEL);
                let words = match &stored {
                    Some(stored) => words.flag(IN, &stored.bundle.digest),
                    None => {
                        echo(understood(subject, level));
                        words
                            .subject(subject)
                            .each(LEVEL, matches!(subject, Subject::Julia(_)).then_some(level))
                    }
                };
                let mut draft = begin(subject.clone(), words)?;
                let targets = match stored {
                    Some(stored) => Targets::copied(&mut draft, stored)?,
                    None => Targets::found(&mut draft, level)?,
                };
                let locator = Locator::new(targets.referee(subject));
                add_points(&mut draft, &points, 0, |z| {
                    Ok(locator.find(z, 0).map(|found| found.0))
                })?;
                draft
            }
        };
        drop(points);
        draft.finish()
    }
}
