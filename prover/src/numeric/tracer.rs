//! Orbits in floating point under any subject's map, at any place of a lattice and at any depth.

use mandelcert_certs::{Fold, Rect, Subject};
use mandelcert_check::internal::Samples;
use num_complex::Complex64;
use rug::{Integer, Rational};

use super::{
    deep::{DeepOrbits, Pursuit},
    elementary::{ln, powi},
    fixed_point::FixedPoint,
    float::{Float, FloatExp, modulus},
    rect::rough_middle,
};
use crate::error::Result;

/// Doubles serve for pixels that are at least 2 to minus this power apart.
const SHALLOW: u32 = 30;
/// The bits of an orbit in fixed point beyond those that tell pixels apart.
const GUARD_BITS: u32 = 48;
/// An orbit is far out at this modulus, where its constant term no longer counts.
const FAR: f64 = 1e4;

/// A map z -> f(fold(z)) + c, with numbers of one kind.
struct Map<N> {
    fold: Fold,
    degree: u32,
    /// The coefficients of f from z^d down to z. There are none for z^d itself.
    higher: Vec<N>,
    /// With none, c is the point that is followed.
    constant: Option<N>,
}

trait Number: Clone + std::ops::Add<Output = Self> + std::ops::Mul<Output = Self> {
    fn folded(self, fold: Fold) -> Self;
}

impl Number for Complex64 {
    #[inline]
    fn folded(self, fold: Fold) -> Self {
        match fold {
            Fold::Identity => self,
            Fold::Conjugate => self.conj(),
            Fold::Absolute => Complex64::new(self.re.abs(), self.im.abs()),
        }
    }
}

impl Number for FixedPoint {
    fn folded(self, fold: Fold) -> Self {
        match fold {
            Fold::Identity => self,
            Fold::Conjugate => FixedPoint { im: -self.im, ..self },
            Fold::Absolute => FixedPoint { re: self.re.abs(), im: self.im.abs(), ..self },
        }
    }
}

impl<N: Number> Map<N> {
    fn of(subject: &Subject, number: impl Fn(&Rect) -> N) -> Map<N> {
        let (fold, degree, higher, constant) = match subject {
            // No rational map comes here.
            Subject::Mandelbrot | Subject::Rational(_) => (Fold::Identity, 2, &[][..], None),
            Subject::Julia(julia) => {
                let higher = &julia.coefficients[1..];
                (Fold::Identity, higher.len() as u32, higher, julia.coefficients.first())
            }
            Subject::Family(family) => (family.fold, family.degree, &[][..], family.c.as_ref()),
        };
        Map {
            fold,
            degree,
            higher: higher.iter().rev().map(&number).collect(),
            constant: constant.map(number),
        }
    }

    #[inline]
    fn image(&self, z: N, c: &N) -> N {
        let z = z.folded(self.fold);
        let quotient = match self.higher.split_first() {
            None => (2..self.degree).fold(z.clone(), |power, _| power * z.clone()),
            Some((leading, rest)) => {
                rest.iter().fold(leading.clone(), |sum, a| sum * z.clone() + a.clone())
            }
        };
        quotient * z + c.clone()
    }

    /// The first z_n from n = 1 whose rough value has a norm above `bailout`.
    fn escape(
        &self,
        point: N,
        zero: N,
        pursuit: Pursuit,
        rough: impl Fn(&N) -> Complex64,
    ) -> Option<(u32, Complex64)> {
        let (mut z, c) = self.constant.clone().map_or((zero, point.clone()), |c| (point, c));
        for n in 1..=pursuit.limit {
            z = self.image(z, &c);
            if !(..=pursuit.bailout).contains(&rough(&z).norm_sqr()) {
                return Some((n, rough(&z)));
            }
        }
        None
    }
}

enum Way {
    Doubles,
    Perturbation(Box<DeepOrbits>),
    /// With the centre.
    FixedPoint(Map<FixedPoint>, FixedPoint),
}

/// Follows the points near some samples. A box of coefficients stands for its middle.
pub struct Tracer {
    map: Map<Complex64>,
    centre: [Rational; 2],
    rough_centre: Complex64,
    pursuit: Pursuit,
    way: Way,
}

/// Where the places of a lattice lie from a tracer's centre.
#[derive(Clone, Copy)]
pub struct Grid {
    first: FloatExp,
    across: FloatExp,
    down: FloatExp,
}

impl Grid {
    /// The sample of a pixel, with a shift in pixels.
    pub fn at(self, pixel: [u32; 2], shift: [f64; 2]) -> FloatExp {
        let [x, y] = [0, 1].map(|k| FloatExp::from(f64::from(pixel[k]) + shift[k]));
        self.first + self.across * x + self.down * y
    }
}

