//! The tiles that classify a picture, a box or a point, given the cells and the traps.

mod catcher;
mod orbit;
mod pieces;
mod points;
mod rough;
mod search;
mod tile_catcher;

use mandelcert_certs::{Julia, Region, Subject, Tile, Witness};
use mandelcert_check::internal::{Cells, Pixels, Square, Status};

pub use self::points::{Locator, point_leaves};
use self::{
    catcher::{Catch, Catcher},
    orbit::{Follower, Patience},
    pieces::Pieces,
    points::POINT_STEPS,
    rough::RoughMap,
    search::{PixelSearch, ProvedTiles, Trial},
    tile_catcher::TileCatcher,
};
use super::cells::deepest;
use crate::{
    bundle::Referee,
    error::Result,
    numeric::{length, log2},
    pixels::{
        boundary::{Gray, SPLITS},
        descent::{Descent, Proposer},
    },
    runner::Journal,
};

/// A pixel this many levels larger than a cell gains nothing from an orbit of its own.
const COARSE_LEVELS: i64 = 3;
/// The steps of a pixel's orbit: so many, and twice as many more for each halving of the view.
const PIXEL_STEPS: u64 = 32;
/// How many times a pixel may be halved each way for its pieces to reach traps, where no boundary is sought.
const TRAP_SPLITS: u32 = 4;
/// The finest tiles that bound the area of a basin which has no cells.
const MOST_SQUARE_LEVEL: u32 = 15;

/// The proved tiles of a picture, in the order of a tree. With `boundary`, hard pixels are left to `gray`.
pub fn view_leaves(
    referee: Referee,
    region: &Region,
    boundary: bool,
    journal: &Journal,
) -> Result<ProvedTiles> {
    let pixels = &Pixels::of(region);
    let catcher = Catcher::beside_cells(referee).map(|x| TileCatcher::new(x, pixels));
    let lander = match (referee.subject, referee.cells) {
        (Subject::Julia(julia), Some(cells)) => Some(Lander::new(julia, cells, pixels)),
        _ if catcher.is_none() => return Ok(Vec::new()),
        _ => None,
    };
    let trial = |tile: Tile| {
        if let Some((witness, _)) = lander.as_ref().and_then(|x| x.covered(tile)) {
            return Trial::Proved(witness);
        }
        let followed = || lander.as_ref()?.followed(tile);
        let Some(catcher) = &catcher else { return followed().map_or(Trial::Open, Trial::Proved) };
        match catcher.catch(tile) {
            Catch::Caught(witness, _) => Trial::Proved(witness),
            Catch::Lingers if lander.is_none() => Trial::Dropped,
            // A box that returns would be inside with no basin.
            _ => followed()
                .filter(|x| !matches!(x, Witness::BoxReturn { .. }))
                .map_or(Trial::Open, Trial::Proved),
        }
    };
    let cover = |pixel| catcher.as_ref().filter(|_| !boundary)?.cover(pixel, TRAP_SPLITS);
    let shelf = if catcher.is_some() {
        journal.shelf(&("pixels", boundary))
    } else {
        journal.shelf(&"pixels")
    };
    PixelSearch { pixels, trial: &trial, cover: &cover }.run("proving the pixels", shelf)
}

/// Inside tiles of the whole square, which are one level finer than the cells. None unless some cycle has
/// no cells.
pub fn square_leaves(
    julia: &Julia,
    referee: Referee,
    level: u32,
    journal: &Journal,
) -> Result<ProvedTiles> {
    let (view, side) =
        (Square { radius_log2: julia.radius_log2 }.rect(), 1 << MOST_SQUARE_LEVEL.min(level + 1));
    let pixels = &Pixels::of(&Region { view, size: Some([side; 2]) });
    let Some(catcher) = Catcher::beside_cells(referee) else { return Ok(Vec::new()) };
    let (catcher, follower) = (TileCatcher::new(catcher, pixels), Follower::of(referee));
    let trial = |tile: Tile| match follower
        .as_ref()
        .and_then(|x| x.covered(&pixels.rect(tile), julia.precision))
    {
        Some((witness, Status::Inside(_))) => Trial::Proved(witness),
        Some(_) => Trial::Dropped,
        None => match catcher.catch(tile) {
            Catch::Caught(witness, _) => Trial::Proved(witness),
            Catch::Escapes | Catch::Lingers => Trial::Dropped,
            Catch::Grows(_) | Catch::Blurs => Trial::Open,
        },
    };
    let search = PixelSearch { pixels, trial: &trial, cover: &|_| None };
    search.run("proving the area", journal.shelf(&("square", side)))
}

/// Settles the pixels that these leaves leave gray.
pub fn gray(
    referee: Referee,
    region: &Region,
    leaves: &ProvedTiles,
    journal: &Journal,
) -> Result<Gray> {
    fn by<P: Proposer>(
        proposer: &P,
        referee: Referee,
        pixels: &Pixels,
        leaves: &ProvedTiles,
        journal: &Journal,
    ) -> Result<Gray> {
        let descent =
            Descent { proposer, referee, pixels, splits: SPLITS, iterations: POINT_STEPS };
        Gray::settle(&descent, leaves.iter().map(|(tile, _)| *tile), journal)
    }
    let pixels = &Pixels::of(region);
    match (referee.subject, referee.cells, Catcher::beside_cells(referee)) {
        (Subject::Julia(julia), Some(cells), _) => by(
            &Pieces::new(julia, cells, referee, region, pixels),
            referee,
            pixels,
            leaves,
            journal,
        ),
        (_, _, Some(catcher)) => {
            by(&TileCatcher::new(catcher, pixels), referee, pixels, leaves, journal)
        }
        (_, _, None) => Ok(Gray::default()),
    }
}

/// Finds where the tiles of one grid land in cells.
struct Lander<'a> {
    follower: Follower<'a>,
    cells: &'a Cells,
    /// Spares the orbits that must fail. Those of z^2 + c cost too little for that to pay.
    rough: Option<RoughMap>,
    pixels: &'a Pixels,
    /// For the tiles of each level.
    precisions: Vec<u32>,
    patience: Option<Patience>,
}

impl<'a> Lander<'a> {
    fn new(julia: &Julia, cells: &'a Cells, pixels: &'a Pixels) -> Lander<'a> {
        let scale = |tile| i64::from(julia.radius_log2) + 1 - log2(&length(&pixels.rect(tile)));
        let fine = scale(pixels.pixel(0, 0)) + COARSE_LEVELS > i64::from(deepest(cells));
        let steps = PIXEL_STEPS * (1 + 2 * scale(Tile::ROOT).max(0) as u64);
        let follower = Follower::new(julia, cells);
        let precision = |level| follower.precision(&pixels.rect(Tile { level, x: 0, y: 0 }));
        Lander {
            precisions: (0..=pixels.level).map(precision).collect(),
            patience: fine.then_some(Patience { steps, doublings: 2, exact: false }),
            rough: julia.parameter().is_none().then(|| RoughMap::of(julia)),
            cells,
            follower,
            pixels,
        }
    }

    fn covered(&self, tile: Tile) -> Option<(Witness, Status)> {
        self.follower.covered(&self.pixels.rect(tile), self.precisions[tile.level as usize])
    }

    fn followed(&self, tile: Tile) -> Option<Witness> {
        let (patience, rect) = (self.patience?, self.pixels.rect(tile));
        if self.rough.as_ref().is_some_and(|f| f.is_hopeless(self.cells, &rect, patience.steps)) {
            return None;
        }
        Some(self.follower.follow(&rect, self.precisions[tile.level as usize], patience)?.0)
    }
}
