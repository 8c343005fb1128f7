//! Exact numbers as a bundle writes them.

use rug::{Integer, Rational, integer::Order, ops::Pow};
use serde::{Deserialize, Serialize};

/// The most characters in one number of a manifest.
pub const MAX_NUMBER_LENGTH: usize = 1 << 16;

/// A rational, written `n` or `n/d` in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Fraction(pub Rational);

impl TryFrom<String> for Fraction {
    type Error = &'static str;
    fn try_from(text: String) -> Result<Self, Self::Error> {
        let short = Some(&text).filter(|text| text.len() <= MAX_NUMBER_LENGTH);
        let value = short.and_then(|text| text.parse::<Rational>().ok());
        let canonical = value.filter(|value| value.to_string() == text);
        canonical.map(Fraction).ok_or("a number is not n or n/d in lowest terms, or is too long")
    }
}

impl From<Fraction> for String {
    fn from(fraction: Fraction) -> String {
        fraction.0.to_string()
    }
}

/// The value of `digits` or `digits.digits`.
pub fn decimal(text: &str) -> Option<Rational> {
    let (whole, places) = text.split_once('.').unwrap_or((text, "0"));
    let digits = |run: &str| !run.is_empty() && run.bytes().all(|byte| byte.is_ascii_digit());
    if text.len() > MAX_NUMBER_LENGTH || !digits(whole) || !digits(places) {
        return None;
    }
    let numerator: Integer = format!("{whole}{places}").parse().ok()?;
    Some(Rational::from((numerator, Integer::from(10).pow(u32::try_from(places.len()).ok()?))))
}

/// A closed rectangle of the complex plane, each side as `[least, greatest]`. It may be a point.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Sides", into = "Sides")]
pub struct Rect {
    pub re: [Rational; 2],
    pub im: [Rational; 2],
}

impl Rect {
    pub fn point(re: impl Into<Rational>, im: impl Into<Rational>) -> Rect {
        let (re, im) = (re.into(), im.into());
        Rect { re: [re.clone(), re], im: [im.clone(), im] }
    }

    /// The square `[-radius, radius]^2`.
    pub fn square(radius: impl Into<Rational>) -> Rect {
        let radius = radius.into();
        let side = [-radius.clone(), radius];
        Rect { re: side.clone(), im: side }
    }

    pub fn contains(&self, other: &Rect) -> bool {
        let holds = |[a, b]: &[Rational; 2], [c, d]: &[Rational; 2]| a <= c && d <= b;
        holds(&self.re, &other.re) && holds(&self.im, &other.im)
    }

    /// Its mirror image in the real axis.
    pub fn conjugate(&self) -> Rect {
        let [least, greatest] = self.im.clone();
        Rect { re: self.re.clone(), im: [-greatest, -least] }
    }

    /// The width and the height.
    pub fn extent(&self) -> [Rational; 2] {
        [&self.re, &self.im].map(|[least, greatest]| Rational::from(greatest - least))
    }
}

impl std::fmt::Display for Rect {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [re, im] = [&self.re, &self.im].map(|[least, greatest]| match least == greatest {
            true => format!("({least})"),
            false => format!("[{least}, {greatest}]"),
        });
        write!(out, "{re} + {im}i")
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Sides {
    re: [Fraction; 2],
    im: [Fraction; 2],
}

impl TryFrom<Sides> for Rect {
    type Error = &'static str;
    fn try_from(sides: Sides) -> Result<Rect, Self::Error> {
        let [re, im] = [sides.re, sides.im].map(|side| side.map(|end| end.0));
        let sorted = re.is_sorted() && im.is_sorted();
        sorted.then_some(Rect { re, im }).ok_or("a side of a rectangle runs backwards")
    }
}

impl From<Rect> for Sides {
    fn from(rect: Rect) -> Sides {
        Sides { re: rect.re.map(Fraction), im: rect.im.map(Fraction) }
    }
}

/// A long integer in a part: a sign, and the magnitude's bytes from the lowest.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "(bool, Vec<u8>)", into = "(bool, Vec<u8>)")]
pub struct Big(pub Integer);

impl TryFrom<(bool, Vec<u8>)> for Big {
    type Error = &'static str;
    fn try_from((negative, bytes): (bool, Vec<u8>)) -> Result<Big, Self::Error> {
        // No rule accepts a longer one, and the bits of a much longer one cannot be counted.
        let bytes = Some(bytes).filter(|bytes| bytes.len() <= 1 << 22).ok_or("it is too long")?;
        let magnitude = Integer::from_digits(&bytes, Order::Lsf);
        Ok(Big(if negative { -magnitude } else { magnitude }))
    }
}

impl From<Big> for (bool, Vec<u8>) {
    fn from(Big(value): Big) -> (bool, Vec<u8>) {
        (value < 0, value.to_digits(Order::Lsf))
    }
}
