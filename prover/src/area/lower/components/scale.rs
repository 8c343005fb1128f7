//! How small the components are that a bound needs.

use std::f64::consts::PI;

use crate::numeric::{pow, powi};

/// Which components a search is for.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub least_size: f64,
    pub max_period: u32,
    /// Whether to hunt three times as long, for the islands that hold 1 to 2 % of the uncounted area.
    pub is_thorough: bool,
}

impl Scale {
    /// All periods, down to this size.
    pub fn of(least_size: f64) -> Scale {
        Scale { least_size, max_period: u32::MAX, is_thorough: false }
    }

    /// The scale that leaves about `gap` of the area uncounted, by a fit to measured runs.
    pub fn for_gap(gap: f64) -> Scale {
        Scale::of((1e-4 * pow(gap / 7.3e-4, 1.0 / GAP_EXPONENT)).min(0.1))
    }

    /// The area that it leaves uncounted, by the same fit.
    pub fn gap(self) -> f64 {
        7.3e-4 * pow(self.least_size / 1e-4, GAP_EXPONENT)
    }

    /// How many components it has in the upper half.
    pub fn expected_count(self) -> f64 {
        6100.0 * pow(1e-4 / self.least_size, 1.27)
    }

    /// The sum of the components' periods, by a fit to measured runs.
    pub fn expected_periods(self) -> f64 {
        3.9e5 * pow(1e-4 / self.least_size, 1.77)
    }

    pub fn grain(self) -> f64 {
        PI * powi(self.least_size, 2)
    }
}

/// The uncounted area goes as this power of the least size.
pub const GAP_EXPONENT: f64 = 0.68;

/// Whether to cut a search short, since what it finds will not be used.
pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);
