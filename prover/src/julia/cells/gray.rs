//! The gray cells of each level, and what their growth suggests. None of it is certified.

use std::time::Duration;

use super::{bricks::Bricks, refinement::Refinement};
use crate::{
    error::{Error, Result},
    numeric::powi,
};

/// Growth is judged once a level has this many gray cells: sooner, it has not settled.
const TELLING: u64 = 1 << 20;
const MEASURABLE: Duration = Duration::from_millis(200);
/// The time of the search and the check at a fine level, over that of a search whose cells still
/// fit the processor's cache. It is fitted to measured runs.
const WITH_THE_CHECK: f64 = 2.7;
/// A proved cell in the checker: its share of the atlas, and its bits in a part.
const BYTES_A_LEAF: f64 = 11.0;
/// A cell of the level in hand, while its rank or label waits to be written.
const BYTES_A_NEW_LEAF: f64 = 4.0;
const BYTES_A_BRICK: f64 = 100.0;
/// The atlas numbers its slots in 31 bits.
const MOST_LEAVES: f64 = 9e8;

#[derive(Debug, Default)]
pub struct GrayCounts {
    level: u32,
    /// At each level so far.
    gray: Vec<u64>,
    bricks: usize,
}

impl GrayCounts {
    pub fn record(&mut self, bricks: &Bricks) {
        (self.level, self.bricks) = (bricks.level, bricks.bricks.len());
        self.gray.push(bricks.count_open());
    }

    pub fn gray(&self) -> u64 {
        self.gray.last().copied().unwrap_or(0)
    }

    /// The factor by which the last level multiplied the gray cells.
    fn growth(&self) -> Option<f64> {
        let [before, last] = *self.gray.last_chunk()?;
        Some(last as f64 / before as f64)
    }

    /// An estimate of the box dimension of the Julia set.
    pub fn dimension(&self) -> Option<f64> {
        self.growth().map(libm::log2)
    }

    /// The time that the levels down to `goal` and the check will take, if the last level took `last`.
    /// None until the growth has settled.
    pub fn forecast(&self, goal: u32, last: Duration) -> Option<Duration> {
        let growth = self.growth().filter(|_| self.gray() >= TELLING / 4 && last >= MEASURABLE)?;
        let levels: f64 = (1..=goal - self.level).map(|k| powi(growth, k as i32)).sum();
        Duration::try_from_secs_f64(last.as_secs_f64() * levels * WITH_THE_CHECK).ok()
    }

    /// Refuses a goal that will not fit if the gray cells go on growing as they do.
    pub fn admit(&self, goal: Refinement) -> Result<()> {
        let Some(growth) = self.growth().filter(|_| self.gray() >= TELLING) else { return Ok(()) };
        let so_far = self.gray.windows(2).map(|pair| (4 * pair[0] - pair[1]) as f64);
        let (mut leaves, mut gray, mut bricks) =
            (so_far.sum::<f64>(), self.gray() as f64, self.bricks as f64);
        let (mut bytes, mut fitting) = (0.0, self.level);
        for level in self.level + 1..=goal.level {
            let new = (4.0 - growth) * gray;
            (leaves, gray, bricks) = (leaves + new, gray * growth, bricks * growth);
            bytes = leaves * BYTES_A_LEAF + new * BYTES_A_NEW_LEAF + bricks * BYTES_A_BRICK;
            if bytes <= goal.memory.free as f64 && leaves <= MOST_LEAVES {
                fitting = level;
            }
        }
        if fitting == goal.level {
            return Ok(());
        }
        let what = format!("level {}", goal.level);
        let refusal = match bytes > goal.memory.free as f64 {
            true => goal.memory.refusal(what, bytes as u64),
            false => format!("{what} would have more cells than the checker can number"),
        };
        let advice = (fitting > self.level).then(|| format!(". Level {fitting} should fit"));
        let advice = advice.unwrap_or_default();
        Err(Error::Input(format!(
            "{refusal}: level {} has {} gray cells, {growth:.2} times as many as the one \
             before{advice}",
            self.level,
            self.gray(),
        )))
    }
}
