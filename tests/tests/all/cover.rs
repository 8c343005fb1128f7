//! Upper bounds from covers.

use mandelcert::internal::largest_components;
use mandelcert_certs::Tile;
use mandelcert_check::{
    Options,
    internal::{Bitmap, Meter, disc_cover},
};
use mandelcert_tests::{Png, Run, Workspace, exact};
use quickcheck::{Arbitrary, Gen};

use crate::{area::bound, long_runs::manifest};

/// The tip, i, the cusp, the neck, and Misiurewicz points of other periods, to 16 digits.
const ON_THE_BOUNDARY: [[f64; 2]; 8] = [
    [-2.0, 0.0],
    [0.0, 1.0],
    [0.25, 0.0],
    [-0.75, 0.0],
    [-1.543_689_012_692_076_4, 0.0],
    [-0.228_155_493_653_961_8, 1.115_142_508_039_937_4],
    [-0.101_096_363_845_622_16, 0.956_286_510_809_141_5],
    [0.419_643_377_607_080_6, 0.606_290_729_207_199_4],
];

#[test]
fn no_disc_paints_a_pixel_that_holds_a_known_point_of_m() {
    let mut random = Gen::from_size_and_seed(1, 18);
    let mut below = |end: u64| u64::arbitrary(&mut random) % end;
    let centres: Vec<[f64; 2]> =
        largest_components(1e-3).iter().map(|x| [x.c.re, x.c.im]).collect();
    let (mut bitmap, mut accepted, mut beside) = (Bitmap::BLANK, 0, 0);
    for round in 0..40_000 {
        let known: &[[f64; 2]] = if round % 4 == 0 { &centres } else { &ON_THE_BOUNDARY };
        let (mu, level) = (known[below(known.len() as u64) as usize], 1 + below(30) as u32);
        let [x, y] = mu.map(|t| ((t + 2.0) * 2f64.powi(level as i32 + 6)) as u64);
        let window = Tile { level, x: x >> 8, y: y >> 8 };
        let depth = below(8) as u32;
        // Within a few cells of the known point, where a disc comes nearest to it.
        let [a, b] = [x, y].map(|k| (((k % 256) >> (8 - depth)) + below(7)).saturating_sub(3));
        let point = Tile { level: depth, x: a.min((1 << depth) - 1), y: b.min((1 << depth) - 1) };
        let meter = &mut Meter { left: 1 << 12 };
        if disc_cover::paint(window, &[point], &Options::default(), meter, &mut bitmap).is_ok() {
            let is_painted = |x: u64, y: u64| {
                bitmap.0[y as usize % 256][x as usize % 256 / 64] >> (x % 64) & 1 == 1
            };
            assert!(!is_painted(x, y), "{mu:?} in {window}, from {point}");
            accepted += 1;
            beside += u32::from((1..=4).any(|k| is_painted(x, y + k) && (y + k) >> 8 == y >> 8));
        }
    }
    // Some discs come within a few pixels, so one that was too large would be seen.
    assert!(accepted > 10_000 && beside > 200, "{accepted} {beside}");
}

#[test]
fn a_cover_is_smaller_than_tiles_and_each_is_the_default_where_it_is_faster() {
    let workspace = Workspace::default();
    let bytes = |flags: &str, name: &str, format: u32| {
        workspace.ok(&format!("mandelcert area {flags} -o {name}"));
        let stored = mandelcert_tests::Forgery::exactly(workspace.path(name)).manifest;
        assert_eq!(stored.format, u64::from(format), "{flags}");
        stored.files.iter().map(|file| file.size).sum::<u64>()
    };
    assert!(
        2 * bytes("--upper 1.66", "cover", 2) < bytes("--upper 1.66 --exterior tiles", "tiles", 1)
    );
    bytes("--upper 1.8", "coarse", 1);
    let verdict = workspace.verdict("cover");
    assert!(exact("1.64") < bound(&verdict, "upper") && bound(&verdict, "upper") <= exact("1.66"));
    assert!(verdict["theorems"].to_string().contains("Bieberbach"));
    workspace.fails(
        "mandelcert area --upper 1.66 --exterior tiles -o cover",
        2,
        "by the other method",
    );
    workspace.fails("mandelcert area --lower 1.4 --exterior cover -o none", 2, "has no --upper");
}

