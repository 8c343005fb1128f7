//! Tables and pictures as people save them.

use std::{fs, io::Cursor};

use exr::prelude::{AnyChannel, AnyChannels, Compression, FlatSamples, Image, WritableImage, f16};
use image::{ImageBuffer, ImageFormat, Luma};
use mandelcert_tests::Workspace;
use tiff::{
    encoder::{TiffEncoder, colortype},
    tags::Tag,
};

use crate::{
    renderer::{audit, csv, with_cases},
    tables::{ALL_CONFIRMED, VIEW, npy, step, table, truth},
};

const A: &str = "--view '[-2,1]+[-1.125,1.125]i'";
const C: &str = "--view '-0.7436+0.1318i @ 0.02' --iterations 500";
const T: &str = "--view '-0.4+0.5i @ 1.6' --shaded";

#[test]
fn each_case_has_its_right_result() {
    let space = with_cases();
    for (request, confirmed, wrong) in [
        (format!("row-labels.txt {C}"), 1200, 0),
        (format!("empty-columns.csv {C} --interior nan"), 1200, 0),
        (format!("lossy.tiff {T}"), 2496, 0),
        (format!("palette.tiff {T}"), 2544, 0),
        (format!("bitmap.txt {A}"), 586, 0),
        (format!("mask.npy {A}"), 756, 12),
        (format!("counts.pgm {A} --counts"), 767, 1),
    ] {
        assert_eq!(audit(&space, &request).1[..2], [confirmed, wrong], "{request}");
    }
    assert!(fs::read_to_string(space.path("a/audit-wrong.csv")).unwrap().contains("\n5,5,"));
    space.ok("mandelcert preview --size 8 -o coloured.png");
    for (request, cause) in [
        ("weights.kfb --view weights.kfr", "imag is '0': that is another test of escape"),
        ("weights.kfb --view weights.kfr --escape-radius 10000", "which changes the counts"),
        (&format!("lossy.exr {C}"), "its compression, DWA, is lossy"),
        (&format!("lossy.tiff {C} --counts"), "its compression is lossy"),
        (&format!("coloured.png {C} --counts"), "is not gray"),
    ] {
        space.fails(&format!("mandelcert audit {request} -o b"), 2, cause);
    }
    let out = space.ok("mandelcert escape-time --view view.fct --size 4x3 -o b");
    assert!(
        out.contains("view: -0.16+1.035i @ 0.04 x 0.03") && out.contains("up to 500 iterations"),
        "{out}"
    );
}

