//! "Pixels" in `spec/escape-times.md`: the exact centres of a picture's pixels.

use mandelcert_certs::Rect;
use rug::Rational;

#[derive(Clone, Copy)]
pub struct Centres<'a> {
    pub view: &'a Rect,
    pub size: [u32; 2],
}

impl Centres<'_> {
    pub fn count(&self) -> u64 {
        u64::from(self.size[0]).saturating_mul(self.size[1].into())
    }

    /// The columns and the rows together.
    pub fn lines(&self) -> u64 {
        u64::from(self.size[0]).saturating_add(self.size[1].into())
    }

    /// The real parts, from the left.
    pub fn columns(&self) -> impl Iterator<Item = Rational> {
        let [left, right] = &self.view.re;
        along(left, right, self.size[0])
    }

    /// The imaginary parts, from the top.
    pub fn rows(&self) -> impl Iterator<Item = Rational> {
        let [bottom, top] = &self.view.im;
        along(top, bottom, self.size[1])
    }
}

/// The middles of `count` equal pieces of the way from one end to the other.
#[expect(clippy::arithmetic_side_effects, reason = "k < count < 2^32")]
fn along(from: &Rational, to: &Rational, count: u32) -> impl Iterator<Item = Rational> {
    let way = Rational::from(to - from);
    (0..u64::from(count))
        .map(move |k| Rational::from((2 * k + 1, 2 * u64::from(count))) * &way + from)
}
