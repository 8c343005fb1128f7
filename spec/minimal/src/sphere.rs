//! "The sphere" in orbits.md: the orbit of a ball under a rational map.

use anyhow::{Result, ensure};

use crate::{
    ball::Ball,
    manifest::Quotient,
    numbers::{Rational, Rect, dyadic, floor_log2, whole},
    polynomial::shifted,
};

/// A ball of the values of z, or if it is inverted, of 1/z.
#[derive(Clone)]
pub struct Cap {
    pub ball: Ball,
    pub is_inverted: bool,
}

impl Cap {
    /// The same points, inverted or not as asked, or else so that the ball is near 0.
    pub fn moved(&self, inverted: Option<bool>) -> Result<Cap> {
        let one = self.ball.constant(1);
        let is_inverted = inverted.unwrap_or(self.is_inverted != is_larger(&self.ball, &one));
        let ball =
            if is_inverted == self.is_inverted { self.ball.clone() } else { one.over(&self.ball)? };
        Ok(Cap { ball, is_inverted })
    }

    /// The image under P/Q, whose coefficients are equally many.
    fn image(&self, sides: &[Vec<Ball>; 2]) -> Result<Cap> {
        let [n, d] = sides.clone().map(|mut a| {
            // Reversed, they give f(1/u) as a quotient of polynomials in u.
            if self.is_inverted {
                a.reverse();
            }
            shifted(a, &self.ball.midpoint())
        });
        let is_inverted = n.first().zip(d.first()).is_some_and(|(n_0, d_0)| is_larger(n_0, d_0));
        let (mut h, d) = if is_inverted { (d, n) } else { (n, d) };

        // N/D = g_0 + g_1 t + g_2 t² + H/D for any g_j, if H is N less that sum times D.
        let (t, zero) = (self.ball.rest(), self.ball.constant(0));
        let (d_0, mut g) = (d.first().unwrap_or(&zero).midpoint(), Vec::new());
        h.extend([zero.clone(), zero.clone()]);
        for j in 0..3 {
            let g_j = h.get(j).unwrap_or(&zero).midpoint().over(&d_0)?.midpoint();
            for (h_k, d_k) in h.iter_mut().skip(j).zip(&d) {
                *h_k = h_k.clone() - &(&g_j * d_k);
            }
            g.push(g_j);
        }
        let at_t = |a: &[Ball]| a.iter().rfold(zero.clone(), |sum, a_k| &t * &sum + a_k);
        Ok(Cap { ball: at_t(&h).over(&at_t(&d))? + &at_t(&g), is_inverted })
    }

    pub fn misses(&self, other: &Cap) -> bool {
        match self.is_inverted == other.is_inverted {
            true => (self.ball.clone() - &other.ball).is_nonzero(),
            false => (&self.ball * &other.ball - &self.ball.constant(1)).is_nonzero(),
        }
    }
}

/// It only chooses between z and 1/z, and either is sound.
fn is_larger(a: &Ball, b: &Ball) -> bool {
    let size = |x: &Ball| x.absolute().centre().into_iter().fold(whole(0), |sum, part| sum + part);
    whole(8) * size(a) > whole(9) * size(b)
}

/// Visits Z_0 to Z_(n-1), which hold the orbit of the first cap, and gives Z_n.
pub fn orbit(
    f: &Quotient,
    first: &Cap,
    (n, p, patience): (u64, usize, u64),
    visit: impl Fn(u64, &Cap) -> Result<()>,
) -> Result<Cap> {
    ensure!(n <= patience, "it takes more work than its file declares");
    // P and Q may be scaled alike, by any number. With this one, none of their digits is wasted.
    let ends = f.numerator.iter().chain(&f.denominator).flat_map(|a| a.re.iter().chain(&a.im));
    let sizes = ends.filter(|end| **end != Rational::ZERO).map(|end| floor_log2(&end.sqr()) / 2);
    let scale = dyadic(2, -sizes.max().unwrap_or(0));
    let ball = |a: Option<&Rect>| {
        let Rect { re, im } = a.cloned().unwrap_or(Rect::real(whole(0)));
        Ball::around(&Rect { re: re.map(|x| x * &scale), im: im.map(|y| y * &scale) }, p)
    };
    let sides =
        [&f.numerator, &f.denominator].map(|a| (0..=f.degree()).map(|k| ball(a.get(k))).collect());
    (0..n).try_fold(first.moved(None)?, |z, j| {
        visit(j, &z)?;
        ensure!(z.ball.is_below(2), "the enclosure grows too large");
        z.image(&sides)
    })
}
