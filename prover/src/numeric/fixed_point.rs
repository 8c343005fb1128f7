//! Complex fixed point, in machine words or at any precision.

use std::ops;

use mandelcert_certs::Rect;
use mandelcert_check::internal::{Fit, Int};
use rug::{Integer, ops::DivRounding};

use super::{
    float::{Field, Float, FloatExp},
    rect::middle,
};

/// `re` and `im` count units of 2^-`precision`. Every operation rounds down.
#[derive(Clone)]
pub struct FixedPoint<T = Integer> {
    pub re: T,
    pub im: T,
    pub precision: u32,
}

impl<T: Int> FixedPoint<T> {
    pub fn fit(z: &FixedPoint) -> Fit<Self> {
        Ok(FixedPoint { re: T::fit(&z.re)?, im: T::fit(&z.im)?, precision: z.precision })
    }

    pub fn big(&self) -> FixedPoint {
        FixedPoint { re: self.re.big(), im: self.im.big(), precision: self.precision }
    }

    /// z^2 + c
    #[inline(always)]
    pub fn square_plus(&self, c: &Self) -> Fit<Self> {
        let FixedPoint { re: x, im: y, precision } = self;
        let re = x.add(y)?.mul_down(&x.sub(y)?, *precision)?.add(&c.re)?;
        let im = x.add(x)?.mul_down(y, *precision)?.add(&c.im)?;
        Ok(FixedPoint { re, im, precision: *precision })
    }

    /// A large imaginary part makes the real part large one step later.
    #[inline(always)]
    pub fn is_large(&self) -> bool {
        self.re.bits() > self.precision + 2
    }
}

impl FixedPoint {
    pub fn centre_of(rect: &Rect, precision: u32) -> FixedPoint {
        let [re, im] = middle(rect).map(|part| (part << precision).floor().into_numer_denom().0);
        FixedPoint { re, im, precision }
    }

    pub fn to_float(&self) -> FloatExp {
        FloatExp::complex([&self.re, &self.im].map(|part| FloatExp::fixed(part, self.precision)))
    }

    /// With at least so many bits.
    pub fn widened(self, precision: u32) -> FixedPoint {
        let more = precision.saturating_sub(self.precision);
        FixedPoint { re: self.re << more, im: self.im << more, precision: self.precision + more }
    }

    pub fn moved(self, by: FloatExp) -> FixedPoint {
        let [re, im] = by.units(self.precision);
        FixedPoint { re: self.re + re, im: self.im + im, ..self }
    }

    pub fn distance(&self, other: &FixedPoint) -> FloatExp {
        (self.clone().widened(other.precision) - other.clone().widened(self.precision))
            .to_float()
            .modulus()
    }

    /// The square of the modulus, in squares of the unit.
    pub fn norm(&self) -> Integer {
        self.re.clone().square() + self.im.clone().square()
    }
}

impl Field for FixedPoint {
    fn one(&self) -> FixedPoint {
        FixedPoint { re: Integer::from(1) << self.precision, im: Integer::ZERO, ..*self }
    }

    fn has_escaped(&self) -> bool {
        self.is_large()
    }
}

impl ops::Add for FixedPoint {
    type Output = FixedPoint;
    fn add(self, other: FixedPoint) -> FixedPoint {
        FixedPoint { re: self.re + other.re, im: self.im + other.im, ..self }
    }
}

impl ops::Sub for FixedPoint {
    type Output = FixedPoint;
    fn sub(self, other: FixedPoint) -> FixedPoint {
        FixedPoint { re: self.re - other.re, im: self.im - other.im, ..self }
    }
}

impl ops::Mul for FixedPoint {
    type Output = FixedPoint;
    fn mul(self, other: FixedPoint) -> FixedPoint {
        let re = (self.re.clone() * &other.re - &self.im * &other.im) >> self.precision;
        FixedPoint { re, im: (self.re * other.im + self.im * other.re) >> self.precision, ..self }
    }
}

impl ops::Div for FixedPoint {
    type Output = FixedPoint;
    /// Division by 0 gives 0.
    fn div(self, other: FixedPoint) -> FixedPoint {
        let norm = other.norm().max(1.into());
        let re = self.re.clone() * &other.re + &self.im * &other.im;
        let im = self.im * other.re - self.re * other.im;
        let [re, im] = [re, im].map(|part| (part << self.precision).div_floor(&norm));
        FixedPoint { re, im, ..self }
    }
}
