//! `spec/landing.md`: a tile shares the fate of the proved cells that cover one of its iterates.

use mandelcert_certs::manifest::Subject;

use super::{Status, cell_graph::Cells};
use crate::{
    arithmetic::{Enclosure, Int},
    grid::Place,
    limits::Meter,
    polynomial::Orbit,
    rejection::{Outcome, ensure},
};

pub fn check<T: Int, E: Enclosure<T>>(
    subject: &Subject,
    cells: &Cells,
    place: Place,
    p: u32,
    steps: u64,
    meter: &mut Meter,
) -> Outcome<Status> {
    let mut orbit = Orbit::<T, E>::start(subject, place, p, meter)?;
    orbit.advance(steps, meter)?;
    let status = cells.status(&orbit.z.bounding_box()?, p, meter)?;
    ensure(status != Status::Unknown, "the iterate is not covered by cells of one fate")?;
    Ok(status)
}
