//! A polynomial other than z^2 + c, with enclosed coefficients.

use mandelcert_certs::{Julia, Rect};
use rug::Rational;

use super::horner::horner;
use crate::{
    arithmetic::{ComplexBox, Enclosure, Fit},
    meter::weight,
    plane::Square,
    stop::Outcome,
};

pub struct Polynomial<E> {
    /// The coefficients of f, the constant term first.
    a: Vec<E>,
    /// Those of f'.
    pub d: Vec<E>,
    /// The steps that one image counts for.
    pub cost: u64,
}

impl<E: Enclosure> Polynomial<E> {
    pub fn of(julia: &Julia, p: u32) -> Fit<Self> {
        let times = |k: u64, a_k: &Rect| {
            let [re, im] = [&a_k.re, &a_k.im].map(|side| side.clone().map(|end| end * k));
            E::around(&ComplexBox::enclose(&Rect { re, im }, p)?)
        };
        let a = julia.coefficients.iter().map(|a_k| times(1, a_k));
        let d = (0..).zip(&julia.coefficients).skip(1).map(|(k, a_k)| times(k, a_k));
        Ok(Polynomial {
            a: a.collect::<Fit<_>>()?,
            d: d.collect::<Fit<_>>()?,
            cost: cost(julia, p),
        })
    }

    /// f(Z) lies in f'(Z) (Z - middle) + f(middle), because enclosures are convex.
    pub fn image(&self, z: &E, p: u32) -> Outcome<E> {
        let (middle, rest) = z.split()?;
        Ok(self.slope(z, p)?.mul(&rest, p)?.add(&horner(&self.a, &middle, p)?)?)
    }

    /// f'(Z)
    pub fn slope(&self, z: &E, p: u32) -> Outcome<E> {
        horner(&self.d, z, p)
    }
}

/// Values have b bits before the point, and past 256 those cost as precision does.
fn cost(julia: &Julia, p: u32) -> u64 {
    let b = whole_bits(julia);
    let each = weight(if b > 256 { p.saturating_add(b) } else { p });
    each.saturating_mul(8).saturating_mul(julia.coefficients.len() as u64)
}

/// The number b of bits before the point.
pub fn whole_bits(julia: &Julia) -> u32 {
    let terms = u32::try_from(julia.coefficients.len()).unwrap_or(u32::MAX);
    let of_end =
        |x: &Rational| x.numer().significant_bits().saturating_sub(x.denom().significant_bits());
    let of_powers = terms.saturating_mul(Square { radius_log2: julia.radius_log2 }.bits_of_z());
    of_powers.saturating_add(ends(julia).map(of_end).max().unwrap_or(0))
}

/// The steps for rounding the coefficients, since long fractions take time.
pub fn rounding_cost(julia: &Julia) -> u64 {
    ends(julia)
        .map(|end| u64::from(end.denom().significant_bits() / 16))
        .fold(0, u64::saturating_add)
}

/// The four ends of each coefficient.
fn ends(julia: &Julia) -> impl Iterator<Item = &Rational> {
    julia.coefficients.iter().flat_map(|a| a.re.iter().chain(&a.im))
}
