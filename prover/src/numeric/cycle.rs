//! Cycles of z^2 + c. Below, F is the map applied `period` times.

use num_complex::Complex64;

use super::{
    dynamics::{Dynamics, Iterate},
    float::{Field, Float, modulus},
};

/// Where a step of Newton's method has led.
pub struct Estimate<N> {
    pub point: N,
    pub correction: N,
    /// F' before the correction.
    pub multiplier: N,
}

/// Newton's method for F(w) = w, until `stop` says so or for `most` corrections. None if an orbit
/// escapes. The steps of the map are added to `spent`.
#[inline]
pub fn find_cycle<N: Field>(
    c: &impl Dynamics<N>,
    mut w: N,
    period: u32,
    most: u64,
    spent: &mut u64,
    mut stop: impl FnMut(&Estimate<N>) -> bool,
) -> Option<Estimate<N>> {
    for left in (0..most).rev() {
        let (mut orbit, mut multiplier) = (Iterate::at(w.clone()), w.one());
        for _ in 0..period {
            *spent += 1;
            multiplier = (orbit.z.clone() + orbit.z.clone()) * multiplier;
            c.step(&mut orbit);
            if orbit.z.has_escaped() {
                return None;
            }
        }
        let correction = (orbit.z - w.clone()) / (w.one() - multiplier.clone());
        let estimate = Estimate { point: w + correction.clone(), correction, multiplier };
        if stop(&estimate) || left == 0 {
            return Some(estimate);
        }
        w = estimate.point;
    }
    None
}

/// F at a point, with its derivatives.
pub struct Return<N> {
    pub f: Iterate<N>,
    pub f_z: N,
    pub f_c: N,
    pub f_zz: N,
    pub f_cz: N,
}

impl<N: Float> Return<N> {
    pub fn of(c: &impl Dynamics<N>, w: N, period: u32) -> Return<N> {
        let zero = N::from(0.0);
        let mut at = Return { f: Iterate::at(w), f_z: w.one(), f_c: zero, f_zz: zero, f_cz: zero };
        (0..period).for_each(|_| at.lengthen(c));
        at
    }

    /// Adds 1 to the period.
    #[inline]
    pub fn lengthen(&mut self, c: &impl Dynamics<N>) {
        let (twice_z, twice_f_z) = (self.f.z + self.f.z, self.f_z + self.f_z);
        self.f_zz = twice_z * self.f_zz + twice_f_z * self.f_z;
        self.f_cz = twice_z * self.f_cz + twice_f_z * self.f_c;
        self.f_c = twice_z * self.f_c + 1.0.into();
        self.f_z = twice_z * self.f_z;
        c.step(&mut self.f);
    }

    /// dt/dc, where the point is periodic and t is its multiplier.
    pub fn multiplier_slope(&self) -> N {
        self.f_cz + self.f_zz * self.f_c / (N::from(1.0) - self.f_z)
    }

    /// The radius of Koebe's disc of parameters, where the point is on an attracting cycle.
    /// The true distance to the component's boundary is 1 to 4 times as much, and near it twice.
    pub fn koebe_radius(&self) -> N {
        let (one, size) = (N::from(1.0), self.f_z.modulus());
        (one - size) * (one + size) / (self.multiplier_slope().modulus() * 4.0.into())
    }
}

/// A point of a cycle that attracts at the parameter `c`.
#[derive(Clone, Copy)]
pub struct Attractor {
    c: Complex64,
    point: Complex64,
    period: u32,
}

impl Attractor {
    /// One of at most this period, if it is found quickly. Its multiplier is good to four places.
    pub fn of(c: Complex64, max_period: u32) -> Option<Attractor> {
        let (mut z, mut nearest, mut found) = (Complex64::ZERO, f64::INFINITY, None);
        for period in 1..=max_period {
            z = z * z + c;
            if z.norm_sqr() < nearest {
                nearest = z.norm_sqr();
                find_cycle(
                    &c,
                    z,
                    period,
                    8,
                    &mut 0,
                    |&Estimate { point, correction, multiplier }| {
                        let here = Attractor { c, point: point - correction, period };
                        if multiplier.norm_sqr() < 1.0 && here.is_settled(correction) {
                            found = Some(here);
                        }
                        found.is_some() || multiplier.norm_sqr() > 16.0
                    },
                );
            }
            if found.is_some() || z.norm_sqr() > 1e6 {
                break;
            }
        }
        found
    }

    /// The same cycle at a parameter nearby, if it surely attracts there.
    pub fn moved_to(self, c: Complex64) -> Option<Attractor> {
        let (mut before, mut decided) = (Complex64::from(f64::INFINITY), false);
        let end = find_cycle(&c, self.point, self.period, 10, &mut 0, |estimate| {
            // Newton's method leaves far less of an error than its last change.
            let (size, change) =
                (modulus(estimate.multiplier), modulus(estimate.multiplier - before));
            (before, decided) = (estimate.multiplier, change < 0.05f64.min((size - 1.0).abs()));
            decided || size > 4.0
        })?;
        let attracts = decided && end.multiplier.norm_sqr() < 1.0;
        attracts.then_some(Attractor { c, point: end.point, ..self })
    }

    /// Whether this correction of the point would change the multiplier by less than 1e-4.
    fn is_settled(self, correction: Complex64) -> bool {
        (correction * self.derivatives().f_zz).norm_sqr() < 1e-8
    }

    /// The period, and the point to about the last bit.
    pub fn refined(self) -> Option<(u32, Complex64)> {
        let is_settled = |estimate: &Estimate<Complex64>| modulus(estimate.correction) < 1e-14;
        let end = find_cycle(&self.c, self.point, self.period, 8, &mut 0, is_settled)?;
        Some((self.period, end.point))
    }

    pub fn derivatives(self) -> Return<Complex64> {
        Return::of(&self.c, self.point, self.period)
    }
}

/// Koebe's radius about `c` inside a component of at most this period, if one is found quickly.
pub fn interior_radius(c: Complex64, max_period: u32) -> Option<f64> {
    Attractor::of(c, max_period).map(|attractor| attractor.derivatives().koebe_radius().re)
}
