//! `spec/formula.md`: the multipliers of the cycles of periods 3 and 4 are roots of known polynomials.

use mandelcert_certs::witness::Disc;

use super::Goal;
use crate::{
    arithmetic::{Ball, Enclosure, Fit, Int},
    dynamics::horner::horner,
    meter::weight,
    stop::{Outcome, Stop, ensure},
};

/// Row i holds the coefficients of A_i, the constant term first.
pub const K_3: &[&[i64]] = &[&[1, 1, 2, 1], &[-2, -1], &[1]];
pub const K_4: &[&[i64]] = &[&[1, 0, 2, 3, 3, 3, 1], &[-3, 0, -1, 1, 1], &[3, 0, -1], &[-1]];

#[expect(clippy::arithmetic_side_effects, reason = "q <= 4, and 16 <= p <= 2^24")]
pub fn check<T: Int>(Goal { place, meter, .. }: Goal, p: u32, q: u32, root: &Disc) -> Outcome<()> {
    meter.spend(512 * weight(p))?;
    // 1.
    let a = match q {
        3 => K_3,
        4 => K_4,
        _ => return Err(Stop::Fails("there is a formula only for periods 3 and 4")),
    };
    // 2.
    let (c, u) = (Ball::<T>::around(&place.enclose(p)?)?, Ball::<T>::of(root)?);
    let (g, r) = (u.midpoint(), &u.radius);
    ensure(*r > 0.into(), "the radius is not positive")?;
    // 3.
    ensure(
        u.max_abs(p)? < T::whole(1, p - q)?,
        "the disc holds multipliers that are not attracting",
    )?;
    // 4.
    let at_c = |factor: i64, a_i: &[i64]| {
        let coefficients = a_i.iter().map(|whole| Ok(Ball::real(T::whole(factor * whole, p)?)));
        horner(&coefficients.collect::<Fit<Vec<_>>>()?, &c, p)
    };
    let k = a.iter().map(|a_i| at_c(1, a_i)).collect::<Outcome<Vec<_>>>()?;
    let d = (0..).zip(a).skip(1).map(|(i, a_i)| at_c(i, a_i)).collect::<Outcome<Vec<_>>>()?;
    ensure(
        horner(&k, &g, p)?.max_abs(p)? < horner(&d, &u, p)?.min_abs(p)?.mul_down(r, p)?,
        "the disc is not shown to hold a root",
    )
}
