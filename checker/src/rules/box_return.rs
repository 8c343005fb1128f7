//! `spec/box-return.md`: a box of the orbit lies in an earlier one, so the orbit is bounded.

use mandelcert_certs::manifest::Subject;

use crate::{
    arithmetic::{ComplexBox, Int},
    grid::Place,
    limits::Meter,
    polynomial::Orbit,
    rejection::{Outcome, ensure},
};

pub fn check<T: Int>(
    subject: &Subject,
    place: Place,
    p: u32,
    [from, to]: [u64; 2],
    meter: &mut Meter,
) -> Outcome<()> {
    ensure(from < to, "the return takes no step")?;
    let mut orbit = Orbit::<T, ComplexBox<T>>::start(subject, place, p, meter)?;
    orbit.advance(from, meter)?;
    let earlier = orbit.z.clone();
    orbit.advance(to - from, meter)?;
    ensure(earlier.contains(&orbit.z), "the later box does not lie in the earlier one")
}
