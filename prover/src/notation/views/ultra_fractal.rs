//! Ultra Fractal's parameters, which are entries with sections such as `mapping:` and `formula:`.
//!
//! The program's source is not public, so this follows files that it has saved. They do not tell in which
//! direction its angles run, and so those are not followed.

use mandelcert_certs::{Fold, Rect};
use rug::Rational;

use super::{
    entries::entry,
    saved::{Distortion, Sampling, Saved, Setting, Settings, Stops, Width},
    shown::Shown,
};
use crate::notation::refusal::Parsed;

const DISTORTIONS: [(&str, u32, &str); 3] =
    [("angle", 0, "rotated"), ("stretch", 1, "skewed"), ("skew", 0, "skewed")];

pub fn parse(text: &str, wanted: Option<&str>) -> Parsed<Saved> {
    if text.lines().any(|line| line.starts_with("::")) {
        return Err("its parameters are compressed: save them again with that option off".into());
    }
    let all = entry(text, wanted)?.settings.0;
    let section = |name: &str| {
        let rest = all.iter().skip_while(|setting| setting.name != name).skip(1);
        let keys = rest.take_while(|setting| !setting.name.ends_with(':'));
        Settings(keys.map(|x| Setting::new(x.line, &x.name, x.value.trim_matches('"'))).collect())
    };
    let (mapping, formula) = (section("mapping:"), section("formula:"));
    if let Some(count) = mapping.last("transforms").filter(|count| count.value != "0") {
        return Err(count.other_plane("transformed"));
    }
    let centre = pair(mapping.last("center").ok_or("it has no center= in a section mapping:")?)?;
    let magnification = mapping.last("magn").map_or(Ok(1.into()), Setting::positive)?;
    let layers = all.iter().filter(|setting| setting.name == "mapping:").count();
    Ok(Saved {
        shown: shown(&formula)?,
        centre,
        height: 3 / magnification.clone(),
        width: Width::AtLeast(4 / magnification),
        drawn_downward_by: None,
        distortion: Distortion::of(mapping.distortion(&DISTORTIONS)?, None, None),
        stops: Stops::at(
            formula.last("maxiter").map(Setting::count).transpose(),
            formula.last("p_bailout").map(Setting::square_root).transpose(),
        ),
        sampling: Sampling::default(),
        notes: Vec::from_iter(
            (layers > 1).then(|| format!("the file has {layers} layers, and the first is read")),
        ),
    })
}

fn pair(setting: &Setting) -> Parsed<[Rational; 2]> {
    match &setting.items('/')[..] {
        [re] => Ok([re.number()?, 0.into()]),
        [re, im] => Ok([re.number()?, im.number()?]),
        _ => Err(setting.refusal("expected re/im")),
    }
}

fn shown(formula: &Settings) -> Parsed<Shown> {
    let name = formula.last("entry").ok_or("it has no entry= in a section formula:")?;
    if let Some(file) =
        formula.last("filename").filter(|x| !x.value.eq_ignore_ascii_case("standard.ufm"))
    {
        return Err(file.unread_formula());
    }
    let parts = |name: &str| formula.last(name).map(|pair| pair.items('/')).unwrap_or_default();
    let power = parts("p_power");
    power.iter().skip(1).chain(&parts("p_start")).try_for_each(|part| part.require_formula(0))?;
    let c = match &*name.value.to_lowercase() {
        "mandelbrot" | "fastmandel" => None,
        "julia" | "fastjulia" => {
            let [re, im] = pair(formula.last("p_seed").ok_or("its Julia set has no p_seed=")?)?;
            Some(Rect::point(re, im))
        }
        _ => return Err(name.other_formula()),
    };
    Ok(Shown::of_formula(Fold::Identity, power.first().map_or(Ok(2), Setting::degree)?, c))
}
