//! Covering windows with discs, greedily by the new area for each step.
//!
//! The pieces of a window are tried level by level. A piece's centre is tried only while it is
//! unpainted, and a piece is split only where a disc that is worth its steps could still be found.

use std::{
    collections::BinaryHeap,
    f64::consts::{LN_2, PI},
};

use mandelcert_certs::{Tile, cover::POINT_LEVEL};
use mandelcert_check::internal::{
    Bitmap, MARK_LEVEL, MarkedDisc, PIXEL_LEVEL,
    disc_cover::{STEPS_FOR_A_WINDOW, steps_for_a_point, steps_for_painting},
};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

use super::Effort;
use crate::{
    area::upper::{
        orbit::{self, OrbitEnd, OrbitStart},
        tiles::search::{Node, NodeState},
    },
    numeric::{side, simd, two_to, unpainted},
};

const SIDE: u32 = 1 << PIXEL_LEVEL;
/// Windows that are worked on together: enough to fill the lanes, and few enough for the cache.
const BATCH: usize = 48;
/// What a disc costs besides its orbit, and what a typical one costs in all, in steps of an orbit.
const OVERHEAD: f64 = 40.0;
const TYPICAL: f64 = 110.0;

/// A piece may hold a disc whose radius is these shares of its side and of the radius at its centre.
const REACH: [f64; 2] = [0.15, 0.5];
/// A disc waits for finer pieces unless it adds this share of a piece's area.
const PATIENCE: f64 = 0.25;
/// An orbit is followed for at most this many times the steps that its whole piece is worth.
const STAMINA: f64 = 1.5;
/// The rows from which a disc's new area is judged.
const SAMPLED_ROWS: usize = 10;
/// The checker's roundings take a little from a radius.
const SHRINK: f64 = 0.992;

/// The points that are chosen in a window, and what they are expected to give.
pub struct Covered {
    pub points: Vec<Tile>,
    /// The pixels that they paint.
    pub bitmap: Bitmap,
    /// The checker's steps.
    pub steps: u64,
}

/// A piece of a window, with what is known of its centre or else of its parent's.
#[derive(Clone, Copy)]
struct Piece {
    x: u8,
    y: u8,
    is_tried: bool,
    is_capped: bool,
    /// The steps of the orbit, and the radius of the disc in pixels.
    steps: f32,
    radius: f32,
}

struct Candidate {
    point: Tile,
    disc: MarkedDisc,
    steps: f64,
}

struct Window {
    corner: Complex64,
    pieces: Vec<Piece>,
    candidates: Vec<Candidate>,
    /// For each candidate that waits: a bound on its new pixels for each step, and its index.
    queue: BinaryHeap<u64>,
    covered: Covered,
}

/// Takes the leaves of a search in order, and passes them on with their windows covered.
pub struct Windows {
    effort: Effort,
    leaves: Vec<Node>,
    /// The first `count` are in use.
    windows: Vec<Window>,
    count: usize,
    starts: Vec<OrbitStart>,
    ends: Vec<OrbitEnd<6>>,
    spare: Vec<Piece>,
    /// No more windows are covered once so many more steps are taken.
    pub steps_left: u64,
}

impl Windows {
    pub fn new(effort: Effort, steps_left: u64) -> Windows {
        let (leaves, windows, starts, ends, spare) = Default::default();
        Windows { effort, leaves, windows, count: 0, starts, ends, spare, steps_left }
    }

    pub fn push(&mut self, leaf: Node, visit: &mut impl FnMut(Node, Option<&mut Covered>)) {
        self.leaves.push(leaf);
        if leaf.state == NodeState::Window {
            if self.count == self.windows.len() {
                let (corner, pieces, candidates, queue) = Default::default();
                let covered = Covered { points: Vec::new(), bitmap: Bitmap::BLANK, steps: 0 };
                self.windows.push(Window { corner, pieces, candidates, queue, covered });
            }
            self.windows[self.count].reset(leaf);
            self.count += 1;
        }
        if self.count == BATCH {
            self.flush(visit);
        }
    }

    pub fn flush(&mut self, visit: &mut impl FnMut(Node, Option<&mut Covered>)) {
        simd::arch().dispatch(&mut *self);
        let mut windows = self.windows.iter_mut();
        for leaf in self.leaves.drain(..) {
            let window = (leaf.state == NodeState::Window).then(|| windows.next()).flatten();
            visit(leaf, window.map(|window| &mut window.covered));
        }
        self.count = 0;
    }

