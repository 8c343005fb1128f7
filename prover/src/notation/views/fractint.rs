//! Fractint's `.par`: entries of the form `name { key=value ... }`.
//!
//! It follows version 19.6: the manual on `CORNERS=`, `CENTER-MAG=`, `MAXITER=` and the bailout test,
//! `cvtcorners` in `miscres.c`, `cmdfiles.c`, and the defaults in `fractalp.c`.

use mandelcert_certs::{Fold, Rect};
use rug::{Integer, Rational, ops::Pow};

use super::{
    entries::{Entry, entry},
    saved::{Distortion, Program, Sampling, Saved, Setting, Settings, Stops, Width},
    shown::Shown,
    turn::Turn,
};
use crate::notation::refusal::{Parsed, at_line};

/// Where an entry puts its picture.
struct Placement {
    centre: [Rational; 2],
    height: Rational,
    width: Width,
    distortion: Option<Distortion>,
}

pub fn parse(text: &str, wanted: Option<&str>) -> Parsed<Saved> {
    let Entry { line, settings, .. } = entry(text, wanted)?;
    let shown = shown(&settings)?;
    for radius in settings.last("invert").iter().flat_map(|list| list.items('/')).take(1) {
        if radius.number()? != 0 {
            return Err(radius.other_plane("inverted"));
        }
    }
    // With no value, either key only chooses how Fractint saves.
    let places = |setting: &&Setting| {
        matches!(setting.name.as_str(), "center-mag" | "corners") && !setting.value.is_empty()
    };
    let mut notes = Vec::new();
    let Placement { centre, height, width, distortion } = match settings.0.iter().rfind(places) {
        Some(setting) if setting.name == "corners" => corners(setting)?,
        Some(setting) => center_mag(setting)?,
        None if settings.last("type").or(settings.last("reset")).is_none() => {
            return Err(at_line(line, "the entry has neither center-mag=, corners= nor type="));
        }
        None => {
            let is_power =
                settings.last("type").is_some_and(|x| x.value.eq_ignore_ascii_case("manzpower"));
            let sides = if shown == Shown::Mandelbrot || is_power { "-2.5/1.5" } else { "-2/2" };
            let default = Setting::new(line, "corners", &format!("{sides}/-1.5/1.5"));
            notes.push(format!("the entry has no corners, so Fractint takes {}", default.value));
            corners(&default)?
        }
    };
    let (stops, sampling) = (stops(&settings), Sampling::by(Program::Fractint));
    Ok(Saved {
        shown,
        centre,
        height,
        width,
        drawn_downward_by: None,
        distortion,
        stops,
        sampling,
        notes,
    })
}

fn shown(settings: &Settings) -> Parsed<Shown> {
    let Some(kind) = settings.last("type") else { return from_zero(settings, 2) };
    let params = settings.last("params").map(|list| list.items('/')).unwrap_or_default();
    let julia = |degree, usual: [(i32, i32); 2]| {
        let part = |k: usize| params.get(k).map_or(Ok(0.into()), Setting::number);
        let c = if params.is_empty() {
            Rect::point(usual[0], usual[1])
        } else {
            Rect::point(part(0)?, part(1)?)
        };
        Ok(Shown::of_formula(Fold::Identity, degree, Some(c)))
    };
    let power = || {
        params.get(3).map_or(Ok(()), |imaginary| imaginary.require_formula(0))?;
        params.get(2).map_or(Ok(2), Setting::degree)
    };
    match &*kind.value.to_lowercase() {
        "mandel" | "mandelfp" => from_zero(settings, 2),
        "mandel4" => from_zero(settings, 4),
        "manzpower" => from_zero(settings, power()?),
        "julia" | "juliafp" => julia(2, [(3, 10), (3, 5)]),
        "julia4" => julia(4, [(3, 5), (11, 20)]),
        "julzpower" => julia(power()?, [(3, 10), (3, 5)]),
        "formula" => Err(kind.unread_formula()),
        _ => Err(kind.other_formula()),
    }
}

/// Refuses the keys that move the start of the orbit.
fn from_zero(settings: &Settings, degree: u32) -> Parsed<Shown> {
    let start = settings.last("initorbit").filter(|x| !x.value.eq_ignore_ascii_case("pixel"));
    for list in start.into_iter().chain(settings.last("params")) {
        list.items('/').iter().take(2).try_for_each(|part| part.require_formula(0))?;
    }
    Ok(Shown::of_formula(Fold::Identity, degree, None))
}

