//! What requests are about: a place, a view and a set.

use std::{
    ops::RangeInclusive,
    path::{Path, PathBuf},
    str::FromStr,
};

use mandelcert_certs::{Family, Fold, Rect, Subject};
use mandelcert_check::internal::Bundle;
use rug::Rational;

use crate::{
    bundle::{Checked, Inputs, open_unchecked},
    error::{Error, Result},
    julia,
    notation::{self, RationalMap, Shown, show},
    progress::{echo, note},
    setting::{C, FORMULA, LEVEL, MAP, NEWTON, POLY, Setting},
};

pub const MOST_ITERATIONS: u64 = 1 << 40;

/// An exact point of the plane, or a closed box. It parses as on the command line.
///
/// ```
/// use mandelcert::{Place, Rational};
///
/// assert_eq!(Place::point(Rational::from((-3, 4)), 1), "-0.75+i".parse()?);
/// assert_eq!(Place::between([0, 1], [2, 3]), "[0,1]+[2,3]i".parse()?);
/// # Ok::<(), mandelcert::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Place(pub(crate) Rect);

impl Place {
    /// The point with these real and imaginary parts.
    pub fn point(re: impl Into<Rational>, im: impl Into<Rational>) -> Place {
        Place(Rect::point(re, im))
    }

    /// The box whose real and imaginary parts lie between these ends.
    pub fn between(re: [impl Into<Rational>; 2], im: [impl Into<Rational>; 2]) -> Place {
        let [mut re, mut im] = [re.map(Into::into), im.map(Into::into)];
        re.sort();
        im.sort();
        Place(Rect { re, im })
    }

    /// The least and the greatest real part, and then the same of the imaginary part.
    pub fn sides(&self) -> [&[Rational; 2]; 2] {
        [&self.0.re, &self.0.im]
    }
}

impl FromStr for Place {
    type Err = Error;

    fn from_str(text: &str) -> Result<Place> {
        notation::complex(text).map(Place)
    }
}

/// The rectangle that a picture shows: a box, or a text as on the command line.
///
/// A text is `CENTRE @ WIDTH`, a box, or the path of another program's saved view. It is read with its
/// request, since the height depends on the picture's size.
///
/// ```
/// use mandelcert::{PictureRequest, Place, View};
///
/// let mut request = PictureRequest::new([64, 64]);
/// request.view = Some(View::from("-0.75+0.1i @ 0.02"));
/// request.view = Some(View::from(Place::between([-2, 1], [-1, 2])));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct View(String);

impl From<&str> for View {
    fn from(text: &str) -> View {
        View(text.to_owned())
    }
}

impl From<Place> for View {
    fn from(Place(Rect { re: [a, b], im: [c, d] }): Place) -> View {
        View(format!("[{a},{b}]+[{c},{d}]i"))
    }
}

pub(super) fn text(view: &Option<View>) -> Option<&str> {
    view.as_ref().map(|view| view.0.as_str())
}

pub(super) fn echo_view(view: &notation::View, [width, height]: [u32; 2]) {
    let (rect, turned) = (show::view(&view.rect), view.turned_words());
    echo(format_args!("view: {rect}, in {width}x{height} pixels{turned}"));
    view.notes().iter().for_each(|note| echo(format_args!("note: {note}")));
}

/// A filled Julia set, or the basins of a rational map. A request that names none is about the set of its view's file. Failing that it is
/// about M, if it can be.
///
/// ```
/// use mandelcert::Set;
///
/// let rabbit = Set::quadratic("-0.12+0.74i".parse()?);
/// assert_eq!(Set::polynomial("z^2 - 0.12 + 0.74i")?, rabbit);
/// assert_eq!(Set::newton("z^3 - 1")?, Set::rational("(2z^3 + 1)/(3z^2)")?);
/// let stored = Set::in_bundle("rabbit");
/// # Ok::<(), mandelcert::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Set(Named);

#[derive(Clone, Debug, PartialEq)]
enum Named {
    Coefficients(Vec<Rect>),
    Rational(RationalMap),
    Bundle(PathBuf),
}

