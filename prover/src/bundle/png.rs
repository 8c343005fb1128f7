//! PNG files in the one form that the checker takes.

use std::io::{self, Write};

use mandelcert_check::internal::Colour;
use rayon::prelude::*;

use crate::{
    error::{Error, Result},
    memory,
};

/// Rows are drawn this many at a time, so that a large picture is never whole in memory.
const BAND: u32 = 64;

/// 8-bit RGB with text chunks. `pixel` takes a column and a row, counted from the top left.
pub fn encode(
    [width, height]: [u32; 2],
    captions: &[(&str, String)],
    pixel: impl Fn(u32, u32) -> Colour + Sync,
) -> Result<Vec<u8>> {
    let mut bytes = Judged(Vec::new());
    let mut write = || -> std::result::Result<(), png::EncodingError> {
        let mut encoder = png::Encoder::new(&mut bytes, width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_filter(png::Filter::Up);
        for (keyword, text) in captions {
            encoder.add_text_chunk((*keyword).to_owned(), text.clone())?;
        }
        let mut writer = encoder.write_header()?;
        let mut stream = writer.stream_writer_with_size(1 << 16)?;
        for top in (0..height).step_by(BAND as usize) {
            let line = |row: u32| (0..width).flat_map(|column| pixel(column, row)).collect();
            let band: Vec<Vec<u8>> =
                (top..height.min(top + BAND)).into_par_iter().map(line).collect();
            band.iter().try_for_each(|row| stream.write_all(row))?;
        }
        stream.finish()?;
        writer.finish()
    };
    write().map_err(|error| Error::System(format!("cannot encode the picture: {error}")))?;
    Ok(bytes.0)
}

/// How well a picture is compressed cannot be foreseen, so its bytes are judged as they come.
struct Judged(Vec<u8>);

impl Write for Judged {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        memory::reserve("its file", &mut self.0, bytes.len()).map_err(io::Error::other)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
