//! Which size and level a sampled lower bound needs, by a fit to measured runs.

use mandelcert_certs::{Fraction, manifest::Hitting};

use crate::{
    area::lower::components::scale::Scale,
    numeric::{pow, side, two_to},
};

/// How many levels coarser than the cells the net is that says where the boundary lies.
pub const NET_LEVELS: u32 = 2;
/// With a wider gap there might be no hit at all.
const WIDEST_GAP: f64 = 5e-3;
/// The margin in standard deviations: the rule's own sqrt(2 L), and 3 for bad luck.
const DEVIATIONS: f64 = 16.35;
/// The share of the small components' area that is lost: outside their shapes, in points that the search
/// misses, and in the tails of the large components.
const LOST: f64 = 0.022;

/// The choice with the fewest witnesses whose bound falls short of the area by at most `gap`.
pub fn within(gap: f64) -> Hitting {
    let sizes = (24..=200).map(|k| pow(2.0, f64::from(k) / 8.0).round());
    let choices = sizes.flat_map(|n| (8..=22).map(move |level| (level, n)));
    let suits = |&(level, n): &(u32, f64)| {
        let small = Scale::of(1.0 / n).gap();
        let margin = DEVIATIONS * (mirrored_cell(level) * small).sqrt() + mirrored_cell(level);
        // The search leaves out any tile of its net that one component holds.
        margin + LOST * small <= gap.min(WIDEST_GAP) && 3.0 / n <= side(level - NET_LEVELS)
    };
    let witnesses =
        |&(level, n): &(u32, f64)| Scale::of(1.0 / n).expected_count() + hits(level, 1.0 / n);
    let best = choices.filter(suits).min_by(|a, b| witnesses(a).total_cmp(&witnesses(b)));
    let (level, n) = best.unwrap_or((22, two_to(25)));
    Hitting { level, size: Fraction((1, n as u32).into()) }
}

/// What the search and the check of the hits are worth in the checker's steps.
pub fn steps(Hitting { level, size }: &Hitting) -> f64 {
    let size = size.0.to_f64();
    110.0 * hits(*level, size) * mean_period(size) + 0.45 * two_to(2 * i64::from(*level))
}

/// The mean period of the small components, by area.
pub fn mean_period(size: f64) -> f64 {
    250.0 * pow(1e-4 / size, 0.46)
}

fn hits(level: u32, size: f64) -> f64 {
    Scale::of(size).gap() / mirrored_cell(level)
}

fn mirrored_cell(level: u32) -> f64 {
    2.0 * side(level) * side(level)
}
