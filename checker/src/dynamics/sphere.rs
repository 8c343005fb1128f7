//! "The sphere" in `spec/orbits.md`: the image of a ball under a rational map.

use mandelcert_certs::{Quotient, Rect};
use rug::{Integer, Rational};

use crate::{
    arithmetic::{Ball, ComplexBox, Enclosure, FAST_PRECISION, Fit, Given, Int, Precision, fixing},
    meter::weight,
    stop::{Outcome, Stop, ensure},
};

/// A rectangle that many witnesses round. Its ball at the usual precision is kept.
#[derive(Clone)]
pub struct Constant {
    pub rect: Rect,
    usual: Ball<Integer>,
}

impl Constant {
    pub fn of(rect: Rect) -> Fit<Constant> {
        Ok(Constant { usual: Ball::around(&ComplexBox::enclose(&rect, FAST_PRECISION)?)?, rect })
    }

    pub fn ball<T: Int>(&self, p: u32) -> Fit<Ball<T>> {
        match p {
            FAST_PRECISION => Ball::fit(&self.usual),
            _ => Ball::around(&ComplexBox::enclose(&self.rect, p)?),
        }
    }

    /// The bits of its four ends.
    pub fn length(&self) -> u64 {
        let parts = self.rect.re.iter().chain(&self.rect.im).flat_map(|x| [x.numer(), x.denom()]);
        parts.map(|n| u64::from(n.significant_bits())).fold(0, u64::saturating_add)
    }
}

/// A ball of the values of z, or if it is inverted, of 1/z.
#[derive(Clone)]
pub struct Cap<T> {
    pub ball: Ball<T>,
    pub is_inverted: bool,
}

impl<T: Int> Cap<T> {
    pub fn big(&self) -> Cap<Integer> {
        Cap { ball: self.ball.big(), is_inverted: self.is_inverted }
    }

    pub fn fit(cap: &Cap<Integer>) -> Fit<Self> {
        Ok(Cap { ball: Ball::fit(&cap.ball)?, is_inverted: cap.is_inverted })
    }

    /// The same points, inverted or not as asked, or else so that the ball is near 0.
    pub fn moved(&self, inverted: Option<bool>, p: u32) -> Outcome<Self> {
        let (m, one) = (self.ball.midpoint(), Ball::one(p)?);
        let is_inverted = inverted.unwrap_or(self.is_inverted != is_larger(&m, &one)?);
        let ball = match is_inverted == self.is_inverted {
            true => self.ball.clone(),
            false => quotient(vec![one.clone()], &[m, one], &self.ball.radius, Given(p))?,
        };
        Ok(Cap { ball, is_inverted })
    }

    /// Whether the two are shown to have no point in common.
    pub fn misses(&self, other: &Self, p: u32) -> Fit<bool> {
        match self.is_inverted == other.is_inverted {
            true => self.ball.sub(&other.ball)?.certainly_nonzero(),
            false => self.ball.mul(&other.ball, p)?.sub(&Ball::one(p)?)?.certainly_nonzero(),
        }
    }
}

/// The coefficients of P and of Q, equally many, and scaled so that none is large.
pub struct Sphere {
    pub coefficients: [Vec<Constant>; 2],
    /// The steps for rounding them.
    pub rounding_cost: u64,
}

impl Sphere {
    #[expect(clippy::arithmetic_side_effects, reason = "a number has fewer than 2^18 bits")]
    pub fn of(f: &Quotient) -> Fit<Sphere> {
        let size = |x: &Rational| x.numer().bits().cast_signed() - x.denom().bits().cast_signed();
        let ends = f.numerator.iter().chain(&f.denominator).flat_map(|a| a.re.iter().chain(&a.im));
        let s = ends.filter(|end| **end != 0).map(size).max().unwrap_or(0);
        let scaled = |given: &[Rect]| -> Fit<Vec<Constant>> {
            let all = given.iter().cloned().chain(std::iter::repeat(Rect::point(0, 0)));
            let scale = |Rect { re, im }| Rect { re: re.map(|x| x >> s), im: im.map(|y| y >> s) };
            all.take(f.degree() + 1).map(scale).map(Constant::of).collect()
        };
        let coefficients = [scaled(&f.numerator)?, scaled(&f.denominator)?];
        let length = coefficients.iter().flatten().map(Constant::length).sum::<u64>();
        Ok(Sphere { coefficients, rounding_cost: length / 16 })
    }

    /// The steps that one image counts for.
    pub fn cost(&self, p: u32) -> u64 {
        weight(p)
            .saturating_mul((self.coefficients[0].len() as u64).saturating_add(3).saturating_pow(2))
    }

    pub fn rounded<T: Int>(&self, p: u32) -> Fit<RoundedSphere<T>> {
        let round = |a: &[Constant]| a.iter().map(|a_k| a_k.ball(p)).collect::<Fit<Vec<_>>>();
        let plain = [round(&self.coefficients[0])?, round(&self.coefficients[1])?];
        let reversed = plain.each_ref().map(|a| a.iter().rev().cloned().collect());
        Ok(RoundedSphere { plain, reversed, p })
    }
}

