//! The answers: for each stratum's point, the fewest words with which the checker sees it escape.
//!
//! Doubles cannot follow the harder orbits, so the checker's own rule is the search, and its result is
//! the check. Doubles only spare it the attempts that would fail.

use mandelcert_certs::{
    Tile, Tree,
    sample::{Answer, Answers, NetLeaf},
};
use mandelcert_check::{
    Rejection,
    internal::{Outcome, Stop, Tally, sample::Draw, tally_strata},
};
use num_complex::Complex64;

use super::forecast::{Effort, longest_period};
use crate::{
    bundle::{encode::AnswerWriter, sample_escapes},
    numeric::{Attractor, random_point, two_to},
};

/// The part, and what the checker makes of it. Points with longer orbits than `longest` are given up.
pub fn answers(
    net: &Tree<NetLeaf>,
    draw: &Draw,
    longest: u64,
) -> Result<(Answers, Tally), Rejection> {
    let mut writer = AnswerWriter::default();
    let tally = tally_strata(net, draw.level, u64::MAX, |stratum, meter| {
        let (answer, steps) = answer(draw, stratum, longest)?;
        meter.spend(steps)?;
        writer.push(answer);
        Ok(answer)
    })?;
    Ok((writer.finish(), tally))
}

/// The answer for one stratum, and the steps that checking it takes.
fn answer(draw: &Draw, stratum: Tile, longest: u64) -> Outcome<(Answer, u64)> {
    // Nearly all points escape within so many steps, and are not worth a guess first.
    let periods = u64::from(longest_period(draw.level));
    let least = match sample_escapes(draw, stratum, 1, (4 * periods).min(longest)) {
        Ok(steps) => return Ok((Answer::USUAL, steps)),
        Err(Stop::Fails(_)) => Some(2),
        Err(Stop::OutOfSteps) => least_words(random_point(&draw.seed, stratum)?, periods, longest),
        Err(other) => return Err(other),
    };
    let Effort { words, .. } = Effort::at(draw.level);
    for &w in words.iter().filter(|w| least.is_some_and(|least| **w >= least)) {
        match sample_escapes(draw, stratum, w, longest) {
            Ok(steps) => return Ok((Answer::Words(w), steps)),
            Err(Stop::Fails(_)) => (),
            Err(Stop::OutOfSteps) => break,
            Err(other) => return Err(other),
        }
    }
    Ok((Answer::GivenUp, 0))
}

/// One word if that seems enough, or else two. None if the orbit seems to outlast `longest` steps.
fn least_words(c: Complex64, periods: u64, longest: u64) -> Option<u32> {
    // The square of the factor by which rounding errors have grown.
    let (mut z, mut growth, mut next_look) = (c, 1.0, 2 * periods);
    for n in 1..=longest {
        let norm = z.norm_sqr();
        if norm > 9.0 {
            return Some(1);
        } else if growth > two_to(2 * 52) {
            return Some(2);
        } else if n == next_look {
            if Attractor::of(c, (n / 4) as u32).and_then(|rough| rough.moved_to(c)).is_some() {
                return None;
            }
            next_look *= 4;
        }
        (z, growth) = (z * z + c, 4.0 * norm * growth + 1.0);
    }
    None
}
