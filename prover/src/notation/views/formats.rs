//! Which program has saved a view, by the name of its file or by its keys.

use std::path::Path;

use rug::Rational;

use super::{
    fractint, fraktaler, gnofract, kalles, rust_fractal, saved::Saved, toml_keys, typed::FORMS,
    ultra_fractal, view::View, xaos,
};
use crate::{
    error::Result,
    names::Name,
    notation::{refusal::Parsed, text},
};

const MAX_MEBIBYTES: u64 = 4;

/// `None` where the text names no file.
pub fn from_file(given: &str, aspect: &Rational) -> Option<Result<View>> {
    let whole = Path::new(given);
    // Fractint names one entry of a file as FILE.par/ENTRY.
    let (path, entry) = match whole.parent() {
        Some(file) if ["par", "upr"].contains(&&*extension(file)) && !file.is_dir() => {
            (file, whole.file_name().and_then(|name| name.to_str()))
        }
        _ => (whole, None),
    };
    let parse: &dyn Fn(&str) -> Parsed<Saved> = match extension(path).as_str() {
        "kfr" => &kalles::parse,
        "toml" => &any_toml,
        "par" => &|text| fractint::parse(text, entry),
        "upr" | "ufr" => &|text| ultra_fractal::parse(text, entry),
        "xpf" | "xaf" => &xaos::parse,
        "fct" => &gnofract::parse,
        _ if path.is_file() && !given.contains(['@', '[']) => {
            &|text| by_contents(text).unwrap_or_else(|| Err(format!("it holds no view: {FORMS}")))
        }
        _ => return None,
    };
    let view = text::read(path, MAX_MEBIBYTES, |text| View::fitted(parse(text)?, aspect));
    Some(view.and_then(|view| with_jitter(view, &path.with_extension("kfs"))))
}

/// Kalles Fraktaler keeps its jitter apart from its view, in such a file.
fn with_jitter(mut view: View, kfs: &Path) -> Result<View> {
    if view.sampling.is_jitter_elsewhere && kfs.is_file() {
        view.sampling = text::read(kfs, MAX_MEBIBYTES, kalles::sampling)?;
        view.remarks.extend(
            view.sampling
                .jitter
                .map(|_| format!("the program's jitter is read from {}", kfs.shown())),
        );
    }
    Ok(view)
}

fn any_toml(text: &str) -> Parsed<Saved> {
    let settings = toml_keys::settings(text)?;
    match rust_fractal::is_location(&settings) {
        true => rust_fractal::parse(&settings),
        false => fraktaler::parse(&settings),
    }
}

/// Tells the format by its keys, where no file name does.
pub fn by_contents(text: &str) -> Option<Parsed<Saved>> {
    let squeezed = format!("\n{}", text.to_lowercase().replace([' ', '\t'], ""));
    let has = |marks: &[&str]| marks.iter().any(|mark| squeezed.contains(mark));
    if has(&["\nre:"]) && has(&["\nzoom:"]) {
        Some(kalles::parse(text))
    } else if has(&["\ngnofract4dparameterfile"]) {
        Some(gnofract::parse(text))
    } else if has(&["\nprogram=\"fraktaler", "\nlocation.", "\n[location]", "\nreal="]) {
        Some(any_toml(text))
    } else if has(&["\n(initstate)", "\n(view"]) {
        Some(xaos::parse(text))
    } else if has(&["center-mag=", "corners="]) {
        Some(fractint::parse(text, None))
    } else if has(&["\nmapping:", "{\n::"]) {
        Some(ultra_fractal::parse(text, None))
    } else {
        None
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
