//! `spec/box-return.md`: a box of the orbit lies in an earlier one, so the orbit is bounded.

use super::Goal;
use crate::{
    arithmetic::{ComplexBox, Int},
    dynamics::orbit::Orbit,
    stop::{Outcome, ensure},
};

pub fn check<T: Int>(Goal { place, scope, meter }: Goal, p: u32, k: u64, m: u64) -> Outcome<()> {
    // 1.
    let length = m.saturating_sub(k);
    ensure(length > 0, "the return takes no iteration")?;
    // 2.
    let mut orbit = Orbit::<ComplexBox<T>>::start(scope.subject, place, p, meter)?;
    orbit.advance(k, meter)?;
    let z_k = orbit.z.clone();
    orbit.advance(length, meter)?;
    let z_m = orbit.z;
    // 3.
    ensure(z_k.contains(&z_m), "the later box does not lie in the earlier one")
}
