//! `mandelcert julia`, and the facts of de Figueiredo, Nehab, Stolfi and Oliveira.

use std::fs;

use mandelcert::{
    Error,
    internal::{Checked, Output, julia, notation},
};
use mandelcert_certs::{Region, claims::Membership};
use mandelcert_tests::{Workspace, exact};
use serde_json::Value;

const GRAY: [u8; 3] = [128; 3];
const WHITE: [u8; 3] = [255; 3];

pub struct Picture {
    width: u32,
    bytes: Vec<u8>,
}

impl Picture {
    pub fn decode(png: &[u8]) -> Picture {
        let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        Picture { width: reader.next_frame(&mut bytes).unwrap().width, bytes }
    }

    pub fn pixel(&self, column: u32, row: u32) -> [u8; 3] {
        self.bytes.as_chunks().0[(row * self.width + column) as usize]
    }
}

fn prove(request: &str) -> (Value, Picture) {
    let workspace = Workspace::default();
    workspace.ok(&format!("mandelcert julia {request} -o b"));
    (workspace.verdict("b"), Picture::decode(&fs::read(workspace.path("b/image.png")).unwrap()))
}

fn verdict(request: &str) -> Value {
    prove(&format!("{request} --size 8x8")).0
}

fn area(verdict: &Value) -> [rug::Rational; 2] {
    ["lower", "upper"].map(|side| exact(verdict["area"][side].as_str().unwrap()))
}

#[test]
fn interiors_appear_by_the_papers_levels() {
    for (c, level) in [("-0.12+0.74i", 8), ("-0.12+0.6i", 9), ("-1.7548776662467", 11)] {
        let verdict = verdict(&format!("--c {c} --level {level}"));
        assert!(area(&verdict)[0] > 0, "{c}");
        assert_eq!((&verdict["sinks"], &verdict["connected"]), (&1.into(), &true.into()));
    }
}

#[test]
fn cantor_sets_are_proved_disconnected() {
    for (c, level) in [("0.26", 11), ("-0.25+0.74i", 12), ("5-7i", 6)] {
        assert_eq!(verdict(&format!("--c {c} --level {level}"))["connected"], false, "{c}");
    }
}

#[test]
fn the_papers_cubics_have_their_sinks() {
    let (two, picture) = prove("--poly z^3+1.25z+0.025i --level 7 --size 64x64");
    assert_eq!(two["sinks"], 2);
    // The attracting fixed points lie near i/2 and -i/2.
    let [upper, lower] = [24, 40].map(|row| picture.pixel(32, row));
    assert!(upper != lower && [upper, lower].iter().all(|c| ![GRAY, WHITE, [0; 3]].contains(c)));
    let figure_14 = verdict("--poly z^3-3(-0.5769525+0.175i)^2*z+0.8 --level 10");
    // One critical point is attracted, and the other escapes.
    assert!(area(&figure_14)[0] > 0 && figure_14["connected"] == false);
}

#[test]
fn a_note_says_when_connectedness_is_unknown() {
    for (c, is_unknown) in [("i", true), ("-1", false), ("1", false)] {
        let run =
            Workspace::default().run(&format!("mandelcert julia --c {c} --level 7 --size 8 -o j"));
        assert_eq!((run.code, run.err.contains("neither connected nor")), (0, is_unknown), "{c}");
    }
}

#[test]
fn without_an_attracting_cycle_the_set_stays_gray() {
    // Pixels of side 1/16 that hold -1+i, 0 and 2.
    for (c, gray) in [("i", (16, 16)), ("-5/4", (32, 31)), ("-2", (63, 31))] {
        let (verdict, picture) = prove(&format!("--c {c} --level 7 --size 64x64"));
        assert!(area(&verdict)[0] == 0 && verdict["connected"].is_null(), "{c}");
        assert_eq!(verdict["images"][0]["inside"], 0, "{c}");
        assert_eq!(picture.pixel(gray.0, gray.1), GRAY, "{c}");
        assert_eq!(picture.pixel(16, 48), WHITE, "{c}: the pixel of -1-i");
    }
}

#[test]
fn known_areas_are_enclosed_closely() {
    for (subject, known, gap) in [
        ("--c 0 --level 10", "3.1415926536", "0.05"),
        ("--c -0.2 --level 10", "3.0673885651", "0.12"),
        ("--c [-0.201,-0.199]+[0,0.001]i --level 10", "3.0673885651", "0.15"),
        ("--poly z^16 --level 8", "3.1415926536", "0.5"),
        ("--poly 1000z^2 --level 8", "0.0000031415926536", "0.00000035"),
        ("--poly (z-1)^2/100+1 --level 9", "31415.926536", "3000"),
    ] {
        let [lower, upper] = area(&verdict(subject));
        assert!(lower < exact(known) && exact(known) < upper, "{subject}");
        assert!(upper - lower < exact(gap), "{subject}");
    }
}

