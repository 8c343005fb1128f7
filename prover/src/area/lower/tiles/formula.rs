//! Finding the root of a multiplier polynomial, and a disc about it that the checker accepts.

use mandelcert_certs::{Tile, Witness, number::Big, witness::Disc};
use mandelcert_check::internal::{
    Place,
    formula::{K_3, K_4},
};
use num_complex::Complex64;

use crate::{
    bundle::Referee,
    numeric::{centre, modulus},
};

/// Leaves machine words room for the coefficients, which reach 2^9.
const PRECISION: u32 = 48;
const NEWTON_STEPS: usize = 12;

/// A `formula` witness that the checker accepts for `tile`.
pub fn find(tile: Tile) -> Option<Witness> {
    [(3, K_3), (4, K_4)].into_iter().find_map(|(period, rows)| {
        let u = small_root(rows, centre(tile));
        let room = 1.0 / f64::from(1 << period) - modulus(u);
        // A wide disc leaves room for the whole tile, and a narrow one keeps the slope from 0.
        let radii = [0.98, 0.5, 0.2].map(|share| share * room);
        let mut witnesses = radii.into_iter().filter(|radius| *radius > 0.0).map(|radius| {
            let units = |t: f64| Big(((t * (1u64 << PRECISION) as f64) as i64).into());
            let root = Disc { re: units(u.re), im: units(u.im), radius: units(radius) };
            Witness::Formula { precision: PRECISION, period, root }
        });
        witnesses.find(|witness| Referee::MANDELBROT.accepts(witness, Place::Plane(tile), u64::MAX))
    })
}

/// Newton's method from u = 0, which is the root at a component's centre.
fn small_root(rows: &[&[i64]], c: Complex64) -> Complex64 {
    let at_c = |row: &&[i64]| row.iter().rev().fold(Complex64::ZERO, |sum, a| sum * c + *a as f64);
    let coefficients: Vec<_> = rows.iter().rev().map(at_c).collect();
    (0..NEWTON_STEPS).fold(Complex64::ZERO, |u, _| {
        let horner = |(k, k_u), a: &Complex64| (k * u + a, k_u * u + k);
        let (k, k_u) = coefficients.iter().fold((Complex64::ZERO, Complex64::ZERO), horner);
        u - k / k_u
    })
}
