//! The manifest, as in format.md. An unknown key is an error, so no claim can go unseen.

use std::fmt;

use anyhow::{Context, Error, Result, ensure};
use serde::Deserialize;

use crate::numbers::{Integer, Rational, Rect, whole};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    pub format: u64,
    pub subject: Subject,
    pub region: Option<Region>,
    pub sampling: Option<Sampling>,
    pub hitting: Option<Hitting>,
    pub bailout: Option<Bailout>,
    pub lattice: Option<Lattice>,
    pub tolerance: Option<Fraction>,
    pub list: Option<List>,
    pub centre: Option<Centre>,
    pub claims: Claims,
    pub files: Vec<File>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Subject {
    Mandelbrot,
    Julia(Julia),
    Family(Family),
    Rational(Quotient),
}

/// The constant terms come first.
#[derive(Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub struct Quotient {
    pub numerator: Vec<Rect>,
    pub denominator: Vec<Rect>,
}

/// The maps z ↦ fold(z)^degree + c. With no c, a pixel's sample is c.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Family {
    pub fold: Fold,
    pub degree: u16,
    pub c: Option<Rect>,
}

#[derive(Deserialize, Clone, Copy)]
#[serde(rename_all = "lowercase")]
pub enum Fold {
    Identity,
    Conjugate,
    Absolute,
}

