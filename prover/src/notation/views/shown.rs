//! The set that a file says it shows.

use mandelcert_certs::{Rect, Subject};

use crate::notation::show;

#[derive(Clone, Debug, PartialEq)]
pub enum Shown {
    Mandelbrot,
    /// The filled Julia set of z^2 + c, with c.
    Quadratic(Rect),
    /// That of another polynomial, with its coefficients from the constant term.
    Polynomial(Vec<Rect>),
}

impl Shown {
    pub fn of(subject: &Subject) -> Shown {
        match subject {
            Subject::Mandelbrot => Shown::Mandelbrot,
            Subject::Julia(julia) => Shown::of_coefficients(julia.coefficients.clone()),
        }
    }

    pub fn of_coefficients(coefficients: Vec<Rect>) -> Shown {
        match &coefficients[..] {
            [c, rest @ ..] if rest == [Rect::point(0, 0), Rect::point(1, 0)] => {
                Shown::Quadratic(c.clone())
            }
            _ => Shown::Polynomial(coefficients),
        }
    }

    /// The Julia set of z^2 + c if there is a c, and otherwise M.
    pub fn of_parameter(c: Option<&Rect>) -> Shown {
        c.cloned().map_or(Shown::Mandelbrot, Shown::Quadratic)
    }

    /// The coefficients of a Julia set's polynomial.
    pub fn coefficients(&self) -> Option<Vec<Rect>> {
        match self {
            Shown::Mandelbrot => None,
            Shown::Quadratic(c) => Some(vec![c.clone(), Rect::point(0, 0), Rect::point(1, 0)]),
            Shown::Polynomial(coefficients) => Some(coefficients.clone()),
        }
    }
}

impl std::fmt::Display for Shown {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.coefficients() {
            None => write!(out, "the Mandelbrot set"),
            Some(coefficients) => {
                write!(out, "the Julia set of {}", show::polynomial(&coefficients))
            }
        }
    }
}
