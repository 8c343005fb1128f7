//! The escape time of the centre of each pixel.

use mandelcert_certs::{Fraction, Subject, manifest::Bailout, times::Entry};
use mandelcert_check::internal::Question;
use rug::Rational;

use super::{
    proof::Proof,
    prover::Prover,
    values::{self, Formula, MOST_ITERATIONS, Place, Set, View, admit, echo_subject, echo_view},
};
use crate::{
    bundle::Words,
    error::{Error, Result},
    escape_time,
    notation::{self, Shown, show},
    progress::echo,
    setting::{ESCAPE_RADIUS, ITERATIONS, Setting},
};

const DEFAULT_ITERATIONS: u64 = 1000;

/// The iteration at which the orbit of each pixel's centre first passes the escape radius, at any depth.
///
/// ```
/// use mandelcert::{EscapeTimeRequest, Prover};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("deep");
/// let mut request = EscapeTimeRequest::new([4, 3]);
/// request.view = Some("i @ 1e-100".into());
/// let times = Prover::new(directory).escape_times(request)?;
/// assert!(times.counts().iter().all(|count| *count > 200));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EscapeTimeRequest {
    /// Columns and rows of pixels.
    pub size: [u32; 2],
    /// By default it holds all of `[-2, 2]^2`.
    pub view: Option<View>,
    /// By how many degrees the view is turned about its centre, counterclockwise. By default it is turned as
    /// its file says.
    pub rotate: Option<Rational>,
    /// With a set, each pixel's centre is z_0. With none it is c.
    pub set: Option<Set>,
    /// By default it is that of the view's file, or z^2 + c. With one, a set gives only its c.
    pub formula: Option<Formula>,
    /// The last iteration to look at, below 2^31. By default it is that of the view's file, or 1000.
    pub iterations: Option<u64>,
    /// It is 2 or more. By default it is that of the view's file, or else a whole number beyond which every orbit
    /// escapes.
    pub escape_radius: Option<Rational>,
}

impl EscapeTimeRequest {
    /// For so many columns and rows, with every default.
    pub fn new(size: [u32; 2]) -> EscapeTimeRequest {
        let (view, rotate, set, formula, iterations, escape_radius) = Default::default();
        EscapeTimeRequest { size, view, rotate, set, formula, iterations, escape_radius }
    }
}

/// A table of proved escape times.
///
/// ```
/// use mandelcert::{EscapeTimeRequest, Prover};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("times");
/// let mut request = EscapeTimeRequest::new([2, 1]);
/// request.view = Some("0.25 @ 1".into());
/// let times = Prover::new(directory).escape_times(request)?;
/// // The centres are 0 and 1/2.
/// assert_eq!((times.counts(), times.iterations), (&[0, 5][..], 1000));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct EscapeTimes {
    /// The bundle.
    pub proof: Proof,
    /// Columns and rows of pixels.
    pub size: [u32; 2],
    /// The rectangle that they fill, before it is turned.
    pub view: Place,
    /// The last iteration that was looked at.
    pub iterations: u32,
    /// The radius that an orbit passes when it escapes.
    pub escape_radius: Rational,
}

impl EscapeTimes {
    /// Row by row from the top: the first iteration past the radius, or 0 where there is none up to the
    /// last iteration, or -1 where neither is proved.
    pub fn counts(&self) -> &[i32] {
        self.proof.0.derived.table.as_ref().map_or(&[], |table| &table.entries)
    }
}

impl Prover {
    /// Proves a table of escape times. [`EscapeTimeRequest`] has an example.
    pub fn escape_times(&self, request: EscapeTimeRequest) -> Result<EscapeTimes> {
        let EscapeTimeRequest { size, view, rotate, set, formula, iterations, escape_radius } =
            request;
        self.run(|| {
            let inputs = values::inputs(&view, &set);
            let view = notation::view(values::text(&view), size)?.turned(rotate.as_ref());
            let subject = values::subject(set.as_ref(), formula, view.shown.as_ref())?;
            echo_subject(&subject);
            let view = view.used_for(&Shown::of(&subject));
            let bailout =
                bailout(iterations, escape_radius, &view, escape_time::safe_radius(&subject))?;
            echo_view(&view, size);
            echo_orbits(&subject, &bailout);
            let words = Words::new("escape-time")
                .subject(&subject)
                .turned(&view, rotate.as_ref())
                .size(size);
            let output = self.own(inputs)?.noting(words.bailout(&bailout));
            let question =
                Question { subject, samples: view.samples(size), bailout, tolerance: None };
            let proof = Proof(escape_time::prove(&question, None, &output)?);
            let Bailout { iterations, escape_radius: Fraction(escape_radius) } = question.bailout;
            Ok(EscapeTimes { proof, size, view: Place(view.rect), iterations, escape_radius })
        })
    }
}

/// Takes each value as it is given, or else from the view's file, or else the default.
pub(super) fn bailout(
    iterations: Option<u64>,
    radius: Option<Rational>,
    view: &notation::View,
    default_radius: Rational,
) -> Result<Bailout> {
    admit(ITERATIONS, iterations, 1..=MOST_ITERATIONS)?;
    let unusable = |flag: Setting| {
        move |cause| Error::Input(format!("in the view's file, {cause}; pass {flag}"))
    };
    let iterations = match iterations {
        Some(iterations) => Some(iterations),
        None => view.stops.iterations.clone().map_err(unusable(ITERATIONS))?,
    };
    let radius = match radius {
        Some(radius) => Some(radius),
        None => view.stops.escape_radius.clone().map_err(unusable(ESCAPE_RADIUS))?,
    };
    let (iterations, radius) =
        (iterations.unwrap_or(DEFAULT_ITERATIONS), radius.unwrap_or(default_radius));
    let Ok(iterations) = Entry::try_from(iterations) else {
        let cause = format!("{iterations} iterations are more than 2^31 - 1");
        return Err(Error::Input(format!("{cause}: pass fewer with {ITERATIONS}")));
    };
    if radius < 2 {
        let cause = format!("the escape radius {} is below 2", show::number(&radius));
        return Err(Error::Input(format!("{cause}: pass a larger one with {ESCAPE_RADIUS}")));
    }
    Ok(Bailout { iterations: iterations.cast_unsigned(), escape_radius: Fraction(radius) })
}

pub(super) fn echo_orbits(subject: &Subject, bailout: &Bailout) {
    let (steps, radius) = (bailout.iterations, show::number(&bailout.escape_radius.0));
    echo(format_args!("orbits: up to {steps} iterations, with the escape radius {radius}"));
    if !escape_time::is_escape(subject, bailout) {
        let safe = match Shown::of(subject) {
            Shown::Polynomial(_) => show::number(&escape_time::safe_radius(subject)),
            _ => "|c|".into(),
        };
        echo(format_args!(
            "note: the radius is below {safe}, so an orbit that passes it need not escape"
        ));
    }
}
