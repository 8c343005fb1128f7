//! Kalles Fraktaler's `.kfr`: lines of `Key: value`.
//!
//! It follows that program's `CFraktalSFT::OpenString`, `SetPosition`, `GetBailoutRadius`,
//! `GetPixelCoordinates`, `Settings.cpp` and `common/matrix.cpp`. Hybrid formulas follow `hybrid.cpp` and
//! `hybrid.h`, and the older keys follow `utils/kf-tile.cpp`.

use mandelcert_certs::Fold;
use rug::Rational;

use super::{
    jitter::Jitter,
    saved::{Distortion, Program, Sampling, Saved, Setting, Settings, Stops, Width},
    shown::Shown,
    turn::Turn,
};
use crate::notation::{algebra::MAX_DEGREE, refusal::Parsed, text::numbered};

const TURNS: [(&str, u32, &str); 2] =
    [("RotateAngle", 0, "rotated"), ("StretchAmount", 0, "skewed")];
/// `Rotate` and `Ratio` are the keys of older versions.
const UNFOLLOWED: [(&str, u32, &str); 3] = [
    ("Rotate", 0, "rotated"),
    ("Ratio", 360, "skewed"),
    ("ExponentialMap", 0, "an exponential map"),
];

const HIGH_RADIUS: u32 = 10_000;

fn settings(text: &str) -> Settings {
    let setting = |(line, text): (usize, &str)| {
        text.split_once(':').map(|(name, value)| Setting::new(line, name, value))
    };
    Settings(numbered(text).filter_map(setting).collect())
}

pub fn parse(text: &str) -> Parsed<Saved> {
    let settings = settings(text);
    let shown = shown(&settings)?;
    TURNS.iter().chain(&UNFOLLOWED).try_for_each(|(name, ..)| settings.only(name).map(drop))?;
    let required = |name| settings.only(name)?.ok_or(format!("it has no line '{name}: ...'"));
    let upward = settings.only("ImagPointsUp")?.map(Setting::number).transpose()?;
    let is_downward = upward.is_none_or(|flag| flag == 0);
    let rotation = Turn::rotation(&settings.number("RotateAngle")?);
    let stretch =
        Turn::stretch(&settings.number("StretchAmount")?, &settings.number("StretchAngle")?);
    let turn = stretch.map(|stretch| rotation.then(&stretch));
    let turn = turn.map(|turn| if is_downward { turn } else { turn.mirrored() });
    // `real` and `imag` are the weights of the two parts in the test.
    let other_test =
        ["BailoutNormPreset", "real", "imag"].into_iter().filter_map(|name| settings.last(name));
    let other_test = other_test.into_iter().find(|setting| setting.number() != Ok(1.into()));
    let iterations = settings.only("Iterations").and_then(|x| x.map(Setting::count).transpose());
    Ok(Saved {
        shown,
        centre: [required("Re")?.number()?, required("Im")?.number()?],
        height: 4 / required("Zoom")?.positive()?,
        width: Width::Free,
        drawn_downward_by: is_downward.then_some("Kalles Fraktaler"),
        distortion: Distortion::of(
            settings.distortion(&UNFOLLOWED)?,
            settings.distortion(&TURNS)?,
            turn,
        ),
        sampling: sampling(text)?,
        notes: Vec::new(),
        stops: Stops::at(iterations, escape_radius(&settings).map(Some)).unless(other_test),
    })
}

/// A `.kfr` file does not say whether there is jitter, but a `.kfs` file and a picture's comment do.
pub fn sampling(text: &str) -> Parsed<Sampling> {
    let settings = settings(text);
    let seed = settings.number("JitterSeed")?.trunc().numer().to_u32_wrapping();
    let scale = settings.last("JitterScale").map_or(Ok(1.into()), Setting::number)?.to_f64();
    let is_gaussian = settings.number("JitterShape")? == 1;
    Ok(Sampling {
        jitter: (seed != 0 && scale != 0.0).then_some(Jitter::Kalles { seed, scale, is_gaussian }),
        is_jitter_elsewhere: settings.last("JitterSeed").is_none(),
        ..Sampling::by(Program::KallesFraktaler)
    })
}

