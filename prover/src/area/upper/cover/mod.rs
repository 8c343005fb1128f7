//! The upper bound from a cover: large tiles outside M, and discs in the windows that they leave.
//!
//! A recipe has parts made again years later, so a job must give the same bytes in every release and
//! on every machine. Only operations that IEEE 754 rounds exactly are used in its search.

mod effort;
mod forecast;
mod window;

use std::ops::Range;

use mandelcert_certs::{
    Tile,
    cover::{Cover, CoverLeaf},
};
use mandelcert_check::{
    Options, Rejection,
    internal::{Bitmap, Meter, Tally, disc_cover, tally_cover},
};
use serde::{Deserialize, Serialize};

pub use self::effort::Effort;
use self::window::{Covered, Windows};
use super::{
    Try, checked, finished,
    tiles::search::{Budget, ExteriorSearch, Node, NodeState},
};
use crate::{
    bundle::encode::{self, BitWriter},
    numeric::{pow, simd},
};

/// At about a byte for a point, a part of this many stays well below the checker's limit on size.
const MOST_POINTS: f64 = 4e7;
/// Windows are smaller than the tiles that `escape` proves, and their pieces within the search's reach.
const WINDOW_LEVELS: std::ops::RangeInclusive<u8> = 5..=28;

impl Effort {
    /// The windows are such that the least disc worth having paints some tens of pixels.
    fn new(worth: f64) -> Effort {
        let level = (libm::log2(5.0 * worth) / 2.0 - 8.0).ceil() as u8;
        let level = level.clamp(*WINDOW_LEVELS.start(), *WINDOW_LEVELS.end());
        Effort { worth, level, cap: (2.5 * pow(worth, 0.2)).round().max(30.0) }
    }

    /// The search for the tiles, and for the windows that they leave.
    fn tiles(self, sampled_from: Option<u8>) -> ExteriorSearch {
        let budget = Budget { steps_per_area: f64::MAX / 1e10, cap: self.cap };
        ExteriorSearch::new(budget, sampled_from, simd::arch()).with_windows(self.level)
    }
}

/// One part's work: a range of places in the order of the tree.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CoverJob {
    effort: Effort,
    range: Range<u128>,
}

/// Jobs of about equal cost that are forecast to reach `bound`, with their steps.
pub fn plan(bound: f64) -> Vec<(CoverJob, f64)> {
    let (effort, forecast, scale) = forecast::calibrate(bound);
    let ranges = forecast.ranges(MOST_POINTS / scale, &[]).into_iter();
    ranges.map(|(range, steps)| (CoverJob { effort, range }, steps * scale)).collect()
}

impl CoverJob {
    /// Whether its numbers are such as a plan holds.
    pub fn is_sane(&self) -> bool {
        let (Effort { level, cap, .. }, Range { start, end }) = (self.effort, self.range.clone());
        let window = Tile::ROOT.area() >> (2 * level.min(*WINDOW_LEVELS.end()));
        let is_aligned = start.is_multiple_of(window) && end.is_multiple_of(window);
        WINDOW_LEVELS.contains(&level) && cap <= 1e5 && is_aligned
    }

    /// None if nothing is proved.
    pub fn part(&self, Try { is_careful, most_steps }: Try) -> Result<Option<Cover>, Rejection> {
        let (mut leaves, mut kinds, mut bits) =
            (Vec::new(), Vec::<Node>::new(), BitWriter::default());
        let mut keep = |leaf: Node, covered: Option<&mut Covered>| {
            match covered {
                Some(Covered { points, .. }) => {
                    if is_careful {
                        points.retain(|point| is_accepted(leaf.tile(), *point));
                    }
                    if points.is_empty() {
                        return;
                    }
                    encode::window(points, &mut bits);
                }
                None if is_careful && !leaf.is_accepted() => return,
                None => (),
            }
            if kinds.iter().all(|kind| kind.state != leaf.state) {
                kinds.push(leaf);
            }
            leaves.push(leaf);
        };
        let mut windows = Windows::new(self.effort, most_steps);
        let mut search = self.effort.tiles(None).within(most_steps);
        search.run_over(&self.range, &mut |leaf| windows.push(leaf, &mut keep));
        windows.flush(&mut keep);
        finished(search.steps_left.min(windows.steps_left))?;

        let witness = |kind: &Node| match kind.state {
            NodeState::Window => CoverLeaf::Window,
            _ => CoverLeaf::Tile(kind.witness()),
        };
        let index = |leaf: &Node| kinds.iter().take_while(|kind| kind.state != leaf.state).count();
        let indexed = leaves.iter().map(|leaf| (leaf.tile(), index(leaf) as u32));
        let tree = encode::indexed_tree(indexed, kinds.iter().map(witness).collect());
        Ok((!leaves.is_empty()).then(|| Cover { tree, points: bits.finish() }))
    }

    /// The part, and what the checker makes of it.
    pub fn run(&self) -> Result<Option<(Cover, Tally)>, Rejection> {
        // The budget only has to end the orbit of a point that lies in M.
        let steps =
            |cover: &Cover| ((cover.tree.bits.len() + cover.points.len()) as u64 + 1024) << 12;
        checked(|how| self.part(how), |cover| tally_cover(cover, steps(cover), &Options::default()))
    }
}

fn is_accepted(window: Tile, point: Tile) -> bool {
    let (mut meter, mut bitmap) = (Meter { left: 1 << 22 }, Bitmap::BLANK);
    disc_cover::paint(window, &[point], &Options::default(), &mut meter, &mut bitmap).is_ok()
}
