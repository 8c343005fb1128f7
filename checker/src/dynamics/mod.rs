//! `spec/orbits.md`: polynomials with enclosed coefficients, and the orbits that rules follow.

pub mod horner;
pub mod map;
pub mod offsets;
pub mod orbit;
pub mod polynomial;
pub mod question;
pub mod reference;
#[cfg(feature = "julia")]
pub mod rounded;
pub mod skips;
#[cfg(feature = "julia")]
pub mod sphere;
#[cfg(feature = "julia")]
pub mod trap;
