//! The functions that decide the bytes of a plan. They give the same bits on every machine.
//!
//! Released plans took theirs from the GNU C library, which gives the nearest double in all but one
//! or two of a thousand cases. So these give the nearest too, and a request keeps its plan. The crate
//! `libm`, which serves everywhere else, misses it in up to one of ten.

use num_complex::Complex64;

pub use pxfm::{f_log as ln, f_pow as pow};

/// e^(i `angle`)
pub fn cis(angle: f64) -> Complex64 {
    let (sine, cosine) = pxfm::f_sincos(angle);
    Complex64::new(cosine, sine)
}

/// x^n, by squaring from the lowest bit of n.
#[inline]
pub fn powi(mut x: f64, n: i32) -> f64 {
    let (mut power, mut left) = (1.0, n.unsigned_abs());
    while left > 0 {
        if left % 2 == 1 {
            power *= x;
        }
        (x, left) = (x * x, left / 2);
    }
    if n < 0 { 1.0 / power } else { power }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_is_the_nearest_double() {
        let rational = |x: f64| rug::Rational::from_f64(x).unwrap();
        for x in (1..500).map(|k| f64::from(k) / 7.3 * powi(10.0, k % 41 - 20)) {
            let exact = rational(x).square().square() * rational(x);
            let error = |power: f64| (rational(power) - &exact).abs();
            let power = pow(x, 5.0);
            assert!(error(power) <= error(power.next_up()).min(error(power.next_down())), "{x}");
        }
    }
}