fn stops(settings: &Settings) -> Stops {
    let potential = settings.last("potential").and_then(|list| list.items('/').into_iter().nth(2));
    let potential = potential.filter(|modulus| modulus.number() != Ok(0.into()));
    let biomorph = settings.last("biomorph").filter(|colour| colour.value != "-1");
    let other_test = settings.last("bailoutest").filter(|x| !x.value.eq_ignore_ascii_case("mod"));
    let escape_radius = match potential.as_ref().or(settings.last("bailout")) {
        Some(square) => square.square_root(),
        None => Ok(if biomorph.is_some() { 10 } else { 2 }.into()),
    };
    let iterations = settings.last("maxiter").map_or(Ok(150), Setting::count);
    Stops::at(iterations.map(Some), escape_radius.map(Some)).unless(other_test)
}

fn center_mag(setting: &Setting) -> Parsed<Placement> {
    let items = setting.items('/');
    let ([re, im, magnification, rest @ ..], ..=6) = (items.as_slice(), items.len()) else {
        return Err(setting.refusal("expected X/Y/Mag, and perhaps /Xmagfactor/Rotation/Skew"));
    };
    let angles = [("center-mag's rotation", "rotated"), ("center-mag's skew", "skewed")];
    let mut how = None;
    for (angle, (name, effect)) in rest.iter().skip(1).zip(angles) {
        how = how.or(angle.named(name).distortion(0, effect)?);
    }
    let [factor, rotation, skew] =
        [0, 1, 2].map(|k| rest.get(k).map_or(Ok(0.into()), Setting::number));
    // Fractint's screen is 4:3 whatever its pixels, and it reads a factor of 0 as 1.
    let factor = Some(factor?).filter(|factor| *factor != 0).unwrap_or(1.into());
    let height: Rational = 2 / magnification.named("center-mag's Mag").positive()?;
    let width = height.clone() / factor.clone().abs() * 4u8 / 3u8;
    let how = (factor < 0).then(|| setting.distorted("mirrored")).or(how);
    let (mirror, rotation) =
        (Turn::scaling(factor.clone().signum(), 1.into()), Turn::rotation(&-rotation?));
    let turn = Turn::shear(&skew?).map(|shear| mirror.then(&shear).then(&rotation));
    let width = if factor == 1 || factor < 0 { Width::Usual(width) } else { Width::Fixed(width) };
    Ok(Placement {
        centre: [re.number()?, im.number()?],
        height,
        width,
        distortion: Distortion::of(None, how, turn),
    })
}

/// The screen's top left is (xmin, ymax), its bottom right (xmax, ymin), and a third point may give
/// its bottom left.
fn corners(setting: &Setting) -> Parsed<Placement> {
    let values = setting.items('/').iter().map(Setting::number).collect::<Parsed<Vec<_>>>()?;
    let ([left, right, bottom, top, third @ ..], 4 | 6) = (values.as_slice(), values.len()) else {
        return Err(setting.refusal("expected xmin/xmax/ymin/ymax"));
    };
    let centre = [left + right, bottom + top].map(|sum| Rational::from(sum) / 2);
    let (x, y) = (third.first().unwrap_or(left), third.last().unwrap_or(bottom));
    let sides = [[right - x, bottom - y], [left - x, top - y]].map(|side| side.map(Rational::from));
    let [width, height] = sides.clone().map(|[re, im]| match re == 0 || im == 0 {
        true => (re + im).abs(),
        false => rough_root(&(re.square() + im.square())),
    });
    if width == 0 || height == 0 {
        return Err(setting.refusal("the view has no area"));
    }
    let how = match (x, y) == (left, bottom) {
        true => (left > right || bottom > top).then_some("mirrored or rotated"),
        false => Some("rotated or skewed"),
    };
    let turn = Turn::scaling(width.clone().recip(), height.clone().recip()).then(&Turn(sides));
    let width = if how.is_some() { Width::Usual(width) } else { Width::Fixed(width) };
    let distortion = Distortion::of(None, how.map(|how| setting.distorted(how)), Some(turn));
    Ok(Placement { centre, height, width, distortion })
}

/// A decimal that agrees with the square root to six digits or more.
fn rough_root(square: &Rational) -> Rational {
    let zeros = square.denom().significant_bits().saturating_sub(square.numer().significant_bits());
    let scale = Integer::from(10).pow(7 + zeros * 16 / 100);
    let scaled = square.numer() * scale.clone().square() / square.denom();
    Rational::from((scaled.sqrt(), scale))
}
