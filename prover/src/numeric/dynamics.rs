//! The map z^2 + c, in each kind of number.

use num_complex::Complex64;

use super::{
    fixed_point::FixedPoint,
    float::{Float, FloatExp},
    reference::Reference,
};

/// A point z of an orbit. Under perturbation it is the reference's point `index`, plus `delta`.
pub struct Iterate<N> {
    pub z: N,
    delta: N,
    index: usize,
}

impl<N: Clone> Iterate<N> {
    pub fn at(z: N) -> Self {
        Iterate { z: z.clone(), delta: z, index: 0 }
    }
}

/// A parameter c, which moves points of type `N`.
pub trait Dynamics<N> {
    fn step(&self, iterate: &mut Iterate<N>);
}

impl Dynamics<Complex64> for Complex64 {
    #[inline]
    fn step(&self, iterate: &mut Iterate<Complex64>) {
        iterate.z = iterate.z * iterate.z + self;
    }
}

impl Dynamics<FixedPoint> for FixedPoint {
    fn step(&self, iterate: &mut Iterate<FixedPoint>) {
        iterate.z = iterate.z.square_plus(self).expect("GMP does not overflow");
    }
}

/// The parameter at `offset` from a reference's. Its orbit is followed by their difference.
pub struct Perturbed<'a> {
    pub reference: &'a Reference,
    pub offset: FloatExp,
}

impl Dynamics<FloatExp> for Perturbed<'_> {
    #[inline]
    fn step(&self, iterate: &mut Iterate<FloatExp>) {
        let points = &self.reference.reaching(iterate.index + 1).points;
        let delta = (points[iterate.index] + iterate.z) * iterate.delta + self.offset;
        let index = iterate.index + 1;
        let z = points[index] + delta;
        // Zhuoran's rebasing: nearer to 0 than to the reference, follow the reference's start.
        let rebased =
            z.below(delta) || index + 1 == self.reference.reaching(index + 1).points.len();
        *iterate = if rebased { Iterate::at(z) } else { Iterate { z, delta, index } };
    }
}

/// Newton's step for the Green's function, from a large point z of an orbit and its derivative. Its
/// length is G / |grad G|, and it leads toward the set.
pub fn green_step(z: FloatExp, derivative: FloatExp) -> FloatExp {
    z / derivative * (-z.modulus().ln()).into()
}
