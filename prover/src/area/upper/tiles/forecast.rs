//! The effort at which tiles reach a bound.

use super::search::{Budget, ExteriorSearch};
use crate::{
    area::{
        estimate::ESTIMATE,
        upper::forecast::{BoundForecast, Sampling, spacing},
    },
    numeric::{pow, powi, simd},
};

/// The gap between the bound and the area goes as this power of the effort.
const GAP_EXPONENT: f64 = -0.11;

fn forecast(effort: Budget, sampling: Sampling) -> BoundForecast {
    let search = |sampled_from| ExteriorSearch::new(effort, sampled_from, simd::arch());
    BoundForecast::gather(search(None), sampling.level, |roots| {
        let mut piece = BoundForecast::default();
        search(Some(sampling.level)).run(roots, &mut |leaf| {
            piece.add(leaf, sampling, 1.0, 1.0, f64::from(leaf.steps + 8));
            // Over half of the samples are proved, so each varies by less than this.
            let (weight, area) =
                (sampling.weight(leaf), sampling.weight(leaf) * powi(leaf.side(), 2));
            piece.variance += if weight > 1.0 { 0.5 * area * area } else { 0.0 };
        });
        piece
    })
}

/// The effort for this gap between the bound and the area, by a fit to measured runs.
pub fn expected_effort(gap: f64) -> f64 {
    (1e12 * pow(gap / 0.078, 1.0 / GAP_EXPONENT)).max(100.0)
}

/// The least effort that is forecast to reach `bound`: rough samples first, and then finer ones.
pub fn calibrate(bound: f64) -> (Budget, BoundForecast) {
    let gap = bound - ESTIMATE;
    let (mut steps_per_area, mut steps) = (expected_effort(gap), f64::INFINITY);
    for round in 0.. {
        let effort = Budget::new(steps_per_area);
        let level = effort.level().saturating_sub(if round < 1 { 6 } else { 3 }).clamp(10, 14);
        let forecast = forecast(effort, Sampling { level, spacing: spacing(steps) });
        let rough = 16.0 - 2.0 * forecast.proved;
        let excess = (if round < 1 { rough } else { forecast.bound() } - ESTIMATE) / gap;
        if round >= 1 && excess <= 1.0 && (excess > 0.99 || round >= 3 || steps_per_area <= 100.0) {
            return (effort, forecast);
        }
        let factor = pow(excess / 0.996, -1.0 / GAP_EXPONENT).clamp(0.1, 10.0);
        (steps_per_area, steps) = ((steps_per_area * factor).max(100.0), forecast.steps * factor);
    }
    unreachable!("the rounds have no end")
}
