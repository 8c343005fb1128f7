//! How long a picture will take, from a sample of its descent.
//!
//! At each level only some of the open tiles are split, and each stands for its share of them all,
//! as in Knuth's estimate of a search tree (1975). So the sample gathers at the boundary, where the
//! time goes. A sample of the pixels would miss it in a deep view.

use std::time::{Duration, Instant};

use mandelcert_certs::Tile;
use rayon::prelude::*;

use crate::{
    error::Result,
    pixels::descent::{Descent, Proposer, admit_leaves},
    progress::Task,
};

/// Samples are doubled until they have taken this long, or this share of the forecast.
const LONG_ENOUGH: Duration = Duration::from_secs(3);
const SHARE_OF_THE_TIME: f64 = 0.02;
/// The open tiles of each level that the first sample splits.
const FIRST_WIDTH: usize = 16;
/// From this many on, the count of leaves is good enough to refuse a picture by.
const TELLING_WIDTH: usize = 128;
const LEAST_PIXELS: u64 = 128;

pub struct PictureForecast {
    /// By the clock, for the search and the check.
    pub time: Duration,
    /// The share of the pixels that will stay unknown.
    pub unknown: f64,
}

impl PictureForecast {
    /// None for a picture so small that a sample would be much of it. One that will not fit in memory
    /// is refused.
    pub fn of<P: Proposer>(descent: &Descent<P>) -> Result<Option<PictureForecast>> {
        let pixels = descent.visible_pixels(Tile::ROOT);
        if pixels < LEAST_PIXELS {
            return Ok(None);
        }
        let (started, task) = (Instant::now(), Task::new("forecasting", 0));
        let mut width = FIRST_WIDTH;
        loop {
            let [seconds, unknown, leaves] = sample(descent, width);
            let time = seconds / rayon::current_num_threads() as f64;
            let time = Duration::try_from_secs_f64(time).unwrap_or(Duration::MAX);
            let is_last = started.elapsed() >= time.mul_f64(SHARE_OF_THE_TIME).min(LONG_ENOUGH);
            if is_last || width >= TELLING_WIDTH {
                admit_leaves(descent.pixels, leaves)?;
            }
            if is_last {
                let unknown = (unknown / pixels as f64).min(1.0);
                return Ok(Some(PictureForecast { time, unknown }));
            }
            task.proceed()?;
            width *= 2;
        }
    }
}

/// What a visit leaves of a tile.
enum Left<H> {
    Leaves(usize),
    UnknownPixel,
    Children { hint: H, clearance: f64 },
}

/// Estimates of the seconds of one core, the unknown pixels and the leaves, from the children of
/// `width` tiles of each level.
fn sample<P: Proposer>(descent: &Descent<P>, width: usize) -> [f64; 3] {
    let (mut tiles, mut weight) = (vec![(Tile::ROOT, P::Hint::default())], 1.0);
    let [mut seconds, mut unknown, mut leaves] = [0.0; 3];
    while !tiles.is_empty() {
        let visits: Vec<_> =
            tiles.into_par_iter().map(|(tile, hint)| (tile, visit(descent, tile, hint))).collect();
        let mut open = Vec::new();
        for (tile, (time, left)) in visits {
            seconds += weight * time.as_secs_f64();
            match left {
                Left::Leaves(count) => leaves += weight * count as f64,
                Left::UnknownPixel => unknown += weight,
                Left::Children { hint, clearance } => open.push((clearance, tile, hint)),
            }
        }
        // An even choice from this order keeps the right share of the tiles that meet the boundary.
        open.sort_by(|a, b| a.0.total_cmp(&b.0));
        let stride = (open.len() as f64 / width as f64).max(1.0);
        tiles = (0..width.min(open.len()))
            .map(|k| open[((k as f64 + 0.5) * stride) as usize])
            .flat_map(|(_, tile, hint)| tile.children().map(|child| (child, hint)))
            .filter(|(child, _)| descent.visible_pixels(*child) > 0)
            .collect();
        weight *= stride;
    }
    [seconds, unknown, leaves]
}

fn visit<P: Proposer>(
    descent: &Descent<P>,
    tile: Tile,
    parent: P::Hint,
) -> (Duration, Left<P::Hint>) {
    let started = Instant::now();
    let proposal = descent.proposer.propose(tile, parent);
    let (hint, clearance) = (proposal.hint, proposal.clearance);
    let is_pixel = tile.level == descent.pixels.level;
    let leaves = match is_pixel {
        true => descent.cover(tile, proposal),
        false => descent.confirm(tile, &proposal.witnesses).map(|leaf| vec![leaf]),
    };
    // The checker will go through each leaf again.
    for leaf in leaves.iter().flatten() {
        descent.confirm(leaf.tile, std::slice::from_ref(&leaf.witness));
    }
    let left = match leaves {
        Some(leaves) => Left::Leaves(leaves.len()),
        None if is_pixel => Left::UnknownPixel,
        None => Left::Children { hint, clearance },
    };
    (started.elapsed(), left)
}
