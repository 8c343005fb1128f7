//! The descent through a region's quadtree. A method proposes witnesses, and the checker confirms.

use std::time::{Duration, Instant};

use mandelcert_certs::{Role, Tile, Witness};
use mandelcert_check::internal::{Pixels, Place, Status, weight};
use num_complex::Complex64;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{
    bundle::{Draft, Referee, encode},
    error::Result,
    memory,
    numeric::two_to,
    runner::{Packed, Runner, Shelf},
};

/// Parts for the checker's threads to share, unless that would make them very small or large.
const PARTS: u64 = 48;
const LEAST_STEPS_IN_A_PART: u64 = 1 << 22;
const MOST_WITNESSES_IN_A_PART: usize = 1 << 16;
/// What a witness costs the checker before its rule starts, in steps.
const STEPS_FOR_A_WITNESS: u64 = 256;
/// A proved tile, while it is found, stored and checked.
pub const BYTES_A_LEAF: u64 = 200;

/// A tile of this level is one job, and so is a larger one that is proved whole.
const JOB_LEVEL: u32 = 7;

pub trait Proposer: Sync {
    /// What is learnt at a tile that helps with its children.
    type Hint: Copy + Default + Send + Sync;
    /// The orbits that one gray pixel may take, where the boundary is proved.
    const ORBITS: i32 = 4096;
    fn propose(&self, tile: Tile, parent: Self::Hint) -> Proposal<Self::Hint>;
    /// Unless this holds, some proposals were given up for want of memory, and no result may be kept.
    fn had_room(&self) -> Result<()> {
        Ok(())
    }
}

pub struct Proposal<H> {
    /// To be tried in this order.
    pub witnesses: Vec<Witness>,
    /// A guess at the side that the tile's centre is on.
    pub side: Status,
    /// A guess at how many pixels from the centre the boundary is met at the latest.
    pub clearance: f64,
    /// If the centre escapes, Newton's step for the Green's function, which leads toward the set. Its
    /// unit is the shorter side of a pixel.
    pub toward: Option<Complex64>,
    /// Whether the centre's orbit was followed to the last iteration, and nothing was learnt.
    pub ran_out: bool,
    /// The steps of the first witness, if it is so sure to hold that the checker need not be asked
    /// before it checks the whole bundle.
    pub sure: Option<u64>,
    /// A guess at how often the tile must be halved for a piece at its centre to be proved.
    pub zoom: Option<u32>,
    pub hint: H,
}

impl<H: Default> Proposal<H> {
    /// With no guess about the surroundings.
    pub fn of(witnesses: Vec<Witness>) -> Self {
        let (side, clearance, hint) = (Status::Unknown, f64::INFINITY, H::default());
        Proposal {
            witnesses,
            side,
            clearance,
            toward: None,
            ran_out: false,
            sure: None,
            zoom: None,
            hint,
        }
    }
}

/// A proved tile.
#[derive(Serialize, Deserialize)]
pub struct Leaf {
    pub tile: Tile,
    pub witness: Witness,
    pub status: Status,
    pub steps: u64,
}

/// What the descent has found in a tile.
#[derive(Default, Serialize, Deserialize)]
pub struct Explored {
    /// In the order of a tree.
    pub leaves: Vec<Leaf>,
    /// The pixels whose centres were undecided when the iterations ran out.
    pub ran_out: u64,
}

impl Explored {
    fn joined(quarters: Vec<Explored>) -> Result<Explored> {
        let ran_out = quarters.iter().map(|quarter| quarter.ran_out).sum();
        let leaves = quarters.into_iter().map(|quarter| quarter.leaves).collect();
        Ok(Explored { leaves: memory::joined("the picture's tiles", leaves)?, ran_out })
    }
}

type Jobs = Runner<Shelf<Packed<Explored>>>;

/// Whether a pixel that holds both fates is proved to meet the boundary.
pub fn differ(a: Status, b: Status) -> bool {
    match (a, b) {
        (Status::Inside(a), Status::Inside(b)) => a != b && a.min(b) > 0,
        _ => a != b && a != Status::Unknown && b != Status::Unknown,
    }
}

/// The number of a tile's job.
pub fn job_of(Tile { level, x, y }: Tile) -> u64 {
    ((1 << level | y) << level) | x
}

