//! The cells from which no path leads outside, with their sinks and labels.
//!
//! Tarjan's search for strongly connected components, on a stack of its own. Every cell on that
//! stack has a path to the cell in hand, so one leak settles them all. The large component around
//! the Julia set is therefore never assembled.

use std::{
    collections::{HashMap, VecDeque},
    time::Instant,
};

use mandelcert_certs::witness::Cell;
use mandelcert_check::internal::Cells;

use super::{
    bricks::{Bricks, CellRange, Spot},
    edges::LevelEdges,
    proved::{Jobs, Proved, jobs},
};
use crate::error::Result;

/// How far the stack grows before the first look ahead for a leak.
const PATIENCE: usize = 1 << 12;

/// The cell that a number of `search` stands for.
pub fn cell(number: u16) -> Cell {
    Cell::Inside { label: (number / 2) as u8, sink: number % 2 == 1 }
}

#[derive(Clone, Copy)]
struct InsideMarks {
    unseen: u64,
    leaking: u64,
    stacked: u64,
}

struct Stacked {
    spot: Spot,
    /// The lowest place on the stack that the cell is known to reach.
    low: usize,
    /// The label of the inside cells that it has an edge to, or 0.
    label: u8,
}

struct Tarjan<'a> {
    bricks: &'a Bricks,
    edges: &'a LevelEdges,
    earlier: &'a Cells,
    /// A sink needs strict edges, so they are used for as long as one can still appear.
    strict: bool,
    sinks: u8,
    marks: Vec<InsideMarks>,
    proved: Proved,
    stack: Vec<Stacked>,
    /// The places of the lowest entries of the stack. It is filled only when a cycle is met.
    places: HashMap<Spot, usize>,
    /// The places on the stack of the cells whose targets are being searched.
    path: Vec<(usize, CellRange)>,
}

/// Gives the new inside cells, and the number of sinks with the new ones.
///
/// New sinks are numbered as they are found. So a search that finds one keeps no further job, and begins
/// again if it has recalled any.
pub fn search(
    bricks: &Bricks,
    edges: &LevelEdges,
    earlier: &Cells,
    degree: usize,
    runner: &Jobs,
) -> Result<(Proved, u8)> {
    let mut may_recall = true;
    'afresh: loop {
        let (mut search, mut has_recalled) = (begin(bricks, edges, earlier, degree), false);
        for (job, starts) in jobs(bricks, 1) {
            let (amount, started) = (starts.len() as u64, Instant::now());
            if let Some(extract) = may_recall.then(|| runner.recall(job, amount)).flatten() {
                search.proved.restore(starts.clone(), extract);
                starts.for_each(|brick| search.close(brick));
                has_recalled = true;
                continue;
            }
            starts.clone().for_each(|brick| search.start_from(brick));
            if search.sinks == earlier.sinks {
                runner.keep(job, amount, search.proved.extract(starts), started.elapsed())?;
            } else if has_recalled {
                may_recall = false;
                continue 'afresh;
            } else {
                runner.task().advance(amount);
            }
        }
        return Ok((search.proved, search.sinks));
    }
}

fn begin<'a>(
    bricks: &'a Bricks,
    edges: &'a LevelEdges,
    earlier: &'a Cells,
    degree: usize,
) -> Tarjan<'a> {
    let marks = bricks.bricks.iter().map(|brick| InsideMarks {
        unseen: brick.open,
        leaking: !(brick.open | brick.inside),
        stacked: 0,
    });
    Tarjan {
        bricks,
        edges,
        earlier,
        strict: usize::from(earlier.sinks) + 1 < degree,
        sinks: earlier.sinks,
        marks: marks.collect(),
        proved: Proved::none(bricks),
        stack: Vec::new(),
        places: HashMap::new(),
        path: Vec::new(),
    }
}

