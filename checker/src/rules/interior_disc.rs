//! `spec/interior-disc.md`: an attracting cycle at a tile's centre shows the whole tile is in M.

use mandelcert_certs::witness::Disc;

use super::Goal;
use crate::{
    arithmetic::{Ball, Enclosure, Int},
    meter::weight,
    stop::{Outcome, ensure},
};

#[expect(clippy::arithmetic_side_effects, reason = "n < 2^32, and p <= 2^24")]
pub fn check<T: Int>(Goal { place, meter, .. }: Goal, p: u32, n: u32, cycle: &Disc) -> Outcome<()> {
    meter.spend((u64::from(n) + 2).saturating_mul(8 * weight(p)))?;
    let tile = Ball::<T>::around(&place.enclose(p)?)?;
    let (c, rho, d) = (tile.midpoint(), Ball::real(tile.radius), Ball::<T>::of(cycle)?);
    // 1.
    ensure(n > 0, "the period is 0")?;
    // 2.
    ensure(d.radius > 0.into(), "the radius is not positive")?;

    let (mut z, mut f_z) = (d.clone(), Ball::one(p)?);
    let (mut f_c, mut f_zz, mut f_cz) = (Ball::zero(), Ball::zero(), Ball::zero());
    for j in 0..n {
        // 3.
        ensure(z.bits() <= p + 2, "the enclosure grows too large")?;
        // 4.
        ensure(
            j == 0 || z.sub(&d)?.certainly_nonzero()?,
            "the cycle may return before the period",
        )?;
        // 5. In this order, each line reads only old values.
        let (tight_z, rough_f_z) = (z.tight(p)?, f_z.rough()?);
        f_zz = tight_z.mul(&f_zz, p)?.add(&rough_f_z.square(p)?)?.doubled()?;
        f_cz = tight_z.mul(&f_cz, p)?.add(&rough_f_z.mul(&f_c, p)?)?.doubled()?;
        f_c = tight_z.mul(&f_c, p)?.doubled()?.add(&rho)?;
        f_z = tight_z.mul(&f_z, p)?.doubled()?;
        z = tight_z.square(p)?.add(&c)?;
        ensure(f_zz.bits().max(f_cz.bits()).max(f_c.bits()) <= 4 * p, "a derivative is too large")?;
    }

    // 6.
    ensure(z.sub(&d.midpoint())?.max_abs(p)? < d.radius, "the disc is not mapped into itself")?;
    // 7.
    let (t_max, g) = (f_z.max_abs(p)?, Ball::one(p)?.sub(&f_z)?);
    let left = g.mul(&f_cz, p)?.add(&f_zz.mul(&f_c, p)?)?.max_abs(p)?.shl(2)?;
    let right = T::whole(1, p)?.sub(&t_max.mul_up(&t_max, p)?)?.mul_down(&g.min_abs(p)?, p)?;
    ensure(left < right, "the tile does not fit in the disc that is proved to lie in M")
}
