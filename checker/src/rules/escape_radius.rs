//! `spec/escape-radius.md`: beyond R, every orbit of every polynomial of the subject escapes.

use mandelcert_certs::Julia;
use rug::{Integer, Rational};

use crate::{
    limits::Limit,
    options::Options,
    plane::rect::norms,
    stop::{Outcome, Stop, ensure},
};

const TOO_LOW: &str = "the degree is below 2";

pub fn check(julia: &Julia, options: &Options) -> Outcome<()> {
    let (a_d, lower) = julia.coefficients.split_last().ok_or(Stop::Fails(TOO_LOW))?;
    let (d, radius_log2) = (lower.len() as u64, i32::from(julia.radius_log2));
    // 1 and 2.
    options.allow(Limit::Degree, d)?;
    options.allow_precision(julia.precision)?;
    // 3.
    ensure(d >= 2, TOO_LOW)?;
    // 4. The left side, by Horner's scheme.
    let [least, _] = norms(a_d);
    let mut left = root_down(&least);
    for a_i in lower.iter().rev() {
        let [_, greatest] = norms(a_i);
        left = (left << radius_log2) - root_up(&greatest);
    }
    let r = Rational::from(1) << radius_log2;
    ensure(left >= r, "the radius is not shown to be an escape radius")
}

/// The square root, rounded down to a multiple of 2^-256.
fn root_down(x: &Rational) -> Rational {
    Rational::from(Integer::from(Rational::from(x << 512).floor_ref()).sqrt()) >> 256
}

/// The square root, rounded up to a multiple of 2^-256.
fn root_up(x: &Rational) -> Rational {
    let root = root_down(x);
    if root.clone().square() < *x { root + (Rational::from(1) >> 256) } else { root }
}
