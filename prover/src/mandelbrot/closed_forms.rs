//! The tiles of the main cardioid and the period-2 disc.

use mandelcert_certs::{Rect, Tile, Witness};
use mandelcert_check::internal::{Place, closed_form::certainly_clear};
use num_complex::Complex64;
use rayon::prelude::*;

use crate::{
    bundle::Referee,
    numeric::{modulus, rough_middle},
};

/// A guess: whether `c` is in the cardioid or the disc, or misses by at most `slack`.
pub fn near_closed_form(c: Complex64, slack: f64) -> bool {
    let u = c - 0.25;
    2.0 * u.norm_sqr() + u.re <= modulus(u) + slack || (c + 1.0).norm_sqr() <= 1.0 / 16.0 + slack
}

/// The largest tiles in `tile` that the `closed-form` rule proves. `place` gives a tile's
/// rectangle, or None for a tile that is not wanted.
pub fn closed_forms(tile: Tile, place: &(impl Fn(Tile) -> Option<Rect> + Sync)) -> Vec<Tile> {
    let Some(rect) = place(tile) else { return Vec::new() };

    let likely = near_closed_form(rough_middle(&rect), 1e-9);
    if likely && Referee::MANDELBROT.accepts(&Witness::ClosedForm, Place::Rect(&rect), u64::MAX) {
        vec![tile]
    } else if !likely && certainly_clear(&rect) {
        Vec::new()
    } else {
        tile.children().into_par_iter().flat_map_iter(|child| closed_forms(child, place)).collect()
    }
}
