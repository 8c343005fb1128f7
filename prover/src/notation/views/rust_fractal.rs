//! The locations of rust-fractal: TOML with the keys `real`, `imag` and `zoom`.
//!
//! It follows that program's `FractalRenderer` in `src/renderer.rs`, and `src/util/mod.rs`.

use mandelcert_certs::Fold;
use rug::Rational;

use super::{
    jitter::Jitter,
    saved::{Distortion, Program, Sampling, Saved, Setting, Settings, Stops, Width},
    shown::Shown,
    turn::Turn,
};
use crate::notation::refusal::Parsed;

pub const ESCAPE_RADIUS: u32 = 100_000_000;

pub fn is_location(settings: &Settings) -> bool {
    ["real", "imag", "zoom"].iter().any(|name| settings.last(name).is_some())
}

pub fn parse(settings: &Settings) -> Parsed<Saved> {
    let fold = match settings.last("fractal_type") {
        None => Fold::Identity,
        Some(kind) if kind.value.eq_ignore_ascii_case("mandelbrot") => Fold::Identity,
        Some(kind) if kind.value.eq_ignore_ascii_case("burningship") => Fold::Absolute,
        Some(kind) => return Err(kind.other_formula()),
    };
    let degree = settings.last("fractal_power").map_or(Ok(2), Setting::degree)?;
    let number = |name, usual: Rational| settings.last(name).map_or(Ok(usual), Setting::number);
    let turn = Turn::rotation(&settings.number("rotate")?);
    // Its jitter is Gaussian, with this standard deviation.
    let deviation = number("jitter_factor", (1, 5).into())?.to_f64().abs();
    let jitter = settings.last("jitter").filter(|switch| switch.value != "false");
    let iterations = settings.last("iterations").map_or(Ok(1000), Setting::count);
    Ok(Saved {
        shown: Shown::of_formula(fold, degree, None),
        centre: [number("real", (-3, 4).into())?, settings.number("imag")?],
        height: 4 / settings.last("zoom").map_or(Ok(1.into()), Setting::positive)?,
        width: Width::Free,
        drawn_downward_by: Some("rust-fractal"),
        distortion: Distortion::of(
            None,
            settings.distortion(&[("rotate", 0, "rotated")])?,
            Some(turn),
        ),
        stops: Stops::at(iterations.map(Some), Ok(Some(ESCAPE_RADIUS.into()))),
        sampling: Sampling {
            jitter: jitter.map(|_| Jitter::Unrecorded(6.0 * deviation)),
            ..Sampling::by(Program::RustFractal)
        },
        notes: Vec::new(),
    })
}
