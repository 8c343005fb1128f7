//! Real numbers, complex numbers, boxes, polynomials and rational maps.

use mandelcert_certs::{Family, Fold, Rect};
use rug::Rational;

use super::{
    algebra::MAX_DEGREE,
    expression::{DECIMAL_COMMA, as_real, evaluate, parse},
    quotient::RationalMap,
    refusal::{Parsed, cannot_read},
    text::plain,
    tokens::ONLY_EXACT,
};
use crate::error::Result;

/// An exact real number, such as `0.1`, `-3/4`, `1e-100` or `2^-20`.
pub fn number(text: &str) -> Result<Rational> {
    real(&plain(text)).map_err(|cause| cannot_read(text, "a number", &cause))
}

/// A point such as `-0.75+0.1i` or `-0.75,0.1`, or a box such as `[-1.01,-0.99]+[0,0.01]i`.
pub fn complex(text: &str) -> Result<Rect> {
    let read = point_or_box(&plain(text)).map_err(offer_a_box);
    read.map_err(|cause| cannot_read(text, "a complex number", &cause))
}

/// As [`complex`], for a caller that refuses a box, and so must not advise one.
pub fn complex_point(text: &str) -> Result<Rect> {
    point_or_box(&plain(text)).map_err(|cause| cannot_read(text, "a complex number", &cause))
}

/// The coefficients of a polynomial in z of degree 2 or more, the constant term first.
pub fn polynomial(text: &str) -> Result<Vec<Rect>> {
    let read = coefficients(&plain(text)).map_err(offer_a_box);
    read.map_err(|cause| cannot_read(text, "a polynomial", &cause))
}

/// Such as `(2z^3+1)/(3z^2)` or `z^2 + 1/z`, of degree 2 or more.
pub fn rational_map(text: &str) -> Result<RationalMap> {
    let read = parse(without_name(&plain(text)), true).and_then(RationalMap::of);
    read.map_err(|cause| cannot_read(text, "a rational map", &cause))
}

/// Newton's method for a polynomial.
pub fn newton(text: &str) -> Result<RationalMap> {
    let read = coefficients(&plain(text)).and_then(|p| RationalMap::newton(&p));
    read.map_err(|cause| cannot_read(text, "a polynomial for Newton's method", &cause))
}

/// A name such as `tricorn`, or a form such as `z^3+c`, `conj(z)^3+c` or `abs(z)^3+c`. It has no value of c.
pub fn formula(text: &str) -> Result<Family> {
    const FORMS: &str = "write z^d+c, tricorn or burning-ship, or for their higher powers conj(z)^d+c or abs(z)^d+c";
    let squeezed =
        without_name(&plain(text)).to_lowercase().replace([' ', '_'], "").replace("**", "^");
    let (folded, degree) = match squeezed.replace('-', "").as_str() {
        "mandelbrot" => ("z", "2"),
        "tricorn" | "mandelbar" => ("conj(z)", "2"),
        "burningship" => ("abs(z)", "2"),
        _ => {
            squeezed.strip_suffix("+c").and_then(|power| power.split_once('^')).unwrap_or_default()
        }
    };
    let fold = match folded {
        "z" => Fold::Identity,
        "conj(z)" => Fold::Conjugate,
        "abs(z)" | "(|rez|+|imz|i)" => Fold::Absolute,
        _ => return Err(cannot_read(text, "a formula", FORMS)),
    };
    let degree = degree
        .trim_matches(['(', ')'])
        .parse()
        .ok()
        .filter(|d| (2..=MAX_DEGREE as u32).contains(d));
    let cause = format!("its power must be a whole number from 2 to {MAX_DEGREE}");
    Ok(Family {
        fold,
        degree: degree.ok_or_else(|| cannot_read(text, "a formula", &cause))?,
        c: None,
    })
}

fn offer_a_box(cause: String) -> String {
    let advice = "only exact numbers and boxes are: write a box around the value, such as \
                  [-0.7376,-0.7375]+[-0.6754,-0.6753]i";
    cause.replace(ONLY_EXACT, advice)
}

pub(super) fn real(text: &str) -> Parsed<Rational> {
    as_real(&evaluate(text)?).ok_or_else(|| "it is not one real number".into())
}

pub(super) fn point_or_box(text: &str) -> Parsed<Rect> {
    let text = text.trim();
    let inner = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    for (pair, bracketed) in inner.map(|inner| (inner, true)).into_iter().chain([(text, false)]) {
        let words: Vec<&str> = pair.split_whitespace().take(3).collect();
        let comma = pair.split_once(',');
        let spaced = <[&str; 2]>::try_from(words).ok().map(Into::into);
        let Some((re, im)) = comma.or(spaced) else { continue };
        let (Ok(x), Ok(y)) = (real(re), real(im)) else { continue };
        if comma.is_some() && could_be_one_number(re.trim_start(), im.trim_end(), bracketed) {
            return Err(format!("{DECIMAL_COMMA}, or for two parts a space after the comma"));
        }
        return Ok(Rect::point(x, y));
    }
    match <[Rect; 1]>::try_from(evaluate(text)?) {
        Ok([constant]) => Ok(constant),
        Err(_) => Err("it has the variable z, as only a polynomial may".into()),
    }
}

/// Whether `before,after` could hold a decimal comma that would change its value.
fn could_be_one_number(before: &str, after: &str, bracketed: bool) -> bool {
    let digits = |run: &str| !run.is_empty() && run.bytes().all(|byte| byte.is_ascii_digit());
    let whole = before.rsplit(['+', '-']).next().unwrap_or(before);
    let places = after.split(['e', 'E']).next().unwrap_or(after);
    let decimal = digits(whole) && digits(places) && !after.trim_matches('0').is_empty();
    // Brackets mark a pair, but nobody writes a whole number as -0 or 05.
    decimal && (!bracketed || before == "-0" || places.starts_with('0'))
}

fn coefficients(text: &str) -> Parsed<Vec<Rect>> {
    let coefficients = evaluate(without_name(text))?;
    let [_, _, .., leading] = coefficients.as_slice() else {
        return Err(format!("its degree is {}, and must be 2 or more", coefficients.len() - 1));
    };
    if [&leading.re, &leading.im].iter().all(|[least, greatest]| *least <= 0 && *greatest >= 0) {
        return Err("the box of its leading coefficient contains 0".into());
    }
    Ok(coefficients)
}

/// Drops a leading `f(z) =` or `z ->`.
fn without_name(text: &str) -> &str {
    let is_call = |head: &str| head.trim().trim_start_matches(char::is_alphabetic) == "(z)";
    let named = text.split_once('=').filter(|(head, _)| is_call(head));
    let arrow = ["->", "↦", "→"].iter().find_map(|arrow| text.split_once(arrow));
    named.or(arrow.filter(|(head, _)| head.trim() == "z")).map_or(text, |(_, body)| body)
}
