//! A hint names the true cause, and following it mends the audit.

use std::fs;

use mandelcert_tests::Workspace;

use crate::{
    renderer::{audit, csv, escape, with_cases},
    tables::{ALL_CONFIRMED, VIEW, WIDTH, point, step, table, truth},
};

const A: &str = "--view '[-2,1]+[-1.125,1.125]i'";

#[track_caller]
fn hinted(out: &str) -> &str {
    let flags = out.split_once("hint: with ").and_then(|(_, rest)| rest.split_once(", about"));
    flags.unwrap_or_else(|| panic!("no hint in {out}")).0
}

#[test]
fn the_hint_names_the_flags_that_mend_a_table() {
    let space = Workspace::default();
    let count = |place: [f64; 2]| step(place, 2.0, 60);
    let centred = |column: f64, row: f64| count([column - 23.5, 15.5 - row]);
    let within = |radius: f64, less: i32| {
        table(|x, y| step([x - 23.5, 15.5 - y], radius, 60).map_or(0, |n| n - less))
    };
    let ends = |x: f64, y: f64| count([x * 48.0 / 47.0 - 24.0, y * 32.0 / 31.0 - 16.0]);
    let transposed = (0..WIDTH).map(|k| truth().iter().map(|row| row[k]).collect()).collect();
    for (flags, rows) in [
        ("--offset -2", table(|x, y| centred(x, y).map_or(0, |n| n + 2))),
        ("--downward", table(|x, y| centred(x, 31.0 - y).unwrap_or(0))),
        ("--leftward", table(|x, y| centred(47.0 - x, y).unwrap_or(0))),
        ("--transposed", transposed),
        ("--interior 60", table(|x, y| centred(x, y).unwrap_or(60))),
        ("--interior -1", table(|x, y| centred(x, y).unwrap_or(-1))),
        ("--sample corner", table(|x, y| centred(x - 0.5, y - 0.5).unwrap_or(0))),
        (
            "--downward --sample ends --offset 1 --interior 60",
            table(|x, y| ends(x, y).map_or(60, |n| n - 1)),
        ),
        ("--escape-radius 4", within(4.0, 0)),
        ("--escape-radius 2.5", within(2.5, 0)),
        ("--escape-radius 3.162277660168", within(10f64.sqrt(), 0)),
        ("--escape-radius 16 --offset 1", within(16.0, 1)),
        ("--escape-radius 256", within(256.0, 0)),
        ("--escape-radius 1000", within(1000.0, 0)),
        ("--iterations 40", table(|x, y| step([x - 23.5, 15.5 - y], 2.0, 40).unwrap_or(0))),
        ("--mask", table(|x, y| centred(x, y).is_none().into())),
        ("--mask --interior 0", table(|x, y| centred(x, y).is_some().into())),
    ] {
        fs::write(space.path("t.csv"), csv(&rows)).unwrap();
        let limit = if flags.contains("--iterations") { "" } else { "--iterations 60" };
        assert_eq!(hinted(&audit(&space, &format!("t.csv {VIEW} {limit}")).0), flags);
        let (out, counts) = audit(&space, &format!("t.csv {VIEW} {limit} {flags}"));
        assert!(counts == ALL_CONFIRMED && !out.contains("hint"), "{flags}: {out}");
    }
}

#[test]
fn another_radius_and_an_untested_first_iteration_are_named() {
    let space = with_cases();
    assert_eq!(hinted(&audit(&space, &format!("radius-10.csv {A}")).0), "--escape-radius 10");
    assert_eq!(audit(&space, &format!("radius-10.csv {A} --escape-radius 10")).1, [768, 0, 0, 0]);
    assert_eq!(
        hinted(&audit(&space, &format!("first-unchecked.csv {A}")).0),
        "--offset 2 --interior 30"
    );
    let (out, _) = audit(&space, &format!("first-unchecked.csv {A} --offset 2 --interior 30"));
    assert!(
        out.contains("all of the wrong pixels escape at iteration 1") && !out.contains("hint"),
        "{out}"
    );
    let (out, counts) = audit(&space, &format!("mask.npy {A}"));
    assert!(hinted(&out).starts_with("--iterations") && counts[1] == 12, "{out}");
    assert_eq!(audit(&space, &format!("mask.npy {A} {}", hinted(&out))).1, [768, 0, 0, 0]);
}