impl Tarjan<'_> {
    fn start_from(&mut self, brick: usize) {
        while let Some(spot) = Spot::first(brick, self.marks[brick].unseen) {
            if self.explore(spot).is_none() {
                self.leak();
            }
        }
    }

    /// Takes each cell of the brick that is not proved by now to leak.
    fn close(&mut self, brick: usize) {
        let leaking = !(self.bricks.bricks[brick].inside | self.proved.masks[brick]);
        self.marks[brick] = InsideMarks { unseen: 0, leaking, stacked: 0 };
    }

    /// Settles all that `start` leads to. None at the first leak.
    #[inline(always)]
    fn explore(&mut self, start: Spot) -> Option<()> {
        self.enter(start)?;
        let mut patience = PATIENCE;
        while let Some(&(place, block)) = self.path.last() {
            if self.stack.len() > patience {
                patience = 2 * self.stack.len() + self.look_ahead(block)?;
            }
            let (mut next, mut cyclic) = (None, false);
            let tight = self.bricks.all(block, |brick, mask| {
                let marks = &self.marks[brick];
                next = next.or(Spot::first(brick, mask & marks.unseen));
                cyclic |= mask & marks.stacked != 0;
                mask & marks.leaking == 0
            });
            match next {
                _ if !tight => return None,
                Some(spot) => self.enter(spot)?,
                None => self.leave(place, block, cyclic)?,
            }
        }
        Some(())
    }

    /// How many open cells `block` leads to, or None if it leads to a leak.
    ///
    /// Depth first, a search fills the whole of a parabolic basin before it finds the narrow way
    /// out. This one goes breadth first, and keeps one bit for each cell.
    fn look_ahead(&self, block: CellRange) -> Option<usize> {
        let mut reached = vec![0; self.marks.len()];
        let (mut waiting, mut count) = (VecDeque::from([block]), 0);
        while let Some(block) = waiting.pop_front() {
            let tight = self.bricks.all(block, |brick, mask| {
                let marks = &self.marks[brick];
                let new = mask & (marks.unseen | marks.stacked) & !reached[brick];
                reached[brick] |= new;
                let mut enqueue = |spot| self.targets(spot).map(|block| waiting.push_back(block));
                mask & marks.leaking == 0 && Spot::each(brick, new).all(|s| enqueue(s).is_some())
            });
            count += tight.then_some(1)?;
        }
        Some(count)
    }

    /// None if the image leaves the square.
    #[inline(always)]
    fn targets(&self, spot: Spot) -> Option<CellRange> {
        let (block, stays) = self.edges.from(self.bricks.tile(spot), self.strict);
        block.filter(|_| stays)
    }

    #[inline(always)]
    fn enter(&mut self, spot: Spot) -> Option<()> {
        let (place, marks) = (self.stack.len(), &mut self.marks[spot.brick as usize]);
        marks.unseen &= !spot.mask();
        marks.stacked |= spot.mask();
        self.stack.push(Stacked { spot, low: place, label: 0 });
        self.path.push((place, self.targets(spot)?));
        Some(())
    }

    /// Every target of the cell at `place` is inside by now, or on the stack.
    fn leave(&mut self, place: usize, block: CellRange, cyclic: bool) -> Option<()> {
        self.path.pop();
        self.stack[place].label = if cyclic || self.sinks > 1 { self.label(block) } else { 1 };
        if cyclic {
            let known = self.places.len();
            self.places.extend(self.stack[known..].iter().map(|entry| entry.spot).zip(known..));
            self.bricks.all(block, |brick, mask| {
                for target in Spot::each(brick, mask & self.marks[brick].stacked) {
                    let low = self.stack[self.places[&target]].low;
                    self.stack[place].low = self.stack[place].low.min(low);
                }
                true
            });
        }
        if self.stack[place].low < place {
            return Some(());
        }
        let number = match self.stack[place..].iter().map(|entry| entry.label).max()? {
            0 if self.strict => {
                self.sinks = self.sinks.checked_add(1)?;
                2 * u16::from(self.sinks) + 1
            }
            0 => return None,
            label => 2 * u16::from(label),
        };
        while self.stack.len() > place {
            let spot = self.pop()?;
            self.proved.set(spot, number);
        }
        Some(())
    }

    /// The label of the inside cells of `block`, or 0. With no leak they lie in one basin.
    fn label(&self, block: CellRange) -> u8 {
        let mut label = 0;
        self.bricks.all(block, |brick, mask| {
            if let Some(spot) = Spot::first(brick, mask & self.proved.masks[brick]) {
                label = (self.proved.get(spot) / 2) as u8;
            }
            label == 0
        });
        let mut unlabelled = |_, cell: Option<&Cell>| {
            if let Some(Cell::Inside { label: found, .. }) = cell {
                label = *found;
            }
            label == 0
        };
        self.earlier.atlas.all(&block.window(self.bricks.level), &mut unlabelled);
        label
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Spot> {
        let spot = self.stack.pop()?.spot;
        if self.places.len() > self.stack.len() {
            self.places.remove(&spot);
        }
        self.marks[spot.brick as usize].stacked &= !spot.mask();
        Some(spot)
    }

    #[inline(always)]
    fn leak(&mut self) {
        while let Some(spot) = self.pop() {
            self.marks[spot.brick as usize].leaking |= spot.mask();
        }
        self.path.clear();
    }
}
