//! The upper bound: tiles outside M.

pub mod forecast;
pub mod search;

use std::ops::Range;

use mandelcert_certs::{Tree, Witness};
use mandelcert_check::{
    Options, Rejection,
    internal::{Tally, tally_exterior},
};
use serde::{Deserialize, Serialize};

use self::search::{Budget, DISC, ExteriorSearch, Node, NodeState};
use crate::{
    area::upper::{Try, checked, finished},
    bundle::encode::TreeWriter,
    numeric::simd,
};

/// At under 3 bits a leaf, a part of this many stays below the checker's limit on size.
const MOST_LEAVES: f64 = 2.5e8;

/// One part's work: a range of places in the order of the tree.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ExteriorJob {
    effort: Budget,
    pub range: Range<u128>,
}

/// Jobs of about equal cost that are forecast to reach `bound`, with their steps.
pub fn plan(bound: f64) -> Vec<(ExteriorJob, f64)> {
    let (effort, forecast) = forecast::calibrate(bound);
    // A part with one witness spends no bits on its leaves' indices.
    let ranges = forecast.ranges(MOST_LEAVES, &forecast.escapes).into_iter();
    ranges.map(|(range, steps)| (ExteriorJob { effort, range }, steps)).collect()
}

impl ExteriorJob {
    /// Whether its numbers are such as a plan holds.
    pub fn is_sane(&self) -> bool {
        self.effort.cap <= 1e5
    }

    /// Visits the leaves of this job. The search goes on from those of `stored` parts.
    pub fn search(
        &self,
        stored: &[Tree<Witness>],
        search: &mut ExteriorSearch,
        visit: &mut impl FnMut(Node),
    ) -> Result<(), Rejection> {
        let (mut nodes, mut from) = (Vec::new(), self.range.start);
        for tree in stored {
            tree.walk(|tile, _, witness| {
                let start = tile.position();
                let ours =
                    *witness == DISC && from <= start && start + tile.area() <= self.range.end;
                if let Some(leaf) = Node::new(tile, NodeState::Disc).filter(|_| ours) {
                    if from < start {
                        nodes.extend(Node::open(&(from..start)));
                    }
                    nodes.push(leaf);
                    from = start + tile.area();
                }
                if nodes.len() > 1 << 14 {
                    search.run(&std::mem::take(&mut nodes), visit);
                }
                Ok::<(), Rejection>(())
            })?;
        }
        nodes.extend(Node::open(&(from..self.range.end)));
        search.run(&nodes, visit);
        Ok(())
    }

    pub fn searcher(&self, arch: pulp::Arch) -> ExteriorSearch {
        ExteriorSearch::new(self.effort, None, arch)
    }

    /// None if no tile is proved.
    pub fn part(
        &self,
        stored: &[Tree<Witness>],
        Try { is_careful, most_steps }: Try,
    ) -> Result<Option<Tree<Witness>>, Rejection> {
        let mut writer: Option<(NodeState, TreeWriter<Witness>)> = None;
        let mut search = self.searcher(simd::arch()).within(most_steps);
        self.search(stored, &mut search, &mut |leaf| {
            if !is_careful || leaf.is_accepted() {
                let first = || (leaf.state, TreeWriter::new(vec![leaf.witness()]));
                let (state, writer) = writer.get_or_insert_with(first);
                if *state == leaf.state {
                    writer.push(leaf.tile(), 0);
                }
            }
        })?;
        finished(search.steps_left)?;
        Ok(writer.map(|(_, writer)| writer.finish()))
    }

    /// The part, and what the checker makes of it.
    pub fn run(
        &self,
        stored: &[Tree<Witness>],
    ) -> Result<Option<(Tree<Witness>, Tally)>, Rejection> {
        // The budget only has to end the orbit of a centre that lies in M.
        let steps = |tree: &Tree<Witness>| (tree.bits.len() as u64 + 1024) << 12;
        checked(
            |how| self.part(stored, how),
            |tree| tally_exterior(tree, steps(tree), &Options::default()),
        )
    }
}
