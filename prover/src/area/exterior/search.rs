//! The quadtree search. It refines where a step of work buys the most area.

use std::f64::consts::{LN_2, SQRT_2};

use mandelcert_certs::{
    manifest::Subject,
    tree::Tile,
    witness::{Shape, Witness},
};
use mandelcert_check::{
    Options,
    arithmetic::FAST_PRECISION,
    grid::Place,
    limits::Meter,
    rules::{self, Scope},
};
use num_complex::Complex64 as C;
use pulp::Arch;
use serde::{Deserialize, Serialize};

use super::orbit::{self, End, FAR, Start};
use crate::cycle::interior_radius;

pub const DISC: Witness = Witness::ExteriorDisc { precision: FAST_PRECISION };
pub const ESCAPE: Witness = Witness::Escape { precision: FAST_PRECISION, shape: Shape::Box };

/// Down to this level `escape` proves tiles that are too large for `exterior-disc`.
const ESCAPE_LEVEL: u8 = 4;
const DEEPEST: u8 = 32;
/// Nodes that are worked on together: enough to fill the lanes, and few enough for the cache.
const BATCH: usize = 4096;
/// The checker's roundings cost at most this share of Koebe's radius.
const MARGIN: f64 = 0.955;

/// How hard the search tries.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Effort {
    /// A tile is worth this many steps for each unit of its area.
    pub steps_per_area: f64,
    /// No orbit is followed further.
    pub cap: f64,
}

impl Effort {
    pub fn new(steps_per_area: f64) -> Effort {
        Effort { steps_per_area, cap: (6.0 * steps_per_area.powf(0.2)).round().max(30.0) }
    }

    /// The level at which a typical orbit is only just worth following.
    pub fn level(self) -> u8 {
        ((self.steps_per_area * 0.4).log2() / 2.0).clamp(1.0, DEEPEST.into()) as u8
    }
}

/// A tile of `[-2, 2]^2`, packed for speed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    x: u32,
    y: u32,
    level: u8,
    pub state: State,
    /// The length of the orbit that proved it.
    pub steps: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Open,
    Disc,
    Escape,
}

impl Node {
    /// None for a tile deeper than this search goes.
    pub fn new(tile: Tile, state: State) -> Option<Node> {
        let level = u8::try_from(tile.level).ok().filter(|level| *level <= DEEPEST)?;
        Some(Node { x: tile.x as u32, y: tile.y as u32, level, state, steps: 0 })
    }

    pub fn tile(self) -> Tile {
        Tile { level: self.level.into(), x: self.x.into(), y: self.y.into() }
    }

    pub fn side(self) -> f64 {
        power_of_two(2 - i32::from(self.level))
    }

    fn centre(self) -> C {
        C::new(f64::from(self.x) + 0.5, f64::from(self.y) + 0.5) * self.side() - C::new(2.0, 2.0)
    }

    fn child(self, k: u32) -> Node {
        Node { x: self.x << 1 | k & 1, y: self.y << 1 | k >> 1, level: self.level + 1, ..self }
    }

    /// A child that looks random, and is the same in every run.
    fn sampled_child(self) -> Node {
        let seed = (u64::from(self.x) << 32 | u64::from(self.y)) ^ u64::from(self.level) << 58;
        let mixed = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.child(((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 62) as u32)
    }
}

fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent.max(-1000) + 1023) as u64) << 52)
}

/// Whether the checker accepts this witness for the tile.
pub fn holds(witness: &Witness, tile: Tile, steps: u64) -> bool {
    let scope = Scope { subject: &Subject::Mandelbrot, cells: None, options: &Options::default() };
    rules::apply(witness, Place::Plane(tile), scope, &mut Meter { left: steps }).is_ok()
}

pub struct Search {
    effort: Effort,
    /// From this level on only one child of each tile is visited, to estimate a whole search.
    sampled_from: u8,
    arch: Arch,
    starts: Vec<Start>,
    ends: Vec<End>,
    /// The steps of all orbits so far.
    pub steps: f64,
}

impl Search {
    pub fn new(effort: Effort, sampled_from: Option<u8>, arch: Arch) -> Search {
        let sampled_from = sampled_from.unwrap_or(u8::MAX);
        Search { effort, sampled_from, arch, starts: Vec::new(), ends: Vec::new(), steps: 0.0 }
    }

    /// Visits the proved leaves below `nodes`, in the order of a tree.
    pub fn run(&mut self, nodes: &[Node], visit: &mut impl FnMut(Node)) {
        for batch in nodes.chunks(BATCH) {
            let settled = batch.iter().take_while(|node| node.state != State::Open).count();
            batch[..settled].iter().for_each(|node| visit(*node));
            if settled < batch.len() {
                let next = self.refine(&batch[settled..]);
                self.run(&next, visit);
            }
        }
    }

    /// The proved leaves above `level`, and the open nodes at it.
    pub fn frontier(&mut self, top: Vec<Node>, level: u8) -> Vec<Node> {
        (1..level).fold(top, |nodes, _| self.refine(&nodes))
    }

    /// Replaces each open node by itself proved, by its children, or by nothing.
    fn refine(&mut self, nodes: &[Node]) -> Vec<Node> {
        let Effort { steps_per_area, cap } = self.effort;
        self.starts.clear();
        self.starts.extend(nodes.iter().filter(|node| node.state == State::Open).map(|node| {
            let (c, side) = (node.centre(), node.side());
            let cap = (steps_per_area * side * side).min(cap);
            Start { re: c.re, im: c.im, rho: side / SQRT_2, cap }
        }));
        orbit::run(self.arch, &self.starts, &mut self.ends);
        let (mut next, mut ends) = (Vec::with_capacity(4 * nodes.len()), self.ends.iter());
        for &node in nodes {
            let Some(end) = (node.state == State::Open).then(|| ends.next()).flatten() else {
                next.push(node);
                continue;
            };
            self.steps += end.steps;
            let room = room(end);
            if room > 1.0 {
                next.push(Node { state: State::Disc, steps: end.steps as u32, ..node });
            } else if node.level <= ESCAPE_LEVEL && holds(&ESCAPE, node.tile(), 1000) {
                next.push(Node { state: State::Escape, ..node });
            } else if self.is_worth_splitting(node, end, room) {
                match node.level < self.sampled_from {
                    true => next.extend([0, 1, 2, 3].map(|k| node.child(k))),
                    false => next.push(node.sampled_child()),
                }
            }
        }
        next
    }

    fn is_worth_splitting(&self, node: Node, end: &End, room: f64) -> bool {
        let side = node.side();
        // Close to M, the children fail too, and only their children can pay.
        let price = if room > 0.1 { 4.0 } else { 20.0 };
        let affordable = self.effort.steps_per_area * side * side >= price * end.steps;
        let interior =
            || interior_radius(node.centre(), 256).is_some_and(|radius| radius > 0.3 * side);
        let wanted = affordable || node.level < ESCAPE_LEVEL;
        wanted && node.level < DEEPEST && !(end.is_capped() && interior())
    }
}

/// The square of Koebe's radius over the tile's, as the checker will find it at worst.
fn room(end: &End) -> f64 {
    // A lower bound on ln |z| from the bits of |z|^2, which is the same on every machine.
    let log2 = (end.norm.to_bits() as i64) as f64 * power_of_two(-52) - 1023.0;
    let l = 0.5 * LN_2 * log2;
    let radius = MARGIN * l / (2.0 + power_of_two(3 - end.steps as i32) * l);
    if end.norm >= FAR { radius * radius * end.norm / end.spread } else { 0.0 }
}
