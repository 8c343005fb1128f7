//! Witnesses of the rule `basin` for the tiles of one grid.

use mandelcert_certs::{Tile, Witness};
use mandelcert_check::internal::{Pixels, Status};
use num_complex::Complex64;

use super::catcher::{Catch, Catcher, ball_about};
use crate::{
    numeric::{RoughCap, two_to},
    pixels::descent::{Proposal, Proposer},
};

/// About what an iteration costs the checker.
const STEPS: u64 = 64;

pub struct TileCatcher<'a> {
    pub catcher: Catcher<'a>,
    pixels: &'a Pixels,
    corner: Complex64,
    /// The root's width and height.
    extent: [f64; 2],
    iterations: u64,
}

impl<'a> TileCatcher<'a> {
    pub fn new(catcher: Catcher<'a>, pixels: &'a Pixels) -> TileCatcher<'a> {
        let root = pixels.rect(Tile::ROOT);
        TileCatcher {
            corner: Complex64::new(root.re[0].to_f64(), root.im[0].to_f64()),
            extent: root.extent().map(|side| side.to_f64()),
            iterations: catcher.patience(),
            catcher,
            pixels,
        }
    }

    fn ball(&self, tile: Tile) -> RoughCap {
        let [width, height] = self.extent.map(|side| side * two_to(-i64::from(tile.level)));
        let offset = Complex64::new((tile.x as f64 + 0.5) * width, (tile.y as f64 + 0.5) * height);
        ball_about(self.corner + offset, width, height)
    }

    fn foresee(&self, tile: Tile) -> Catch {
        match self.catcher.foresee(self.ball(tile), self.iterations) {
            Catch::Blurs => self.catcher.exactly(&self.pixels.rect(tile), self.iterations, 1),
            catch => catch,
        }
    }

    /// Any witness holds.
    pub fn catch(&self, tile: Tile) -> Catch {
        self.confirmed(tile, self.foresee(tile))
    }

    fn confirmed(&self, tile: Tile, catch: Catch) -> Catch {
        let Catch::Caught(witness, false) = catch else { return catch };
        let confirmed = self.catcher.confirm(witness, &self.pixels.rect(tile));
        confirmed.map_or(Catch::Grows(None), |(witness, _)| Catch::Caught(witness, true))
    }

    /// Pieces that make up the whole of a tile, in the order of a tree. Each is halved at most so often.
    pub fn cover(&self, tile: Tile, splits: u32) -> Option<Vec<(Tile, Witness)>> {
        let (mut open, mut planned) =
            (Vec::from_iter(tile.children().into_iter().rev()), Vec::new());
        let mut basin = None;
        while let Some(piece) = open.pop() {
            match self.foresee(piece) {
                Catch::Grows(_) if piece.level < tile.level + splits => {
                    open.extend(piece.children().into_iter().rev());
                }
                catch @ Catch::Caught(Witness::Basin { label, .. }, _)
                    if *basin.get_or_insert(label) == label =>
                {
                    planned.push((piece, catch));
                }
                _ => return None,
            }
        }
        let leaf = |(piece, catch)| match self.confirmed(piece, catch) {
            Catch::Caught(witness, _) => Some((piece, witness)),
            _ => None,
        };
        planned.into_iter().map(leaf).collect()
    }
}

impl Proposer for TileCatcher<'_> {
    type Hint = ();
    const ORBITS: i32 = 768;

    fn propose(&self, tile: Tile, (): ()) -> Proposal<()> {
        match self.foresee(tile) {
            Catch::Caught(witness @ Witness::Basin { label, iterations, .. }, is_sure) => {
                let (side, sure) = (Status::Inside(label), is_sure.then_some(STEPS * iterations));
                Proposal { side, sure, zoom: Some(0), ..Proposal::of(vec![witness]) }
            }
            Catch::Grows(Some(last)) => match self.catcher.guess(last, self.iterations) {
                Some((label, zoom)) => Proposal {
                    side: Status::Inside(label),
                    zoom: Some(zoom),
                    ..Proposal::of(Vec::new())
                },
                None => Proposal::of(Vec::new()),
            },
            catch => {
                Proposal { ran_out: matches!(catch, Catch::Lingers), ..Proposal::of(Vec::new()) }
            }
        }
    }
}
