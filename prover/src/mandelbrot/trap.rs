//! Finding a cell trap: doubles guess the seed, and the checker's own rule grows it.

use std::f64::consts::PI;

use mandelcert_certs::{Rect, Tile, Witness};
use mandelcert_check::internal::{Place, cell_trap};
use num_complex::Complex64;

use crate::{
    bundle::Referee,
    numeric::{length, modulus, rough_middle, side, tile_at},
};

/// A pixel is not worth a larger trap.
const MOST_PIXEL_CELLS: f64 = 1e5;
/// A cell takes under 3 steps, and few traps that close have twice the cells of their forecast.
const STEPS_A_CELL: f64 = 6.0;
/// The most steps that the critical orbit gets to settle in.
const PATIENCE: usize = 1 << 20;

/// A `cell-trap` witness that the checker accepts for `rect`, with cells of at most this level.
pub fn find_trap(rect: &Rect, julia_level: u32) -> Option<Witness> {
    let width = length(rect).to_f64();
    // Cells far smaller than the rectangle make a trap dearer, and hardly likelier.
    let useful = |level: &u32| 4.0 * side(*level) >= width;
    let level = (1..=julia_level.min(cell_trap::DEEPEST)).rev().find(useful)?;
    TrapForecast::of(rough_middle(rect), width, level)
        .filter(|forecast| forecast.cells <= MOST_PIXEL_CELLS)?
        .grow(Place::Rect(rect))
}

/// Where a trap would start, and how large it would be if the map were linear about its cycle.
pub struct TrapForecast {
    seed: Tile,
    pub cells: f64,
}

impl TrapForecast {
    /// For a tile of this width about `c`. None if no attracting cycle is in sight.
    pub fn of(c: Complex64, width: f64, level: u32) -> Option<TrapForecast> {
        let (start, steps) = settle(c, level)?;
        let orbit = std::iter::successors(Some(start), |z| Some(z * z + c));
        let returns = |z: Complex64| (z - start).norm_sqr() < side(level) * side(level);
        let period = 1 + orbit.clone().skip(1).take(steps).position(returns)?;
        let slopes = orbit.take(period).map(|z| 2.0 * modulus(z));
        // A step stretches a piece of the trap, then widens it by a cell's image and the tile.
        let next = |radius: f64, slope: f64| {
            slope * radius + (1.0 + 1.25 * slope + width / side(level)) / 2.0
        };
        let multiplier = Some(slopes.clone().product::<f64>()).filter(|modulus| *modulus < 1.0)?;
        let (mut radius, mut cells) = (slopes.clone().fold(0.0, next) / (1.0 - multiplier), 0.0);
        for slope in slopes {
            (radius, cells) = (next(radius, slope), cells + PI * radius * radius);
        }
        Some(TrapForecast { seed: tile_at(start, level), cells })
    }

    /// A leak floods all of K before it fails, so a trap that outgrows its forecast is dropped.
    pub fn grow(&self, place: Place) -> Option<Witness> {
        let steps = (STEPS_A_CELL * self.cells) as u64 + 512;
        let witness = Witness::CellTrap { seed: self.seed };
        Referee::MANDELBROT.accepts(&witness, place, steps).then_some(witness)
    }
}

/// A point to which the critical orbit all but returns, and after how many steps (Brent's method).
/// An orbit that needs many more steps than a row has cells contracts too weakly for a trap.
fn settle(c: Complex64, level: u32) -> Option<(Complex64, usize)> {
    let tolerance = side(level) / 256.0;
    let (mut z, mut mark, mut marked) = (c, Complex64::ZERO, 0);
    for step in 1..PATIENCE.min(8 << level) {
        if (z - mark).norm_sqr() < tolerance * tolerance {
            return Some((mark, step - marked));
        }
        if z.norm_sqr() > 4.0 {
            break;
        }
        if step.is_power_of_two() {
            (mark, marked) = (z, step);
        }
        z = z * z + c;
    }
    None
}
