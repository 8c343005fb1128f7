//! Fraktaler 3's `.f3.toml`, which leaves out every key that has its default value.
//!
//! It follows that program's manual, `src/param.h` and `src/param.cc`. The direction of the axis
//! follows the way in which it imports `.kfr` files.

use super::{
    saved::{Saved, Setting, Settings, Stops, Width},
    shown::Shown,
};
use crate::notation::refusal::Parsed;

const TRANSFORM: [(&str, u32, &str); 2] =
    [("transform.rotate", 0, "rotated"), ("transform.stretch_amount", 0, "skewed")];

pub fn parse(settings: &Settings) -> Parsed<Saved> {
    let ours = settings.last("program").is_some_and(|program| program.value == "fraktaler-3");
    let location = ["location.real", "location.imag", "location.zoom"];
    let [re, im, zoom] = location.map(|name| settings.last(name));
    if !ours && re.or(im).or(zoom).is_none() {
        return Err("it has no location.real, location.imag or location.zoom, as Fraktaler 3 \
                    writes, and no real, imag or zoom, as rust-fractal does"
            .into());
    }
    settings.0.iter().try_for_each(require_mandelbrot)?;
    let flag = |name| settings.last(name).filter(|setting| setting.value != "false");
    let unrolled = flag("transform.exponential_map").map(|x| x.distorted("an exponential map"));
    let flipped = flag("transform.reflect").xor(flag("transform.vertical_flip"));
    let coordinate = |setting: Option<&Setting>| setting.map_or(Ok(0.into()), Setting::number);
    let [iterations, radius] =
        ["bailout.iterations", "bailout.escape_radius"].map(|name| settings.last(name));
    Ok(Saved {
        shown: Shown::Mandelbrot,
        centre: [coordinate(re)?, coordinate(im)?],
        height: 4 / zoom.map_or(Ok(1.into()), Setting::positive)?,
        width: Width::Free,
        drawn_downward_by: flipped.map(|_| "with this file, Fraktaler 3"),
        distortion: settings.distortion(&TRANSFORM)?.or(unrolled),
        notes: Vec::new(),
        stops: Stops {
            iterations: iterations.map_or(Ok(1024), Setting::count).map(Some),
            escape_radius: radius.map_or(Ok(625.into()), Setting::positive).map(Some),
        },
    })
}

fn require_mandelbrot(setting: &Setting) -> Parsed<()> {
    let words = || setting.value.split_whitespace().filter(|&word| word != "store");
    let usual = match setting.name.strip_prefix("formula.") {
        Some("power") => setting.value == "2",
        Some("abs_x" | "abs_y" | "neg_x" | "neg_y") => setting.value == "false",
        Some("opcodes") => words().eq(["sqr", "add"]) || setting.value.is_empty(),
        _ => true,
    };
    if usual { Ok(()) } else { Err(setting.other_formula()) }
}