pub struct Descent<'a, P> {
    pub proposer: &'a P,
    pub referee: Referee<'a>,
    pub pixels: &'a Pixels,
    pub splits: u32,
    pub iterations: u64,
}

impl<P: Proposer> Descent<'_, P> {
    pub fn run(
        &self,
        expected: Option<Duration>,
        shelf: Shelf<Packed<Explored>>,
    ) -> Result<Explored> {
        let (label, total) = ("proving", self.visible_pixels(Tile::ROOT));
        let runner = match expected {
            Some(time) => Runner::expecting(label, total, time, shelf),
            None => Runner::new(label, total, shelf),
        };
        self.share_out(Tile::ROOT, P::Hint::default(), &runner)
    }

    pub fn visible_pixels(&self, tile: Tile) -> u64 {
        (self.pixels.visible(tile) / self.pixels.pixel(0, 0).area()) as u64
    }

    fn is_job(&self, tile: Tile) -> bool {
        tile.level == self.pixels.level.min(JOB_LEVEL)
    }

    /// Descends in parallel as far as the jobs.
    fn share_out(&self, tile: Tile, parent: P::Hint, runner: &Jobs) -> Result<Explored> {
        if let Some(explored) =
            self.is_finished(tile, runner).then(|| self.recall(tile, runner)).flatten()
        {
            return Ok(explored);
        }
        let (started, mut explored) = (Instant::now(), Explored::default());
        if self.is_job(tile) {
            self.explore(tile, parent, &mut explored);
        } else if let Some(hint) = self.visit(tile, parent, &mut explored) {
            let below = |child| self.share_out(child, hint, runner);
            let quarters: Result<Vec<_>> = tile.children().into_par_iter().map(below).collect();
            return Explored::joined(quarters?);
        }
        self.proposer.had_room()?;
        let (job, visible) = (job_of(tile), self.visible_pixels(tile));
        Ok(runner.keep(job, visible, Packed(explored), started.elapsed())?.0)
    }

    /// Whether nothing in the tile is left to do, so that not even its own orbit is needed again.
    fn is_finished(&self, tile: Tile, runner: &Jobs) -> bool {
        let is_finished = |child| self.is_finished(child, runner);
        self.visible_pixels(tile) == 0
            || runner.store().has(job_of(tile))
            || !self.is_job(tile) && tile.children().into_iter().all(is_finished)
    }

    /// What a finished tile holds. None if some of that is damaged.
    fn recall(&self, tile: Tile, runner: &Jobs) -> Option<Explored> {
        match self.visible_pixels(tile) {
            0 => Some(Explored::default()),
            visible if runner.store().has(job_of(tile)) => {
                Some(runner.recall(job_of(tile), visible)?.0)
            }
            _ => {
                let quarters = tile.children().into_iter().map(|child| self.recall(child, runner));
                Explored::joined(quarters.collect::<Option<_>>()?).ok()
            }
        }
    }

    fn explore(&self, tile: Tile, parent: P::Hint, explored: &mut Explored) {
        if self.visible_pixels(tile) > 0
            && let Some(hint) = self.visit(tile, parent, explored)
        {
            tile.children().into_iter().for_each(|child| self.explore(child, hint, explored));
        }
    }

    /// Adds what is proved of the tile itself, or else gives the hint for its children.
    fn visit(&self, tile: Tile, parent: P::Hint, explored: &mut Explored) -> Option<P::Hint> {
        let proposal = self.proposer.propose(tile, parent);
        if tile.level == self.pixels.level {
            explored.ran_out += u64::from(proposal.ran_out);
            explored.leaves.extend(self.cover(tile, proposal).unwrap_or_default());
            return None;
        }
        let leaf = self.confirm(tile, &proposal.witnesses);
        let hint = leaf.is_none().then_some(proposal.hint);
        explored.leaves.extend(leaf);
        hint
    }

    /// Proves all of a pixel or nothing. Exact arithmetic waits until every piece has a proposal,
    /// and the piece nearest the boundary comes first, so a hopeless pixel costs little.
    pub fn cover(&self, pixel: Tile, proposal: Proposal<P::Hint>) -> Option<Vec<Leaf>> {
        let mut side = proposal.side;
        let (mut open, mut planned, mut leaves) = (vec![(pixel, proposal)], Vec::new(), Vec::new());
        loop {
            let (tile, proposal) = if let Some((tile, proposal)) = open.pop() {
                if !proposal.witnesses.is_empty() {
                    planned.push((tile, proposal));
                    continue;
                }
                (tile, proposal)
            } else if let Some((tile, proposal)) = planned.pop() {
                if let Some(leaf) = self.confirm(tile, &proposal.witnesses) {
                    leaves.push(leaf);
                    continue;
                }
                (tile, proposal)
            } else {
                leaves.sort_by_cached_key(|leaf| leaf.tile.position());
                return Some(leaves);
            };
            let deepest = tile.level == self.pixels.level + self.splits;
            if deepest || proposal.clearance < self.inset(tile) {
                return None;
            }
            let mut children =
                tile.children().map(|child| (child, self.proposer.propose(child, proposal.hint)));
            for (_, child) in children.iter().filter(|(_, child)| child.side != Status::Unknown) {
                if side != Status::Unknown && side != child.side {
                    return None;
                }
                side = child.side;
            }
            children.sort_by(|(_, a), (_, b)| b.clearance.total_cmp(&a.clearance));
            open.extend(children);
        }
    }

    /// The distance from the tile's centre to the edge of its pixel, in pixels.
    fn inset(&self, tile: Tile) -> f64 {
        let splits = tile.level - self.pixels.level;
        let along = |k: u64| ((k % (1 << splits)) as f64 + 0.5) * two_to(-i64::from(splits));
        let (x, y) = (along(tile.x), along(tile.y));
        x.min(1.0 - x).min(y).min(1.0 - y)
    }

    pub fn confirm(&self, tile: Tile, witnesses: &[Witness]) -> Option<Leaf> {
        witnesses.iter().find_map(|witness| {
            let (rect, allowance) = (self.pixels.rect(tile), allowance(witness, self.iterations));
            let (finding, steps) = self.referee.ask(witness, Place::Rect(&rect), allowance)?;
            Some(Leaf { tile, witness: witness.clone(), status: finding.status, steps })
        })
    }
}

