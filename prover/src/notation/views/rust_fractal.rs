//! The locations of rust-fractal: TOML with the keys `real`, `imag` and `zoom`.
//!
//! It follows that program's `FractalRenderer` in `src/renderer.rs`, and `src/util/mod.rs`. The
//! program samples its first and last rows on the edges of the view.

use rug::Rational;

use super::{
    saved::{Saved, Setting, Settings, Stops, Width},
    shown::Shown,
};
use crate::notation::refusal::Parsed;

const ESCAPE_RADIUS: u32 = 100_000_000;

pub fn is_location(settings: &Settings) -> bool {
    ["real", "imag", "zoom"].iter().any(|name| settings.last(name).is_some())
}

pub fn parse(settings: &Settings) -> Parsed<Saved> {
    let kind = settings.last("fractal_type");
    if let Some(other) = kind.filter(|kind| !kind.value.eq_ignore_ascii_case("mandelbrot")) {
        return Err(other.other_formula());
    }
    settings.last("fractal_power").map_or(Ok(()), |power| power.require_formula(2))?;
    let number = |name, usual: Rational| settings.last(name).map_or(Ok(usual), Setting::number);
    Ok(Saved {
        shown: Shown::Mandelbrot,
        centre: [number("real", (-3, 4).into())?, number("imag", 0.into())?],
        height: 4 / settings.last("zoom").map_or(Ok(1.into()), Setting::positive)?,
        width: Width::Free,
        drawn_downward_by: Some("rust-fractal"),
        distortion: settings.distortion(&[("rotate", 0, "rotated")])?,
        stops: Stops {
            iterations: settings.last("iterations").map_or(Ok(1000), Setting::count).map(Some),
            escape_radius: Ok(Some(ESCAPE_RADIUS.into())),
        },
        notes: Vec::new(),
    })
}
