//! The one witness that decides a point or a box. `docs/points.md` gives the order of the attempts.

use mandelcert_certs::{Rect, Witness, witness::Shape};
use mandelcert_check::{
    Limit,
    internal::{Place, Stop, default_limit, weight},
};
use num_complex::Complex64;

use super::{cycle, forecast::forecast};
use crate::{
    bundle::Referee,
    error::Result,
    mandelbrot::picture::boxes::box_orbit,
    numeric::{Attractor, FloatExp, Outlook, WORD_PRECISION, corner_bits, is_point},
    pixels::descent::allowance,
    progress::Task,
};

/// Boxes are followed this far: a longer orbit is neither exact nor kept small by them.
const SHORT_ORBIT: u64 = 64;
/// The checker's steps that the search for a cycle may be worth.
const CYCLE_STEPS: u64 = 1 << 24;
/// Enough iterations to find a cycle of period 1 or 2.
const SHORT_CYCLE: u64 = 1 << 10;
/// The lengths of the orbits in doubles that come before any long one.
const GLANCES: [u32; 3] = [1 << 6, 1 << 9, 1 << 12];
/// The highest precision at which two words hold every number of the rule `escape`. Four words hold
/// those of twice this precision.
const TWO_WORD_PRECISION: u32 = 123;

pub enum Trial<A> {
    Holds {
        answer: A,
        /// Whether the escape time or the period is proved to be the least.
        is_exact: bool,
    },
    Fails,
    TooLong,
}

/// Whoever has the checker try a witness.
pub trait Judge {
    type Answer;

    fn attempt(&self, witness: Witness, steps: u64) -> Result<Trial<Self::Answer>>;

    /// Shows that an orbit is being followed.
    fn following(&self, _: Outlook, _precision: u32) -> Option<Task> {
        None
    }
}

/// The checker's rules alone, with no bundle.
impl Judge for Rect {
    type Answer = Witness;

    fn attempt(&self, answer: Witness, steps: u64) -> Result<Trial<Witness>> {
        Ok(match Referee::MANDELBROT.judge(&answer, Place::Rect(self), steps) {
            Ok((finding, _)) => Trial::Holds { answer, is_exact: finding.exact },
            Err(Stop::OutOfSteps) => Trial::TooLong,
            Err(_) => Trial::Fails,
        })
    }
}

/// For one of many points. Most are decided in doubles and machine words.
pub fn witness(c: &Rect, iterations: u64) -> Result<Option<Witness>> {
    let search = Search { c, iterations, judge: c };
    match search.glance().map(|witness| search.attempt(witness)).transpose()? {
        Some(Trial::Holds { answer, is_exact: true }) => Ok(Some(answer)),
        _ => search.answer(),
    }
}

pub struct Search<'a, J> {
    pub c: &'a Rect,
    pub iterations: u64,
    pub judge: &'a J,
}

impl<J: Judge> Search<'_, J> {
    pub fn answer(&self) -> Result<Option<J::Answer>> {
        let (c, ample) = (self.c, ample_precision(self.c));
        let short = box_orbit(c, ample, self.iterations.min(SHORT_ORBIT));
        let (escapes, repeats) = match short {
            Some(Witness::Escape { .. }) => (short, None),
            // No other rational parameter has an orbit that repeats exactly.
            _ => (None, short.filter(|_| is_point(c) && corner_bits(c) == 1)),
        };
        let first = escapes.clone().map(|witness| self.attempt(witness)).transpose()?;
        if let Some(Trial::Holds { answer, is_exact: true }) = first {
            return Ok(Some(answer));
        }
        drop(first);
        let form = Referee::MANDELBROT.ask(&Witness::ClosedForm, Place::Rect(c), u64::MAX);
        let inside = || {
            let has_short_cycle = form.is_some_and(|(finding, _)| finding.count > 0);
            let most = if has_short_cycle { SHORT_CYCLE } else { CYCLE_STEPS / weight(ample) };
            let cycles = cycle::candidates(c, ample, self.iterations.min(most));
            self.first(cycles.chain(repeats.clone()).chain(form.map(|_| Witness::ClosedForm)))
        };
        // Doubles would follow such an orbit to the end of the iterations.
        let seems_inside =
            form.is_some() || matches!(self.glance(), Some(Witness::InteriorDisc { .. }));
        if seems_inside && let Some(answer) = inside()? {
            return Ok(Some(answer));
        }
        // Doubles see an escape a few steps after it happens.
        let forecast = forecast(self.corner(), self.iterations + 8);
        if !seems_inside
            && !forecast.escapes()
            && let Some(answer) = inside()?
        {
            return Ok(Some(answer));
        }
        if forecast != Outlook::Stays
            && let Some(answer) = self.escape(forecast)?
        {
            return Ok(Some(answer));
        }
        self.first(escapes)
    }

    fn corner(&self) -> Complex64 {
        FloatExp::complex([&self.c.re[0], &self.c.im[0]].map(FloatExp::of)).into()
    }

    /// What a short orbit in doubles suggests.
    fn glance(&self) -> Option<Witness> {
        let c = self.corner();
        GLANCES.into_iter().find_map(|length| {
            let length = self.iterations.min(length.into());
            match forecast(c, length).escapes() {
                true => Some(Witness::Escape { precision: WORD_PRECISION, shape: Shape::Ball }),
                false => cycle::in_doubles(Attractor::of(c, length as u32)?),
            }
        })
    }

    fn attempt(&self, witness: Witness) -> Result<Trial<J::Answer>> {
        let steps = allowance(&witness, self.iterations);
        self.judge.attempt(witness, steps)
    }

    fn first(&self, witnesses: impl IntoIterator<Item = Witness>) -> Result<Option<J::Answer>> {
        for witness in witnesses {
            if let Trial::Holds { answer, .. } = self.attempt(witness)? {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }

    /// Raises the precision until a ball escapes, and the step is proved to be the first.
    fn escape(&self, forecast: Outlook) -> Result<Option<J::Answer>> {
        let words = forecast.escapes().then_some(WORD_PRECISION);
        // No precision makes up for the width of a box.
        let rungs = if is_point(self.c) { usize::MAX } else { 1 };
        let mut escaped = Vec::new();
        for precision in words.into_iter().chain(precisions(self.c).take(rungs)) {
            let _task = self.judge.following(forecast, precision);
            let witness = Witness::Escape { precision, shape: Shape::Ball };
            match self.attempt(witness.clone())? {
                // Where some |z_n| is exactly 2, no precision proves which step is first.
                Trial::Holds { answer, is_exact } if is_exact || escaped.len() == 3 => {
                    return Ok(Some(answer));
                }
                Trial::Holds { .. } => escaped.push(witness),
                Trial::TooLong => break,
                Trial::Fails => (),
            }
        }
        self.first(escaped)
    }
}

/// Enough for any cycle that the digits of c can single out.
pub fn ample_precision(c: &Rect) -> u32 {
    within_limit(4 * corner_bits(c) + 128)
}

/// Each twice the one before, from the least that is worth a try on an orbit of c.
pub fn precisions(c: &Rect) -> impl Iterator<Item = u32> {
    let least = within_limit(TWO_WORD_PRECISION.max(corner_bits(c) + 64));
    std::iter::successors(Some(least), |p| Some(within_limit(2 * p)).filter(|next| next > p))
}

/// The precision, halved until the checker takes it on.
fn within_limit(mut precision: u32) -> u32 {
    while u64::from(precision) > default_limit(Limit::Precision) {
        precision = precision.next_power_of_two() / 2;
    }
    precision
}