#[test]
fn labels_and_empty_cells_never_change_the_shape() {
    let (space, rows) = (Workspace::default(), truth());
    let lines = |separator: &str, label: &dyn Fn(usize) -> String| {
        let line =
            |(k, row): (usize, &str)| format!("{}{}\n", label(k), row.replace(',', separator));
        csv(&rows).lines().enumerate().map(line).collect::<String>()
    };
    let heads = |separator: &str, head: &dyn Fn(usize) -> String| {
        (0..48).map(head).collect::<Vec<_>>().join(separator) + "\n"
    };
    let (numbers, index) = (heads(",", &|k| k.to_string()), |k: usize| format!("{k},"));
    let xs = heads(",", &|k| format!("{:.4}", -0.3086 + k as f64 / 128.0));
    for (text, flags) in [
        (lines(",", &index), ""),
        (lines(" ", &|k| format!("\"{}\" ", k + 1)), ""),
        (lines(",", &|k| format!("row{k},")), ""),
        (format!("y,{numbers}{}", lines(",", &index)), ""),
        (format!(",Unnamed: 0,{numbers}{}", lines(",", &|k| format!("{k},{k},"))), ""),
        (
            format!(
                "index,{}{}",
                heads(",", &|k| format!("x{k}")),
                lines(",", &|k| format!("{},", 2 * k))
            ),
            "",
        ),
        (
            format!(
                "  {}y\n{}",
                heads("  ", &|k| k.to_string()),
                lines("  ", &|k| format!("{k}  "))
            ),
            "",
        ),
        (format!(",{xs}{}", lines(",", &|k| format!("{:.4},", 0.9961 - k as f64 / 128.0))), ""),
        (format!("{xs}{}", csv(&rows)), ""),
        (csv(&rows).replace('\n', ",,\n") + &",".repeat(49), ""),
        (
            csv(&rows)
                .replace(',', "\t")
                .replace("\t0\t", "\t\t")
                .replace("\t0\t", "\t\t")
                .replace("\t0\n", "\t\n")
                .replace("\n0\t", "\n\t"),
            "--interior nan",
        ),
    ] {
        fs::write(space.path("t.dat"), &text).unwrap();
        let (out, counts) = audit(&space, &format!("t.dat {VIEW} --iterations 60 {flags}"));
        assert!(counts == ALL_CONFIRMED && out.contains("48x32"), "{text:.300}\n{out}");
    }
    // The lowest rows of this view are all inside.
    let count = |x: f64, y: f64| step([x - 23.5, -80.0 - 4.0 * y], 2.0, 60);
    let blank = |value: Option<i32>| value.map_or(String::new(), |n| n.to_string());
    let mut text = csv(&table(|x, y| blank(step([x - 23.5, 15.5 - y], 2.0, 60))));
    text += &csv(&table(|x, y| blank(count(x, y)))[..2]);
    fs::write(space.path("t.csv"), text).unwrap();
    assert!(audit(&space, &format!("t.csv {VIEW}")).0.contains("48x34"));
}

#[test]
fn masks_are_read_as_numbers_words_and_levels() {
    let space = Workspace::default();
    let inside = table(|x, y| step([x - 23.5, 15.5 - y], 2.0, 60).is_none());
    let levels = |white: u8| {
        Vec::from_iter(inside.concat().into_iter().map(|is| if is { white } else { 0 }))
    };
    for (bytes, flags) in [
        (csv(&inside).to_uppercase().into_bytes(), ""),
        (csv(&inside).replace("true", "1").replace("false", "0").into_bytes(), "--mask"),
        (npy("|b1", "False", "32, 48", &levels(1)), ""),
        (npy("|u1", "False", "32, 48", &levels(255)), "--mask"),
        ([&b"P5 48 32 1\n"[..], &levels(1)].concat(), "--mask"),
        (
            format!(
                "P1 48 32\n{}",
                csv(&inside).replace("true", "1").replace("false", "0").replace(',', " ")
            )
            .into_bytes(),
            "--mask",
        ),
    ] {
        fs::write(space.path("t"), bytes).unwrap();
        assert_eq!(
            audit(&space, &format!("t {VIEW} --iterations 60 {flags}")).1,
            ALL_CONFIRMED,
            "{flags}"
        );
    }
    let [_, wrong, _, glitch] =
        audit(&space, &format!("t {VIEW} --iterations 60 --mask --interior 0")).1;
    assert!(wrong == ALL_CONFIRMED[0] && glitch > wrong * 3 / 4);
}

fn tiff<C: colortype::ColorType>(samples: &[C::Inner], description: &str) -> Vec<u8>
where
    [C::Inner]: tiff::encoder::TiffValue,
{
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
    let mut image = encoder.new_image::<C>(48, 32).unwrap();
    image.encoder().write_tag(Tag::ImageDescription, description).unwrap();
    image.write_data(samples).unwrap();
    bytes.into_inner()
}

