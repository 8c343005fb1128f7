//! Numbers, boxes and polynomials as a mathematician writes them. Each text is exact.

use rug::{Integer, Rational, ops::Pow};

use crate::{Family, Fold, Quotient, number::Rect};

/// No shorter form is sought for a text of so many characters.
const SHORT: usize = 24;

/// A decimal where one terminates, and otherwise `n/d`. Where that is long, and a form such as
/// `1e-60/3` or `3/2^200` is less than half as long, it is that.
pub fn number(value: &Rational) -> String {
    let (odd, twos) = value.denom().clone().remove_factor(&Integer::from(2));
    let (other, fives) = odd.clone().remove_factor(&Integer::from(5));
    let over =
        |divisor: &Integer| if *divisor == 1 { String::new() } else { format!("/{divisor}") };
    let in_tens = decimal(&(value.clone() * &other), twos.max(fives)) + &over(&other);
    let in_twos = format!("{}{}/2^{twos}", value.numer(), over(&odd));
    let fraction = value.to_string();
    // A power of two has a decimal much longer than its fraction, and than may be typed.
    let is_decimal =
        other == 1 && in_tens.trim_start_matches('-').len() <= fraction.len().max(SHORT);
    let usual = if is_decimal { in_tens.clone() } else { fraction };
    let shortest = std::cmp::min_by_key(in_tens, in_twos, String::len);
    if usual.len() > SHORT && shortest.len() < usual.len() / 2 { shortest } else { usual }
}

/// A number that has so many decimal places, with an exponent in place of many zeros.
#[expect(clippy::arithmetic_side_effects, reason = "a number has far fewer than 2^32 digits")]
fn decimal(value: &Rational, places: u32) -> String {
    let scaled = (value.numer() * Integer::from(10).pow(places) / value.denom()).abs().to_string();
    let digits = scaled.trim_end_matches('0');
    // How many digits stand before the point; less than none where zeros follow it.
    let point = scaled.len().cast_signed() - (places as usize).cast_signed();
    let text = if point < -5 || scaled.len() - digits.len() > 9 {
        let (first, rest) = digits.split_at(1);
        format!("{first}{}{rest}e{}", if rest.is_empty() { "" } else { "." }, point - 1)
    } else if places == 0 {
        scaled
    } else if point <= 0 {
        format!("0.{}{digits}", "0".repeat(point.unsigned_abs()))
    } else {
        let (whole, fraction) = digits.split_at(point.unsigned_abs());
        format!("{whole}.{fraction}")
    };
    if *value < 0 { format!("-{text}") } else { text }
}

/// A point such as `-0.75+0.1i`, or a box such as `[-1.01,-0.99]+[0,0.01]i`.
pub fn complex(rect: &Rect) -> String {
    let [re, im] = [&rect.re, &rect.im].map(|[least, greatest]| match least == greatest {
        true => number(least),
        false => format!("[{},{}]", number(least), number(greatest)),
    });
    match (re.as_str(), im.as_str()) {
        (_, "0") => re,
        ("0", _) => times(&im, "i"),
        _ if im.starts_with('-') => format!("{re}{}", times(&im, "i")),
        _ => format!("{re}+{}", times(&im, "i")),
    }
}

/// Such as `z^3 + (0.5-0.2i)z + 1/3`, from coefficients with the constant term first.
pub fn polynomial(coefficients: &[Rect]) -> String {
    let mut text = String::new();
    for (degree, coefficient) in coefficients.iter().enumerate().rev() {
        if *coefficient == Rect::point(0, 0) {
            continue;
        }
        let sides = [&coefficient.re, &coefficient.im];
        let factor = match sides.iter().any(|side| side.iter().all(Rational::is_zero)) {
            true => complex(coefficient),
            false => format!("({})", complex(coefficient)),
        };
        let term = match degree {
            0 => factor,
            1 => times(&factor, "z"),
            _ => times(&factor, &format!("z^{degree}")),
        };
        text += &match term.strip_prefix('-') {
            _ if text.is_empty() => term,
            Some(magnitude) => format!(" - {magnitude}"),
            None => format!(" + {term}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// Such as `(2z^3 + 1)/(3z^2)`.
pub fn quotient(Quotient { numerator, denominator }: &Quotient) -> String {
    let bracketed = |text: String| match text.bytes().all(|byte| byte.is_ascii_digit()) {
        true => text,
        false => format!("({text})"),
    };
    match (polynomial(numerator), polynomial(denominator)) {
        (above, below) if below == "1" => above,
        (above, below) => format!("{}/{}", bracketed(above), bracketed(below)),
    }
}

/// Such as `conj(z)^2 + c`, whatever c is.
pub fn formula(Family { fold, degree, .. }: &Family) -> String {
    let folded = match fold {
        Fold::Identity => "z",
        Fold::Conjugate => "conj(z)",
        Fold::Absolute => "(|Re z| + |Im z| i)",
    };
    format!("{folded}^{degree} + c")
}

fn times(factor: &str, name: &str) -> String {
    match factor {
        "1" => name.into(),
        "-1" => format!("-{name}"),
        _ if factor.contains('/') => format!("{factor}*{name}"),
        _ => format!("{factor}{name}"),
    }
}

/// The number rounded down, or up, to about so many significant digits.
#[expect(clippy::arithmetic_side_effects, reason = "a number has far fewer than 2^31 digits")]
pub fn rounded(value: &Rational, digits: i32, up: bool) -> Rational {
    let length = |n: &Integer| i32::try_from(n.clone().abs().to_string().len()).unwrap_or(0);
    let unit = Rational::from(10).pow(length(value.numer()) - length(value.denom()) - digits);
    let count = value.clone() / &unit;
    (if up { count.ceil() } else { count.floor() }) * unit
}

/// The least rectangle around this one whose ends have about so many digits.
pub fn around(rect: &Rect, digits: i32) -> Rect {
    let side = |[least, greatest]: &[Rational; 2]| {
        [rounded(least, digits, false), rounded(greatest, digits, true)]
    };
    Rect { re: side(&rect.re), im: side(&rect.im) }
}
