//! Complex balls and boxes of dyadic rationals, as `spec/arithmetic.md` prescribes them.
//!
//! At precision `p` the integer `n` stands for the rational `n / 2^p`. The contract of every
//! operation: for any points in the operands, the exact result lies in the returned set.

mod ball;
mod bound;
mod boxes;
mod coarse;
mod exactly;
mod floating;
#[cfg(feature = "julia")]
pub mod gaussian;
mod gmp;
mod int;
mod precision;
mod scaled;
mod series;
mod thin_ball;
mod thin_jet;
mod wide;
mod word;

pub use ball::{Ball, Modulus, Rough, Tight};
pub use bound::Bound;
pub use boxes::{ComplexBox, Enclosure, Interval};
pub use exactly::{Integers, exactly, names};
pub use floating::Floating;
#[cfg(test)]
pub(crate) use floating::tests as exact;
pub use int::{Fit, Int, Overflow};
pub(crate) use precision::fixing;
pub use precision::{Fixed, Given, Precision};
pub use scaled::Scaled;
pub use series::Series;
pub use thin_ball::{COARSE_ONE, Sizes, ThinBall};
pub use thin_jet::{Jet, ThinJet};
pub use wide::{FourWords, TwoWords, Words};
pub use word::FAST_PRECISION;

/// The first twenty decimals of pi, which is a lower bound.
pub fn pi_from_below() -> rug::Rational {
    rug::Rational::from((314_159_265_358_979_323_846_u128, 100_000_000_000_000_000_000_u128))
}
