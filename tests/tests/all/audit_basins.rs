//! Audits of pictures of Newton's method, as other programs draw them.

use std::fs;

use mandelcert::internal::png;
use mandelcert_tests::Workspace;
use num_complex::Complex64;
use serde_json::Value;

const SIDE: u32 = 60;
const ROOTS: [Complex64; 3] =
    [Complex64::new(1.0, 0.0), Complex64::new(-1.0, 0.5), Complex64::new(0.0, -1.0)];
const AUDIT: &str =
    "mandelcert audit theirs.png --newton (z-1)(z+1-i/2)(z+i) --view '0 @ 4' --json -o a";

/// The root that the centre of a pixel reaches, and in how many iterations.
fn root(column: u32, row: u32) -> (usize, u8) {
    let along = |k: u32| (f64::from(k) + 0.5) * 4.0 / f64::from(SIDE) - 2.0;
    let mut z = Complex64::new(along(column), -along(row));
    let reached = (0..).find_map(|n| {
        z -= ROOTS.iter().map(|root| (z - root).inv()).sum::<Complex64>().inv();
        Some((ROOTS.iter().position(|root| (z - root).norm_sqr() < 1e-18)?, n))
    });
    reached.unwrap()
}

fn audit(flags: &str, pixel: impl Fn(u32, u32) -> [u8; 3] + Sync) -> (Workspace, Value) {
    let workspace = Workspace::default();
    fs::write(workspace.path("theirs.png"), png::encode([SIDE; 2], &[], pixel).unwrap()).unwrap();
    let result = serde_json::from_str(&workspace.ok(&format!("{AUDIT} {flags}"))).unwrap();
    (workspace, result)
}

fn flat(column: u32, row: u32) -> [u8; 3] {
    [[0, 0, 0], [20, 20, 200], [90, 90, 255]][root(column, row).0]
}

fn shaded(column: u32, row: u32) -> [u8; 3] {
    let (root, n) = root(column, row);
    [[255u16, 40, 0], [0, 255, 60], [70, 0, 255]][root]
        .map(|x| (x * (24 - u16::from(n.min(20))) / 24) as u8)
}

fn counts(result: &Value) -> [u64; 2] {
    ["confirmed", "wrong"].map(|key| result["audit"][key].as_u64().unwrap())
}

#[test]
fn right_pictures_pass_whatever_their_colours() {
    for pixel in [flat, shaded] {
        let (workspace, result) = audit("--boundary --expect 'wrong <= 0'", pixel);
        assert_eq!(counts(&result), [result["images"][0]["inside"].as_u64().unwrap(), 0]);
        assert!(counts(&result)[0] > 3000 && result["audit"]["boundary"] != 0);
        workspace.ok("mandelcert-minimal a");
        workspace.ok(&format!("{AUDIT} --boundary"));
    }
    let notes = audit("", flat).1["notes"].to_string();
    assert!(notes.contains("black stands for basin 1 (fixed point near 1)"), "{notes}");
    assert!(notes.contains("#5a5aff stands for basin 2 (fixed point near -i)"), "{notes}");
}

#[test]
fn a_patch_of_another_roots_colour_is_wrong_and_one_of_no_roots_claims_nothing() {
    let is_in_the_patch = |x: u32, y: u32| (44..47).contains(&x) && (27..30).contains(&y);
    for pixel in [flat, shaded] {
        let (workspace, result) =
            audit("", |x, y| if is_in_the_patch(x, y) { pixel(30, 45) } else { pixel(x, y) });
        assert_eq!(counts(&result)[1], 9);
        let first = &result["wrong_pixels"][0];
        assert_eq!([&first["claimed"], &first["proved"]], ["basin 2", "basin 1"]);
        workspace.ok("mandelcert report a -o a.html");
        assert!(
            fs::read_to_string(workspace.path("a.html"))
                .unwrap()
                .contains("wrong: proved in another basin: 9")
        );
    }
    let (_, result) = audit("", |x, y| if is_in_the_patch(x, y) { [255; 3] } else { shaded(x, y) });
    assert!(
        counts(&result)[1] == 0 && result["notes"].to_string().contains("9 pixels that are proved")
    );
}

#[test]
fn a_picture_of_one_colour_cannot_excuse_itself() {
    assert!(counts(&audit("", |_, _| [9, 200, 9]).1)[1] > 1500);
}

#[test]
fn the_advice_mends_a_picture_that_is_upside_down() {
    let flipped = |x, y| shaded(x, SIDE - 1 - y);
    let (_, result) = audit("", flipped);
    assert!(
        counts(&result)[1] > 500 && result["notes"].to_string().contains("with just --downward")
    );
    assert_eq!(counts(&audit("--downward", flipped).1)[1], 0);
}

#[test]
fn a_table_of_the_roots_numbers_is_a_picture_too() {
    let workspace = Workspace::default();
    let line = |row| {
        Vec::from_iter((0..SIDE).map(|column| root(column, row).0.to_string())).join(",") + "\n"
    };
    fs::write(workspace.path("theirs.png"), String::from_iter((0..SIDE).map(line))).unwrap();
    fs::rename(workspace.path("theirs.png"), workspace.path("theirs.csv")).unwrap();
    let result: Value =
        serde_json::from_str(&workspace.ok(&AUDIT.replace(".png", ".csv"))).unwrap();
    assert!(counts(&result)[0] > 3000 && counts(&result)[1] == 0);
    assert!(result["notes"].to_string().contains("the value 2 stands for basin 2"));
}

#[test]
fn the_flag_map_names_a_file_or_a_formula() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert julia --newton z^3-1 --size 16 -o b");
    let audit = "mandelcert audit b/image.png --map (2z^3+1)/(3z^2)";
    workspace
        .ok(&format!("{audit} --map z.png --expect 'wrong <= 0' --expect 'confirmed >= 99' -o a"));
    assert!(workspace.path("z.png").is_file());
    workspace.fails(
        &format!("{audit} --c 0 -o c"),
        2,
        "one formula if no other flag names the set",
    );
    workspace.fails(
        &format!("{audit} --shaded -o c"),
        2,
        "cannot be used with a picture of basins",
    );
    workspace.fails("mandelcert audit b/image.png --map (z^2 -o c", 2, "as a rational map");
}
