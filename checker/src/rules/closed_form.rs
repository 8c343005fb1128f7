//! `spec/closed-form.md`: the main cardioid, the period-2 disc, and the real segment.

use mandelcert_certs::Rect;
use rug::Rational;

use crate::{
    meter::{Meter, weight},
    plane::rect::{moved, norms, shortened},
    stop::{Outcome, Stop},
};

/// The period of the component that holds the tile, or 0 for the real segment.
pub fn check(tile: &Rect, meter: &mut Meter) -> Outcome<u64> {
    meter.spend(cost(tile))?;
    // Where check 1 or 2 holds of a larger tile it holds of this one, and short ends are far quicker.
    match shortened(tile).map(|larger| period(&larger)) {
        Some(Ok(period @ 1..)) => Ok(period),
        Some(Ok(0) | Err(_)) | None => period(tile),
    }
}

fn period(tile: &Rect) -> Outcome<u64> {
    let u = moved(tile, (-1, 4));
    let ([_, x_1], [q_0, q_1]) = (&u.re, norms(&u));
    // 1.
    if in_cardioid(&q_0, x_1) && in_cardioid(&q_1, x_1) {
        return Ok(1);
    }
    // 2.
    let [_, greatest] = norms(&moved(tile, 1));
    if greatest <= Rational::from((1, 16)) {
        return Ok(2);
    }
    // 3.
    if tile.im.iter().all(|end| *end == 0) && tile.re[0] >= -2 && *x_1 <= 0 {
        return Ok(0);
    }
    Err(Stop::Fails("the tile is not shown to lie in the cardioid, the disc or the segment"))
}

/// "Clear of the closed forms": true only if the tile meets neither the cardioid nor the disc.
pub fn certainly_clear(tile: &Rect) -> bool {
    let u = moved(tile, (-1, 4));
    let ([x_0, _], [q_0, q_1]) = (&u.re, norms(&u));
    let q = Rational::from((1, 16)).max(q_0).min(q_1);
    let [least, _] = norms(&moved(tile, 1));
    !in_cardioid(&q, x_0) && least > Rational::from((1, 16))
}

fn in_cardioid(q: &Rational, x: &Rational) -> bool {
    let left = q.clone() * 2u8 + x;
    left <= 0 || left.square() <= *q
}

/// The steps that exact arithmetic on the tile's corners counts for.
pub fn cost(tile: &Rect) -> u64 {
    let bits = |end: &Rational| end.numer().significant_bits().max(end.denom().significant_bits());
    let n = tile.re.iter().chain(&tile.im).map(bits).fold(0, u32::max);
    weight(n).saturating_mul(16).saturating_add(512)
}
