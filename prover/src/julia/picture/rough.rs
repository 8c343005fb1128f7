//! The checker's orbit of a ball, foreseen in doubles.

use mandelcert_certs::{Julia, Rect};
use mandelcert_check::internal::{Cells, ComplexBox, Interval, Meter, Status};
use num_complex::Complex64;

use super::orbit::BLURRED_BITS;
use crate::numeric::{evaluate, modulus, rough_middle, two_to};

/// A ball that is shrunk so much at each step stays within the checker's.
const SHRINK: f64 = 0.98;
/// The bits of a box that is set against the cells, beside the escape radius.
const BITS: i64 = 44;

pub struct RoughMap {
    /// The middles of the coefficients, and of those of f'.
    pub f: Vec<Complex64>,
    slope: Vec<Complex64>,
    /// The radii of the coefficients.
    spread: Vec<f64>,
    precision: u32,
}

impl RoughMap {
    pub fn of(julia: &Julia) -> RoughMap {
        let f: Vec<Complex64> = julia.coefficients.iter().map(rough_middle).collect();
        RoughMap {
            slope: f.iter().enumerate().skip(1).map(|(k, a)| a * k as f64).collect(),
            spread: julia.coefficients.iter().map(half_diagonal).collect(),
            precision: julia.precision,
            f,
        }
    }

    /// f(z), f'(z), and about the radius that the checker finds for the image of a ball, if the
    /// polynomial is not z^2 + c. `size` is |z|.
    #[inline]
    fn step(&self, z: Complex64, size: f64, r: f64) -> (Complex64, Complex64, f64) {
        let (mut slope, mut slope_radius) = (Complex64::ZERO, 0.0);
        for d_k in self.slope.iter().rev() {
            slope_radius = (size + r) * slope_radius + slope.l1_norm() * r;
            slope = slope * z + d_k;
        }
        let spread = self.spread.iter().rev().fold(0.0, |sum, each| sum * size + each);
        (evaluate(&self.f, z)[0], slope, (modulus(slope) + slope_radius) * r + spread)
    }

    /// As `step`, for z^2 + c too.
    #[inline]
    pub fn ball(&self, z: Complex64, size: f64, r: f64) -> (Complex64, Complex64, f64) {
        match self.f[..] {
            [c, Complex64::ZERO, Complex64::ONE] => {
                (z * z + c, z + z, (2.0 * size + r) * r * 1.000_001 + 1.1 * self.spread[0])
            }
            _ => self.step(z, size, r),
        }
    }

    /// True only if the checker's ball about `rect` outgrows the escape radius within so many steps,
    /// with nothing proved on the way and no fault of rounding. It is so if a ball within it does.
    pub fn is_hopeless(&self, cells: &Cells, rect: &Rect, steps: u64) -> bool {
        let big_r = two_to(cells.square.radius_log2.into());
        let blurred = two_to(i64::from(BLURRED_BITS + 1) - i64::from(self.precision));
        let resolved = blurred.max(1e-9 * big_r)..f64::INFINITY;
        let (mut z, mut r) = (rough_middle(rect), SHRINK * half_diagonal(rect));
        for _ in 0..=steps {
            let size = modulus(z);
            if !(resolved.contains(&r) && size - r < big_r && is_undecided(cells, z, r)) {
                return false;
            }
            if 2.0 * r > big_r {
                return true;
            }
            let terms = self.f.iter().rev().fold(0.0, |sum, a| sum * size + a.l1_norm());
            let (image, _, wider) = self.step(z, size, r);
            (z, r) = (image, SHRINK * wider - 1e-13 * terms);
        }
        false
    }
}

fn half_diagonal(rect: &Rect) -> f64 {
    let [width, height] = rect.extent().map(|side| side.to_f64());
    modulus(Complex64::new(width, height)) / 2.0
}

/// Whether the box about this ball has no one fate.
fn is_undecided(cells: &Cells, z: Complex64, r: f64) -> bool {
    let Ok(p) = u32::try_from(BITS - i64::from(cells.square.radius_log2)) else { return false };
    let units = |t: f64| ((t * two_to(p.into())) as i64).clamp(-2 << BITS, 2 << BITS);
    let side = |middle: f64| Interval { lo: units(middle - r), hi: units(middle + r) };
    let set = ComplexBox { re: side(z.re), im: side(z.im) };
    cells.fate_of_box(&set, p, &mut Meter { left: u64::MAX }) == Ok(Status::Unknown)
}
