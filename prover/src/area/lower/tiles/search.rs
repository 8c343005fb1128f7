//! The search at one level: activate the centres, trace their regions, and close the curves.

use std::sync::OnceLock;

use mandelcert_certs::{Tile, Witness};
use mandelcert_check::internal::{Place, Status};
use num_complex::Complex64;
use rayon::prelude::*;

use super::{
    curves, formula,
    levels::Levels,
    outline::{Tracer, Trial},
    stored::Earlier,
};
use crate::{
    bundle::encode,
    error::{Error, Result},
    mandelbrot::{
        closed_forms::{closed_forms, near_closed_form},
        trap::TrapForecast,
    },
    numeric::{centre, holds, side, tile_at},
    runner::{Journal, Packed, Runner},
};

/// The closed forms add nothing to the bound, so their tiles may be this many levels coarser.
const CLOSED_FORM_COARSER: u32 = 4;

/// The largest forecast that is tried. Past it, the next level gains more area in the same time.
const TRAP_AREA: f64 = 0.0095;
/// To compare with Meidlinger's table, traps go on to about where they leak.
const TRAP_AREA_WITHOUT_FORMULAE: f64 = 0.027;
/// A trap of so many cells is tried at any level.
const CHEAP_TRAP: f64 = 1000.0;

/// How the search went. Tiles are those of the upper half.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attempts {
    pub centres: usize,
    pub active: usize,
    /// Tiles on which a trap or a formula was tried, and those that it proved.
    pub tried: u64,
    pub proved: u64,
}

/// The leaves of the bundle, in the order of a tree.
pub fn search(
    levels: Levels,
    formulae: bool,
    centres: &[Complex64],
    earlier: Option<&Earlier>,
    journal: &Journal,
) -> Result<(Vec<(Tile, Witness)>, Attempts)> {
    let known = earlier.map(|earlier| earlier.tiles);
    let shelf = journal.shelf(&("tiles", levels.tiles, levels.cells, formulae));
    let (runner, failure) = (Runner::new("tracing", 0, shelf), OnceLock::new());
    // Once a result cannot be kept, no tile is proved, and so each outline soon ends.
    let attempt = |tile: Tile| {
        let work = || Ok(Packed(attempt(tile, levels.cells, formulae)));
        let trial = failure.get().is_none().then(|| runner.job(tile.y << 32 | tile.x, 0, work));
        trial
            .and_then(|trial| trial.map_err(|why| failure.set(why)).ok())
            .map_or(Trial::Untried, |x| x.0)
    };
    let tracer = Tracer::new(levels.tiles, |tile| match known.map(|known| known.status(tile)) {
        _ if near_closed_form(centre(tile), 0.0) => Trial::Untried,
        Some(Status::Inside(_)) => Trial::Known,
        _ => attempt(tile),
    });
    let mut starts: Vec<_> = centres.iter().map(|c| tile_at(*c, levels.tiles)).collect();
    starts = starts.into_par_iter().filter(|tile| tracer.proves(*tile)).collect();
    let mut attempts =
        Attempts { centres: centres.len(), active: starts.len(), ..Attempts::default() };
    tracer.trace(&starts, runner.task());

    let mut leaves = earlier.map_or(Vec::new(), |earlier| earlier.leaves.clone());
    leaves.retain(|(_, witness)| *witness != Witness::ClosedCurve);
    for (tile, trial) in tracer.into_trials() {
        attempts.tried += u64::from(matches!(trial, Trial::Proved(_) | Trial::Failed));
        if let Trial::Proved(witness) = trial {
            attempts.proved += 1;
            leaves.push((tile, witness));
        }
    }
    drop(runner);
    failure.into_inner().map_or(Ok(()), Err)?;
    let deepest = levels.tiles.saturating_sub(CLOSED_FORM_COARSER).max(levels.tiles.min(6));
    let place = |tile: Tile| (tile.level <= deepest).then(|| Place::Plane(tile).rect());
    let closed = Tile::ROOT.children().into_iter().skip(2).flat_map(|x| closed_forms(x, &place));
    leaves.extend(closed.map(|tile| (tile, Witness::ClosedForm)));
    let mut leaves = curves::close(outermost(leaves))
        .map_err(|stop| Error::Unproved(format!("the curves do not close: {stop:?}")))?;
    encode::sort(&mut leaves);
    Ok((leaves, attempts))
}

fn attempt(tile: Tile, julia_level: u32, formulae: bool) -> Trial {
    if let Some(witness) = formulae.then(|| formula::find(tile)).flatten() {
        return Trial::Proved(witness);
    }
    let area = if formulae { TRAP_AREA } else { TRAP_AREA_WITHOUT_FORMULAE };
    let most = (area / (side(julia_level) * side(julia_level))).max(CHEAP_TRAP);
    let forecast = TrapForecast::of(centre(tile), side(tile.level), julia_level);
    match forecast.filter(|forecast| forecast.cells <= most) {
        Some(forecast) => forecast.grow(Place::Plane(tile)).map_or(Trial::Failed, Trial::Proved),
        None => Trial::Untried,
    }
}

/// An earlier bundle's leaf may lie in a new one. This keeps the larger of the two.
fn outermost(mut leaves: Vec<(Tile, Witness)>) -> Vec<(Tile, Witness)> {
    leaves.sort_by_cached_key(|(tile, _)| (tile.position(), tile.level));
    leaves.dedup_by(|(inner, _), (outer, _)| holds(*outer, *inner));
    leaves
}
