//! Kalles Fraktaler's `.kfr`: lines of `Key: value`.
//!
//! It follows that program's `CFraktalSFT::OpenString`, `SetPosition`, `GetBailoutRadius` and
//! `Settings.cpp`. Hybrid formulas follow `hybrid.cpp` and `hybrid.h`, and the older keys follow
//! `utils/kf-tile.cpp`.

use rug::Rational;

use super::{
    saved::{Saved, Setting, Settings, Stops, Width},
    shown::Shown,
};
use crate::notation::{refusal::Parsed, text::numbered};

/// `Rotate` and `Ratio` are the keys of older versions.
const TRANSFORM: [(&str, u32, &str); 5] = [
    ("RotateAngle", 0, "rotated"),
    ("Rotate", 0, "rotated"),
    ("StretchAmount", 0, "skewed"),
    ("Ratio", 360, "skewed"),
    ("ExponentialMap", 0, "an exponential map"),
];

const HIGH_RADIUS: u32 = 10_000;

pub fn parse(text: &str) -> Parsed<Saved> {
    let setting = |(line, text): (usize, &str)| {
        text.split_once(':').map(|(name, value)| Setting::new(line, name, value))
    };
    let settings = Settings(numbered(text).filter_map(setting).collect());
    require_mandelbrot(&settings)?;
    TRANSFORM.iter().try_for_each(|(name, ..)| settings.only(name).map(drop))?;
    let required = |name| settings.only(name)?.ok_or(format!("it has no line '{name}: ...'"));
    let upward = settings.only("ImagPointsUp")?.map(Setting::number).transpose()?;
    Ok(Saved {
        shown: Shown::Mandelbrot,
        centre: [required("Re")?.number()?, required("Im")?.number()?],
        height: 4 / required("Zoom")?.positive()?,
        width: Width::Free,
        drawn_downward_by: upward.is_none_or(|flag| flag == 0).then_some("Kalles Fraktaler"),
        distortion: settings.distortion(&TRANSFORM)?,
        notes: Vec::new(),
        stops: Stops {
            iterations: settings.only("Iterations").and_then(|x| x.map(Setting::count).transpose()),
            escape_radius: escape_radius(&settings).map(Some),
        },
    })
}

/// A hybrid formula, where one is in use, takes the place of the type and the power.
fn require_mandelbrot(settings: &Settings) -> Parsed<()> {
    let require = |name, usual| settings.only(name)?.map_or(Ok(()), |x| x.require_formula(usual));
    require("SeedR", 0).and(require("SeedI", 0))?;
    let switch = settings.only("UseHybridFormula")?;
    let Some(switch) = switch.filter(|switch| switch.number() != Ok(0.into())) else {
        return require("FractalType", 0).and(require("Power", 2));
    };
    let formula = settings.only("HybridFormula")?;
    let formula = formula.ok_or_else(|| switch.refusal("no line gives the HybridFormula"))?;
    // The first field says where the loop starts, which is all one if each stanza is the same.
    let stanzas = formula.value.split_once('/').map(|(_, stanzas)| stanzas);
    if stanzas.is_some_and(|stanzas| stanzas.split('/').all(is_square)) {
        return Ok(());
    }
    Err(formula.refusal("it is another formula than z^2 + c, or a form of it that is not read"))
}

/// A stanza is `repeats|line|line...`. It applies its lines in turn, and then adds c.
fn is_square(stanza: &str) -> bool {
    stanza.split('|').skip(1).map(line_power).product::<Option<f64>>() == Some(2.0)
}

/// The n of a line that is z^n. A line is `operator;operator;how they combine`.
fn line_power(line: &str) -> Option<f64> {
    let [one, two, combination] = line.split(';').collect::<Vec<_>>().try_into().ok()?;
    let (one, two) = (monomial(one)?, monomial(two)?);
    match (one, two, combination.trim()) {
        ((1.0, n), (0.0, _), "0" | "1") | ((0.0, _), (1.0, n), "0") => Some(n),
        ((1.0, n), (1.0, m), "2") => Some(n + m),
        _ => None,
    }
}

/// The real a and the n of an operator that is a z^n. It is `|x|,|y|,-x,-y,n,re a,im a`.
fn monomial(operator: &str) -> Option<(f64, f64)> {
    let fields: Option<Vec<f64>> = operator.split(',').map(|x| x.trim().parse().ok()).collect();
    match fields?[..] {
        [0.0, 0.0, 0.0, 0.0, n, a, 0.0] if n >= 0.0 && n.fract() == 0.0 => Some((a, n)),
        [0.0, 0.0, 1.0, 1.0, 2.0, a, 0.0] => Some((a, 2.0)),
        _ => None,
    }
}

/// Older files have `SmoothMethod` alone, which numbers the first three presets in the same way.
fn escape_radius(settings: &Settings) -> Parsed<Rational> {
    if let Some(norm) = settings.only("BailoutNormPreset")?.filter(|norm| norm.value != "1") {
        return Err(norm.other_test());
    }
    let preset = settings.only("BailoutRadiusPreset")?.or(settings.only("SmoothMethod")?);
    let Some(preset) = preset else { return Ok(HIGH_RADIUS.into()) };
    match (preset.value.as_str(), settings.only("BailoutRadiusCustom")?) {
        ("0", _) => Ok(HIGH_RADIUS.into()),
        ("1" | "2", _) => Ok(2.into()),
        ("3", Some(custom)) => custom.positive(),
        _ => Err(preset.refusal("it names no escape radius")),
    }
}
