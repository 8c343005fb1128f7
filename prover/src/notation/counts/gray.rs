//! A picture whose gray levels are the values of a table.

use std::io::Cursor;

use image::{
    DynamicImage, ImageFormat,
    codecs::pnm::{PnmDecoder, PnmSubtype},
};
use tiff::decoder::DecodingResult;

use super::table::{Counts, MISSING, admit, admit_floats};
use crate::notation::{
    containers::Tiff,
    decoding::{Decoded, tiff_samples},
    refusal::Parsed,
};

const LOSSY: &str = "its compression is lossy, and changes the counts: save it as a PNG or a PGM";

pub fn parse(bytes: &[u8], named: Option<ImageFormat>) -> Parsed<Counts> {
    if let Some(tiff) = Tiff::of(bytes).filter(|tiff| tiff.holds_numbers()) {
        return if tiff.is_lossy() { Err(LOSSY.into()) } else { numbers(bytes) };
    }
    let Decoded { image, format, is_lossy, notes, .. } = Decoded::of(bytes, named)?;
    if is_lossy {
        return Err(LOSSY.into());
    }
    let size = admit(image.width().into(), image.height().into())?;
    // Decoders stretch the levels to fill their bits.
    let pnm =
        (format == ImageFormat::Pnm).then(|| PnmDecoder::new(Cursor::new(bytes)).ok()).flatten();
    let white = match (&pnm, format, bytes.get(24..26), &image) {
        (Some(decoder), ..) => decoder.header().maximal_sample(),
        (_, ImageFormat::Png, Some(&[bits @ 1..=4, 0]), _) => (1 << bits) - 1,
        (.., DynamicImage::ImageRgb32F(_) | DynamicImage::ImageRgba32F(_)) => {
            return Err("it has several channels of floats: save the counts as one".into());
        }
        _ if image.color().bytes_per_pixel() > image.color().channel_count() => u16::MAX.into(),
        _ => u8::MAX.into(),
    };
    let is_bitmap = pnm.is_some_and(|decoder| matches!(decoder.subtype(), PnmSubtype::Bitmap(_)));
    let (pixels, mut values) =
        (image.into_rgba16(), Vec::with_capacity(size[0] as usize * size[1] as usize));
    for (x, y, pixel) in pixels.enumerate_pixels() {
        let [red, green, blue, opacity] = pixel.0;
        let level = (f64::from(red) * f64::from(white) / f64::from(u16::MAX)).round();
        values.push(match opacity {
            0 => MISSING,
            _ if red != green || red != blue => {
                return Err(format!("pixel ({x}, {y}) is not gray, so it holds no count"));
            }
            // In a PBM file, 1 is black.
            _ if is_bitmap => 1.0 - level,
            _ => level,
        });
    }
    Ok(Counts::bare(size, values, notes))
}

fn numbers(tiff: &[u8]) -> Parsed<Counts> {
    fn all<T>(samples: Vec<T>, value: fn(T) -> f64) -> Vec<f64> {
        samples.into_iter().map(value).collect()
    }
    let ((width, height), samples) = tiff_samples(tiff)?;
    let size = admit(width.into(), height.into())?;
    let (values, bits) = match samples {
        DecodingResult::I8(samples) => (all(samples, f64::from), 64),
        DecodingResult::I16(samples) => (all(samples, f64::from), 64),
        DecodingResult::I32(samples) => (all(samples, f64::from), 64),
        DecodingResult::U32(samples) => (all(samples, f64::from), 64),
        DecodingResult::I64(samples) => (all(samples, |n| n as f64), 64),
        DecodingResult::U64(samples) => (all(samples, |n| n as f64), 64),
        DecodingResult::F16(samples) => (all(samples, f64::from), 11),
        DecodingResult::F32(samples) => (all(samples, f64::from), f32::MANTISSA_DIGITS),
        DecodingResult::F64(samples) => (samples, 64),
        DecodingResult::U8(_) | DecodingResult::U16(_) => (Vec::new(), 64),
    };
    if values.len() as u64 != u64::from(width) * u64::from(height) {
        return Err("it does not have one number for each pixel".into());
    }
    admit_floats(&values, bits).map(|()| Counts::bare(size, values, Vec::new()))
}
