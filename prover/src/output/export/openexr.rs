//! A table of escape times as OpenEXR. `docs/escape-time.md` describes the file.

use std::io::Cursor;

use exr::prelude::{
    AnyChannel, AnyChannels, AttributeValue, Encoding, FlatSamples, Image, Layer, LayerAttributes,
    Text, WritableImage,
};
use mandelcert_certs::times::{Entry, SURVIVED, UNKNOWN};
use mandelcert_check::internal::Question;

use super::format::Written;
use crate::{
    notation::{Shown, show},
    output::{destination::SOFTWARE, table::EscapeTable},
};

/// A 32-bit float holds every whole number up to this.
const EXACT_IN_FLOATS: Entry = 1 << 24;

/// The channel Y holds the entries. N holds them as Kalles Fraktaler's manual defines that channel.
pub fn exr(table: EscapeTable) -> Written {
    let entries = || table.entries.iter().copied();
    let plain = match entries().all(|entry| entry <= EXACT_IN_FLOATS) {
        true => FlatSamples::F32(entries().map(|entry| entry as f32).collect()),
        false => FlatSamples::U32(entries().map(Entry::cast_unsigned).collect()),
    };
    let count = |entry: Entry| match entry {
        SURVIVED => u32::MAX,
        UNKNOWN => 0,
        step => step.cast_unsigned(),
    };
    let counts = FlatSamples::U32(entries().map(count).collect());
    let channels = vec![AnyChannel::new("Y", plain), AnyChannel::new("N", counts)];

    let Question { subject, samples, bailout, .. } = table.question;
    let set = match Shown::of(subject) {
        Shown::Mandelbrot => None,
        Shown::Quadratic(c) => Some(("C", show::complex(&c))),
        other @ (Shown::Polynomial(_) | Shown::Family(_) | Shown::Rational(_)) => {
            Some(("Subject", other.to_string()))
        }
    };
    let usual = [
        ("View", show::view(&samples.view())),
        ("EscapeRadius", show::number(&bailout.escape_radius.0)),
    ];
    let settings = usual.into_iter().chain(set).chain(table.captions());
    let settings = String::from_iter(settings.map(|(key, value)| format!("{key}: {value}\n")));
    let attributes = LayerAttributes {
        software_name: Some(SOFTWARE.into()),
        comments: Text::new_or_none(settings),
        ..LayerAttributes::default()
    };
    let size = (samples.size[0] as usize, samples.size[1] as usize);
    let channels = AnyChannels::sort(channels.into());
    let mut image =
        Image::from_layer(Layer::new(size, attributes, Encoding::SMALL_LOSSLESS, channels));
    // Each of these hash maps gets one key, so that the order of the bytes is fixed.
    let iterations = AttributeValue::I32(bailout.iterations.cast_signed());
    image.attributes.other.insert("Iterations".into(), iterations);
    image.layer_data.attributes.other.insert("IterationsBias".into(), AttributeValue::I32(0));
    let mut bytes = Cursor::new(Vec::new());
    image.write().to_buffered(&mut bytes)?;
    Ok(bytes.into_inner())
}

#[cfg(test)]
mod tests {
    use exr::prelude::{ReadChannels, ReadLayers, read};
    use mandelcert_certs::{
        Subject,
        manifest::Bailout,
        number::{Fraction, Rect},
    };

    use mandelcert_check::internal::Samples;

    use super::*;

    #[test]
    fn an_entry_that_no_float_holds_survives_in_openexr() {
        let channels = |entries: &[Entry]| {
            let bailout = Bailout { iterations: 1 << 30, escape_radius: Fraction(2.into()) };
            let (subject, view) = (Subject::Mandelbrot, &Rect::square(1));
            let question = &Question {
                subject,
                samples: Samples::of(view, [3, 1], None),
                bailout,
                tolerance: None,
            };
            let bytes = exr(EscapeTable { question, entries }).unwrap();
            let reader = read().no_deep_data().largest_resolution_level().all_channels();
            let image =
                reader.first_valid_layer().all_attributes().from_buffered(Cursor::new(bytes));
            let channels = image.unwrap().layer_data.channel_data.list;
            channels.into_iter().map(|channel| channel.sample_data).collect::<Vec<_>>()
        };
        let (exact, past) = (1 << 24, (1 << 24) + 1);
        let counts = |step: Entry| FlatSamples::U32(vec![0, u32::MAX, step as u32]);
        let floats = FlatSamples::F32(vec![-1.0, 0.0, 16_777_216.0]);
        assert_eq!(channels(&[-1, 0, exact]), [counts(exact), floats]);
        let whole = FlatSamples::U32(vec![u32::MAX, 0, 16_777_217]);
        assert_eq!(channels(&[-1, 0, past]), [counts(past), whole]);
    }
}
