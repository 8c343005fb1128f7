//! Fractint's `.par`: entries of the form `name { key=value ... }`.
//!
//! It follows version 19.6: the manual on `CORNERS=`, `CENTER-MAG=`, `MAXITER=` and the bailout test,
//! `cvtcorners` in `miscres.c`, `cmdfiles.c`, and the defaults in `fractalp.c`.

use mandelcert_certs::Rect;
use rug::{Integer, Rational, ops::Pow};

use super::{
    saved::{Saved, Setting, Settings, Stops, Width},
    shown::Shown,
};
use crate::notation::{
    refusal::{Parsed, at_line, quote},
    text::numbered,
};

struct Entry {
    name: String,
    line: usize,
    settings: Settings,
}

/// Where an entry puts its picture.
struct Placement {
    centre: [Rational; 2],
    height: Rational,
    width: Width,
    distortion: Option<String>,
}

pub fn parse(text: &str, wanted: Option<&str>) -> Parsed<Saved> {
    let Entry { line, settings, .. } = choose(entries(text)?, wanted)?;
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
            let sides = if shown == Shown::Mandelbrot { "-2.5/1.5" } else { "-2/2" };
            let default = Setting::new(line, "corners", &format!("{sides}/-1.5/1.5"));
            notes.push(format!("the entry has no corners, so Fractint takes {}", default.value));
            corners(&default)?
        }
    };
    let stops = stops(&settings);
    Ok(Saved { shown, centre, height, width, drawn_downward_by: None, distortion, stops, notes })
}

fn shown(settings: &Settings) -> Parsed<Shown> {
    let list = |name| settings.last(name).map(|list| list.items('/'));
    let Some(kind) = settings.last("type") else { return mandelbrot(settings) };
    match (&*kind.value.to_lowercase(), list("params")) {
        ("mandel" | "mandelfp", _) => mandelbrot(settings),
        ("julia" | "juliafp", None) => Ok(Shown::Quadratic(Rect::point((3, 10), (3, 5)))),
        ("julia" | "juliafp", Some(parts)) => {
            let part = |k: usize| parts.get(k).map_or(Ok(0.into()), Setting::number);
            Ok(Shown::Quadratic(Rect::point(part(0)?, part(1)?)))
        }
        ("formula", _) => Err(kind.unread_formula()),
        _ => Err(kind.other_formula()),
    }
}

/// Refuses the keys that move the start of the orbit.
fn mandelbrot(settings: &Settings) -> Parsed<Shown> {
    let start = settings.last("initorbit").filter(|x| !x.value.eq_ignore_ascii_case("pixel"));
    for list in start.into_iter().chain(settings.last("params")) {
        list.items('/').iter().take(2).try_for_each(|part| part.require_formula(0))?;
    }
    Ok(Shown::Mandelbrot)
}

fn stops(settings: &Settings) -> Stops {
    let potential = settings.last("potential").and_then(|list| list.items('/').into_iter().nth(2));
    let potential = potential.filter(|modulus| modulus.number() != Ok(0.into()));
    let biomorph = settings.last("biomorph").filter(|colour| colour.value != "-1");
    let other_test = settings.last("bailoutest").filter(|x| !x.value.eq_ignore_ascii_case("mod"));
    let escape_radius = match (other_test, potential.as_ref().or(settings.last("bailout"))) {
        (Some(test), _) => Err(test.other_test()),
        (None, Some(square)) => square.square_root(),
        (None, None) => Ok(if biomorph.is_some() { 10 } else { 2 }.into()),
    };
    let iterations = settings.last("maxiter").map_or(Ok(150), Setting::count);
    Stops { iterations: iterations.map(Some), escape_radius: escape_radius.map(Some) }
}

fn center_mag(setting: &Setting) -> Parsed<Placement> {
    let items = setting.items('/');
    let ([re, im, magnification, rest @ ..], ..=6) = (items.as_slice(), items.len()) else {
        return Err(setting.refusal("expected X/Y/Mag, and perhaps /Xmagfactor/Rotation/Skew"));
    };
    let angles = [("center-mag's rotation", "rotated"), ("center-mag's skew", "skewed")];
    let mut distortion = None;
    for (angle, (name, how)) in rest.iter().skip(1).zip(angles) {
        distortion = distortion.or(angle.named(name).distortion(0, how)?);
    }
    let height: Rational = 2 / magnification.named("center-mag's Mag").positive()?;
    // Fractint's screen is 4:3, and it reads a factor of 0 as 1.
    let width = match rest.first().map(Setting::number).transpose()? {
        Some(factor) if factor < 0 => {
            distortion = Some(setting.distorted("mirrored"));
            Width::Free
        }
        Some(factor) if factor != 0 && factor != 1 => Width::Fixed(&height / factor * 4 / 3),
        _ => Width::Free,
    };
    Ok(Placement { centre: [re.number()?, im.number()?], height, width, distortion })
}

