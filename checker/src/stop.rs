//! Why a rule gives no result.

use crate::limits::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// A check fails. The text is the one on the rule's page, and is only ever printed.
    Fails(&'static str),
    /// A number does not fit this kind of integer.
    Overflow,
    Past(Limit),
    /// The checker was built without this cargo feature.
    Needs(&'static str),
    OutOfSteps,
    OutOfMemory,
    /// Something that the checker's own code rules out has happened.
    Defect,
}

pub const NEEDS_TILES: Stop = Stop::Needs("`tiles`, which trees of inside tiles need");
pub const NEEDS_PICTURES: Stop = Stop::Needs("`pictures`, which pictures and points need");
pub const NEEDS_JULIA: Stop = Stop::Needs("`julia`, which Julia sets need");

pub const NOT_RATIONAL: &str = "the rule is not about rational maps";

pub type Outcome<T> = Result<T, Stop>;

/// A guard of a rule.
#[inline(always)]
pub fn ensure(condition: bool, otherwise: &'static str) -> Outcome<()> {
    if condition { Ok(()) } else { Err(Stop::Fails(otherwise)) }
}
