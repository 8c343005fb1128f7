//! "Floating balls" in `spec/floating.md`: balls with an exponent, which keep p leading bits.

use rug::Integer;

use super::{
    ball::Ball,
    bound::{Bound, DIGITS, root_up, shift},
    boxes::Enclosure,
    int::{Fit, Int, Overflow},
};

/// The disc about (x + yi) 2^e of radius r 2^e, for the ball (x, y; r).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Floating<T> {
    ball: Ball<T>,
    e: i64,
}

/// A ball around this one over 2^k. Unlike `Ball::scale` it adds 3 even for k = 0, which saves a branch.
#[inline(always)]
fn coarser<T: Int>(Ball { re, im, radius }: &Ball<T>, k: u32) -> Fit<Ball<T>> {
    Ok(Ball { re: re.shr(k), im: im.shr(k), radius: radius.shr(k).plus(3)? })
}

/// The binary digits of the size |x| + |y| + r + 1.
#[inline(always)]
fn digits<T: Int>(ball: &Ball<T>) -> Fit<i64> {
    Ok(ball.re.abs()?.add(&ball.im.abs()?)?.add(&ball.radius)?.plus(1)?.bits().into())
}

impl<T: Int> Floating<T> {
    /// A normal ball around `ball`, whose numbers have this precision.
    pub fn of(ball: &Ball<Integer>, precision: u32, p: u32) -> Fit<Self> {
        let k = i64::from(ball.bits().saturating_sub(p));
        Floating { ball: Ball::fit(&ball.scale(k.neg()?)?)?, e: k.minus(precision.into())? }
            .normal(p)
    }

    /// A normal ball around n 2^-precision, for an n of at most p bits.
    #[inline(always)]
    pub fn real(n: i64, precision: u32, p: u32) -> Fit<Self> {
        Floating { ball: Ball::real(n.into()), e: i64::from(precision).neg()? }.normal(p)
    }

    /// A disc about 0 of at least this radius.
    #[inline(always)]
    pub fn disc(radius: Bound, p: u32) -> Fit<Self> {
        let e = radius.top()?.minus(p.into())?;
        Ok(Floating { ball: Ball { radius: radius.units(e)?, ..Ball::zero() }, e })
    }

    /// A ball around this one, whose size has about p digits.
    #[inline(always)]
    pub fn normal(&self, p: u32) -> Fit<Self> {
        let k = digits(&self.ball)?.minus(p.into())?;
        Ok(Floating { ball: coarser(&self.ball.scale(k.neg()?.plus(3)?)?, 3)?, e: self.e.plus(k)? })
    }

    #[inline(always)]
    pub fn exponent(&self) -> i64 {
        self.e
    }

    #[inline(always)]
    pub fn midpoint(&self) -> Self {
        Floating { ball: self.ball.midpoint(), e: self.e }
    }

    #[inline(always)]
    pub fn doubled(&self) -> Fit<Self> {
        Ok(Floating { ball: self.ball.clone(), e: self.e.plus(1)? })
    }

    pub fn conjugate(&self) -> Fit<Self> {
        Ok(Floating { ball: Ball { im: self.ball.im.neg()?, ..self.ball.clone() }, e: self.e })
    }

    /// Holds |x| + |y|i for each point x + yi.
    pub fn absolute(&self) -> Fit<Self> {
        let Ball { re, im, radius } = &self.ball;
        Ok(Floating {
            ball: Ball { re: re.abs()?, im: im.abs()?, radius: radius.clone() },
            e: self.e,
        })
    }

    #[inline(always)]
    pub fn add(&self, other: &Self) -> Fit<Self> {
        let (large, small) = if self.e >= other.e { (self, other) } else { (other, self) };
        let aligned = coarser(&small.ball, shift(large.e.minus(small.e)?))?;
        Ok(Floating { ball: large.ball.add(&aligned)?, e: large.e })
    }

    /// Holds each point of this ball times the midpoint of `other`, plus any number of modulus up to
    /// `slope` times the radius of `other`. Rounding costs 2 in the radius, and sqrt 5 in the midpoint.
    #[inline(always)]
    pub fn times(&self, other: &Self, slope: Bound, p: u32) -> Fit<Self> {
        let (a, b) = (&self.ball, &other.ball);
        let re = a.re.mul_down(&b.re, p)?.sub(&a.im.mul_down(&b.im, p)?)?;
        let im = a.re.mul_down(&b.im, p)?.add(&a.im.mul_down(&b.re, p)?)?;
        let from_a = b.re.abs()?.add(&b.im.abs()?)?.mul_down(&a.radius, p)?;
        let from_b = slope.units::<T>(self.e)?.mul_down(&b.radius, p)?;
        let ball = Ball { re, im, radius: from_a.add(&from_b)?.plus(5)? };
        Ok(Floating { ball, e: self.e.plus(other.e)?.plus(p.into())? })
    }

    #[inline(always)]
    pub fn mul(&self, other: &Self, p: u32) -> Fit<Self> {
        self.times(other, self.max_abs()?, p)
    }

    /// |z| is below 2 to this power at every point.
    #[inline(always)]
    pub fn top(&self) -> Fit<i64> {
        self.e.plus(digits(&self.ball)?)
    }

    /// |z| is at least 2 to this power at every point. None where the ball may hold 0.
    pub fn bottom(&self) -> Fit<Option<i64>> {
        let Ball { re, im, radius } = &self.ball;
        let least = re.abs()?.max(im.abs()?).sub(radius)?;
        (least > 0.into()).then(|| self.e.plus(least.bits().into())?.plus(-1)).transpose()
    }

    /// A bound on |z|. Its excess compounds along an orbit, and is about 2^-21 for a narrow ball.
    #[inline(always)]
    pub fn max_abs(&self) -> Fit<Bound> {
        let k = digits(&self.ball)?.minus(DIGITS.into())?;
        let Ball { re, im, radius } = self.ball.scale(k.neg()?)?;
        let word = |n: T| n.abs()?.index().and_then(|n| i64::try_from(n).ok()).ok_or(Overflow);
        let (x, y, r) = (word(re)?, word(im)?, word(radius)?);
        Ok(Bound { m: root_up(x.times(&x)?.plus(y.times(&y)?)?).plus(r)?, e: self.e.plus(k)? })
    }

    /// A bound on the radius.
    pub fn max_radius(&self) -> Fit<Bound> {
        self.about_zero().max_abs()
    }

    /// A disc about 0 of at least `slope` times the radius. `max_radius` would lose up to 2 % of that.
    #[inline(always)]
    pub fn spread(&self, slope: Bound, p: u32) -> Fit<Self> {
        Floating::disc(slope, p)?.times(&self.about_zero(), slope, p)
    }

    fn about_zero(&self) -> Self {
        Floating { ball: Ball { radius: self.ball.radius.clone(), ..Ball::zero() }, e: self.e }
    }

    /// True only if the real part is above 0 at every point.
    pub fn certainly_positive(&self) -> bool {
        self.ball.re > self.ball.radius
    }

    /// True only if the real part is at most 0 at every point.
    pub fn certainly_not_positive(&self) -> Fit<bool> {
        Ok(self.ball.re.add(&self.ball.radius)? <= 0.into())
    }
}

#[cfg(test)]
pub(crate) mod tests;
