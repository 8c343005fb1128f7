//! Two squares that bound the distance from an outside point to M.

use mandelcert_certs::{Rect, Witness, list::Squares, witness::Shape};
use mandelcert_check::internal::{Boundary, Escaped, Int, Meter, Place, Stop, weight};
use num_complex::Complex64;
use rayon::prelude::*;
use rug::Rational;

use super::search::precisions;
use crate::{
    bundle::{Referee, encode::ratio},
    error::{Error, Result},
    numeric::{FixedPoint, Float, FloatExp, around, cis, green_step, middle},
    progress::{Task, note},
};

/// The search ends once the upper bound is at most so many times the lower. A long orbit gets the second.
const RATIOS: [f64; 2] = [4.0, 9.5];
const LONG_ORBIT: u64 = 1 << 26;
const ROUNDS: u32 = 48;
/// The shares of a Newton step at which the first square is tried.
const SHARES: [f64; 11] = [0.6, 0.45, 0.38, 0.32, 0.27, 0.2, 0.14, 0.1, 0.05, 0.01, 0.001];
/// The search for the set begins no further than this from 0.
const FURTHEST: f64 = 2.5;

/// What the orbit of one point says of the set near it.
#[derive(Clone)]
struct Probe {
    w: [Rational; 2],
    /// Newton's step toward the set.
    toward: FloatExp,
    /// Half the side of a square that the rule `boundary` accepts.
    reach: FloatExp,
    steps: u64,
}

/// To some 20 bits.
fn exactly(x: FloatExp) -> [Rational; 2] {
    let bits = x.depth() + 20;
    x.units(bits).map(|units| Rational::from(units) >> bits)
}

fn rough(point: &[Rational; 2]) -> FloatExp {
    FloatExp::complex(point.each_ref().map(FloatExp::of))
}

impl Probe {
    fn of(
        rule: &Boundary,
        w: [Rational; 2],
        p: u32,
        most: u64,
    ) -> std::result::Result<Probe, Stop> {
        let mut meter = Meter { left: most };
        let Escaped { z, d, .. } = rule.escape(&Rect::point(&w[0], &w[1]), p, &mut meter)?;
        let float = |re, im| FixedPoint { re, im, precision: p }.to_float();
        let is_sharp = |radius: &rug::Integer, re: &rug::Integer, im: &rug::Integer| {
            radius.bits() + 8 < re.bits().max(im.bits())
        };
        if !is_sharp(&z.radius, &z.re, &z.im) || !is_sharp(&d.b.radius, &d.b.re, &d.b.im) {
            return Err(Stop::Fails("the balls are too wide"));
        }
        let (z, d) = (float(z.re, z.im), float(d.b.re, d.b.im).scaled(d.s));
        // Check 3 of the rule, with room for the radii.
        let x = z.modulus() * 1.02.into() + 2.0.into();
        let reach =
            x * (1.55 * (x.ln() / std::f64::consts::LN_2 + 1.09).floor()).into() / d.modulus();
        Ok(Probe { w, toward: green_step(z, d), reach, steps: most - meter.left })
    }

    /// About the upper bound that it gives.
    fn bound(&self, c: &[Rational; 2]) -> FloatExp {
        rough(&[0, 1].map(|k| self.w[k].clone() - &c[k])).modulus() + self.reach * 1.42.into()
    }
}

/// The point c has been proved outside within so many iterations.
pub fn squares(c: &Rect, iterations: u64) -> Result<Squares> {
    let unproved = || {
        Error::Unproved(
            "it is outside, but its distance needs more bits than the checker's limit".into(),
        )
    };
    let (rule, centre) = (&Referee::MANDELBROT.boundary().ok_or_else(unproved)?, middle(c));
    let task = Task::new("bounding the distance", 0);
    let size = rough(&centre).modulus();
    let is_far = !size.below(FURTHEST.into());
    let start =
        if is_far { exactly(rough(&centre) * FURTHEST.into() / size) } else { centre.clone() };
    let mut found = None;
    for p in precisions(c) {
        task.proceed()?;
        match Probe::of(rule, start.clone(), p, (iterations + 64).saturating_mul(8 * weight(p))) {
            Ok(probe) if probe.toward.depth() + 32 < p => {
                found = Some((probe, p));
                break;
            }
            Err(Stop::OutOfSteps) => break,
            Ok(_) | Err(_) => (),
        }
    }
    let (mut best, precision) = found.ok_or_else(unproved)?;
    let most = best.steps.saturating_mul(4).saturating_add(4096 * weight(precision));

    let by_koebe = SHARES
        .map(|share| (best.toward.modulus() * share.into(), Witness::ExteriorDisc { precision }));
    // Beyond the radius 3 that rule does not apply.
    let beyond =
        ((size - 2.0.into()) * 0.7.into(), Witness::Escape { precision, shape: Shape::Box });
    let mut tries = Vec::from_iter(by_koebe.into_iter().chain(is_far.then_some(beyond)));
    tries.sort_by(|a, b| a.0.below(b.0).cmp(&b.0.below(a.0)));
    let holds = |(half, witness): &(FloatExp, Witness)| {
        let [side, _] = exactly(*half).map(|half| half * 2u8);
        Referee::MANDELBROT.accepts(
            witness,
            Place::Rect(&around(centre.clone(), [side.clone(), side])),
            most,
        )
    };
    let (clear, witness) = tries.into_iter().find(holds).ok_or_else(unproved)?;

    let (goal, mut stride) = (clear * RATIOS[usize::from(best.steps > LONG_ORBIT)].into(), 0.5);
    for _ in 0..ROUNDS {
        if best.bound(&centre).below(goal) || stride < 0.05 {
            break;
        }
        task.proceed()?;
        // Newton's step runs along a channel, whose walls lie to the sides.
        let probe = |k: u32| {
            let turn: Complex64 = cis(f64::from(k) * std::f64::consts::FRAC_PI_4) * stride;
            let step = exactly(best.toward * turn.into());
            Probe::of(rule, [0, 1].map(|k| best.w[k].clone() + &step[k]), precision, most).ok()
        };
        let probes: Vec<Probe> = (0..8).into_par_iter().filter_map(probe).collect();
        let nearer =
            |a: Probe, b: Probe| if b.bound(&centre).below(a.bound(&centre)) { b } else { a };
        match probes.into_iter().reduce(nearer) {
            Some(next) if next.bound(&centre).below(best.bound(&centre) * 0.99.into()) => {
                best = next
            }
            _ => stride /= 2.0,
        }
    }
    if !best.bound(&centre).below(clear * 10.0.into()) {
        note("note: the bounds on the distance are more than a factor of 10 apart");
    }
    let [clear, reach] = [clear, best.reach].map(|half| ratio(&exactly(half)[0]));
    Ok(Squares { clear, witness, near: best.w.each_ref().map(ratio), reach, precision })
}
