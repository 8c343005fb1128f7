//! Finding a cell trap: doubles guess the seed, and the checker's own rule grows it.

use mandelcert_certs::{number::Rect, tree::Tile, witness::Witness};
use mandelcert_check::{grid::Place, limits::Meter, rules::cell_trap};
use num_complex::Complex64;

/// What one pixel's trap may cost, in steps.
const PIXEL_BUDGET: u64 = 1 << 20;
/// The most steps that the critical orbit gets to settle in.
const PATIENCE: u64 = 1 << 20;

/// The side of a tile of `[-2, 2]^2`.
pub fn side(level: u32) -> f64 {
    4.0 / (1u64 << level) as f64
}

pub fn centre(tile: Tile) -> Complex64 {
    let [re, im] = [tile.x, tile.y].map(|k| (k as f64 + 0.5) * side(tile.level) - 2.0);
    Complex64::new(re, im)
}

/// The tile of `[-2, 2]^2` that holds `z`, or the nearest.
pub fn tile_at(z: Complex64, level: u32) -> Tile {
    let [x, y] = [z.re, z.im].map(|t| (((t + 2.0) / side(level)) as u64).min((1 << level) - 1));
    Tile { level, x, y }
}

pub fn middle(rect: &Rect) -> Complex64 {
    let [re, im] = [&rect.re, &rect.im].map(|[lo, hi]| (lo.to_f64() + hi.to_f64()) / 2.0);
    Complex64::new(re, im)
}

/// A `cell-trap` witness that the checker accepts for `rect`, with cells of at most this level.
pub fn find_trap(rect: &Rect, julia_level: u32) -> Option<Witness> {
    let [width, height] = rect.extent().map(|extent| extent.to_f64());
    // Cells far smaller than the rectangle make a trap dearer, and hardly likelier.
    let useful = |level: &u32| 4.0 * side(*level) >= width.max(height);
    let level = (1..=julia_level.min(cell_trap::DEEPEST)).rev().find(useful)?;
    grow(Place::Rect(rect), middle(rect), level, PIXEL_BUDGET)
}

/// The trap about the attracting cycle of `c`, a point of `place`, if it closes within `budget`.
pub fn grow(place: Place, c: Complex64, level: u32, budget: u64) -> Option<Witness> {
    let seed = tile_at(settle(c, level)?, level);
    cell_trap::check(place, seed, &mut Meter { left: budget }).ok()?;
    Some(Witness::CellTrap { seed })
}

/// A point to which the critical orbit returns within a small part of a cell, by Brent's method.
/// An orbit that needs many more steps than a row has cells contracts too weakly for a trap.
fn settle(c: Complex64, level: u32) -> Option<Complex64> {
    let tolerance = side(level) / 64.0;
    let (mut z, mut mark) = (c, Complex64::ZERO);
    for step in 1..PATIENCE.min(4 << level) {
        if (z - mark).norm_sqr() < tolerance * tolerance {
            return Some(z);
        }
        if z.norm_sqr() > 4.0 {
            break;
        }
        if step.is_power_of_two() {
            mark = z;
        }
        z = z * z + c;
    }
    None
}
