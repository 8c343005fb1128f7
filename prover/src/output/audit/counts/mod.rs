//! Another program's iteration counts, set against the proved escape times of the same points.

mod findings;
mod fit;
mod hints;
mod map;
mod numbering;
mod reading;
mod remarks;

pub use self::{
    findings::{Cause, Findings},
    hints::Hints,
    map::{bare_map, map},
    numbering::Rounding,
    reading::{Given, Reading},
    remarks::remarks,
};
pub use super::layout::Sample;
