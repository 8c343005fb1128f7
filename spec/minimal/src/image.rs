//! The PNG of pictures.md. It must show every viewer the pixels that we judge, and name what they show.

use std::io::{self, Cursor, Read};

use anyhow::{Context, Result, bail, ensure};

use crate::{
    manifest::{Manifest, Role},
    pixels::Pixels,
};

/// Gives `judge` each pixel's number and its colour, as red, green and blue.
pub fn each_pixel(
    manifest: &Manifest,
    role: Role,
    png: &[u8],
    mut judge: impl FnMut(u64, [u8; 3]) -> Result<()>,
) -> Result<()> {
    let pixels = Pixels::of_picture(manifest)?;
    let mut chunks = chunks(png).context("not a PNG")?.into_iter().peekable();

    // Check 1.
    let size = [pixels.columns, pixels.rows].map(|count| (count as u32).to_be_bytes());
    let header = [size.as_flattened(), &[8, 2, 0, 0, 0]].concat();
    let is_plain = chunks.next() == Some((b"IHDR", &header));
    ensure!(is_plain, "it is not plain 8-bit RGB of the region's size");
    // Check 2.
    let (subject, view) = (&manifest.subject, pixels.view);
    let captions = match (role, manifest.format) {
        (Role::Audited, 2..) => vec![
            "Warning\0not certified: this is another program's picture".to_owned(),
            format!("Audited subject\0{subject}"),
            format!("Audited view\0{view}"),
        ],
        _ => vec![format!("Subject\0{subject}"), format!("View\0{view}")],
    };
    for caption in captions {
        let is_right = chunks.next() == Some((b"tEXt", caption.as_bytes()));
        ensure!(is_right, "it does not name the subject and the view");
    }
    // Check 3. Any other chunk could change what a viewer shows.
    let mut data = Vec::new();
    while let Some((_, more)) = chunks.next_if(|(kind, _)| *kind == b"IDAT") {
        data.extend(more);
    }
    ensure!(chunks.eq([(b"IEND", &[][..])]), "it holds more than its pixels and captions");
    is_one_stream(&data, pixels.rows.saturating_mul(3 * pixels.columns + 1))?;

    // Check 6.
    let mut options = png::DecodeOptions::default();
    options.set_skip_ancillary_crc_failures(false);
    let decoder = png::Decoder::new_with_options(Cursor::new(png), options);
    let mut reader = decoder.read_info().context("not a PNG")?;
    for row in 0..pixels.rows {
        let Some(line) = reader.next_row().context("not a PNG")? else { bail!("not a PNG") };
        for (number, &shown) in (row * pixels.columns..).zip(line.data().as_chunks().0) {
            judge(number, shown).with_context(|| pixels.name(number))?;
        }
    }
    reader.finish().context("not a PNG")
}

/// Checks 4 and 5, which some viewers make and our decoder does not.
fn is_one_stream(data: &[u8], length: u64) -> Result<()> {
    let window = 256_u64 << data.first().map_or(0, |byte| byte >> 4);
    ensure!(window >= length.min(32768), "its zlib window may be too small for its rows");
    let mut stream = flate2::bufread::ZlibDecoder::new(data).take(length.saturating_add(1));
    let inflated = io::copy(&mut stream, &mut io::sink()).ok();
    let is_exact = inflated == Some(length) && stream.get_ref().get_ref().is_empty();
    ensure!(is_exact, "not a PNG: its data are not one zlib stream of exactly its rows");
    Ok(())
}

/// The kind and the data of each chunk of a PNG.
fn chunks(png: &[u8]) -> Option<Vec<(&[u8; 4], &[u8])>> {
    let (mut chunks, mut rest) = (Vec::new(), png.get(8..)?);
    while !rest.is_empty() {
        let (length, after) = rest.split_first_chunk()?;
        let (kind, after) = after.split_first_chunk()?;
        let (data, after) = after.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        chunks.push((kind, data));
        // The decoder checks these four bytes, which are the chunk's CRC.
        rest = after.get(4..)?;
    }
    Some(chunks)
}