/// The screen's top left is (xmin, ymax), its bottom right (xmax, ymin), and a third point may give
/// its bottom left.
fn corners(setting: &Setting) -> Parsed<Placement> {
    let values = setting.items('/').iter().map(Setting::number).collect::<Parsed<Vec<_>>>()?;
    let ([left, right, bottom, top, third @ ..], 4 | 6) = (values.as_slice(), values.len()) else {
        return Err(setting.refusal("expected xmin/xmax/ymin/ymax"));
    };
    let centre = [left + right, bottom + top].map(|sum| Rational::from(sum) / 2);
    let (height, how) = match third {
        [x, y] if (x, y) != (left, bottom) => {
            let square = Rational::from(x - left).square() + Rational::from(y - top).square();
            (rough_root(&square), Some("rotated or skewed"))
        }
        _ if left == right => (0.into(), None),
        _ => {
            let is_turned = left > right || bottom > top;
            (Rational::from(top - bottom).abs(), is_turned.then_some("mirrored or rotated"))
        }
    };
    if height == 0 {
        return Err(setting.refusal("the view has no area"));
    }
    let width = how.map_or(Width::Fixed(Rational::from(right - left)), |_| Width::Free);
    Ok(Placement { centre, height, width, distortion: how.map(|how| setting.distorted(how)) })
}

/// A decimal that agrees with the square root to six digits or more.
fn rough_root(square: &Rational) -> Rational {
    let zeros = square.denom().significant_bits().saturating_sub(square.numer().significant_bits());
    let scale = Integer::from(10).pow(7 + zeros * 16 / 100);
    let scaled = square.numer() * scale.clone().square() / square.denom();
    Rational::from((scaled.sqrt(), scale))
}

fn choose(mut entries: Vec<Entry>, wanted: Option<&str>) -> Parsed<Entry> {
    let names: Vec<String> = entries.iter().take(8).map(|entry| quote(&entry.name)).collect();
    let names = names.join(", ") + if entries.len() > names.len() { ", ..." } else { "" };
    match (wanted, entries.len()) {
        (_, 0) => Err("it has no entry of the form 'name { ... }'".into()),
        (None, 1) => Ok(entries.remove(0)),
        (None, count) => Err(format!("it has {count} entries ({names}): choose one as FILE/ENTRY")),
        (Some(name), _) => {
            let found = entries.into_iter().find(|entry| entry.name.eq_ignore_ascii_case(name));
            found.ok_or(format!("it has no entry {}, only {names}", quote(name)))
        }
    }
}

fn entries(text: &str) -> Parsed<Vec<Entry>> {
    let mut entries = Vec::new();
    let mut open: Option<Entry> = None;
    let mut name = String::new();
    for (line, text) in joined_lines(text) {
        for piece in text.split_inclusive(['{', '}']) {
            let words = piece.trim_end_matches(['{', '}']);
            if let Some(entry) = &mut open {
                entry.settings.0.extend(words.split_whitespace().filter_map(|word| {
                    let reset = word.eq_ignore_ascii_case("reset").then_some((word, ""));
                    let (key, value) = word.split_once('=').or(reset)?;
                    Some(Setting::new(line, &key.to_ascii_lowercase(), value))
                }));
            } else if !words.trim().is_empty() {
                name = words.trim().into();
            }
            if piece.ends_with('}') {
                entries.extend(open.take());
            } else if piece.ends_with('{') && open.is_none() {
                let name = std::mem::take(&mut name);
                open = Some(Entry { name, line, settings: Settings::default() });
            }
        }
    }
    if let Some(entry) = open {
        return Err(at_line(entry.line, format!("the entry {} has no '}}'", quote(&entry.name))));
    }
    // The same braces hold remarks and formulas.
    entries.retain(|entry| {
        let name = entry.name.to_ascii_lowercase();
        let other = ["frm:", "ifs:", "lsys:"].iter().any(|kind| name.starts_with(kind));
        !other && name != "comment" && !entry.settings.0.is_empty()
    });
    Ok(entries)
}

/// Lines without their comments. One that ends in a backslash goes on in the next.
fn joined_lines(text: &str) -> Vec<(usize, String)> {
    let mut lines: Vec<(usize, String)> = Vec::new();
    for (line, text) in numbered(text) {
        let text = text.split(';').next().unwrap_or(text).trim();
        match lines.last_mut() {
            _ if text.is_empty() => (),
            Some((_, last)) if last.ends_with('\\') => {
                last.pop();
                last.push_str(text);
            }
            _ => lines.push((line, text.into())),
        }
    }
    lines
}
