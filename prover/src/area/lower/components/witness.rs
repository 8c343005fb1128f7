//! From a centre in doubles to a witness: the cheapest order, precision and radius that will do.

use mandelcert_certs::component::{Component, PRECISION_STEP};
use mandelcert_check::internal::{Int, Integers, Outcome, exactly};
use num_complex::Complex64 as C;
use rug::Integer;

use super::centre::Centre;
use crate::{
    bundle::component_area,
    numeric::{FixedPoint, modulus, powi},
};

const MAX_ORDER: u32 = 32;

/// A witness that gives up little more than `grain` of the component's area.
pub fn component_witness(centre: &Centre, grain: f64) -> Option<Component> {
    let [first, second] = centre.terms();
    let growth = Growth::of(centre);
    // GMP costs as much as many components do, so words are kept while they lose less than that.
    let in_words = growth.loss(growth.finest(PRECISION_STEP));
    let precision = match in_words < 0.25 && in_words * first < 32.0 * grain {
        true => PRECISION_STEP,
        false if first > 32.0 * grain || grain < 1e-15 => 2 * PRECISION_STEP,
        false => return None,
    };
    let (order, loss) = (1 + u32::from(second > grain), (0.002 * grain / first).min(0.002));
    let mut witness = growth.witness(centre, order, precision, loss)?;
    if second > 32.0 * grain {
        raise_order(&mut witness, grain)?;
    }
    Some(witness)
}

/// A witness of order 2 whose coefficients have a relative error of about `blur`.
pub fn shape_witness(centre: &Centre, blur: f64) -> Option<Component> {
    let growth = Growth::of(centre);
    let needs_two = growth.loss(2.0 * growth.finest(PRECISION_STEP)) > blur;
    growth.witness(centre, 2, PRECISION_STEP << u32::from(needs_two), blur)
}

fn raise_order(witness: &mut Component, grain: f64) -> Option<()> {
    let mut area = component_area(witness)?.to_f64();
    while witness.order < MAX_ORDER {
        let higher = Component { order: witness.order * 3 / 2, ..witness.clone() };
        match component_area(&higher).map(|area| area.to_f64()) {
            Some(more) if more > area + grain => (*witness, area) = (higher, more),
            _ => break,
        }
    }
    Some(())
}

/// How the checker's balls will grow along the orbit.
struct Growth {
    derivative: C,
    /// How far an error of 1 in every step moves the centre.
    rounding: f64,
    /// The relative radius of P d, for a disc of radius 1.
    blur: f64,
}

impl Growth {
    fn of(centre: &Centre) -> Growth {
        let (mut z, mut d) = (centre.c, C::ONE);
        let (mut z_radius, mut d_radius, mut blur) = (1.0, 0.0, 0.0);
        for _ in 1..centre.period {
            let size = modulus(z);
            blur += 1.3 * z_radius / size;
            d_radius = 2.0 * (size * d_radius + d.l1_norm() * z_radius);
            z_radius = 2.0 * size * z_radius + 1.0;
            (z, d) = (z * z + centre.c, (z + z) * d + 1.0);
        }
        let slope = modulus(d);
        Growth { derivative: d, rounding: z_radius / slope, blur: blur + d_radius / slope + 1.0 }
    }

    /// The least radius. Rouché's test needs room for the rounding errors, 3 units a step.
    fn finest(&self, precision: u32) -> f64 {
        24.0 * self.rounding * powi(0.5, precision as i32)
    }

    /// The share of the area that a disc of this radius gives up.
    fn loss(&self, radius: f64) -> f64 {
        2.0 * self.blur * radius
    }

    /// With the largest radius that gives up at most `loss`, if the precision allows one.
    fn witness(&self, centre: &Centre, order: u32, precision: u32, loss: f64) -> Option<Component> {
        let radius = (loss / self.loss(1.0)).max(2.0 * self.finest(precision));
        let exponent = (1023 - (radius.to_bits() >> 52) as i64).clamp(2, precision.into()) as u32;
        let [re, im] = polish(centre, self.derivative, precision)?
            .map(|x| ((x << 1u32 >> (precision - exponent)) + 1u32) >> 1u32);
        Some(Component { period: centre.period, order, precision, exponent, re, im })
    }
}

/// Newton's method with the residual in fixed point, so that the result outdoes a double.
fn polish(centre: &Centre, derivative: C, p: u32) -> Option<[Integer; 2]> {
    let fixed = |x: f64| Integer::from_f64(x * powi(2.0, p as i32));
    let mut c = [fixed(centre.c.re)?, fixed(centre.c.im)?];
    for _ in 0..12 {
        let z = exactly!(Integers::WordsFirst, p, |T| residual::<T>(&c, centre.period, p));
        let [re, im] = z.ok().flatten()?;
        let step = C::new(re.to_f64(), im.to_f64()) / derivative;
        c = [&c[0] - Integer::from_f64(step.re)?, &c[1] - Integer::from_f64(step.im)?];
        // The derivative is good to several digits, so the next step would be lost in rounding.
        if modulus(step) < 1e4 {
            break;
        }
    }
    Some(c)
}

/// z_period, unless the orbit escapes.
#[inline(always)]
fn residual<T: Int>(
    c: &[Integer; 2],
    period: u32,
    precision: u32,
) -> Outcome<Option<[Integer; 2]>> {
    let c = FixedPoint { re: T::fit(&c[0])?, im: T::fit(&c[1])?, precision };
    let mut z = c.clone();
    for _ in 1..period {
        if z.is_large() {
            return Ok(None);
        }
        z = z.square_plus(&c)?;
    }
    Ok(Some([z.re.big(), z.im.big()]))
}