fn encoded<P: image::PixelWithColorType>(
    image: ImageBuffer<P, Vec<P::Subpixel>>,
    format: ImageFormat,
) -> Vec<u8>
where
    [P::Subpixel]: image::EncodableLayout,
{
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

#[test]
fn gray_levels_are_counts_at_any_depth_and_a_name_does_not_matter() {
    let (space, counts) = (Workspace::default(), truth().concat());
    let wide = Vec::from_iter(counts.iter().map(|n| *n as u16));
    let big_endian = Vec::from_iter(wide.iter().flat_map(|n| n.to_be_bytes()));
    for (name, bytes, flags) in [
        (
            "t.png",
            encoded(
                ImageBuffer::<Luma<u16>, _>::from_raw(48, 32, wide.clone()).unwrap(),
                ImageFormat::Png,
            ),
            "--counts",
        ),
        ("t.csv", [&b"P5 48 32 1000\n"[..], &big_endian].concat(), "--counts"),
        ("t.tif", tiff::<colortype::Gray16>(&wide, "counts"), "--counts"),
        ("t.tif", tiff::<colortype::GrayI32>(&counts, "counts"), ""),
        (
            "t.tif",
            tiff::<colortype::Gray32Float>(
                &Vec::from_iter(wide.iter().map(|n| f32::from(*n))),
                "counts",
            ),
            "",
        ),
        ("t.png", npy(">u2", "False", "32, 48", &big_endian), ""),
        ("t.npy", csv(&truth()).into_bytes(), ""),
    ] {
        fs::write(space.path(name), bytes).unwrap();
        assert_eq!(
            audit(&space, &format!("{name} {VIEW} --iterations 60 {flags}")).1,
            ALL_CONFIRMED,
            "{name}"
        );
    }
}

#[test]
fn a_tiff_or_a_jpeg_from_kalles_fraktaler_names_its_view() {
    let space = Workspace::default();
    let levels =
        table(|x, y| if step([x - 24.0, y - 16.0], 1e4, 5000).is_some() { 255 } else { 0 })
            .concat();
    let settings = "Re: -0.125\r\nIm: 0.875\r\nZoom: 16\r\n";
    let jpeg = encoded(
        ImageBuffer::<Luma<u8>, _>::from_raw(48, 32, levels.clone()).unwrap(),
        ImageFormat::Jpeg,
    );
    // A long comment comes in pieces.
    let comment = |text: &str| [&[0xff, 0xfe, 0, text.len() as u8 + 2], text.as_bytes()].concat();
    let jpeg =
        [&jpeg[..2], &comment(&settings[..15]), &comment(&settings[15..]), &jpeg[2..]].concat();
    for bytes in [tiff::<colortype::Gray8>(&levels, &settings.replace('\r', "")), jpeg] {
        fs::write(space.path("t"), bytes).unwrap();
        let (out, [confirmed, wrong, ..]) = audit(&space, "t");
        assert!(
            confirmed > 1000 && wrong == 0 && out.contains("view: -0.125+0.875i @ 0.375"),
            "{out}"
        );
    }
}

#[test]
fn floats_that_change_the_counts_are_refused() {
    let (space, counts) = (Workspace::default(), truth().concat());
    let halves = |times: i32| {
        FlatSamples::F16(counts.iter().map(|n| f16::from_f32((n * times) as f32)).collect())
    };
    let floats = |more: f32| FlatSamples::F32(counts.iter().map(|n| *n as f32 + more).collect());
    for (samples, compression, cause) in [
        (halves(1), Compression::PIZ, None),
        (floats(0.0), Compression::PXR24, None),
        (halves(1), Compression::B44, Some("B44, is lossy")),
        (floats(0.3), Compression::PXR24, Some("PXR24, is lossy")),
        (halves(100), Compression::ZIP16, Some("cannot hold every count above 2048")),
    ] {
        let mut image = Image::from_channels(
            (48, 32),
            AnyChannels::sort(vec![AnyChannel::new("Y", samples)].into()),
        );
        image.layer_data.encoding.compression = compression;
        image.write().to_file(space.path("t.exr")).unwrap();
        match cause {
            Some(cause) => {
                space.fails(&format!("mandelcert audit t.exr {VIEW} --round down -o b"), 2, cause)
            }
            None => {
                assert_eq!(audit(&space, &format!("t.exr {VIEW} --iterations 60")).1, ALL_CONFIRMED)
            }
        }
    }
}
