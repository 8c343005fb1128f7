//! Milnor's series for the area of a connected quadratic filled Julia set. Not certified.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::numeric::cis;

/// Gronwall's area formula, cut off after the coefficient a_`terms`.
///
/// The map w B(1/w^2) takes the outside of the unit disc to that of K, where B(x) is the sum of
/// b_k x^k and b_k = a_2k. None where the sum has run away, as it does for c outside M.
pub fn area(c: Complex64, terms: usize) -> Option<f64> {
    let b = coefficients(c, (terms / 2 + 1).max(2));
    let lost: f64 = (1..b.len()).map(|k| (2 * k - 1) as f64 * b[k].norm_sqr()).sum();
    (lost <= 1.0).then_some(PI * (1.0 - lost))
}

/// About the most memory that `area` takes: ten arrays, each as long as the last transform.
pub fn bytes(terms: usize) -> u64 {
    10 * (size_of::<Complex64>() * (terms / 2 + 1).next_power_of_two()) as u64
}

/// The map turns squaring into z^2 + c, so B(x)^2 = B(x^2) - c x. Each step of Newton's method for
/// that root doubles the known terms of B, and those of 1/B.
fn coefficients(c: Complex64, count: usize) -> Vec<Complex64> {
    let (mut b, mut inverse) = (vec![Complex64::ONE, -c / 2.0], vec![Complex64::ONE]);
    while b.len() < count {
        let n = b.len();
        let (short, long) = (Fourier::of(n), Fourier::of(2 * n));
        let known = short.transform(&inverse);
        let excess = short.product(&short.transform(&b), &known);
        let correction = short.product(&short.transform(&excess[n / 2..]), &known);
        inverse.extend(correction[..n / 2].iter().map(|term| -term));

        let spectrum = long.transform(&b);
        let square = long.product(&spectrum, &spectrum);
        let wanted = |k: usize| if k.is_multiple_of(2) { b[k / 2] } else { Complex64::ZERO };
        let lack: Vec<_> = (n..2 * n).map(|k| (wanted(k) - square[k]) / 2.0).collect();
        b.extend(&long.product(&long.transform(&lack), &long.transform(&inverse))[..n]);
    }
    b.truncate(count);
    b
}

/// The fast Fourier transform of one length n, a power of two. It holds half of the nth roots of 1.
struct Fourier(Vec<Complex64>);

impl Fourier {
    fn of(n: usize) -> Fourier {
        Fourier((0..n / 2).map(|k| cis(TAU * k as f64 / n as f64)).collect())
    }

    /// The values of a polynomial at the roots of 1, in an order that only `product` needs to know.
    fn transform(&self, terms: &[Complex64]) -> Vec<Complex64> {
        let mut values = terms.to_vec();
        values.resize(2 * self.0.len(), Complex64::ZERO);
        for level in (0..values.len().ilog2()).rev() {
            self.mix(&mut values, level, |a, b, root| (a + b, (a - b) * root));
        }
        values
    }

    /// The product modulo x^n - 1 of the polynomials that have these values.
    fn product(&self, left: &[Complex64], right: &[Complex64]) -> Vec<Complex64> {
        let share = 1.0 / left.len() as f64;
        let mut terms: Vec<_> = left.iter().zip(right).map(|(a, b)| a * b * share).collect();
        for level in 0..terms.len().ilog2() {
            self.mix(&mut terms, level, |a, b, root| (a + b * root.conj(), a - b * root.conj()));
        }
        terms
    }

    /// Combines each two entries that are 2^`level` apart.
    #[inline(always)]
    fn mix(
        &self,
        entries: &mut [Complex64],
        level: u32,
        pair: impl Fn(Complex64, Complex64, Complex64) -> (Complex64, Complex64),
    ) {
        let stride = self.0.len() >> level;
        for block in entries.chunks_mut(2 << level) {
            let (low, high) = block.split_at_mut(1 << level);
            for (k, (a, b)) in low.iter_mut().zip(high).enumerate() {
                (*a, *b) = pair(*a, *b, self.0[k * stride]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn newtons_method_gives_the_terms_of_the_recurrence() {
        for c in [Complex64::I, Complex64::new(-0.12, 0.74), 0.25.into(), (-1.99).into()] {
            let b = coefficients(c, 1500);
            for k in 2..b.len() {
                let square: Complex64 = (0..=k).map(|j| b[j] * b[k - j]).sum();
                let wanted = if k % 2 == 0 { b[k / 2] } else { Complex64::ZERO };
                assert!((square - wanted).norm_sqr() < 1e-26, "{c}, {k}");
            }
        }
    }

    #[test]
    fn the_series_gives_known_areas() {
        let at = |c: f64| area(c.into(), 4000);
        assert_eq!(at(0.0), Some(PI));
        assert_eq!(at(-2.0), Some(0.0));
        assert_eq!(at(1.0), None);
        assert!((0.0..1e-4).contains(&(at(-0.2).unwrap() - 3.0673885651)));
    }
}
