//! "Samples" in `spec/escape-times.md`: the exact point of each pixel whose orbit is followed.

use mandelcert_certs::{Rect, manifest::Lattice, times::Jitter};
use rug::Rational;

/// A real and an imaginary part.
pub type Point = [Rational; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct Samples {
    pub centre: Point,
    /// A and B.
    pub across: Point,
    pub down: Point,
    pub size: [u32; 2],
    pub jitter: Option<Jitter>,
}

impl Samples {
    /// With no lattice, they are the centres of the view's pixels.
    pub fn of(view: &Rect, size: [u32; 2], lattice: Option<&Lattice>) -> Samples {
        let centre = [&view.re, &view.im].map(|[a, b]| Rational::from(a + b) / 2u8);
        let ([width, height], [columns, rows]) = (view.extent(), size.map(|count| count.max(1)));
        let [across, down] = match lattice {
            Some(Lattice { across, down }) => [across, down].map(|x| x.clone().map(|x| x.0)),
            None => [[width / columns, 0.into()], [0.into(), -height / rows]],
        };
        Samples { centre, across, down, size, jitter: None }
    }

    /// The least rectangle around the parallelogram that the pixels fill.
    pub fn view(&self) -> Rect {
        let Samples { centre: [x, y], across: [ax, ay], down: [bx, by], size: [w, h], .. } = self;
        let side = |middle: &Rational, a: &Rational, b: &Rational| {
            let half = (a.clone().abs() * w + b.clone().abs() * h) / 2u8;
            [middle.clone() - &half, middle + half]
        };
        Rect { re: side(x, ax, bx), im: side(y, ay, by) }
    }

    /// Whether they need no lattice: the columns run to the right, and the rows downward.
    pub fn is_upright(&self) -> bool {
        let ([ax, ay], [bx, by]) = (&self.across, &self.down);
        *ax > 0 && *ay == 0 && *bx == 0 && *by < 0
    }

    pub fn count(&self) -> u64 {
        u64::from(self.size[0]).saturating_mul(self.size[1].into())
    }

    /// The columns and the rows together.
    pub fn lines(&self) -> u64 {
        u64::from(self.size[0]).saturating_add(self.size[1].into())
    }

    /// The square of a pixel's longer side.
    pub fn side_squared(&self) -> Rational {
        let norm = |[x, y]: &Point| x.clone().square() + y.clone().square();
        norm(&self.across).max(norm(&self.down))
    }

    /// P_a, from the first column. But for its jitter, the sample of a pixel is P_a + Q_b.
    pub fn columns(&self) -> impl Iterator<Item = Rect> {
        along([self.centre[0].clone(), 0.into()], &self.across, self.size[0])
    }

    /// Q_b, from the first row.
    pub fn rows(&self) -> impl Iterator<Item = Rect> {
        along([0.into(), self.centre[1].clone()], &self.down, self.size[1])
    }
}

/// So many points about their middle, each a `way` from the one before.
#[expect(clippy::arithmetic_side_effects, reason = "k < count < 2^32")]
fn along([x, y]: Point, way: &Point, count: u32) -> impl Iterator<Item = Rect> {
    (0..i64::from(count)).map(move |k| {
        let ways = Rational::from((2 * k + 1 - i64::from(count), 2));
        Rect::point(ways.clone() * &way[0] + &x, ways * &way[1] + &y)
    })
}