/// The steps that a witness may take. Only an orbit that is meant to escape can go on for ever.
pub fn allowance(witness: &Witness, iterations: u64) -> u64 {
    match *witness {
        Witness::Escape { precision, .. } | Witness::ExteriorDisc { precision } => {
            iterations.saturating_add(16).saturating_mul(3 * weight(precision))
        }
        Witness::ClosedForm
        | Witness::InteriorDisc { .. }
        | Witness::Formula { .. }
        | Witness::CellTrap { .. }
        | Witness::ClosedCurve
        | Witness::BoxReturn { .. }
        | Witness::Landing { .. }
        | Witness::Basin { .. } => u64::MAX,
    }
}

/// Refuses a picture that is expected to have so many proved tiles, unless they fit.
pub fn admit_leaves(pixels: &Pixels, leaves: f64) -> Result<()> {
    let [width, height] = pixels.size;
    let bytes = (leaves * BYTES_A_LEAF as f64) as u64;
    memory::admit(format_args!("the proof of {width}x{height} pixels"), bytes)
}

/// Adds leaves that are in the order of a tree.
pub fn add_leaves(draft: &mut Draft, leaves: Vec<Leaf>) -> Result<()> {
    each_part(
        leaves,
        |leaf| leaf.steps,
        |part| {
            let part: Vec<_> = part.into_iter().map(|leaf| (leaf.tile, leaf.witness)).collect();
            draft.add_part(Role::Tiles, &encode::tree(&part))
        },
    )
}

/// Cuts witnesses into parts of similar cost.
pub(super) fn each_part<W>(
    witnesses: Vec<W>,
    steps: impl Fn(&W) -> u64,
    mut visit: impl FnMut(Vec<W>) -> Result<()>,
) -> Result<()> {
    let cost = |witness: &W| steps(witness) + STEPS_FOR_A_WITNESS;
    let share = (witnesses.iter().map(cost).sum::<u64>() / PARTS).max(LEAST_STEPS_IN_A_PART);
    let (mut part, mut spent, mut witnesses) = (Vec::new(), 0, witnesses.into_iter().peekable());
    while let Some(witness) = witnesses.next() {
        spent += cost(&witness);
        part.push(witness);
        if spent >= share || part.len() == MOST_WITNESSES_IN_A_PART || witnesses.peek().is_none() {
            visit(std::mem::take(&mut part))?;
            spent = 0;
        }
    }
    Ok(())
}
