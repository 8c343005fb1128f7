//! Complex floating point for guesses: doubles, and doubles with an exponent of their own.
//!
//! Only operations that IEEE 754 rounds exactly are used, so every machine guesses the same.

use std::ops::{Add, Div, Mul, Sub};

use num_complex::Complex64;
use rug::{Integer, Rational};

/// What Newton's method needs of a complex number, at any precision.
pub trait Field:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// 1, at the precision of this number.
    fn one(&self) -> Self;
    /// Whether an orbit that has come here is on its way to infinity.
    fn has_escaped(&self) -> bool;
}

/// `Complex64` or `FloatExp`.
pub trait Float: Field + Copy + From<f64> + From<FloatExp> + Into<FloatExp> {
    fn modulus(self) -> Self;
    /// Whether the modulus is less than the other's. False where either is not a number.
    fn below(self, other: Self) -> bool;
}

impl<N: Float> Field for N {
    fn one(&self) -> N {
        1.0.into()
    }

    fn has_escaped(&self) -> bool {
        !self.below(2.5.into())
    }
}

/// Unlike `hypot`, this gives the same bits on every machine.
pub fn modulus(z: Complex64) -> f64 {
    z.norm_sqr().sqrt()
}

impl Float for Complex64 {
    #[inline]
    fn modulus(self) -> Self {
        modulus(self).into()
    }

    #[inline]
    fn below(self, other: Self) -> bool {
        self.norm_sqr() < other.norm_sqr()
    }
}

/// `mantissa` times 2^`exponent`. The mantissa's larger part lies in [1, 2), unless both are 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FloatExp {
    mantissa: Complex64,
    exponent: i64,
}

/// The exponent of 0. Its negative stands for infinity.
const LEAST: i64 = -(1 << 30);

/// 2^k, which is 0 or infinite past the range of doubles.
#[inline]
pub fn two_to(k: i64) -> f64 {
    f64::from_bits(((k + 1023).clamp(0, 2047) as u64) << 52)
}

impl FloatExp {
    const ZERO: FloatExp = FloatExp { mantissa: Complex64::ZERO, exponent: LEAST };

    #[inline]
    fn new(mantissa: Complex64, exponent: i64) -> FloatExp {
        let biased = |part: f64| (part.abs().to_bits() >> 52) as i64;
        match biased(mantissa.re).max(biased(mantissa.im)) - 1023 {
            -1023 => FloatExp::ZERO,
            1023.. => FloatExp { mantissa: Complex64::ONE, exponent: -LEAST },
            k => FloatExp {
                mantissa: mantissa * two_to(-k),
                exponent: (exponent + k).clamp(LEAST, -LEAST),
            },
        }
    }

    pub fn complex([re, im]: [FloatExp; 2]) -> FloatExp {
        re + im * Complex64::I.into()
    }

    pub fn of(value: &Rational) -> FloatExp {
        FloatExp::fixed(value.numer(), 0) / FloatExp::fixed(value.denom(), 0)
    }

    /// `units` times 2^-`precision`.
    pub fn fixed(units: &Integer, precision: u32) -> FloatExp {
        let (mantissa, exponent) = units.to_f64_exp();
        FloatExp::new(mantissa.into(), i64::from(exponent) - i64::from(precision))
    }

    /// Times 2^k.
    pub fn scaled(self, k: i64) -> FloatExp {
        FloatExp::new(self.mantissa, self.exponent + k)
    }

    /// The two parts in whole units of 2^-`precision`.
    pub fn units(self, precision: u32) -> [Integer; 2] {
        let shift = (self.exponent + i64::from(precision) - 60).clamp(-64, 1 << 24) as i32;
        let parts = [self.mantissa.re, self.mantissa.im];
        parts.map(|part| Integer::from((part * two_to(60)) as i64) << shift)
    }

    /// The bits after the point before the first that is not 0.
    pub fn depth(self) -> u32 {
        (-self.exponent).max(0) as u32
    }

    pub fn re(self) -> f64 {
        self.mantissa.re * two_to(self.exponent)
    }

    /// A lower bound on the logarithm of a positive real, by the chord of its binade.
    pub fn ln(self) -> f64 {
        (self.exponent as f64 + self.mantissa.re - 1.0) * std::f64::consts::LN_2
    }

    #[inline]
    fn aligned(self, exponent: i64) -> Complex64 {
        // Far smaller terms are dropped before they can become subnormal, which is slow.
        let k = self.exponent - exponent;
        self.mantissa * if k < -400 { 0.0 } else { two_to(k) }
    }
}

impl Float for FloatExp {
    fn modulus(self) -> FloatExp {
        FloatExp::new(self.mantissa.modulus(), self.exponent)
    }

    #[inline]
    fn below(self, other: FloatExp) -> bool {
        let exponent = self.exponent.max(other.exponent);
        self.aligned(exponent).below(other.aligned(exponent))
    }
}

impl From<f64> for FloatExp {
    #[inline]
    fn from(real: f64) -> FloatExp {
        FloatExp::new(real.into(), 0)
    }
}

impl From<Complex64> for FloatExp {
    fn from(value: Complex64) -> FloatExp {
        FloatExp::new(value, 0)
    }
}

impl From<FloatExp> for Complex64 {
    fn from(value: FloatExp) -> Complex64 {
        value.mantissa * two_to(value.exponent)
    }
}

impl Add for FloatExp {
    type Output = FloatExp;
    #[inline(always)]
    fn add(self, other: FloatExp) -> FloatExp {
        let exponent = self.exponent.max(other.exponent);
        FloatExp::new(self.aligned(exponent) + other.aligned(exponent), exponent)
    }
}

impl Sub for FloatExp {
    type Output = FloatExp;
    #[inline]
    fn sub(self, other: FloatExp) -> FloatExp {
        self.add(FloatExp { mantissa: -other.mantissa, ..other })
    }
}

impl Mul for FloatExp {
    type Output = FloatExp;
    #[inline]
    fn mul(self, other: FloatExp) -> FloatExp {
        FloatExp::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for FloatExp {
    type Output = FloatExp;
    fn div(self, other: FloatExp) -> FloatExp {
        FloatExp::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_doubles_far_past_their_range() {
        let tiny = FloatExp::of(&(Rational::from(1) >> 5000u32));
        let (a, b) = (Complex64::new(0.3, -1.7), Complex64::new(-40.0, 0.125));
        let (x, y) = (FloatExp::from(a) * tiny, FloatExp::from(b) * tiny);
        assert_eq!(Complex64::from((x + y) / tiny), a + b);
        assert_eq!(Complex64::from((x - y) / tiny), a - b);
        assert_eq!(Complex64::from(x * y / tiny / tiny), a * b);
        assert!(x.below(y) && !y.below(x) && FloatExp::ZERO.below(x));
        assert_eq!((tiny.depth(), y.units(5003)), (5000, [(-320).into(), 1.into()]));
    }
}