/// Every polynomial with its coefficients in these rectangles, the constant term first.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Julia {
    pub coefficients: Vec<Rect>,
    pub radius_log2: i8,
    pub precision: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Region {
    pub view: Rect,
    pub size: Option<[u32; 2]>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sampling {
    pub level: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hitting {
    pub level: u32,
    pub size: Fraction,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bailout {
    pub iterations: u32,
    pub escape_radius: Fraction,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lattice {
    pub across: [Fraction; 2],
    pub down: [Fraction; 2],
}

#[derive(Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub path: String,
    pub role: Role,
    pub size: u64,
    pub blake3: String,
    steps: u64,
}

#[derive(Deserialize, Clone, Copy, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Components,
    Exterior,
    Cover,
    Net,
    Answers,
    Hits,
    Tiles,
    Cells,
    Critical,
    Boundary,
    Image,
    Audited,
    Times,
    Steady,
    Jitter,
    Table,
    Mask,
    Points,
    Distance,
    Centre,
    Cycles,
    Square,
    Connected,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claims {
    pub area: Option<Area>,
    pub sampled_area: Option<SampledArea>,
    pub membership: Option<Membership>,
    pub escape_step: Option<u64>,
    pub period: Option<u64>,
    pub sinks: Option<u64>,
    pub connected: Option<bool>,
    pub cycles: Option<Vec<Cycle>>,
    pub basin: Option<u8>,
    pub images: Option<[Image; 1]>,
    pub audit: Option<Audit>,
    pub escape_times: Option<EscapeTimes>,
    pub points: Option<Points>,
    pub distance: Option<Bounds>,
    pub component: Option<Component>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct List {
    pub count: u64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Centre {
    pub period: u64,
}

#[derive(Deserialize, Default, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Points {
    pub inside: u64,
    pub outside: u64,
    pub unknown: u64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bounds {
    pub lower: Decimal,
    pub upper: Decimal,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Component {
    pub period: u64,
    pub centre: Sides,
    pub area: Lower,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cycle {
    pub kind: CycleKind,
    pub period: u64,
    pub point: Location,
    pub multiplier: Upper,
    pub area: Option<Bounds>,
}

#[derive(Deserialize, Clone, Copy, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum CycleKind {
    Attracting,
    Parabolic,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Location {
    Infinity,
    #[serde(untagged)]
    Within(Box<Sides>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Upper {
    pub upper: Decimal,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sides {
    pub re: [Decimal; 2],
    pub im: [Decimal; 2],
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lower {
    pub lower: Decimal,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Area {
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SampledArea {
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
    pub error_bits: u32,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Membership {
    Inside,
    Outside,
    Boundary,
}

#[derive(Deserialize, Default, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Image {
    pub file: String,
    pub inside: u64,
    pub outside: u64,
    pub basins: Option<Vec<u64>>,
    #[serde(default)]
    pub boundary: u64,
    pub unknown: u64,
}

#[derive(Deserialize, Default, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Audit {
    pub file: String,
    pub confirmed: u64,
    pub wrong: u64,
    pub glitch: Option<u64>,
    #[serde(default)]
    pub boundary: u64,
    pub undecided: u64,
}

#[derive(Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct EscapeTimes {
    pub escaped: u64,
    pub survived: u64,
    pub unknown: u64,
}

impl File {
    /// A false witness could keep an orbit going for ever, so we give up on one that is longer than the
    /// file says that all of its work is. No proof depends on this.
    pub fn patience(&self) -> u64 {
        self.steps
    }
}

impl Quotient {
    pub fn degree(&self) -> usize {
        self.numerator.len().max(self.denominator.len()).saturating_sub(1)
    }
}

impl Sides {
    pub fn rect(&self) -> Rect {
        let [re, im] =
            [&self.re, &self.im].map(|side| side.each_ref().map(|end| end.value.clone()));
        Rect { re, im }
    }
}

impl fmt::Display for Sides {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Sides { re: [a, b], im: [c, d] } = self;
        write!(f, "[{}, {}] + [{}, {}]i", a.text, b.text, c.text, d.text)
    }
}

impl Julia {
    /// The rectangle of c, if the polynomial is exactly z² + c.
    pub fn c(&self) -> Option<&Rect> {
        let [c, linear, leading] = self.coefficients.as_slice() else { return None };
        (*linear == Rect::real(whole(0)) && *leading == Rect::real(whole(1))).then_some(c)
    }
}

/// In the words of a picture's caption.
impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let terms = |coefficients: &[Rect]| {
            let terms = coefficients.iter().enumerate().rev();
            let terms = terms.filter(|(_, a)| **a != Rect::real(whole(0)));
            Vec::from_iter(terms.map(|(k, a)| format!("({a}) z^{k}"))).join(" + ")
        };
        let julia = match self {
            Subject::Mandelbrot => return write!(f, "M, the Mandelbrot set"),
            Subject::Julia(julia) => julia,
            Subject::Rational(Quotient { numerator, denominator }) => {
                return write!(f, "the basins of ({})/({})", terms(numerator), terms(denominator));
            }
            Subject::Family(Family { fold, degree, c }) => {
                let z = match fold {
                    Fold::Identity => "z",
                    Fold::Conjugate => "conj(z)",
                    Fold::Absolute => "(|Re z| + |Im z| i)",
                };
                let c = c.as_ref().map_or("each sample, with z_0 = 0".into(), |c| {
                    format!("{c}, with z_0 = each sample")
                });
                return write!(f, "the map {z}^{degree} + c, for c = {c}");
            }
        };
        if let Some(c) = julia.c() {
            return write!(f, "K, the filled Julia set of z^2 + c, for c = {c}");
        }
        write!(f, "K, the filled Julia set of {}", terms(&julia.coefficients))
    }
}

fn digits(text: &str) -> Result<Integer> {
    ensure!(text.bytes().all(|byte| byte.is_ascii_digit()), "{text:?} is not a number");
    text.parse().ok().context("a number has no digits")
}

/// A number such as `-3/4` or `2`.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Fraction(pub Rational);

impl TryFrom<String> for Fraction {
    type Error = Error;

    fn try_from(text: String) -> Result<Fraction> {
        let (sign, text) = text.strip_prefix('-').map_or((1, &*text), |rest| (-1, rest));
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        ensure!(digits(denominator)? != Integer::ZERO, "a denominator is 0");
        Ok(Fraction(whole(sign * digits(numerator)?) / whole(digits(denominator)?)))
    }
}

/// A number such as `1.5065` or `-2`, with its text.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Decimal {
    pub value: Rational,
    pub text: String,
}

impl TryFrom<String> for Decimal {
    type Error = Error;

    fn try_from(text: String) -> Result<Decimal> {
        let (sign, rest) = text.strip_prefix('-').map_or((1, &*text), |rest| (-1, rest));
        let (before, after) = rest.split_once('.').unwrap_or((rest, "0"));
        let scale = whole(Integer::from(10).pow(after.len()));
        let size = whole(digits(before)?) + whole(digits(after)?) / scale;
        Ok(Decimal { value: whole(sign) * size, text })
    }
}

impl<'de> Deserialize<'de> for Rect {
    fn deserialize<D: serde::Deserializer<'de>>(json: D) -> Result<Rect, D::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Sides {
            re: [Fraction; 2],
            im: [Fraction; 2],
        }
        let Sides { re, im } = Sides::deserialize(json)?;
        let [re, im] = [re, im].map(|side| side.map(|end| end.0));
        match re.is_sorted() && im.is_sorted() {
            true => Ok(Rect { re, im }),
            false => Err(serde::de::Error::custom("the ends of a side are in the wrong order")),
        }
    }
}
