//! How much the checker takes on. Only its caller can raise a limit: nothing in a bundle can.

use clap::ValueEnum;

use crate::rejection::{Outcome, Stop, ensure};

/// A quantity past which the checker declines a bundle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in one file.
    PartSize,
    /// Levels of a tree.
    Depth,
    /// The period of a cycle.
    Period,
    /// Terms of a component's series.
    Order,
    /// Bits after the binary point.
    Precision,
    /// The degree of a polynomial.
    Degree,
    /// Steps in the whole bundle.
    Steps,
    /// Proved leaves in the parts of tiles, which are held in memory.
    Tiles,
    /// Pixels in a picture.
    Pixels,
}

impl Limit {
    fn default(self) -> u64 {
        match self {
            Limit::PartSize => 1 << 27,
            Limit::Depth => 40,
            Limit::Period | Limit::Tiles => 1 << 24,
            Limit::Order | Limit::Degree => 64,
            Limit::Precision => 1 << 16,
            Limit::Steps => 1 << 50,
            Limit::Pixels => 1 << 28,
        }
    }
}

impl std::fmt::Display for Limit {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| out.write_str(value.get_name()))
    }
}

/// How to check.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) bignum: bool,
    limits: Vec<(Limit, u64)>,
}

impl Options {
    /// Runs everything on GMP's integers: slower, with the very same result.
    pub fn bignum(self, bignum: bool) -> Options {
        Options { bignum, ..self }
    }

    /// Accepts up to `most` of the quantity, and declines more.
    pub fn limit(mut self, limit: Limit, most: u64) -> Options {
        self.limits.insert(0, (limit, most));
        self
    }

    #[doc(hidden)]
    #[inline]
    pub fn allow(&self, limit: Limit, value: impl Into<u64>) -> Outcome<()> {
        let most = self.limits.iter().find(|set| set.0 == limit);
        let within = value.into() <= most.map_or(limit.default(), |set| set.1);
        if within { Ok(()) } else { Err(Stop::Past(limit)) }
    }

    /// Rules write constants such as 1/128 exactly, and add a few bits to a precision.
    #[inline]
    pub(crate) fn allow_precision(&self, precision: u32) -> Outcome<()> {
        self.allow(Limit::Precision, precision)?;
        ensure((16..=1 << 24).contains(&precision), "the precision is not within 16 to 2^24 bits")
    }
}

/// The steps that a file has left. A step is about one iteration in machine words.
#[derive(Clone, Copy, Debug)]
pub struct Meter {
    pub left: u64,
}

impl Meter {
    #[inline(always)]
    pub fn spend(&mut self, steps: u64) -> Outcome<()> {
        self.left = self.left.checked_sub(steps).ok_or(Stop::OutOfSteps)?;
        Ok(())
    }
}

/// The steps that one iteration counts for at this precision.
#[inline(always)]
pub fn weight(precision: u32) -> u64 {
    if precision <= 60 { 1 } else { 64 + u64::from(precision / 64).pow(2) / 2 }
}
