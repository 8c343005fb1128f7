//! Intervals and boxes, exactly as in arithmetic.md. For any points of the operands, the exact result
//! of an operation lies in the set that it returns.

use std::ops::{Add, Mul, Sub};

use dashu_int::ops::BitTest;

use crate::numbers::{Integer, Rational, Rect, dyadic};

/// The closed interval from lo to hi, in units of 2^-p. Operands have the same p.
#[derive(Clone)]
pub struct Interval {
    pub lo: Integer,
    pub hi: Integer,
    p: usize,
}

impl Interval {
    fn enclose([lo, hi]: &[Rational; 2], p: usize) -> Interval {
        let one = dyadic(1, p as isize);
        Interval { lo: (lo * &one).floor(), hi: (hi * &one).ceil(), p }
    }

    /// Rounds outward the ends of a product, which are in units of 2^-2p. A shift rounds down.
    fn rounded(lo: Integer, hi: Integer, p: usize) -> Interval {
        Interval { lo: lo >> p, hi: -(-hi >> p), p }
    }

    pub fn middle(&self) -> Integer {
        (&self.lo + &self.hi) >> 1
    }

    fn square(&self) -> Interval {
        let nearest = self.lo.clone().max(-&self.hi).max(Integer::ZERO);
        let furthest = self.hi.clone().max(-&self.lo);
        Interval::rounded(&nearest * &nearest, &furthest * &furthest, self.p)
    }
}

impl Add<&Interval> for Interval {
    type Output = Interval;

    fn add(self, other: &Interval) -> Interval {
        Interval { lo: self.lo + &other.lo, hi: self.hi + &other.hi, p: self.p }
    }
}

impl Sub<&Interval> for Interval {
    type Output = Interval;

    fn sub(self, other: &Interval) -> Interval {
        Interval { lo: self.lo - &other.hi, hi: self.hi - &other.lo, p: self.p }
    }
}

impl Mul for &Interval {
    type Output = Interval;

    fn mul(self, other: &Interval) -> Interval {
        let ((a, b), (c, d)) = ((&self.lo, &self.hi), (&other.lo, &other.hi));
        let mut products = [a * c, a * d, b * c, b * d];
        products.sort();
        let [least, _, _, greatest] = products;
        Interval::rounded(least, greatest, self.p)
    }
}

#[derive(Clone)]
pub struct ComplexBox {
    pub re: Interval,
    pub im: Interval,
}

impl ComplexBox {
    /// The least box of precision p that holds the rectangle.
    pub fn enclose(rect: &Rect, p: usize) -> ComplexBox {
        ComplexBox { re: Interval::enclose(&rect.re, p), im: Interval::enclose(&rect.im, p) }
    }

    pub fn rect(&self) -> Rect {
        let side = |x: &Interval| [&x.lo, &x.hi].map(|end| dyadic(end.clone(), -(x.p as isize)));
        Rect { re: side(&self.re), im: side(&self.im) }
    }

    /// A point near the middle, and the box less that point.
    pub fn split(&self) -> [ComplexBox; 2] {
        let point = |x: &Interval| Interval { lo: x.middle(), hi: x.middle(), p: x.p };
        let (re, im) = (point(&self.re), point(&self.im));
        let rest = ComplexBox { re: self.re.clone() - &re, im: self.im.clone() - &im };
        [ComplexBox { re, im }, rest]
    }

    /// One unit wider on all four sides.
    pub fn widened(self) -> ComplexBox {
        let side = |x: Interval| Interval { lo: x.lo - 1, hi: x.hi + 1, p: x.p };
        ComplexBox { re: side(self.re), im: side(self.im) }
    }

    /// Whether all four ends stand for less than 2^k in size. No proof uses this. It only ends loops.
    pub fn is_below(&self, k: isize) -> bool {
        let ends = [&self.re.lo, &self.re.hi, &self.im.lo, &self.im.hi];
        ends.iter().all(|n| n.bit_len() as isize <= self.re.p as isize + k)
    }

    pub fn square(&self) -> ComplexBox {
        let ComplexBox { re: x, im: y } = self;
        ComplexBox { re: x.square() - &y.square(), im: &(x.clone() + x) * y }
    }
}

impl Add<&ComplexBox> for ComplexBox {
    type Output = ComplexBox;

    fn add(self, other: &ComplexBox) -> ComplexBox {
        ComplexBox { re: self.re + &other.re, im: self.im + &other.im }
    }
}

impl Mul for &ComplexBox {
    type Output = ComplexBox;

    fn mul(self, other: &ComplexBox) -> ComplexBox {
        let (ComplexBox { re: x, im: y }, ComplexBox { re: u, im: v }) = (self, other);
        ComplexBox { re: x * u - &(y * v), im: x * v + &(y * u) }
    }
}
