//! The map that an orbit follows.

#[cfg(feature = "julia")]
use mandelcert_certs::Julia;

#[cfg(feature = "julia")]
use super::polynomial::Polynomial;
#[cfg(feature = "julia")]
use crate::arithmetic::{ComplexBox, Fit};
use crate::{arithmetic::Enclosure, meter::weight, stop::Outcome};

pub enum Map<E> {
    /// z^2 + c
    Quadratic(E),
    #[cfg(feature = "julia")]
    General(Polynomial<E>),
}

impl<E: Enclosure> Map<E> {
    /// Encloses every polynomial of the subject.
    #[cfg(feature = "julia")]
    pub fn of(julia: &Julia, p: u32) -> Fit<Self> {
        Ok(match julia.parameter() {
            Some(c) => Map::Quadratic(E::around(&ComplexBox::enclose(c, p)?)?),
            None => Map::General(Polynomial::of(julia, p)?),
        })
    }

    #[inline(always)]
    pub fn image(&self, z: &E, p: u32) -> Outcome<E> {
        match self {
            Map::Quadratic(c) => Ok(z.square(p)?.add(c)?),
            #[cfg(feature = "julia")]
            Map::General(f) => f.image(z, p),
        }
    }

    /// The steps that one image counts for.
    pub fn cost(&self, p: u32) -> u64 {
        match self {
            Map::Quadratic(_) => weight(p).saturating_mul(3),
            #[cfg(feature = "julia")]
            Map::General(f) => f.cost,
        }
    }
}
