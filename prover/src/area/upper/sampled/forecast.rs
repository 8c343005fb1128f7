//! What a sample reaches and costs, by a fit to measured runs.
//!
//! Its bound exceeds the area by the margin of the statistics, and by the points outside M that are
//! given up: those whose orbits are too long, and those that need too many words.

use crate::numeric::{powi, two_to};

const LEAST_LEVEL: u32 = 4;
const MOST_LEVEL: u32 = 21;

/// How fine and how patient a sample is.
#[derive(Clone, Copy)]
pub struct Fineness {
    pub level: u32,
    pub longest_orbit: u64,
}

impl Fineness {
    /// The cheapest sample whose bound exceeds the area by at most `gap`. Each level costs four
    /// times the one before, so the level is the coarsest that will do, and patience makes up the rest.
    pub fn within(gap: f64) -> Fineness {
        let slack = |level: u32| gap - margin(level) - Effort::at(level).beyond_the_words;
        let enough = |level: &u32| slack(*level) > 0.05 * margin(*level);
        let level = (LEAST_LEVEL..MOST_LEVEL).find(enough).unwrap_or(MOST_LEVEL);
        let patience = Effort::at(level).slow_area / slack(level).max(0.05 * margin(level));
        Fineness { level, longest_orbit: patience as u64 + 256 }
    }

    /// The checker's steps for the answers. Each tenfold of patience adds about as many as the last.
    pub fn steps(self) -> f64 {
        let doublings = f64::from(self.longest_orbit.ilog2());
        (0.7 + 0.13 * (doublings - 8.0).max(0.0) + 0.01 * powi(doublings - 8.0, 2))
            * two_to(2 * i64::from(self.level))
    }
}

/// 2a (U - F), with room for bad luck of three standard deviations.
fn margin(level: u32) -> f64 {
    let given_up = 48_000.0 * powi(2.4, level as i32 - 14) + 50.0;
    let strata = 89.0 + (89.0 * 89.0 + 2.0 * 89.0 * given_up).sqrt() + 2.0 * given_up.sqrt();
    strata * 32.0 * two_to(-2 * i64::from(level))
}

/// How hard a slow point is tried before it is given up.
pub struct Effort {
    /// The numbers of words that are tried in turn. The checker has machine words for each.
    pub words: &'static [u32],
    /// The area of the points outside M that need more words than that.
    beyond_the_words: f64,
    /// The points that take more than n steps to escape have an area of about 3.3/n. This factor
    /// leaves room, as far as that is cheap.
    slow_area: f64,
}

impl Effort {
    /// Above level 17 a sample takes hours, most of which go to a few slow points.
    pub fn at(level: u32) -> Effort {
        match level {
            ..=17 => Effort { words: &[1, 2, 3, 4], beyond_the_words: 1.1e-5, slow_area: 7.0 },
            _ => Effort { words: &[1, 2, 3, 4, 6, 8], beyond_the_words: 1.2e-6, slow_area: 3.5 },
        }
    }
}

/// The longest period of a component that is about as large as a stratum. A bulb of period q on the
/// main cardioid has a size of about 1/q^2.
pub fn longest_period(level: u32) -> u32 {
    (2.0 * two_to(i64::from(level) - 2).sqrt()) as u32 + 8
}
