//! Polynomials whose coefficients are balls or boxes.

use crate::{
    ball::Ball,
    enclosure::Enclosure,
    numbers::{Rect, whole},
};

/// Enclosures of a polynomial's coefficients.
pub struct Polynomial<E> {
    /// The constant term first, and without the leading one.
    pub lower: Vec<E>,
    pub leading: E,
}

impl<E: Enclosure> Polynomial<E> {
    pub fn new(mut coefficients: Vec<E>, p: usize) -> Polynomial<E> {
        let leading = coefficients.pop().unwrap_or_else(|| E::of(&Rect::real(whole(0)), p));
        Polynomial { lower: coefficients, leading }
    }

    pub fn of(coefficients: &[Rect], p: usize) -> Polynomial<E> {
        Polynomial::new(coefficients.iter().map(|a| E::of(a, p)).collect(), p)
    }

    pub fn derivative_of(coefficients: &[Rect], p: usize) -> Polynomial<E> {
        let times = |(k, a): (usize, &Rect)| {
            let [re, im] = [&a.re, &a.im].map(|side| side.clone().map(|end| whole(k) * end));
            E::of(&Rect { re, im }, p)
        };
        Polynomial::new(coefficients.iter().enumerate().skip(1).map(times).collect(), p)
    }

    /// Horner's scheme.
    pub fn at(&self, z: &E) -> E {
        self.lower.iter().rfold(self.leading.clone(), |sum, a| z.times(&sum) + a)
    }
}

/// The coefficients of A(m + t) as a polynomial in t, by Horner's scheme. The constant terms come first.
pub fn shifted(a: Vec<Ball>, m: &Ball) -> Vec<Ball> {
    a.into_iter().rfold(Vec::new(), |g, a_k| {
        let times_m: Vec<Ball> = g.iter().map(|g_j| m * g_j).chain([m.constant(0)]).collect();
        [a_k]
            .into_iter()
            .chain(g)
            .zip(&times_m)
            .map(|(times_t, product)| times_t + product)
            .collect()
    })
}
