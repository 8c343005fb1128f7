//! The search for a critical point that escapes, which shows that K is disconnected.

use mandelcert_certs::{
    Julia,
    number::Big,
    witness::{Critical, Disc},
};
use mandelcert_check::internal::{
    Ball, Enclosure, Stop,
    critical_escape::{holds_a_root, taylor},
};
use num_complex::Complex64;
use rug::{Integer, Rational};

use crate::{
    bundle::critical_escapes,
    numeric::{Outlook, evaluate, is_point, roots, rough_middle, two_to},
};

/// The products of doubles, and the checker's steps at each precision, that all critical points share.
const PRODUCTS: usize = 1 << 24;
const STEPS: u64 = 1 << 28;
/// The bits that are tried, beyond those that the size of the square takes. A chaotic orbit loses about
/// one at each step.
const PRECISIONS: [u32; 5] = [48, 112, 448, 1792, 7168];
const NEWTON_STEPS: usize = 16;

/// A witness that the checker accepts, if one is found.
pub fn escaping_critical_point(julia: &Julia) -> Option<Critical> {
    let f: Vec<_> = julia.coefficients.iter().map(rough_middle).collect();
    let derivative: Vec<_> = (0..).zip(&f).skip(1).map(|(k, a)| a * f64::from(k)).collect();
    let radius = two_to(julia.radius_log2.into());
    let points = roots(&derivative, radius);
    let iterations = PRODUCTS / (points.len() * f.len()).max(1);
    let outlook = |z| Outlook::of(|z| evaluate(&f, z), z, radius, iterations as u64);
    let mut hopes: Vec<_> = points.into_iter().map(|z| (outlook(z), z)).collect();
    hopes.retain(|(outlook, _)| *outlook != Outlook::Stays);
    hopes.sort_by_key(|(outlook, _)| *outlook);

    // No precision makes up for the width of a box.
    let rungs = if julia.coefficients.iter().all(is_point) { PRECISIONS.len() } else { 3 };
    let steps = STEPS / hopes.len().max(1) as u64;
    for bits in &PRECISIONS[..rungs] {
        let p = bits + julia.precision.saturating_sub(56);
        let mut still_hoped = Vec::new();
        for (outlook, z) in hopes {
            let attempt = located(julia, z, p).map(|x| (critical_escapes(julia, &x, steps), x));
            match attempt {
                Some((Ok(()), witness)) => return Some(witness),
                // More bits would only cost more steps.
                Some((Err(Stop::OutOfSteps), _)) => (),
                _ => still_hoped.push((outlook, z)),
            }
        }
        hopes = still_hoped;
    }
    None
}

/// A small disc about the critical point near `z`, which is shown to hold it.
fn located(julia: &Julia, z: Complex64, p: u32) -> Option<Critical> {
    let units = |x: f64| Some((Rational::from_f64(x)? << p).round().into_numer_denom().0);
    let mut m = Ball { re: units(z.re)?, im: units(z.im)?, radius: Integer::new() };
    let mut g = taylor(julia, &m, p).ok()?;
    for _ in 0..NEWTON_STEPS {
        let Some(step) = newton_step(&g, p) else { break };
        m = m.sub(&step).ok()?;
        g = taylor(julia, &m, p).ok()?;
    }
    // Radii go in quarters of a bit, since a box of coefficients leaves little to spare.
    let radius = |k: u32| Integer::from(4 + k % 4) << (k / 4);
    let choices: Vec<u32> = (0..4 * p.saturating_add_signed(julia.radius_log2.into())).collect();
    let least = choices.partition_point(|k| holds_a_root(&g, &radius(*k), p) != Ok(true));
    let disc = Disc { re: Big(m.re), im: Big(m.im), radius: Big(radius(*choices.get(least)?)) };
    Some(Critical { precision: p, disc })
}

/// Newton's step for g/g', whose roots are all simple. None once it is lost in the rounding.
fn newton_step(g: &[Ball<Integer>], p: u32) -> Option<Ball<Integer>> {
    g[0].certainly_nonzero().ok()?.then_some(())?;
    let [g_0, g_1, g_2] = [0, 1, 2].map(|k| g.get(k).map_or(Ball::zero(), Ball::midpoint));
    // With no bits dropped from the products, since near a multiple root they are tiny.
    let product = |a: &Ball<Integer>, b: &Ball<Integer>| Some(a.mul(b, 0).ok()?.midpoint());
    let below = product(&g_1, &g_1)?.sub(&product(&g_0, &g_2)?.doubled().ok()?).ok()?;
    Some(product(&g_0, &g_1)?.div(&below, p)?.midpoint())
}