    #[inline(always)]
    fn cover(&mut self) {
        let windows = &mut self.windows[..self.count];
        let pixel = side(u32::from(self.effort.level) + PIXEL_LEVEL);
        // The steps that one pixel is worth.
        let worth = self.effort.worth * pixel * pixel;
        for level in 0..=POINT_LEVEL {
            let size = f64::from(SIDE >> level);
            let cap = self.effort.cap.min(STAMINA * worth * size * size);
            self.starts.clear();
            for window in windows.iter() {
                for piece in window.pieces.iter().filter(|piece| piece.is_tried) {
                    let c = window.corner + centre(*piece, level) * pixel;
                    self.starts.push(OrbitStart { re: c.re, im: c.im, rho: pixel / 4.0, cap });
                }
            }
            orbit::run(simd::arch(), &self.starts, &mut self.ends, &mut self.steps_left);
            if self.steps_left == 0 {
                return;
            }
            let mut ends = self.ends.iter();
            for window in windows.iter_mut() {
                window.learn(&mut ends, level, worth);
                // A disc that is small beside the pieces waits, since finer ones may bring a better.
                window.choose(worth, (PATIENCE * size * size * worth / TYPICAL).max(1.0));
                window.split(level, worth, &mut self.spare);
                if window.pieces.is_empty() {
                    window.choose(worth, 1.0);
                }
            }
        }
    }
}

/// Counting pixels is quick only with the instructions that come with the wider back ends.
impl WithSimd for &mut Windows {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        self.cover();
    }
}

impl Window {
    fn reset(&mut self, node: Node) {
        let Tile { x, y, .. } = node.tile();
        self.corner = Complex64::new(x as f64 * node.side() - 2.0, y as f64 * node.side() - 2.0);
        self.covered.bitmap.clear();
        self.pieces.clear();
        self.pieces.push(Piece {
            x: 0,
            y: 0,
            is_tried: true,
            is_capped: false,
            steps: 0.0,
            radius: 0.0,
        });
        self.candidates.clear();
        self.queue.clear();
        self.covered.points.clear();
        self.covered.steps = STEPS_FOR_A_WINDOW;
    }

