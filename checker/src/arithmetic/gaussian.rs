//! Complex numbers with rational parts, and polynomials over them. Nothing here rounds.

use mandelcert_certs::Rect;
use rug::Rational;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Gaussian {
    pub re: Rational,
    pub im: Rational,
}

impl Gaussian {
    pub fn real(re: impl Into<Rational>) -> Gaussian {
        Gaussian { re: re.into(), im: Rational::new() }
    }

    /// None unless the rectangle is one point.
    pub fn of(Rect { re: [a, b], im: [c, d] }: &Rect) -> Option<Gaussian> {
        (a == b && c == d).then(|| Gaussian { re: a.clone(), im: c.clone() })
    }

    pub fn rect(&self) -> Rect {
        Rect::point(&self.re, &self.im)
    }

    pub fn is_zero(&self) -> bool {
        self.re == 0 && self.im == 0
    }

    pub fn negated(&self) -> Gaussian {
        Gaussian { re: -self.re.clone(), im: -self.im.clone() }
    }

    pub fn plus(self, other: &Gaussian) -> Gaussian {
        Gaussian { re: self.re + &other.re, im: self.im + &other.im }
    }

    pub fn times(&self, Gaussian { re: u, im: v }: &Gaussian) -> Gaussian {
        let (x, y) = (&self.re, &self.im);
        Gaussian { re: x.clone() * u - y.clone() * v, im: x.clone() * v + y.clone() * u }
    }

    /// None for 0.
    pub fn reciprocal(&self) -> Option<Gaussian> {
        let norm = self.re.clone().square() + self.im.clone().square();
        (norm != 0).then(|| Gaussian { re: self.re.clone() / &norm, im: -self.im.clone() / &norm })
    }

    /// A lower bound on the modulus.
    pub fn below(&self) -> Rational {
        self.re.clone().abs().max(self.im.clone().abs())
    }

    /// An upper bound on the modulus.
    pub fn above(&self) -> Rational {
        self.re.clone().abs() + self.im.clone().abs()
    }
}

/// The polynomial a + s b. The constant terms come first.
pub fn plus_multiple(a: &[Gaussian], s: &Gaussian, b: &[Gaussian]) -> Vec<Gaussian> {
    let mut sum = a.to_vec();
    sum.resize(a.len().max(b.len()), Gaussian::default());
    for (sum_j, b_j) in sum.iter_mut().zip(b) {
        *sum_j = s.times(b_j).plus(sum_j);
    }
    sum
}

/// The polynomial a b, by Horner's scheme. It may end in zeros.
pub fn product(a: &[Gaussian], b: &[Gaussian]) -> Vec<Gaussian> {
    a.iter().rfold(Vec::new(), |mut sum, a_j| {
        if !sum.is_empty() {
            sum.insert(0, Gaussian::default());
        }
        plus_multiple(&sum, a_j, b)
    })
}
