//! How `mandelcert audit` reads a picture, and what it says when the reading seems wrong.

use std::fs;

use image::{DynamicImage, ImageBuffer, Luma, Rgb, RgbImage};
use mandelcert::internal::png::encode;
use mandelcert_tests::{Png, Workspace};
use serde_json::Value;

const SIZE: [u32; 2] = [32, 24];
/// Off both axes, so that each flip matters.
const VIEW: &str = "--view '-0.4+0.6i @ 1.6'";
const BLACK: [u8; 3] = [0; 3];
const WHITE: [u8; 3] = [255; 3];
const RING: [u8; 3] = [255, 0, 220];

/// Whether the centre of a pixel of `VIEW` lasts 500 iterations.
fn stays(column: u32, row: u32) -> bool {
    let (a, b) = (-1.175 + f64::from(column) / 20.0, 1.175 - f64::from(row) / 20.0);
    let (x, y) = (0..500).fold((0.0, 0.0), |(x, y), _| (x * x - y * y + a, 2.0 * x * y + b));
    x * x + y * y <= 4.0
}

fn plain(column: u32, row: u32) -> [u8; 3] {
    if stays(column, row) { BLACK } else { WHITE }
}

fn draw(space: &Workspace, name: &str, pixel: impl Fn(u32, u32) -> [u8; 3]) {
    RgbImage::from_fn(SIZE[0], SIZE[1], |x, y| Rgb(pixel(x, y))).save(space.path(name)).unwrap();
}

/// The JSON result, with the confirmed, wrong and undecided pixels.
#[track_caller]
fn audit(space: &Workspace, request: &str) -> (Value, [u64; 3]) {
    let out = space.ok(&format!("mandelcert audit {request} -o a --force --json"));
    let result: Value = serde_json::from_str(&out).unwrap();
    let total = |key| result["audit"][key].as_u64().unwrap();
    let totals = ["confirmed", "wrong", "undecided"].map(total);
    (result, totals)
}

fn notes(result: &Value) -> String {
    let each = result["notes"].as_array().unwrap().iter().map(|note| note.as_str().unwrap());
    each.collect::<Vec<_>>().join("\n")
}

/// A workspace with a correct picture, and its totals.
fn reference() -> (Workspace, [u64; 3]) {
    let space = Workspace::default();
    draw(&space, "plain.png", plain);
    let (result, totals) = audit(&space, &format!("plain.png {VIEW}"));
    assert!(totals[0] > 500 && totals[1] == 0 && notes(&result).is_empty(), "{result}");
    assert_eq!(result["digest"], space.verdict("a")["digest"]);
    (space, totals)
}

#[test]
fn every_format_gives_the_same_totals() {
    let (space, totals) = reference();
    let mut names = vec!["p.bmp", "p.gif", "p.pam", "p.ppm", "p.qoi", "p.tga", "p.tif", "p.webp"];
    names.iter().for_each(|name| draw(&space, name, plain));
    let pixels = || (0..SIZE[0] * SIZE[1]).map(|k| stays(k % SIZE[0], k / SIZE[0]));
    let text = |header: &str, [inside, outside]: [&str; 2]| {
        let cells: String = pixels().map(|stays| if stays { inside } else { outside }).collect();
        format!("{header}\n{cells}").into_bytes()
    };
    let bits: Vec<bool> = pixels().collect();
    let bytes = bits.chunks(8).map(|run| run.iter().fold(0, |byte, bit| 2 * byte + u8::from(*bit)));
    for (name, contents) in [
        ("1.pbm", text("P1\n# a remark\n32 24", ["1 ", "0 "])),
        ("2.pgm", text("P2 32 24 1000", ["0\n", "1000\n"])),
        ("3.ppm", text("P3 32 24 7", ["0 0 0\n", "7 7 7\n"])),
        ("4.pbm", b"P4 32 24\n".iter().copied().chain(bytes).collect()),
        ("5.pgm", text("P5 32 24 1", ["\0", "\x01"])),
        ("misnamed.jpg", fs::read(space.path("plain.png")).unwrap()),
    ] {
        fs::write(space.path(name), contents).unwrap();
        names.push(name);
    }
    for name in names {
        let (result, found) = audit(&space, &format!("{name} {VIEW}"));
        assert_eq!((found, notes(&result)), (totals, String::new()), "{name}");
    }
    draw(&space, "p.jpg", plain);
    let (result, found) = audit(&space, &format!("p.jpg {VIEW}"));
    assert!(found == totals && notes(&result).contains("lossy"), "{result}");

    // The darkest of 65536 grays is still not black.
    let counts = ImageBuffer::from_fn(SIZE[0], SIZE[1], |x, y| Luma([u16::from(!stays(x, y))]));
    DynamicImage::ImageLuma16(counts).save(space.path("deep.png")).unwrap();
    assert_eq!(audit(&space, &format!("deep.png {VIEW} --shaded")).1, totals);
}

