//! `spec/escape.md`: an enclosure of a whole tile's orbit passes the escape radius.

use mandelcert_certs::manifest::Subject;

use crate::{
    arithmetic::{Enclosure, Int},
    grid::Place,
    limits::Meter,
    polynomial::Orbit,
    rejection::Outcome,
};

/// The step at which it does, and whether every earlier step is proved not to.
pub fn check<T: Int, E: Enclosure<T>>(
    subject: &Subject,
    place: Place,
    p: u32,
    meter: &mut Meter,
) -> Outcome<(u64, bool)> {
    let mut orbit = Orbit::<T, E>::start(subject, place, p, meter)?;
    let (mut step, mut first) = (0, true);
    while !orbit.z.certainly_beyond(&orbit.escape_radius, p)? {
        first = first && orbit.z.certainly_within(&orbit.escape_radius, p)?;
        orbit.advance(1, meter)?;
        step += 1;
    }
    Ok((step, first))
}
