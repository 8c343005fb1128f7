//! `spec/escape.md`: an enclosure of a whole tile's orbit passes the escape radius.

use super::Goal;
use crate::{arithmetic::Enclosure, count::add_to, dynamics::orbit::Orbit, stop::Outcome};

/// The iteration n at which it does, and whether that iteration is first.
pub fn check<E: Enclosure>(Goal { place, scope, meter }: Goal, p: u32) -> Outcome<(u64, bool)> {
    let mut orbit = Orbit::<E>::start(scope.subject, place, p, meter)?;
    let (mut n, mut first) = (0, true);
    // 1.
    while !orbit.z.certainly_beyond(&orbit.escape_radius, p)? {
        // 2.
        first = first && orbit.z.certainly_within(&orbit.escape_radius, p)?;
        orbit.advance(1, meter)?;
        add_to(&mut n, 1)?;
    }
    Ok((n, first))
}
