//! `spec/hit.md`: random points in small components bound the area of M from below, but only with high
//! probability.
//!
//! `derive/hits.rs` reads the parts, and calls these checks.

use mandelcert_certs::{component::Component, hit::Hit, manifest::Hitting, sample::Seed};
use rug::{Integer, Rational};

use super::{
    component,
    sample::{self, L},
};
use crate::{
    arithmetic::Ball,
    limits::Limit,
    meter::{Meter, weight},
    options::Options,
    stop::{Outcome, Stop, ensure},
};

/// Everything that decides the points, and which components are small.
pub struct Target {
    pub level: u32,
    pub size: Rational,
    pub seed: Seed,
}

impl Target {
    /// Checks 1 and 2.
    pub fn of(Hitting { level, size }: &Hitting, options: &Options) -> Outcome<Target> {
        options.allow(Limit::Depth, *level)?;
        ensure((2..=32).contains(level), "the level of the cells is not within 2 to 32")?;
        let terms = size.0.numer().to_u64().filter(|n| *n > 0).zip(size.0.denom().to_u64());
        let terms =
            terms.ok_or(Stop::Fails("the size is not a positive fraction of 64-bit numbers"))?;
        Ok(Target {
            level: *level,
            size: size.0.clone(),
            seed: Seed::of_hits(*level, terms.into()),
        })
    }
}

/// The hit's witness for the rule `component`, held to its limits.
#[expect(clippy::arithmetic_side_effects, reason = "2 <= j <= 32, and e <= p <= 2^24")]
pub fn witness(hit: &Hit, options: &Options) -> Outcome<Component> {
    let &Hit { cell, period, precision, halvings: h, offset: [ref x, ref y] } = hit;
    let e = h.saturating_add(cell.level - 2);
    // These two keep the numbers below short.
    options.allow_precision(precision)?;
    ensure(e <= precision, "the radius is finer than the precision")?;
    let corner = |k: u64| (Integer::from(k) << h) - (Integer::from(2) << e);
    let (re, im) = (corner(cell.x) + x, corner(cell.y) + y);
    let witness = Component { period, order: 2, precision, exponent: e, re, im };
    component::admit(&witness, options).map(|()| witness)
}

/// Checks 5 to 7: the point of the hit's cell lies in the shape of a small component.
#[expect(clippy::arithmetic_side_effects, reason = "p <= 2^24")]
pub fn check(hit: &Hit, target: &Target, options: &Options, meter: &mut Meter) -> Outcome<()> {
    // 5. The component.
    let (witness, p) = (witness(hit, options)?, hit.precision);
    meter.spend(512 * weight(p).isqrt() + 16 * weight(p))?;
    let series = component::series(&witness, options, meter)?;
    let [a_0, a_1, a_2] = series.a.as_slice() else { return Err(Stop::Defect) };

    // 6. It is small.
    let most = Rational::from(a_1.max_abs(p)?) >> p;
    ensure(most < target.size, "the component is not shown to be small")?;

    // 7. The polynomial u + t + v t^2 has a root in the unit disc.
    let point = sample::point::<Integer>(&target.seed, hit.cell, p)?;
    let c = Ball { re: point.x, im: point.y, radius: 2.into() };
    let outside = "the point is not shown to lie in the shape";
    let (u, v) = a_0.sub(&c)?.div(a_1, p).zip(a_2.div(a_1, p)).ok_or(Stop::Fails(outside))?;
    let delta = u.max_abs(p)?.square() - v.min_abs(p)?.square();
    let kappa = Ball { im: -u.im, ..u }.sub(&v)?;
    ensure(delta < kappa.min_abs(p)? << p, outside)
}

/// "The bound". `large` is the area that is proved of the large components, and `cells` that of the
/// hits' cells, with their mirror images.
pub fn lower_bound(large: Rational, cells: Rational, j: u32) -> Rational {
    let twice_a = Rational::from(32) >> j >> j;
    let (h, _) = (cells / &twice_a).floor().into_numer_denom();
    large + twice_a * least_mean(h, L)
}

/// Where at least h points are hits, the mean of their number is at least this, but for a chance of
/// exp(-l).
pub fn least_mean(h: Integer, l: u32) -> Integer {
    // Only a receipt could make h negative.
    let root = (h.clone() * l * 2u8).max(Integer::ZERO).sqrt();
    (h - root - 1u8).max(Integer::ZERO)
}
