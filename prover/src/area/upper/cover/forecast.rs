//! The effort at which a cover reaches a bound.

use mandelcert_check::internal::PIXEL_LEVEL;

use super::{
    Effort,
    window::{Covered, Windows},
};
use crate::area::{
    estimate::ESTIMATE,
    upper::{
        forecast::{BoundForecast, Sampling, spacing},
        tiles::search::Node,
    },
};
use crate::numeric::{ln, pow, powi, two_to};

const LEAST_WORTH: f64 = 1e4;
/// A forecast is carried over to an effort that is within this factor of its own.
const NEAR: f64 = 1.5;

fn forecast(effort: Effort, sampling: Sampling) -> BoundForecast {
    BoundForecast::gather(effort.tiles(None), sampling.level, |roots| {
        let (mut piece, mut before) = (BoundForecast::default(), 1.0);
        let mut add = |leaf: Node, covered: Option<&mut Covered>| {
            let (share, witnesses, steps) = match covered {
                Some(Covered { points, bitmap, steps }) => {
                    let share = f64::from(bitmap.painted()) * two_to(-2 * i64::from(PIXEL_LEVEL));
                    (share, points.len() as f64, *steps as f64)
                }
                None => (1.0, 1.0, f64::from(leaf.steps + 8)),
            };
            piece.add(leaf, sampling, share, witnesses, steps);
            if sampling.weight(leaf) > 1.0 {
                // Samples of neighbouring tiles differ by more than two samples of one tile would.
                let apart = (share - before) * sampling.weight(leaf) * powi(leaf.side(), 2);
                (piece.variance, before) = (piece.variance + apart * apart / 4.0, share);
            }
        };
        let mut windows = Windows::new(effort, u64::MAX);
        effort.tiles(Some(sampling.level)).run(roots, &mut |leaf| windows.push(leaf, &mut add));
        windows.flush(&mut add);
        piece
    })
}

/// The worth for this gap between the bound and the area, by a fit to samples from 1e9 to 1e17. With
/// the worth 10^(12 + x), the logarithm of the gap is -2.723 - 0.245 x + 0.0068 x^2.
fn expected_worth(gap: f64) -> f64 {
    let root = (0.245 * 0.245 + 4.0 * 0.0068 * (2.723 + ln(gap))).max(0.0).sqrt();
    pow(10.0, 12.0 + (0.245 - root) / (2.0 * 0.0068))
}

/// The least effort that is forecast to reach `bound`, the forecast for an effort near it, and the
/// factor by which the steps of that are to be multiplied.
pub fn calibrate(bound: f64) -> (Effort, BoundForecast, f64) {
    let gap = bound - ESTIMATE;
    let mut worth = expected_worth(0.99 * gap).max(LEAST_WORTH);
    for round in 0.. {
        let effort = Effort::new(worth);
        // A coarse search is cheap, and is forecast by running all of it.
        let level = (effort.level - 1).min((effort.level + 10) / 2).clamp(8, 14);
        let found = forecast(effort, Sampling { level, spacing: spacing(worth * gap / 20.0) });
        let factor = expected_worth(gap) / expected_worth(found.bound() - ESTIMATE);
        let may_stop = worth <= LEAST_WORTH || round >= 3 || effort.level <= level;
        if factor <= 1.0 && may_stop {
            return (effort, found, 1.0);
        } else if (1.0 / NEAR..NEAR).contains(&factor) && effort.level > level {
            // The fit is not exact, so a change of the effort errs toward more.
            let factor = pow(factor, if factor > 1.0 { 1.25 } else { 0.8 });
            return (Effort { worth: worth * factor, ..effort }, found, factor);
        }
        worth = (worth * (1.1 * factor).clamp(0.01, 100.0)).max(LEAST_WORTH);
    }
    unreachable!("the rounds have no end")
}
