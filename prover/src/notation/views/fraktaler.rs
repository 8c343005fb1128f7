//! Fraktaler 3's `.f3.toml`, which leaves out every key that has its default value.
//!
//! It follows that program's manual, `src/param.cc`, `src/matrix.h`, `src/floatexp.h`, `src/hybrid.cc`
//! and `src/batch.cc`.
//! The direction of the axis follows the way in which it imports `.kfr` files.

use std::f64::consts::{LN_10, LOG10_2};

use mandelcert_certs::{Fold, show::rounded};
use rug::Rational;

use super::{
    jitter::Jitter,
    saved::{Distortion, Program, Sampling, Saved, Setting, Settings, Stops, Width},
    shown::Shown,
    toml_keys::FORMULA,
    turn::Turn,
};
use crate::{
    notation::{algebra::MAX_DEGREE, refusal::Parsed},
    numeric::{log2, two_to},
};

const TURNS: [(&str, u32, &str); 2] =
    [("transform.rotate", 0, "rotated"), ("transform.stretch_amount", 0, "skewed")];
const SWITCHES: [&str; 4] = ["abs_x", "abs_y", "neg_x", "neg_y"];

pub fn parse(settings: &Settings) -> Parsed<Saved> {
    let ours = settings.last("program").is_some_and(|program| program.value == "fraktaler-3");
    let location = ["location.real", "location.imag", "location.zoom"];
    let [re, im, zoom] = location.map(|name| settings.last(name));
    if !ours && re.or(im).or(zoom).is_none() {
        return Err("it has no location.real, location.imag or location.zoom, as Fraktaler 3 \
                    writes, and no real, imag or zoom, as rust-fractal does"
            .into());
    }
    let flag = |name| settings.last(name).filter(|setting| setting.value != "false");
    let unrolled = flag("transform.exponential_map").map(|x| x.distorted("an exponential map"));
    let [is_reflected, is_flipped] =
        ["transform.reflect", "transform.vertical_flip"].map(|x| flag(x).is_some());
    let degrees = settings.number("transform.rotate")? * if is_reflected { -1 } else { 1 };
    let amount = settings.number("transform.stretch_amount")? / 100u8;
    let stretch = Turn::stretch(&amount, &settings.number("transform.stretch_angle")?);
    let turn = stretch.map(|stretch| stretch.then(&Turn::rotation(&degrees)));
    let [iterations, radius, factor] =
        ["bailout.iterations", "bailout.escape_radius", "render.zoom_out_factor"]
            .map(|name| settings.last(name));
    let subframe = settings.number("render.prng_seed")?.numer().to_u32_wrapping();
    let zoom_out =
        flag("render.zoom_out_sequence").map(|_| factor.map_or(Ok(2.into()), Setting::positive));
    Ok(Saved {
        shown: shown(settings)?,
        centre: [settings.number(location[0])?, settings.number(location[1])?],
        height: 4 / zoom.map_or(Ok(1.into()), Setting::positive)?,
        width: Width::Free,
        drawn_downward_by: (is_reflected != is_flipped).then_some("with this file, Fraktaler 3"),
        distortion: Distortion::of(unrolled, settings.distortion(&TURNS)?, turn),
        sampling: Sampling {
            jitter: Some(Jitter::Fraktaler3 { subframe, is_flipped }),
            zoom_out: zoom_out.transpose()?,
            ..Sampling::by(Program::Fraktaler3)
        },
        notes: Vec::new(),
        stops: Stops::at(
            iterations.map_or(Ok(1024), Setting::count).map(Some),
            radius.map_or(Ok(625.into()), Setting::positive).map(Some),
        ),
    })
}

/// For the settings inside a picture. The program prints their zoom by way of a logarithm of 24 bits, so
/// we take a zoom of few digits that would be printed so, if there is one.
pub fn as_printed(mut saved: Saved) -> Saved {
    let zoom: Rational = 4 / saved.height.clone();
    let logarithm = (log2(&zoom).unsigned_abs() as f64 * LOG10_2).max(1.0) + 0.5;
    saved.sampling.doubt = LN_10 * two_to(i64::from((logarithm as u64).ilog2()) - 23) + 2e-7;
    let is_near = |short: &Rational| {
        ((short.clone() / &zoom).to_f64() - 1.0).abs() < 0.6 * saved.sampling.doubt
    };
    if let Some(short) = [false, true].map(|up| rounded(&zoom, 2, up)).into_iter().find(is_near) {
        saved.height = 4 / short;
    }
    saved
}

/// The program takes its formulas by turns, so all must be the same.
fn shown(settings: &Settings) -> Parsed<Shown> {
    let mut chosen = None;
    for table in settings.0.split(|setting| setting.name == FORMULA).skip(1) {
        let keys =
            Settings(table.iter().filter(|x| x.name.starts_with(FORMULA)).cloned().collect());
        let (map, named) = (formula(&keys)?, keys.0.first().or(settings.last(FORMULA)));
        if map.is_none() || chosen.is_some_and(|chosen| Some(chosen) != map) {
            return Err(named.map_or(String::new(), Setting::other_formula));
        }
        chosen = map;
    }
    Ok(chosen.map_or(Shown::Mandelbrot, |(fold, degree)| Shown::of_formula(fold, degree, None)))
}

/// The fold and the degree of one table of the array.
fn formula(keys: &Settings) -> Parsed<Option<(Fold, u32)>> {
    let key = |name: &str| keys.last(&format!("{FORMULA}.{name}"));
    let mut switches = SWITCHES.map(|name| key(name).is_some_and(|x| x.value != "false"));
    let mut degree = key("power").map_or(Ok(2), Setting::degree)?;
    if let Some(opcodes) = key("opcodes").filter(|x| !x.value.is_empty()) {
        let mut words =
            opcodes.value.split_whitespace().skip_while(|word| *word == "store").peekable();
        switches = SWITCHES.map(|name| words.next_if_eq(&name.replace('_', "")).is_some());
        // Only a fold that comes before it is in the stored value.
        let mut stored = switches.iter().all(|is_on| !is_on).then_some(1);
        degree = 1;
        loop {
            match (words.next(), stored) {
                _ if degree > MAX_DEGREE as u32 => return Ok(None),
                (Some("store"), _) => stored = Some(degree),
                (Some("sqr"), _) => degree *= 2,
                (Some("mul"), Some(stored)) => degree += stored,
                (Some("add"), _) if words.peek().is_none() && degree > 1 => break,
                _ => return Ok(None),
            }
        }
    }
    Ok(Shown::fold(switches, degree % 2 == 0).map(|fold| (fold, degree)))
}
