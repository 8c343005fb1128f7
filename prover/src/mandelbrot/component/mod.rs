//! One hyperbolic component: its period, its centre and its area.

mod newton;

use mandelcert_certs::{
    Manifest, Rect, Role, Subject, Witness,
    component::{Component, PRECISION_STEP},
    manifest,
};
use mandelcert_check::{
    Limit,
    internal::{Place, ProvedComponent, default_limit, weight},
};

use self::newton::{Centre, nearest, past_the_limit};
use super::point::{cycle, search::ample_precision};
use crate::{
    bundle::{Checked, Draft, Output, Referee, blank, decimal, encode, one_component},
    error::{Error, Result},
    notation::show,
    numeric::{FixedPoint, Float, FloatExp, corner_bits},
    progress::{Task, echo},
    setting::PERIOD,
};

/// The checker's steps that the search for the cycle at a point may be worth.
const CYCLE_STEPS: u64 = 1 << 30;
/// The disc's radius is 2 to minus this times the component's size.
const SHARPNESS: u32 = 56;
/// More terms of the area are summed until they add less than this share, or cost more than so many steps.
const LEAST_GAIN: f64 = 1e-12;
const SERIES_STEPS: u64 = 1 << 28;

/// The component that holds z or, with a period, the nearest of that period.
pub fn prove(z: &Rect, period: Option<u32>, digits: u32, output: &Output) -> Result<Checked> {
    let _task = Task::new("finding the centre", 0);
    let (n, point) =
        (period.map_or_else(|| period_at(z), Ok)?, FixedPoint::centre_of(z, corner_bits(z) + 128));
    let about = Manifest {
        centre: Some(manifest::Centre { period: n }),
        ..blank(Subject::Mandelbrot, None)
    };
    let mut draft = Draft::of(output, about)?;
    let holds = |centre: &Centre| centre.c.distance(&point).below(centre.size * 3.0.into());
    let missing =
        || Error::Unproved(format!("no centre of period {n} is found: begin nearer to it"));
    let mut centre =
        nearest(&point, n)?.filter(|x| period.is_some() || holds(x)).ok_or_else(missing)?;
    if !holds(&centre) {
        let distance = rough(centre.c.distance(&point));
        echo(format_args!(
            "note: the nearest centre of period {n} that is found lies about {distance} away"
        ));
    }
    // The rule takes a disc that is real or above the axis.
    let is_mirrored = centre.c.im < 0 && z.im[0] != 0;
    centre.c.im = centre.c.im.abs();
    if FloatExp::fixed(&centre.c.im, centre.c.precision).below(centre.size.scaled(-8)) {
        centre.c.im = 0.into();
    }
    let (witness, proved) = witness(&centre, n, digits)?;
    draft.add_part(Role::Centre, &encode::components(&[witness]))?;
    draft.claim_component(decimal::component(&proved, is_mirrored));
    draft.finish()
}

fn rough(length: FloatExp) -> String {
    let bits = length.depth() + 16;
    let [units, _] = length.units(bits);
    show::number(&mandelcert_certs::show::rounded(&(rug::Rational::from(units) >> bits), 2, true))
}

/// That of the attracting cycle at z.
fn period_at(z: &Rect) -> Result<u32> {
    let precision = ample_precision(z);
    let is_proved =
        |witness: &Witness| Referee::MANDELBROT.accepts(witness, Place::Rect(z), u64::MAX);
    match cycle::candidates(z, precision, CYCLE_STEPS / weight(precision)).find(is_proved) {
        Some(Witness::InteriorDisc { period, .. }) => Ok(period),
        _ => Err(Error::Unproved(format!(
            "no component is found that holds the point: give more of its digits, or ask for the nearest \
             one of a period, as with {PERIOD} {}",
            nearest_return(z, precision)
        ))),
    }
}

/// The iteration at which a short orbit comes nearest to 0. A component of that period is often near.
fn nearest_return(z: &Rect, precision: u32) -> u32 {
    let c = FixedPoint::centre_of(z, precision);
    let orbit = std::iter::successors(Some(c.clone()), |z| {
        z.square_plus(&c).ok().filter(|z| !z.is_large())
    });
    let (mut expansion, one) = (FloatExp::from(1.0), FloatExp::from(1.0));
    let known = orbit.take(1 << 17).take_while(|z| {
        expansion = expansion * z.to_float().scaled(1);
        (one / expansion).depth() < precision / 4
    });
    known.map(|z| z.norm()).zip(1..).min().map_or(1, |(_, n)| n)
}

fn witness(centre: &Centre, period: u32, digits: u32) -> Result<(Component, ProvedComponent)> {
    // `decimal::digits_of_centre` undoes this.
    let exponent =
        (centre.size.depth() + SHARPNESS).max((u64::from(digits) * 100_000 / 30_103) as u32 + 12);
    for guard in [32, 96, 256, 1024] {
        let precision = (exponent + guard).next_multiple_of(PRECISION_STEP);
        if u64::from(precision) > default_limit(Limit::Precision) {
            return Err(past_the_limit());
        }
        let c = centre.polished(period, precision)?;
        let [re, im] = [c.re, c.im].map(|x| ((x >> (c.precision - exponent - 1)) + 1u8) >> 1u32);
        let at = |order: u32| {
            let witness =
                Component { period, order, precision, exponent, re: re.clone(), im: im.clone() };
            one_component(&witness).map(|proved| (witness, proved))
        };
        let Some(mut best) = at(2).or_else(|| at(1)) else { continue };
        let cost = |order: u32| u64::from(order + 2).pow(3) * u64::from(period) * weight(precision);
        for order in [4, 8, 16, 32].into_iter().take_while(|order| cost(*order) < SERIES_STEPS) {
            let gains = |(_, more): &(_, ProvedComponent)| {
                best.1.area > 0 && (more.area.clone() / &best.1.area).to_f64() > 1.0 + LEAST_GAIN
            };
            let Some(better) = at(order).filter(gains) else { break };
            best = better;
        }
        return Ok(best);
    }
    Err(Error::Unproved(format!("the centre of period {period} that is found could not be proved")))
}
