//! `mandelcert render`

use std::{collections::BTreeMap, fs};

use mandelcert_certs::{Role, Subject, Tile, Witness, witness::Shape};
use mandelcert_tests::{Forgery, Png, Workspace};

const BLACK: [u8; 3] = [0; 3];
const GRAY: [u8; 3] = [128; 3];
const WHITE: [u8; 3] = [255; 3];

fn render(space: &Workspace, request: &str) -> Png {
    space.ok(&format!("mandelcert render {request} --no-legend -o out.png"));
    Png::read(space.path("out.png"))
}

/// What the legend calls each pixel's colour.
fn meanings(png: &Png) -> Vec<&str> {
    let entries = png.captions["Legend"].lines().map(|line| line.split_once(' ').unwrap());
    let legend: BTreeMap<_, _> = entries.collect();
    let meaning = |[r, g, b]: &[u8; 3]| legend[format!("#{r:02x}{g:02x}{b:02x}").as_str()];
    png.pixels.iter().map(meaning).collect()
}

/// What the legend calls a small pixel about a point.
fn meaning_at(space: &Workspace, request: &str, point: &str) -> String {
    meanings(&render(space, &format!("{request} --view '{point} @ 0.001' --size 1")))[0].to_owned()
}

#[test]
fn the_plain_picture_of_the_bundles_own_view_is_the_certified_one() {
    let space = Workspace::default();
    space.ok("mandelcert mandelbrot --view '-0.6+0.3i @ 2.1' --size 45x30 -o m");
    space.ok("mandelcert julia --poly z^3+1.25z+0.025i --level 9 --size 37x50 -o j");
    for bundle in ["m", "j"] {
        let drawn = render(&space, &format!("{bundle} --shade plain"));
        assert!(drawn.pixels == Png::read(space.path(bundle).join("image.png")).pixels);
    }
    let drawn = render(&space, "m");
    assert_eq!(drawn.captions["Subject"], "M, the Mandelbrot set");
    assert_eq!(drawn.captions["View"], "-0.6+0.3i @ 2.1 x 1.4");
    assert!(drawn.captions["Source"].ends_with(space.verdict("m")["digest"].as_str().unwrap()));
    space.fails("mandelcert render m -o m/image.png", 2, "is an input of this command");
    space.fails("mandelcert render m -o j/image.png", 2, "is part of a bundle");
}

#[test]
fn a_pixel_is_proved_only_if_all_of_it_is() {
    let space = Workspace::default();
    // The one tile [1, 2] x [1, 2].
    let leaf =
        (Tile { level: 2, x: 3, y: 3 }, Witness::Escape { precision: 40, shape: Shape::Box });
    let bundle = Forgery::new(Subject::Mandelbrot, None).with_leaves(Role::Exterior, &[leaf]);
    bundle.claiming_area(None, Some("14.0000000000")).write(&space.path("b"));
    for (view, colour) in [
        ("[1,2]+[1,2]i", WHITE),
        ("[1,3]+[-3,-1]i", WHITE),
        ("[1-1e-30,2]+[1,2]i", GRAY),
        ("[1,2]+[-2,-1+1e-30]i", GRAY),
        ("[1,2]+[-2,2]i", GRAY),
        ("1.5+1.5i @ 1e-100", WHITE),
        // It touches the square only, but there lies -2, which is in M.
        ("[-3,-2]+[-1,1]i", GRAY),
        ("[-3,-2-1e-30]+[-1,1]i", WHITE),
    ] {
        let drawn =
            render(&space, &format!("b --shade plain --size 1 --view {view:?}").replace('"', "'"));
        assert_eq!(drawn.pixels, [colour], "{view}");
    }
}

#[test]
fn nothing_is_known_beyond_the_view_of_a_picture() {
    let space = Workspace::default();
    space.ok("mandelcert mandelbrot --view '0 @ 0.1' --size 4 -o b");
    let row =
        |view: &str| render(&space, &format!("b --shade plain --size 4x1 --view '{view}'")).pixels;
    assert_eq!(row("0 @ 0.2 x 0.1"), [GRAY, BLACK, BLACK, GRAY]);
    assert_eq!(row("1e-40 @ 0.2 x 0.1"), [GRAY, BLACK, GRAY, GRAY]);
}

