//! `mandelcert area --method tiles`

use std::{collections::BTreeMap, fs};

use mandelcert::internal::{Checked, notation::complex, trap_dot};
use mandelcert_certs::{Tile, Witness};
use mandelcert_check::internal::{Patch, Place, Rule, Status};
use mandelcert_tests::{Forgery, Workspace};

const TILES: &str = "mandelcert area --method tiles";

fn lower(space: &Workspace, bundle: &str) -> f64 {
    space.verdict(bundle)["area"]["lower"].as_str().unwrap().parse().unwrap()
}

fn stored(space: &Workspace, arguments: &str) -> Checked {
    space.ok(&format!("{TILES} {arguments} -o stored"));
    Checked::open(&space.path("stored")).unwrap()
}

#[test]
fn reaches_the_first_row_of_meidlinger_s_table_without_the_formulae() {
    let space = Workspace::default();
    let out = space.ok(&format!("{TILES} --level 13 --julia-level 11 --no-formulae -o t"));
    let verdict = space.verdict("t");
    assert!(verdict["area"]["lower"].as_str().unwrap() >= "1.4305");
    assert!(verdict["rules"].get("formula").is_none());
    for column in ["M13 J11", "formula 0,", "guide quality: ", "fill advantage: ", "centres: 12 of"]
    {
        assert!(out.contains(column), "{column}: {out}");
    }
}

#[test]
fn uses_all_four_rules_and_gives_the_same_bytes_on_any_threads() {
    let space = Workspace::default();
    let out = space.ok(&format!("{TILES} --level 12 -o one --threads 1"));
    space.ok(&format!("{TILES} --level 12 -o three --threads 3"));
    let verdict = space.verdict("one");
    assert_eq!(verdict, space.verdict("three"));
    for rule in ["closed-form", "formula", "cell-trap", "closed-curve"] {
        assert!(verdict["rules"][rule].as_u64().unwrap() > 0, "{rule}");
    }
    let count =
        out.lines().find_map(|line| line.split_once("clear of the closed forms: ")).unwrap();
    let area =
        count.1.parse::<f64>().unwrap() / f64::from(1 << 20) + 7.0 * std::f64::consts::PI / 16.0;
    assert!((area - lower(&space, "one")).abs() < 1e-5, "{out}");
}

/// The period of the attracting cycle at the middle of a tile.
fn period(tile: Tile) -> usize {
    let rect = Place::Plane(tile).rect();
    let [a, b] = [rect.re, rect.im].map(|[lo, hi]| (lo.to_f64() + hi.to_f64()) / 2.0);
    let step = |[x, y]: &[f64; 2]| Some([x * x - y * y + a, 2.0 * x * y + b]);
    let mut orbit = std::iter::successors(Some([a, b]), step).skip(6000);
    let [x, y] = orbit.next().unwrap();
    1 + orbit.take(64).position(|[s, t]| (s - x).abs() + (t - y).abs() < 1e-3).unwrap()
}

#[test]
fn the_tiles_inside_components_never_exceed_their_area() {
    let space = Workspace::default();
    let (checked, mut areas) = (stored(&space, "--level 12"), BTreeMap::<usize, f64>::new());
    checked.derived.tiles.unwrap().atlas.each(&Patch::of(Tile::ROOT), |tile, finding| {
        if finding.is_some_and(|f| f.status == Status::Inside(0) && f.rule != Rule::ClosedForm) {
            *areas.entry(period(tile)).or_default() += 32.0 / f64::from(1 << (2 * tile.level));
        }
    });
    let up_to = [2, 3, 4, 5].map(|period| {
        space.ok(&format!("mandelcert area --max-period {period} -o p{period}"));
        lower(&space, &format!("p{period}"))
    });
    for (period, least) in [(3, 0.9), (4, 0.7), (5, 0.01)] {
        let share = areas[&period] / (up_to[period - 2] - up_to[period - 3]);
        assert!((least..1.0).contains(&share), "period {period}: {share}");
    }
}

#[test]
fn a_found_curve_fails_with_its_top_row_gone() {
    let space = Workspace::default();
    stored(&space, "--level 8");
    let forgery = Forgery::of(space.path("stored"));
    forgery.check().unwrap();
    let gapped = forgery.editing(mandelcert_certs::Role::Tiles, |leaves| {
        let on_top = |(tile, witness): &(Tile, Witness)| {
            (matches!(witness, Witness::Formula { .. }), tile.y)
        };
        let highest = leaves.iter().map(on_top).max().unwrap();
        leaves.retain(|leaf| on_top(leaf) != highest);
    });
    gapped.rejected("closed-curve: the curve has a gap");
}

