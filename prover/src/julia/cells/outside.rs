//! The cells from which every path ends outside.
//!
//! A depth-first search that gives up its whole path as soon as it meets a cycle, or a cell that
//! leads to one. So its path stays short, and each cell is mapped once.

use std::{ops::Range, time::Instant};

use super::{
    bricks::{Bricks, CellRange, Spot},
    edges::LevelEdges,
    proved::{Jobs, Proved, jobs},
};
use crate::error::Result;

/// An image of more columns meets many bricks.
const WIDE: u32 = 32;

#[derive(Clone, Copy)]
struct OutsideMarks {
    unseen: u64,
    /// The cells that lead to a cycle, and those on the path: an edge to one closes a cycle.
    stuck: u64,
}

/// Each cell's number is the length of the longest path from it through the cells of this level.
pub fn search(bricks: &Bricks, edges: &LevelEdges, runner: &Jobs) -> Result<Proved> {
    let mut marks: Vec<OutsideMarks> = bricks
        .bricks
        .iter()
        .map(|brick| OutsideMarks { unseen: brick.open, stuck: brick.inside })
        .collect();
    let mut proved = Proved::none(bricks);
    for (job, starts) in jobs(bricks, 0) {
        let (amount, started) = (starts.len() as u64, Instant::now());
        if let Some(extract) = runner.recall(job, amount) {
            proved.restore(starts.clone(), extract);
            for index in starts {
                let brick = bricks.bricks[index];
                let stuck = brick.inside | brick.open & !proved.masks[index];
                marks[index] = OutsideMarks { unseen: 0, stuck };
            }
        } else {
            search_from(starts.clone(), bricks, edges, &mut marks, &mut proved);
            runner.keep(job, amount, proved.extract(starts), started.elapsed())?;
        }
    }
    Ok(proved)
}

fn search_from(
    starts: Range<usize>,
    bricks: &Bricks,
    edges: &LevelEdges,
    marks: &mut [OutsideMarks],
    proved: &mut Proved,
) {
    let mut path = Vec::<(Spot, Option<CellRange>)>::new();
    // A cell that is stuck. A wide image is likely to hold it, and then need not be gone through.
    let mut stuck = None;
    for start in starts {
        loop {
            let mut next = None;
            match path.last() {
                None if marks[start].unseen == 0 => break,
                None => next = Spot::first(start, marks[start].unseen),
                Some(&(spot, block)) => {
                    let mut clear = |brick: usize, mask: u64| {
                        next = next.or(Spot::first(brick, mask & marks[brick].unseen));
                        mask & marks[brick].stuck == 0
                    };
                    let is_wide = |block: CellRange| block.x[1] - block.x[0] > WIDE;
                    let holds_stuck = |block: CellRange| {
                        is_wide(block) && stuck.is_some_and(|spot| block.holds(bricks.tile(spot)))
                    };
                    if block.is_some_and(|x| holds_stuck(x) || !bricks.all(x, &mut clear)) {
                        stuck = Some(spot);
                        path.clear();
                        continue;
                    }
                    if next.is_none() {
                        path.pop();
                        if let Some(length) = longest_path(bricks, proved, block) {
                            marks[spot.brick as usize].stuck &= !spot.mask();
                            proved.set(spot, length);
                        }
                    }
                }
            }
            if let Some(spot) = next {
                let marks = &mut marks[spot.brick as usize];
                marks.unseen &= !spot.mask();
                marks.stuck |= spot.mask();
                path.push((spot, edges.from(bricks.tile(spot), false).0));
            }
        }
    }
}

/// None if it is too long to keep, which leaves the cell open.
#[inline(always)]
fn longest_path(bricks: &Bricks, proved: &Proved, block: Option<CellRange>) -> Option<u16> {
    let mut longest = 0;
    if let Some(block) = block {
        bricks.all(block, |brick, mask| {
            for target in Spot::each(brick, mask & proved.masks[brick]) {
                longest = longest.max(u32::from(proved.get(target)) + 1);
            }
            true
        });
    }
    longest.try_into().ok()
}
