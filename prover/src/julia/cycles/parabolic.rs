//! The parabolic fixed points that have rational parts, with their largest petals.

use mandelcert_certs::{
    Quotient,
    cycle::{self, Dynamics},
};
use mandelcert_check::internal::{Gaussian, Germ, Meter};
use num_complex::Complex64;

use super::{
    attracting::{exactly, largest, rounded, witness},
    orbits::{order, turned},
};
use crate::numeric::{Exact, RoughCap, RoughSphere, all_roots, modulus};

/// The most that the checker may be charged for one point.
const STEPS: u64 = 1 << 37;

/// `fixed` is P - zQ, whose roots are the finite fixed points.
pub fn traps(quotient: &Quotient, f: &RoughSphere, fixed: &Exact) -> Vec<cycle::Trap> {
    let multiplier = |point: RoughCap| turned(f, point.near_zero(), 1)[1];
    // A multiple root is found only roughly, and it is costly to make the roots simple.
    let is_hopeful = |z: &Complex64| modulus(multiplier(RoughCap::at(*z)).powu(4) - 1.0) < 0.3;
    let common =
        all_roots(&fixed.rough()).iter().any(is_hopeful).then(|| fixed.gcd(&fixed.derivative()));
    let simple = common.flatten().map(|common| fixed.divided(&common).0);
    let finite = simple.iter().flat_map(|simple| {
        all_roots(&simple.rough()).into_iter().filter_map(move |z| {
            let turns = order(multiplier(RoughCap::at(z)), 4)?;
            Some((Some(rational_root(simple, z)?), turns))
        })
    });
    let is_fixed = quotient.numerator.len() > quotient.denominator.len();
    let infinite =
        is_fixed.then(|| Some((None, order(multiplier(RoughCap::INFINITY), 4)?))).flatten();
    let trap = |(alpha, turns): (Option<Gaussian>, u32)| {
        let germ = Germ::of(quotient, alpha.as_ref(), turns, &mut Meter { left: STEPS }).ok()?;
        let radius = largest(-256..960, |radius| germ.petals(radius).is_ok())?;
        Some(witness(alpha.as_ref(), &radius, Dynamics::Parabolic { turns }))
    };
    finite.chain(infinite).filter_map(trap).collect()
}

/// The simple root near z, if its parts are rational. They are then multiples of 1/L, where L is the common
/// denominator of the polynomial with the leading coefficient 1.
fn rational_root(p: &Exact, z: Complex64) -> Option<Gaussian> {
    let (steps, slope) = (p.scaled(&p.normaliser()).denominator(), p.derivative());
    let (mut root, fine) = (exactly(z)?, steps.clone() << 64u32);
    for _ in 0..fine.significant_bits().ilog2() {
        let step = p.at(&root).times(&slope.at(&root).reciprocal()?);
        root = rounded(&step.negated().plus(&root), &fine);
    }
    Some(rounded(&root, &steps)).filter(|root| p.at(root).is_zero())
}
