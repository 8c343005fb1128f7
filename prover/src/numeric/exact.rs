//! Polynomials whose coefficients have rational parts. The constant term comes first, and the last is not 0.

use mandelcert_certs::Rect;
use mandelcert_check::internal::{
    Gaussian,
    gaussian::{plus_multiple, product},
};
use num_complex::Complex64;
use rug::{Integer, Rational};

use super::rect::{log2, middle};

/// Euclid's algorithm gives up after so many products of words, or about ten seconds.
const MOST_WORK: u64 = 1 << 29;

#[derive(Clone, Debug, PartialEq)]
pub struct Exact(pub Vec<Gaussian>);

impl Exact {
    fn trimmed(mut terms: Vec<Gaussian>) -> Exact {
        terms.truncate(terms.iter().rposition(|a| !a.is_zero()).map_or(0, |last| last + 1));
        Exact(terms)
    }

    /// A box stands for its middle.
    pub fn of(coefficients: &[Rect]) -> Exact {
        Exact::trimmed(
            coefficients.iter().map(middle).map(|[re, im]| Gaussian { re, im }).collect(),
        )
    }

    pub fn rects(&self) -> Vec<Rect> {
        if self.0.is_empty() {
            vec![Rect::point(0, 0)]
        } else {
            self.0.iter().map(Gaussian::rect).collect()
        }
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn minus(&self, other: &Exact) -> Exact {
        Exact::trimmed(plus_multiple(&self.0, &Gaussian::real(-1), &other.0))
    }

    pub fn times(&self, other: &Exact) -> Exact {
        Exact::trimmed(product(&self.0, &other.0))
    }

    pub fn times_z(&self) -> Exact {
        self.times(&Exact(vec![Gaussian::default(), Gaussian::real(1)]))
    }

    pub fn scaled(&self, factor: &Gaussian) -> Exact {
        Exact::trimmed(plus_multiple(&[], factor, &self.0))
    }

    pub fn derivative(&self) -> Exact {
        Exact((0u32..).zip(&self.0).skip(1).map(|(k, a)| a.times(&Gaussian::real(k))).collect())
    }

    pub fn at(&self, z: &Gaussian) -> Gaussian {
        self.0.iter().rfold(Gaussian::default(), |sum, a| sum.times(z).plus(a))
    }

    /// The reciprocal of the leading coefficient, or 1 for the polynomial 0.
    pub fn normaliser(&self) -> Gaussian {
        self.0.last().and_then(Gaussian::reciprocal).unwrap_or(Gaussian::real(1))
    }

    /// The least number that makes every part whole.
    pub fn denominator(&self) -> Integer {
        let parts = self.0.iter().flat_map(|a| [&a.re, &a.im]);
        parts.fold(1.into(), |all: Integer, part| all.lcm(part.denom()))
    }

    /// The quotient and the remainder, for a divisor that is not 0.
    pub fn divided(&self, divisor: &Exact) -> (Exact, Exact) {
        let (mut rest, over_leading) = (self.0.clone(), divisor.normaliser());
        let mut quotient =
            vec![Gaussian::default(); (rest.len() + 1).saturating_sub(divisor.0.len())];
        for k in (0..quotient.len()).rev() {
            quotient[k] = rest[k + divisor.degree()].times(&over_leading);
            let reduced = plus_multiple(&rest[k..], &quotient[k].negated(), &divisor.0);
            rest.splice(k.., reduced);
        }
        (Exact::trimmed(quotient), Exact::trimmed(rest))
    }

    /// The greatest common divisor, with the leading coefficient 1. None if that is too much work.
    pub fn gcd(&self, other: &Exact) -> Option<Exact> {
        let (mut a, mut b, mut work) = (self.clone(), other.clone(), 0);
        while !b.0.is_empty() {
            b = b.scaled(&b.normaliser());
            let bits = |x: &Rational| x.numer().significant_bits() + x.denom().significant_bits();
            let words = b.0.iter().map(|x| u64::from(bits(&x.re) + bits(&x.im)) / 64).max()?;
            let products = b.0.len() * (a.0.len() + 2).saturating_sub(b.0.len());
            work += products as u64 * (words + 1) * (words.isqrt() + 1);
            if work > MOST_WORK {
                return None;
            }
            (a, b) = (b.clone(), a.divided(&b).1);
        }
        Some(a.scaled(&a.normaliser()))
    }

    /// Some multiple of it in doubles, which has the same roots.
    pub fn rough(&self) -> Vec<Complex64> {
        let sizes = self.0.iter().filter(|a| !a.is_zero()).map(|a| log2(&a.above()));
        let shift = sizes.max().unwrap_or(0) as i32;
        let part = |x: &Rational| (x.clone() >> shift).to_f64();
        self.0.iter().map(|a| Complex64::new(part(&a.re), part(&a.im))).collect()
    }
}
