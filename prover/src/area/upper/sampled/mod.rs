//! The sampled upper bound: a net of strata over the boundary of M, and a random point in each.

pub mod answers;
pub mod forecast;
pub mod net;

use std::ops::Range;

use mandelcert_certs::{Tile, sample::NetLeaf};
use rayon::prelude::*;

use crate::area::estimate::part_count;

/// How many levels coarser the net is that tells where the work lies.
const PILOT_LEVELS: u32 = 5;

/// Ranges of positions in the order of a tree, each with about as many strata, and a share of the steps.
pub fn ranges(level: u32, steps: f64) -> Vec<(Range<u128>, f64)> {
    let whole = Tile::ROOT.area();
    let pilot = level.saturating_sub(PILOT_LEVELS).max(8).min(level);
    let slice = |k: u128| {
        let mut positions = Vec::new();
        for (tile, leaf) in net::leaves(&(k * (whole / 256)..(k + 1) * (whole / 256)), pilot) {
            if leaf == NetLeaf::Strata {
                let stratum = Tile { level: pilot, ..Tile::ROOT }.area();
                positions.extend((0..tile.area() / stratum).map(|k| tile.position() + k * stratum));
            }
        }
        positions
    };
    let strata: Vec<u128> =
        (128..256u32).into_par_iter().flat_map_iter(|k| slice(k.into())).collect();
    // A part of answers has many more steps than bytes, so there are fewer parts than of tiles.
    let parts = (part_count(steps) / 4.0).ceil() as usize;
    let inner = (1..parts).map(|k| strata[k * strata.len() / parts]);
    let mut cuts: Vec<u128> = [whole / 2].into_iter().chain(inner).chain([whole]).collect();
    cuts.dedup();
    let each = steps / (cuts.len() - 1) as f64;
    cuts.windows(2).map(|ends| (ends[0]..ends[1], each)).collect()
}
