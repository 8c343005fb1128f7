//! "The PNG" in `spec/pictures.md`: the one plain form in which a picture is taken.

use flate2::{Decompress, FlushDecompress};

use crate::{
    rejection::{Rejection, Result, require},
    stop::Stop,
};

/// Calls `visit` with the column, the row and the colour of each pixel, from the top left.
pub fn each_pixel(
    png: &[u8],
    size: [u32; 2],
    captions: &[(&str, String)],
    mut visit: impl FnMut(u32, u32, [u8; 3]) -> Result<()>,
) -> Result<()> {
    check_stream(&check_chunks(png, size, captions)?, size)?;
    // 6.
    let broken = |error: png::DecodingError| Rejection::invalid(format!("not a PNG: {error}"));
    let mut strict = png::DecodeOptions::default();
    strict.set_ignore_checksums(false);
    strict.set_skip_ancillary_crc_failures(false);
    let decoder = png::Decoder::new_with_options(std::io::Cursor::new(png), strict);
    let mut reader = decoder.read_info().map_err(broken)?;
    for row in 0..size[1] {
        let line = reader.next_row().map_err(broken)?;
        let line = line.ok_or_else(|| Rejection::invalid("a row is missing"))?;
        for (column, colour) in (0..).zip(line.data().as_chunks().0) {
            visit(column, row, *colour)?;
        }
    }
    reader.finish().map_err(broken)
}

/// Checks 1 to 3. Gives the compressed rows.
fn check_chunks(png: &[u8], size: [u32; 2], captions: &[(&str, String)]) -> Result<Vec<u8>> {
    let not_plain = "it is not plain 8-bit RGB of the region's size";
    let (_signature, mut rest) = png.split_at_checked(8).ok_or(Rejection::invalid(not_plain))?;
    // 1.
    let [width, height] = size.map(u32::to_be_bytes);
    let header = [b"IHDR", &width[..], &height, &[8, 2, 0, 0, 0]].concat();
    require(next_chunk(&mut rest) == Some(&header), not_plain)?;
    // 2.
    for (keyword, text) in captions {
        require(
            next_chunk(&mut rest) == Some(format!("tEXt{keyword}\0{text}").as_bytes()),
            "it does not name the subject and the view",
        )?;
    }
    // 3.
    let (mut data, mut chunk) = (Vec::new(), next_chunk(&mut rest));
    while let Some(more) = chunk.and_then(|chunk| chunk.strip_prefix(b"IDAT")) {
        data.extend(more);
        chunk = next_chunk(&mut rest);
    }
    require(
        chunk == Some(b"IEND") && rest.is_empty(),
        "it holds more than its pixels and captions",
    )?;
    Ok(data)
}

/// Takes a chunk from the front of `rest`, and gives its type followed by its data.
fn next_chunk<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, tail) = rest.split_first_chunk::<4>()?;
    let (chunk, tail) =
        tail.split_at_checked((u32::from_be_bytes(*length) as usize).checked_add(4)?)?;
    let (_crc, tail) = tail.split_first_chunk::<4>()?;
    *rest = tail;
    Some(chunk)
}

/// Checks 4 and 5. A decoder stops after the last row, so a bomb could hide behind it.
fn check_stream(data: &[u8], [width, height]: [u32; 2]) -> Result<()> {
    let length = u64::from(width).saturating_mul(3).saturating_add(1).saturating_mul(height.into());
    // 4.
    let window = 256 << data.first().map_or(0, |method| method >> 4);
    require(window >= length.min(1 << 15), "its zlib window may be too small for its rows")?;
    // 5.
    let (mut inflater, mut buffer) = (Decompress::new(true), vec![0; 1 << 16]);
    let mut status = Ok(flate2::Status::Ok);
    while matches!(status, Ok(flate2::Status::Ok)) && inflater.total_out() <= length {
        let rest = usize::try_from(inflater.total_in()).ok().and_then(|read| data.get(read..));
        let rest = rest.ok_or(Stop::Defect)?;
        status = inflater.decompress(rest, &mut buffer, FlushDecompress::None);
    }
    let whole = (inflater.total_in(), inflater.total_out()) == (data.len() as u64, length);
    let ended = matches!(status, Ok(flate2::Status::StreamEnd));
    require(whole && ended, "not a PNG: its data are not one zlib stream of exactly its rows")
}
