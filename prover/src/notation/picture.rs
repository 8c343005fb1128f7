//! A picture's file: its pixels, and what its text chunks say about them.

use std::{
    io::{Cursor, Read},
    path::Path,
};

use image::{
    AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits,
    codecs::gif::GifDecoder, metadata::Orientation,
};
use mandelcert_check::{Limit, internal::default_limit};

use super::{
    colour::Paint,
    containers::{Tiff, admit_inner_sizes, admit_lengths},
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
/// The checker takes no longer picture.
const MAX_SIDE: u32 = 1 << 16;
/// What a decoder may take for all but the pixels, such as texts and colour profiles.
const ASIDE_MEBIBYTES: u64 = 32;
/// The texts that are kept, in bytes.
const MAX_CAPTIONS: usize = 4 << 20;
/// What an audit holds of each pixel: its paint, what is proved of it, and its place in the map.
const BYTES_A_PIXEL: u64 = 11;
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
        let named = ImageFormat::from_path(path).ok();
        let glance = |head: &[u8], _: &mut dyn Read| match open(head, named) {
            Ok((format, decoder)) => admit(format, &decoder).map(drop),
            Err(_) => Ok(()),
        };
        let bytes = text::load(path, MAX_MEBIBYTES, glance);
        let bytes = bytes.map_err(|why| format!("it cannot be read: {why}"));
        let picture = bytes.and_then(|bytes| Self::decode(&bytes, named));
        picture.map_err(|cause| Error::Input(format!("{}: {cause}", path.shown())))
    }

    /// The bytes tell the format, and `named` stands in for one that has no signature.
    pub fn decode(bytes: &[u8], named: Option<ImageFormat>) -> Parsed<PictureFile> {
        let (format, mut decoder) = open(bytes, named)?;
        let (width, height) = decoder.dimensions();
        let limits = admit(format, &decoder)?;
        admit_inner_sizes(format, bytes, u64::from(width) * u64::from(height))?;
        decoder.set_limits(limits.clone()).map_err(unreadable)?;
        let orientation = decoder.orientation().map_err(unreadable)?;
        let mut image = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
        image.apply_orientation(orientation);
        let (size, pixels) = ([image.width(), image.height()], paints(image));

        let has = |mark: &[u8; 4]| bytes.windows(4).any(|run| run == mark);
        let is_lossy = format == ImageFormat::Jpeg || format == ImageFormat::WebP && !has(b"VP8L");
        let (captions, is_animated) = match format {
            ImageFormat::Png => png_chunks(bytes).unwrap_or_default(),
            ImageFormat::Gif => (Vec::new(), has_a_second_frame(bytes, limits)),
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
                format == ImageFormat::Tiff && Tiff(bytes).has_a_second_page(),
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
            let [full, width, height] = [self.size[0], width, height].map(|count| count as usize);
            (0..height).for_each(|row| {
                self.pixels.copy_within(row * full..row * full + width, row * width)
            });
            self.pixels.truncate(width * height);
            self.size = inner;
            self.notes.push("of the picture: its legend is left out".into());
        }
        self
    }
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
fn admit(format: ImageFormat, decoder: &impl ImageDecoder) -> Parsed<Limits> {
    let ((width, height), most) = (decoder.dimensions(), default_limit(Limit::Pixels));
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
    let decoding = copies * decoder.total_bytes();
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

/// A few rows at a time, since the whole picture would be large in 16 bits.
fn paints(image: DynamicImage) -> Vec<Paint> {
    const ROWS: u32 = 8;
    let (width, height) = (image.width(), image.height());
    let mut paints = Vec::with_capacity(width as usize * height as usize);
    for top in (0..height).step_by(ROWS as usize) {
        let band = image.crop_imm(0, top, width, ROWS).into_rgba16();
        paints.extend(band.pixels().map(|pixel| Paint::of_16_bits(pixel.0)));
    }
    paints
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
