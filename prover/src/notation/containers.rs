//! What the headers inside a TIFF, a JPEG or a WebP say. Their decoders do not tell all of it, and would
//! allocate some before comparing it with the picture's size or the file's.

use image::ImageFormat;

use super::{refusal::Parsed, text};

/// A tile of so many pixels is admitted, however small its picture.
const USUAL_TILE: u64 = 1 << 22;

/// The tags of a TIFF.
const BITS: u64 = 258;
const COMPRESSION: u64 = 259;
const PHOTOMETRIC: u64 = 262;
const DESCRIPTION: u64 = 270;
const ORIENTATION: u64 = 274;
const CHANNELS: u64 = 277;
const COLOUR_MAP: u64 = 320;
const TILE_SIDES: [u64; 2] = [322, 323];
const SAMPLE_FORMAT: u64 = 339;

/// Values of those tags.
const JPEG: u64 = 7;
/// The older JPEG, the newer, and WebP.
const LOSSY: [u64; 3] = [6, JPEG, 50001];
const GRAY: u16 = 1;
const PALETTE: u64 = 3;

/// Refuses a file in which something is said to be longer than the file.
pub fn admit_lengths(format: ImageFormat, bytes: &[u8]) -> Parsed<()> {
    let longest = match format {
        ImageFormat::Tiff => Tiff(bytes).entries().map(|entry| entry.count).max(),
        ImageFormat::WebP => riff_lengths(bytes).max(),
        _ => None,
    };
    match longest.filter(|length| *length > bytes.len() as u64) {
        Some(length) => Err(format!("it is cut short: a piece of it has the length {length}")),
        None => Ok(()),
    }
}

/// Refuses a tile or an inner picture that is far larger than the picture's own `pixels`.
pub fn admit_inner_sizes(format: ImageFormat, bytes: &[u8], pixels: u64) -> Parsed<()> {
    let most = 4 * pixels + USUAL_TILE;
    let is_large = |[width, height]: &[u64; 2]| width.saturating_mul(*height) > most;
    let large = match format {
        ImageFormat::WebP => bytes.windows(18).filter_map(vp8_size).find(is_large),
        ImageFormat::Tiff => {
            let value = |tag| Tiff(bytes).value(tag);
            let tile = TILE_SIDES.map(|tag| value(tag).unwrap_or(1));
            let jpegs = if value(COMPRESSION) == Some(JPEG) { bytes } else { &[] };
            jpegs.windows(9).filter_map(jpeg_size).chain([tile]).find(is_large)
        }
        _ => None,
    };
    large.map_or(Ok(()), |[width, height]| {
        Err(format!(
            "a piece of it has {width}x{height} pixels, past the limit of {most} for its size"
        ))
    })
}

/// The size of the lossy frame of a WebP that begins here, if one does.
fn vp8_size(bytes: &[u8]) -> Option<[u64; 2]> {
    let [b'V', b'P', b'8', b' ', .., 0x9d, 0x01, 0x2a, a, b, c, d] = *bytes else { return None };
    Some([[a, b], [c, d]].map(|side| (u16::from_le_bytes(side) & 0x3fff).into()))
}

/// The same for the frame of a JPEG.
fn jpeg_size(bytes: &[u8]) -> Option<[u64; 2]> {
    let [0xff, 0xc0..=0xc2, 0, _, 8, a, b, c, d] = *bytes else { return None };
    Some([[c, d], [a, b]].map(|side| u16::from_be_bytes(side).into()))
}

/// The comments before the pixels of a JPEG, joined, since a long one is cut into several.
pub fn jpeg_comment(bytes: &[u8], most: usize) -> Vec<u8> {
    let (mut rest, mut comment) = (bytes.get(2..), Vec::new());
    while let Some([0xff, marker @ (0xc0..=0xd9 | 0xdb..=0xfe), a, b, body @ ..]) =
        rest.filter(|_| comment.len() < most)
    {
        let segment =
            body.split_at_checked(usize::from(u16::from_be_bytes([*a, *b])).saturating_sub(2));
        comment
            .extend(segment.filter(|_| *marker == 0xfe).into_iter().flat_map(|segment| segment.0));
        rest = segment.map(|segment| segment.1);
    }
    comment
}

/// The lengths that the chunks of a WebP state.
fn riff_lengths(bytes: &[u8]) -> impl Iterator<Item = u64> {
    let mut rest = bytes.get(12..);
    std::iter::from_fn(move || {
        let (header, body) = rest?.split_first_chunk::<8>()?;
        let length = u64::from(u32::from_le_bytes(*header.last_chunk()?));
        rest = body.get(length.next_multiple_of(2) as usize..);
        // What follows the last chunk is not read.
        header[..4].iter().all(|c| matches!(c, b'A'..=b'Z' | b'8' | b' ')).then_some(length)
    })
}

