//! `spec/boundary.md`: one escaping orbit shows that the set is so near that its pixel meets both.

use mandelcert_certs::{Rect, Subject};
use rug::{Integer, Rational, ops::DivRounding};

use super::{Scope, price};
use crate::{
    arithmetic::{Ball, Enclosure, Int, Scaled, exactly},
    dynamics::orbit::Orbit,
    meter::Meter,
    plane::{Place, rect::norms},
    stop::{Outcome, Stop, ensure},
};

/// The rule as it stands for one subject.
pub struct Boundary<'a> {
    scope: Scope<'a>,
    /// The capacity of the set is at least 2^-j.
    j: i64,
}

/// Where an orbit has passed the radius 2R.
pub struct Escaped {
    pub z: Ball<Integer>,
    pub d: Scaled<Integer>,
    r: Integer,
}

#[expect(clippy::arithmetic_side_effects, reason = "each count of bits is below 2^32, and d >= 2")]
impl<'a> Boundary<'a> {
    /// A Julia subject has passed `escape-radius`.
    pub fn of(scope: Scope<'a>) -> Outcome<Boundary<'a>> {
        let j = match scope.subject {
            // No orbit of a point starts under a rational map, so its parts hold none.
            Subject::Mandelbrot | Subject::Rational(_) => 0,
            Subject::Family(_) => return Err(Stop::Defect),
            Subject::Julia(julia) => {
                let (a_d, lower) = julia.coefficients.split_last().ok_or(Stop::Defect)?;
                let d = i64::try_from(lower.len()).ok().filter(|d| *d >= 2).ok_or(Stop::Defect)?;
                let [_, norm] = norms(a_d);
                let (above, below) = ((norm.numer().clone() - 1u8).bits(), norm.denom().bits());
                DivRounding::div_ceil(i64::from(above) - i64::from(below) + 1, 2 * (d - 1))
            }
        };
        Ok(Boundary { scope, j })
    }

    /// `w` is a point of the pixel.
    pub fn check(&self, pixel: &Rect, w: &Rect, p: u32, meter: &mut Meter) -> Outcome<()> {
        // 1 and 2.
        let Escaped { z, d, r } = self.escape(w, p, meter)?;

        // 3. The distance.
        let x = z.max_abs(p)? + r;
        let lambda = i64::from(x.bits()) - i64::from(p) + self.j;
        let reach = ((x * 3u8 * lambda) >> u32::try_from(d.s).unwrap_or(u32::MAX)) + 1u8;
        let room = |[least, greatest]: &[Rational; 2], [at, _]: &[Rational; 2]| {
            Rational::from(at - least).min(Rational::from(greatest - at))
        };
        let rho = room(&pixel.re, &w.re).min(room(&pixel.im, &w.im));
        ensure(
            reach <= rho * d.b.min_abs(p)? * 2u8,
            "the disc that is proved to meet the set does not fit in the pixel",
        )
    }

    /// Checks 1 and 2.
    pub fn escape(&self, w: &Rect, p: u32, meter: &mut Meter) -> Outcome<Escaped> {
        let Scope { subject, options, .. } = self.scope;
        // 1.
        options.allow_precision(p)?;
        meter.at_price(price::of_orbit(p, self.scope), |meter| {
            exactly!(options.integers, p, meter, |T| orbit::<T>(subject, w, p, meter))
        })
    }
}

/// 2. The orbit.
fn orbit<T: Int>(subject: &Subject, w: &Rect, p: u32, meter: &mut Meter) -> Outcome<Escaped> {
    let mut orbit = Orbit::<Ball<T>>::start(subject, Place::Rect(w), p, meter)?;
    let is_parameter = *subject == Subject::Mandelbrot;
    let mut d = if is_parameter { Scaled { b: Ball::zero(), s: 0 } } else { Scaled::one(p)? };
    let far = orbit.escape_radius.shl(1)?;
    while !orbit.z.certainly_beyond(&far, p)? {
        d = orbit.advance_with(d, meter)?;
        if is_parameter {
            d = d.plus_one(p)?;
        }
        d = d.rescale(Some(0), p)?;
    }
    Ok(Escaped { z: orbit.z.big(), d: d.big(), r: orbit.escape_radius.big() })
}
