//! The quadtree search. It refines where a step of work buys the most area.

use std::{
    f64::consts::{FRAC_1_SQRT_2, LN_2},
    hint::select_unpredictable,
    ops::Range,
};

use mandelcert_certs::{Tile, Witness, witness::Shape};
use mandelcert_check::internal::{FAST_PRECISION, Place};
use pulp::Arch;
use serde::{Deserialize, Serialize};

use crate::{
    area::upper::orbit::{self, OrbitEnd, OrbitStart},
    bundle::Referee,
    numeric::{centre, interior_radius, pow, side, tiles_of, two_to},
};

pub const DISC: Witness = Witness::ExteriorDisc { precision: FAST_PRECISION };
pub const ESCAPE: Witness = Witness::Escape { precision: FAST_PRECISION, shape: Shape::Box };

/// Down to this level `escape` proves tiles that are too large for `exterior-disc`.
const ESCAPE_LEVEL: u8 = 4;
const DEEPEST: u8 = 32;
/// Nodes that are worked on together: enough to fill the lanes, and few enough for the cache.
const BATCH: usize = 4096;
/// The checker's roundings cost at most this share of Koebe's radius.
const MARGIN: f64 = 0.955;
/// About what it takes to look for an attracting cycle, in steps of the orbits.
const STEPS_FOR_A_CYCLE: u64 = 2048;

/// How hard the search tries.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Budget {
    /// A tile is worth this many steps for each unit of its area.
    pub steps_per_area: f64,
    /// No orbit is followed further.
    pub cap: f64,
}

impl Budget {
    pub fn new(steps_per_area: f64) -> Budget {
        Budget { steps_per_area, cap: (6.0 * pow(steps_per_area, 0.2)).round().max(30.0) }
    }

    /// The level at which a typical orbit is only just worth following.
    pub fn level(self) -> u8 {
        (libm::log2(self.steps_per_area * 0.4) / 2.0).clamp(1.0, DEEPEST.into()) as u8
    }
}

/// A tile of `[-2, 2]^2`, packed for speed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Node {
    x: u32,
    y: u32,
    level: u8,
    pub state: NodeState,
    /// The length of the orbit that proved it.
    pub steps: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum NodeState {
    #[default]
    Open,
    Disc,
    Escape,
    /// It is not proved, and is left to be covered with discs.
    Window,
}

impl Node {
    /// None for a tile deeper than this search goes.
    pub fn new(tile: Tile, state: NodeState) -> Option<Node> {
        let level = u8::try_from(tile.level).ok().filter(|level| *level <= DEEPEST)?;
        Some(Node { x: tile.x as u32, y: tile.y as u32, level, state, steps: 0 })
    }

    /// The largest tiles that make up a range of positions.
    pub fn open(range: &Range<u128>) -> impl Iterator<Item = Node> + use<> {
        tiles_of(range).into_iter().filter_map(|tile| Node::new(tile, NodeState::Open))
    }

    pub fn tile(self) -> Tile {
        Tile { level: self.level.into(), x: self.x.into(), y: self.y.into() }
    }

    pub fn side(self) -> f64 {
        side(self.level.into())
    }

    /// That of a proved node.
    pub fn witness(self) -> Witness {
        if self.state == NodeState::Escape { ESCAPE } else { DISC }
    }

    pub fn is_accepted(self) -> bool {
        Referee::MANDELBROT.accepts(&self.witness(), Place::Plane(self.tile()), 1 << 20)
    }

