//! The Taylor return rule of `spec/coq/rules/TaylorReturn.v`, in doubles and with a margin.

use mandelcert_certs::Tile;
use num_complex::Complex64;

use crate::numeric::{centre, modulus, powi, side};

/// The degree plus one, as in `spec/coq/program/strategy.ml`.
const TERMS: usize = 4;
/// The verified rule rounds off 9 units of 2^-30 at each step.
const ROUNDING: f64 = 1e-8;
/// The radius of its disc about a tile of side 1 is 0.7076.
const RADIUS: f64 = 0.709;

type Poly = [Complex64; TERMS];

/// A widened model, and the radius of its image about the current polynomial.
struct Trap {
    poly: Poly,
    radius: f64,
    image: f64,
}

/// The steps after which the rule will prove the tile inside M, if they are at most `most_steps`.
pub fn steps_to_return(tile: Tile, most_steps: u32) -> Option<u32> {
    let (c, rho) = (centre(tile), RADIUS * side(tile.level));
    let (mut poly, mut radius) = ([Complex64::ZERO; TERMS], 0.0);
    let (mut trap, mut due) = (None, 8);
    for n in 0..most_steps {
        let mut sizes = poly.map(size);
        sizes[0] = modulus(poly[0]);
        let most: f64 = sizes.iter().sum();
        if radius > 1.0 || most > 4.0 {
            return None;
        }
        if n == due {
            let widened = 2.0 * radius + (most - sizes[0]) / 2.0;
            trap = Some(Trap { poly, radius: widened, image: widened });
            due = n + n / 4 + 4;
        }

        let lost;
        (poly, lost) = square(&poly, &sizes);
        poly[0] += c;
        poly[1] += rho;
        let next_radius = |r: f64| (2.0 * most + r) * r + lost + ROUNDING;
        radius = next_radius(radius);
        trap = trap.map(|trap| Trap { image: next_radius(trap.image), ..trap });
        trap = trap.filter(|trap| trap.image <= 1.0);
        if trap.as_ref().is_some_and(|trap| trap.holds(&poly)) {
            return Some(n + 1);
        }
    }
    None
}

impl Trap {
    fn holds(&self, poly: &Poly) -> bool {
        let distance = || poly.iter().zip(self.poly).map(|(a, b)| size(a - b)).sum::<f64>();
        self.image < self.radius && self.image + distance() < self.radius
    }
}

fn size(z: Complex64) -> f64 {
    let (a, b) = (z.re.abs(), z.im.abs());
    (a + b / 2.0).max(b + a / 2.0)
}

/// The first terms of the square, and a bound on the others.
fn square(poly: &Poly, sizes: &[f64; TERMS]) -> (Poly, f64) {
    let ([a, b, c, d], [_, size_b, size_c, size_d]) = (*poly, *sizes);
    let kept = [a * a, 2.0 * a * b, 2.0 * a * c + b * b, 2.0 * (a * d + b * c)];
    (kept, 2.0 * size_b * size_d + powi(size_c + size_d, 2))
}