impl Set {
    /// That of z^2 + c. Where c is a box, each claim holds throughout it.
    pub fn quadratic(c: Place) -> Set {
        Set(Named::Coefficients(julia::quadratic(c.0)))
    }

    /// That of a polynomial in z, written as on the command line.
    pub fn polynomial(text: &str) -> Result<Set> {
        Ok(Set(Named::Coefficients(notation::polynomial(text)?)))
    }

    /// The basins of a quotient of polynomials in z. Its coefficients must be exact.
    pub fn rational(text: &str) -> Result<Set> {
        Ok(Set(Named::Rational(notation::rational_map(text)?)))
    }

    /// The basins of Newton's method for a polynomial in z.
    pub fn newton(text: &str) -> Result<Set> {
        Ok(Set(Named::Rational(notation::newton(text)?)))
    }

    /// That of the bundle in this directory. A request that needs its cells or its cycles checks the bundle,
    /// and takes them.
    pub fn in_bundle(directory: impl Into<PathBuf>) -> Set {
        Set(Named::Bundle(directory.into()))
    }

    pub(crate) fn bundle(&self) -> Option<&Path> {
        match &self.0 {
            Named::Coefficients(_) | Named::Rational(_) => None,
            Named::Bundle(directory) => Some(directory),
        }
    }

    /// No bundle is checked for this.
    fn shown(&self) -> Result<Shown> {
        match &self.0 {
            Named::Coefficients(coefficients) => Ok(Shown::of_coefficients(coefficients.clone())),
            Named::Rational(map) => Ok(Shown::Rational(map.f.clone())),
            Named::Bundle(directory) => Ok(Shown::of(one_map(&open_unchecked(directory)?)?)),
        }
    }

    /// A polynomial or a rational map.
    pub(crate) fn subject(&self) -> Result<Subject> {
        if let Named::Rational(RationalMap { cancelled: Some(factor), .. }) = &self.0 {
            note(format_args!("note: the common factor {factor:.200} is cancelled"));
        }
        subject_of(self.shown()?)
    }

    /// Checks the bundle that holds the set, if one does, and repeats its map.
    pub(super) fn open(set: &Option<Set>) -> Result<Option<Checked>> {
        let Some(directory) = set.as_ref().and_then(Set::bundle) else { return Ok(None) };
        let stored = Checked::open(directory)?;
        echo(understood(&stored.bundle.manifest.subject, level_of(&stored)?));
        Ok(Some(stored))
    }
}

/// The subject of a bundle, unless that is no polynomial and no rational map.
fn one_map(bundle: &Bundle) -> Result<&Subject> {
    match &bundle.manifest.subject {
        subject @ Subject::Rational(_) => Ok(subject),
        subject => julia::julia_of(bundle).map(|_| subject),
    }
}

/// The level of a bundle's cells, or 0 for a rational map.
pub(super) fn level_of(stored: &Checked) -> Result<u32> {
    match one_map(&stored.bundle)? {
        Subject::Rational(_) => Ok(0),
        _ => julia::stored_level(stored),
    }
}

/// A rational map has no cells.
pub(super) fn refuse_a_level(subject: &Subject, level: Option<u32>) -> Result<()> {
    let is_rational = matches!(subject, Subject::Rational(_));
    refuse([(is_rational && level.is_some(), LEVEL)], "a rational map, which needs no cells")
}

/// The files that a view and a set name.
pub(super) fn inputs(view: &Option<View>, set: &Option<Set>) -> Inputs {
    Inputs::default().view(text(view)).bundles(set.as_ref().and_then(Set::bundle))
}

/// Another map than z^2 + c, for escape times and audits. It parses as on the command line.
///
/// ```
/// use mandelcert::Formula;
///
/// assert_eq!("tricorn".parse::<Formula>()?, "conj(z)^2 + c".parse()?);
/// assert!("z^3 + c".parse::<Formula>().is_ok() && "sin(z) + c".parse::<Formula>().is_err());
/// # Ok::<(), mandelcert::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Formula {
    fold: Fold,
    degree: u32,
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Formula> {
        notation::formula(text).map(|Family { fold, degree, .. }| Formula { fold, degree })
    }
}

