//! What a checked bundle proves, as a file for other programs. `docs/output.md` describes the files.

mod format;
mod openexr;
mod records;
mod rows;

use std::path::Path;

use mandelcert_check::internal::{BundleKind, PixelStatus, Status, shown};
use npyz::{WriteOptions, WriterBuilder};

pub use self::format::Format;
use self::format::{class, unwritten};
use super::table::EscapeTable;
use crate::{
    bundle::Checked,
    error::{Error, Result},
    memory,
};

/// Where a picture tells basins apart, a pixel has this number plus its label.
const BASINS: i32 = 100;

impl Format {
    pub fn of(file: &Path) -> Result<Format> {
        match file.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "csv" => Ok(Format::Csv),
            "npy" => Ok(Format::Npy),
            "exr" => Ok(Format::Exr),
            _ => Err(Error::about(file, "names no format: end it with .csv, .npy or .exr")),
        }
    }

    /// Refuses a kind of bundle that has no file of this format.
    pub fn admit(self, kind: &BundleKind) -> Result<()> {
        let why = "the bundle holds no escape times, and only those go into an .exr: name a .csv or a .npy";
        let fits = self != Format::Exr || matches!(kind, BundleKind::Table(_));
        fits.then_some(()).ok_or(Error::Input(why.into()))
    }

    pub fn encode(self, checked: &Checked) -> Result<Vec<u8>> {
        self.admit(&checked.bundle.kind)?;
        if let Some(table) = EscapeTable::of(checked) {
            let digits = table.question.bailout.iterations.ilog10() + 1;
            if self == Format::Exr {
                // Two channels, and what they are compressed to.
                memory::admit_pixels("a file", table.size(), 12)?;
                return openexr::exr(table).map_err(unwritten);
            }
            return self.grid(table.size(), digits, table.entries.iter().copied());
        }
        let tiles =
            checked.derived.tiles.as_ref().filter(|_| checked.bundle.manifest.pixel_count() > 0);
        let Some((tiles, pixels)) = tiles.and_then(|tiles| Some((tiles, tiles.pixels.as_ref()?)))
        else {
            return rows::of(checked, self);
        };
        let [width, height] = pixels.size;
        let subject = &checked.bundle.manifest.subject;
        let value = move |column, row| match shown(
            tiles.pixel_status(pixels, column, row),
            subject,
            &checked.derived,
        ) {
            PixelStatus::Whole(Status::Inside(label @ 1..)) => BASINS + i32::from(label),
            status => class(status).into(),
        };
        let row = |row| (0..width).map(move |column| value(column, row));
        self.grid(pixels.size, 3, (0..height).flat_map(row))
    }

    /// The values come row by row from the top, and have at most so many digits.
    fn grid(
        self,
        size @ [width, height]: [u32; 2],
        digits: u32,
        values: impl Iterator<Item = i32>,
    ) -> Result<Vec<u8>> {
        let each = if self == Format::Csv { u64::from(digits.max(2)) + 1 } else { 4 };
        memory::admit_pixels("a file", size, each)?;
        // With room for a header.
        let mut bytes = Vec::with_capacity(width as usize * height as usize * each as usize + 1024);
        let write = || -> std::io::Result<()> {
            if self == Format::Csv {
                use std::io::Write;
                let ends =
                    (1..=width).cycle().map(|column| if column == width { '\n' } else { ',' });
                return values.zip(ends).try_for_each(|(value, end)| write!(bytes, "{value}{end}"));
            }
            let options = WriteOptions::new()
                .dtype(npyz::DType::new_scalar("<i4".parse().map_err(std::io::Error::other)?));
            let mut writer =
                options.shape(&[height.into(), width.into()]).writer(&mut bytes).begin_nd()?;
            writer.extend(values)?;
            writer.finish()
        };
        write().map_err(unwritten).map(|()| bytes)
    }
}
