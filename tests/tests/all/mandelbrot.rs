//! `mandelcert mandelbrot`

use mandelcert::internal::Checked;
use mandelcert_check::internal::Status;
use mandelcert_tests::{Workspace, exact};
use quickcheck::{Arbitrary, Gen};
use serde_json::Value;

fn picture(arguments: &str) -> Value {
    let space = Workspace::default();
    space.ok(&format!("mandelcert mandelbrot {arguments} -o p"));
    space.verdict("p")
}

/// Inside, outside and unknown.
fn counts(verdict: &Value) -> [u64; 3] {
    ["inside", "outside", "unknown"].map(|key| verdict["images"][0][key].as_u64().unwrap())
}

fn rules(verdict: &Value) -> Vec<&str> {
    verdict["rules"].as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn the_whole_set_at_1024_pixels() {
    let verdict = picture("");
    let [inside, _, unknown] = counts(&verdict);
    assert!(inside >= 95_500 && unknown <= 23_500, "{verdict}");
    let [lower, upper] = ["lower", "upper"].map(|k| exact(verdict["area"][k].as_str().unwrap()));
    assert!(exact("1.45") < lower && lower < exact("1.5065"));
    assert!(exact("1.5066") < upper && upper < exact("1.82"));
    assert_eq!(rules(&verdict), ["closed-curve", "closed-form", "exterior-disc", "interior-disc"]);
}

#[test]
fn each_method_uses_its_own_rules() {
    assert_eq!(rules(&picture("--method boxes --size 64")), ["box-return", "escape"]);
    let cells = picture("--method cells --size 64 --julia-level 6");
    assert_eq!(rules(&cells), ["cell-trap", "closed-curve", "escape"]);
}

#[test]
fn splitting_pixels_proves_more() {
    let unknown = |splits| counts(&picture(&format!("--size 48 --splits {splits}")))[2];
    assert!(unknown(0) > unknown(1) && unknown(1) > unknown(4));
}

#[test]
fn the_imaginary_axis_runs_upward_at_any_aspect() {
    let wide = pixels("-0.2+0.7i @ 1/2 x 2", [3, 7], "--method koebe");
    assert_eq!((wide[1], wide[19]), (Status::Outside, Status::Inside(0)));
}

#[test]
fn precision_rises_past_words_and_past_the_range_of_doubles() {
    let [_, outside, _] = counts(&picture("--view 'i @ 1e-100' --size 8 --splits 2"));
    assert!((32..64).contains(&outside));
    let [_, outside, _] = counts(&picture("--view '-2 @ 1e-400' --size 4 --splits 1"));
    assert!((8..16).contains(&outside));
    assert_eq!(counts(&picture("--view '-0.12+0.74i @ 1e-500' --size 5x3")), [15, 0, 0]);
    assert_eq!(counts(&picture("--view '0 @ 1e400' --size 5x5")), [0, 24, 1]);
}

#[test]
fn a_deep_island_has_inside_pixels() {
    let island = "-1.99999999998653547063236736429078 @ 4e-23";
    assert!(counts(&picture(&format!("--view '{island}' --size 8 --splits 2")))[0] >= 30);
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let digest = |n| {
        picture(&format!("--view '-0.75+0.1i @ 0.02' --size 48x32 --threads {n}"))["digest"].clone()
    };
    assert_eq!(digest(1), digest(3));
}

#[test]
fn too_few_iterations_are_mentioned() {
    let line = "mandelcert mandelbrot --view '-0.75+0.1i @ 0.001' --size 8 --iterations 20 -o p";
    Workspace::default().fails(line, 0, "64 pixels were undecided after 20 iterations");
}

#[test]
fn bad_requests_name_their_cause_and_leave_nothing() {
    let space = Workspace::default();
    for (arguments, message) in [
        ("--size 0x4", "at least one pixel"),
        ("--size 20000", "limit on pixels"),
        ("--view -0.75", "it has no width"),
        ("--view '0 @ 1e-25000'", "limit on precision"),
        ("--iterations 0.5", "whole number"),
        ("--splits 13", "--splits"),
    ] {
        space.fails(&format!("mandelcert mandelbrot {arguments} -o p"), 2, message);
        assert!(!space.path("p").exists());
    }
}

/// The checker's status for each pixel, row by row from the top.
fn pixels(shown: &str, size @ [width, height]: [u32; 2], flags: &str) -> Vec<Status> {
    let space = Workspace::default();
    space.ok(&format!(
        "mandelcert mandelbrot --view '{shown}' --size {width}x{height} {flags} -o p"
    ));
    let tiles = Checked::open(&space.path("p")).unwrap().derived.tiles.unwrap();
    let grid = tiles.pixels.as_ref().unwrap();
    (0..size[0] * size[1]).map(|k| tiles.status(grid.pixel(k % size[0], k / size[0]))).collect()
}

#[test]
fn no_two_methods_contradict_each_other() {
    let mut random = Gen::from_size_and_seed(100, 5);
    let mut below = |end: u32| u32::arbitrary(&mut random) % end;
    // Pixels that two methods both prove, inside and outside, so that the test is not empty.
    let mut shared = [0, 0];
    for _ in 0..24 {
        let shown =
            format!("{}/997 - 1.5 + ({}/991 - 1)i @ 2^-{}", below(2000), below(2000), below(4));
        let size = [4 + below(12), 4 + below(12)];
        let methods = ["koebe", "boxes --splits 1", "cells --julia-level 6"];
        let pictures = methods.map(|method| pixels(&shown, size, &format!("--method {method}")));
        for k in 0..pictures[0].len() {
            let say = |side| pictures.iter().filter(|picture| picture[k] == side).count();
            let (inside, outside) = (say(Status::Inside(0)), say(Status::Outside));
            assert!(inside == 0 || outside == 0, "pixel {k} of {shown} in {size:?}");
            shared = [shared[0] + u32::from(inside > 1), shared[1] + u32::from(outside > 1)];
        }
    }
    assert!(shared[0] > 100 && shared[1] > 100, "{shared:?}");
}
