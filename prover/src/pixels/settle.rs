//! One gray pixel: a walk toward the set finds a point of the rule `boundary`, or else finer pieces
//! show that the pixel only seemed gray.

use std::collections::VecDeque;

use mandelcert_certs::{
    Subject, Tile,
    boundary::{MAX_SPLITS, Point},
};
use mandelcert_check::internal::{Boundary, Meter, Status, check_point, weight};
use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::descent::{Descent, Leaf, Proposal, Proposer, differ};
use crate::numeric::{FloatExp, WORD_PRECISION, ancestor, modulus, two_to};

/// A pixel is given up after so many orbits that run out of iterations.
const MOST_RUNNING_OUT: i32 = 16;
/// An exact orbit that proves nothing counts for so many guessed ones.
const ORBITS_FOR_A_FAILURE: i32 = 16;
/// After so many points have failed, as they do for a wide box of polynomials, only pieces are tried.
const MOST_FAILED_POINTS: u32 = 4;
/// The rule's disc has at most about this many times the length of Newton's step as its radius.
const REACH: f64 = 5.0;
/// The share of Newton's step that a walk takes. All of it would end on a smooth boundary.
const STRIDE: f64 = 0.7;
/// The checker's default limit on the level of a leaf.
const DEEPEST: u32 = 40;
/// A centre that needs more halvings is passed over, since easier ones are likely to follow.
const MOST_ZOOM: u32 = 10;
const LONGEST_WALK: u32 = 12;
/// The bits that a precision needs beyond those of a point's distance from the set.
const SPARE_BITS: u32 = 16;

/// A point that the checker accepts.
#[derive(Serialize, Deserialize)]
pub struct Witnessed {
    pub point: Point,
    pub precision: u32,
    pub steps: u64,
}

#[derive(Serialize, Deserialize)]
pub enum Settled {
    Point(Witnessed),
    /// They cover the pixel, or two of them have different fates.
    Leaves(Vec<Leaf>),
}

pub struct Settler<'a, P> {
    descent: &'a Descent<'a, P>,
    rule: Boundary<'a>,
    /// A pixel's width and height, over the shorter of them.
    sides: [f64; 2],
    /// The shorter side is about 2 to minus this, beside the escape radius.
    depth: u32,
    /// The bits of the precision that make up for a small escape radius or a small leading coefficient.
    scale: u32,
}

impl<'a, P: Proposer> Settler<'a, P> {
    pub fn new(descent: &'a Descent<'a, P>) -> Option<Self> {
        let pixel = descent.pixels.rect(descent.pixels.pixel(0, 0)).extent();
        let shorter = pixel[0].clone().min(pixel[1].clone());
        let (k, degree) = match descent.referee.subject {
            Subject::Julia(julia) if julia.parameter().is_none() => {
                (i32::from(julia.radius_log2), julia.coefficients.len() as i32 - 1)
            }
            // Under z^2 + c no coefficient is rounded that could be small.
            Subject::Julia(julia) => (i32::from(julia.radius_log2), 1),
            Subject::Mandelbrot | Subject::Family(_) | Subject::Rational(_) => (1, 1),
        };
        Some(Settler {
            rule: descent.referee.boundary()?,
            depth: FloatExp::of(&(shorter.clone() << (1 - k))).depth(),
            sides: pixel.map(|side| (side / &shorter).to_f64()),
            descent,
            scale: (1 - k).max((degree - 1) * (k - 1)).max(0) as u32,
        })
    }

