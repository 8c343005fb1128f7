//! The two discs that prove an attracting cycle.

use mandelcert_certs::cycle::{self, Dynamics};
use mandelcert_check::internal::{CycleMap, Gaussian, Meter, Place, first_cap};
use num_complex::Complex64;
use rug::{Integer, Rational};

use super::orbits::Guess;
use crate::{bundle::encode::ratio, numeric::modulus};

/// The halvings that give the radius of the core, each with a precision for it.
pub const CORES: [(u32, u32); 4] = [(44, 160), (100, 352), (240, 800), (1000, 3200)];

pub fn unmetered() -> Meter {
    Meter { left: u64::MAX }
}

/// 1, 7/8, 3/4, 5/8, 1/2 and so on.
pub fn radius(j: i32) -> Rational {
    Rational::from((8 - j.rem_euclid(4), 8)) >> j.div_euclid(4)
}

/// The largest radius that passes, if all that are smaller pass too.
pub fn largest(
    range: std::ops::Range<i32>,
    passes: impl Fn(&Rational) -> bool,
) -> Option<Rational> {
    let choices = Vec::from_iter(range);
    choices.get(choices.partition_point(|j| !passes(&radius(*j)))).copied().map(radius)
}

pub fn witness(centre: Option<&Gaussian>, radius: &Rational, dynamics: Dynamics) -> cycle::Trap {
    let centre = centre.map(|m| [ratio(&m.re), ratio(&m.im)]);
    cycle::Trap { centre, radius: ratio(radius), dynamics }
}

pub fn exactly(z: Complex64) -> Option<Gaussian> {
    Some(Gaussian { re: Rational::from_f64(z.re)?, im: Rational::from_f64(z.im)? })
}

/// The nearest multiple of 1/`steps`.
pub fn rounded(z: &Gaussian, steps: &Integer) -> Gaussian {
    let [re, im] = [&z.re, &z.im].map(|part| (part.clone() * steps).round() / steps);
    Gaussian { re, im }
}

/// The cycle's point near `start`, to about so many bits. Each turn gains the digits of the multiplier.
pub fn refined(
    f: &CycleMap,
    guess: &Guess,
    start: Complex64,
    [bits, p]: [u32; 2],
) -> Option<Gaussian> {
    let (mut m, gain) = (exactly(start)?, exactly((1.0 - guess.multiplier).inv())?);
    for _ in 0..bits / 24 + 2 {
        let z_0 = first_cap::<Integer>(Place::Rect(&m.rect()), p).ok()?;
        let z_n = f.orbit(z_0, guess.period, &mut unmetered(), |_, _| Ok(())).ok()?;
        let image = z_n.moved(Some(false), p).ok()?.ball;
        let [re, im] = [image.re, image.im].map(|units| Rational::from(units) >> p);
        let step = Gaussian { re, im }.plus(&m.negated()).times(&gain);
        m = rounded(&step.plus(&m), &(Integer::from(1) << bits));
    }
    Some(m)
}

/// The witness with this core, and its bound on the multiplier. Its trap is left as small as the core.
pub fn with_core(
    f: &CycleMap,
    centre: Option<&Gaussian>,
    period: u32,
    core: &Rational,
) -> Option<(cycle::Trap, Rational)> {
    let s = f.contraction(centre, core, period, &mut unmetered()).ok()?;
    Some((witness(centre, core, Dynamics::Attracting { period, core: ratio(core) }), s))
}

/// The radius of the largest trap that contracts at least half as much as the core, which has 2^-`halvings`.
pub fn widest(
    f: &CycleMap,
    centre: Option<&Gaussian>,
    guess: &Guess,
    halvings: u32,
    s: &Rational,
) -> Option<Rational> {
    let far = centre.map_or(0.0, |m| modulus(Complex64::new(m.re.to_f64(), m.im.to_f64())));
    let doublings = (far as u64).checked_ilog2().unwrap_or(0) as i32;
    let most = (s.clone() + 1u8) / 2u8;
    largest(-4 * doublings..4 * halvings as i32 + 1, |radius| {
        f.contraction(centre, radius, guess.period, &mut unmetered()).is_ok_and(|s| s <= most)
    })
}