#[test]
fn the_pixels_of_the_unit_disc_are_where_they_belong() {
    let space = Workspace::default();
    space.ok("mandelcert julia --c 0 --level 9 -o disc");
    // Pixels are 1/10 wide, and the top left corner is -1.33 + 1.47i.
    let request = "disc --view '0.07+0.07i @ 2.8' --size 28 --shade";
    let [plain, marked, alone, blended] =
        ["plain", "plain --mark-boundary", "boundary", "plain --antialias"]
            .map(|style| render(&space, &format!("{request} {style}")));
    let mut counts = BTreeMap::<&str, u32>::new();
    for (at, meaning) in meanings(&marked).into_iter().enumerate() {
        let sides = [10 * (at as i32 % 28) - 133, 137 - 10 * (at as i32 / 28)];
        let nearest: i32 = sides.map(|low| low.max(-low - 10).max(0).pow(2)).iter().sum();
        let furthest: i32 = sides.map(|low| (-low).max(low + 10).pow(2)).iter().sum();
        assert!(match meaning {
            "inside" => furthest <= 10_000,
            "outside" => nearest > 10_000,
            "proved to meet the Julia set" => nearest <= 10_000 && furthest > 10_000,
            _ => meaning == "unknown" && nearest < 11_000 && furthest > 9_000,
        });
        *counts.entry(meaning).or_default() += 1;
        let unknown = plain.pixels[at] == GRAY;
        assert_eq!(alone.pixels[at], if unknown { BLACK } else { WHITE });
        assert_eq!(unknown, ![BLACK, WHITE].contains(&blended.pixels[at]));
    }
    assert!(counts["inside"] > 250 && counts["proved to meet the Julia set"] > 40, "{counts:?}");
    assert!(blended.pixels.iter().any(|[red, ..]| (180..250).contains(red)));
}

#[test]
fn a_julia_set_is_drawn_far_below_the_level_of_its_cells() {
    let space = Workspace::default();
    space.ok("mandelcert julia --c 0 --level 7 -o disc");
    let request = "disc --view '0.6+0.8i @ 1e-12' --size 8 --shade plain";
    let deep = render(&space, request);
    assert_eq!([deep.at(0, 7), deep.at(3, 4), deep.at(7, 0)], [BLACK, GRAY, WHITE]);
    assert_eq!(render(&space, &format!("{request} --stored-only")).pixels, [GRAY; 64]);
}

#[test]
fn an_area_bundle_shows_its_exterior_and_its_periods() {
    let space = Workspace::default();
    space.ok("mandelcert area --upper 2 -o upper");
    space.ok("mandelcert area --max-period 3 -o lower");
    for (bundle, point, meaning) in [
        ("upper", "0.5-0.8i", "outside"),
        ("upper", "0", "unknown"),
        ("lower", "0", "inside: period 1"),
        ("lower", "-0.12-0.74i", "inside: period 3"),
        ("lower", "-1.31", "unknown"),
    ] {
        assert_eq!(meaning_at(&space, &format!("{bundle} --shade period"), point), meaning);
    }
    // These pixels are of level 4, so each joins many tiles.
    let [coarse, fine] = [16, 512]
        .map(|side| render(&space, &format!("upper --shade plain --view '0 @ 4' --size {side}")));
    for (at, colour) in (0..).zip(coarse.pixels) {
        let white = |k: u32| fine.at(at % 16 * 32 + k % 32, at / 16 * 32 + k / 32) == WHITE;
        assert_eq!(colour == WHITE, (0..1024).all(white));
    }
}

#[test]
fn tiles_are_coloured_by_rule_and_mirrored() {
    let space = Workspace::default();
    space.ok("mandelcert area --method tiles --level 10 --julia-level 8 -o tiles");
    let drawn = render(&space, "tiles --shade rule --view '-0.15 @ 0.25 x 2' --size 64x512");
    let rows: Vec<_> = drawn.pixels.chunks(64).collect();
    assert!(rows.iter().eq(rows.iter().rev()));
    for rule in ["closed-form", "formula", "closed-curve"] {
        assert!(meanings(&drawn).contains(&format!("inside: {rule}").as_str()), "{rule}");
    }
}

#[test]
fn a_point_is_ringed_and_the_legend_stands_below() {
    let space = Workspace::default();
    space.ok("mandelcert point i -o point");
    let drawn = render(&space, "point --shade period --view '0 @ 4' --size 64");
    assert_eq!(meanings(&drawn)[16 * 64 + 32 + 8], "ring, inside: i");
    space.ok("mandelcert render point --shade period --view '0 @ 4' --size 64 -o legend.png");
    let labelled = Png::read(space.path("legend.png"));
    assert!(labelled.size[1] > 64 && (0..64).all(|k| labelled.at(k, k) == drawn.at(k, k)));
}

#[test]
fn shades_run_from_far_to_near() {
    let space = Workspace::default();
    space.ok("mandelcert mandelbrot --view '0.6 @ 1' --size 64x1 -o line");
    for shade in ["distance", "escape"] {
        let drawn = render(&space, &format!("line --shade {shade}"));
        let outside: Vec<_> = drawn.pixels.iter().filter(|[red, ..]| *red > 200).collect();
        assert!(outside[0][2] + 100 < outside[outside.len() - 1][2], "{shade}: {outside:?}");
    }
}

#[test]
fn an_invalid_bundle_gets_no_picture_and_no_report() {
    let space = Workspace::default();
    space.ok("mandelcert mandelbrot --size 8 -o b");
    fs::write(space.path("b/image.png"), "").unwrap();
    for command in ["render", "report"] {
        space.fails(&format!("mandelcert {command} b -o out"), 2, "image.png");
        space.fails(&format!("mandelcert {command} absent -o out"), 2, "no bundle at absent");
        space.fails(&format!("mandelcert {command} b --size 9000 -o out"), 2, "too large");
    }
    assert!(!space.path("out").exists());
}