/// What the set and the formula name together, or else what a file shows, or else M.
pub fn shown(set: Option<&Set>, formula: Option<Formula>, saved: Option<&Shown>) -> Result<Shown> {
    let named = set.map(Set::shown).transpose()?;
    Ok(match (named, formula) {
        (None, None) => saved.cloned().unwrap_or(Shown::Mandelbrot),
        (Some(named), None) => named,
        (None, Some(Formula { fold, degree })) => Shown::of_formula(fold, degree, None),
        (Some(Shown::Quadratic(c)), Some(Formula { fold, degree })) => {
            Shown::of_formula(fold, degree, Some(c))
        }
        (Some(Shown::Rational(_)), Some(_)) => {
            return Err(Error::Input(format!("{FORMULA} cannot be used with {MAP} or {NEWTON}")));
        }
        (Some(_), Some(_)) => {
            return Err(Error::Input(format!(
                "{FORMULA} cannot be used with {POLY}: give its constant with {C}"
            )));
        }
    })
}

/// The same as a manifest names it, for work on escape times.
pub fn subject(
    set: Option<&Set>,
    formula: Option<Formula>,
    saved: Option<&Shown>,
) -> Result<Subject> {
    match shown(set, formula, saved)? {
        rational @ Shown::Rational(_) => Err(Error::Input(format!(
            "{:.200} have no escape times: `mandelcert julia` proves a picture of them",
            rational.to_string()
        ))),
        shown => subject_of(shown),
    }
}

pub(super) fn subject_of(shown: Shown) -> Result<Subject> {
    Ok(match (shown.coefficients(), shown) {
        (Some(coefficients), _) => Subject::Julia(julia::subject(coefficients)?),
        (None, Shown::Family(family)) => Subject::Family(family),
        (None, Shown::Rational(f)) => Subject::Rational(f),
        (None, _) => Subject::Mandelbrot,
    })
}

/// Repeats a subject other than M.
pub(super) fn echo_subject(subject: &Subject) {
    match Shown::of(subject) {
        Shown::Mandelbrot => (),
        Shown::Quadratic(c) => echo(format_args!("c: {}", show::complex(&c))),
        other => echo(format_args!("subject: {other}")),
    }
}

/// The map, and for a polynomial the level of its cells, as they were understood.
pub fn understood(subject: &Subject, level: u32) -> String {
    let julia = match subject {
        Subject::Julia(julia) => julia,
        Subject::Rational(f) => return format!("f(z) = {}", show::quotient(f)),
        Subject::Mandelbrot | Subject::Family(_) => return Shown::of(subject).to_string(),
    };
    let radius = show::number(&(Rational::from(1) << i32::from(julia.radius_log2)));
    let polynomial = show::polynomial(&julia.coefficients);
    format!("f(z) = {polynomial}, with cells of level {level} on [-{radius},{radius}]^2")
}

/// Refuses a value that is given, and is not in the range.
pub(super) fn admit(
    name: Setting,
    value: Option<impl Into<u64>>,
    range: RangeInclusive<u64>,
) -> Result<()> {
    match value.map(Into::into).filter(|value| !range.contains(value)) {
        Some(value) => {
            let (least, most) = range.into_inner();
            Err(Error::Input(format!("{name} is {value}, and must be from {least} to {most}")))
        }
        None => Ok(()),
    }
}

/// The level of a Julia set's cells.
pub(super) fn admit_level(level: Option<u32>) -> Result<()> {
    admit(LEVEL, level, 1..=julia::MAX_CELL_LEVEL.into())
}

/// Refuses the first of these settings that is given, since none has a meaning for `what`.
pub(super) fn refuse(
    settings: impl IntoIterator<Item = (bool, Setting)>,
    what: &str,
) -> Result<()> {
    match settings.into_iter().find(|(is_given, _)| *is_given) {
        Some((_, name)) => Err(Error::Input(format!("{name} cannot be used with {what}"))),
        None => Ok(()),
    }
}
