//! A picture's file: its pixels, and what its text chunks say about them.

use std::{io::Cursor, path::Path};

use image::{
    AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits,
    codecs::gif::GifDecoder, metadata::Orientation,
};
use mandelcert_check::{Limit, internal::default_limit};

use super::{
    colour::Paint,
    quantities::size,
    refusal::Parsed,
    text,
    values::{complex, polynomial},
    views::{Shown, View, embedded_view, typed_view},
};
use crate::{
    error::{Error, Result},
    names::Name,
};

const MAX_MEBIBYTES: u64 = 2048;
const FORMATS: &str = "a PNG or a BMP, nor as GIF, JPEG, Netpbm, QOI, TGA, TIFF or WebP";

pub struct PictureFile {
    pub size: [u32; 2],
    /// Row by row from the top.
    pub pixels: Vec<Paint>,
    /// Whether its format changes colours to save space.
    pub is_lossy: bool,
    /// What was left out, or may not be as the user expects.
    pub notes: Vec<String>,
    /// The keywords and texts of a PNG's text chunks.
    captions: Vec<(String, String)>,
}

impl PictureFile {
    /// The caption in which our pictures with a legend give their size without it.
    pub const SIZE_CAPTION: &str = "Picture size";

    pub fn read(path: &Path) -> Result<PictureFile> {
        let bytes =
            text::load(path, MAX_MEBIBYTES).map_err(|why| format!("it cannot be read: {why}"));
        let picture =
            bytes.and_then(|bytes| Self::decode(&bytes, ImageFormat::from_path(path).ok()));
        picture.map_err(|cause| Error::Input(format!("{}: {cause}", path.shown())))
    }

    /// The bytes tell the format, and `named` stands in for one that has no signature.
    pub fn decode(bytes: &[u8], named: Option<ImageFormat>) -> Parsed<PictureFile> {
        let format = image::guess_format(bytes).ok().or(named).filter(ImageFormat::reading_enabled);
        let format = format.ok_or(format!("it cannot be read as {FORMATS}"))?;
        let unreadable = |error: ImageError| format!("it cannot be read: {error}");
        let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
        // Room for the largest picture that is admitted, at 16 bytes a pixel.
        let mut limits = Limits::default();
        limits.max_alloc = Some(16 * default_limit(Limit::Pixels));
        reader.limits(limits);
        let mut decoder = reader.into_decoder().map_err(unreadable)?;
        let (width, height) = decoder.dimensions();
        match u64::from(width) * u64::from(height) {
            0 => return Err("it has no pixels".into()),
            count if count <= default_limit(Limit::Pixels) => (),
            _ => return Err(format!("{width}x{height} is past the checker's limit on pixels")),
        }
        let orientation = decoder.orientation().map_err(unreadable)?;
        let mut image = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
        image.apply_orientation(orientation);

        let has = |mark: &[u8; 4]| bytes.windows(4).any(|run| run == mark);
        let is_lossy = format == ImageFormat::Jpeg || format == ImageFormat::WebP && !has(b"VP8L");
        let (captions, is_animated) = match format {
            ImageFormat::Png => png_chunks(bytes).unwrap_or_default(),
            ImageFormat::Gif => (Vec::new(), has_a_second_frame(bytes)),
            ImageFormat::WebP => (Vec::new(), has(b"ANMF")),
            _ => (Vec::new(), false),
        };
        let has_caption = |keyword: &str| captions.iter().any(|(known, _)| known == keyword);
        let notes = [
            (
                is_lossy,
                "its format is lossy, so colours are matched only roughly, and a wrong pixel may be the fault of compression",
            ),
            (is_animated, "it is an animation, and only its first frame is read"),
            (
                format == ImageFormat::Tiff && has_a_second_page(bytes) == Some(true),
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
        let notes = notes.collect();
        let image = image.into_rgba16();
        let pixels = image.pixels().map(|pixel| Paint::of_16_bits(pixel.0)).collect();
        let size = [image.width(), image.height()];
        Ok(PictureFile { size, pixels, is_lossy, notes, captions }.without_legend())
    }

    pub fn at(&self, [column, row]: [u32; 2]) -> Paint {
        self.pixels[row as usize * self.size[0] as usize + column as usize]
    }

    pub fn caption(&self, keyword: &str) -> Option<&str> {
        self.captions.iter().find(|(known, _)| known == keyword).map(|(_, text)| text.as_str())
    }

    /// The view that the file names, with its subject and its iterations where it names those too.
    pub fn view(&self, size: [u32; 2]) -> Option<Result<View>> {
        let Some(typed) = self.caption("View").or(self.caption("Audited view")) else {
            let saved = self.captions.iter().find_map(|(_, text)| embedded_view(text, size))?;
            return Some(
                saved.map_err(|why| Error::Input(format!("in the picture's settings, {why}"))),
            );
        };
        let mut named = typed_view(typed, size)?;
        named.shown = self.caption("Subject").or(self.caption("Audited subject")).and_then(shown);
        named.stops.iterations = Ok(self.caption("Iteration limit").and_then(|x| x.parse().ok()));
        Some(Ok(named))
    }

    fn without_legend(mut self) -> PictureFile {
        let stated = self.caption(Self::SIZE_CAPTION).and_then(|text| size(text).ok());
        let fits = |inner: &[u32; 2]| inner[0] <= self.size[0] && inner[1] < self.size[1];
        if let Some(inner @ [width, height]) = stated.filter(fits) {
            let rows = self.pixels.chunks(self.size[0] as usize).take(height as usize);
            self.pixels = rows.flat_map(|row| &row[..width as usize]).copied().collect();
            self.size = inner;
            self.notes.push("of the picture: its legend is left out".into());
        }
        self
    }
}

/// The set that one of our captions names.
fn shown(caption: &str) -> Option<Shown> {
    if let Some((_, c)) = caption.split_once("for c = ") {
        complex(c).ok().map(Shown::Quadratic)
    } else if let Some((_, terms)) = caption.split_once("Julia set of ") {
        polynomial(terms).ok().map(Shown::of_coefficients)
    } else {
        caption.contains("Mandelbrot set").then_some(Shown::Mandelbrot)
    }
}

/// The text chunks, on either side of the pixels, and whether it is animated.
fn png_chunks(bytes: &[u8]) -> Option<(Vec<(String, String)>, bool)> {
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().ok()?;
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
    let captions = all.filter_map(|(keyword, text)| Some((keyword.clone(), text?))).collect();
    Some((captions, info.animation_control.is_some_and(|control| control.num_frames > 1)))
}

fn has_a_second_frame(gif: &[u8]) -> bool {
    GifDecoder::new(Cursor::new(gif)).is_ok_and(|decoder| decoder.into_frames().nth(1).is_some())
}

/// The first directory of a TIFF ends with the place of the next one, or with 0.
fn has_a_second_page(tiff: &[u8]) -> Option<bool> {
    let number = |at: usize, length: usize| {
        let bytes = tiff.get(at..at.checked_add(length)?)?.iter();
        let push = |sum: u64, byte: &u8| sum << 8 | u64::from(*byte);
        let value = if tiff[0] == b'I' { bytes.rev().fold(0, push) } else { bytes.fold(0, push) };
        usize::try_from(value).ok()
    };
    // BigTIFF has longer places, counts and entries.
    let (place, count, entry) = if number(2, 2)? == 43 { (8, 8, 20) } else { (4, 2, 12) };
    let first = number(place, place)?;
    let end = number(first, count)?.checked_mul(entry)?.checked_add(first + count)?;
    Some(number(end, place)? != 0)
}