    /// A guess that no tile of it is worth seeking.
    fn is_interior(self, steps_left: &mut u64) -> bool {
        *steps_left = steps_left.saturating_sub(STEPS_FOR_A_CYCLE);
        interior_radius(centre(self.tile()), 256).is_some_and(|radius| radius > 0.3 * self.side())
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

fn escapes(tile: Tile) -> bool {
    Referee::MANDELBROT.accepts(&ESCAPE, Place::Plane(tile), 1000)
}

pub struct ExteriorSearch {
    effort: Budget,
    /// From this level on only one child of each tile is visited, to estimate a whole search.
    sampled_from: u8,
    /// Tiles of this level are not split.
    window_level: u8,
    /// The search ends early once it has taken so many more steps.
    pub steps_left: u64,
    arch: Arch,
    starts: Vec<OrbitStart>,
    ends: Vec<OrbitEnd<0>>,
    verdicts: Vec<u64>,
    next: Vec<Node>,
}

impl ExteriorSearch {
    pub fn new(effort: Budget, sampled_from: Option<u8>, arch: Arch) -> ExteriorSearch {
        let sampled_from = sampled_from.unwrap_or(u8::MAX);
        let (starts, ends, verdicts, next) = Default::default();
        ExteriorSearch {
            effort,
            sampled_from,
            window_level: u8::MAX,
            steps_left: u64::MAX,
            arch,
            starts,
            ends,
            verdicts,
            next,
        }
    }

    /// The search that visits each open tile of this level as a window.
    pub fn with_windows(self, window_level: u8) -> ExteriorSearch {
        ExteriorSearch { window_level, ..self }
    }

    /// The search that gives up after so many steps.
    pub fn within(self, steps_left: u64) -> ExteriorSearch {
        ExteriorSearch { steps_left, ..self }
    }

    /// Visits the leaves of the tiles that make up a range of positions.
    pub fn run_over(&mut self, range: &Range<u128>, visit: &mut impl FnMut(Node)) {
        self.run(&Node::open(range).collect::<Vec<_>>(), visit);
    }

    /// Visits the proved leaves below `nodes`, in the order of a tree.
    pub fn run(&mut self, nodes: &[Node], visit: &mut impl FnMut(Node)) {
        for batch in nodes.chunks(BATCH) {
            let settled = batch.iter().take_while(|node| node.state != NodeState::Open).count();
            batch[..settled].iter().for_each(|node| visit(*node));
            if settled < batch.len() && self.steps_left > 0 {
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
    ///
    /// Which it will be is unpredictable. So each is written, and a count moves on or does not.
    fn refine(&mut self, nodes: &[Node]) -> Vec<Node> {
        let Budget { steps_per_area, cap } = self.effort;
        self.starts.resize(self.starts.len().max(nodes.len()), OrbitStart::default());
        let mut open = 0;
        for node in nodes {
            let (c, side) = (centre(node.tile()), node.side());
            let worth = steps_per_area * side * side;
            let cap = if worth < cap { worth } else { cap };
            self.starts[open] = OrbitStart { re: c.re, im: c.im, rho: side * FRAC_1_SQRT_2, cap };
            open += usize::from(node.state == NodeState::Open);
        }
        orbit::run(self.arch, &self.starts[..open], &mut self.ends, &mut self.steps_left);
        let pairs = self.starts.iter().zip(&self.ends);
        let verdicts = &mut self.verdicts;
        verdicts.resize(open + 1, 0);
        self.arch.dispatch(
            #[inline(always)]
            || {
                verdicts
                    .iter_mut()
                    .zip(pairs)
                    .for_each(|(out, (start, end))| *out = judge(start, end, steps_per_area))
            },
        );
        self.next.resize(self.next.len().max(4 * nodes.len()), Node::default());
        let (mut read, mut written) = (0, 0);
        for &node in nodes {
            let (verdict, open) = (self.verdicts[read], node.state == NodeState::Open);
            read += usize::from(open);
            let (proved, affordable) = (!open | (verdict & PROVED != 0), verdict & AFFORDABLE != 0);
            let capped = verdict & CAPPED != 0;
            let ordinary = node.level > ESCAPE_LEVEL
                && node.level < self.sampled_from.min(self.window_level).min(DEEPEST);
            let slots = &mut self.next[written..written + 4];
            for k in 1..4 {
                slots[k as usize] = node.child(k);
            }
            let down = u8::from(!proved);
            let state = select_unpredictable(open & proved, NodeState::Disc, node.state);
            let steps = select_unpredictable(open, (verdict >> 3) as u32, node.steps);
            slots[0] = Node {
                x: node.x << down,
                y: node.y << down,
                level: node.level + down,
                state,
                steps,
            };
            written += if ordinary & !(capped & affordable) {
                select_unpredictable(proved, 1, 4 * usize::from(affordable))
            } else if proved {
                1
            } else if node.level <= ESCAPE_LEVEL && escapes(node.tile()) {
                slots[0] = Node { state: NodeState::Escape, ..node };
                1
            } else if !(affordable || node.level < ESCAPE_LEVEL)
                || node.level == DEEPEST
                || capped && node.is_interior(&mut self.steps_left)
            {
                0
            } else if node.level >= self.window_level {
                slots[0] = Node { state: NodeState::Window, ..node };
                1
            } else if node.level >= self.sampled_from {
                slots[0] = node.sampled_child();
                1
            } else {
                4
            };
        }
        self.next[..written].to_vec()
    }
}

const PROVED: u64 = 1;
const AFFORDABLE: u64 = 2;
const CAPPED: u64 = 4;

/// What an orbit says of its tile, as three flags below its steps. The compiler vectorises this,
/// so numbers pass between floats and integers through their bits, by way of 2^52.
#[inline(always)]
fn judge(start: &OrbitStart, end: &OrbitEnd<0>, steps_per_area: f64) -> u64 {
    let whole = two_to(52);
    let steps = (end.steps + whole).to_bits() & u64::from(u32::MAX);
    // A lower bound on ln |z| from the bits of |z|^2, which is the same on every machine.
    let bits = f64::from_bits(whole.to_bits() | end.norm.to_bits() >> 12) - whole;
    let l = 0.5 * LN_2 * (bits * two_to(-40) - 1023.0);
    let twice_g =
        l * f64::from_bits(1026u64.wrapping_sub(u64::from((steps as u32).min(1000))) << 52);
    // Koebe's radius, as the checker will find it at worst, is to the tile's as their roots are.
    let room =
        if end.norm >= OrbitEnd::<0>::FAR { MARGIN * MARGIN * l * l * end.norm } else { 0.0 };
    let needed = (2.0 + twice_g) * (2.0 + twice_g) * end.spread;
    // Close to M, the children fail too, and only their children can pay.
    let price = if room > 0.1 * needed { 4.0 } else { 20.0 };
    let affordable = 2.0 * steps_per_area * start.rho * start.rho >= price * end.steps;
    let flag = |set: bool, flag: u64| if set { flag } else { 0 };
    steps << 3
        | flag(room > needed, PROVED)
        | flag(affordable, AFFORDABLE)
        | flag(end.is_capped(), CAPPED)
}
