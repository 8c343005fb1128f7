//! The descent through a grid, as far as its pixels.

use mandelcert_certs::{Tile, Witness};
use mandelcert_check::internal::Pixels;
use rayon::prelude::*;

use crate::{
    error::Result,
    memory,
    pixels::descent::{admit_leaves, job_of},
    runner::{Packed, Runner, Shelf},
};

/// Each tile of this level is one job.
const JOB_LEVEL: u32 = 5;
/// The open tiles of each level from which the leaves of a large picture are estimated.
const SAMPLED: usize = 256;
const LARGE: u64 = 1 << 20;

pub type ProvedTiles = Vec<(Tile, Witness)>;

pub enum Trial {
    Proved(Witness),
    /// Its children are to be tried.
    Open,
    Dropped,
}

pub struct PixelSearch<'a> {
    pub pixels: &'a Pixels,
    pub trial: &'a (dyn Fn(Tile) -> Trial + Sync),
    /// For a pixel that stays open: smaller tiles that make up all of it.
    pub cover: &'a (dyn Fn(Tile) -> Option<ProvedTiles> + Sync),
}

type Jobs = Runner<Shelf<Packed<ProvedTiles>>>;

impl PixelSearch<'_> {
    /// The proved tiles, in the order of a tree.
    pub fn run(&self, label: &str, shelf: Shelf<Packed<ProvedTiles>>) -> Result<ProvedTiles> {
        let count = self.visible(Tile::ROOT);
        if count > LARGE {
            admit_leaves(self.pixels, self.expected_leaves())?;
        }
        self.share_out(Tile::ROOT, &Runner::new(label, count, shelf))
    }

    fn visible(&self, tile: Tile) -> u64 {
        (self.pixels.visible(tile) / self.pixels.pixel(0, 0).area()) as u64
    }

    /// At each level only some of the open tiles are split, and each stands for its share of them all.
    fn expected_leaves(&self) -> f64 {
        let (mut tiles, mut weight, mut leaves) = (vec![Tile::ROOT], 1.0, 0.0);
        for _ in 0..=self.pixels.level {
            let is_open = |tile: &&Tile| matches!((self.trial)(**tile), Trial::Open);
            let open: Vec<&Tile> = tiles.par_iter().filter(is_open).collect();
            leaves += weight * (tiles.len() - open.len()) as f64;
            // An odd stride favours none of the four children.
            let stride = (open.len() / SAMPLED) | 1;
            let children = open.into_iter().step_by(stride).flat_map(|tile| tile.children());
            tiles = children.filter(|child| self.visible(*child) > 0).collect();
            weight *= stride as f64;
        }
        leaves
    }

    /// Descends in parallel as far as the jobs.
    fn share_out(&self, tile: Tile, runner: &Jobs) -> Result<ProvedTiles> {
        let visible = self.visible(tile);
        if visible == 0 {
            return Ok(Vec::new());
        }
        if tile.level == self.pixels.level.min(JOB_LEVEL) {
            let explore = || {
                let mut leaves = Vec::new();
                self.explore(tile, &mut leaves);
                Ok(Packed(leaves))
            };
            return Ok(runner.job(job_of(tile), visible, explore)?.0);
        }
        let leaves = match (self.trial)(tile) {
            Trial::Proved(witness) => vec![(tile, witness)],
            Trial::Dropped => Vec::new(),
            Trial::Open => {
                let quarters = tile.children().into_par_iter().map(|x| self.share_out(x, runner));
                return memory::joined("the picture's tiles", quarters.collect::<Result<_>>()?);
            }
        };
        runner.task().pass_over(visible);
        Ok(leaves)
    }

    fn explore(&self, tile: Tile, leaves: &mut ProvedTiles) {
        if self.visible(tile) == 0 {
            return;
        }
        match (self.trial)(tile) {
            Trial::Proved(witness) => leaves.push((tile, witness)),
            Trial::Open if tile.level < self.pixels.level => {
                tile.children().into_iter().for_each(|child| self.explore(child, leaves));
            }
            Trial::Open => leaves.extend((self.cover)(tile).unwrap_or_default()),
            Trial::Dropped => (),
        }
    }
}
