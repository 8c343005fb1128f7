//! `spec/sample.md`: random points that escape bound the area of M, but only with high probability.
//!
//! `derive/sampled.rs` reads the parts, and calls these checks.

use mandelcert_certs::{Tile, sample::Seed};
use rug::{Integer, Rational};

use crate::{
    arithmetic::{
        COARSE_ONE, Fit, Fixed, Given, Int, Integers::WordsFirst, Precision, Sizes, ThinBall, Words,
    },
    limits::Limit,
    meter::{Meter, weight},
    options::Options,
    stop::{Outcome, Stop, ensure},
};

/// L, which exceeds 128 ln 2, where 128 is the `ERROR_BITS` of every sampled claim.
pub const L: u32 = 89;

/// Everything that decides the points.
#[derive(Clone, Copy, Debug)]
pub struct Draw {
    /// The level j of the strata.
    pub level: u32,
    pub seed: Seed,
}

/// Check 1.
pub fn admit_level(j: u32, options: &Options) -> Outcome<()> {
    options.allow(Limit::Depth, j)?;
    ensure((1..=56).contains(&j), "the level of the strata is not within 1 to 56")
}

/// Check 7. Gives p.
pub fn admit_words(w: u32, options: &Options) -> Outcome<u32> {
    let p = w.saturating_mul(64).saturating_sub(7);
    options.allow_precision(p)?;
    Ok(p)
}

/// Checks 7 to 10: the point of `stratum` is outside M, as numbers of w words show.
pub fn check(
    draw: &Draw,
    stratum: Tile,
    w: u32,
    options: &Options,
    meter: &mut Meter,
) -> Outcome<()> {
    let p = admit_words(w, options)?;
    // No number reaches 2^(p + 6), so these words never overflow.
    match (options.integers, w) {
        (WordsFirst, 1) => escapes::<i64>(draw, stratum, Fixed::<57>, meter),
        (WordsFirst, 2) => escapes::<Words<2>>(draw, stratum, Fixed::<121>, meter),
        (WordsFirst, 3) => escapes::<Words<3>>(draw, stratum, Fixed::<185>, meter),
        (WordsFirst, 4) => escapes::<Words<4>>(draw, stratum, Fixed::<249>, meter),
        (WordsFirst, 6) => escapes::<Words<6>>(draw, stratum, Fixed::<377>, meter),
        (WordsFirst, 8) => escapes::<Words<8>>(draw, stratum, Fixed::<505>, meter),
        _ => escapes::<Integer>(draw, stratum, Given(p), meter),
    }
}

#[expect(clippy::arithmetic_side_effects, reason = "p <= 2^24, and n grows by 1 a turn")]
fn escapes<T: Int>(
    draw: &Draw,
    stratum: Tile,
    precision: impl Precision,
    meter: &mut Meter,
) -> Outcome<()> {
    let p = precision.bits();
    meter.spend(24 * cost(p))?;

    // 8. The point.
    let c = point::<T>(&draw.seed, stratum, p)?;

    // 9. The orbit.
    let (mut z, mut n) = (c.clone(), 1u64);
    // An orbit that gets this long cannot pay for its steps below.
    let too_long = meter.left / cost(p);
    let mut sizes = z.sizes(p)?;
    while n <= too_long && sizes.is_small() {
        z = z.square_plus(sizes, &c, p)?;
        sizes = z.sizes(p)?;
        n += 1;
    }
    meter.spend(n.saturating_mul(cost(p)))?;

    // 10. The escape.
    let Sizes { u, v, t } = sizes;
    ensure(u.max(v).saturating_sub(t) > 2 * COARSE_ONE, "the point is not shown to escape")
}

/// The thin ball C of check 8, which holds the point of the stratum.
#[expect(clippy::arithmetic_side_effects, reason = "p <= 2^24")]
pub fn point<T: Int>(seed: &Seed, stratum: Tile, p: u32) -> Outcome<ThinBall<T>> {
    let b = (p + 2).checked_sub(stratum.level).ok_or(Stop::Defect)?;
    let mut stream = vec![0; 8 * b.div_ceil(32) as usize];
    seed.stream(stratum, &mut stream);
    // The pieces of 32 bits belong to xi and to eta in turn.
    let (pieces, _) = stream.as_chunks::<4>();
    let (xi, eta) = (pieces.iter().step_by(2), pieces.iter().skip(1).step_by(2));
    let two = T::whole(2, p)?;
    let re = append::<T>(stratum.x, xi, b)?.sub(&two)?;
    let im = append::<T>(stratum.y, eta, b)?.sub(&two)?;
    Ok(ThinBall::near(re, im))
}

/// The binary digits of `index`, followed by the first b bits of `pieces`.
#[expect(clippy::arithmetic_side_effects, reason = "taken <= min(missing, 32)")]
fn append<'a, T: Int>(index: u64, pieces: impl Iterator<Item = &'a [u8; 4]>, b: u32) -> Fit<T> {
    let (mut digits, mut missing) = (T::from(index.cast_signed()), b);
    for piece in pieces {
        let taken = missing.min(32);
        digits = digits.shl(taken)?.plus(i64::from(u32::from_be_bytes(*piece)) >> (32 - taken))?;
        missing -= taken;
    }
    Ok(digits)
}

/// The steps that one turn of an orbit counts for.
pub fn cost(p: u32) -> u64 {
    match p {
        ..64 => 1,
        64..128 => 3,
        128..256 => 8,
        256.. => weight(p).saturating_mul(2),
    }
}

/// "The bound". `cleared` is the area of the tiles and of the strata that are not given up, with their
/// mirror images, and f counts the strata that are given up.
pub fn upper_bound(cleared: Rational, f: &Integer, j: u32) -> Rational {
    let a = Rational::from(16) >> j >> j;
    let margin: Integer = most_mean(f, L) - f;
    Rational::from(16) - cleared + a * margin * 2u8
}

/// U: where at most f points lie in M, the mean of their number is at most this, but for a chance of
/// exp(-l).
pub fn most_mean(f: &Integer, l: u32) -> Integer {
    let l = Integer::from(l);
    let root = (l.clone().square() + 2u8 * f.clone() * &l).sqrt();
    f.clone() + l + root + 1u8
}
