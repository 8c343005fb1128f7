//! Skips: runs of a reference's steps over which a small difference from it changes linearly.

use super::float::{Float, FloatExp, two_to};

/// The shortest skip has 2 to this many steps. Shorter ones would save less than they cost.
const LOWEST: u32 = 2;

/// Takes the difference d to `slope` d + `drive` e, where e is the difference of the parameters.
#[derive(Clone, Copy)]
pub struct Skip {
    pub slope: FloatExp,
    pub drive: FloatExp,
    /// It holds where |d| is below this.
    radius: FloatExp,
}

impl Skip {
    /// This skip and then `next`, for parameters that differ by at most `reach`.
    fn then(self, next: Skip, reach: FloatExp) -> Skip {
        let driven = self.drive.modulus() * reach;
        let mut radius = 0.0.into();
        if driven.below(next.radius) {
            let room = (next.radius - driven) / self.slope.modulus();
            radius = if room.below(self.radius) { room } else { self.radius };
        }
        Skip { slope: next.slope * self.slope, drive: next.slope * self.drive + next.drive, radius }
    }
}

/// Entry j of level k begins at the point 1 + j 2^(k + `LOWEST`), and ends where the next begins.
pub struct Skips(Vec<Vec<Skip>>);

impl Skips {
    /// A step may drop 2^-`tolerance` of the difference. None passes over a point beyond 2.
    pub fn of(points: &[FloatExp], reach: FloatExp, tolerance: u32) -> Skips {
        let share = FloatExp::from(two_to(-i64::from(tolerance)));
        let step = |&z: &FloatExp| {
            let radius =
                if FloatExp::from(2.0).below(z) { 0.0.into() } else { z.modulus() * share };
            Skip { slope: z + z, drive: 1.0.into(), radius }
        };
        let join = |first: Skip, second: Skip| first.then(second, reach);
        let runs = points[1..points.len() - 1].chunks_exact(1 << LOWEST);
        let lowest: Vec<Skip> = runs.filter_map(|run| run.iter().map(step).reduce(join)).collect();
        let above = |level: &Vec<Skip>| {
            let pairs = level.as_chunks().0.iter();
            (level.len() > 1).then(|| pairs.map(|&[first, second]| join(first, second)).collect())
        };
        Skips(std::iter::successors(Some(lowest), above).collect())
    }

    /// The longest skip from the point `index` that holds for `delta`, and its steps, at most `left`.
    #[inline]
    pub fn longest(&self, index: usize, delta: FloatExp, left: usize) -> Option<(&Skip, usize)> {
        let start = index.checked_sub(1)?;
        let levels = self.0.iter().zip(LOWEST..=start.trailing_zeros());
        let holding = levels.map_while(|(level, k)| {
            let skip = level.get(start >> k)?;
            (1 << k <= left && delta.depth() > skip.radius.depth()).then_some((skip, 1 << k))
        });
        holding.last()
    }
}
