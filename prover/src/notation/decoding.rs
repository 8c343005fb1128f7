//! The formats of pictures, decoded within limits.

use std::io::Cursor;

use image::{
    AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits,
    Rgb, RgbImage, codecs::gif::GifDecoder, metadata::Orientation,
};
use mandelcert_check::{Limit, internal::default_limit};
use tiff::decoder::{Decoder, DecodingResult};

use super::{
    containers::{Tiff, admit_inner_sizes, admit_lengths, jpeg_comment},
    refusal::Parsed,
    text,
};

/// The checker takes no longer picture.
const MAX_SIDE: u32 = 1 << 16;
/// What a decoder may take for all but the pixels, such as texts and colour profiles.
const ASIDE_MEBIBYTES: u64 = 32;
/// The texts that are kept, in bytes.
const MAX_CAPTIONS: usize = 4 << 20;
/// What an audit holds of each pixel: its paint, what is proved of it, and its place in the map.
const BYTES_A_PIXEL: u64 = 11;
const FORMATS: &str = "a PNG or a BMP, nor as GIF, JPEG, Netpbm, QOI, TGA, TIFF or WebP";

pub struct Decoded {
    pub image: DynamicImage,
    pub format: ImageFormat,
    /// Whether its format changes colours to save space.
    pub is_lossy: bool,
    /// The keywords and texts of its comments.
    pub captions: Vec<(String, String)>,
    /// What was left out, or may not be as the user expects.
    pub notes: Vec<String>,
}

impl Decoded {
    /// Refuses a picture whose header says that it is too large.
    pub fn glance(head: &[u8], named: Option<ImageFormat>) -> Parsed<()> {
        open(head, named).map_or(Ok(()), |(format, decoder)| {
            admit(format, decoder.dimensions(), decoder.total_bytes()).map(drop)
        })
    }

    /// The bytes tell the format, and `named` stands in for one that has no signature.
    pub fn of(bytes: &[u8], named: Option<ImageFormat>) -> Parsed<Decoded> {
        let (format, mut image, orientation, limits) =
            match Tiff::of(bytes).and_then(Tiff::with_indices_as_grays) {
                Some(grays) => through_palette(&grays?)?,
                None => {
                    let (format, mut decoder) = open(bytes, named)?;
                    let size @ (width, height) = decoder.dimensions();
                    let limits = admit(format, size, decoder.total_bytes())?;
                    admit_inner_sizes(format, bytes, u64::from(width) * u64::from(height))?;
                    decoder.set_limits(limits.clone()).map_err(unreadable)?;
                    let orientation = decoder.orientation().map_err(unreadable)?;
                    (
                        format,
                        DynamicImage::from_decoder(decoder).map_err(unreadable)?,
                        orientation,
                        limits,
                    )
                }
            };
        image.apply_orientation(orientation);

        let (has, tiff) =
            (|mark: &[u8; 4]| bytes.windows(4).any(|run| run == mark), Tiff::of(bytes));
        let is_lossy = format == ImageFormat::Jpeg
            || format == ImageFormat::WebP && !has(b"VP8L")
            || tiff.is_some_and(Tiff::is_lossy);
        let comment = |text: &[u8]| {
            let text = String::from_utf8_lossy(&text[..text.len().min(MAX_CAPTIONS)]);
            (vec![("Comment".to_owned(), text.replace('\0', ""))], false)
        };
        let (captions, is_animated) = match format {
            ImageFormat::Png => png_chunks(bytes).unwrap_or_default(),
            ImageFormat::Gif => (Vec::new(), has_a_second_frame(bytes, limits)),
            ImageFormat::WebP => (Vec::new(), has(b"ANMF")),
            ImageFormat::Jpeg => comment(&jpeg_comment(bytes, MAX_CAPTIONS)),
            _ => comment(tiff.and_then(Tiff::description).unwrap_or_default()),
        };
        let has_caption = |keyword: &str| captions.iter().any(|(known, _)| known == keyword);
        let notes = [
            (
                is_lossy,
                "its format is lossy, so colours are matched only roughly, and a wrong pixel may be the fault of compression",
            ),
            (is_animated, "it is an animation, and only its first frame is read"),
            (
                tiff.is_some_and(Tiff::has_a_second_page),
                "it has several pages, and only the first is read",
            ),
            (
                has_caption("Iteration limit") && !has_caption("Palette"),
                "it is a preview that names no palette, so black is read as inside: if it has bands, draw it again",
            ),
            (orientation != Orientation::NoTransforms, "it is turned as its orientation tag says"),
        ];
        let notes =
            notes.iter().filter(|note| note.0).map(|note| format!("of the picture: {}", note.1));
        Ok(Decoded { notes: notes.collect(), image, format, is_lossy, captions })
    }
}

/// The size and the samples of a TIFF with one channel, for the kinds that `image` does not take.
pub fn tiff_samples(bytes: &[u8]) -> Parsed<((u32, u32), DecodingResult)> {
    let unreadable = |why| format!("it cannot be read as a TIFF: {why}");
    admit_lengths(ImageFormat::Tiff, bytes)?;
    let mut decoder = Decoder::new(Cursor::new(bytes)).map_err(unreadable)?;
    let size @ (width, height) = decoder.dimensions().map_err(unreadable)?;
    let pixels = u64::from(width) * u64::from(height);
    admit(ImageFormat::Tiff, size, pixels.saturating_mul(8))?;
    admit_inner_sizes(ImageFormat::Tiff, bytes, pixels)?;
    let mut limits = tiff::decoder::Limits::default();
    limits.decoding_buffer_size = 8 * pixels as usize + (1 << 20);
    Ok((size, decoder.with_limits(limits).read_image().map_err(unreadable)?))
}

