//! orbits.md: the orbit of a ball or of a box, and the rule of escape.md.

use anyhow::{Result, ensure};

use crate::{
    ball::Ball,
    boxes::ComplexBox,
    enclosure::Enclosure,
    manifest::Subject,
    numbers::{Rect, dyadic, whole},
    polynomial::Polynomial,
    witness::Shape,
};

pub enum Map<E> {
    Quadratic { c: E },
    Other { f: Polynomial<E>, derivative: Polynomial<E> },
}

impl<E: Enclosure> Map<E> {
    /// For M the parameter is any point of the tile. For K the tile plays no part. No other subject comes here.
    pub fn of(subject: &Subject, tile: &Rect, p: usize) -> Map<E> {
        let Subject::Julia(julia) = subject else { return Map::Quadratic { c: E::of(tile, p) } };
        match julia.c() {
            Some(c) => Map::Quadratic { c: E::of(c, p) },
            None => Map::other(&julia.coefficients, p),
        }
    }

    pub fn other(coefficients: &[Rect], p: usize) -> Map<E> {
        let derivative = Polynomial::derivative_of(coefficients, p);
        Map::Other { f: Polynomial::of(coefficients, p), derivative }
    }

    pub fn image(&self, z: &E) -> E {
        match self {
            Map::Quadratic { c } => z.square() + c,
            // f(z) - f(middle) is z - middle times a mean of f' over the enclosure.
            Map::Other { f, derivative } => {
                let [middle, rest] = z.split();
                derivative.at(z).times(&rest) + &f.at(&middle)
            }
        }
    }
}

/// The k of the escape radius R = 2^k.
pub fn radius_log2(subject: &Subject) -> isize {
    match subject {
        Subject::Mandelbrot | Subject::Family(_) | Subject::Rational(_) => 1,
        Subject::Julia(julia) => julia.radius_log2.into(),
    }
}

/// The enclosure z holds the n-th point of every orbit that a tile stands for.
pub struct Orbit<E> {
    pub z: E,
    pub n: u64,
    pub map: Map<E>,
    radius_log2: isize,
    patience: u64,
}

impl<E: Enclosure> Orbit<E> {
    pub fn of(subject: &Subject, tile: &Rect, p: usize, patience: u64) -> Orbit<E> {
        let z = match subject {
            Subject::Mandelbrot => E::of(&Rect::real(whole(0)), p),
            Subject::Julia(_) | Subject::Family(_) | Subject::Rational(_) => E::of(tile, p),
        };
        let map = Map::of(subject, tile, p);
        Orbit { z, n: 0, map, radius_log2: radius_log2(subject), patience }
    }

    pub fn advance(&mut self) -> Result<()> {
        ensure!(self.n < self.patience, "it takes more work than its file declares");
        ensure!(self.z.is_below(self.radius_log2 + 3), "the enclosure grows too large");
        (self.z, self.n) = (self.map.image(&self.z), self.n + 1);
        Ok(())
    }

    /// The bounding rectangle at iteration n, which must not lie in the past.
    pub fn advance_to(&mut self, n: u64) -> Result<Rect> {
        while self.n != n {
            self.advance()?;
        }
        Ok(self.z.bounding_rect())
    }

    fn escape(mut self) -> Result<Option<u64>> {
        let (radius_squared, mut is_first) = (dyadic(1, 2 * self.radius_log2), true);
        loop {
            let [least, greatest] = self.z.norms();
            if least > radius_squared {
                return Ok(is_first.then_some(self.n));
            }
            is_first &= greatest <= radius_squared;
            self.advance()?;
        }
    }
}

/// The tile lies outside the set. Gives the iteration at which every orbit first passes the escape
/// radius, if that is shown to be the same for all.
pub fn escape(
    set: &Subject,
    tile: &Rect,
    p: usize,
    shape: Shape,
    patience: u64,
) -> Result<Option<u64>> {
    match shape {
        Shape::Ball => Orbit::<Ball>::of(set, tile, p, patience).escape(),
        Shape::Box => Orbit::<ComplexBox>::of(set, tile, p, patience).escape(),
    }
}
