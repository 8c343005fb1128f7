//! The plain words for subjects, regions and the claims that several kinds make.

use mandelcert_certs::{
    Claims, Rect, Region, Subject,
    claims::{Audit, SampledArea},
    number::decimal,
    show,
};
use rug::Rational;

/// The most characters of an exact text, past which it is rounded outward to so many digits.
const LONGEST: usize = 160;
const DIGITS: i32 = 16;
/// The same for a bound on an area.
const LONGEST_BOUND: usize = 24;
const BOUND_DIGITS: i32 = 10;
const ROUNDED: &str = "(rounded outward: the manifest has every digit)";

fn is_long(a: &Rect) -> bool {
    // A vast number is not written out just to measure it.
    let is_vast = |end: &Rational| end.denom().significant_bits() > 1 << 12;
    a.re.iter().chain(&a.im).any(is_vast) || show::complex(a).len() > LONGEST
}

fn short(a: &Rect) -> Rect {
    if is_long(a) { show::around(a, DIGITS) } else { a.clone() }
}

/// An exact number, or a box around it if it is long.
pub fn point(a: &Rect) -> String {
    match is_long(a) {
        false => show::complex(a),
        true => format!("{} {ROUNDED}", show::complex(&short(a))),
    }
}

fn for_parameter(c: &Rect) -> String {
    let which = match (is_long(c), c.extent() == [0, 0]) {
        (false, true) => "c =",
        (false, false) => "c in",
        (true, _) => "some c in",
    };
    format!(", for {which} {}", point(c))
}

pub fn subject(subject: &Subject) -> String {
    let julia = match subject {
        Subject::Mandelbrot => return "M, the Mandelbrot set".to_owned(),
        Subject::Julia(julia) => julia,
        Subject::Rational(f) if f.numerator.iter().chain(&f.denominator).any(is_long) => {
            return "the rational map that the manifest gives".to_owned();
        }
        Subject::Rational(f) => return format!("the rational map z -> {}", show::quotient(f)),
        Subject::Family(family) => {
            let c = family
                .c
                .as_ref()
                .map_or(", with c at each pixel's sample".to_owned(), for_parameter);
            return format!("the map z -> {}{c}", show::formula(family));
        }
    };
    let f = match (julia.parameter(), julia.coefficients.iter().any(is_long)) {
        (Some(c), _) => format!("z^2 + c{}", for_parameter(c)),
        (None, false) => show::polynomial(&julia.coefficients),
        (None, true) => {
            let around: Vec<_> = julia.coefficients.iter().map(short).collect();
            format!("some of the polynomials {} {ROUNDED}", show::polynomial(&around))
        }
    };
    format!("K, the filled Julia set of {f}")
}

/// A line for the subject, and one more if its coefficients are boxes.
pub fn of_subject(about: &Subject) -> [Option<String>; 2] {
    let (coefficients, noun) = match about {
        Subject::Mandelbrot | Subject::Rational(_) => (&[][..], "map"),
        Subject::Julia(julia) => (&julia.coefficients[..], "polynomial"),
        Subject::Family(family) => (family.c.as_slice(), "map"),
    };
    let boxed = coefficients.iter().flat_map(Rect::extent).any(|side| side != 0);
    let every = match coefficients.iter().any(is_long) {
        true => "each claim holds throughout the manifest's exact boxes, not the rounded ones",
        false => &format!("each claim holds for every such {noun}"),
    };
    [Some(format!("the subject is {}", subject(about))), boxed.then(|| every.to_owned())]
}

pub fn region(Region { view, size }: &Region) -> String {
    match size {
        Some([width, height]) => format!("the view {}, in {width}x{height} pixels", place(view)),
        None => format!("the region {}", place(view)),
    }
}

