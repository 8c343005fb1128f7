//! What a search will prove and cost, estimated from a sample of its leaves, and how to cut it into jobs.

use std::ops::Range;

use mandelcert_certs::Tile;
use rayon::prelude::*;

use super::tiles::search::{ExteriorSearch, Node, NodeState};
use crate::{
    area::estimate::part_count,
    numeric::{ancestor, powi},
};

/// A search that is exact down to `level`, and below it visits one child of each tile.
#[derive(Clone, Copy)]
pub struct Sampling {
    pub level: u8,
    /// The steps between two marks.
    pub spacing: f64,
}

impl Sampling {
    /// How many leaves this one stands for.
    pub fn weight(self, leaf: Node) -> f64 {
        (1u64 << (2 * leaf.tile().level.saturating_sub(self.level.into()))) as f64
    }
}

#[derive(Clone, Debug, Default)]
pub struct BoundForecast {
    /// The proved area of the upper half.
    pub proved: f64,
    /// A bound on the variance of that estimate.
    pub variance: f64,
    /// The checker's steps, and the tiles or points that it checks.
    pub steps: f64,
    pub witnesses: f64,
    /// Places where the tree can be cut, in its order, each with the steps up to the next.
    marks: Vec<(u128, f64)>,
    /// The tiles that `escape` proves.
    pub escapes: Vec<Tile>,
}

impl BoundForecast {
    /// Adds up what `piece` forecasts below each few of the nodes that `search` leaves at `level`.
    pub fn gather(
        mut search: ExteriorSearch,
        level: u8,
        piece: impl Fn(&[Node]) -> BoundForecast + Sync + Send,
    ) -> BoundForecast {
        let top = Node::open(&(Tile::ROOT.area() / 2..Tile::ROOT.area())).collect();
        let roots = search.frontier(top, level.min(6));
        let pieces: Vec<_> = roots.par_chunks(8).with_max_len(1).map(piece).collect();
        pieces.into_iter().fold(BoundForecast::default(), |mut all, piece| {
            all.proved += piece.proved;
            all.variance += piece.variance;
            all.steps += piece.steps;
            all.witnesses += piece.witnesses;
            all.marks.extend(piece.marks);
            all.escapes.extend(piece.escapes);
            all
        })
    }

    /// Adds a leaf of which this share is proved, by so many witnesses in so many steps.
    pub fn add(&mut self, leaf: Node, sampling: Sampling, share: f64, witnesses: f64, steps: f64) {
        let (tile, weight) = (leaf.tile(), sampling.weight(leaf));
        self.proved += weight * powi(leaf.side(), 2) * share;
        self.steps += weight * steps;
        self.witnesses += weight * witnesses;
        match self.marks.last_mut() {
            Some((_, since)) if *since < sampling.spacing => *since += weight * steps,
            _ => {
                self.marks.push((ancestor(tile, sampling.level.into()).position(), weight * steps))
            }
        }
        self.escapes.extend((leaf.state == NodeState::Escape).then_some(tile));
    }

    /// The bound that the whole search reaches, but for bad luck of three standard deviations.
    pub fn bound(&self) -> f64 {
        16.0 - 2.0 * (self.proved - 3.0 * self.variance.sqrt())
    }

    /// Ranges of positions of about equal cost, with their steps. None holds more than about
    /// `most_witnesses`, and each tile of `apart` is a range of its own.
    pub fn ranges(&self, most_witnesses: f64, apart: &[Tile]) -> Vec<(Range<u128>, f64)> {
        let share = self.steps / part_count(self.steps).max(self.witnesses / most_witnesses);
        let end = Tile::ROOT.area();
        let (mut cuts, mut since) = (vec![end / 2, end], 0.0);
        for (place, steps) in &self.marks {
            if since + steps / 2.0 >= share {
                cuts.push(*place);
                since -= share;
            }
            since += steps;
        }
        cuts.extend(apart.iter().flat_map(|tile| [0, tile.area()].map(|k| tile.position() + k)));
        cuts.sort_unstable();
        cuts.dedup();
        let before = |place: u128| self.marks.partition_point(|mark| mark.0 < place);
        let range = |ends: &[u128]| {
            let marks = &self.marks[before(ends[0])..before(ends[1])];
            (ends[0]..ends[1], marks.iter().map(|mark| mark.1).sum())
        };
        cuts.windows(2).map(range).collect()
    }
}

/// Marks so close together that a search of these steps can be cut evenly.
pub fn spacing(steps: f64) -> f64 {
    steps / part_count(steps) / 32.0
}
