//! Exact numbers, and rectangles of them. Nothing in this file rounds unless its name says so.

use std::fmt;

use anyhow::Result;
pub use dashu_int::IBig as Integer;
use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};
/// A fraction that is not kept in lowest terms, which saves time and changes no value.
pub use dashu_ratio::Relaxed as Rational;
use rayon::iter::ParallelIterator;

pub fn whole(n: impl Into<Integer>) -> Rational {
    Rational::from(n.into())
}

pub fn ratio(numerator: impl Into<Integer>, denominator: u128) -> Rational {
    whole(numerator) / whole(denominator)
}

/// The number n 2^k.
pub fn dyadic(n: impl Into<Integer>, k: isize) -> Rational {
    match k < 0 {
        true => Rational::from_parts(n.into(), dashu_int::UBig::ONE << k.unsigned_abs()),
        false => whole(n.into() << k.unsigned_abs()),
    }
}

/// Computes the terms on all cores, and stops at an error.
pub fn sum(terms: impl ParallelIterator<Item = Result<Rational>>) -> Result<Rational> {
    terms.try_reduce(|| Rational::ZERO, |a, b| Ok(a + b))
}

/// The number from 0 to `most` that is nearest to n.
pub fn clamped(n: Integer, most: u64) -> u64 {
    n.max(Integer::ZERO).try_into().map_or(most, |n: u64| n.min(most))
}

/// The whole part of the square root of n ≥ 0.
pub fn isqrt(n: Integer) -> Integer {
    n.unsigned_abs().sqrt().into()
}

/// The whole part of the binary logarithm of x > 0.
pub fn floor_log2(x: &Rational) -> isize {
    let k = x.numerator().bit_len() as isize - x.denominator().bit_len() as isize;
    if *x < dyadic(1, k) { k - 1 } else { k }
}

/// A number below π.
pub fn pi_below() -> Rational {
    ratio(314_159_265_358_979_323_846_u128, 100_000_000_000_000_000_000)
}

/// Numbers below and above ln x, for x ≥ 1.
///
/// With x = 2^k (1 + t) and 0 ≤ t < 1, log2 x exceeds the chord k + t = k - 1 + x/2^k by 0 to 0.08608.
pub fn ln(x: &Rational) -> [Rational; 2] {
    let k = floor_log2(x);
    let chord = whole(k - 1) + x * dyadic(1, -k);
    let [ln_2_below, ln_2_above] = [693_147, 693_148].map(|n| ratio(n, 1_000_000));
    [&chord * ln_2_below, (&chord + ratio(8608, 100_000)) * ln_2_above]
}

/// A closed rectangle of the plane. Each side is its least and then its greatest value.
#[derive(Clone, PartialEq)]
pub struct Rect {
    pub re: [Rational; 2],
    pub im: [Rational; 2],
}

impl Rect {
    pub fn point(x: Rational, y: Rational) -> Rect {
        Rect { re: [x.clone(), x], im: [y.clone(), y] }
    }

    pub fn real(x: Rational) -> Rect {
        Rect::point(x, Rational::ZERO)
    }

    /// The square [-R, R]², for R = 2^k.
    pub fn square(k: isize) -> Rect {
        let side = [dyadic(-1, k), dyadic(1, k)];
        Rect { re: side.clone(), im: side }
    }

    /// The width and the height.
    pub fn extent(&self) -> [Rational; 2] {
        [&self.re, &self.im].map(|[lo, hi]| hi - lo)
    }

    /// Cuts it into pieces of this share of its width and height, and takes the one in column x from
    /// the left and row y from the bottom.
    pub fn piece(&self, share: &[Rational; 2], [x, y]: [Integer; 2]) -> Rect {
        let side = |[lo, hi]: &[Rational; 2], share: &Rational, k: Integer| {
            let length = (hi - lo) * share;
            let start = lo + &length * whole(k);
            [start.clone(), start + length]
        };
        Rect { re: side(&self.re, &share[0], x), im: side(&self.im, &share[1], y) }
    }

    pub fn centre(&self) -> Rect {
        let [x, y] = [&self.re, &self.im].map(|[lo, hi]| (lo + hi) / whole(2));
        Rect::point(x, y)
    }

    pub fn contains(&self, other: &Rect) -> bool {
        let holds = |[a, b]: &[Rational; 2], [c, d]: &[Rational; 2]| a <= c && d <= b;
        holds(&self.re, &other.re) && holds(&self.im, &other.im)
    }

    /// The least and the greatest |z|² on the whole rectangle.
    pub fn norms(&self) -> [Rational; 2] {
        let nearest = |[lo, hi]: &[Rational; 2]| lo.clone().max(-hi).max(Rational::ZERO).sqr();
        let furthest = |[lo, hi]: &[Rational; 2]| hi.clone().max(-lo).sqr();
        [nearest(&self.re) + nearest(&self.im), furthest(&self.re) + furthest(&self.im)]
    }
}

impl fmt::Display for Rect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [re, im] = [&self.re, &self.im].map(|side| {
            let [lo, hi] = side.clone().map(Rational::canonicalize);
            if lo == hi { format!("({lo})") } else { format!("[{lo}, {hi}]") }
        });
        write!(f, "{re} + {im}i")
    }
}