#[test]
fn smooth_counts_get_the_offset_that_makes_them_whole() {
    let space = Workspace::default();
    type Smoothing = fn(f64) -> f64;
    let smoothings: [(f64, Smoothing); 3] = [
        (256.0, |size| 1.0 - size.ln().log2()),
        (1e4, |size| 0.3 - size.log2().log2()),
        (256.0, |size| 1.0 - size.log(256.0).log2()),
    ];
    for (radius, smoothing) in smoothings {
        let count = |x: f64, y: f64| escape(point([x - 23.5, 15.5 - y]), radius, 60);
        let rows =
            table(|x, y| count(x, y).map_or(0.0, |(n, size)| f64::from(n) + smoothing(size)));
        fs::write(space.path("t.csv"), csv(&rows)).unwrap();
        let request = format!("t.csv {VIEW} --iterations 59");
        let refused = space.run(&format!("mandelcert audit {request} -o b"));
        assert_eq!(refused.code, 2);
        let (out, [_, wrong, _, glitch]) =
            audit(&space, &format!("{request} {}", hinted(&refused.err)));
        assert!(wrong < 10 && glitch < 2 * u64::from(radius > 256.0) + 1, "{out}");
    }
    let count = |x: f64, y: f64| escape(point([x - 23.5, 15.5 - y]), 256.0, 60);
    let rows =
        table(|x, y| count(x, y).map_or(0.0, |(n, size)| f64::from(n + 1) - size.ln().log2()));
    fs::write(space.path("t.csv"), csv(&rows)).unwrap();
    let request = format!("t.csv {VIEW} --iterations 60 --escape-radius 256 --round down");
    assert_eq!(hinted(&audit(&space, &request).0), "--offset 2.471234");
    assert_eq!(audit(&space, &format!("{request} --offset 2.471234")).1, ALL_CONFIRMED);
}

#[test]
fn no_hint_is_given_that_leaves_much_wrong() {
    let space = Workspace::default();
    // This program tests only the real part, so that an offset mends only some of its pixels.
    let count = |x: f64, y: f64| {
        let ([a, b], mut z) = (point([x - 23.5, 15.5 - y]), [0.0f64; 2]);
        let passes = |_: &i32| {
            z = [z[0] * z[0] - z[1] * z[1] + a, 2.0 * z[0] * z[1] + b];
            z[0].abs() > 3.0
        };
        (1..=60).find(passes).unwrap_or(0)
    };
    fs::write(space.path("t.csv"), csv(&table(count))).unwrap();
    let (out, [.., glitch]) = audit(&space, &format!("t.csv {VIEW} --iterations 60"));
    assert!(glitch > 300 && !out.contains("hint"), "{out}");
}

#[test]
fn notes_fit_the_samples_and_the_colours() {
    let space = Workspace::default();
    fs::write(space.path("t.csv"), csv(&truth())).unwrap();
    let is_stretched = |flags: &str| {
        audit(&space, &format!("t.csv --view '0 @ 4.7 x 3.1' {flags}")).0.contains("not square")
    };
    assert_eq!(["", "--sample ends"].map(is_stretched), [true, false]);

    fs::write(space.path("t.pgm"), [&b"P5 8 8 255\n"[..], &[255; 64]].concat()).unwrap();
    let (out, counts) = audit(&space, "t.pgm --view '1 @ 0.1'");
    assert!(
        counts[0] == 64
            && out.contains("test only inside against outside")
            && out.contains("0 splits"),
        "{out}"
    );
}
