//! The tiles that classify a picture, a box or a point, given the cells.

mod orbit;
mod pieces;
mod rough;

use mandelcert_certs::{Julia, Rect, Region, Subject, Tile, Witness};
use mandelcert_check::internal::{Cells, Pixels, Status};
use rayon::prelude::*;

use self::{
    orbit::{Follower, Patience},
    pieces::Pieces,
    rough::RoughMap,
};
use super::cells::deepest;
use crate::{
    bundle::Referee,
    error::{Error, Result},
    memory,
    numeric::{corner_bits, is_point, length, log2},
    pixels::{
        boundary::{Gray, SPLITS},
        descent::{Descent, admit_leaves, job_of},
    },
    runner::{Journal, Packed, Runner, Shelf},
};

/// A pixel this many levels larger than a cell gains nothing from an orbit of its own.
const COARSE_LEVELS: i64 = 3;
/// The steps of a pixel's orbit: so many, and twice as many more for each halving of the view.
const PIXEL_STEPS: u64 = 32;
/// Each tile of this level is one job.
const JOB_LEVEL: u32 = 5;
/// The steps of a point's orbit. The tiles of a box share them.
const POINT_STEPS: u64 = 1 << 20;
/// How many times a box is cut into four.
const BOX_LEVELS: u32 = 7;
/// The open tiles of each level from which the leaves of a large picture are estimated.
const SAMPLED: usize = 256;
const LARGE: u64 = 1 << 20;

type ProvedTiles = Vec<(Tile, Witness)>;

/// The proved tiles of a picture, in the order of a tree.
pub fn view_leaves(
    julia: &Julia,
    cells: &Cells,
    region: &Region,
    journal: &Journal,
) -> Result<ProvedTiles> {
    let pixels = Pixels::of(region);
    let scale = |tile| i64::from(julia.radius_log2) + 1 - log2(&length(&pixels.rect(tile)));
    let pixel = pixels.pixel(0, 0);
    let fine = scale(pixel) + COARSE_LEVELS > i64::from(deepest(cells));
    let steps = PIXEL_STEPS * (1 + 2 * scale(Tile::ROOT).max(0) as u64);
    let follower = Follower::new(julia, cells);
    let precision = |level| follower.precision(&pixels.rect(Tile { level, x: 0, y: 0 }));
    let count = pixels.size.map(u64::from).iter().product();
    let picture = PixelSearch {
        precisions: (0..=pixels.level).map(precision).collect(),
        patience: fine.then_some(Patience { steps, doublings: 2, exact: false }),
        runner: Runner::new("proving the pixels", count, journal.shelf(&"pixels")),
        rough: julia.parameter().is_none().then(|| RoughMap::of(julia)),
        cells,
        follower,
        pixels,
    };
    if picture.visible(Tile::ROOT) > LARGE {
        admit_leaves(&picture.pixels, picture.expected_leaves())?;
    }
    picture.share_out(Tile::ROOT)
}

/// Settles the pixels that these leaves leave gray.
pub fn gray(
    julia: &Julia,
    cells: &Cells,
    region: &Region,
    leaves: &ProvedTiles,
    journal: &Journal,
) -> Result<Gray> {
    let (subject, pixels) = (&Subject::Julia(julia.clone()), &Pixels::of(region));
    let referee = Referee { subject, cells: Some(cells) };
    let proposer = &Pieces::new(julia, cells, referee, region, pixels);
    let descent = Descent { proposer, referee, pixels, splits: SPLITS, iterations: POINT_STEPS };
    Gray::settle(&descent, leaves.iter().map(|(tile, _)| *tile), journal)
}

struct PixelSearch<'a> {
    follower: Follower<'a>,
    cells: &'a Cells,
    /// Spares the orbits that must fail. Those of z^2 + c cost too little for that to pay.
    rough: Option<RoughMap>,
    pixels: Pixels,
    /// For the tiles of each level.
    precisions: Vec<u32>,
    patience: Option<Patience>,
    runner: Runner<Shelf<Packed<ProvedTiles>>>,
}

