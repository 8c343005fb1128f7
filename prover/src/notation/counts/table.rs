//! A table as its file has it, and the limits on its size.

use rug::Rational;

use crate::notation::{
    refusal::Parsed,
    text,
    views::{Program, SavedSettings},
};

pub(super) const MAX_PIXELS: u64 = 1 << 26;
/// The checker takes no longer picture.
const MAX_SIDE: u64 = 1 << 16;
/// What an audit holds of a pixel at most: its value, what it claims and what is proved, in a few forms.
pub(super) const BYTES_A_PIXEL: u64 = 36;

/// The value of a pixel that its format marks as not escaping.
pub const INTERIOR: f64 = f64::INFINITY;
/// The value of a pixel that has no count.
pub const MISSING: f64 = f64::NAN;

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
    /// The height of the view, from a file that says no more of it.
    pub height: Option<Rational>,
    /// Whether its values are true and false, as 1 and 0.
    pub is_mask: bool,
    /// What was left out, or may not be as the user expects.
    pub notes: Vec<String>,
}

impl Counts {
    pub fn bare(size: [u32; 2], values: Vec<f64>, notes: Vec<String>) -> Counts {
        let (program, iterations, settings, height, is_mask) = Default::default();
        Counts { size, values, program, iterations, settings, height, is_mask, notes }
    }
}

/// Refuses a size before any memory is taken for it.
pub(super) fn admit(width: u64, height: u64) -> Parsed<[u32; 2]> {
    let size = shape(width, height)?;
    let what = format_args!("an audit of {width}x{height} pixels");
    text::admit(what, width * height * BYTES_A_PIXEL).map(|()| size)
}

/// Refuses a size that no table may have.
pub(super) fn shape(width: u64, height: u64) -> Parsed<[u32; 2]> {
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
pub(super) fn by_rows([width, height]: [u32; 2], value: impl Fn(usize) -> f64) -> Vec<f64> {
    let (width, height) = (width as usize, height as usize);
    (0..width * height).map(|k| value(k % width * height + k / width)).collect()
}

/// Refuses counts that floats with so many bits may have rounded. One such value may mark the interior.
pub(super) fn admit_floats(values: &[f64], bits: u32) -> Parsed<()> {
    let exact = libm::exp2(bits.into());
    let mut large = values.iter().filter(|value| value.is_finite() && **value > exact);
    match large.next().is_some_and(|first| large.any(|other| other != first)) {
        true => {
            Err(format!("its floats cannot hold every count above {exact}: save it with integers"))
        }
        false => Ok(()),
    }
}
