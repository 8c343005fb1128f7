//! The checks that `spec/perturbation.md` and `spec/plain-orbit.md` share, and the choice between them.

use mandelcert_certs::{
    Subject,
    number::Big,
    times::{Entry, Method, UNKNOWN},
};
use rug::Integer;

use super::{Rule, perturbation::Perturbation, plain_orbit::PlainOrbit};
use crate::{
    arithmetic::{Fixed, FourWords, Given, Int, Integers, Precision, TwoWords},
    dynamics::{
        question::{Follow, Question, Reach},
        reference::is_far,
        skips::LEAST_TOLERANCE,
    },
    limits::Limit,
    meter::{Meter, move_steps, weight},
    options::Options,
    stop::{Outcome, ensure},
};

/// The rule that proves the entries.
pub fn rule(subject: &Subject) -> Rule {
    if subject.is_quadratic() { Rule::Perturbation } else { Rule::PlainOrbit }
}

/// 2. The method, and its limits.
pub fn admit(question: &Question, method: &Method, options: &Options) -> Outcome<()> {
    let Method { words, tolerance, precision, parameter, length, start, .. } = method;
    ensure(words.is_power_of_two(), "the number of words is not a power of two")?;
    options.allow_precision(words.saturating_mul(64).saturating_sub(4))?;
    options.allow_precision(*precision)?;
    options.allow(Limit::Reference, held_words(question, method))?;
    ensure(*tolerance >= LEAST_TOLERANCE, "the tolerance is below 16")?;
    ensure(*length >= 1, "the reference has no iteration")?;
    let is_near = |point: &[Big; 2]| !is_far(&point.clone().map(|big| big.0), *precision);
    ensure(is_near(parameter) && is_near(start), "the reference begins too far out")
}

/// The balls of both references and of the offsets, times the words.
pub fn held_words(question: &Question, method: &Method) -> u64 {
    let points = u64::from(method.length).saturating_add(method.lead.into());
    points.saturating_add(question.samples.lines()).saturating_mul(method.words.into())
}

/// The charge for the references, the offsets and the coefficients.
#[expect(clippy::arithmetic_side_effects, reason = "each term is below 2^34")]
pub fn setup_steps(question: &Question, method: &Method) -> u64 {
    let Question { subject, samples, bailout, tolerance } = question;
    let higher = match subject {
        Subject::Julia(julia) if !question.subject.is_quadratic() => julia.coefficients.get(1..),
        Subject::Mandelbrot | Subject::Julia(_) | Subject::Family(_) | Subject::Rational(_) => None,
    };
    let (higher, view) = (higher.unwrap_or_default(), samples.view());
    let rects = higher.iter().chain(question.constant()).chain([&view]);
    let ends = rects.flat_map(|x| x.re.iter().chain(&x.im));
    let ways = samples.across.iter().chain(&samples.down).filter(|_| !samples.is_upright());
    let fractions = ends.chain(ways).chain(tolerance).chain([&bailout.escape_radius.0]);
    let longest =
        fractions.map(|x| x.numer().bits().saturating_add(x.denom().bits())).max().unwrap_or(0);
    let each = |bits: u32| {
        let rounding = weight(method.precision.saturating_add(bits).saturating_add(128));
        rounding.saturating_add(move_steps(method.words).saturating_mul(4))
    };
    let points = u64::from(method.length) + u64::from(method.lead);
    let lines = samples.lines() + 2 * higher.len() as u64;
    each(0).saturating_mul(points).saturating_add(each(longest).saturating_mul(8 * lines))
}

/// Admits the method, and computes its references and offsets.
#[expect(clippy::arithmetic_side_effects, reason = "64 words - 4 is an admitted precision")]
pub fn prepare(
    question: &Question,
    reach: Reach,
    method: &Method,
    options: &Options,
    meter: &mut Meter,
) -> Outcome<Box<dyn Follow>> {
    admit(question, method, options)?;
    meter.spend(setup_steps(question, method))?;
    // No number passes 2^(p + 3), so these words never overflow.
    match (options.integers, method.words) {
        (Integers::WordsFirst, 1) => on::<i64, _>(question, reach, method, Fixed::<60>),
        (Integers::WordsFirst, 2) => on::<TwoWords, _>(question, reach, method, Fixed::<124>),
        (Integers::WordsFirst, 4) => on::<FourWords, _>(question, reach, method, Fixed::<252>),
        (_, words) => on::<Integer, _>(question, reach, method, Given(64 * words - 4)),
    }
}

fn on<T: Int + Send + Sync + 'static, P: Precision + Send + Sync + 'static>(
    question: &Question,
    reach: Reach,
    method: &Method,
    width: P,
) -> Outcome<Box<dyn Follow>> {
    Ok(match question.subject.is_quadratic() {
        true => Box::new(Perturbation::<T, P>::new(question, reach, method, width)?),
        false => Box::new(PlainOrbit::<T, P>::new(question, reach, method, width)?),
    })
}

/// 4. The entry.
pub fn check(follower: &dyn Follow, pixel: u32, entry: Entry, meter: &mut Meter) -> Outcome<()> {
    let found = follower.follow(pixel, meter)?;
    ensure(found != UNKNOWN, "the enclosure is not shown to lie on one side of the radius")?;
    ensure(found == entry, "the entry is not the one that the orbit gives")
}
