//! The methods to try, each with more bits than the one before.

use mandelcert_certs::{Rect, number::Big, times::Method};
use mandelcert_check::{
    Limit,
    internal::{default_limit, perturbation::Question, reference::is_far},
};
use rug::{Integer, Rational};

use super::reference::Course;
use crate::{
    error::{Error, Result},
    numeric::FloatExp,
};

/// Words and tolerances. A lower tolerance skips more, and leaves more pixels to the next pass.
const FIRST: [(u32, u32); 4] = [(1, 26), (1, 42), (2, 60), (2, 96)];

/// After those, the words double, and the tolerance stays so far below their bits.
const SLACK: u32 = 60;

/// The references have so many bits more than the pixels' offsets need.
const GUARD: u32 = 24;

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
}

/// The lesser distance between neighbouring centres, and half the view's shorter side.
fn scales(Question { centres, .. }: Question) -> [FloatExp; 2] {
    let [width, height] = centres.view.extent();
    let spacing = (width.clone() / centres.size[0]).min(height.clone() / centres.size[1]);
    [spacing, width.min(height) / 2u32].map(|length| FloatExp::of(&length))
}

/// The bits after the point that come before those of an offset. Near the critical point of a
/// Julia set an offset is squared, and no offset of c is added to it.
fn depth(question: Question) -> u32 {
    scales(question)[0].depth() * if question.julia.is_some() { 2 } else { 1 }
}

fn precision(depth: u32, words: u32) -> u32 {
    depth + 64 * words + GUARD
}

/// Refuses a view for which even the first method is past the checker's limit.
pub fn admit_depth(question: Question) -> Result<()> {
    let (needed, most) = (precision(depth(question), 1), default_limit(Limit::Precision));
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
    /// The methods never run out, but pass the checker's limits in the end.
    pub fn choose(question: Question) -> impl Iterator<Item = Method> {
        let methods = Methods::with_references(question);
        // Plain balls never skip, so a higher tolerance alone would gain nothing.
        let first = FIRST.into_iter().step_by(if methods.is_some() { 1 } else { 2 });
        let methods = methods.unwrap_or_else(|| Methods {
            depth: depth(question),
            parameter: Default::default(),
            length: PLAIN_LENGTH,
            start: Default::default(),
            lead: 0,
        });
        let later = (2..).map(|k| (1 << k, (64 << k) - SLACK));
        first.chain(later).map(move |(words, tolerance)| methods.with(words, tolerance))
    }

    /// None where plain balls serve as well.
    fn with_references(question: Question) -> Option<Methods> {
        let ([spacing, radius], depth) = (scales(question), depth(question));
        let middle = |rect: &Rect| {
            [&rect.re, &rect.im].map(|[least, greatest]| Rational::from(least + greatest) / 2u32)
        };
        let (parameter, start) = match question.julia {
            Some(c) => (middle(c), middle(question.centres.view)),
            None => (middle(question.centres.view), Default::default()),
        };
        let precision = precision(depth, 1);
        let (c, first) = (units(&parameter, precision), units(&start, precision));
        // Rounded to more bits, a point that is nearly far might become so.
        if spacing.depth() <= SHALLOW || is_far(&c, precision - 1) || is_far(&first, precision - 1)
        {
            return None;
        }
        let limit = (default_limit(Limit::Reference) - question.centres.lines()) as u32;
        let (zero, most) = (FloatExp::from(0.0), question.bailout.iterations);
        let course =
            |start, spread, drive, depth| Course { start, c: &c, precision, spread, drive, depth };
        let (length, lead) = match question.julia {
            None => (1 + course(&c, radius, radius, 0).length(most - 1, limit - 1), 0),
            Some(_) => (
                1 + course(&c, spacing * spacing, zero, 0).length(most - 1, limit / 2 - 1),
                course(&first, radius, zero, depth).length(most, limit / 2),
            ),
        };
        Some(Methods { depth, parameter, length, start, lead })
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
