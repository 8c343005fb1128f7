//! The quadtree of tiles that both checkers can prove inside M.

use mandelcert_certs::{Tile, Witness};
use mandelcert_check::internal::Place;
use serde::{Deserialize, Serialize};

use super::model::steps_to_return;
use crate::{
    bundle::Referee,
    error::Result,
    mandelbrot::{
        closed_forms::near_closed_form,
        picture::fate::{Cycle, Fate},
    },
    numeric::{Float, FloatExp, centre, side},
    runner::{Journal, Packed, Runner},
};

/// An orbit that takes longer is not worth its tile.
const MOST_STEPS: u32 = 20_000;
/// The steps in which the centre of a tile must show its cycle.
const ITERATIONS: u64 = 1024;
/// Each tile of this level is one job.
const JOB_LEVEL: u32 = 6;

#[derive(Serialize, Deserialize)]
pub struct Found {
    pub tile: Tile,
    /// For `mandelcert-check`. The verified checker needs only the tile.
    pub witness: Witness,
    /// What the tile will cost the verified checker.
    pub steps: u32,
}

/// The tiles of the upper half, down to the level `finest`.
pub fn search(finest: u32, journal: &Journal) -> Result<Vec<Found>> {
    let across = 1 << JOB_LEVEL;
    let (count, shelf) = (across * across / 2, journal.shelf(&("taylor", finest)));
    let runner = Runner::new(format!("searching to level {finest}"), count, shelf);
    let below = |job| {
        let tile = Tile { level: JOB_LEVEL, x: job % across, y: across / 2 + job / across };
        let mut found = Vec::new();
        explore(tile, None, finest, &mut found);
        Ok(Packed(found))
    };
    let found = runner.each((0..count).map(|job| (job, 1)), below)?;
    Ok(found.into_iter().flat_map(|found| found.0).collect())
}

fn explore(tile: Tile, nearby: Option<Cycle>, finest: u32, found: &mut Vec<Found>) {
    let rho = FloatExp::from(side(tile.level) * 0.73);
    let levels_left = finest.saturating_sub(tile.level);
    let cycle = match Fate::of(&centre(tile), nearby, side(finest).into(), ITERATIONS) {
        Fate::Attracted(cycle) => Some(cycle),
        Fate::Escapes { radius, .. } if rho.below(radius) => return,
        // No tile this near to the boundary can be proved.
        Fate::Escapes { .. } if levels_left <= 2 => return,
        _ => None,
    };
    if let Some(proved) = prove(tile, cycle.filter(|cycle| rho.below(cycle.radius))) {
        found.push(proved);
    } else if levels_left > 0 {
        tile.children().into_iter().for_each(|child| explore(child, cycle, finest, found));
    }
}

/// `cycle` is one whose Koebe disc seems to hold the tile.
fn prove(tile: Tile, cycle: Option<Cycle>) -> Option<Found> {
    let closed_form = near_closed_form(centre(tile), 0.0);
    if !closed_form && cycle.is_none() {
        return None;
    }
    let steps = steps_to_return(tile, MOST_STEPS)?;
    let discs = cycle
        .into_iter()
        .flat_map(|cycle| [0, 32].map(|more| cycle.witness(cycle.precision + more)));
    let mut witnesses = closed_form.then_some(Witness::ClosedForm).into_iter().chain(discs);
    let witness = witnesses
        .find(|witness| Referee::MANDELBROT.accepts(witness, Place::Plane(tile), u64::MAX))?;
    Some(Found { tile, witness, steps })
}
