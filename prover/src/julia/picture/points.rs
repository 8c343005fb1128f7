//! The witnesses of points, and the tiles that classify a box.

use mandelcert_certs::{Rect, Region, Subject, Tile, Witness};
use mandelcert_check::internal::{Pixels, Status};

use super::{
    catcher::Catcher,
    orbit::{Follower, Patience},
    search::ProvedTiles,
};
use crate::{
    bundle::Referee,
    error::{Error, Result},
    julia::cells::deepest,
    numeric::{corner_bits, is_point},
    pixels::descent::differ,
};

/// The steps of a point's orbit. The tiles of a box share them.
pub const POINT_STEPS: u64 = 1 << 20;
/// How many times a box is cut into four.
const BOX_LEVELS: u32 = 7;

pub struct Locator<'a> {
    /// It comes first, since only it can name the basin of a point.
    catcher: Option<Catcher<'a>>,
    follower: Option<Follower<'a>>,
    /// The bits that it takes to write the coefficients.
    digits: u32,
}

impl<'a> Locator<'a> {
    pub fn new(referee: Referee<'a>) -> Locator<'a> {
        let coefficients = match referee.subject {
            Subject::Julia(julia) => &julia.coefficients[..],
            Subject::Rational(f) => &f.numerator,
            Subject::Mandelbrot | Subject::Family(_) => &[],
        };
        let digits = coefficients.iter().map(corner_bits).fold(0, u32::max);
        Locator { catcher: Catcher::new(referee, 0), follower: Follower::of(referee), digits }
    }

    /// `level` says how often a box was cut to give this piece.
    pub fn find(&self, rect: &Rect, level: u32) -> Option<(Witness, Status)> {
        // A number with many digits may lie that close to the Julia set.
        let digits = self.digits.max(corner_bits(rect));
        let doublings = if is_point(rect) { (digits / 16 + 16).ilog2() + 1 } else { 2 };
        let steps = (POINT_STEPS >> (2 * level)).max(1 << 10);
        self.catcher.as_ref().and_then(|x| x.find(rect, steps, doublings - 1)).or_else(|| {
            let follower = self.follower.as_ref()?;
            let (p, patience) =
                (follower.precision(rect), Patience { steps, doublings, exact: true });
            follower.covered(rect, p).or_else(|| follower.follow(rect, p, patience))
        })
    }
}

/// Tiles of one fate that make up the whole of a point or a box, or else some of two fates.
pub fn point_leaves(referee: Referee, region: &Region) -> Result<ProvedTiles> {
    let (locator, pixels) = (Locator::new(referee), Pixels::of(region));
    let (mut waiting, mut leaves, mut first) = (vec![Tile::ROOT], Vec::new(), None);
    let mut undecided = false;
    while let Some(tile) = waiting.pop() {
        match locator.find(&pixels.rect(tile), tile.level) {
            Some((witness, status)) => {
                leaves.push((tile, witness));
                if differ(*first.get_or_insert(status), status) {
                    return Ok(leaves);
                }
            }
            None if is_point(&region.view) || tile.level == BOX_LEVELS => undecided = true,
            None => waiting.extend(tile.children().into_iter().rev()),
        }
    }
    if undecided {
        return Err(Error::Unproved(match referee.cells.map(deepest) {
            Some(level) => {
                format!("unknown: its orbit was not shown to leave the gray cells of level {level}")
            }
            None => "unknown: its orbit was not shown to tend to a cycle".into(),
        }));
    }
    Ok(leaves)
}
