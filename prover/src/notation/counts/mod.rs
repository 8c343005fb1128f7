//! Tables of iteration counts that programs save. `docs/audits.md` lists the forms and their sources.

mod csv;
mod exr;
mod kfb;
mod npy;
mod settings;
mod table;

use std::{io::Read, path::Path};

use self::table::admit;
use super::{refusal::Parsed, text};
use crate::{
    error::{Error, Result},
    names::Name,
};

pub use self::{
    settings::SavedSettings,
    table::{Counts, INTERIOR, Program},
};

const MAX_MEBIBYTES: u64 = 1024;

impl Counts {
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