#[test]
fn the_first_levels_work_too() {
    let uppers =
        [2, 3, 4, 5].map(|level| area(&verdict(&format!("--c -0.12+0.74i --level {level}"))));
    assert!(uppers[0][1] < 16 && uppers.windows(2).all(|pair| pair[1][1] < pair[0][1]));
}

#[test]
fn a_zoom_goes_far_below_the_cells() {
    for view in ["1.618033988749895 @ 1e-12", "1.6180339887498948482045868343656381177203 @ 1e-36"]
    {
        let (verdict, _) = prove(&format!("--c -1 --level 9 --size 64x64 --view '{view}'"));
        let count = |fate: &str| verdict["images"][0][fate].as_u64().unwrap();
        assert!(count("inside") > 0 && count("outside") > 0 && count("unknown") < 400, "{verdict}");
    }
}

#[test]
fn a_trap_is_reached_where_the_level_has_no_sink() {
    let (verdict, _) = prove("--c -1 --level 3 --size 64x64");
    assert!(verdict["sinks"] == 0 && verdict["rules"]["basin"].as_u64() > Some(0));
    assert!(verdict["images"][0]["inside"].as_u64() > Some(0));
}

#[test]
fn refining_and_threads_do_not_change_the_bytes() {
    for subject in ["--c -0.12+0.74i", "--poly z^3+1.25z+0.025i"] {
        let workspace = Workspace::default();
        workspace
            .ok(&format!("mandelcert julia {subject} --level 8 --size 40x30 -o a --threads 1"));
        workspace.ok(&format!("mandelcert julia {subject} --level 6 --size 40x30 -o b"));
        workspace.ok("mandelcert julia --from b --level 8 -o b --force --threads 3");
        assert_eq!(workspace.verdict("a"), workspace.verdict("b"));
        workspace.fails("mandelcert julia --from b --level 7 -o c", 2, "the bundle is at level 8");
    }
}

#[test]
fn another_size_keeps_the_view_and_square_pixels() {
    for (stored, resized) in [("", "0 @ 8 x 4"), ("--view i@1", "i @ 1 x 0.5")] {
        let workspace = Workspace::default();
        workspace.ok(&format!("mandelcert julia --c -1 --level 5 --size 8 {stored} -o a"));
        let run = workspace.run("mandelcert julia --from a --size 8x4 -o b");
        assert!(run.code == 0 && run.err.contains(&format!("view: {resized}\n")), "{run:?}");
    }
}

#[test]
fn points_and_boxes_follow_their_images() {
    let workspace = Workspace::default();
    let classify = |c: &str, place: &str| {
        workspace.ok(&format!("mandelcert julia --c {c} --level 7 --size 1 -o b --force"));
        let stored = Checked::open(&workspace.path("b")).unwrap();
        let region = Region { view: notation::complex(place).unwrap(), size: None };
        let output = Output::own(workspace.path("p"), true, Default::default()).unwrap();
        match julia::classify(stored, julia::Scene { region, boundary: false }, &output)
            .and_then(|draft| draft.finish())
        {
            Ok(checked) => Ok(checked.bundle.manifest.claims.membership.unwrap()),
            Err(Error::Unproved(why)) => Err(why),
            Err(other) => panic!("{other}"),
        }
    };
    assert_eq!(classify("-1", "1.61803398874989484820458683436563"), Ok(Membership::Inside));
    assert_eq!(classify("-1", "1.61803398874989484820458683436564"), Ok(Membership::Outside));
    assert_eq!(classify("-1", "[1.40625,1.4375]+[0,0.03125]i"), Ok(Membership::Inside));
    assert_eq!(classify("i", "-1+i"), Ok(Membership::Inside));
    assert_eq!(classify("-1", "[1.5,1.7]+[0,0.1]i"), Ok(Membership::Boundary));
    assert!(classify("-2", "0.1").unwrap_err().contains("unknown"));
}

#[test]
fn bad_requests_name_their_cause_and_leave_nothing() {
    let workspace = Workspace::default();
    for (request, code, cause) in [
        ("--c 0.25 --level 30", 2, "GB of memory"),
        ("--c -1 --level 33", 2, "1..=32"),
        ("--c -1 --level 1", 1, "level 1 proves no cell"),
        ("--c -1 --memory 0", 2, "more than 0"),
        ("--c 1e80", 2, "no escape radius up to 2^127"),
        ("--poly 2z+1", 2, "its degree is 1"),
        ("--c -1 --poly z^3", 2, "cannot be used with"),
        ("--from nowhere", 2, "no bundle at nowhere"),
        ("--c -1 --size 99999x99999", 2, "past the limit on pixels"),
    ] {
        workspace.fails(&format!("mandelcert julia {request} -o b"), code, cause);
        assert!(!workspace.path("b").exists(), "{request}");
    }
}
