//! `spec/exterior-disc.md`: one orbit, at a tile's centre, shows that the whole tile misses M.

use super::Goal;
use crate::{
    arithmetic::{Ball, Enclosure, Int, Modulus, Precision, Rough, Tight},
    meter::{Meter, weight},
    plane::Place,
    stop::{Outcome, Stop, ensure},
};

/// Gives the iteration n at which the centre's orbit is far enough out.
pub fn check<T: Int>(Goal { place, meter, .. }: Goal, precision: impl Precision) -> Outcome<u64> {
    match attempt::<T, Rough>(place, precision, meter) {
        Err(Stop::Fails(_)) => attempt::<T, Tight>(place, precision, meter),
        settled => settled,
    }
}

#[expect(clippy::arithmetic_side_effects, reason = "1 <= n < 2^64, p >= 16, and z_min >= 2^(p+4)")]
fn attempt<T: Int, Bound: Modulus>(
    place: Place,
    precision: impl Precision,
    meter: &mut Meter,
) -> Outcome<u64> {
    let p = precision.bits();

    // 1. The centre.
    let tile = Ball::<T>::around(&place.enclose(p)?)?;
    let (c, rho) = (tile.midpoint(), tile.radius);
    ensure(c.rough()?.max_abs()? <= T::whole(3, p)?, "the centre is beyond radius 3")?;

    // 2. The orbit.
    let (mut z, mut delta, mut n) = (c.clone(), Ball::real(rho.clone()), 1u64);
    // An orbit that gets this long cannot pay for its steps below.
    let too_long = meter.left / weight(p);
    while n < too_long && z.is_below(&T::whole(17, p)?)? && delta.is_below(&T::whole(48, p)?)? {
        let f = Bound::factor(&z, p)?;
        delta = f.mul(&delta, p)?.doubled()?.add(&Ball::real(rho.clone()))?;
        z = f.square(p)?.add(&c)?;
        n += 1;
    }
    meter.spend(n.saturating_add(9).saturating_mul(weight(p)))?;

    // 3. The escape.
    let z_min = z.min_abs(p)?;
    ensure(z_min >= T::whole(16, p)?, "the orbit is not shown to reach radius 16")?;

    // 4. The distance.
    let k = z_min.bits() - p - 1;
    let chord = T::whole(i64::from(k) - 1, p)?.add(&z_min.shr(k))?;
    let l = chord.mul_down(&45426.into(), 16)?.sub(&T::whole(1, p - 7)?)?;
    let a = delta.max_abs(p)?.add(&rho.shr(4))?.plus(1)?;
    let b = a.add(&a.shr(6))?.plus(1)?;
    // A shift by 2^32 - 1 leaves 0 already, as any longer one would.
    let h = l.shl(1)?.shr(u32::try_from(n - 1).unwrap_or(u32::MAX)).plus(1)?;
    ensure(
        b.add(&b.mul_up(&h, p)?)? < l.mul_down(&z_min.shr(1), p)?,
        "the tile does not fit in the disc that is proved to miss M",
    )?;
    Ok(n)
}
