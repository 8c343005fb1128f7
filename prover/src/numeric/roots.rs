//! All roots of a polynomial, roughly.

use num_complex::Complex64;

use super::{elementary::pow, float::modulus};

const MOST_ROUNDS: usize = 400;

/// The value and the derivative at z. The constant term comes first.
pub fn evaluate(coefficients: &[Complex64], z: Complex64) -> [Complex64; 2] {
    let turn = |[value, slope]: [Complex64; 2], a: &Complex64| [value * z + a, slope * z + value];
    coefficients.iter().rev().fold([Complex64::ZERO; 2], turn)
}

/// By Aberth's method. They lie within `radius`. A multiple root at 0 is given once, and exactly.
pub fn roots(coefficients: &[Complex64], radius: f64) -> Vec<Complex64> {
    let zeros = coefficients.iter().take_while(|a| **a == Complex64::ZERO).count();
    let coefficients = &coefficients[zeros..];
    // The starts wind about a circle, with no symmetry that the polynomial could share.
    let turns = std::iter::successors(Some(Complex64::from(radius)), |z| {
        Some(z * Complex64::new(0.6, 0.79))
    });
    let mut found: Vec<_> = turns.skip(1).take(coefficients.len().saturating_sub(1)).collect();
    for _ in 0..MOST_ROUNDS {
        let mut is_settled = true;
        for k in 0..found.len() {
            let z = found[k];
            let [value, slope] = evaluate(coefficients, z);
            let pull: Complex64 = found.iter().filter(|w| **w != z).map(|w| (z - w).inv()).sum();
            let step = (slope / value - pull).inv();
            if step.is_finite() {
                found[k] -= step;
                is_settled &= step.norm_sqr() <= 1e-28 * z.norm_sqr();
            }
        }
        if is_settled {
            break;
        }
    }
    (zeros > 0).then_some(Complex64::ZERO).into_iter().chain(found).collect()
}

/// As `roots`, where no bound on them is known.
pub fn all_roots(coefficients: &[Complex64]) -> Vec<Complex64> {
    let Some((leading, lower)) = coefficients.split_last() else { return Vec::new() };
    let size = |(a, gap): (&Complex64, u32)| pow(modulus(a / leading), 1.0 / f64::from(gap));
    roots(coefficients, lower.iter().rev().zip(1..).map(size).fold(0.0, f64::max) * 1.5)
}