#[test]
fn every_bound_is_met_at_the_first_attempt() {
    let workspace = Workspace::default();
    for upper in ["100", "3", "2", "1.8", "1.75", "1.7", "1.68", "1.67"] {
        let run = workspace
            .run(&format!("mandelcert area --upper {upper} --exterior cover -o b --force"));
        assert!(run.code == 0 && !run.err.contains("planned again"), "{upper}: {run:?}");
        workspace.ok(&format!("mandelcert-check b --expect 'area(M) <= {upper}'"));
    }
}

const REQUEST: &str = "--lower 1.49 --upper 1.67";

#[test]
fn the_bytes_depend_on_neither_threads_nor_simd_nor_shards() {
    let workspace = Workspace::default();
    for (simd, threads) in [("widest", 2), ("scalar", 3), ("avx2", 1)] {
        let line = format!("mandelcert area {REQUEST} --threads {threads} -o {simd}");
        assert_eq!(Run::of(workspace.command(&line).env("MANDELCERT_SIMD", simd)).code, 0);
        assert_eq!(manifest(&workspace, simd), manifest(&workspace, "widest"));
    }
    workspace.ok(&format!("mandelcert plan {REQUEST} -o b"));
    workspace.ok("mandelcert work b --shard 2/2");
    assert!(workspace.run(&format!("mandelcert area {REQUEST} -o b")).err.contains("going on"));
    assert_eq!(manifest(&workspace, "b"), manifest(&workspace, "widest"));
    for k in 1..=2 {
        let receipt = workspace.ok(&format!("mandelcert-check b --shard {k}/2"));
        std::fs::write(workspace.path(format!("{k}.json")), receipt).unwrap();
    }
    assert!(workspace.ok("mandelcert-check b --receipts 1.json 2.json").starts_with("attested"));
}

#[test]
fn words_and_gmp_paint_the_same_pixels() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --upper 1.75 --exterior cover -o b");
    let [words, gmp] = [false, true].map(|big| {
        mandelcert_check::check(workspace.path("b"), &Options::default().bignum(big)).unwrap()
    });
    assert_eq!(words.upper(), gmp.upper());
}

#[test]
fn tightening_keeps_a_cover_that_will_do_and_goes_on_with_tiles_from_tiles() {
    let workspace = Workspace::default();
    let has_discs = |name: &str| workspace.verdict(name)["rules"].get("disc-cover").is_some();
    workspace.ok("mandelcert area --upper 1.75 --exterior cover -o b");
    let upper = bound(&workspace.verdict("b"), "upper");
    workspace.ok("mandelcert area --lower 1.49 --from b -o b");
    workspace.ok("mandelcert area --upper 1.8 --time 0.05s -o b");
    assert!(has_discs("b") && bound(&workspace.verdict("b"), "upper") == upper);
    workspace.ok("mandelcert area --upper 1.8 --exterior tiles --from b -o b");
    workspace.ok("mandelcert area --upper 1.67 --from b -o tiles");
    workspace.ok("mandelcert area --upper 1.67 --exterior cover --from b -o cover");
    assert!(!has_discs("b") && !has_discs("tiles") && has_discs("cover"));
    workspace.ok("mandelcert-check cover --expect '1.49 <= area(M) <= 1.67'");
}

#[test]
fn render_and_report_draw_the_painted_pixels_and_no_others() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --upper 1.72 --exterior cover -o b");
    let frame = "--view '-0.1+0.9i @ 0.3' --size 96";
    workspace.ok(&format!("mandelcert render b {frame} --shade rule --no-legend -o rules.png"));
    assert!(
        Png::read(workspace.path("rules.png")).captions["Legend"].contains("outside: disc-cover")
    );
    workspace.ok(&format!("mandelcert render b {frame} --shade plain --no-legend -o p.png"));
    workspace.ok(&format!("mandelcert mandelbrot {frame} --boundary -o truth"));
    let [drawn, truth] =
        ["p.png", "truth/image.png"].map(|name| Png::read(workspace.path(name)).pixels);
    let white = |pixels: &[[u8; 3]]| pixels.iter().filter(|pixel| **pixel == [255; 3]).count();
    assert!(
        drawn.iter().zip(&truth).all(|(a, b)| *a != [255; 3] || *b == [255; 3] || *b == [128; 3])
    );
    assert!(10 * white(&drawn) > 9 * white(&truth), "{} {}", white(&drawn), white(&truth));
    workspace.ok("mandelcert report b --size 64 -o b.html");
    assert!(std::fs::read_to_string(workspace.path("b.html")).unwrap().contains("disc-cover"));
}