    /// Goes through the pixel's pieces level by level. Only those near the set are split, so the
    /// search comes to where the set enters the pixel, if it does.
    pub fn settle(&self, pixel: Tile) -> Option<Settled> {
        let descent = self.descent;
        let (mut open, mut orbits) = (VecDeque::from([(pixel, P::Hint::default())]), P::ORBITS);
        let (mut planned, mut leaves, mut is_covered) = (Vec::new(), Vec::new(), true);
        // A piece that has failed the checker, and is only to be split.
        let (mut failed, mut failed_points) = (None, 0);
        let mut easiest = None;
        while orbits > 0 {
            let (tile, hint) = if let Some(piece) = failed.take() {
                piece
            } else if let Some((tile, parent)) = open.pop_front() {
                let proposal = self.propose(tile, parent, &mut orbits);
                if let Some(pair) = self.two_centres(&mut easiest, tile, &proposal, &mut orbits) {
                    return Some(Settled::Leaves(pair));
                }
                if !proposal.witnesses.is_empty() {
                    if let Some(pair) = self.two_fates(&planned, tile, &proposal, &mut orbits) {
                        return Some(Settled::Leaves(pair));
                    }
                    planned.push((tile, proposal));
                    continue;
                }
                if let Some(found) = self.walk(tile, &proposal, &mut orbits, &mut failed_points) {
                    return Some(Settled::Point(found));
                }
                (tile, proposal.hint)
            } else if is_covered && let Some((tile, proposal)) = planned.pop() {
                match self.leaf(tile, &proposal) {
                    Some(leaf) => leaves.push(leaf),
                    None => {
                        (failed, orbits) =
                            (Some((tile, proposal.hint)), orbits - ORBITS_FOR_A_FAILURE)
                    }
                }
                continue;
            } else {
                return is_covered.then_some(Settled::Leaves(leaves));
            };
            if tile.level - pixel.level < descent.splits {
                open.extend(tile.children().map(|child| (child, hint)));
            } else {
                is_covered = false;
            }
        }
        None
    }

    fn propose(&self, tile: Tile, parent: P::Hint, orbits: &mut i32) -> Proposal<P::Hint> {
        let proposal = self.descent.proposer.propose(tile, parent);
        *orbits -= if proposal.ran_out { P::ORBITS / MOST_RUNNING_OUT } else { 1 };
        proposal
    }

    fn leaf(&self, tile: Tile, proposal: &Proposal<P::Hint>) -> Option<Leaf> {
        let Proposal { witnesses, side: status, sure, .. } = proposal;
        let sure =
            sure.map(|steps| Leaf { tile, witness: witnesses[0].clone(), status: *status, steps });
        sure.or_else(|| self.descent.confirm(tile, witnesses))
    }

    /// Pieces at the centres of this tile and of the `easiest` one so far, if those are in two basins.
    fn two_centres(
        &self,
        easiest: &mut Option<(Tile, Status, u32)>,
        tile: Tile,
        proposal: &Proposal<P::Hint>,
        orbits: &mut i32,
    ) -> Option<Vec<Leaf>> {
        let here = (tile, proposal.side, proposal.zoom.filter(|zoom| *zoom <= MOST_ZOOM)?);
        let other = *easiest.get_or_insert(here);
        if !differ(here.1, other.1) {
            *easiest = Some(if here.2 < other.2 { here } else { other });
            return None;
        }
        let mut at_the_centre = |(Tile { level, x, y }, _, zoom): (Tile, Status, u32)| {
            let mut downs =
                [zoom, zoom + 1, zoom + 3].into_iter().filter(|down| level + down <= DEEPEST);
            downs.find_map(|down| {
                let [x, y] = [x, y].map(|k| ((2 * k + 1) << down) / 2);
                let piece = Tile { level: level + down, x, y };
                self.leaf(piece, &self.propose(piece, P::Hint::default(), orbits))
            })
        };
        let Some(first) = at_the_centre(other) else {
            *easiest = Some(here);
            return None;
        };
        Some(vec![first, at_the_centre(here)?])
            .filter(|pair| differ(pair[0].status, pair[1].status))
    }

    /// This piece and the first of the planned ones, if their fates differ.
    fn two_fates(
        &self,
        planned: &[(Tile, Proposal<P::Hint>)],
        tile: Tile,
        proposal: &Proposal<P::Hint>,
        orbits: &mut i32,
    ) -> Option<Vec<Leaf>> {
        let (other, theirs) =
            planned.first().filter(|(_, first)| differ(first.side, proposal.side))?;
        *orbits -= ORBITS_FOR_A_FAILURE;
        let confirm = |tile, witnesses| self.descent.confirm(tile, witnesses);
        let pair = vec![confirm(tile, &proposal.witnesses)?, confirm(*other, &theirs.witnesses)?];
        differ(pair[0].status, pair[1].status).then_some(pair)
    }

