//! How long a reference should be.
//!
//! Pixels rebase at its end, which costs them no bits once their offsets are as large as the
//! reference itself. That first happens at the period of the lowest nucleus near the view, so a
//! reference that ends there serves as well as that nucleus would, with no need to find it.

use std::time::Duration;

use indicatif::HumanDuration;
use mandelcert_check::internal::{STEPS_A_SECOND, reference::image, weight};
use rug::Integer;

use crate::{
    numeric::{Float, FloatExp},
    progress::{Task, note},
};

/// An orbit that has drawn its neighbours so many bits closer is taken to be attracted to a cycle.
const ATTRACTED: u32 = 64;

/// A search of more steps than this is announced.
const LONG: u64 = 30 * STEPS_A_SECOND;

/// An orbit, and the pixels' orbits around it.
pub struct Course<'a> {
    pub start: &'a [Integer; 2],
    pub c: &'a [Integer; 2],
    pub precision: u32,
    /// A typical offset at the start, and what each step adds to it.
    pub spread: FloatExp,
    pub drive: FloatExp,
    /// The bits by which an orbit that is not attracted may draw its neighbours closer.
    pub depth: u32,
}

impl Course<'_> {
    /// The steps to take, of the `needed` that a pixel may take and the `allowed` that fit the limit.
    pub fn length(&self, needed: u32, allowed: u32) -> u32 {
        let most = needed.min(allowed);
        let steps = u64::from(most) * weight(self.precision);
        if steps > LONG {
            let time = HumanDuration(Duration::from_secs(steps / STEPS_A_SECOND));
            note(format_args!("note: the reference orbit may take up to {time}"));
        }
        let task = Task::new("reference", most.into());
        let (mut z, mut spread) = (self.start.clone(), self.spread);
        let mut derivative = FloatExp::from(1.0);
        let (mut nearest, mut nearest_at) = (FloatExp::from(4.0), 0);
        for n in 0..most {
            let point =
                FloatExp::complex([&z[0], &z[1]].map(|x| FloatExp::fixed(x, self.precision)));
            if !spread.below(point) || !point.below(4.0.into()) {
                return n;
            }
            if point.below(nearest) {
                (nearest, nearest_at) = (point, n);
            }
            if derivative.depth() > ATTRACTED + self.depth {
                return nearest_at;
            }
            let slope = point + point;
            (spread, derivative) = (slope * spread + self.drive, slope * derivative);
            z = image(&z, self.c, self.precision);
            if n % 1024 == 1023 {
                task.advance(1024);
                // The pass that follows then fails.
                if task.proceed().is_err() {
                    return n;
                }
            }
        }
        // Rebasing costs the fewest bits where the orbit is nearest to 0.
        if needed <= allowed { needed } else { nearest_at }
    }
}