impl PixelSearch<'_> {
    fn visible(&self, tile: Tile) -> u64 {
        (self.pixels.visible(tile) / self.pixels.pixel(0, 0).area()) as u64
    }

    fn witness(&self, tile: Tile) -> Option<Witness> {
        let (rect, p) = (self.pixels.rect(tile), self.precisions[tile.level as usize]);
        let is_hopeless = |patience: &Patience| {
            self.rough.as_ref().is_some_and(|f| f.is_hopeless(self.cells, &rect, patience.steps))
        };
        let followed =
            || self.follower.follow(&rect, p, self.patience.filter(|x| !is_hopeless(x))?);
        self.follower.covered(&rect, p).or_else(followed).map(|(witness, _)| witness)
    }

    /// At each level only some of the open tiles are split, and each stands for its share of them all.
    fn expected_leaves(&self) -> f64 {
        let (mut tiles, mut weight, mut leaves) = (vec![Tile::ROOT], 1.0, 0.0);
        for _ in 0..=self.pixels.level {
            let open: Vec<&Tile> =
                tiles.par_iter().filter(|x| self.witness(**x).is_none()).collect();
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
    fn share_out(&self, tile: Tile) -> Result<ProvedTiles> {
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
            return Ok(self.runner.job(job_of(tile), visible, explore)?.0);
        }
        if let Some(witness) = self.witness(tile) {
            self.runner.task().pass_over(visible);
            return Ok(vec![(tile, witness)]);
        }
        let quarters = tile.children().into_par_iter().map(|child| self.share_out(child));
        memory::joined("the picture's tiles", quarters.collect::<Result<_>>()?)
    }

    fn explore(&self, tile: Tile, leaves: &mut ProvedTiles) {
        if self.visible(tile) == 0 {
            return;
        }
        if let Some(witness) = self.witness(tile) {
            leaves.push((tile, witness));
        } else if tile.level < self.pixels.level {
            tile.children().into_iter().for_each(|child| self.explore(child, leaves));
        }
    }
}

/// Finds the witnesses of points and of the tiles of boxes.
pub struct Locator<'a> {
    follower: Follower<'a>,
    /// The bits that it takes to write the coefficients.
    digits: u32,
}

impl<'a> Locator<'a> {
    pub fn new(julia: &Julia, cells: &'a Cells) -> Locator<'a> {
        let digits = julia.coefficients.iter().map(corner_bits).fold(0, u32::max);
        Locator { follower: Follower::new(julia, cells), digits }
    }

    /// `level` says how often a box was cut to give this piece.
    pub fn find(&self, rect: &Rect, level: u32) -> Option<(Witness, Status)> {
        // A number with many digits may lie that close to the Julia set.
        let digits = self.digits.max(corner_bits(rect));
        let doublings = if is_point(rect) { (digits / 16 + 16).ilog2() + 1 } else { 2 };
        let steps = (POINT_STEPS >> (2 * level)).max(1 << 10);
        let (p, patience) =
            (self.follower.precision(rect), Patience { steps, doublings, exact: true });
        self.follower.covered(rect, p).or_else(|| self.follower.follow(rect, p, patience))
    }
}

/// Tiles of one fate that make up the whole of a point or a box, or else some of each fate.
pub fn point_leaves(julia: &Julia, cells: &Cells, region: &Region) -> Result<ProvedTiles> {
    let (locator, pixels) = (Locator::new(julia, cells), Pixels::of(region));
    let (mut waiting, mut leaves, mut inside) = (vec![Tile::ROOT], Vec::new(), None);
    let mut undecided = false;
    while let Some(tile) = waiting.pop() {
        match locator.find(&pixels.rect(tile), tile.level) {
            Some((witness, status)) => {
                leaves.push((tile, witness));
                let here = status != Status::Outside;
                if *inside.get_or_insert(here) != here {
                    return Ok(leaves);
                }
            }
            None if is_point(&region.view) || tile.level == BOX_LEVELS => undecided = true,
            None => waiting.extend(tile.children().into_iter().rev()),
        }
    }
    if undecided {
        return Err(Error::Unproved(format!(
            "unknown: its orbit was not shown to leave the gray cells of level {}",
            deepest(cells)
        )));
    }
    Ok(leaves)
}
