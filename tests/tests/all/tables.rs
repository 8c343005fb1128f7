//! What is made from escape times: pictures, exported tables, and audits of other programs' counts.

use std::fs;

use mandelcert_tests::{Png, Workspace};
use serde_json::json;

use crate::renderer::{audit, csv, escape};

pub const VIEW: &str = "--view '-0.125+0.875i @ 0.375 x 0.25'";
pub const WIDTH: usize = 48;
pub const HEIGHT: usize = 32;
const PITCH: f64 = 1.0 / 128.0;

/// So many pixels right of and above the centre.
pub fn point([right, up]: [f64; 2]) -> [f64; 2] {
    [-0.125 + right * PITCH, 0.875 + up * PITCH]
}

/// The first step up to `last` that is past `radius`.
pub fn step([right, up]: [f64; 2], radius: f64, last: i32) -> Option<i32> {
    escape(point([right, up]), radius, last).map(|(n, _)| n)
}

pub fn table<T>(cell: impl Fn(f64, f64) -> T) -> Vec<Vec<T>> {
    (0..HEIGHT)
        .map(|row| (0..WIDTH).map(|column| cell(column as f64, row as f64)).collect())
        .collect()
}

/// The entries of `VIEW`, for 60 steps and the radius 2.
pub fn truth() -> Vec<Vec<i32>> {
    table(|column, row| step([column - 23.5, 15.5 - row], 2.0, 60).unwrap_or(0))
}

fn proved() -> Workspace {
    let space = Workspace::default();
    space.ok(&format!("mandelcert escape-time {VIEW} --size 48x32 --iterations 60 -o b"));
    space
}

pub const ALL_CONFIRMED: [u64; 4] = [(WIDTH * HEIGHT) as u64, 0, 0, 0];

#[test]
fn exports_hold_the_table_and_audit_as_all_confirmed() {
    let space = proved();
    for file in ["t.csv", "t.npy", "t.exr"] {
        space.ok(&format!("mandelcert export b -o {file}"));
        space.ok(&format!("mandelcert export b -o {file}"));
        let (out, counts) = audit(&space, &format!("{file} {VIEW} --iterations 60"));
        assert!(counts == ALL_CONFIRMED && !out.contains("hint") && !out.contains("note"), "{out}");
    }
    assert_eq!(fs::read_to_string(space.path("t.csv")).unwrap(), csv(&truth()));
    space.ok("mandelcert escape-time --c -1 --size 8x6 --escape-radius 7/2 --iterations 9 -o k");
    space.ok("mandelcert export k -o k.exr");
    assert_eq!(audit(&space, "k.exr").1, [48, 0, 0, 0]);

    space.fails("mandelcert export k -o t.csv", 2, "pass --force");
    space.ok("mandelcert export k -o t.csv --force");
    space.fails("mandelcert export b -o t.png", 2, "names no format");
    space.ok("mandelcert point 1 -o p");
    space.fails("mandelcert export p -o p.exr", 2, "holds no escape times");
    fs::write(space.path("b/times-00000.bin"), "forged").unwrap();
    assert_ne!(space.run("mandelcert export b -o new.csv").code, 0);
    assert!(!space.path("new.csv").exists());
}

#[test]
fn a_rendering_and_a_report_show_each_entry() {
    let space = proved();
    space.ok("mandelcert render b --no-legend -o b.png");
    let (png, truth) = (Png::read(space.path("b.png")), truth().concat());
    let mut shown = std::collections::BTreeMap::new();
    for (entry, colour) in truth.iter().zip(&png.pixels) {
        assert_eq!(
            (*entry == 0, *shown.entry(entry).or_insert(colour)),
            (*colour == [0; 3], colour)
        );
    }
    assert!(shown.len() > 20 && png.captions["Legend"].contains("#ff00ff unknown: 0"));
    for flag in
        ["--antialias", "--mark-boundary", "--stored-only", "--shade rule", "--size 9", VIEW]
    {
        space.fails(&format!("mandelcert render b {flag} -o b.png"), 2, "does not apply");
    }
    space.ok("mandelcert report b -o b.html");
    let page = fs::read_to_string(space.path("b.html")).unwrap();
    let facts = page.split("id=\"facts\" hidden>").nth(1).unwrap().split('<').next().unwrap();
    let facts: serde_json::Value = serde_json::from_str(&facts.replace("&#34;", "\"")).unwrap();
    let runs: Vec<i32> =
        truth.chunk_by(i32::eq).flat_map(|run| [run[0] + 1, run.len() as i32]).collect();
    assert_eq!(facts["runs"], json!(runs));

    // The orbit of -2 lands exactly on the radius.
    space.ok("mandelcert escape-time --view '-2 @ 1/3' --size 1 -o edge");
    space.ok("mandelcert render edge -o edge.png");
    let is_unknown = space.verdict("edge")["escape_times"]["unknown"] == 1;
    assert_eq!(
        Png::read(space.path("edge.png")).at(0, 0),
        if is_unknown { [255, 0, 255] } else { [0; 3] }
    );
}

