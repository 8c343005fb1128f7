//! Closed intervals and rectangles. A result that the precision can hold is exact.

use mandelcert_certs::Rect;
use rug::Rational;

use super::int::{Fit, Int, long};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval<T> {
    pub lo: T,
    pub hi: T,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ComplexBox<T> {
    pub re: Interval<T>,
    pub im: Interval<T>,
}

impl<T: Int> Interval<T> {
    #[inline(always)]
    pub fn point(value: T) -> Self {
        Interval { lo: value.clone(), hi: value }
    }

    fn enclose([lo, hi]: &[Rational; 2], p: u32) -> Fit<Self> {
        let scaled = |end: &Rational| (end.numer().clone() << p, end.denom().clone());
        let ((lo, below), (hi, above)) = (scaled(lo), scaled(hi));
        let (lo, hi) = (lo.div_rem_floor(below).0, hi.div_rem_ceil(above).0);
        Ok(Interval { lo: T::fit(&lo)?, hi: T::fit(&hi)? })
    }

    /// Rounded down, so `hi` is the end that lies further from it.
    #[inline(always)]
    pub fn middle(&self) -> Fit<T> {
        Ok(self.lo.add(&self.hi)?.shr(1))
    }

    #[inline(always)]
    pub fn widen(&self, margin: &T) -> Fit<Self> {
        Ok(Interval { lo: self.lo.sub(margin)?, hi: self.hi.add(margin)? })
    }

    #[inline(always)]
    fn add(&self, other: &Self) -> Fit<Self> {
        Ok(Interval { lo: self.lo.add(&other.lo)?, hi: self.hi.add(&other.hi)? })
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Fit<Self> {
        Ok(Interval { lo: self.lo.sub(&other.hi)?, hi: self.hi.sub(&other.lo)? })
    }

    #[inline(always)]
    fn mul(&self, other: &Self, p: u32) -> Fit<Self> {
        long!(T, {
            let extreme = |round: fn(&T, &T, u32) -> Fit<T>, pick: fn(T, T) -> T| {
                let with = |a: &T| Ok(pick(round(a, &other.lo, p)?, round(a, &other.hi, p)?));
                Ok(pick(with(&self.lo)?, with(&self.hi)?))
            };
            Ok(Interval { lo: extreme(T::mul_down, T::min)?, hi: extreme(T::mul_up, T::max)? })
        })
    }

    #[inline(always)]
    fn square(&self, p: u32) -> Fit<Self> {
        long!(T, {
            let least = self.lo.clone().max(self.hi.neg()?).max(0.into());
            let most = self.hi.clone().max(self.lo.neg()?);
            Ok(Interval { lo: least.mul_down(&least, p)?, hi: most.mul_up(&most, p)? })
        })
    }
}

impl<T: Int> ComplexBox<T> {
    /// The smallest box at this precision that holds `rect`.
    pub fn enclose(rect: &Rect, p: u32) -> Fit<Self> {
        Ok(ComplexBox { re: Interval::enclose(&rect.re, p)?, im: Interval::enclose(&rect.im, p)? })
    }

    /// The square `[-radius, radius]^2`.
    pub fn centred(radius: &T) -> Fit<Self> {
        let side = Interval::point(0.into()).widen(radius)?;
        Ok(ComplexBox { re: side.clone(), im: side })
    }

    #[inline(always)]
    pub fn contains(&self, inner: &Self) -> bool {
        let holds = |a: &Interval<T>, b: &Interval<T>| a.lo <= b.lo && b.hi <= a.hi;
        holds(&self.re, &inner.re) && holds(&self.im, &inner.im)
    }

    /// Encloses |z|^2.
    pub fn norm(&self, p: u32) -> Fit<Interval<T>> {
        self.re.square(p)?.add(&self.im.square(p)?)
    }
}

impl<T: Int> Enclosure for ComplexBox<T> {
    type Int = T;

    fn around(set: &Self) -> Fit<Self> {
        Ok(set.clone())
    }

    fn bounding_box(&self) -> Fit<Self> {
        Ok(self.clone())
    }

    fn split(&self) -> Fit<(Self, Self)> {
        let (re, im) = (Interval::point(self.re.middle()?), Interval::point(self.im.middle()?));
        let rest = ComplexBox { re: self.re.sub(&re)?, im: self.im.sub(&im)? };
        Ok((ComplexBox { re, im }, rest))
    }

    #[inline(always)]
    fn add(&self, other: &Self) -> Fit<Self> {
        Ok(ComplexBox { re: self.re.add(&other.re)?, im: self.im.add(&other.im)? })
    }

    fn mul(&self, other: &Self, p: u32) -> Fit<Self> {
        let re = self.re.mul(&other.re, p)?.sub(&self.im.mul(&other.im, p)?)?;
        let im = self.re.mul(&other.im, p)?.add(&self.im.mul(&other.re, p)?)?;
        Ok(ComplexBox { re, im })
    }

    #[inline(always)]
    fn square(&self, p: u32) -> Fit<Self> {
        let re = self.re.square(p)?.sub(&self.im.square(p)?)?;
        Ok(ComplexBox { re, im: self.re.add(&self.re)?.mul(&self.im, p)? })
    }

    fn certainly_beyond(&self, radius: &T, p: u32) -> Fit<bool> {
        Ok(self.norm(p)?.lo > radius.mul_up(radius, p)?)
    }

    fn certainly_within(&self, radius: &T, p: u32) -> Fit<bool> {
        Ok(self.norm(p)?.hi <= radius.mul_down(radius, p)?)
    }
}

/// What an orbit needs of a box or a ball. A box is what either is made from.
pub trait Enclosure: Clone {
    type Int: Int;
    fn around(set: &ComplexBox<Self::Int>) -> Fit<Self>;
    fn bounding_box(&self) -> Fit<ComplexBox<Self::Int>>;
    /// A point of the set, and the set less that point.
    fn split(&self) -> Fit<(Self, Self)>;
    fn add(&self, other: &Self) -> Fit<Self>;
    fn mul(&self, other: &Self, p: u32) -> Fit<Self>;
    fn square(&self, p: u32) -> Fit<Self>;
    /// True only if |z| > `radius` at every point.
    fn certainly_beyond(&self, radius: &Self::Int, p: u32) -> Fit<bool>;
    /// True only if |z| <= `radius` at every point.
    fn certainly_within(&self, radius: &Self::Int, p: u32) -> Fit<bool>;
}
