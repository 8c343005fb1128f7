//! A rational map and its traps in doubles. Its balls foresee those of the checker.

use mandelcert_check::internal::{Sphere, Trap};
use num_complex::Complex64;

use super::{float::modulus, rect::rough_middle, roots::evaluate};

/// The checker's last test is foreseen to within this share.
const MARGIN: f64 = 0.99;

/// The checker takes the other chart past this value of |x| + |y|.
const THRESHOLD: f64 = 1.125;

/// A disc of the values of z, or if it is inverted, of 1/z.
#[derive(Clone, Copy)]
pub struct RoughCap {
    pub z: Complex64,
    pub r: f64,
    pub is_inverted: bool,
}

impl RoughCap {
    pub const INFINITY: RoughCap = RoughCap { z: Complex64::ZERO, r: 0.0, is_inverted: true };

    pub fn at(z: Complex64) -> RoughCap {
        RoughCap { z, r: 0.0, is_inverted: false }
    }

    /// Its radius is infinite if the other chart's infinity may lie in it.
    #[inline]
    pub fn in_chart(self, is_inverted: bool) -> RoughCap {
        if is_inverted == self.is_inverted {
            return self;
        }
        let size = modulus(self.z);
        // The checker's later terms have rougher moduli than its first.
        let share = self.r / size;
        let r = share / size * (1.0 + share * (1.083 + 1.415 * share / (1.0 - share).max(0.0)));
        RoughCap { z: self.z.inv(), r, is_inverted }
    }

    /// In the chart that the checker chooses.
    pub fn near_zero(self) -> RoughCap {
        self.in_chart(self.is_inverted != (self.z.l1_norm() > THRESHOLD))
    }

    pub fn is_tied(self) -> bool {
        (self.z.l1_norm() / THRESHOLD - 1.0).abs() < 1e-4
    }

    /// The derivative of the way to that chart.
    pub fn slope_to(self, is_inverted: bool) -> Complex64 {
        if is_inverted == self.is_inverted { Complex64::ONE } else { -(self.z * self.z).inv() }
    }
}

pub struct RoughSphere {
    /// The numerator and the denominator, as polynomials in z and then in 1/z.
    charts: [[Vec<Complex64>; 2]; 2],
}

impl RoughSphere {
    pub fn of(f: &Sphere) -> RoughSphere {
        let plain: [Vec<_>; 2] = f
            .coefficients
            .each_ref()
            .map(|a| a.iter().map(|a_k| rough_middle(&a_k.rect)).collect());
        let reversed = plain.each_ref().map(|a| a.iter().rev().copied().collect());
        RoughSphere { charts: [plain, reversed] }
    }

    /// The image of a cap's centre, and the derivative from chart to chart.
    #[inline]
    pub fn step(&self, cap: RoughCap) -> (RoughCap, Complex64) {
        let [n, d] =
            self.charts[usize::from(cap.is_inverted)].each_ref().map(|a| evaluate(a, cap.z));
        let is_inverted = n[0].l1_norm() > d[0].l1_norm();
        let [n, d] = if is_inverted { [d, n] } else { [n, d] };
        // The square of a tiny divisor would be 0.
        let scale = if d[0].norm_sqr() > 1e-280 { 1.0 } else { 1e150 };
        let w = (d[0] * scale).inv() * scale;
        let z = n[0] * w;
        (RoughCap { z, r: 0.0, is_inverted }, (n[1] - z * d[1]) * w)
    }

