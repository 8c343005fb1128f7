//! All gray pixels of a picture. `docs/searches.md` describes the search.

use std::time::{Duration, Instant};

use mandelcert_certs::{Role, Tile};
use mandelcert_check::internal::Pixels;

use super::{
    descent::{BYTES_A_LEAF, Descent, Leaf, Proposer, add_leaves, each_part},
    settle::{Settled, Settler, Witnessed},
};
use crate::{
    bundle::{Draft, encode},
    error::Result,
    memory,
    numeric::WORD_PRECISION,
    runner::{Journal, Packed, Runner},
};

/// How many times a gray pixel may be halved each way.
pub const SPLITS: u32 = 14;
/// One gray pixel in so many each way is tried wherever it lies.
const LATTICE: u64 = 8;
/// A round is cut into so many jobs, unless that would give one more than so many pixels.
const JOBS: usize = 256;
const MOST_IN_A_JOB: usize = 256;
/// A pixel of the boundary, while it is found, stored and checked.
const BYTES_A_POINT: u64 = 150;
const WHAT: &str = "the proof of the boundary";

/// What is proved of the pixels that a search left gray.
#[derive(Default)]
pub struct Gray {
    /// In the order of a tree.
    pub leaves: Vec<Leaf>,
    pub points: Vec<Witnessed>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Tried,
    Settled,
}

impl Gray {
    /// Settles the pixels that none of the `proved` tiles meets.
    ///
    /// The work spreads from pixels that are settled. So it never enters a gray region in which
    /// nothing can be proved, such as the interior of a Julia set with no attracting cycle.
    pub fn settle<P: Proposer>(
        descent: &Descent<P>,
        proved: impl Iterator<Item = Tile>,
        journal: &Journal,
    ) -> Result<Gray> {
        memory::admit_pixels("the boundary", descent.pixels.size, size_of::<State>() as u64)?;
        let (mut gray, mut grid) = (Gray::default(), Grid::of(descent.pixels, proved));
        let Some(settler) = Settler::new(descent) else { return Ok(gray) };
        let (count, shelf) = (grid.open().count() as u64, journal.shelf(&"boundary"));
        let runner = Runner::new("proving the boundary", count, shelf).without_forecast();
        let mut next_job = 0;
        // Gives the time that the settled pixels took too. Few of the others are ever tried.
        let mut round = |pixels: Vec<Tile>, grid: &mut Grid, gray: &mut Gray| -> Result<_> {
            let settle = |pixel: &Tile| {
                let (started, settled) = (Instant::now(), settler.settle(*pixel));
                Some((*pixel, settled?, started.elapsed()))
            };
            pixels.iter().for_each(|pixel| grid.set(*pixel, State::Tried));
            memory::admit(WHAT, pixels.len() as u64 * BYTES_A_POINT)?;
            let runs: Vec<_> =
                pixels.chunks((pixels.len() / JOBS).clamp(1, MOST_IN_A_JOB)).collect();
            let jobs = (next_job..).zip(runs.iter().map(|run| run.len() as u64));
            let found = runner.each(jobs, |job| {
                let found =
                    Vec::from_iter(runs[(job - next_job) as usize].iter().filter_map(settle));
                descent.proposer.had_room().map(|()| Packed(found))
            })?;
            next_job += runs.len() as u64;
            let (mut settled, mut time) = (Vec::new(), Duration::ZERO);
            for (pixel, how, taken) in found.into_iter().flat_map(|found| found.0) {
                time += taken;
                grid.set(pixel, State::Settled);
                settled.push(pixel);
                match how {
                    Settled::Point(point) => {
                        memory::reserve(WHAT, &mut gray.points, 1)?;
                        gray.points.push(point);
                    }
                    Settled::Leaves(leaves) => {
                        memory::reserve(WHAT, &mut gray.leaves, leaves.len())?;
                        gray.leaves.extend(leaves);
                    }
                }
            }
            Ok((settled, time))
        };

        // Not the first row of each few, which may lie along an axis and be far from typical.
        let on_lattice = |pixel: &Tile| pixel.x % LATTICE == 3 && pixel.y % LATTICE == 5;
        let (_, time) = round(grid.open().filter(on_lattice).collect(), &mut grid, &mut gray)?;
        let held =
            gray.points.len() as u64 * BYTES_A_POINT + gray.leaves.len() as u64 * BYTES_A_LEAF;
        memory::admit(WHAT, held * LATTICE * LATTICE)?;
        // The checker goes through the witnesses again, which takes about half as long.
        let scale = 1.5 * (LATTICE * LATTICE) as f64;
        runner.forecast("proving and checking the boundary", time.mul_f64(scale));
        let mut front: Vec<Tile> =
            grid.open().filter(|pixel| grid.is_beside_settled(*pixel)).collect();
        while !front.is_empty() {
            let (settled, _) = round(front, &mut grid, &mut gray)?;
            front = settled.into_iter().flat_map(|pixel| grid.around(pixel)).collect();
            front.retain(|pixel| grid.get(*pixel) == State::Open);
            front.sort_unstable_by_key(|pixel| (pixel.y, pixel.x));
            front.dedup();
        }
        gray.leaves.sort_by_cached_key(|leaf| leaf.tile.position());
        Ok(gray)
    }

