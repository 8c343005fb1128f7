//! A manifest's claims in plain words.

use mandelcert_certs::{
    manifest::{Audit, Bailout, EscapeTimes, Image, Manifest, Membership, SampledArea, Subject},
    number::{Fraction, Rect, decimal},
};
use rug::Rational;

use super::show;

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

pub fn subject(subject: &Subject) -> String {
    let Subject::Julia(julia) = subject else { return "M, the Mandelbrot set".to_owned() };
    let short = |a: &Rect| if is_long(a) { show::around(a, DIGITS) } else { a.clone() };
    let f = match (julia.parameter(), julia.coefficients.iter().any(is_long)) {
        (Some(c), false) if c.extent() == [0, 0] => {
            format!("z^2 + c, for c = {}", show::complex(c))
        }
        (Some(c), false) => format!("z^2 + c, for c in {}", show::complex(c)),
        (Some(c), true) => format!("z^2 + c, for some c in {} {ROUNDED}", show::complex(&short(c))),
        (None, false) => show::polynomial(&julia.coefficients),
        (None, true) => {
            let around: Vec<_> = julia.coefficients.iter().map(short).collect();
            format!("some of the polynomials {} {ROUNDED}", show::polynomial(&around))
        }
    };
    format!("K, the filled Julia set of {f}")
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

/// The set whose area a manifest bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measured {
    Mandelbrot,
    MandelbrotInView,
    FilledJulia,
}

impl Measured {
    pub fn of(manifest: &Manifest) -> Measured {
        match (&manifest.subject, &manifest.region) {
            (Subject::Mandelbrot, None) => Measured::Mandelbrot,
            (Subject::Mandelbrot, Some(_)) => Measured::MandelbrotInView,
            (Subject::Julia(_), _) => Measured::FilledJulia,
        }
    }

    /// Whether the two manifests' areas are those of one set.
    pub fn is_shared(a: &Manifest, b: &Manifest) -> bool {
        match (&a.subject, &b.subject) {
            (Subject::Julia(f), Subject::Julia(g)) => f.coefficients == g.coefficients,
            (Subject::Mandelbrot, Subject::Mandelbrot) => {
                a.region.as_ref().map(|x| &x.view) == b.region.as_ref().map(|x| &x.view)
            }
            (Subject::Julia(_) | Subject::Mandelbrot, _) => false,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Measured::Mandelbrot => "M",
            Measured::MandelbrotInView => "M in the view",
            Measured::FilledJulia => "K",
        }
    }
}

pub(crate) fn area(manifest: &Manifest) -> Option<String> {
    let area = manifest.claims.area.as_ref()?;
    let is_lengthy =
        [&area.lower, &area.upper].into_iter().flatten().any(|x| x.len() > LONGEST_BOUND);
    let shown = |bound: &String, up: bool| match decimal(bound) {
        Some(value) if is_lengthy => show::number(&show::rounded(&value, BOUND_DIGITS, up)),
        Some(_) | None => bound.clone(),
    };
    let lower = area.lower.as_ref().map_or(String::new(), |x| shown(x, false) + " <= ");
    let upper = area.upper.as_ref().map_or(String::new(), |x| format!(" <= {}", shown(x, true)));
    let mut bounds = manifest.claims.bounds().into_iter().flatten();
    let is_rounded = is_lengthy && bounds.any(|x| show::rounded(&x, BOUND_DIGITS, true) != x);
    let mark = if is_rounded { " (rounded outward)" } else { "" };
    Some(format!("{lower}area({}){upper}{mark}", Measured::of(manifest).name()))
}

pub fn sampled_area(manifest: &Manifest) -> Option<String> {
    let SampledArea { upper, error_bits } = manifest.claims.sampled_area.as_ref()?;
    Some(format!(
        "not a theorem: sampled area(M) <= {upper}, with a chance of error below 2^-{error_bits} \
         for each try"
    ))
}

/// Lines for the subject and the region, and one for each claim.
pub fn lines(manifest: &Manifest) -> Vec<String> {
    let claims = &manifest.claims;
    let mut lines = vec![format!("the subject is {}", subject(&manifest.subject))];
    let (set, radius, start) = match &manifest.subject {
        Subject::Mandelbrot => ("M", "2".to_owned(), "0"),
        Subject::Julia(julia) => {
            let boxed = julia.coefficients.iter().flat_map(Rect::extent).any(|side| side != 0);
            let every = match julia.coefficients.iter().any(is_long) {
                true => {
                    "each claim holds throughout the manifest's exact boxes, not the rounded ones"
                }
                false => "each claim holds for every such polynomial",
            };
            lines.extend(boxed.then(|| every.to_owned()));
            (
                "K",
                show::number(&(Rational::from(1) << i32::from(julia.radius_log2))),
                "the point itself",
            )
        }
    };
    lines.extend(manifest.region.as_ref().map(|region| match region.size {
        Some([width, height]) => {
            format!("the view {}, in {width}x{height} pixels", place(&region.view))
        }
        None => format!("the region {}", place(&region.view)),
    }));
    let each = "at every point of the region";
    let side = |membership| if membership == Membership::Inside { "inside" } else { "outside" };
    let single = [
        area(manifest),
        sampled_area(manifest),
        claims.membership.map(|x| format!("every point of the region is {} {set}", side(x))),
        claims.escape_step.map(|n| {
            format!("{each}, with z_0 = {start}, |z_n| > {radius} first holds at n = {n}")
        }),
        claims.period.map(|p| format!("{each}, there is an attracting cycle of exact period {p}")),
        claims.connected.map(|x| format!("K is {}", if x { "connected" } else { "disconnected" })),
        claims.sinks.and_then(|n| match n {
            0 => None,
            1 => Some("there is at least 1 attracting cycle".to_owned()),
            _ => Some(format!("there are at least {n} attracting cycles")),
        }),
    ];
    lines.extend(single.into_iter().flatten());
    for Image { file, inside, outside, boundary, unknown } in &claims.images {
        let meet = boundary.map_or(String::new(), |n| format!("{n} meet the boundary, "));
        lines.push(format!(
            "{file}: {inside} pixels inside, {outside} outside, {meet}{unknown} unknown"
        ));
    }
    if let (Some(bailout), Some(counts)) = (&manifest.bailout, claims.escape_times) {
        let Bailout { iterations, escape_radius: Fraction(radius) } = bailout;
        let radius = show::number(radius);
        let EscapeTimes { escaped, survived, unknown } = counts;
        lines.push(format!(
            "at the centre of each pixel, with z_0 = {start}, the least n from 1 to {iterations} with \
             |z_n| > {radius} is as stored for {escaped} pixels, does not exist for {survived}, and is \
             unknown for {unknown}"
        ));
    }
    if let Some(Audit { file, confirmed, wrong, boundary, undecided }) = &claims.audit {
        let either = |n| format!("{n} on the boundary, where either answer is right, ");
        let either = boundary.map_or(String::new(), either);
        let counts =
            format!("{confirmed} pixels confirmed, {wrong} wrong, {either}{undecided} undecided");
        lines.push(format!("{file}: {counts}"));
        lines.push(format!("{file} is not certified: it is another program's, and only counted"));
    }
    lines
}