/// What is said of a rectangle after its name.
fn place(rect: &Rect) -> String {
    let ends = show::complex(rect);
    if ends.len() <= LONGEST / 2 {
        return format!("is {ends}");
    }
    let [re, im] = [&rect.re, &rect.im].map(|[a, b]| Rational::from(a + b) / 2u8);
    let centre = show::complex(&Rect::point(re, im));
    let [width, height] = rect.extent().each_ref().map(show::number);
    let (exact, size) = match (&*width, &*height) {
        ("0", "0") => (format!("is {centre}"), String::new()),
        _ => {
            let size = format!("is {width} wide and {height} high");
            (format!("{size}, with its centre at {centre}"), size + ", and ")
        }
    };
    if exact.len() <= LONGEST {
        return exact;
    }
    let size = if size.len() <= LONGEST / 2 { &size } else { "" };
    format!("{size}lies within {} {ROUNDED}", show::complex(&show::around(rect, DIGITS)))
}

/// The set whose area a bundle bounds: its name, and the rectangles that tell it from others of that name.
#[derive(Clone, Copy, PartialEq)]
pub struct Measured<'a>(pub &'static str, pub &'a [Rect]);

pub const M: &str = "M";
pub const M_IN_VIEW: &str = "M in the view";
pub const K: &str = "K";

/// A line for the proved bounds, and one for the sampled ones.
pub fn bounds(claims: &Claims, measured: Option<Measured>) -> [Option<String>; 2] {
    let sampled = claims.sampled_area.as_ref().map(|SampledArea { lower, upper, error_bits }| {
        let sides = if lower.is_some() && upper.is_some() { " on each side" } else { "" };
        let lower = lower.as_ref().map_or(String::new(), |x| format!("{x} <= "));
        let upper = upper.as_ref().map_or(String::new(), |x| format!(" <= {x}"));
        format!(
            "not a theorem: {lower}sampled area(M){upper}, with a chance of error below \
             2^-{error_bits} for each try{sides}"
        )
    });
    [area(claims, measured), sampled]
}

/// A bound as the manifest has it, or rounded up or down if it is long.
pub fn bound(text: &str, up: bool) -> String {
    match decimal(text).filter(|_| text.len() > LONGEST_BOUND) {
        Some(value) => show::number(&show::rounded(&value, BOUND_DIGITS, up)),
        None => text.to_owned(),
    }
}

pub fn area(claims: &Claims, measured: Option<Measured>) -> Option<String> {
    let (area, Measured(name, _)) = claims.area.as_ref().zip(measured)?;
    let is_lengthy =
        [&area.lower, &area.upper].into_iter().flatten().any(|x| x.len() > LONGEST_BOUND);
    let shown = |bound: &String, up: bool| match decimal(bound) {
        Some(value) if is_lengthy => show::number(&show::rounded(&value, BOUND_DIGITS, up)),
        Some(_) | None => bound.clone(),
    };
    let lower = area.lower.as_ref().map_or(String::new(), |x| shown(x, false) + " <= ");
    let upper = area.upper.as_ref().map_or(String::new(), |x| format!(" <= {}", shown(x, true)));
    let mut bounds = claims.bounds().into_iter().flatten();
    let is_rounded = is_lengthy && bounds.any(|x| show::rounded(&x, BOUND_DIGITS, true) != x);
    let mark = if is_rounded { " (rounded outward)" } else { "" };
    Some(format!("{lower}area({name}){upper}{mark}"))
}

pub fn audit(claims: &Claims) -> [Option<String>; 2] {
    let Some(Audit { file, confirmed, wrong, glitch: _, boundary, undecided }) = &claims.audit
    else {
        return [None, None];
    };
    let either = |n| format!("{n} on the boundary, where either answer is right, ");
    let either = boundary.map_or(String::new(), either);
    let counts =
        format!("{confirmed} pixels confirmed, {wrong} wrong, {either}{undecided} undecided");
    let warning = format!("{file} is not certified: it is another program's, and only counted");
    [Some(format!("{file}: {counts}")), Some(warning)]
}