    /// Takes the ends of the orbits of the pieces that were tried.
    #[inline(always)]
    fn learn<'a>(
        &mut self,
        ends: &mut impl Iterator<Item = &'a OrbitEnd<6>>,
        level: u32,
        worth: f64,
    ) {
        for (piece, end) in self.pieces.iter_mut().filter(|piece| piece.is_tried).zip(ends) {
            (piece.is_capped, piece.steps, piece.radius) = (end.is_capped(), end.steps as f32, 0.0);
            if end.norm < OrbitEnd::<6>::FAR {
                continue;
            }
            let (offset, radius, steps) = bieberbach(end);
            (piece.steps, piece.radius) = (steps as f32, radius as f32);
            let most = PI * radius * radius / (steps + OVERHEAD);
            let marks = |pixels: f64| (pixels * two_to(MARK_LEVEL.into())) as i64;
            let middle = centre(*piece, level) + offset;
            if most * worth >= 1.0
                && let Some(disc) =
                    MarkedDisc::new(marks(middle.re), marks(middle.im), marks(radius))
            {
                self.queue.push(key(most, self.candidates.len()));
                let point = Tile { level, x: piece.x.into(), y: piece.y.into() };
                self.candidates.push(Candidate { point, disc, steps });
            }
        }
    }

    /// Paints the best discs, while they add at least `bar` times what their steps are worth. A disc's
    /// gain only falls, so it is counted again only when it comes first.
    #[inline(always)]
    fn choose(&mut self, worth: f64, bar: f64) {
        let (bar, least) = (key(bar / worth, 0), key(1.0 / worth, 0));
        while let Some(&first) = self.queue.peek().filter(|first| **first >= bar) {
            self.queue.pop();
            let index = first as u32 as usize;
            let Candidate { point, disc, steps } = self.candidates[index];
            let gain = self.new_pixels(disc) / (steps + OVERHEAD);
            let is_best = self.queue.peek().is_none_or(|next| *next <= key(1.1 * gain, 0));
            if key(gain, index) >= bar && is_best {
                self.covered.bitmap.paint(disc);
                self.covered.points.push(point);
                self.covered.steps += steps_for_a_point(steps as u64) + steps_for_painting(disc);
            } else if key(gain, index) >= least {
                self.queue.push(key(gain, index));
            }
        }
    }

    /// About how many pixels the disc would add, from some of its rows.
    #[inline(always)]
    fn new_pixels(&self, disc: MarkedDisc) -> f64 {
        let rows = disc.rows();
        let (stride, mut counts) = (rows.len() / SAMPLED_ROWS + 1, [0u64; 4]);
        for j in (rows.start + stride / 2..rows.end).step_by(stride) {
            for ((count, word), painted) in
                counts.iter_mut().zip(disc.row(j)).zip(self.covered.bitmap.0[j])
            {
                *count = count.wrapping_add((word & !painted).count_ones().into());
            }
        }
        (counts.iter().sum::<u64>() * stride as u64) as f64
    }

    /// Replaces the pieces by the children of those that promise more.
    #[inline(always)]
    fn split(&mut self, level: u32, worth: f64, children: &mut Vec<Piece>) {
        let size = SIDE >> level;
        children.clear();
        for piece in self.pieces.iter().filter(|_| level < POINT_LEVEL) {
            // The least area that is worth a disc here, and how large a disc the piece may hold.
            let least = (f64::from(piece.steps) + OVERHEAD) / worth;
            let reach = REACH[0] * f64::from(size) + REACH[1] * f64::from(piece.radius);
            let promises = if piece.is_capped { level == 0 } else { PI * reach * reach >= least };
            let (x, y) = (u32::from(piece.x) * size, u32::from(piece.y) * size);
            if promises
                && f64::from(unpainted(&self.covered.bitmap, x, y, size))
                    >= least.min(f64::from(size * size) / 2.0)
            {
                for k in 0..4 {
                    let (x, y) = (2 * piece.x + k % 2, 2 * piece.y + k / 2);
                    let [column, row] =
                        [x, y].map(|k| (u32::from(k) * size / 2 + size / 4) as usize);
                    let is_tried =
                        self.covered.bitmap.0[row][column / 64] >> (column % 64) & 1 == 0;
                    children.push(Piece { x, y, is_tried, ..*piece });
                }
            }
        }
        std::mem::swap(&mut self.pieces, children);
    }
}

/// In pixels, from the window's corner.
#[inline(always)]
fn centre(piece: Piece, level: u32) -> Complex64 {
    Complex64::new(f64::from(piece.x) + 0.5, f64::from(piece.y) + 0.5) * f64::from(SIDE >> level)
}

/// Orders by a positive gain, and then by an index.
#[inline(always)]
fn key(gain: f64, index: usize) -> u64 {
    u64::from((gain as f32).to_bits()) << 32 | index as u64
}

/// About the disc that the checker will find: its centre from the point and its radius, in pixels,
/// and the steps of the checker's orbit.
#[inline(always)]
fn bieberbach(end: &OrbitEnd<6>) -> (Complex64, f64, f64) {
    let [z, d, e] = [0, 2, 4].map(|k| Complex64::new(end.jet[k], end.jet[k + 1]));
    // A parabola over each binade gives the logarithm to within 0.008.
    let (exponent, fraction) = binade(end.norm);
    let l = 0.5 * LN_2 * (exponent + fraction * (1.3466 - 0.3466 * fraction));
    let over_d = d.conj() * end.spread.recip();
    let a = z * over_d * (l / 2.0);
    let b = 1.0 + l - (e * over_d) * (z * over_d) * (2.0 * l);
    let square = (2.012 * 2.012f64).max(1.032 * b.norm_sqr());
    let over = (square - b.norm_sqr()).recip();
    let radius = SHRINK * (square * a.norm_sqr()).sqrt() * over;
    // Each step doubles the logarithm, and the checker's orbit ends where that is 5.7 to 11.4.
    (a * b.conj() * over, radius, end.steps - binade(l / 5.7).0)
}

/// k and x, for the positive number 2^k (1 + x).
#[inline(always)]
fn binade(number: f64) -> (f64, f64) {
    let exponent = (number.to_bits() >> 52) as i64 - 1023;
    (exponent as f64, number * two_to(-exponent) - 1.0)
}
