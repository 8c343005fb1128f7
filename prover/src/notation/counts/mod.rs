//! Tables of iteration counts that programs save. `docs/audits.md` lists the forms and their sources.

mod csv;
mod exr;
mod kfb;
mod npy;
mod settings;

use std::{io::Read, path::Path};

use super::{refusal::Parsed, text};
use crate::{
    error::{Error, Result},
    names::Name,
};

pub use self::settings::SavedSettings;

const MAX_PIXELS: u64 = 1 << 26;
/// The checker takes no longer picture.
const MAX_SIDE: u64 = 1 << 16;
const MAX_MEBIBYTES: u64 = 1024;
/// What an audit holds of a pixel at most: its value, what it claims and what is proved, in a few forms.
const BYTES_A_PIXEL: u64 = 34;

/// The value of a pixel that its format marks as not escaping.
pub const INTERIOR: f64 = f64::INFINITY;
/// The value of a pixel that has no count.
pub const MISSING: f64 = f64::NAN;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Program {
    Mandelcert,
    KallesFraktaler,
    Fraktaler3,
    /// One that writes the OpenEXR channels of Kalles Fraktaler's manual, and does not give its name.
    Nameless,
}

/// A table as its file has it.
#[derive(Debug)]
pub struct Counts {
    pub size: [u32; 2],
    /// Row by row, from the file's first.
    pub values: Vec<f64>,
    /// With none the values are bare numbers, and do not say which of them marks the interior.
    pub program: Option<Program>,
    /// The program's limit, as it states it.
    pub iterations: Option<u64>,
    pub settings: Option<SavedSettings>,
    /// What was left out, or may not be as the user expects.
    pub notes: Vec<String>,
}

impl Counts {
    fn bare(size: [u32; 2], values: Vec<f64>, notes: Vec<String>) -> Counts {
        Counts { size, values, program: None, iterations: None, settings: None, notes }
    }

    /// None where the file's name is not that of a table.
    pub fn read(path: &Path) -> Option<Result<Counts>> {
        // The size that the head of a file states, if it does.
        type Size = fn(&[u8]) -> Option<[u64; 2]>;
        let binary = |size: Size, parse: fn(&[u8]) -> Parsed<Counts>| {
            let glance = |head: &[u8], _: &mut dyn Read| {
                size(head).map_or(Ok(()), |[w, h]| admit(w, h).map(drop))
            };
            text::load(path, MAX_MEBIBYTES, glance).and_then(|bytes| parse(&bytes))
        };
        let counts = match path.extension()?.to_string_lossy().to_lowercase().as_str() {
            "csv" | "tsv" | "txt" => text::load(path, MAX_MEBIBYTES, csv::glance)
                .and_then(|bytes| text::decode(&bytes))
                .and_then(|text| csv::parse(&text)),
            "npy" => binary(npy::size, npy::parse),
            "exr" => binary(exr::size, exr::parse),
            "kfb" => binary(kfb::size, kfb::parse),
            _ => return None,
        };
        Some(counts.map_err(|cause| Error::Input(format!("{}: {cause}", path.shown()))))
    }
}

/// Refuses a size before any memory is taken for it.
fn admit(width: u64, height: u64) -> Parsed<[u32; 2]> {
    let size = shape(width, height)?;
    let what = format_args!("an audit of {width}x{height} pixels");
    text::admit(what, width * height * BYTES_A_PIXEL).map(|()| size)
}

/// Refuses a size that no table may have.
fn shape(width: u64, height: u64) -> Parsed<[u32; 2]> {
    let pixels = width.saturating_mul(height);
    let cause = match pixels {
        0 => "so it has no pixels".to_owned(),
        _ if pixels > MAX_PIXELS => format!("past the limit of {MAX_PIXELS} pixels"),
        _ if width.max(height) > MAX_SIDE => format!("past the limit of {MAX_SIDE} pixels a side"),
        _ => return Ok([width as u32, height as u32]),
    };
    Err(format!("its size is {width}x{height}, {cause}"))
}

/// Values that are stored column by column, in the order of rows.
fn by_rows([width, height]: [u32; 2], value: impl Fn(usize) -> f64) -> Vec<f64> {
    let (width, height) = (width as usize, height as usize);
    (0..width * height).map(|k| value(k % width * height + k / width)).collect()
}

/// A note if some values are too large for floats with so many bits to hold every count.
fn coarse(values: &[f64], bits: u32) -> Option<String> {
    let exact = libm::exp2(bits.into());
    values.iter().any(|value| value.is_finite() && *value > exact).then(|| {
        format!("the file's floats cannot hold every count above {exact}, so those may be wrong")
    })
}
