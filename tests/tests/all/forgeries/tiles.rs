use mandelcert::internal::notation::complex;
use mandelcert_certs::{
    Region, Role, Subject, Tile, Tree, Witness, claims::Membership, witness::Shape,
};
use mandelcert_check::{Kind, Limit, Options, Rational, internal::pi_from_below};
use mandelcert_tests::Forgery;

pub const ESCAPE: Witness = Witness::Escape { precision: 56, shape: Shape::Box };
const UNFOUNDED: &str = "area.lower: the claim does not follow";

/// Claims that one witness proves a whole point or box inside M.
pub fn inside(region: &str, witness: Witness) -> Forgery {
    let region = Region { view: complex(region).unwrap(), size: None };
    let mut forgery = Forgery::new(Subject::Mandelbrot, Some(region))
        .with_leaves(Role::Tiles, &[(Tile::ROOT, witness)]);
    forgery.manifest.claims.membership = Some(Membership::Inside);
    forgery
}

/// Claims 7 pi/16, rounded down, from these leaves of `[-2, 2]^2`.
pub fn plane(leaves: &[(Tile, Witness)]) -> Forgery {
    Forgery::new(Subject::Mandelbrot, None)
        .with_leaves(Role::Tiles, leaves)
        .claiming_area(Some("1.3744467859"), None)
}

/// The tile of `[-2, 2]^2` that holds a point.
pub fn at(level: u32, re: f64, im: f64) -> Tile {
    let [x, y] = [re, im].map(|t| ((t + 2.0) * f64::from(1 << level) / 4.0) as u64);
    Tile { level, x, y }
}

pub fn trap(tile: Tile) -> (Tile, Witness) {
    (tile, Witness::CellTrap { seed: at(10, 0.0, 0.0) })
}

/// How many tiles of this level the derived bound counts in the upper half.
fn counted(forgery: &Forgery, level: u32) -> Rational {
    let lower = forgery.check().unwrap().lower().unwrap().clone();
    ((lower - pi_from_below() * 7u8 / 16u8) << (2 * level)) / 32u8
}

fn rabbit() -> Tile {
    at(10, -0.1226, 0.7449)
}

#[test]
fn a_tile_counts_with_its_mirror_image_and_no_more() {
    let honest = plane(&[trap(rabbit())]);
    assert_eq!(counted(&honest, 10), 1);
    honest.clone().claiming_area(Some("1.3744773035"), None).check().unwrap();
    honest.claiming_area(Some("1.3744773036"), None).rejected(UNFOUNDED);
}

#[test]
fn a_region_counted_twice() {
    let (tile, [child, ..]) = (rabbit(), rabbit().children());
    let both = |first, second| plane(&[trap(first)]).with_leaves(Role::Tiles, &[trap(second)]);
    assert_eq!(counted(&both(tile, Tile { x: tile.x + 1, ..tile }), 10), 2);
    both(tile, tile).rejected("cell-trap: it holds a leaf of an earlier part");
    both(child, tile).rejected("cell-trap: it holds a leaf of an earlier part");
    both(tile, child).rejected("cell-trap: it lies in a leaf of an earlier part");
    both(tile, Tile { y: 1023 - tile.y, ..tile }).rejected("it is not in the upper half");
}

#[test]
fn two_seeds_in_one_curve_fill_it_once() {
    let centre = rabbit();
    let near = |dx, dy| Tile { x: centre.x + dx - 2, y: centre.y + dy - 2, ..centre };
    let block = (0..5).flat_map(|dx| (0..5).map(move |dy| (dx, dy)));
    let ring = block.filter(|(dx, dy)| dx % 4 == 0 || dy % 4 == 0);
    let mut leaves: Vec<_> = ring.map(|(dx, dy)| trap(near(dx, dy))).collect();
    assert_eq!(counted(&plane(&leaves), 10), 16);
    for seed in [near(1, 1), near(3, 3)] {
        leaves.push((seed, Witness::ClosedCurve));
        assert_eq!(counted(&plane(&leaves), 10), 25);
    }
}

#[test]
fn a_tile_in_a_closed_form_counted_on_top_of_it() {
    for re in [0.0, -1.0] {
        let honest = plane(&[trap(at(10, re, 0.0))]);
        assert_eq!(counted(&honest, 10), 0);
        honest.claiming_area(Some("1.3744467860"), None).rejected(UNFOUNDED);
    }
}

#[test]
fn the_theorem_behind_7_pi_over_16_is_always_named() {
    let verdict = plane(&[(at(4, 1.9, 1.9), ESCAPE)]).check().unwrap();
    assert!(verdict.theorems().iter().any(|theorem| theorem.contains("attracts a critical point")));
}

/// The root is one unknown leaf, and the claim needs no leaf.
#[test]
fn a_part_that_proves_nothing() {
    let empty = Tree::<Witness> { witnesses: Vec::new(), bits: vec![0b1000_0000] };
    Forgery::new(Subject::Mandelbrot, None)
        .with_part(Role::Tiles, &empty)
        .claiming_area(Some("1.3744467859"), None)
        .rejected("the tree has no proved leaf");
}

#[test]
fn a_leaf_past_the_limit_on_depth() {
    let forgery = plane(&[(at(12, 0.0, 0.0), Witness::ClosedForm)]);
    forgery.check_with(&Options::default().limit(Limit::Depth, 12)).unwrap();
    let refusal = forgery.check_with(&Options::default().limit(Limit::Depth, 11)).unwrap_err();
    assert_eq!(refusal.kind, Kind::Declined);
}

#[test]
fn the_area_in_a_view() {
    // Three pixels of side 1/4: a sixteenth of the first inside, and of the last outside.
    let region = Region { view: complex("[0,0.75]+[0.25,0.5]i").unwrap(), size: Some([3, 1]) };
    let leaves = [
        (Tile { level: 4, x: 0, y: 0 }, Witness::ClosedForm),
        (Tile { level: 4, x: 11, y: 3 }, ESCAPE),
    ];
    let view = Forgery::new(Subject::Mandelbrot, Some(region)).with_leaves(Role::Tiles, &leaves);
    let claiming = |lower, upper| view.clone().claiming_area(Some(lower), Some(upper));
    claiming("0.0039062500", "0.1835937500").check().unwrap();
    claiming("0.0039062501", "0.1835937500").rejected(UNFOUNDED);
    claiming("0.0039062500", "0.1835937499").rejected("area.upper: the claim does not follow");
}
