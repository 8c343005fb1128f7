//! The set that a file says it shows.

use mandelcert_certs::{Family, Fold, Quotient, Rect, Subject};

use crate::notation::{
    show,
    values::{complex, formula, polynomial, rational_map},
};

#[derive(Clone, Debug, PartialEq)]
pub enum Shown {
    Mandelbrot,
    /// The filled Julia set of z^2 + c, with c.
    Quadratic(Rect),
    /// That of another polynomial, with its coefficients from the constant term.
    Polynomial(Vec<Rect>),
    /// A family that is none of those.
    Family(Family),
    /// The basins of a rational map.
    Rational(Quotient),
}

impl Shown {
    pub fn of(subject: &Subject) -> Shown {
        match subject {
            Subject::Mandelbrot => Shown::Mandelbrot,
            Subject::Julia(julia) => Shown::of_coefficients(julia.coefficients.clone()),
            Subject::Family(family) => Shown::Family(family.clone()),
            Subject::Rational(f) => Shown::Rational(f.clone()),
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

    /// That of fold(z)^degree + c. It is a Julia set if there is a c.
    pub fn of_formula(fold: Fold, degree: u32, c: Option<Rect>) -> Shown {
        match (fold, degree, c) {
            (Fold::Identity, 2, None) => Shown::Mandelbrot,
            (Fold::Identity, _, Some(c)) => {
                let zeros = (1..degree).map(|_| Rect::point(0, 0));
                Shown::of_coefficients(
                    [c].into_iter().chain(zeros).chain([Rect::point(1, 0)]).collect(),
                )
            }
            (_, _, c) => Shown::Family(Family { fold, degree, c }),
        }
    }

    /// The fold that taking |x|, |y|, and then -x, -y amounts to before a power, if there is one.
    pub(super) fn fold(switches: [bool; 4], is_even_power: bool) -> Option<Fold> {
        let [abs_x, abs_y, neg_x, neg_y] = switches;
        // An even power hides a half turn.
        let is_turned = neg_x && is_even_power;
        match [abs_x, abs_y, neg_x != is_turned, neg_y != is_turned] {
            [false, false, false, false] => Some(Fold::Identity),
            [false, false, false, true] => Some(Fold::Conjugate),
            [true, true, false, false] => Some(Fold::Absolute),
            _ => None,
        }
    }

    /// The set that one of our own files names.
    pub fn in_caption(caption: &str) -> Option<Shown> {
        let (map, c) =
            caption.split_once(", for c = ").map_or((caption, None), |(map, c)| (map, Some(c)));
        let c = c.map(complex).transpose().ok()?;
        if let Some(f) = map.strip_prefix("the basins of ") {
            rational_map(f).ok().map(|map| Shown::Rational(map.f))
        } else if let Some((_, map)) = map.split_once("z -> ") {
            formula(map).ok().map(|Family { fold, degree, .. }| Shown::of_formula(fold, degree, c))
        } else if let (None, Some((_, terms))) = (&c, map.split_once("Julia set of ")) {
            polynomial(terms).ok().map(Shown::of_coefficients)
        } else {
            c.map(Shown::Quadratic).or(map.contains("Mandelbrot set").then_some(Shown::Mandelbrot))
        }
    }

    /// The coefficients of a Julia set's polynomial.
    pub fn coefficients(&self) -> Option<Vec<Rect>> {
        match self {
            Shown::Mandelbrot | Shown::Family(_) | Shown::Rational(_) => None,
            Shown::Quadratic(c) => Some(vec![c.clone(), Rect::point(0, 0), Rect::point(1, 0)]),
            Shown::Polynomial(coefficients) => Some(coefficients.clone()),
        }
    }
}

impl std::fmt::Display for Shown {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (self, self.coefficients()) {
            (Shown::Family(family), _) => {
                let c = family.c.iter().map(|c| format!(", for c = {}", show::complex(c)));
                write!(out, "the map z -> {}{}", show::formula(family), String::from_iter(c))
            }
            (Shown::Rational(f), _) => write!(out, "the basins of {}", show::quotient(f)),
            (_, Some(coefficients)) => {
                write!(out, "the Julia set of {}", show::polynomial(&coefficients))
            }
            (_, None) => write!(out, "the Mandelbrot set"),
        }
    }
}
