//! Refinement, level by level. Each level's cells leave as parts as soon as they are proved.

mod bricks;
mod edges;
mod found;
pub mod gray;
mod inside;
mod outside;
mod proved;
pub mod refinement;
mod rough_edges;

use std::time::Instant;

use mandelcert_certs::{Julia, Tile, Tree, witness::Cell};
use mandelcert_check::{
    Rejection,
    internal::{Atlas, Cells, Patch, Square, Stop},
};
use rayon::prelude::*;

use self::{
    bricks::{Bricks, FIRST_LEVEL, Spot, opposite},
    edges::LevelEdges,
    found::Found,
    gray::GrayCounts,
    proved::Jobs,
    refinement::{MAX_CELL_LEVEL, Refinement},
};
use super::subject::is_even;
use crate::{
    error::{Error, Result},
    progress::{self, Task},
    runner::{Journal, Runner},
    setting::FROM,
};

pub fn no_cells(julia: &Julia) -> Cells {
    let square = Square { radius_log2: julia.radius_log2 };
    Cells { atlas: Atlas::default(), square, sinks: 0, has_cycles: false }
}

/// The level of the smallest proved cell.
pub fn deepest(cells: &Cells) -> u32 {
    let mut deepest = 0;
    cells.atlas.each(&Patch::of(Tile::ROOT), |tile, _| deepest = deepest.max(tile.level));
    deepest
}

/// Only the cells down to `level`.
pub fn coarsened(cells: &Cells, level: u32) -> Result<Cells> {
    let deepest = deepest(cells);
    if level > deepest {
        let advice = format!("refine it with `mandelcert julia {FROM}`");
        return Err(Error::Input(format!("the bundle ends at level {deepest}: {advice}")));
    }
    let (mut atlas, mut sinks) = (Atlas::default(), 0);
    cells.atlas.all(&Patch::of(Tile::ROOT), &mut |tile, cell| {
        let Some(&cell) = cell.filter(|_| tile.level <= level) else { return true };
        if let Cell::Inside { label, .. } = cell {
            sinks = sinks.max(label);
        }
        let index = atlas.store([cell]);
        atlas.insert(tile, index).is_ok()
    });
    Ok(Cells { atlas, square: cells.square, sinks, has_cycles: false })
}

/// Adds to `cells` all that the levels below its deepest prove, and hands each new part to `keep`.
pub fn refine_cells(
    julia: &Julia,
    cells: &mut Cells,
    goal: Refinement,
    journal: &Journal,
    mut keep: impl FnMut(Tree<Cell>) -> Result<()>,
) -> Result<GrayCounts> {
    let (stored, level) = (deepest(cells), goal.level);
    if !(1..=MAX_CELL_LEVEL).contains(&level) {
        return Err(Error::Input(format!(
            "the level is {level}, and must be 1 to {MAX_CELL_LEVEL}"
        )));
    }
    if level < stored {
        return Err(Error::Input(format!("the bundle is at level {stored}, past level {level}")));
    }
    let mut bricks = Bricks::open(level.min(FIRST_LEVEL), is_even(julia) && is_symmetric(cells));
    let mut census = GrayCounts::default();
    let mut forecast = None;
    loop {
        let started = Instant::now();
        recall(&mut bricks, cells, stored);
        let shelf = journal.shelf(&("cells", bricks.level));
        // Only the time of a level that is searched whole tells that of the others.
        let is_telling = bricks.level > stored && !shelf.is_begun();
        if bricks.level > stored {
            let label = format!("level {} of {level}", bricks.level);
            let runner =
                Runner::new(label, 2 * bricks.bricks.len() as u64, shelf).without_forecast();
            settle(julia, &mut bricks, cells, &runner, &mut keep)?;
        }
        census.record(&bricks);
        if bricks.level == level {
            return Ok(census);
        }
        census.admit(goal)?;
        if forecast.is_none()
            && is_telling
            && let Some(time) = census.forecast(level, started.elapsed())
        {
            progress::forecast(&format!("proving and checking level {level}"), time);
            forecast = Some(Task::expecting(format!("cells to level {level}"), 0, Some(time)));
        }
        bricks.refine();
    }
}

/// Ours always are, for an even polynomial. Another prover's cells need not be.
fn is_symmetric(cells: &Cells) -> bool {
    cells.atlas.all(&Patch::of(Tile::ROOT), &mut |tile, cell| {
        cell.is_none_or(|cell| cells.atlas.first(opposite(tile)) == (opposite(tile), Some(*cell)))
    })
}

/// Closes the cells that a stored bundle has proved.
fn recall(bricks: &mut Bricks, cells: &Cells, stored: u32) {
    if bricks.level > stored.max(FIRST_LEVEL) {
        return;
    }
    let masks = |index: usize| {
        let (mut outside, mut inside) = (0, 0);
        for spot in Spot::each(index, bricks.bricks[index].open) {
            let tile = bricks.tile(spot);
            let (leaf, cell) = cells.atlas.first(tile);
            match cell.filter(|_| leaf.level <= tile.level) {
                Some(Cell::Outside { .. }) => outside |= spot.mask(),
                Some(Cell::Inside { .. }) => inside |= spot.mask(),
                None => (),
            }
        }
        (outside, inside)
    };
    let (outside, inside): (Vec<_>, Vec<_>) =
        (0..bricks.bricks.len()).into_par_iter().map(masks).unzip();
    close(bricks, &outside, &inside);
}

fn close(bricks: &mut Bricks, outside: &[u64], inside: &[u64]) {
    for ((brick, outside), inside) in bricks.bricks.iter_mut().zip(outside).zip(inside) {
        brick.open &= !(outside | inside);
        brick.inside |= inside;
    }
}

/// Proves what can be proved of the open cells of one level.
fn settle(
    julia: &Julia,
    bricks: &mut Bricks,
    cells: &mut Cells,
    runner: &Jobs,
    keep: &mut impl FnMut(Tree<Cell>) -> Result<()>,
) -> Result<()> {
    let level = bricks.level;
    let refused = |stop: Stop| Error::Input(format!("at level {level}, {}", Rejection::from(stop)));
    let edges = LevelEdges::of(julia, level).map_err(refused)?;
    // Neither search needs what the other finds at this level.
    let (outside, inside) = rayon::join(
        || outside::search(bricks, &edges, runner),
        || inside::search(bricks, &edges, cells, julia.coefficients.len() - 1, runner),
    );
    let (outside, (inside, sinks)) = (outside?, inside?);
    cells.sinks = sinks;
    let found = Found::new(bricks, [outside, inside], &mut cells.atlas);
    for run in found.runs() {
        let leaves = found.leaves(&run);
        let (tree, grafted) =
            rayon::join(|| found.tree(&leaves), || found.graft(&leaves, &mut cells.atlas));
        grafted.map_err(refused)?;
        keep(tree)?;
    }
    let [outside, inside] = found.proved;
    close(bricks, &outside.masks, &inside.masks);
    Ok(())
}
