//! An attracting cycle of one parameter, at any precision.

use mandelcert_certs::{Rect, Witness, number::Big, witness::Disc};
use rug::Integer;

use crate::numeric::{
    Attractor, Dynamics, Estimate, Field, FixedPoint, Float, FloatExp, Iterate, find_cycle,
};

/// Near a parabolic parameter, each step gains only one bit at first.
const NEWTON_STEPS: u64 = 400;
/// Over one period of an attracting cycle, the product of 2 z_n along the orbit of 0 stays small.
const MOST_EXPANSION: f64 = 1024.0;

/// Witnesses worth a try, found in about `steps` steps of orbits.
pub fn candidates(place: &Rect, precision: u32, steps: u64) -> impl Iterator<Item = Witness> {
    let c = FixedPoint::centre_of(place, precision);
    let mut orbit = Iterate::at(FixedPoint { re: 0.into(), im: 0.into(), precision });
    let (mut least, mut period, mut spent, mut expansion) = (None, 0u32, 0, FloatExp::from(1.0));
    std::iter::from_fn(move || {
        while spent < steps && !orbit.z.has_escaped() {
            c.step(&mut orbit);
            (period, spent) = (period.checked_add(1)?, spent + 1);
            expansion = expansion * orbit.z.to_float() * 2.0.into();
            // From here on, rounding decides the orbit.
            if (FloatExp::from(1.0) / expansion).depth() > precision {
                return None;
            }
            // The period is among the steps at which |z| reaches a new minimum.
            let norm = orbit.z.norm();
            if least.as_ref().is_some_and(|least| norm >= *least) {
                continue;
            }
            least = Some(norm);
            let most = NEWTON_STEPS.min((steps - spent) / u64::from(period));
            if expansion.below(MOST_EXPANSION.into())
                && let Some(found) =
                    find_cycle(&c, orbit.z.clone(), period, most, &mut spent, is_settled)
                && is_settled(&found)
                && found.multiplier.norm() < c.one().norm()
            {
                let radius = Big(Integer::from(1) << (precision / 2));
                let cycle = Disc { re: Big(found.point.re), im: Big(found.point.im), radius };
                return Some(Witness::InteriorDisc { precision, period, cycle });
            }
        }
        None
    })
}

/// The witness for a cycle that doubles have found, with numbers of one word.
pub fn in_doubles(attractor: Attractor) -> Option<Witness> {
    const PRECISION: u32 = 60;
    let (period, point) = attractor.refined()?;
    let [re, im] = FloatExp::from(point).units(PRECISION).map(Big);
    let cycle = Disc { re, im, radius: Big((1 << 24).into()) };
    Some(Witness::InteriorDisc { precision: PRECISION, period, cycle })
}

fn is_settled(estimate: &Estimate<FixedPoint>) -> bool {
    let FixedPoint { re, im, precision } = &estimate.correction;
    re.significant_bits().max(im.significant_bits()) < precision / 2
}
