//! `mandelcert audit`

use std::fs;

use mandelcert::internal::png::encode;
use mandelcert_tests::Workspace;

const SIZE: [u32; 2] = [16, 12];
/// Above the real axis, so that it matters which way is up.
const VIEW: &str = "--view '-0.4+0.6i @ 1.6'";

/// Confirmed, wrong and undecided.
fn audit(space: &Workspace, arguments: &str) -> [u64; 3] {
    space.ok(&format!("mandelcert audit {arguments} -o a --force"));
    let verdict = space.verdict("a");
    ["confirmed", "wrong", "undecided"].map(|key| verdict["audit"][key].as_u64().unwrap())
}

/// Whether the centre of a pixel of `VIEW` lasts 200 iterations.
fn stays(column: u32, row: u32) -> bool {
    let (a, b) = (-1.15 + f64::from(column) / 10.0, 1.15 - f64::from(row) / 10.0);
    let (x, y) = (0..200).fold((0.0, 0.0), |(x, y), _| (x * x - y * y + a, 2.0 * x * y + b));
    x * x + y * y <= 4.0
}

fn draw(space: &Workspace, name: &str, pixel: impl Fn(u32, u32) -> [u8; 3] + Sync) {
    fs::write(space.path(name), encode(SIZE, &[], pixel).unwrap()).unwrap();
}

fn tone(black: bool) -> [u8; 3] {
    [if black { 0 } else { 255 }; 3]
}

/// One bit to a pixel, with a palette, and the bottom row first.
fn bitmap() -> Vec<u8> {
    let [width, height] = SIZE;
    let header =
        [62 + 4 * height, 0, 62, 40, width, height, 0x1_0001, 0, 0, 0, 0, 2, 0, 0xff_ffff, 0];
    let bits = |row| (0..width).map(|column| u32::from(stays(column, row)) << (31 - column)).sum();
    let rows = (0..height).rev().map(bits).flat_map(u32::to_be_bytes);
    b"BM".iter().copied().chain(header.into_iter().flat_map(u32::to_le_bytes)).chain(rows).collect()
}

#[test]
fn our_own_picture_has_no_wrong_pixel() {
    let space = Workspace::default();
    space.ok(&format!("mandelcert mandelbrot {VIEW} --size 40x30 -o m"));
    let unknown = space.verdict("m")["images"][0]["unknown"].as_u64().unwrap();
    assert_eq!(audit(&space, &format!("m/image.png {VIEW}")), [1200 - unknown, 0, unknown]);
}

#[test]
fn a_preview_with_a_limit_of_50_has_wrong_black_pixels() {
    let (space, view) = (Workspace::default(), "--view '-0.75+0.06i @ 0.02'");
    space.ok(&format!("mandelcert preview {view} --size 32x32 --iterations 50 -o p.png"));
    let said = space.ok(&format!("mandelcert audit p.png {view} -o a"));
    let wrong = space.verdict("a")["audit"]["wrong"].as_u64().unwrap();
    assert!(
        wrong > 0 && said.contains(&format!("drawn inside, proved outside: {wrong}\n")),
        "{said}"
    );
}

#[test]
fn every_convention_gives_the_same_counts() {
    let space = Workspace::default();
    draw(&space, "plain.png", |x, y| tone(stays(x, y)));
    draw(&space, "white.png", |x, y| tone(!stays(x, y)));
    draw(&space, "down.png", |x, y| tone(stays(x, SIZE[1] - 1 - y)));
    draw(&space, "shaded.png", |x, y| if stays(x, y) { [0; 3] } else { [9, 9, x as u8] });
    fs::write(space.path("bits.bmp"), bitmap()).unwrap();
    let plain @ [confirmed, wrong, undecided] = audit(&space, &format!("plain.png {VIEW}"));
    assert!(confirmed > 100 && wrong == 0);
    for other in
        ["white.png --white-inside", "down.png --downward", "shaded.png --shaded", "bits.bmp"]
    {
        assert_eq!(audit(&space, &format!("{other} {VIEW}")), plain, "{other}");
    }
    assert_eq!(audit(&space, &format!("white.png {VIEW}")), [0, confirmed, undecided]);
    space.fails("mandelcert audit shaded.png -o b", 2, "(0, 0) is #090900, which is not black");
}

#[test]
fn the_map_marks_the_wrong_pixel_and_is_not_certified() {
    let space = Workspace::default();
    draw(&space, "p.png", |x, y| tone(stays(x, y) || (x, y) == (2, 1)));
    assert_eq!(audit(&space, &format!("p.png {VIEW}"))[1], 1);
    assert_eq!(space.verdict("a")["not_covered"][0], "audit-map.png");
    let map = std::io::Cursor::new(fs::read(space.path("a/audit-map.png")).unwrap());
    let mut reader = png::Decoder::new(map).read_info().unwrap();
    reader.next_row().unwrap();
    assert_eq!(reader.next_row().unwrap().unwrap().data()[3..9], [255, 255, 255, 230, 25, 25]);
}

#[test]
fn a_julia_set_is_named_in_three_ways() {
    let space = Workspace::default();
    space.ok("mandelcert julia --c -1 --level 7 --size 24x24 --view '0 @ 4' -o k");
    for subject in ["--c -1 --level 7", "--poly z^2-1 --level 7", "--in k"] {
        let [confirmed, wrong, _] = audit(&space, &format!("k/image.png {subject}"));
        assert!(confirmed > 400 && wrong == 0, "{subject}");
    }
    assert!(audit(&space, "k/image.png --c 0 --level 7")[1] > 0);
}

#[test]
fn bad_requests_name_their_cause_and_lose_nothing() {
    let space = Workspace::default();
    draw(&space, "p.png", |_, _| tone(true));
    let bytes = fs::read(space.path("p.png")).unwrap();
    fs::write(space.path("cut.png"), &bytes[..45]).unwrap();
    fs::write(space.path("text"), "no picture").unwrap();
    let mut huge = bitmap();
    huge[18..26].copy_from_slice(&[20_000u32.to_le_bytes(); 2].concat());
    fs::write(space.path("huge.bmp"), huge).unwrap();
    for (arguments, message) in [
        ("absent.png", "absent.png: it cannot be read"),
        ("cut.png", "cut.png: it cannot be read"),
        ("text", "text: it is neither a picture nor a table"),
        ("huge.bmp", "limit on pixels"),
        ("p.png --map p.png", "p.png is an input of this command"),
        ("p.png --map text", "mandelcert did not draw it"),
        ("p.png --c 0 --poly z^3", "cannot be used with"),
        ("p.png --c 0 --method boxes", "cannot be used with"),
    ] {
        space.fails(&format!("mandelcert audit {arguments} -o a"), 2, message);
        assert!(!space.path("a").exists());
    }
    assert_eq!(fs::read(space.path("p.png")).unwrap(), bytes);
}