pub struct RoundedSphere<T> {
    plain: [Vec<Ball<T>>; 2],
    /// They give f(1/u) as a quotient of polynomials in u.
    reversed: [Vec<Ball<T>>; 2],
    p: u32,
}

impl<T: Int> RoundedSphere<T> {
    pub fn image(&self, cap: &Cap<T>) -> Outcome<Cap<T>> {
        fixing!(FAST_PRECISION, self.p, |precision| self.image_at(cap, precision))
    }

    fn image_at(&self, cap: &Cap<T>, precision: impl Precision) -> Outcome<Cap<T>> {
        let p = precision.bits();
        ensure(cap.ball.is_below(&T::whole(2, p)?)?, "the enclosure grows too large")?;
        let [n, d] = if cap.is_inverted { &self.reversed } else { &self.plain };
        let m = cap.ball.midpoint();
        let (n, d) = (shifted(n, &m, p)?, shifted(d, &m, p)?);
        let (n_0, d_0) = n.first().zip(d.first()).ok_or(Stop::Defect)?;
        let is_inverted = is_larger(n_0, d_0)?;
        let (n, d) = if is_inverted { (d, n) } else { (n, d) };
        Ok(Cap { ball: quotient(n, &d, &cap.ball.radius, precision)?, is_inverted })
    }
}

/// |x| + |y| for the midpoint x + yi.
#[inline(always)]
fn size<T: Int>(ball: &Ball<T>) -> Fit<T> {
    ball.re.abs()?.add(&ball.im.abs()?)
}

fn is_larger<T: Int>(a: &Ball<T>, b: &Ball<T>) -> Fit<bool> {
    Ok(size(a)?.times(&8.into())? > size(b)?.times(&9.into())?)
}

/// The coefficients of A(m + t), as a polynomial in t. Each pass of Horner's scheme settles one more.
#[inline(always)]
fn shifted<T: Int>(a: &[Ball<T>], m: &Ball<T>, p: u32) -> Fit<Vec<Ball<T>>> {
    // With room for the two more terms that `quotient` needs.
    let (m, given, mut a) = (m.rough()?, a, Vec::with_capacity(a.len().saturating_add(2)));
    a.extend_from_slice(given);
    for settled in 0..a.len() {
        let mut rest = a.iter_mut().skip(settled).rev();
        let Some(mut higher) = rest.next() else { break };
        for a_k in rest {
            *a_k = m.mul(higher, p)?.add(a_k)?;
            higher = a_k;
        }
    }
    Ok(a)
}

/// A ball that holds H(t)/D(t) for every |t| <= r.
fn quotient<T: Int>(
    mut h: Vec<Ball<T>>,
    d: &[Ball<T>],
    r: &T,
    precision: impl Precision,
) -> Outcome<Ball<T>> {
    let p = precision.bits();
    let (d_0, higher) = d.split_first().ok_or(Stop::Defect)?;
    // 1.
    let up_to_r = |sum: T, most: T| sum.add(&most)?.mul_up(r, p);
    let change =
        higher.iter().try_rfold(T::from(0), |sum, x| up_to_r(sum, x.rough()?.max_abs()?))?;
    let least = d_0.min_abs(p)?.sub(&change)?;
    let norm = d_0.re.mul_down(&d_0.re, p)?.add(&d_0.im.mul_down(&d_0.im, p)?)?;
    ensure(least > 0.into() && norm > 0.into(), "a divisor is not shown to differ from 0")?;

    // 2. Any g_j would be sound. These are the first terms of the series.
    let (re, im) = (d_0.re.div_down(&norm, p)?, d_0.im.neg()?.div_down(&norm, p)?);
    let w = Ball { re, im, radius: 0.into() };
    h.resize(d.len().saturating_add(2), Ball::zero());
    let mut g = [Ball::zero(), Ball::zero(), Ball::zero()];
    for (j, g_j) in g.iter_mut().enumerate() {
        *g_j = w.rough()?.mul(h.get(j).ok_or(Stop::Defect)?, p)?.midpoint();
        let factor = g_j.rough()?;
        for (h_k, d_k) in h.iter_mut().skip(j).zip(d) {
            *h_k = h_k.sub(&factor.mul(d_k, p)?)?;
        }
    }

    // 3.
    let rest = h
        .iter()
        .try_rfold(T::from(0), |sum, x| sum.mul_up(r, p)?.add(&size(x)?)?.add(&x.radius))?;
    let [g_0, g_1, g_2] = g;
    let series = up_to_r(up_to_r(0.into(), g_2.rough()?.max_abs()?)?, g_1.max_abs(p)?)?;
    Ok(g_0.widened(&series.add(&rest.div_down(&least, p)?)?.plus(1)?)?)
}
