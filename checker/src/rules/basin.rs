//! `spec/basin.md`: an iterate of a tile lies in the trap of a cycle.

use mandelcert_certs::Subject;
use rug::Integer;

use super::Goal;
use crate::{
    arithmetic::{Ball, Enclosure, Int, exactly},
    dynamics::{orbit::Orbit, sphere::Cap},
    plane::Place,
    stop::{Outcome, Stop, ensure},
};

/// The first cap and the last test choose their own integers, since they alone may need long ones.
pub fn check<T: Int>(Goal { place, scope, meter }: Goal, p: u32, label: u8, n: u64) -> Outcome<()> {
    // 1.
    let trap = scope.traps.and_then(|traps| traps.all.get(usize::from(label).checked_sub(1)?));
    let (traps, trap) = scope.traps.zip(trap).ok_or(Stop::Fails("the label names no cycle"))?;
    meter.spend(trap.cost(p))?;

    // 2.
    let integers = scope.options.integers;
    let z_n = if let Subject::Julia(_) = scope.subject {
        let mut orbit = Orbit::<Ball<T>>::start(scope.subject, place, p, meter)?;
        orbit.advance(n, meter)?;
        Cap { ball: orbit.z, is_inverted: false }
    } else {
        meter.spend(traps.f.cost(p).saturating_mul(n.saturating_add(8)))?;
        meter.spend(traps.f.rounding_cost)?;
        let z_0 = exactly!(integers, p, |U| first_cap::<U>(place, p))?;
        let f = traps.f.rounded::<T>(p)?;
        (0..n).try_fold(Cap::fit(&z_0)?, |z, _| f.image(&z))?
    };

    // 3.
    let z_n = z_n.big();
    ensure(exactly!(integers, p, |U| trap.holds::<U>(&z_n, p))?, "the iterate is not in the trap")
}

pub fn first_cap<T: Int>(place: Place, p: u32) -> Outcome<Cap<Integer>> {
    let ball = Ball::<T>::around(&place.enclose(p)?)?;
    Ok(Cap { ball, is_inverted: false }.moved(None, p)?.big())
}
