//! `spec/component.md`: a lower bound on the area of one hyperbolic component.

use mandelcert_certs::{
    Fraction,
    component::{Component, PRECISION_STEP},
};
use rug::{Integer, Rational};

use crate::{
    arithmetic::{Ball, Enclosure, Int, Precision, Scaled, Series, exactly, fixing},
    limits::Limit,
    meter::{Meter, weight},
    options::Options,
    stop::{Outcome, Stop, ensure},
};

/// A share is a whole number of units of 2^-80, so sums are exact in any order.
pub const AREA_BITS: u32 = 80;

/// The least precision, which is also the one that a machine word holds.
const USUAL: u32 = PRECISION_STEP;

/// The limits, and checks 1 and 2.
pub fn admit(witness: &Component, options: &Options) -> Outcome<()> {
    let &Component { period: n, order: k, precision: p, exponent: e, ref im, .. } = witness;
    options.allow(Limit::Period, n)?;
    options.allow(Limit::Order, k)?;
    options.allow_precision(p)?;
    // 1.
    ensure(n > 0, "the period is 0")?;
    ensure(e <= p, "the radius is finer than the precision")?;
    // 2.
    ensure(*im == 0 || *im > 1, "the disc is neither real nor above the real axis")
}

/// Check 3, given where the witness before this one ends. Gives where this one begins and ends.
pub fn check_order(
    witness: &Component,
    before: Option<&(u32, Fraction)>,
) -> Outcome<[(u32, Fraction); 2]> {
    let &Component { period: n, exponent: e, ref re, .. } = witness;
    let begins = (n, Fraction(Rational::from(re.clone() - 1) >> e));
    let ends = (n, Fraction(Rational::from(re.clone() + 1) >> e));
    ensure(
        before.is_none_or(|before| *before < begins),
        "its disc does not lie strictly after the one before it",
    )?;
    Ok([begins, ends])
}

/// 7. The share.
#[expect(clippy::arithmetic_side_effects, reason = "p <= 2^24")]
pub fn share(witness: &Component, sum: &Integer) -> Integer {
    let share = (sum.clone() << AREA_BITS) >> (2 * witness.precision);
    if witness.im == 0 { share } else { share * 2 }
}

/// What check 6 leaves.
pub struct Expansion {
    /// The balls of a_0 to a_k.
    pub a: Vec<Ball<Integer>>,
    pub sum: Integer,
}

/// Checks 1, 2 and 4 to 6.
#[expect(clippy::arithmetic_side_effects, reason = "e <= p <= 2^24")]
pub fn series(witness: &Component, options: &Options, meter: &mut Meter) -> Outcome<Expansion> {
    admit(witness, options)?;
    let &Component { period: n, order: k, precision: p, exponent: e, ref re, ref im } = witness;

    // 4. The orbit.
    let c = Ball { re: re.clone(), im: im.clone(), radius: 1.into() }.scale((p - e).into())?;
    let CriticalOrbit { z, eps, d, q } = exactly!(options.integers, p, meter, |T| {
        fixing!(USUAL, p, |precision| critical_orbit::<T>(&c, n, precision, meter))
    })?;

    // 5. One centre.
    let rho = Ball { radius: eps, ..z }.max_abs(p)?;
    ensure(rho << e < d.min_abs(p)?, "the disc is not shown to hold exactly one centre")?;

    // 6. The series.
    let (mut a, mut w, mut sum) = (vec![c], vec![Ball::zero()], Integer::new());
    for j in 1..=k {
        meter.spend(256 * weight(p).isqrt() + 8 * weight(p))?;
        // 6.1
        let (y_j, m_j, t_j) = if j == 1 {
            (Ball::zero(), Ball::zero(), Ball::one(p)?)
        } else {
            let (y_j, m_j) = exactly!(options.integers, p, meter, |T| {
                fixing!(USUAL, p, |precision| pass::<T>(&a, &w, n, j, precision, meter))
            })?;
            (y_j, m_j, Ball::zero())
        };
        // 6.2
        let vanishing = Stop::Fails("a derivative is not shown to differ from 0");
        let w_j = Scaled::quotient(&t_j.sub(&m_j)?, 1, &q, p).ok_or(vanishing)?;
        let a_j = Scaled::quotient(&w_j.sub(&y_j)?, 0, &d, p).ok_or(vanishing)?;
        // 6.3
        sum += a_j.min_abs(p)?.square() * j;
        a.push(a_j);
        w.push(w_j);
    }
    Ok(Expansion { a, sum })
}

/// What check 4 leaves.
struct CriticalOrbit {
    z: Ball<Integer>,
    eps: Integer,
    d: Scaled<Integer>,
    q: Scaled<Integer>,
}

/// Check 4.
fn critical_orbit<T: Int>(
    c: &Ball<Integer>,
    n: u32,
    precision: impl Precision,
    meter: &mut Meter,
) -> Outcome<CriticalOrbit> {
    let p = precision.bits();
    meter.spend(weight(p).saturating_mul(6 * u64::from(n)))?;
    let c = Ball::<T>::fit(c)?;
    let (mut z, mut eps) = (c.clone(), T::from(0));
    let (mut d, mut q) = (Scaled::one(p)?, Scaled::one(p)?);
    for _ in 1..n {
        // 4.1
        ensure(z.certainly_nonzero()?, "the orbit may return to 0 before the period")?;
        // 4.2
        let f = z.tight(p)?;
        ensure(f.max_abs()? <= T::whole(3, p)?, "the orbit leaves the disc of radius 3")?;
        // 4.3
        q = q.rescale(None, p)?.times_twice(&f, p)?;
        d = d.rescale(Some(0), p)?.times_twice(&f, p)?.plus_one(p)?;
        // 4.4
        eps = f.square_radius(&eps, p)?;
        z = f.square(p)?.add(&c)?;
    }
    Ok(CriticalOrbit { z: z.big(), eps: eps.big(), d: d.big(), q: q.big() })
}

/// The pass for j. Gives y_j and m_j.
#[expect(clippy::arithmetic_side_effects, reason = "j < 2^32, and p <= 2^24")]
fn pass<T: Int>(
    a: &[Ball<Integer>],
    w: &[Ball<Integer>],
    n: u32,
    j: u32,
    precision: impl Precision,
    meter: &mut Meter,
) -> Outcome<(Ball<Integer>, Ball<Integer>)> {
    let p = precision.bits();
    let products = u64::from(n).saturating_mul((u64::from(j) + 1).saturating_pow(2));
    meter.spend(products.saturating_mul(2 * weight(p)))?;
    let a = Series::<T>::padded(a, j)?;
    let mut y = Series::padded(w, j)?;
    let mut m = Series::padded(&[Ball::one(p)?], j)?;
    for _ in 0..n {
        // P1
        ensure(y.bits().max(m.bits()) <= p + 16, "the series grows too large")?;
        // P2
        m.multiply_by_twice(&y, p)?;
        y.square_and_add(&a, p)?;
    }
    Ok((y.last().big(), m.last().big()))
}