/// The first point of an orbit that is past a tracer's radius.
#[derive(Clone, Copy)]
pub struct Escape {
    pub n: u32,
    z: Complex64,
    c: Complex64,
}

fn float(point: &[Rational; 2]) -> FloatExp {
    FloatExp::complex(point.each_ref().map(FloatExp::of))
}

impl Tracer {
    /// For orbits of up to `limit` iterations.
    pub fn of(subject: &Subject, samples: &Samples, limit: u32, radius: f64) -> Tracer {
        let pursuit =
            Pursuit { limit, bailout: powi(radius, 2).min(1e300), tolerance: f64::MANTISSA_DIGITS };
        let (view, depth) =
            (samples.view(), float(&samples.across).depth().max(float(&samples.down).depth()));
        let deep = |c| Way::Perturbation(DeepOrbits::of(c, &view, samples.size, pursuit).into());
        let way = match subject {
            _ if depth <= SHALLOW => Way::Doubles,
            Subject::Mandelbrot => deep(None),
            Subject::Julia(julia) if julia.parameter().is_some() => deep(julia.parameter()),
            Subject::Julia(_) | Subject::Family(_) | Subject::Rational(_) => {
                let map = Map::of(subject, rough_middle);
                // Near a critical point, a Julia set's map draws two points closer by a power.
                let precision =
                    GUARD_BITS + depth * if map.constant.is_some() { map.degree.min(4) } else { 1 };
                let fixed = |rect: &Rect| FixedPoint::centre_of(rect, precision);
                Way::FixedPoint(Map::of(subject, fixed), fixed(&view))
            }
        };
        let (map, centre) = (Map::of(subject, rough_middle), samples.centre.clone());
        Tracer { map, centre, rough_centre: rough_middle(&view), pursuit, way }
    }

    /// Unless this holds, some orbits were given up for want of memory.
    pub fn had_room(&self) -> Result<()> {
        match &self.way {
            Way::Perturbation(orbits) => orbits.had_room(),
            Way::Doubles | Way::FixedPoint(..) => Ok(()),
        }
    }

    pub fn grid(&self, Samples { centre, across, down, size, .. }: &Samples) -> Grid {
        let [left, up] = size.map(|count| Rational::from((count - 1, 2)));
        let first = [0, 1].map(|k| {
            centre[k].clone() - &self.centre[k] - left.clone() * &across[k] - up.clone() * &down[k]
        });
        Grid { first: float(&first), across: float(across), down: float(down) }
    }

    /// None if the orbit stays within the radius up to the limit.
    pub fn escape(&self, place: FloatExp) -> Option<Escape> {
        let point = self.rough_centre + Complex64::from(place);
        let (n, z) = match &self.way {
            Way::Doubles => self.map.escape(point, Complex64::ZERO, self.pursuit, |z| *z)?,
            Way::Perturbation(orbits) => orbits.escape(place)?,
            Way::FixedPoint(map, centre) => {
                let at =
                    |[re, im]: [Integer; 2]| FixedPoint { re, im, precision: centre.precision };
                let point = centre.clone() + at(place.units(centre.precision));
                map.escape(point, at([Integer::ZERO; 2]), self.pursuit, |z| z.to_float().into())?
            }
        };
        Some(Escape { n, z, c: self.map.constant.unwrap_or(point) })
    }

    /// |z_n| from the escape on, for as long as doubles hold it and the limit allows.
    pub fn moduli(&self, Escape { n, z, c }: Escape) -> impl Iterator<Item = f64> {
        let orbit = std::iter::successors(Some(z), move |z| {
            z.below(1e150.into()).then(|| self.map.image(*z, &c))
        });
        // Past the range of doubles a modulus is infinite, and never not a number.
        let moduli =
            orbit.map(|z| Some(modulus(z)).filter(|size| !size.is_nan()).unwrap_or(f64::INFINITY));
        moduli.take((self.pursuit.limit - n) as usize + 64)
    }

    /// How far the orbit is ahead of one that only just passes `radius` at the same iteration, where one
    /// that only just fails to is 1 ahead. It varies continuously with the point, but for jumps of 1.
    pub fn lead(&self, escape: Escape, radius: f64) -> f64 {
        let degree = f64::from(self.map.degree);
        let far =
            self.moduli(escape).zip(0..).take(64).find(|(size, _)| *size > FAR && size.is_finite());
        far.map_or(0.0, |(size, later)| ln(ln(size) / ln(radius)) / ln(degree) - f64::from(later))
    }
}