#[test]
fn the_user_names_the_colours() {
    let (space, totals) = reference();
    draw(&space, "navy.png", |x, y| if stays(x, y) { [0, 0, 128] } else { [255, 8 * x as u8, 0] });
    for colour in ["navy", "#000080", "000080", "0,0,128", "NAVY --inside red --inside lime"] {
        let found = audit(&space, &format!("navy.png {VIEW} --inside {colour}")).1;
        assert_eq!(found == totals, !colour.contains("red"), "{colour}");
    }
    let (result, [_, wrong, _]) = audit(&space, &format!("navy.png {VIEW} --shaded"));
    let said = notes(&result);
    assert!(wrong > 0 && said.contains("no pixel is black"), "{said}");
    assert!(said.contains("with --inside '#000080' and without --shaded, about 100%"), "{said}");

    // A program that marks only some of the inside, and nothing else for certain.
    draw(&space, "marks.bmp", |x, y| match (x, y) {
        (0, 0) => [255, 255, 0],
        _ if stays(x, y) && x % 2 == 0 => BLACK,
        _ => [127; 3],
    });
    for advice in ["#ffff00 (1)", "--inside COLOUR and --outside COLOUR"] {
        space.fails(&format!("mandelcert audit marks.bmp {VIEW} -o b"), 2, advice);
    }
    let (result, [confirmed, wrong, _]) =
        audit(&space, &format!("marks.bmp {VIEW} --inside black --outside white"));
    assert!(confirmed > 0 && wrong == 0 && !notes(&result).contains("would agree"), "{result}");
    for (flags, cause) in [
        ("--inside blurple", "as a colour"),
        ("--outside black", "both inside and outside"),
        ("--level 5", "it needs --c"),
    ] {
        space.fails(&format!("mandelcert audit plain.png {flags} -o b"), 2, cause);
    }
}

#[test]
fn a_note_names_the_flags_that_mend_a_convention() {
    let (space, totals) = reference();
    let swapped = |x, y| plain(x, y).map(|channel| !channel);
    draw(&space, "0.png", |x, y| plain(x, 23 - y));
    draw(&space, "1.png", swapped);
    draw(&space, "2.png", |x, y| swapped(31 - x, 23 - y));
    draw(&space, "3.png", |x, y| if stays(x, y) { BLACK } else { [40 + x as u8; 3] });
    let mends =
        ["--downward", "--white-inside", "--white-inside --downward --leftward", "--shaded"];
    for (number, flags) in mends.iter().enumerate() {
        let said = notes(&audit(&space, &format!("{number}.png {VIEW}")).0);
        assert!(said.contains(&format!("with {flags}, about 100%")), "{said}");
        assert_eq!(said.contains("most pixels claim nothing"), *flags == "--shaded");
        let (result, found) = audit(&space, &format!("{number}.png {VIEW} {flags}"));
        assert_eq!((found, notes(&result)), (totals, String::new()));
    }
    let said = |request: &str| notes(&audit(&space, request).0);
    assert!(said(&format!("plain.png {VIEW} --downward")).contains("without --downward"));
    let assumed = said("plain.png");
    assert!(assumed.contains("whole set is assumed") && assumed.contains("Check that --view"));
}

#[test]
fn wrong_pixels_are_listed_ringed_reported_and_can_fail_a_script() {
    let space = Workspace::default();
    // The file's rows run the other way from the map's.
    draw(&space, "p.png", |x, y| if (x, y) == (3, 21) { BLACK } else { plain(x, 23 - y) });
    let request = format!("mandelcert audit p.png {VIEW} --downward -o a");
    let said = space.ok(&format!("{request} --expect 'wrong <= 1' --expect '500 <= confirmed'"));
    assert!(said.contains("column 3, row 21, at -1.025+1.075i: drawn inside"), "{said}");
    let list = fs::read_to_string(space.path("a/audit-wrong.csv")).unwrap();
    assert_eq!(list, "column,row,re,im,drawn,proved\n3,21,-1.025,1.075,inside,outside\n");
    let map = Png::read(space.path("a/audit-map.png"));
    assert_eq!([map.at(3, 2), map.at(4, 2), map.at(10, 2)], [[230, 25, 25], WHITE, RING]);
    space.ok("mandelcert report a -o a.html");
    let page = fs::read_to_string(space.path("a.html")).unwrap();
    assert!(page.contains("<td>-1.025+1.075i</td>") && page.contains("ring about wrong pixels"));

    for command in [&request, "mandelcert-check a"] {
        for unmet in ["wrong <= 0", "wrong >= 2", "confirmed >= 768", "undecided <= 0"] {
            space.fails(&format!("{command} --expect '{unmet}'"), 1, "is not met");
        }
    }
    space.ok("mandelcert-check a --expect '1 <= wrong <= 1'");
    space.ok("mandelcert mandelbrot --size 4 -o m");
    space.fails("mandelcert-check m --expect 'wrong <= 0'", 1, "holds no audit");
}

