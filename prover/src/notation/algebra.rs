//! Exact arithmetic on polynomials with box coefficients, within limits on size and work.

use std::sync::LazyLock;

use mandelcert_certs::Rect;
use rug::{Integer, Rational, ops::Pow};

use super::{
    refusal::Parsed,
    tokens::{MAX_DIGITS, too_many_digits},
};
use crate::numeric::is_point;

pub const MAX_DEGREE: usize = 64;

/// The constant term first. Never empty, and only a constant may end in a zero.
pub type Coefficients = Vec<Rect>;
type Ends = [Rational; 2];

pub fn is_zero(rect: &Rect) -> bool {
    rect.re.iter().chain(&rect.im).all(Rational::is_zero)
}

pub fn is_real(rect: &Rect) -> bool {
    rect.im.iter().all(Rational::is_zero)
}

/// Refuses what a manifest could not hold.
pub fn check_digits(rect: &Rect) -> Parsed<()> {
    static LARGEST: LazyLock<Integer> = LazyLock::new(|| Integer::from(10).pow(MAX_DIGITS));
    let fits = |x: &Rational| x.numer().cmp_abs(&LARGEST).is_le() && *x.denom() <= *LARGEST;
    rect.re.iter().chain(&rect.im).all(fits).then_some(()).ok_or_else(too_many_digits)
}

pub fn negated(polynomial: Coefficients) -> Coefficients {
    polynomial.into_iter().map(|Rect { re, im }| Rect { re: minus(re), im: minus(im) }).collect()
}

fn minus([least, greatest]: Ends) -> Ends {
    [-greatest, -least]
}

fn plus([a, b]: Ends, [c, d]: &Ends) -> Ends {
    [a + c, b + d]
}

fn times([a, b]: &Ends, [c, d]: &Ends) -> Ends {
    if a == b && c == d {
        let product = Rational::from(a * c);
        return [product.clone(), product];
    }
    let mut products = [a * c, a * d, b * c, b * d].map(Rational::from);
    products.sort();
    let [least, _, _, greatest] = products;
    [least, greatest]
}

/// Counts the work on one formula, so that a short text cannot ask for hours of it.
#[derive(Default)]
pub struct Algebra {
    work: u64,
}

impl Algebra {
    const MAX_WORK: u64 = 10_000_000;

    /// Reducing fractions of n words in all takes about n^1.5 steps.
    pub fn charge(&mut self, rect: &Rect) -> Parsed<()> {
        check_digits(rect)?;
        let bits = |x: &Rational| x.numer().significant_bits() + x.denom().significant_bits();
        let words = u64::from(rect.re.iter().chain(&rect.im).map(bits).sum::<u32>() / 64);
        self.work += 20 + words * words.isqrt() / 8;
        match self.work > Self::MAX_WORK {
            true => Err("it takes too much work to multiply out".into()),
            false => Ok(()),
        }
    }

    fn add_to(&mut self, total: &mut Rect, term: Rect) -> Parsed<()> {
        self.charge(&term)?;
        self.charge(total)?;
        *total = Rect { re: plus(term.re, &total.re), im: plus(term.im, &total.im) };
        check_digits(total)
    }

    pub fn sum(&mut self, mut total: Coefficients, other: Coefficients) -> Parsed<Coefficients> {
        total.resize(total.len().max(other.len()), Rect::point(0, 0));
        for (total, term) in total.iter_mut().zip(other) {
            self.add_to(total, term)?;
        }
        Ok(trimmed(total))
    }

    pub fn product(&mut self, left: &[Rect], right: &[Rect]) -> Parsed<Coefficients> {
        let degree = left.len() + right.len() - 2;
        if degree > MAX_DEGREE {
            return Err(format!("the degree is past the limit of {MAX_DEGREE}"));
        }
        self.work += degree as u64;
        let mut total = vec![Rect::point(0, 0); degree + 1];
        for (m, a) in left.iter().enumerate().filter(|(_, a)| !is_zero(a)) {
            for (n, b) in right.iter().enumerate().filter(|(_, b)| !is_zero(b)) {
                // The operands count too, since their product may cancel.
                self.charge(a)?;
                self.charge(b)?;
                let re = plus(minus(times(&a.im, &b.im)), &times(&a.re, &b.re));
                let im = plus(times(&a.re, &b.im), &times(&a.im, &b.re));
                self.add_to(&mut total[m + n], Rect { re, im })?;
            }
        }
        Ok(trimmed(total))
    }

    pub fn reciprocal(&mut self, divisor: &[Rect]) -> Parsed<Coefficients> {
        let [divisor] = divisor else { return Err("a polynomial cannot divide by z".into()) };
        if !is_point(divisor) {
            return Err("it divides by a box".into());
        }
        if is_zero(divisor) {
            return Err("it divides by zero".into());
        }
        let (re, im) = (divisor.re[0].clone(), divisor.im[0].clone());
        let norm = re.clone().square() + im.clone().square();
        let inverse = Rect::point(re / &norm, -im / &norm);
        self.charge(&inverse)?;
        Ok(vec![inverse])
    }

    /// By squaring, so that a huge power meets a limit within a few steps.
    pub fn power(&mut self, base: Coefficients, exponent: u32) -> Parsed<Coefficients> {
        let mut result = vec![Rect::point(1, 0)];
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            result = self.product(&result, &result)?;
            if exponent >> bit & 1 == 1 {
                result = self.product(&result, &base)?;
            }
        }
        Ok(result)
    }
}

fn trimmed(mut polynomial: Coefficients) -> Coefficients {
    polynomial.truncate(polynomial.iter().rposition(|a| !is_zero(a)).unwrap_or(0) + 1);
    polynomial
}
