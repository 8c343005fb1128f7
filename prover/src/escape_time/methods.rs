//! The methods to try, each with more bits than the one before.

use mandelcert_certs::{number::Big, times::Method};
use mandelcert_check::{
    Limit,
    internal::{Question, Samples, default_limit, reference::is_far},
};
use rug::{Integer, Rational};

use super::reference::Course;
use crate::{
    error::{Error, Result},
    numeric::{FloatExp, log2, middle},
};

/// Words and tolerances. A lower tolerance skips more, and leaves more pixels to the next pass.
const FIRST: [(u32, u32); 4] = [(1, 26), (1, 42), (2, 60), (2, 96)];

/// After those, the words double, and the tolerance stays so far below their bits.
const SLACK: u32 = 60;

/// The references have so many bits more than the pixels' offsets need.
const GUARD: u32 = 24;

/// A plain orbit has at least so many bits more than tell the pixels apart.
const SPARE_BITS: u32 = 24;

/// Pixels at least 2 to minus this power apart gain nothing from a reference.
const SHALLOW: u32 = 20;

/// The steps of the reference that is 0 throughout. A repetition is looked for at its end, and
/// the commonest periods divide this number.
const PLAIN_LENGTH: u32 = 12;

/// What all methods for one picture share.
pub struct Methods {
    depth: u32,
    parameter: [Rational; 2],
    length: u32,
    start: [Rational; 2],
    lead: u32,
    /// The words and the tolerances of the first methods.
    first: Vec<(u32, u32)>,
    /// With fewer words, the balls could not tell the pixels apart.
    least_words: u32,
}

/// About the lesser distance between neighbouring samples, and half the view's shorter side.
fn scales(Samples { across, down, size: [columns, rows], .. }: &Samples) -> [FloatExp; 2] {
    let [a, b] = [across, down].map(|[x, y]| x.clone().abs().max(y.clone().abs()));
    [a.clone().min(b.clone()), (a * columns).min(b * rows) / 2u32]
        .map(|length| FloatExp::of(&length))
}

/// The bits after the point that come before those of an offset. Near the critical point of a
/// Julia set an offset is squared, and no offset of c is added to it.
fn depth(question: &Question) -> u32 {
    scales(&question.samples)[0].depth() * if question.constant().is_some() { 2 } else { 1 }
}

/// A plain orbit has no reference, so its own words must reach below the pixels.
fn least_words(question: &Question) -> u32 {
    let bits =
        if question.subject.is_quadratic() { 0 } else { scales(&question.samples)[0].depth() };
    (bits + SPARE_BITS).div_ceil(64).next_power_of_two()
}

fn precision(depth: u32, words: u32) -> u32 {
    depth + 64 * words + GUARD
}

/// Refuses a view for which even the first method is past the checker's limit.
pub fn admit_depth(question: &Question) -> Result<()> {
    let (needed, most) =
        (precision(depth(question), least_words(question)), default_limit(Limit::Precision));
    if u64::from(needed) <= most {
        return Ok(());
    }
    let cause = format!("it needs {needed} bits, and the checker's limit on precision is {most}");
    Err(Error::Input(format!("the view is too deep: {cause}")))
}

fn units(point: &[Rational; 2], precision: u32) -> [Integer; 2] {
    point.clone().map(|x| (x << precision).floor().into_numer_denom().0)
}

impl Methods {
    pub fn of(question: &Question) -> Methods {
        Methods::with_references(question).unwrap_or_else(|| Methods {
            depth: depth(question),
            parameter: Default::default(),
            length: PLAIN_LENGTH,
            start: Default::default(),
            lead: 0,
            // Plain balls never skip, so a higher tolerance alone would gain nothing.
            first: FIRST.into_iter().step_by(2).collect(),
            least_words: least_words(question),
        })
    }

    /// They never run out, but pass the checker's limits in the end.
    pub fn all(&self) -> impl Iterator<Item = Method> {
        let later = (2..).map(|k| (1 << k, (64 << k) - SLACK));
        let all =
            self.first.iter().copied().chain(later).filter(|(words, _)| *words >= self.least_words);
        all.map(|(words, tolerance)| self.with(words, tolerance))
    }

    /// The first whose own errors are small beside the question's tolerance, or else one with many words.
    pub fn for_steady(&self, Question { samples, tolerance, .. }: &Question) -> Option<Method> {
        let bits =
            i64::from(samples.size[0].max(samples.size[1]).ilog2()) - log2(tolerance.as_ref()?);
        let is_fine =
            |method: &Method| i64::from(method.tolerance) >= bits + 2 || method.words >= 16;
        self.all().find(is_fine)
    }

    /// None where plain balls serve as well, or where no rule has references.
    fn with_references(question: &Question) -> Option<Methods> {
        let ([spacing, radius], depth) = (scales(&question.samples), depth(question));
        let centre = question.samples.centre.clone();
        let (parameter, start) = match question.constant() {
            _ if !question.subject.is_quadratic() => return None,
            Some(c) => (middle(c), centre),
            None => (centre, Default::default()),
        };
        let precision = precision(depth, 1);
        let (c, first) = (units(&parameter, precision), units(&start, precision));
        // Rounded to more bits, a point that is nearly far might become so.
        if spacing.depth() <= SHALLOW || is_far(&c, precision - 1) || is_far(&first, precision - 1)
        {
            return None;
        }
        let limit = (default_limit(Limit::Reference) - question.samples.lines()) as u32;
        let (zero, most) = (FloatExp::from(0.0), question.bailout.iterations);
        let course =
            |start, spread, drive, depth| Course { start, c: &c, precision, spread, drive, depth };
        let (length, lead) = match question.constant() {
            None => (1 + course(&c, radius, radius, 0).length(most - 1, limit - 1), 0),
            Some(_) => (
                1 + course(&c, spacing * spacing, zero, 0).length(most - 1, limit / 2 - 1),
                course(&first, radius, zero, depth).length(most, limit / 2),
            ),
        };
        Some(Methods { depth, parameter, length, start, lead, first: FIRST.into(), least_words: 1 })
    }

    fn with(&self, words: u32, tolerance: u32) -> Method {
        let precision = precision(self.depth, words);
        let [parameter, start] =
            [&self.parameter, &self.start].map(|point| units(point, precision).map(Big));
        Method {
            words,
            tolerance,
            precision,
            parameter,
            length: self.length,
            start,
            lead: self.lead,
        }
    }
}
