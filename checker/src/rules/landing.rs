//! `spec/landing.md`: a tile shares the fate of the proved cells that cover one of its iterates.

use super::Goal;
use crate::{
    arithmetic::Enclosure,
    dynamics::orbit::Orbit,
    plane::Status,
    stop::{Outcome, Stop, ensure},
};

pub fn check<E: Enclosure>(Goal { place, scope, meter }: Goal, p: u32, n: u64) -> Outcome<Status> {
    // 1.
    let cells = scope.cells.ok_or(Stop::Fails("the bundle has no cells to land in"))?;
    // 2.
    let mut orbit = Orbit::<E>::start(scope.subject, place, p, meter)?;
    orbit.advance(n, meter)?;
    // 3.
    let fate = cells.fate_of_box(&orbit.z.bounding_box()?, p, meter)?;
    ensure(fate != Status::Unknown, "the iterate is not covered by cells of one fate")?;
    Ok(fate)
}
