//! Balls, as in arithmetic.md. For any points of the operands, the exact result of an operation lies
//! in the ball that it returns.

use std::ops::{Add, Mul, Sub};

use anyhow::{Result, ensure};
use dashu_int::ops::{Abs, BitTest};

use crate::{
    boxes::ComplexBox,
    numbers::{Integer, Rational, Rect, dyadic, isqrt},
};

/// Balls keep so many more bits than their witness names. Any number is sound. This one makes our
/// roundings smaller than the room that those of the specification leave.
const MORE_BITS: usize = 4;

/// The closed disc about x + yi of radius r, in units of 2^-p. Operands have the same p.
#[derive(Clone, PartialEq)]
pub struct Ball {
    x: Integer,
    y: Integer,
    r: Integer,
    p: usize,
}

impl Ball {
    /// A ball that holds the rectangle.
    pub fn around(rect: &Rect, precision: usize) -> Ball {
        let p = precision + MORE_BITS;
        let ComplexBox { re, im } = ComplexBox::enclose(rect, p);
        let (x, y) = (re.middle(), im.middle());
        // The middle is rounded down, so the upper right corner is the furthest.
        let corner = Ball { x: re.hi - &x, y: im.hi - &y, r: Integer::ZERO, p };
        Ball { x, y, r: (corner.modulus() + 1_u8).min(corner.x + corner.y), p }
    }

    /// Exactly the disc about (x + yi) 2^-e of radius r 2^-e.
    pub fn disc([x, y, r]: &[Integer; 3], e: usize, precision: usize) -> Result<Ball> {
        ensure!(*r > Integer::ZERO, "the radius is not positive");
        ensure!(e <= precision, "the radius is finer than the precision");
        let p = precision + MORE_BITS;
        Ok(Ball { x: x << (p - e), y: y << (p - e), r: r << (p - e), p })
    }

    /// The whole number n, at this ball's precision.
    pub fn constant(&self, n: i64) -> Ball {
        Ball { x: Integer::from(n) << self.p, y: Integer::ZERO, r: Integer::ZERO, p: self.p }
    }

    pub fn midpoint(&self) -> Ball {
        Ball { r: Integer::ZERO, ..self.clone() }
    }

    /// The ball less its midpoint.
    pub fn rest(&self) -> Ball {
        Ball { r: self.r.clone(), ..self.constant(0) }
    }

    pub fn conjugate(&self) -> Ball {
        Ball { y: -&self.y, ..self.clone() }
    }

    /// Holds |x| + |y|i for each point x + yi, since that moves no two points further apart.
    pub fn absolute(&self) -> Ball {
        Ball { x: (&self.x).abs(), y: (&self.y).abs(), ..self.clone() }
    }

    /// A ball that holds every point within `distance` of this one.
    pub fn widened(&self, distance: &Rational) -> Ball {
        Ball { r: &self.r + (distance * dyadic(1, self.p as isize)).ceil(), ..self.clone() }
    }

    /// |x + yi| in units, rounded down. So one more is above it.
    fn modulus(&self) -> Integer {
        isqrt(&self.x * &self.x + &self.y * &self.y)
    }

    fn value(&self, units: Integer) -> Rational {
        dyadic(units, -(self.p as isize))
    }

    /// The real and the imaginary part of the midpoint.
    pub fn centre(&self) -> [Rational; 2] {
        [self.value(self.x.clone()), self.value(self.y.clone())]
    }

    pub fn radius(&self) -> Rational {
        self.value(self.r.clone())
    }

    /// A lower bound on |z| in the ball.
    pub fn min(&self) -> Rational {
        self.value((self.modulus() - &self.r).max(Integer::ZERO))
    }

    /// An upper bound on |z| in the ball.
    pub fn max(&self) -> Rational {
        self.value(self.modulus() + 1 + &self.r)
    }

    /// Whether the ball is shown to miss 0.
    pub fn is_nonzero(&self) -> bool {
        (&self.x).abs() > self.r || (&self.y).abs() > self.r
    }

    /// Whether |x|, |y| and r all stand for less than 2^k. No proof uses this. It only ends loops.
    pub fn is_below(&self, k: isize) -> bool {
        [&self.x, &self.y, &self.r].iter().all(|n| n.bit_len() as isize <= self.p as isize + k)
    }

    pub fn bounding_rect(&self) -> Rect {
        let side = |n: &Integer| [self.value(n - &self.r), self.value(n + &self.r)];
        Rect { re: side(&self.x), im: side(&self.y) }
    }

    pub fn double(self) -> Ball {
        Ball { x: self.x << 1, y: self.y << 1, r: self.r << 1, p: self.p }
    }

    /// |(a + e)² - a²| ≤ (2|a| + |e|) |e|. The 3 pays 1 for the shift of the radius, and 2 > √2 for those
    /// of the midpoint.
    pub fn square(&self) -> Ball {
        let Ball { x, y, r, p } = self;
        let (xx, yy) = (x * x, y * y);
        let a = isqrt(&xx + &yy) + 1_u8;
        Ball { x: (xx - yy) >> p, y: (x * y) >> (p - 1), r: ((((a << 1) + r) * r) >> p) + 3, p: *p }
    }

    /// |(a + e)/(b + f) - a/b| ≤ (|e| + |a/b| |f|) / |b + f|. The last 3 is as for a square: a division
    /// rounds toward 0, so it too is less than 1 off.
    pub fn over(&self, divisor: &Ball) -> Result<Ball> {
        let (Ball { x, y, r, p }, Ball { x: u, y: v, r: t, .. }) = (self, divisor);
        let b = divisor.modulus();
        ensure!(b > *t, "a divisor is not shown to differ from 0");
        let norm = u * u + v * v;
        let (x, y) = (((x * u + y * v) << p) / &norm, ((y * u - x * v) << p) / &norm);
        let rounded = Ball { x, y, r: Integer::ZERO, p: *p };
        // At least |a/b|, with 1 for the root and 2 > √2 for the rounded parts.
        let q = rounded.modulus() + 3_u8;
        Ok(Ball { r: ((r << p) + q * t) / (b - t) + 3, ..rounded })
    }
}

impl Add<&Ball> for Ball {
    type Output = Ball;

    fn add(self, other: &Ball) -> Ball {
        Ball { x: self.x + &other.x, y: self.y + &other.y, r: self.r + &other.r, p: self.p }
    }
}

impl Sub<&Ball> for Ball {
    type Output = Ball;

    fn sub(self, other: &Ball) -> Ball {
        Ball { x: self.x - &other.x, y: self.y - &other.y, r: self.r + &other.r, p: self.p }
    }
}

impl Mul for &Ball {
    type Output = Ball;

    /// |(a + e)(b + f) - ab| ≤ (|a| + |e|) |f| + |b| |e|. The 3 is as for a square.
    fn mul(self, other: &Ball) -> Ball {
        let (Ball { x, y, r, p }, Ball { x: u, y: v, r: t, .. }) = (self, other);
        let (a, b) = (self.modulus() + 1_u8, other.modulus() + 1_u8);
        Ball {
            x: (x * u - y * v) >> p,
            y: (x * v + y * u) >> p,
            r: (((a + r) * t + b * r) >> p) + 3,
            p: *p,
        }
    }
}