#[derive(Clone, Copy)]
pub struct Tiff<'a>(pub &'a [u8]);

struct Entry {
    tag: u64,
    count: u64,
    /// If it is one whole number. For a long list, it is where that lies.
    value: u64,
    /// Where the value lies.
    at: usize,
}

impl<'a> Tiff<'a> {
    pub fn of(bytes: &'a [u8]) -> Option<Tiff<'a>> {
        matches!(bytes, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..])
            .then_some(Tiff(bytes))
    }

    pub fn is_lossy(self) -> bool {
        self.value(COMPRESSION).is_some_and(|compression| LOSSY.contains(&compression))
    }

    /// Whether it has one channel, of floats or of integers that are signed or long.
    pub fn holds_numbers(self) -> bool {
        self.value(CHANNELS).unwrap_or(1) == 1
            && (self.value(BITS) > Some(16) || self.value(SAMPLE_FORMAT) > Some(1))
    }

    pub fn orientation(self) -> u8 {
        self.value(ORIENTATION).unwrap_or(1) as u8
    }

    pub fn description(self) -> Option<&'a [u8]> {
        let Entry { count, value, .. } = self.entries().find(|entry| entry.tag == DESCRIPTION)?;
        self.0.get(value as usize..value.checked_add(count)? as usize)
    }

    /// For a picture with a palette, a copy that the decoder takes. None for any other.
    pub fn with_indices_as_grays(self) -> Option<Parsed<Vec<u8>>> {
        let at =
            self.entries().find(|entry| entry.tag == PHOTOMETRIC && entry.value == PALETTE)?.at;
        let gray = if self.0[0] == b'I' { GRAY.to_le_bytes() } else { GRAY.to_be_bytes() };
        let pieces = [self.0.get(..at)?, &gray, self.0.get(at + 2..)?];
        Some(text::admit("reading it", self.0.len() as u64).map(|()| pieces.concat()))
    }

    /// The bits of an index, and the colours.
    pub fn palette(self) -> Option<(usize, Vec<[u8; 3]>)> {
        let bits = self.value(BITS).unwrap_or(1).min(9) as usize;
        let (_, word) = self.directory()?;
        let place =
            self.entries().find(|entry| entry.tag == COLOUR_MAP && entry.count == 3 << bits)?.at;
        let first = self.number(place, word)? as usize;
        // All the reds come first, each in 16 bits.
        let channel = |k: usize| Some((self.number(first.checked_add(2 * k)?, 2)? >> 8) as u8);
        let colour =
            |k: usize| Some([channel(k)?, channel(k + (1 << bits))?, channel(k + (2 << bits))?]);
        Some((bits, (0..1 << bits).map(colour).collect::<Option<_>>()?))
    }

    fn value(self, tag: u64) -> Option<u64> {
        Some(self.entries().find(|entry| entry.tag == tag)?.value)
    }

    /// The first directory ends with the place of the next one, or with 0.
    pub fn has_a_second_page(self) -> bool {
        let next = |(places, word): (std::ops::Range<usize>, _)| self.number(places.end, word);
        self.directory().and_then(next).is_some_and(|place| place != 0)
    }

    fn entries(self) -> impl Iterator<Item = Entry> {
        let (places, word) = self.directory().unwrap_or((0..0, 4));
        places.step_by(4 + 2 * word).map_while(move |at| {
            let length = match self.number(at + 2, 2)? {
                1 => 1,
                3 => 2,
                4 => 4,
                _ => word,
            };
            let (tag, count) = (self.number(at, 2)?, self.number(at + 4, word)?);
            let at = at + 4 + word;
            Some(Entry { tag, count, value: self.number(at, length)?, at })
        })
    }

    /// Where the entries of the first directory lie, and the bytes of a place, which BigTIFF doubles.
    fn directory(self) -> Option<(std::ops::Range<usize>, usize)> {
        let (word, counter) = if self.number(2, 2)? == 43 { (8, 8) } else { (4, 2) };
        let first = usize::try_from(self.number(word, word)?).ok()?;
        let count = usize::try_from(self.number(first, counter)?).ok()?;
        let start = first + counter;
        Some((start..count.checked_mul(4 + 2 * word)?.checked_add(start)?, word))
    }

    fn number(self, at: usize, length: usize) -> Option<u64> {
        let bytes = self.0.get(at..at.checked_add(length)?)?.iter();
        let push = |sum: u64, byte: &u8| sum << 8 | u64::from(*byte);
        Some(if self.0[0] == b'I' { bytes.rev().fold(0, push) } else { bytes.fold(0, push) })
    }
}