#[test]
fn bad_and_repeated_centres_change_nothing() {
    let space = Workspace::default();
    fs::write(space.path("good"), "re,im\n-0.1226,0.7449\n").unwrap();
    let rows =
        "0,-0.1226,-0.7449,0.1,\r\n1,-0.1,0.75,9,\r\n2,0.3,0,1,\r\n3,1.5,-1,1,\r\n4,0,0,1,\r\n.";
    fs::write(space.path("bad"), rows).unwrap();
    space.ok(&format!("{TILES} --level 10 --centers good -o a"));
    let out = space.ok(&format!("{TILES} --level 10 --centers bad -o b"));
    assert!(out.contains("active centres: 2 of 5"), "{out}");
    assert_eq!(lower(&space, "a"), lower(&space, "b"));
    assert!(lower(&space, "a") > 1.42);
}

#[test]
fn keeps_the_lobes_beside_a_cusp() {
    let space = Workspace::default();
    fs::write(space.path("island"), "re,im\n-1.7549,0\n").unwrap();
    let tiles = stored(&space, "--level 15 --centers island").derived.tiles.unwrap();
    let status = |re: f64, im: f64| {
        let [x, y] = [re, im].map(|t| ((t + 2.0) * 8192.0) as u64);
        tiles.status(Tile { level: 15, x, y })
    };
    assert_eq!(status(-1.7497, 0.0045), Status::Inside(0));
    assert_eq!(status(-1.7497, 0.0), Status::Unknown);
}

#[test]
fn goes_on_from_a_stored_bundle() {
    let space = Workspace::default();
    space.ok(&format!("{TILES} --level 10 -o t"));
    let before = lower(&space, "t");
    // Weaker settings keep what is proved.
    space.ok(&format!("{TILES} --from t --level 10 --no-formulae -o kept"));
    assert!(lower(&space, "kept") >= before);
    assert!(space.ok(&format!("{TILES} --from t -o t")).contains("M11 J9"));
    space.ok(&format!("{TILES} --level 11 -o fresh"));
    assert!(lower(&space, "t") >= lower(&space, "fresh") && lower(&space, "fresh") > before);
    space.fails(&format!("{TILES} --from t --level 10 -o u"), 2, "has reached level 11");
}

#[test]
fn refuses_bad_requests() {
    let space = Workspace::default();
    space.ok("mandelcert area --max-period 2 -o components");
    space.fails(&format!("{TILES} --from components -o t"), 2, "is no bundle of `area --method");
    space.fails(&format!("{TILES} --level 21 -o t"), 2, "21 is not in 6..=20");
    space.fails(&format!("{TILES} --julia-level -1 -o t"), 2, "-1 is not in 4..=20");
    space.fails(&format!("{TILES} --centers missing -o t"), 2, "missing");
    space.fails(&format!("{TILES} --upper 1.7 -o t"), 2, "takes --level in place of");
    space.fails("mandelcert area --level 9 -o t", 2, "need --method tiles");
    assert!(!space.path("t").exists());
}

#[test]
fn draws_the_trap_of_a_tile_or_of_the_nearest() {
    let space = Workspace::default();
    let checked = stored(&space, "--level 11 --no-formulae");
    let dot = |c: &str| trap_dot(&checked, &complex(c).unwrap()).unwrap();
    let nearest = dot("-0.1226-0.7449i");
    let tile = nearest.split_once("The nearest is ").unwrap().1.split_once(".\\n").unwrap().0;
    assert!(complex(tile).unwrap().im[1] < 0, "{tile}");
    let own = dot(tile);
    assert!(own.contains("The trap of the tile"), "{own}");
    // No node is without an edge, and no edge leaves the nodes.
    let names = own.lines().filter_map(|line| line.trim().split_once(" [pos")).map(|pair| pair.0);
    let edges = own.lines().filter_map(|line| line.trim().trim_end_matches(';').split_once(" -> "));
    let (sources, targets): (std::collections::BTreeSet<_>, std::collections::BTreeSet<_>) =
        edges.unzip();
    assert!(sources.len() > 3 && sources == names.collect() && targets.is_subset(&sources));
}