#[test]
fn a_table_has_its_wrong_pixels_shown_too() {
    let space = Workspace::default();
    // The centres are 1.5 and 3.5, which escape at iterations 2 and 1.
    fs::write(space.path("t.csv"), "2,7\n").unwrap();
    let request = "t.csv --view '2.5 @ 4'";
    let (result, totals) = audit(&space, request);
    assert_eq!((totals, &result["wrong_pixels"][0]["re"]), ([1, 1, 0], &"3.5".into()));
    space.fails(&format!("mandelcert audit {request} -o a --expect 'wrong <= 0'"), 1, "not met");
    space.ok("mandelcert report a -o a.html");
    assert!(fs::read_to_string(space.path("a.html")).unwrap().contains("<td>iteration 7</td>"));
    let second = space.run(&format!("mandelcert audit {request} --offset 1 -o a"));
    assert!(second.code == 2 && second.err.contains("--force"), "{second:?}");
    assert_eq!(space.verdict("a")["not_covered"].as_array().unwrap().len(), 3);
}

#[test]
fn a_second_audit_is_refused_before_the_work_unless_it_is_of_the_same_claims() {
    let (space, _) = reference();
    let first = space.verdict("a");
    let second = space.run(&format!("mandelcert audit plain.png {VIEW} --downward -o a"));
    assert!(second.code == 2 && second.err.contains("--force"), "{second:?}");
    assert!(!second.out.contains("method:"));
    assert_eq!(space.verdict("a"), first);
    space.ok(&format!("mandelcert audit plain.png {VIEW} --splits 1 -o a"));
    assert_ne!(space.verdict("a")["digest"], first["digest"]);
}

#[test]
fn our_pictures_are_audited_in_the_view_and_the_set_that_they_name() {
    let space = Workspace::default();
    for (made, file, flags) in [
        (format!("preview {VIEW} --size 32x24 -o 1.png"), "1.png", ""),
        (format!("preview {VIEW} --size 32x24 --palette bands -o 2.png"), "2.png", ""),
        (format!("preview {VIEW} --size 32x24 --c -1 -o 3.png"), "3.png", "--level 7"),
        (format!("mandelbrot {VIEW} --size 32x24 -o m"), "m/image.png", ""),
        ("render m --shade plain -o 4.png".into(), "4.png", ""),
        (
            format!("julia --poly z^3+0.5z {VIEW} --size 32x24 --level 7 -o k"),
            "k/image.png",
            "--level 7",
        ),
    ] {
        space.ok(&format!("mandelcert {made}"));
        let (result, [confirmed, wrong, undecided]) = audit(&space, &format!("{file} {flags}"));
        assert!(confirmed > 200 && wrong == 0, "{made}: {result}");
        assert_eq!(confirmed + undecided, 32 * 24);
        assert_eq!(notes(&result).contains("black claims nothing"), made.contains("bands"));
    }
    let said = notes(&audit(&space, "3.png --view '0 @ 4' --c 0 --level 6").0);
    assert!(said.contains("names another view") && said.contains("Julia set of z^2 - 1"), "{said}");
}

#[test]
fn a_picture_with_its_program_s_settings_needs_no_view() {
    let (space, totals) = reference();
    let settings = "(initstate)\n(formula 'mandel)\n(view -0.4 0.6 1.6 1)\n";
    for (name, more) in [("upright.png", ""), ("rotated.png", "(angle 30)")] {
        let captions = [("Metadata", format!("{settings}{more}"))];
        fs::write(space.path(name), encode(SIZE, &captions, |x, y| plain(x, 23 - y)).unwrap())
            .unwrap();
    }
    assert_eq!(audit(&space, "upright.png").1, totals);
    assert!(space.ok("mandelcert audit rotated.png -o b").contains("rotated by -30 degrees"));
}
