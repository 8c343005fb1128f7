//! Centres of hyperbolic components, in doubles. Nothing here is rigorous.

use std::f64::consts::PI;

use num_complex::Complex64 as C;

use crate::numeric::{modulus, powi};

/// A component with Im c >= 0. Its conformal map from the disc is c + a_1 t + a_2 t^2 + ...
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Centre {
    pub period: u32,
    pub c: C,
    /// |a_1|
    pub size: f64,
    /// |a_2 / a_1|: near 1/2 for a cardioid, and near 0 for a bulb.
    pub skew: f64,
}

impl Centre {
    pub const CARDIOID: Centre = Centre { period: 1, c: C::new(0.0, 0.0), size: 0.5, skew: 0.5 };

    /// Newton's method from `guess`, for a centre within `reach` whose size is at least about `scale`.
    pub fn locate(period: u32, guess: C, reach: f64, scale: f64) -> Option<Centre> {
        let mut c = guess;
        for _ in 0..24 {
            let (mut z, mut d) = (c, C::ONE);
            for _ in 1..period {
                (z, d) = (z * z + c, (z + z) * d + 1.0);
            }
            let step = z / d;
            let length = modulus(step);
            c -= step * (0.4 * reach / length).min(1.0);
            if length.is_nan() || modulus(c - guess) > reach {
                return None;
            }
            if length < (1e-3 * scale).max(1e-15) {
                return Centre::measure(period, c, scale);
            }
        }
        None
    }

    /// None if the exact period is lower.
    pub fn measure(period: u32, c: C, scale: f64) -> Option<Centre> {
        let (mut z, mut d, mut e, mut p, mut q) = (c, C::ONE, C::ZERO, C::ONE, C::ZERO);
        let near = powi((1e-2 * scale).max(1e-14), 2);
        for _ in 1..period {
            if z.norm_sqr() < near * d.norm_sqr() {
                return None;
            }
            (q, p) = ((q * z + p * d) * 2.0, p * z * 2.0);
            (z, d, e) = (z * z + c, z * d * 2.0 + 1.0, (d * d + z * e) * 2.0);
        }
        let b_1 = p * d * 2.0;
        let b_2 = p * e + b_1 * b_1 / 2.0 + d * q * 2.0;
        let (size, c) = (1.0 / modulus(b_1), c - z / d);
        let im = if c.im.abs() < 0.05 * size { 0.0 } else { c.im.abs() };
        let skew = modulus(b_2 * size * size);
        (size < 1.0 && skew < 1.0).then_some(Centre { period, c: C::new(c.re, im), size, skew })
    }

    pub fn is_real(&self) -> bool {
        self.c.im == 0.0
    }

    /// The first two terms of the area of one copy.
    pub fn terms(&self) -> [f64; 2] {
        let first = PI * self.size * self.size;
        [first, 2.0 * first * self.skew * self.skew]
    }

    pub fn copies(&self) -> f64 {
        if self.is_real() { 1.0 } else { 2.0 }
    }
}

/// Sorts by period and real part, and keeps one of each component.
pub fn sort_distinct(centres: &mut Vec<Centre>) {
    let key = |x: &Centre| [f64::from(x.period), x.c.re, x.c.im, x.size, x.skew];
    centres
        .sort_unstable_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    centres.dedup_by(|a, b| a.period == b.period && modulus(a.c - b.c) < 0.1 * b.size);
}
