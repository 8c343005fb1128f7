//! Tracing the outline of the tiles that can be proved, so that only those near it are tried.

use std::{
    collections::{HashMap, HashSet},
    sync::{Arc, Mutex, OnceLock},
};

use mandelcert_certs::{Tile, Witness};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::progress::Task;

/// A tile's column and row, or a step between tiles.
type Pair = [i64; 2];

/// Eight starts make it all but sure that one is on the outer outline, and they share out its work.
const RAYS: [Pair; 8] = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1], [-1, 1], [1, -1]];

/// What became of a tile.
#[derive(Clone, Serialize, Deserialize)]
pub enum Trial {
    /// An earlier bundle has proved it.
    Known,
    Proved(Witness),
    Failed,
    /// It belongs to the closed forms, or its forecast is bad.
    Untried,
}

/// The side of a proved tile that faces one that is not.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Crack {
    tile: Pair,
    outward: Pair,
}

/// Tries each tile once, for all regions and threads together.
pub struct Tracer<F> {
    level: u32,
    attempt: F,
    trials: Mutex<HashMap<Tile, Arc<OnceLock<Trial>>>>,
}

fn moved([x, y]: Pair, [dx, dy]: Pair, steps: i64) -> Pair {
    [x + steps * dx, y + steps * dy]
}

impl<F: Fn(Tile) -> Trial + Sync> Tracer<F> {
    pub fn new(level: u32, attempt: F) -> Self {
        Tracer { level, attempt, trials: Mutex::default() }
    }

    pub fn proves(&self, tile: Tile) -> bool {
        self.inside([tile.x as i64, tile.y as i64])
    }

    /// A tile of the lower half stands for its mirror image.
    fn inside(&self, [x, y]: Pair) -> bool {
        let last = (1 << self.level) - 1;
        if x.min(y) < 0 || x.max(y) > last {
            return false;
        }
        let tile = Tile { level: self.level, x: x as u64, y: y.max(last - y) as u64 };
        let trial = self.trials.lock().unwrap().entry(tile).or_default().clone();
        matches!(trial.get_or_init(|| (self.attempt)(tile)), Trial::Known | Trial::Proved(_))
    }

    /// Follows each outline that a ray from one of these proved tiles meets.
    pub fn trace(&self, starts: &[Tile], progress: &Task) {
        let rays: Vec<_> = starts.iter().flat_map(|start| RAYS.map(|ray| (start, ray))).collect();
        let cast = |(start, ray): (&Tile, Pair)| self.cast([start.x as i64, start.y as i64], ray);
        let cracks: Vec<_> = rays.into_par_iter().with_max_len(1).map(cast).collect();
        // Each tracer stops where the next one starts.
        let mut firsts = HashSet::new();
        let cracks: Vec<_> =
            cracks.into_iter().filter(|(crack, _)| firsts.insert(*crack)).collect();
        // An outline is about as long as its rays together.
        progress.set_total(cracks.iter().map(|(_, length)| length).sum());
        cracks.into_par_iter().with_max_len(1).for_each(|(first, length)| {
            let mut crack = self.next(first);
            while !firsts.contains(&crack) {
                crack = self.next(crack);
            }
            progress.advance(length);
        });
    }

    /// A crack on the ray, and how many tiles away it is.
    fn cast(&self, start: Pair, ray: Pair) -> (Crack, u64) {
        let (mut near, mut far) = (0, 1);
        while self.inside(moved(start, ray, far)) {
            (near, far) = (far, far + 1 + far / 2);
        }
        while far - near > 1 {
            let middle = (near + far) / 2;
            *if self.inside(moved(start, ray, middle)) { &mut near } else { &mut far } = middle;
        }
        let (tile, across) = (moved(start, ray, near), [ray[0], 0]);
        let crack = match self.inside(moved(tile, across, 1)) {
            true => Crack { tile: moved(tile, across, 1), outward: [0, ray[1]] },
            false => Crack { tile, outward: across },
        };
        (crack, far as u64)
    }

    /// Anticlockwise. Closed tiles that share only a corner join up a curve, so that comes first.
    fn next(&self, Crack { tile, outward }: Crack) -> Crack {
        let onward = [-outward[1], outward[0]];
        let ahead = moved(tile, onward, 1);
        let diagonal = moved(ahead, outward, 1);
        if self.inside(diagonal) {
            Crack { tile: diagonal, outward: onward.map(|k| -k) }
        } else if self.inside(ahead) {
            Crack { tile: ahead, outward }
        } else {
            Crack { tile, outward: onward }
        }
    }

    /// In no particular order.
    pub fn into_trials(self) -> impl Iterator<Item = (Tile, Trial)> {
        let trials = self.trials.into_inner().unwrap().into_iter();
        trials.filter_map(|(tile, trial)| Some((tile, trial.get()?.clone())))
    }
}