    pub fn add_to(self, draft: &mut Draft) -> Result<()> {
        let Gray { leaves, mut points } = self;
        add_leaves(draft, leaves)?;
        // A part with no point still says that the boundary is counted.
        if points.is_empty() {
            return draft.add_part(Role::Boundary, &encode::points(WORD_PRECISION, &[]));
        }
        points.sort_unstable_by_key(|found| (found.precision, found.point.pixel));
        each_part(
            points,
            |found| found.steps,
            |part| {
                part.chunk_by(|a, b| a.precision == b.precision).try_for_each(|alike| {
                    let points: Vec<_> = alike.iter().map(|found| found.point).collect();
                    draft.add_part(Role::Boundary, &encode::points(alike[0].precision, &points))
                })
            },
        )
    }
}

/// The state of each pixel, row by row from the bottom.
struct Grid {
    level: u32,
    size: [u64; 2],
    states: Vec<State>,
}

impl Grid {
    fn of(pixels: &Pixels, proved: impl Iterator<Item = Tile>) -> Grid {
        let (level, size @ [width, height]) = (pixels.level, pixels.size.map(u64::from));
        let mut states = vec![State::Open; (width * height) as usize];
        for tile in proved {
            let (up, down) = (tile.level.saturating_sub(level), level.saturating_sub(tile.level));
            let run = |k: u64, count: u64| {
                (k >> up << down).min(count)..(((k >> up) + 1) << down).min(count)
            };
            for y in run(tile.y, height) {
                let columns = run(tile.x, width);
                let [first, end] = [columns.start, columns.end].map(|x| (y * width + x) as usize);
                states[first..end].fill(State::Settled);
            }
        }
        Grid { level, size, states }
    }

    fn get(&self, pixel: Tile) -> State {
        self.states[(pixel.y * self.size[0] + pixel.x) as usize]
    }

    fn set(&mut self, pixel: Tile, state: State) {
        self.states[(pixel.y * self.size[0] + pixel.x) as usize] = state;
    }

    fn open(&self) -> impl Iterator<Item = Tile> {
        let (level, width) = (self.level, self.size[0]);
        let open = (0..).zip(&self.states).filter(|(_, state)| **state == State::Open);
        open.map(move |(k, _): (u64, _)| Tile { level, x: k % width, y: k / width })
    }

    /// The pixel and its neighbours.
    fn around(&self, Tile { level, x, y }: Tile) -> impl Iterator<Item = Tile> + use<> {
        let [columns, rows] = [(x, self.size[0]), (y, self.size[1])]
            .map(|(k, count)| k.saturating_sub(1)..count.min(k + 2));
        rows.flat_map(move |y| columns.clone().map(move |x| Tile { level, x, y }))
    }

    /// The edge of the picture counts as settled.
    fn is_beside_settled(&self, pixel: Tile) -> bool {
        self.around(pixel).count() < 9 || self.around(pixel).any(|x| self.get(x) == State::Settled)
    }
}