    /// The checker's image of a cap. `terms` is room for the work.
    #[inline]
    pub fn image(
        &self,
        RoughCap { z, r, is_inverted }: RoughCap,
        terms: &mut Vec<[Complex64; 2]>,
    ) -> RoughImage {
        let [n, d] = &self.charts[usize::from(is_inverted)];
        let count = n.len();
        terms.clear();
        terms.extend(n.iter().zip(d).map(|(n_k, d_k)| [*n_k, *d_k]));
        for settled in 0..count - 1 {
            let mut higher = terms[count - 1];
            for term in terms[settled..count - 1].iter_mut().rev() {
                *term = [z * higher[0] + term[0], z * higher[1] + term[1]];
                higher = *term;
            }
        }
        let excess = terms[0][0].l1_norm() / (THRESHOLD * terms[0][1].l1_norm());
        let is_inverted = excess > 1.0;
        if is_inverted {
            terms.iter_mut().for_each(|term| term.swap(0, 1));
        }
        let (d_0, w) = (terms[0][1], terms[0][1].inv());
        let change = terms[1..].iter().rfold(0.0, |sum, term| (sum + rough(term[1])) * r);
        let over_least = 1.0 / (modulus(d_0) - change).max(0.0);
        terms.extend([[Complex64::ZERO; 2]; 2]);
        let g_0 = w * terms[0][0];
        let g_1 = w * (terms[1][0] - g_0 * terms[1][1]);
        let g_2 = w * (terms[2][0] - g_0 * terms[2][1] - g_1 * terms[1][1]);
        let rest = terms.windows(3).skip(1).rfold(0.0, |sum, x| {
            sum * r + (x[2][0] - g_0 * x[2][1] - g_1 * x[1][1] - g_2 * x[0][1]).l1_norm()
        });
        let wider = ((rest * r * over_least + rough(g_2)) * r + modulus(g_1)) * r;
        // Each product adds some units, which Horner's scheme multiplies by the midpoint.
        let horner = (0..count).fold(0.0, |sum, _| sum * rough(z) * (1.0 + r) + 32.0);
        RoughImage {
            cap: RoughCap { z: g_0, r: wider, is_inverted },
            noise: (horner * (1.0 + wider) + 16.0 * w.l1_norm()) * over_least,
            is_tied: (excess - 1.0).abs() < 1e-4,
        }
    }
}

pub struct RoughImage {
    /// With no rounding.
    pub cap: RoughCap,
    /// What the rounding adds to its radius, in units.
    pub noise: f64,
    /// Whether the checker could choose the other chart.
    pub is_tied: bool,
}

/// The checker's rough modulus.
#[inline]
fn rough(z: Complex64) -> f64 {
    let (x, y) = (z.re.abs(), z.im.abs());
    x.max(y) + 0.4151 * x.min(y)
}

#[derive(Clone, Copy)]
pub struct RoughTrap {
    pub centre: RoughCap,
    petals: Option<(u32, Complex64)>,
}

impl RoughTrap {
    pub fn of(trap: &Trap) -> RoughTrap {
        let (z, r) = (rough_middle(&trap.centre.rect), 1.0 / rough_middle(&trap.scale.rect).re);
        RoughTrap {
            centre: RoughCap { z, r, is_inverted: trap.is_inverted },
            petals: trap.petals.as_ref().map(|(k, b)| (*k, rough_middle(&b.rect))),
        }
    }

    pub fn is_a_disc(&self) -> bool {
        self.petals.is_none()
    }

    /// Whether the cap's centre lies in the disc about the trap.
    #[inline]
    pub fn is_near(&self, cap: RoughCap) -> bool {
        let RoughCap { z: m, r, is_inverted } = self.centre;
        match cap.is_inverted == is_inverted {
            true => (cap.z - m).norm_sqr() < r * r,
            false => (1.0 - m * cap.z).norm_sqr() < r * r * cap.z.norm_sqr(),
        }
    }

    #[inline]
    pub fn holds(&self, cap: RoughCap) -> bool {
        if !self.is_near(cap) {
            return false;
        }
        let RoughCap { z, r, .. } = cap.in_chart(self.centre.is_inverted);
        let (v, r) = ((z - self.centre.z) / self.centre.r, r / self.centre.r / MARGIN);
        let reach = modulus(v) + r;
        let in_petals = |(k, b): (u32, Complex64)| {
            let (y, t) = (0..k).fold((b, 0.0), |(y, t), _| (v * y, reach * t + y.l1_norm() * r));
            // The checker's moduli have half the digits of its precision.
            modulus(y + 1.0) + t < 1.0 - 1e-6
        };
        reach < MARGIN && self.petals.is_none_or(in_petals)
    }
}
