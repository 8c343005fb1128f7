//! OpenEXR: the channels that Kalles Fraktaler's manual defines, or one channel of bare numbers.

use std::io::Cursor;

use exr::{
    block::{
        self,
        chunk::{Chunk, CompressedBlock},
    },
    compression::Compression,
    meta::header::Header,
    prelude::{
        AnyChannel, AttributeValue, FlatSamples, LayerAttributes, MetaData, ReadChannels,
        ReadLayers, Text, f16, read,
    },
};

use super::table::{Counts, INTERIOR, MAX_PIXELS, MISSING, admit, admit_floats};
use crate::notation::{
    refusal::Parsed,
    text,
    values::real,
    views::{Program, SavedSettings},
};

/// All channels are decoded, so their samples are limited together.
const MAX_SAMPLES: u64 = 8 * MAX_PIXELS;

pub fn size(head: &[u8]) -> Option<[u64; 2]> {
    let size = MetaData::read_from_buffered(head, false).ok()?.headers.first()?.layer_size;
    Some([size.0 as u64, size.1 as u64])
}

pub fn parse(bytes: &[u8]) -> Parsed<Counts> {
    let unreadable = |why| format!("it cannot be read as OpenEXR: {why}");
    let about = MetaData::read_from_buffered(bytes, false).map_err(unreadable)?;
    let [header] = &about.headers[..] else {
        return Err(format!(
            "it has {} parts: save the one with the counts alone",
            about.headers.len()
        ));
    };
    let size = admit(header.layer_size.0 as u64, header.layer_size.1 as u64)?;
    if header.layer_size.area() as u64 * header.channels.list.len() as u64 > MAX_SAMPLES {
        return Err(format!("its channels have more than {MAX_SAMPLES} samples: save fewer"));
    }
    // A block is held a few times over while it is decompressed.
    let block = header.max_block_pixel_size();
    let held = header.layer_size.area()
        + 4 * block.0.min(header.layer_size.0) * block.1.min(header.layer_size.1);
    let decoded =
        held * header.channels.bytes_per_pixel + header.layer_size.area() * size_of::<f64>();
    text::admit(format_args!("its {} channels", header.channels.list.len()), decoded as u64)?;
    if matches!(header.compression, Compression::DWAA(_) | Compression::DWAB(_)) {
        let chunks = block::read(Cursor::new(bytes), false).and_then(|file| file.all_chunks(false));
        let mut chunks = chunks.map_err(unreadable)?.map_while(Result::ok);
        if let Some(count) = chunks.find_map(|chunk| overstated(header, &chunk)) {
            return Err(format!("a block of it states {count} items, past the limit for its size"));
        }
    }
    if header.data_window() != header.shared_attributes.display_window {
        return Err(
            "its data window is not its display window, so it does not fill its view".into()
        );
    }
    let reader = read().no_deep_data().largest_resolution_level().all_channels();
    let image =
        reader.first_valid_layer().all_attributes().pedantic().from_buffered(Cursor::new(bytes));
    let channels = image.map_err(unreadable)?.layer_data.channel_data.list;
    let channel =
        |name: &str| channels.iter().find(|channel| channel.name.eq(name)).map(|c| &c.sample_data);

    let (program, settings) = maker(header);
    let [iterations, bias] = ["Iterations", "IterationsBias"].map(|name| whole(header, name));
    let (iterations, bias) = (iterations?, bias?);
    let is_marked = program.is_some() || iterations.or(bias).is_some();
    // rust-fractal writes its limit for the interior, and all ones where it has drawn nothing.
    let limit = iterations.filter(|_| program == Some(Program::RustFractal));
    let count = |stored: u64, interior: u64| match stored {
        0 => MISSING,
        _ if limit.is_some() && stored == interior => MISSING,
        _ if limit.is_some_and(|limit| stored as i64 >= limit) => INTERIOR,
        _ if stored == interior => INTERIOR,
        _ => stored as f64 - bias.unwrap_or(0) as f64,
    };
    let values = match (channel("N"), channel("N0"), channel("N1"), &channels[..]) {
        (Some(FlatSamples::U32(counts)), ..) if is_marked => {
            counts.iter().map(|n| count((*n).into(), u32::MAX.into())).collect()
        }
        (None, Some(FlatSamples::U32(low)), Some(FlatSamples::U32(high)), _) => {
            let joined =
                low.iter().zip(high).map(|(low, high)| u64::from(*high) << 32 | u64::from(*low));
            joined.map(|n| count(n, u64::MAX)).collect()
        }
        (.., [only]) if !is_marked => return bare(size, only, header.compression),
        _ if !is_marked && let Some(named) = channels.iter().find(|x| x.name.eq("N")) => {
            return bare(size, named, header.compression);
        }
        _ => {
            let names: Vec<String> =
                channels.iter().map(|channel| channel.name.to_string()).collect();
            return Err(format!(
                "it has no channel N of whole counts, only {}: save it with its raw data",
                names.join(", ")
            ));
        }
    };
    let iterations =
        iterations.map(u64::try_from).transpose().map_err(|_| "its Iterations is below 0")?;
    Ok(Counts {
        program: program.or(Some(Program::Nameless)),
        iterations,
        settings,
        height: text_of(header, "Zoom")
            .and_then(|zoom| real(&zoom).ok())
            .filter(|zoom| *zoom > 0)
            .map(|zoom| 4 / zoom),
        ..Counts::bare(size, values, Vec::new())
    })
}

