use mandelcert::internal::notation::complex;
use mandelcert_certs::{Region, Role, Subject, Tile, Witness};
use mandelcert_tests::Forgery;

use super::tiles::{ESCAPE, at, plane};

const GAP: &str = "closed-curve: the curve has a gap";

/// The rows from the top, with `#` for a closed-form tile, `o` for a seed and `x` for an escape.
pub fn drawn(corner: Tile, rows: &[&str]) -> Vec<(Tile, Witness)> {
    let mut leaves = Vec::new();
    for (y, row) in (corner.y..).zip(rows.iter().rev()) {
        for (x, mark) in (corner.x..).zip(row.chars()) {
            let witness = match mark {
                '#' => Witness::ClosedForm,
                'o' => Witness::ClosedCurve,
                'x' => ESCAPE,
                _ => continue,
            };
            leaves.push((Tile { x, y, ..corner }, witness));
        }
    }
    leaves
}

fn filled(forgery: Forgery) -> u64 {
    let verdict = serde_json::to_value(forgery.check().unwrap()).unwrap();
    verdict["rules"]["closed-curve"].as_u64().unwrap()
}

/// No tile can be spared from the curve, whose tiles meet only at corners.
fn has_no_tile_to_spare(
    leaves: &[(Tile, Witness)],
    bundle: impl Fn(&[(Tile, Witness)]) -> Forgery,
) {
    for gap in (0..leaves.len()).filter(|k| leaves[*k].1 == Witness::ClosedForm) {
        bundle(&[&leaves[..gap], &leaves[gap + 1..]].concat()).rejected(GAP);
    }
}

const DIAMOND: [&str; 5] = ["  #  ", " # # ", "# o #", " # # ", "  #  "];

#[test]
fn a_curve_with_a_gap() {
    let leaves = drawn(at(7, -0.1, 0.1), &DIAMOND);
    assert_eq!(filled(plane(&leaves)), 5);
    has_no_tile_to_spare(&leaves, plane);
}

#[test]
fn a_curve_with_one_unproved_tile() {
    plane(&drawn(at(7, 0.1875, 0.15625), &DIAMOND)).check().unwrap();
    plane(&drawn(at(7, 0.21875, 0.09375), &DIAMOND))
        .rejected("closed-form: the tile is not shown to lie in the cardioid");
}

#[test]
fn a_seed_cannot_stand_for_a_tile_of_the_curve() {
    plane(&drawn(at(7, -0.1, 0.1), &[" # ", "#o#", " # "])).check().unwrap();
    plane(&drawn(at(7, -0.1, 0.1), &[" # ", "#oo", " # "])).rejected(GAP);
}

#[test]
fn only_the_real_axis_closes_an_arch() {
    let arch = drawn(at(7, -0.1, 0.0), &DIAMOND[..3]);
    assert_eq!(filled(plane(&arch)), 4);
    has_no_tile_to_spare(&arch, plane);
    plane(&drawn(at(7, -0.1, 0.04), &DIAMOND[..3])).rejected(GAP);
}

fn in_view(view: &str, leaves: &[(Tile, Witness)]) -> Forgery {
    let region = Region { view: complex(view).unwrap(), size: Some([4, 4]) };
    Forgery::new(Subject::Mandelbrot, Some(region))
        .with_leaves(Role::Tiles, leaves)
        .claiming_area(Some("0.0000000000"), None)
}

#[test]
fn neither_the_edge_nor_the_middle_of_a_view_closes_a_curve() {
    let view = |rows: &[&str]| {
        in_view("[-0.1,0.1]+[-0.1,0.1]i", &drawn(Tile { level: 2, x: 0, y: 0 }, rows))
    };
    assert_eq!(filled(view(&[" ## ", "#o #", "#  #", " ## "])), 4);
    view(&["#o##", "####", "####", "####"]).rejected(GAP);
    view(&["####", "o###", "####", "####"]).rejected(GAP);
    view(&["####", "###o", "####", "####"]).rejected(GAP);
    view(&["####", "####", "####", "#o##"]).rejected(GAP);
    view(&[" ## ", "#o #", "    ", "    "]).rejected(GAP);
}

#[test]
fn outside_tiles_close_no_curve() {
    let ring = |rows: &[&str]| plane(&drawn(at(5, 1.0, 1.0), rows));
    ring(&[" x ", "x x", " x "]).check().unwrap();
    ring(&[" x ", "xox", " x "]).rejected(GAP);
}