    /// Follows the gradient from the centre of a piece, while that leads to a point in the pixel.
    fn walk(
        &self,
        mut tile: Tile,
        first: &Proposal<P::Hint>,
        orbits: &mut i32,
        failed_points: &mut u32,
    ) -> Option<Witnessed> {
        let (pixel, mut toward) = (ancestor(tile, self.descent.pixels.level), first.toward?);
        for _ in 0..LONGEST_WALK {
            if *failed_points == MOST_FAILED_POINTS {
                break;
            }
            let (at, length) = (self.place(tile), modulus(toward));
            if REACH * length < self.inset(at) {
                match self.confirm(tile, length) {
                    Some(found) => return Some(found),
                    None => *failed_points += 1,
                }
            }
            // Toward the tip of a filament, the set is only half a step away.
            let next = at + toward * STRIDE;
            if self.inset(next) <= 0.0 || *orbits <= 0 {
                return None;
            }
            tile = self.piece_at(pixel, next, length / 4.0)?;
            toward = self.propose(tile, first.hint, orbits).toward?;
        }
        None
    }

    /// The centre of a piece, from its pixel's lower left corner.
    fn place(&self, tile: Tile) -> Complex64 {
        let Point { splits, x, y, .. } = self.point(tile);
        let along = |k: u32, side: f64| (f64::from(k) + 0.5) * two_to(-i64::from(splits)) * side;
        Complex64::new(along(x, self.sides[0]), along(y, self.sides[1]))
    }

    /// The distance to the edge of the pixel, which is negative beyond it.
    fn inset(&self, at: Complex64) -> f64 {
        at.re.min(self.sides[0] - at.re).min(at.im).min(self.sides[1] - at.im)
    }

    /// The largest piece about this place that is no longer than `size`, since its centre has few digits.
    fn piece_at(&self, pixel: Tile, at: Complex64, size: f64) -> Option<Tile> {
        let splits = FloatExp::from(size / self.sides[0].max(self.sides[1])).depth();
        let along = |corner: u64, t: f64, side: f64| {
            (corner << splits) + ((t / side * two_to(splits.into())) as u64).min((1 << splits) - 1)
        };
        (splits <= MAX_SPLITS).then(|| Tile {
            level: pixel.level + splits,
            x: along(pixel.x, at.re, self.sides[0]),
            y: along(pixel.y, at.im, self.sides[1]),
        })
    }

    fn point(&self, tile: Tile) -> Point {
        let (pixels, [width, height]) = (self.descent.pixels, self.descent.pixels.size);
        let (pixel, splits) = (ancestor(tile, pixels.level), tile.level - pixels.level);
        let [x, y] = [tile.x, tile.y].map(|k| (k % (1 << splits)) as u32);
        Point { pixel: (height - 1 - pixel.y as u32) * width + pixel.x as u32, splits, x, y }
    }

    /// Asks the checker about the centre of a piece, which is about `distance` from the set.
    fn confirm(&self, tile: Tile, distance: f64) -> Option<Witnessed> {
        let needed = self.depth + FloatExp::from(distance).depth() + SPARE_BITS;
        // The most that one, two and four words hold. An orbit that passes by a critical point needs
        // up to twice the bits.
        let in_words = |bits: u32| match bits.saturating_sub(WORD_PRECISION).div_ceil(64) {
            2 => WORD_PRECISION + 3 * 64,
            words => WORD_PRECISION + words * 64,
        };
        let first = in_words(needed);
        [first, in_words((2 * needed).max(first + 1))].into_iter().find_map(|bits| {
            let precision = bits + self.scale;
            let allowance = (self.descent.iterations + 256).saturating_mul(6 * weight(precision));
            let (point, mut meter) = (self.point(tile), Meter { left: allowance });
            check_point(&self.rule, self.descent.pixels, point, precision, &mut meter).ok()?;
            Some(Witnessed { point, precision, steps: allowance - meter.left })
        })
    }
}
