//! Another program's iteration counts, set against the proved escape times of the same points.

mod advice;
mod findings;
mod jitter;
mod map;
mod numbering;
mod reading;

pub use self::{
    advice::advice,
    findings::Findings,
    map::{bare_map, map},
    numbering::Rounding,
    reading::{Given, Reading},
};
pub use super::layout::Sample;
