//! The escape radius, the precision and the default view of a polynomial.

use mandelcert_certs::{Julia, Rect};
use mandelcert_check::{
    Options, Rejection,
    internal::{ProvedCycle, Stop, escape_radius},
};
use rug::Rational;

use crate::{
    error::{Error, Result},
    numeric::{around, log2},
};

/// The coefficients of z^2 + c.
pub fn quadratic(c: Rect) -> Vec<Rect> {
    vec![c, Rect::point(0, 0), Rect::point(1, 0)]
}

/// The polynomial, with the least power of two that the checker takes as its escape radius.
pub fn subject(coefficients: Vec<Rect>) -> Result<Julia> {
    let mut julia = Julia { coefficients, radius_log2: 0, precision: 56 };
    let radii: Vec<i8> = (i8::MIN..=i8::MAX).collect();
    let mut check = |radius_log2| {
        julia.radius_log2 = radius_log2;
        escape_radius::check(&julia, &Options::default())
    };
    match check(i8::MAX) {
        Ok(()) => (),
        Err(Stop::Fails(why)) => {
            return Err(Error::Input(format!("no escape radius up to 2^127 will do: {why}")));
        }
        Err(stop) => return Err(Error::Input(Rejection::from(stop).to_string())),
    }
    julia.radius_log2 = radii[radii.partition_point(|&radius| check(radius).is_err())];
    julia.precision = precision(&julia);
    Ok(julia)
}

/// As many bits as leave room in a machine word for the values that f takes on the square.
fn precision(julia: &Julia) -> u32 {
    let radius = i64::from(julia.radius_log2);
    if julia.parameter().is_some() {
        return (58 - 2 * radius).max(16) as u32;
    }
    let size = |a: &Rect| a.re.iter().chain(&a.im).filter(|end| **end != 0).map(log2).max();
    // At a corner of the square, |z|^k is 2^(k/2) R^k.
    let term = |(k, a): (i64, &Rect)| Some(size(a)? + (k * radius + k / 2).max(0));
    let largest = (0..).zip(&julia.coefficients).filter_map(term).max().unwrap_or(0);
    let fitting = 57 - i64::from(julia.coefficients.len().ilog2()) - largest;
    // Whether or not it fits, it must resolve the smallest cell and the leading coefficient.
    let leading = julia.coefficients.last().and_then(size).unwrap_or(0);
    fitting.max(33 - radius).max(32 - leading).max(16) as u32
}

/// A view of the whole square of cells with square pixels. For R = 1 it is that of R = 2.
pub fn whole_view(julia: &Julia, size: [u32; 2]) -> Rect {
    let radius_log2 = if julia.radius_log2 == 0 { 1 } else { julia.radius_log2 };
    view_of_square(radius_log2.into(), size)
}

/// The same for the least square of side 4, 8, 16 and so on that holds a point of each finite cycle.
pub fn basins_view(cycles: &[ProvedCycle], size: [u32; 2]) -> Rect {
    let ends = cycles.iter().flat_map(|x| &x.point).flat_map(|x| x.re.iter().chain(&x.im));
    let furthest = ends.map(|end| end.clone().abs() * Rational::from((9, 8))).max();
    let side = furthest.unwrap_or_default().ceil().into_numer_denom().0.next_power_of_two();
    view_of_square(side.significant_bits().max(2) as i32 - 1, size)
}

fn view_of_square(radius_log2: i32, size: [u32; 2]) -> Rect {
    let shorter = size[0].min(size[1]).max(1);
    let extent = size.map(|pixels| Rational::from((pixels, shorter)) << (radius_log2 + 1));
    around([0.into(), 0.into()], extent)
}

/// Whether f(-z) = f(z), so that a cell and its opposite have one image.
pub fn is_even(julia: &Julia) -> bool {
    julia.coefficients.iter().skip(1).step_by(2).all(|a| *a == Rect::point(0, 0))
}
