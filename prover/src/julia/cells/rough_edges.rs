//! The checker's edges of a cell, found in doubles wherever rounding cannot change them.
//!
//! At a high degree the checker's boxes outgrow machine words, and most of those cells stay gray.

use mandelcert_certs::{Julia, Rect, Tile};

use super::bricks::{CellRange, Targets};
use crate::numeric::two_to;

/// The least and the greatest value.
type Side = [f64; 2];
/// The real side, and the imaginary one.
type Rough = [Side; 2];

/// More than doubles lose in Horner's scheme of degree 64, as a share of the terms' sizes.
const ROUNDING: f64 = 1e-13;

pub struct RoughEdges {
    /// The coefficients of f and of f', the constant term first.
    a: Vec<Rough>,
    d: Vec<Rough>,
    /// A polynomial in |Re z| + |Im z|, which bounds how far each end of our image is from the checker's.
    slack: Vec<f64>,
    radius: f64,
    side: f64,
}

impl RoughEdges {
    pub fn of(julia: &Julia, level: u32) -> RoughEdges {
        let rough = |a: &Rect| [&a.re, &a.im].map(|side| side.each_ref().map(|end| end.to_f64()));
        let a: Vec<Rough> = julia.coefficients.iter().map(rough).collect();
        let scaled = |(k, a): (u32, &Rough)| a.map(|side| side.map(|end| end * f64::from(k)));
        let d: Vec<Rough> = (0..).zip(&a).skip(1).map(scaled).collect();
        let radius = two_to(julia.radius_log2.into());
        let side = 2.0 * radius * two_to(-i64::from(level));

        // Each step of the checker's rounds two products and a coefficient.
        let unit = two_to(-i64::from(julia.precision)).max(f64::MIN_POSITIVE);
        let lost = |term: &Rough| 3.0 * unit + ROUNDING * size(*term);
        let term = |k: usize| lost(&a[k]) + side * d.get(k).map_or(0.0, lost);
        let mut slack: Vec<f64> = (0..a.len()).map(term).collect();
        // For the last product, the margin of a sink, and the finding of columns and rows.
        slack[0] += 8.0 * unit + ROUNDING * radius;
        RoughEdges { a, d, slack, radius, side }
    }

    /// None where the image has an end too near to the edge of a cell.
    pub fn targets(&self, tile: Tile) -> Option<Targets> {
        let RoughEdges { radius, side, .. } = *self;
        let along = |k: u64, ends: Side| ends.map(|end| (k as f64 + end) * side - radius);
        let [cell, middle] =
            [[0.0, 1.0], [0.5; 2]].map(|ends| [along(tile.x, ends), along(tile.y, ends)]);
        let slack = self.slack.iter().rev().fold(0.0, |sum, term| sum * size(cell) + term);
        // Below this bound nothing overflows.
        (slack < 1e200).then_some(())?;
        let rest = [[-side / 2.0, side / 2.0]; 2];
        let image = mul_add(horner(&self.d, cell), rest, horner(&self.a, middle));

        // Columns and rows are counted from 1 here, with one more on each side for all beyond.
        let last = 1u64 << tile.level;
        let column = |t: f64| (((t + radius) / side + 1.0) as u64).min(last + 1);
        let [low, high] = [-slack, slack].map(|by| image.map(|side| side.map(|t| column(t + by))));
        (low == high).then_some(())?;
        let meets = low.iter().all(|[least, most]| *least <= last && *most >= 1);
        let stays = low.iter().all(|[least, most]| *least >= 1 && *most <= last);
        let [x, y] = low.map(|side| side.map(|k| (k.clamp(1, last) - 1) as u32));
        Some((meets.then_some(CellRange { x, y }), stays))
    }
}

/// The greatest |Re z| + |Im z|.
#[inline(always)]
fn size([re, im]: Rough) -> f64 {
    greater(-re[0], re[1]) + greater(-im[0], im[1])
}

fn horner(coefficients: &[Rough], z: Rough) -> Rough {
    coefficients.iter().rev().fold([[0.0; 2]; 2], |sum, a| mul_add(z, sum, *a))
}

/// z w + a
#[inline(always)]
fn mul_add([x, y]: Rough, [u, v]: Rough, [re, im]: Rough) -> Rough {
    let (xu, yv, xv, yu) = (product(x, u), product(y, v), product(x, v), product(y, u));
    [[xu[0] - yv[1] + re[0], xu[1] - yv[0] + re[1]], [xv[0] + yu[0] + im[0], xv[1] + yu[1] + im[1]]]
}

#[inline(always)]
fn product([a, b]: Side, [c, d]: Side) -> Side {
    let greatest = |p: f64, q, r, s| greater(greater(p, q), greater(r, s));
    [-greatest(-a * c, -a * d, -b * c, -b * d), greatest(a * c, a * d, b * c, b * d)]
}

/// Unlike `f64::max`, this is one instruction.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