/// A hybrid formula, where one is in use, takes the place of the type and the power.
fn shown(settings: &Settings) -> Parsed<Shown> {
    let require = |name| settings.only(name)?.map_or(Ok(()), |x| x.require_formula(0));
    require("SeedR").and(require("SeedI"))?;
    let switch = settings.only("UseHybridFormula")?;
    let Some(switch) = switch.filter(|switch| switch.number() != Ok(0.into())) else {
        let fold = match settings.only("FractalType")? {
            None => Fold::Identity,
            Some(kind) => match kind.number()? {
                number if number == 0 => Fold::Identity,
                number if number == 1 => Fold::Absolute,
                number if number == 4 => Fold::Conjugate,
                _ => return Err(kind.other_formula()),
            },
        };
        return Ok(Shown::of_formula(
            fold,
            settings.only("Power")?.map_or(Ok(2), Setting::degree)?,
            None,
        ));
    };
    let formula = settings.only("HybridFormula")?;
    let formula = formula.ok_or_else(|| switch.refusal("no line gives the HybridFormula"))?;
    // The first field says where the loop starts, which is all one if each stanza is the same.
    let mut stanzas = formula.value.split('/').skip(1).map(stanza);
    match stanzas.next().flatten() {
        Some(first @ (fold, degree)) if stanzas.all(|other| other == Some(first)) => {
            Ok(Shown::of_formula(fold, degree, None))
        }
        _ => {
            Err(formula
                .refusal("it is another formula than z^d + c, or a form of it that is not read"))
        }
    }
}

/// A stanza is `repeats|line|line...`. It applies its lines in turn, and then adds c.
fn stanza(text: &str) -> Option<(Fold, u32)> {
    let mut lines = text.split('|').skip(1).map(line);
    let (fold, first) = lines.next()??;
    let later = lines.map(|line| line.filter(|line| line.0 == Fold::Identity).map(|line| line.1));
    let degree = first * later.product::<Option<f64>>()?;
    (2.0..=MAX_DEGREE as f64).contains(&degree).then_some((fold, degree as u32))
}

/// The fold and the n of a line that is fold(z)^n. A line is `operator;operator;how they combine`.
fn line(text: &str) -> Option<(Fold, f64)> {
    let [one, two, combination] = text.split(';').collect::<Vec<_>>().try_into().ok()?;
    match (monomial(one)?, monomial(two)?, combination.trim()) {
        ((1.0, fold, n), (0.0, ..), "0" | "1") | ((0.0, ..), (1.0, fold, n), "0") => {
            Some((fold, n))
        }
        ((1.0, fold, n), (1.0, other, m), "2") if fold == other => Some((fold, n + m)),
        _ => None,
    }
}

/// The real a, the fold and the n of an operator that is a fold(z)^n. It is `|x|,|y|,-x,-y,n,re a,im a`.
fn monomial(operator: &str) -> Option<(f64, Fold, f64)> {
    let fields: Option<Vec<f64>> = operator.split(',').map(|x| x.trim().parse().ok()).collect();
    let [abs_x, abs_y, neg_x, neg_y, n, a, 0.0] = fields?[..] else { return None };
    let fold = Shown::fold([abs_x, abs_y, neg_x, neg_y].map(|flag| flag != 0.0), n % 2.0 == 0.0)?;
    (n >= 0.0 && n.fract() == 0.0).then_some((a, fold, n))
}

/// Older files have `SmoothMethod` alone, which numbers the first three presets in the same way.
fn escape_radius(settings: &Settings) -> Parsed<Rational> {
    let preset = settings.only("BailoutRadiusPreset")?.or(settings.only("SmoothMethod")?);
    let Some(preset) = preset else { return Ok(HIGH_RADIUS.into()) };
    match (preset.value.as_str(), settings.only("BailoutRadiusCustom")?) {
        ("0", _) => Ok(HIGH_RADIUS.into()),
        ("1" | "2", _) => Ok(2.into()),
        ("3", Some(custom)) => custom.positive(),
        _ => Err(preset.refusal("it names no escape radius")),
    }
}
