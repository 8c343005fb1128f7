//! What a bundle is about.

use serde::{Deserialize, Serialize};

use crate::number::Rect;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Subject {
    Mandelbrot,
    Julia(Julia),
    Family(Family),
    Rational(Quotient),
}

impl Subject {
    /// Whether it is M, or a Julia set of z^2 + c.
    pub fn is_quadratic(&self) -> bool {
        match self {
            Subject::Mandelbrot => true,
            Subject::Julia(julia) => julia.parameter().is_some(),
            Subject::Family(_) | Subject::Rational(_) => false,
        }
    }
}

/// Every polynomial whose coefficients lie in the rectangles, the constant term first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Julia {
    pub coefficients: Vec<Rect>,
    /// The cells tile `[-R, R]^2`, where the escape radius R is 2 to this power.
    pub radius_log2: i8,
    /// The images of cells are rounded outward to multiples of 2^-precision.
    pub precision: u32,
}

impl Julia {
    /// The rectangle of c, if the polynomial is exactly z^2 + c.
    pub fn parameter(&self) -> Option<&Rect> {
        let [c, linear, leading] = self.coefficients.as_slice() else { return None };
        let is =
            |a: &Rect, n: u8| a.re.iter().all(|end| *end == n) && a.im.iter().all(|end| *end == 0);
        (is(linear, 0) && is(leading, 1)).then_some(c)
    }
}

/// A rational map. Each coefficient is a point, and the constant terms come first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Quotient {
    pub numerator: Vec<Rect>,
    pub denominator: Vec<Rect>,
}

impl Quotient {
    pub fn degree(&self) -> usize {
        self.numerator.len().max(self.denominator.len()).saturating_sub(1)
    }
}

/// The maps z -> fold(z)^degree + c. Only a table of escape times is about them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Family {
    pub fold: Fold,
    pub degree: u32,
    /// With a rectangle, a pixel's sample is z_0. With none it is c, and z_0 is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub c: Option<Rect>,
}

/// None moves two points further apart, or changes a modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Fold {
    Identity,
    Conjugate,
    /// x + yi goes to |x| + |y|i.
    Absolute,
}
