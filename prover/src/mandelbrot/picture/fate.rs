//! A guess at one parameter's fate, and at the radius that a disc rule will prove about it.

use std::collections::VecDeque;

use mandelcert_certs::{Witness, number::Big, witness::Disc};

use crate::numeric::{
    Dynamics, Estimate, Float, FloatExp, Iterate, Return, find_cycle, green_step, two_to,
};

#[derive(Clone, Copy)]
pub enum Fate {
    Escapes {
        radius: FloatExp,
        /// Newton's step for the Green's function.
        step: FloatExp,
    },
    Attracted(Cycle),
    /// Too near the boundary of M for even the smallest tile.
    Boundary,
    /// The iterations ran out.
    Undecided,
}

/// An attracting cycle.
#[derive(Clone, Copy)]
pub struct Cycle {
    pub period: u32,
    /// The radius of the Koebe disc of parameters.
    pub radius: FloatExp,
    point: FloatExp,
    /// The radius of a disc about `point` that is mapped into itself.
    trap: FloatExp,
    /// The precision at which rounding is small beside what the trap has to spare.
    pub precision: u32,
}

impl Cycle {
    pub fn witness(&self, precision: u32) -> Witness {
        let ([re, im], [radius, _]) = (self.point.units(precision), self.trap.units(precision));
        let cycle = Disc { re: Big(re), im: Big(im), radius: Big(radius) };
        Witness::InteriorDisc { precision, period: self.period, cycle }
    }
}

const NEWTON_STEPS: u64 = 16;

impl Fate {
    /// `nearby` is a neighbour's cycle, and `finest` the radius of the smallest tile.
    pub fn of<N: Float>(
        c: &impl Dynamics<N>,
        nearby: Option<Cycle>,
        finest: FloatExp,
        iterations: u64,
    ) -> Fate {
        if let Some(cycle) = nearby.and_then(|old| cycle(c, old.period, old.point.into(), &mut 0)) {
            return Fate::Attracted(cycle);
        }
        let (far, steep) = (N::from(18.0), N::from(FloatExp::from(64.0) / finest));
        let (mut orbit, mut derivative) = (Iterate::at(N::from(0.0)), N::from(0.0));
        // The period is among the steps at which |z| reaches a new minimum.
        let (mut least, mut records, mut spent) = (far, VecDeque::new(), 0);
        for n in 1..=iterations {
            derivative = (orbit.z + orbit.z) * derivative + 1.0.into();
            c.step(&mut orbit);
            if !orbit.z.below(far) {
                let step = green_step(orbit.z.into(), derivative.into());
                return Fate::Escapes { radius: exterior_radius(orbit.z, derivative, n), step };
            }
            if !derivative.below(steep) {
                return Fate::Boundary;
            }
            if orbit.z.below(least) {
                least = orbit.z;
                records.extend(u32::try_from(n).map(|period| (period, least)));
            }
            // Newton's method gets no more steps than the orbit has had.
            if let Some(&(period, start)) = records.front()
                && spent + 4 * u64::from(period) + 16 <= n
            {
                records.pop_front();
                if let Some(cycle) = cycle(c, period, start, &mut spent) {
                    return Fate::Attracted(cycle);
                }
            }
        }
        Fate::Undecided
    }
}

fn cycle<N: Float>(c: &impl Dynamics<N>, period: u32, start: N, spent: &mut u64) -> Option<Cycle> {
    let settled = |at: &Estimate<N>| !(at.point * two_to(-28).into()).below(at.correction);
    let found = find_cycle(c, start, period, NEWTON_STEPS, spent, settled)?;
    found.multiplier.below(1.0.into()).then(|| measure(c, period, found.point))?
}

/// What `interior-disc` will find at the cycle point `w`.
fn measure<N: Float>(c: &impl Dynamics<N>, period: u32, w: N) -> Option<Cycle> {
    let (one, mut at) = (N::from(1.0), Return::of(c, w, 0));
    // As f_c and f_zz, without cancellation: how balls gather rounding and curvature.
    let (mut rounding, mut curvature) = (N::from(0.0), N::from(0.0));
    for _ in 0..period {
        let (growth, bend) = ((at.f.z + at.f.z).modulus(), (at.f_z + at.f_z) * at.f_z);
        (rounding, curvature) = (growth * rounding + one, growth * curvature + bend.modulus());
        at.lengthen(c);
    }
    let gap = one - at.f_z.modulus();
    let trap = gap / (curvature * 256.0.into());
    if !at.f_z.below(one) || !(at.f.z - w).below(gap * trap * 0.5.into()) {
        return None;
    }
    // Newton's method also finds the cycles whose period divides the one asked for.
    let mut orbit = Iterate::at(w);
    for divisor in 1..=period / 2 {
        c.step(&mut orbit);
        if (orbit.z - w).below(trap) {
            return measure(c, divisor, w);
        }
    }
    let depth = |x: N| Into::<FloatExp>::into(x).depth();
    // Moduli are taken to half the precision, and their excess compounds over the period.
    let for_moduli = 2 * (depth(gap / f64::from(period).into()) + 9);
    let precision = (depth(gap * trap / rounding) + 7).max(for_moduli).max(32);
    let [radius, point, trap] = [at.koebe_radius(), w, trap].map(Into::into);
    Some(Cycle { period, radius, point, trap, precision })
}

/// The bound of `spec/exterior-disc.md`, from z_n and d_n.
fn exterior_radius<N: Float>(z: N, derivative: N, n: u64) -> FloatExp {
    let [z, derivative]: [FloatExp; 2] = [z, derivative].map(|value| value.modulus().into());
    let l = z.ln() - 1.0 / 128.0;
    let q = (derivative + (1.0 / 16.0).into()) * (65.0 / 64.0).into() / z;
    FloatExp::from(l / (2.0 + two_to(3 - n.min(200) as i64) * l)) / q
}