/// A block in DWA begins with 11 counts, which its decoder would allocate. This is one that is far
/// larger than the block's pixels allow.
fn overstated(header: &Header, Chunk { compressed_block, .. }: &Chunk) -> Option<u64> {
    let packed = match compressed_block {
        CompressedBlock::ScanLine(block) => &block.compressed_pixels_le,
        CompressedBlock::Tile(block) => &block.compressed_pixels_le,
        _ => return None,
    };
    let place = header.get_block_data_indices(compressed_block).ok()?;
    let pixels = header.get_absolute_block_pixel_coordinates(place).ok()?.size.area();
    let plain = pixels * header.channels.bytes_per_pixel;
    // A block that compression would not shorten is stored as it is.
    let counts = packed.as_chunks().0.iter().take(11).filter(|_| packed.len() != plain);
    counts
        .map(|count| u64::from_le_bytes(*count))
        .find(|count| *count > 4 * plain as u64 + (1 << 20))
}

fn bare(
    size: [u32; 2],
    channel: &AnyChannel<FlatSamples>,
    compression: Compression,
) -> Parsed<Counts> {
    let (values, bits): (Vec<f64>, u32) = match &channel.sample_data {
        FlatSamples::F16(all) => (all.iter().map(|x| x.to_f64()).collect(), f16::MANTISSA_DIGITS),
        FlatSamples::F32(all) => (all.iter().map(|x| (*x).into()).collect(), f32::MANTISSA_DIGITS),
        FlatSamples::U32(all) => (all.iter().map(|x| (*x).into()).collect(), u32::BITS),
    };
    let name = channel.name.to_string().to_lowercase();
    let is_colour = ["r", "g", "b", "y", "ry", "by", "red", "green", "blue"]
        .contains(&name.rsplit('.').next().unwrap_or(""));
    let lossy = match (compression, bits) {
        (Compression::B44 | Compression::B44A, f16::MANTISSA_DIGITS) => Some("B44"),
        (Compression::DWAA(_) | Compression::DWAB(_), ..u32::BITS) if is_colour => Some("DWA"),
        // It keeps 16 bits of a float, which is enough for small whole numbers.
        (Compression::PXR24, f32::MANTISSA_DIGITS) => values
            .iter()
            .any(|x| x.is_finite() && (x.fract() != 0.0 || *x > 65536.0))
            .then_some("PXR24"),
        _ => None,
    };
    if let Some(name) = lossy {
        return Err(format!(
            "its compression, {name}, is lossy and changes the counts: save it with ZIP or PIZ"
        ));
    }
    admit_floats(&values, bits).map(|()| Counts::bare(size, values, Vec::new()))
}

fn attribute<'a>(header: &'a Header, name: &str) -> Option<&'a AttributeValue> {
    let name = Text::from(name);
    header.own_attributes.other.get(&name).or(header.shared_attributes.other.get(&name))
}

/// An attribute that is an `int`, or a string where it is too large for one.
fn whole(header: &Header, name: &str) -> Parsed<Option<i64>> {
    let number = |value: &AttributeValue| match value {
        AttributeValue::I32(number) => Some(i64::from(*number)),
        AttributeValue::Text(text) => text.to_string().trim().parse().ok(),
        _ => None,
    };
    let refusal = || format!("its {name} is not a whole number");
    attribute(header, name).map(|value| number(value).ok_or_else(refusal)).transpose()
}

fn text_of(header: &Header, name: &str) -> Option<String> {
    match attribute(header, name)? {
        AttributeValue::Text(text) => Some(text.to_string()),
        _ => None,
    }
}

fn maker(header: &Header) -> (Option<Program>, Option<SavedSettings>) {
    let LayerAttributes { software_name, comments, .. } = &header.own_attributes;
    if let Some(text) = text_of(header, "Fraktaler3") {
        (Some(Program::Fraktaler3), Some(SavedSettings::Theirs(text)))
    } else if let Some(text) = text_of(header, "KallesFraktaler2+") {
        (Some(Program::KallesFraktaler), Some(SavedSettings::Theirs(text)))
    } else if attribute(header, "approximation_order").and(attribute(header, "Zoom")).is_some() {
        (Some(Program::RustFractal), None)
    } else if let (Some(name), Some(text)) = (software_name, comments)
        && name.eq("mandelcert")
    {
        let pair =
            |line: &str| line.split_once(": ").map(|(key, value)| (key.into(), value.into()));
        (
            Some(Program::Mandelcert),
            Some(SavedSettings::Ours(text.to_string().lines().filter_map(pair).collect())),
        )
    } else {
        (None, None)
    }
}
