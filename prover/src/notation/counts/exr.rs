//! OpenEXR: the channels that Kalles Fraktaler's manual defines, or one channel of bare numbers.

use std::io::Cursor;

use exr::{
    block::{
        self,
        chunk::{Chunk, CompressedBlock},
    },
    compression::Compression,
    meta::header::Header,
    prelude::{AttributeValue, FlatSamples, MetaData, ReadChannels, ReadLayers, Text, f16, read},
};

use super::{
    SavedSettings,
    table::{Counts, INTERIOR, MAX_PIXELS, MISSING, Program, admit, coarse},
};
use crate::notation::{refusal::Parsed, text};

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

    let (program, settings) = maker(header).unzip();
    let [iterations, bias] = ["Iterations", "IterationsBias"].map(|name| whole(header, name));
    let (iterations, bias) = (iterations?, bias?);
    let is_marked = program.is_some() || iterations.or(bias).is_some();
    let count = |stored: u64, interior: u64| match stored {
        0 => MISSING,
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
        (Some(samples), ..) if !is_marked => return Ok(bare(size, samples)),
        (.., [only]) if !is_marked => return Ok(bare(size, &only.sample_data)),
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

fn bare(size: [u32; 2], samples: &FlatSamples) -> Counts {
    let (values, bits): (Vec<f64>, u32) = match samples {
        FlatSamples::F16(all) => (all.iter().map(|x| x.to_f64()).collect(), f16::MANTISSA_DIGITS),
        FlatSamples::F32(all) => (all.iter().map(|x| (*x).into()).collect(), f32::MANTISSA_DIGITS),
        FlatSamples::U32(all) => (all.iter().map(|x| (*x).into()).collect(), u32::BITS),
    };
    let notes = coarse(&values, bits).into_iter().collect();
    Counts::bare(size, values, notes)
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

fn maker(header: &Header) -> Option<(Program, SavedSettings)> {
    let saved = |name: &str, program: Program, ending: &'static str| match attribute(header, name)?
    {
        AttributeValue::Text(text) => {
            Some((program, SavedSettings { text: text.to_string(), ending: Some(ending) }))
        }
        _ => None,
    };
    let ours = || {
        header.own_attributes.software_name.as_ref().filter(|name| Text::eq(name, "mandelcert"))?;
        let text = header.own_attributes.comments.as_ref()?.to_string();
        Some((Program::Mandelcert, SavedSettings { text, ending: None }))
    };
    saved("Fraktaler3", Program::Fraktaler3, ".f3.toml")
        .or_else(|| saved("KallesFraktaler2+", Program::KallesFraktaler, ".kfr"))
        .or_else(ours)
}