/// A TIFF with a palette, whose header has been changed to call its indices grays.
fn through_palette(bytes: &[u8]) -> Parsed<(ImageFormat, DynamicImage, Orientation, Limits)> {
    let (tiff, ((width, height), indices)) = (Tiff(bytes), tiff_samples(bytes)?);
    let (DecodingResult::U8(packed), Some((bits @ (1 | 2 | 4 | 8), palette))) =
        (indices, tiff.palette())
    else {
        return Err("its palette is not one of 2, 4, 16 or 256 colours".into());
    };
    let row = (width as usize * bits).div_ceil(8);
    let colour = |x: u32, y: u32| {
        let at = x as usize * bits;
        let byte = packed.get(y as usize * row + at / 8).copied().unwrap_or(0);
        Rgb(palette[usize::from(byte << (at % 8) >> (8 - bits))])
    };
    let orientation =
        Orientation::from_exif(tiff.orientation()).unwrap_or(Orientation::NoTransforms);
    Ok((ImageFormat::Tiff, RgbImage::from_fn(width, height, colour).into(), orientation, limits(0)))
}

/// Reads the header alone.
fn open(bytes: &[u8], named: Option<ImageFormat>) -> Parsed<(ImageFormat, impl ImageDecoder)> {
    let format = image::guess_format(bytes).ok().or(named).filter(ImageFormat::reading_enabled);
    let format = format.ok_or(format!("it cannot be read as {FORMATS}"))?;
    admit_lengths(format, bytes)?;
    if format == ImageFormat::Jpeg {
        // Its decoder copies the file, and then each profile in it.
        text::admit("reading it", 2 * bytes.len() as u64)?;
    }
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits(0));
    Ok((format, reader.into_decoder().map_err(unreadable)?))
}

/// Refuses a picture that is too large, and gives the limits for decoding any other.
fn admit(format: ImageFormat, (width, height): (u32, u32), decoded: u64) -> Parsed<Limits> {
    let most = default_limit(Limit::Pixels);
    let pixels = u64::from(width) * u64::from(height);
    if pixels == 0 {
        return Err("it has no pixels".into());
    } else if pixels > most || width.max(height) > MAX_SIDE {
        return Err(format!(
            "{width}x{height} is past the checker's limit on pixels: {MAX_SIDE} a side, and {most} in all"
        ));
    }
    // How many times over its decoder may hold the picture.
    let copies = match format {
        ImageFormat::Gif | ImageFormat::WebP => 4,
        ImageFormat::Jpeg | ImageFormat::Tiff => 3,
        _ => 2,
    };
    let decoding = copies * decoded;
    let what = format_args!("an audit of {width}x{height} pixels");
    text::admit(what, decoding.max(pixels * BYTES_A_PIXEL)).map(|()| limits(decoding))
}

fn limits(for_pixels: u64) -> Limits {
    let mut limits = Limits::default();
    limits.max_alloc = Some(for_pixels + (ASIDE_MEBIBYTES << 20));
    limits
}

fn unreadable(error: ImageError) -> String {
    match error {
        ImageError::Limits(_) => {
            format!(
                "it holds more than its pixels and the limit of {ASIDE_MEBIBYTES} MiB beside them"
            )
        }
        _ => format!("it cannot be read: {error}"),
    }
}

/// The text chunks, on either side of the pixels, and whether it is animated.
fn png_chunks(bytes: &[u8]) -> Option<(Vec<(String, String)>, bool)> {
    let limits = png::Limits { bytes: (ASIDE_MEBIBYTES << 20) as usize };
    let mut decoder = png::Decoder::new_with_limits(Cursor::new(bytes), limits);
    decoder.set_ignore_iccp_chunk(true);
    let mut reader = decoder.read_info().ok()?;
    reader.finish().ok();
    let info = reader.info();
    let plain = info.uncompressed_latin1_text.iter().map(|x| (&x.keyword, Some(x.text.clone())));
    let packed = info.compressed_latin1_text.iter().map(|chunk| {
        let mut text = chunk.clone();
        (&chunk.keyword, text.decompress_text().and_then(|()| text.get_text()).ok())
    });
    let wide = info.utf8_text.iter().map(|chunk| {
        let mut text = chunk.clone();
        (&chunk.keyword, text.decompress_text().and_then(|()| text.get_text()).ok())
    });
    let all = plain.chain(packed).chain(wide).take(64);
    let mut length = 0;
    let fits = |(_, text): &(String, String)| {
        length += text.len();
        length <= MAX_CAPTIONS
    };
    let captions = all.filter_map(|(keyword, text)| Some((keyword.clone(), text?)));
    let captions = captions.take_while(fits).collect();
    Some((captions, info.animation_control.is_some_and(|control| control.num_frames > 1)))
}

fn has_a_second_frame(gif: &[u8], limits: Limits) -> bool {
    GifDecoder::new(Cursor::new(gif)).is_ok_and(|mut decoder| {
        decoder.set_limits(limits).is_ok() && decoder.into_frames().nth(1).is_some()
    })
}
