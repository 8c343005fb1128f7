//! The cycle that an orbit comes near, in doubles.

use num_complex::Complex64;

use crate::numeric::{RoughCap, RoughSphere, modulus};

pub const LONGEST_PERIOD: u32 = 1 << 12;
const NEWTON_STEPS: usize = 80;
/// A multiplier so near to a root of unity is taken for one.
const NEUTRAL: f64 = 1e-5;

#[derive(Clone, Copy)]
pub struct Guess {
    pub point: RoughCap,
    pub period: u32,
    pub multiplier: Complex64,
}

/// f^n at a point, and its derivative, in the point's own chart.
pub fn turned(f: &RoughSphere, point: RoughCap, n: u32) -> [Complex64; 2] {
    let (end, slope) = (0..n).fold((point, Complex64::ONE), |(at, slope), _| {
        let (next, factor) = f.step(at);
        (next, slope * factor)
    });
    [end.in_chart(point.is_inverted).z, slope * end.slope_to(point.is_inverted)]
}

/// The least q of at most `most` for which the multiplier seems to be a q-th root of unity.
pub fn order(multiplier: Complex64, most: u32) -> Option<u32> {
    (1..=most).find(|q| modulus(multiplier.powu(*q) - 1.0) < NEUTRAL * f64::from(*q))
}

impl Guess {
    /// One for each return of the orbit that is closer than those before it, and does not expand much.
    pub fn near(f: &RoughSphere, point: RoughCap, longest: u32) -> impl Iterator<Item = Guess> {
        let (mut at, mut slope, mut closest) = (point, Complex64::ONE, 0.1);
        (1..=longest).filter_map(move |n| {
            let (next, factor) = f.step(at);
            (at, slope) = (next, slope * factor);
            let gap = modulus(at.in_chart(point.is_inverted).z - point.z);
            (gap < closest / 2.0).then(|| closest = gap)?;
            (modulus(slope * at.slope_to(point.is_inverted)) < 2.0)
                .then(|| Guess::of(f, point, n))?
        })
    }

    /// By Newton's method, for a cycle whose period divides n.
    fn of(f: &RoughSphere, mut point: RoughCap, n: u32) -> Option<Guess> {
        for _ in 0..NEWTON_STEPS {
            let [image, slope] = turned(f, point, n);
            let step = (image - point.z) / (1.0 - slope);
            if !step.is_finite() || modulus(step) <= 1e-15 * modulus(point.z) {
                break;
            }
            point.z += step;
        }
        // Newton's method finds a multiple root only roughly.
        let is_multiple = modulus(turned(f, point, n)[1] - 1.0) < NEUTRAL;
        let close = if is_multiple { 1e-4 } else { 1e-10 };
        (1..=n).filter(|period| n.is_multiple_of(*period)).find_map(|period| {
            let [image, multiplier] = turned(f, point, period);
            (modulus(image - point.z) < close).then_some(Guess { point, period, multiplier })
        })
    }

    pub fn is_parabolic(&self) -> bool {
        // The multiplier is only as exact as the point.
        let mut turns = (1..=64).map(|q| self.multiplier.powu(q));
        (modulus(self.multiplier) - 1.0).abs() < 1e-4 && turns.any(|x| modulus(x - 1.0) < 1e-3)
    }

    /// The finite point of the cycle at which the map contracts most, since it allows the largest trap.
    pub fn best_point(&self, f: &RoughSphere) -> Complex64 {
        let mut at = self.point;
        let points = (0..self.period).map(|_| {
            let (here, (next, slope)) = (at, f.step(at));
            at = next;
            let is_far = here.is_inverted && modulus(here.z) < 1e-6;
            (f64::from(u8::from(is_far)) * 1e9 + modulus(slope), here)
        });
        points
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(self.point, |best| best.1)
            .in_chart(false)
            .z
    }
}
