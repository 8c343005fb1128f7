//! Gnofract 4D's `.fct`: lines of `key=value`, with sections from `[name]` to `[endsection]`.
//!
//! It follows that program's `fract4d/fractal.py`, `fract4d/c/model/fractgeometry.h` and `formulas/gf4d.frm`.

use std::f64::consts::FRAC_PI_2;

use mandelcert_certs::{Fold, Rect};
use rug::Rational;

use super::{
    saved::{Distortion, Sampling, Saved, Setting, Settings, Stops, Width},
    shown::Shown,
    turn::Turn,
};
use crate::notation::{refusal::Parsed, text::numbered};

pub fn parse(text: &str) -> Parsed<Saved> {
    let (mut section, mut settings) = (String::new(), Settings::default());
    for (line, text) in numbered(text) {
        match (text.trim().strip_prefix('['), text.split_once('=')) {
            (Some(name), _) => section = name.to_lowercase(),
            (None, Some((name, value)))
                if ["", "endsection]", "function]"].contains(&&*section) =>
            {
                settings.0.push(Setting::new(line, name, value));
            }
            _ => (),
        }
    }
    let [x, y, z, w] = ["x", "y", "z", "w"].map(|name| settings.number(name));
    let (fold, degree) = formula(&settings)?;
    // The plane of x and y is that of c, and a quarter turn toward z and w shows a Julia set.
    let is_at =
        |name: &str, angle: f64| settings.number(name).map(|x| (x.to_f64() - angle).abs() < 1e-9);
    let is_julia = is_at("xz", FRAC_PI_2)? && is_at("yw", FRAC_PI_2)?;
    let level: &[&str] =
        if is_julia { &["xy", "xw", "yz", "zw"] } else { &["xz", "yw", "xw", "yz"] };
    for angle in level.iter().filter_map(|name| settings.last(name)) {
        if !is_at(&angle.name, 0.0)? {
            return Err(angle.other_plane("of another plane than that of c or of z"));
        }
    }
    let (centre, c) = if is_julia {
        ([z?, w?], Some(Rect::point(x?, y?)))
    } else {
        ["z", "w"]
            .iter()
            .filter_map(|name| settings.last(name))
            .try_for_each(|x| x.require_formula(0))?;
        ([x?, y?], None)
    };
    let degrees = Rational::from_f64(-settings.number("xy")?.to_f64().to_degrees());
    let turn = degrees.map(|degrees| Turn::rotation(&degrees));
    let is_old = settings.last("version").is_some_and(|x| x.value.starts_with("1."));
    let is_flipped =
        settings.last("yflip").map(|x| ["1", "true"].contains(&&*x.value.to_lowercase()));
    let bailout = settings.last("@bailout").or(settings.last("bailout"));
    let other_test = settings.last("@bailfunc").or(settings.last("bailfunc"));
    Ok(Saved {
        shown: Shown::of_formula(fold, degree, c),
        centre,
        height: 0.into(),
        width: Width::AtLeast(settings.last("size").map_or(Ok(4.into()), Setting::positive)?),
        drawn_downward_by: is_flipped.unwrap_or(is_old).then_some("with this file, Gnofract 4D"),
        distortion: Distortion::of(None, settings.distortion(&[("xy", 0, "rotated")])?, turn),
        stops: Stops::at(
            settings.last("maxiter").map(Setting::count).transpose(),
            bailout.map(Setting::square_root).transpose(),
        )
        .unless(other_test.filter(|test| !["cmag", "0"].contains(&&*test.value.to_lowercase()))),
        sampling: Sampling::default(),
        notes: Vec::new(),
    })
}

fn formula(settings: &Settings) -> Parsed<(Fold, u32)> {
    if let Some(file) =
        settings.last("formulafile").filter(|x| !x.value.to_lowercase().ends_with("gf4d.frm"))
    {
        return Err(file.unread_formula());
    }
    let Some(name) = settings.last("function") else { return Ok((Fold::Identity, 2)) };
    // The parameter is a complex number, written (re,im).
    let a =
        settings.last("@a").map(|a| Setting::new(a.line, "@a", a.value.trim_matches(['(', ')'])));
    let a = a.map(|a| a.items(',')).unwrap_or_default();
    let real_from =
        |first: usize| a.iter().skip(first).try_for_each(|part| part.require_formula(0));
    let power = |usual: u32| real_from(1).and(a.first().map_or(Ok(usual), Setting::degree));
    match &*name.value.to_lowercase() {
        "mandelbrot" => Ok((Fold::Identity, 2)),
        "cubic mandelbrot" => real_from(0).map(|()| (Fold::Identity, 3)),
        "manzpower" => Ok((Fold::Identity, power(4)?)),
        "mandelbar" => Ok((Fold::Conjugate, power(2)?)),
        "burning ship" => Ok((Fold::Absolute, 2)),
        _ => Err(name.other_formula()),
    }
}
