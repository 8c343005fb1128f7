//! Exact arithmetic on rectangles with rational corners.

use mandelcert_certs::{Rect, list::Ratio, number::Big};
use rug::Rational;

use crate::{
    meter::{Meter, weight},
    stop::{Outcome, ensure},
};

/// The rectangle plus a real number.
pub fn moved(rect: &Rect, by: impl Into<Rational>) -> Rect {
    let by = by.into();
    Rect { re: rect.re.clone().map(|end| end + &by), im: rect.im.clone() }
}

/// A rectangle with short ends that holds this one. None unless an end of this one is long.
pub fn shortened(rect: &Rect) -> Option<Rect> {
    let is_long = rect.re.iter().chain(&rect.im).any(|end| end.denom().significant_bits() > 512);
    let side = |[lo, hi]: &[Rational; 2]| {
        [(lo.clone() << 128u32).floor() >> 128u32, (hi.clone() << 128u32).ceil() >> 128u32]
    };
    is_long.then(|| Rect { re: side(&rect.re), im: side(&rect.im) })
}

/// The least and the greatest |z|^2 on the rectangle.
pub fn norms(rect: &Rect) -> [Rational; 2] {
    let [[near_x, far_x], [near_y, far_y]] = [&rect.re, &rect.im].map(|[lo, hi]| {
        let near = lo.clone().max(-hi.clone()).max(Rational::new());
        [near.square(), hi.clone().max(-lo.clone()).square()]
    });
    [near_x + near_y, far_x + far_y]
}

/// "Exact numbers" in `spec/points.md`. The charge comes first, since lowest terms take time.
pub fn exact([Big(n), Big(d)]: &Ratio, meter: &mut Meter) -> Outcome<Rational> {
    let bits = n.significant_bits().max(d.significant_bits());
    meter.spend(weight(bits).saturating_mul(16).saturating_add(256))?;
    ensure(*d > 0, "a denominator is not positive")?;
    Ok(Rational::from((n, d)))
}
