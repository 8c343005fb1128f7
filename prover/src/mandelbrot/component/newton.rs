//! Centres of one period, by Newton's method at any depth. Nothing here is rigorous.

use mandelcert_check::{
    Limit,
    internal::{default_limit, weight},
};
use num_complex::Complex64;
use rayon::prelude::*;

use crate::{
    error::{Error, Result},
    numeric::{Field, FixedPoint, Float, FloatExp, cis, green_step},
    progress::proceed,
};

/// The bits of a centre beyond those of its component's size.
const GUARD_BITS: u32 = 96;
/// The checker's steps that one descent may be worth, and all those that look for a nearer centre.
const STEPS: [u64; 2] = [1 << 31, 1 << 28];
/// A descent may take so many of Newton's steps, whatever they cost.
const LEAST_STEPS: u32 = 24;
/// How many places are tried in a disc, and how many of them side by side.
const STARTS: u32 = 512;
const TOGETHER: u32 = 32;
/// M lies within this radius.
const RADIUS: f64 = 2.0;

#[derive(Clone)]
pub struct Centre {
    pub c: FixedPoint,
    /// About |a_1|.
    pub size: FloatExp,
}

/// What the orbit of a parameter says.
struct Step {
    step: FloatExp,
    /// None if the orbit escapes before the period.
    size: Option<FloatExp>,
    iterations: u32,
}

fn moebius(mut n: u32) -> f64 {
    let (mut sign, mut prime) = (1.0, 2);
    while prime * prime <= n {
        if n.is_multiple_of(prime * prime) {
            return 0.0;
        } else if n.is_multiple_of(prime) {
            (n, sign) = (n / prime, -sign);
        }
        prime += 1;
    }
    if n > 1 { -sign } else { sign }
}

/// Newton's step for z_n, divided by the factors that vanish at the centres of lower periods.
fn step(c: &FixedPoint, period: u32) -> Step {
    let [one, two] = [1.0, 2.0].map(FloatExp::from);
    let (mut orbit, mut d, mut q, mut slope) = (c.clone(), one, one, FloatExp::from(0.0));
    for n in 1..=period {
        let z = orbit.to_float();
        if !z.below(1e3.into()) {
            return Step { step: green_step(z, d) * 0.7.into(), size: None, iterations: n };
        }
        if period.is_multiple_of(n) {
            slope = slope + d / z * moebius(period / n).into();
        }
        if n < period {
            (q, d) = (q * z * two, d * z * two + one);
            orbit = orbit.square_plus(c).expect("GMP does not overflow");
        }
    }
    Step {
        step: FloatExp::from(-1.0) / slope,
        size: Some((one / (q * d * two)).modulus()),
        iterations: period,
    }
}

/// Newton's step with every bit of the derivative, which doubles the bits that are right.
fn sharpened(c: FixedPoint, period: u32) -> FixedPoint {
    let (mut z, mut d) = (c.clone(), c.one());
    for _ in 1..period {
        if z.is_large() {
            return c;
        }
        d = (z.clone() + z.clone()) * d + c.one();
        z = z.square_plus(&c).expect("GMP does not overflow");
    }
    c - z / d
}

pub fn past_the_limit() -> Error {
    let most = default_limit(Limit::Precision);
    Error::Input(format!(
        "the centre needs more than {most} bits, which is the checker's limit on precision"
    ))
}

/// The centre to which Newton's method leads within so many steps, if any, and the steps that it took.
fn descend(mut c: FixedPoint, period: u32, most: u64) -> Result<(Option<Centre>, u64)> {
    let (mut spent, mut wandering, mut before) = (0, 0, FloatExp::from(0.0));
    while (spent < most || wandering < LEAST_STEPS) && wandering < 200 + 4 * period.min(1 << 12) {
        proceed()?;
        let Step { step, size, iterations } = step(&c, period);
        spent += u64::from(iterations + 4) * weight(c.precision);
        let needed = size.unwrap_or(step).depth();
        if let Some(size) =
            size.filter(|size| size.below(1.0.into()) && step.below(size.scaled(-32)))
            && needed + GUARD_BITS <= c.precision
        {
            return Ok((Some(Centre { c, size }), spent));
        }
        if u64::from(needed + GUARD_BITS) > default_limit(Limit::Precision) {
            return if size.is_some_and(|size| size.depth() < 1 << 24) {
                Err(past_the_limit())
            } else {
                Ok((None, spent))
            };
        }
        let longest = FloatExp::from(0.25);
        let step = if step.below(longest) { step } else { step / step.modulus() * longest };
        c = c.widened((needed + GUARD_BITS).next_multiple_of(64));
        let is_converging = size.is_some() && step.below(before.scaled(-16));
        c = if is_converging { sharpened(c, period) } else { c.moved(step) };
        (wandering, before) = (wandering + 1, step);
    }
    Ok((None, spent))
}

/// The centre of this period that lies nearest to z, of those that are found.
pub fn nearest(z: &FixedPoint, period: u32) -> Result<Option<Centre>> {
    let size = z.to_float().modulus();
    let shrunk = if size.below(RADIUS.into()) {
        FloatExp::from(0.0)
    } else {
        z.to_float() * (FloatExp::from(RADIUS) / size - 1.0.into())
    };
    let home = z.clone().moved(shrunk);
    let (mut best, _) = descend(home.clone(), period, STEPS[0])?;
    let (mut tried, mut spent) = (0, 0);
    while tried < STARTS && spent < STEPS[1] {
        let radius = match &best {
            // No other centre of its period lies so near to a component.
            Some(centre) if centre.c.distance(z).below(centre.size.scaled(1)) => break,
            Some(centre) if size.below(RADIUS.into()) => centre.c.distance(z),
            _ => (2.0 * RADIUS).into(),
        };
        // With no centre yet, the starts lie at every scale down to that of the period's bulbs.
        let scales = if best.is_none() { 3 * period.ilog2() + 1 } else { 1 };
        // Like the seeds of a sunflower, any first few of which are evenly spread.
        let start = |k: u32| {
            let share = (f64::from(k + 1) * 0.754_877_666_246_692_7).fract();
            let place: Complex64 = cis(f64::from(k) * 2.399_963_229_728_653) * share.sqrt();
            let radius = radius.scaled(-i64::from(k * scales / TOGETHER % scales));
            descend(
                home.clone().widened(radius.depth() + GUARD_BITS).moved(radius * place.into()),
                period,
                STEPS[1] / u64::from(TOGETHER),
            )
        };
        let found: Vec<_> = (tried..tried + TOGETHER).into_par_iter().map(start).collect();
        tried += TOGETHER;
        for (centre, steps) in found.into_iter().flatten() {
            spent += steps;
            let is_nearer = |new: &Centre| {
                best.as_ref().is_none_or(|old| {
                    new.c.distance(z).below(old.c.distance(z) * (1.0 - 1e-6).into())
                })
            };
            if let Some(centre) = centre.filter(is_nearer) {
                (best, tried) = (Some(centre), 0);
            }
        }
    }
    proceed().map(|()| best)
}

impl Centre {
    /// The centre to nearly all of so many bits.
    pub fn polished(&self, period: u32, precision: u32) -> Result<FixedPoint> {
        let mut c = self.c.clone().widened(precision);
        // Of the bits past the component's size, 32 are right at first.
        for _ in 0..=(precision.saturating_sub(self.size.depth()) / 16).max(1).ilog2() {
            proceed()?;
            c = sharpened(c, period);
        }
        Ok(c)
    }
}
