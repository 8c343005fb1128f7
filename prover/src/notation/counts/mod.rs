//! Tables of iteration counts that programs save. `docs/audits.md` lists the forms and their sources.

mod csv;
mod exr;
mod kfb;
mod npy;
mod settings;

use std::path::Path;

use super::{refusal::Parsed, text};
use crate::{
    error::{Error, Result},
    names::Name,
};

pub use self::settings::SavedSettings;

const MAX_PIXELS: u64 = 1 << 26;
const MAX_MEBIBYTES: u64 = 1024;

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
        let parse = match path.extension()?.to_string_lossy().to_lowercase().as_str() {
            "csv" | "tsv" | "txt" => return Some(text::read(path, MAX_MEBIBYTES, csv::parse)),
            "npy" => npy::parse,
            "exr" => exr::parse,
            "kfb" => kfb::parse,
            _ => return None,
        };
        let counts = text::load(path, MAX_MEBIBYTES).and_then(|bytes| parse(&bytes));
        Some(counts.map_err(|cause| Error::Input(format!("{}: {cause}", path.shown()))))
    }
}

/// Refuses a size before any memory is taken for it.
fn admit(width: u64, height: u64) -> Parsed<[u32; 2]> {
    match width.saturating_mul(height) {
        0 => Err(format!("its size is {width}x{height}, so it has no pixels")),
        1..=MAX_PIXELS => Ok([width as u32, height as u32]),
        _ => Err(format!("its size is {width}x{height}, past the limit of {MAX_PIXELS} pixels")),
    }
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
