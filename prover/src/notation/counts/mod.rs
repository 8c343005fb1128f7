//! Tables of iteration counts that programs save. `docs/audits.md` lists the forms and their sources.

mod csv;
mod exr;
mod gray;
mod kfb;
mod labels;
pub(super) mod npy;
mod table;

use std::io::Read;

use image::ImageFormat;

use self::table::admit;
use super::{decoding::Decoded, refusal::Parsed, text};
use crate::error::{Error, Result};

pub use self::table::{Counts, INTERIOR, MISSING};

#[derive(Clone, Copy)]
pub enum Form {
    Text,
    Npy,
    Exr,
    Kfb,
    /// A picture, with the format that its name tells.
    Gray(Option<ImageFormat>),
    /// A zip or gzip file, which is refused.
    Archive,
}

impl Form {
    /// Refuses a long file that has too many pixels, without holding it.
    pub(super) fn glance(self, head: &[u8], rest: &mut dyn Read) -> Parsed<()> {
        let size = match self {
            Form::Text => return csv::glance(head, rest),
            Form::Gray(named) => return Decoded::glance(head, named),
            Form::Npy => npy::size(head),
            Form::Exr => exr::size(head),
            Form::Kfb => kfb::size(head),
            Form::Archive => None,
        };
        size.map_or(Ok(()), |[width, height]| admit(width, height).map(drop))
    }

    pub(super) fn parse(self, bytes: Vec<u8>, blank_is_a_value: bool) -> Parsed<Counts> {
        match self {
            Form::Text => {
                let text = text::decode(&bytes)?;
                drop(bytes);
                csv::parse(&text, blank_is_a_value)
            }
            Form::Npy => npy::parse(&bytes),
            Form::Exr => exr::parse(&bytes),
            Form::Kfb => kfb::parse(&bytes),
            Form::Gray(named) => gray::parse(&bytes, named),
            Form::Archive => {
                Err("it is a zip or gzip archive, such as a .npz or a workbook: unpack it, or \
                                  save the table as a .npy or a .csv"
                    .into())
            }
        }
    }
}

impl Counts {
    /// A table that is in memory already, row by row.
    pub fn given([width, height]: [u32; 2], values: Vec<f64>) -> Result<Counts> {
        let refusal = |cause| Error::Input(format!("the table cannot be audited: {cause}"));
        let size = admit(width.into(), height.into()).map_err(refusal)?;
        if values.len() as u64 != u64::from(width) * u64::from(height) {
            return Err(refusal(format!(
                "it has {} values for {width}x{height} pixels",
                values.len()
            )));
        }
        Ok(Counts::bare(size, values, Vec::new()))
    }
}