pub fn npy(kind: &str, order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

#[test]
fn numpy_arrays_of_each_type_and_order_are_read() {
    let (space, rows) = (Workspace::default(), truth());
    let by_columns: Vec<i32> =
        (0..WIDTH).flat_map(|k| rows.iter().map(move |row| row[k])).collect();
    type Encode = fn(i32) -> Vec<u8>;
    let kinds: [(&str, Encode); 6] = [
        ("|u1", |n| vec![n as u8]),
        (">i2", |n| (n as i16).to_be_bytes().into()),
        ("<u8", |n| (n as u64).to_le_bytes().into()),
        ("<f2", |n| exr::prelude::f16::from_f32(n as f32).to_le_bytes().into()),
        (">f4", |n| (n as f32).to_be_bytes().into()),
        ("<f8", |n| f64::from(n).to_le_bytes().into()),
    ];
    for (kind, encode) in kinds {
        for (order, values) in [("False", &rows.concat()), ("True", &by_columns)] {
            let data: Vec<u8> = values.iter().flat_map(|n| encode(*n)).collect();
            fs::write(space.path("t.npy"), npy(kind, order, "32, 48", &data)).unwrap();
            assert_eq!(
                audit(&space, &format!("t.npy {VIEW} --iterations 60")).1,
                ALL_CONFIRMED,
                "{kind}"
            );
        }
    }
}

#[test]
fn bad_tables_and_unfit_flags_are_refused_by_name() {
    let space = Workspace::default();
    let kfb = |words: &[i32]| {
        [b"KFB".to_vec(), words.iter().flat_map(|n| n.to_le_bytes()).collect()].concat()
    };
    for (file, bytes, flags, cause) in [
        ("t.kfb", kfb(&[i32::MAX, i32::MAX]), "", "past the limit"),
        ("t.kfb", kfb(&[-1, 1]), "", "below 0"),
        ("t.kfb", kfb(&[1, 1, 5, 1, i32::MAX]), "", "cut short in its palette"),
        ("t.npy", npy("<i4", "False", "99999999999, 99999999999", &[]), "", "past the limit"),
        ("t.npy", npy("<i4", "False", "2, 2", &[0; 17]), "", "needs 16 bytes"),
        ("t.npy", npy("<c8", "False", "1, 1", &[0; 8]), "", "not an integer or a float"),
        ("t.npy", npy("|u1", "False", "1, 1, 3", &[0; 3]), "", "not rows and columns"),
        ("t.npy", npy("|u1", "False", &"(".repeat(999), &[]), "", "not that of a plain array"),
        ("t.exr", b"no picture".into(), "", "cannot be read as OpenEXR"),
        ("t.npz", b"PK\x03\x04".into(), "", "zip or gzip archive"),
        ("t.csv", b"1,2".into(), "--tolerance 0", "--tolerance must be more than 0"),
        ("t.csv", b"1,2".into(), "--mask", "has 2 in column 1, row 0, and with --mask"),
        ("t.csv", b"1,2".into(), "--formula 'z^1+c'", "whole number from 2 to 64"),
        ("t.csv", b"1,2".into(), "--formula tricorn --poly z^3", "give its constant with --c"),
        ("t.csv", b"1,2.5".into(), "", "pass --round"),
        ("t.csv", b"1,2".into(), "--shaded", "--shaded cannot be used with a table"),
        ("t.png", Vec::new(), "--offset 1", "--offset cannot be used with a picture"),
    ] {
        fs::write(space.path(file), bytes).unwrap();
        space.fails(&format!("mandelcert audit {file} {flags} -o a"), 2, cause);
    }
    assert!(!space.path("a").exists());
}

#[test]
fn a_preview_takes_the_limit_of_its_file_and_a_gray_picture_points_to_escape_time() {
    let space = Workspace::default();
    fs::write(space.path("t.kfr"), "Re: 0\nIm: 1\nZoom: 1e400\nIterations: 4321\n").unwrap();
    let out = space.ok("mandelcert preview --view t.kfr --size 8 -o p.png");
    assert!(out.contains("  0 pixels did not escape within 4321 iterations"), "{out}");
    let points = |size: u32| {
        space
            .run(&format!("mandelcert mandelbrot --size {size} -o m{size}"))
            .err
            .contains("escape-time")
    };
    assert_eq!([points(2), points(32)], [true, false]);
}

#[test]
fn a_smooth_shading_has_no_bands_and_says_that_it_is_not_certified() {
    let space = Workspace::default();
    let largest_jump = |flags: &str| {
        let out = space.ok(&format!("mandelcert render b {flags} --no-legend -o b.png"));
        let png = Png::read(space.path("b.png"));
        let is_smooth =
            png.captions.get("Warning").is_some_and(|text| text.contains("not certified"));
        assert_eq!(
            [is_smooth, out.contains("shading between whole iterations is not certified")],
            [!flags.is_empty(); 2]
        );
        let jumps =
            png.pixels.windows(2).flat_map(|pair| (0..3).map(|k| pair[0][k].abs_diff(pair[1][k])));
        jumps.max().unwrap()
    };
    for view in [
        "--view '0.7 @ 0.8 x 0.001'",
        "--view 'i+6e-40 @ 7e-40 x 1e-43'",
        "--formula z^3+c --view '0.8 @ 0.7 x 0.001'",
    ] {
        space.ok(&format!("mandelcert escape-time {view} --size 4000x1 -o b --force"));
        let [banded, smooth] = ["", "--shade smooth"].map(largest_jump);
        assert!(banded > 40 && smooth < 12, "{view}: {banded} and {smooth}");
    }
    space.ok("mandelcert point 1 -o p");
    space.fails("mandelcert render p --shade smooth -o p.png", 2, "for a bundle of escape times");
}
