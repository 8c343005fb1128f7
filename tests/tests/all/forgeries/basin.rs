//! Points and boxes in the basins of z^2 and of z^2 + 1/4, and pictures of basins.

use mandelcert::internal::{encode, png};
use mandelcert_certs::{
    Region, Role, Subject, Tile, Witness, boundary,
    claims::{Audit, Bounds, Image, Membership},
    cycle::Trap,
    witness::Shape,
};
use mandelcert_check::internal::{Colour, Status, captions, colour};
use mandelcert_tests::Forgery;

use super::{
    cell_graph::{tile, trap},
    cycle::{
        FOLLOW, Guards, attracting, fail_both_checkers, map, pass_both_checkers, polynomial,
        with_cycles,
    },
    escape_times::changed,
    petals::parabolic,
    points::at,
};

const NOT_IN_THE_TRAP: &str = "basin: the iterate is not in the trap";
const NOT_RATIONAL: &str = "the rule is not about rational maps";
const NO_CYCLE: &str = "the label names no cycle";

fn basin(label: u8, iterations: u64) -> Witness {
    Witness::Basin { precision: 48, label, iterations }
}

fn inside(subject: Subject, traps: &[Trap], place: &str, witness: Witness) -> Forgery {
    let point = Forgery::new(subject, Some(Region { view: at(place), size: None }));
    changed(
        with_cycles(point, traps).with_leaves(Role::Tiles, &[(Tile::ROOT, witness)]),
        |forgery| {
            forgery.manifest.claims.membership = Some(Membership::Inside);
        },
    )
}

/// The discs |z| < 1/2 and |z| > 2.
fn of_the_square() -> [Trap; 2] {
    ["0", "infinity"].map(|centre| attracting(centre, "1/2", 1, "1/64"))
}

fn square(place: &str, witness: Witness) -> Forgery {
    inside(map("z^2"), &of_the_square(), place, witness)
}

/// The petal is the disc about 3/8 of radius 1/8.
fn cauliflower(subject: fn(&str) -> Subject, place: &str, iterations: u64) -> Forgery {
    inside(subject("z^2 + 1/4"), &[parabolic("1/2", "1/4", 1)], place, basin(1, iterations))
}

/// The petals lie along the real axis.
fn san_marco(place: &str) -> Forgery {
    inside(polynomial("z^2 - 3/4"), &[parabolic("-1/2", "1/4", 2)], place, basin(1, 0))
}

fn naming(forgery: Forgery, label: u8) -> Forgery {
    changed(forgery, |forgery| forgery.manifest.claims.basin = Some(label))
}

fn in_cells() -> Forgery {
    let landing = Witness::Landing { precision: 56, shape: Shape::Box, steps: 0 };
    inside(polynomial("z^2"), &of_the_square()[..1], "1/8", landing)
        .with_leaves(Role::Cells, &trap())
}

fn with_picture(forgery: Forgery, role: Role, colours: [Colour; 4]) -> Forgery {
    let png = png::encode([4, 1], &captions(role, &forgery.manifest), |x, _| colours[x as usize]);
    forgery.with_bytes(role, png.unwrap())
}

fn drawn(labels: [u8; 4]) -> [Colour; 4] {
    labels.map(|label| colour(if label == 0 { Status::Unknown } else { Status::Inside(label) }))
}

/// Four pixels of side 1/2 along the real axis under z^2. The second holds 1.
fn row(colours: [Colour; 4], basins: [u64; 2], [lower, upper]: [&str; 2]) -> Forgery {
    let region = Region { view: at("[1/4,9/4]+[-1/4,1/4]i"), size: Some([4, 1]) };
    let leaves = [(0, basin(1, 3)), (2, basin(2, 4)), (3, basin(2, 2))]
        .map(|(x, witness)| (tile(2, x, 0), witness));
    let forgery = with_cycles(Forgery::new(map("z^2"), Some(region)), &of_the_square())
        .with_leaves(Role::Tiles, &leaves);
    changed(with_picture(forgery, Role::Image, colours), |forgery| {
        let (file, basins) = (forgery.manifest.files[2].path.clone(), Some(basins.into()));
        forgery.manifest.claims.images =
            vec![Image { file, inside: 3, basins, unknown: 1, ..Image::default() }];
        forgery.manifest.claims.cycles.as_mut().unwrap()[0].area =
            Some(Bounds { lower: lower.into(), upper: upper.into() });
    })
}

const AREA: [&str; 2] = ["0.2500000000", "0.5000000000"];

fn honest_row() -> Forgery {
    row(drawn([1, 0, 2, 2]), [1, 2], AREA)
}

fn audited(colours: [Colour; 4], [confirmed, wrong, undecided]: [u64; 3]) -> Forgery {
    changed(with_picture(honest_row(), Role::Audited, colours), |forgery| {
        let file = forgery.manifest.files[3].path.clone();
        forgery.manifest.claims.audit =
            Some(Audit { file, confirmed, wrong, undecided, ..Audit::default() });
    })
}

/// The segment from 0 to 4, with pieces at both ends.
fn meeting(last: Witness, x: u64) -> Forgery {
    let point = Forgery::new(map("z^2"), Some(Region { view: at("[0,4]"), size: None }));
    let leaves = [(tile(4, 0, 0), basin(1, 0)), (tile(4, x, 0), last)];
    changed(with_cycles(point, &of_the_square()).with_leaves(Role::Tiles, &leaves), |forgery| {
        forgery.manifest.claims.membership = Some(Membership::Boundary);
    })
}

/// Tiles over the square [-2, 2]^2 for z^2, of which this one is the first.
fn over_the_square(first: Tile, lower: &str) -> Forgery {
    let forgery = with_cycles(Forgery::new(polynomial("z^2"), None), &of_the_square()[..1]);
    forgery.with_leaves(Role::Square, &[(first, basin(1, 1))]).claiming_area(Some(lower), None)
}

/// A ring of tiles in the basin of infinity, which encloses the Julia set of z^2.
fn ringed() -> Forgery {
    let point = Forgery::new(map("z^2"), Some(Region { view: at("[-8,8]+[-8,8]i"), size: None }));
    let ring = (0..16).map(|k| (k % 4, k / 4)).filter(|(x, y)| x % 3 == 0 || y % 3 == 0);
    let leaves = ring.map(|(x, y)| (tile(2, x, y), basin(2, 1)));
    let leaves = Vec::from_iter(leaves.chain([(tile(2, 1, 1), Witness::ClosedCurve)]));
    changed(with_cycles(point, &of_the_square()).with_leaves(Role::Tiles, &leaves), |forgery| {
        forgery.manifest.claims.membership = Some(Membership::Inside);
    })
}

pub fn each_guard() -> Guards {
    let point = boundary::Point { pixel: 0, splits: 0, x: 0, y: 0 };
    let escape = Witness::Escape { precision: 48, shape: Shape::Ball };
    vec![
        ("basin-label-0", square("0", basin(0, 0)), NO_CYCLE),
        ("basin-label-3", square("0", basin(3, 0)), NO_CYCLE),
        ("basin-of-the-other", square("0.3", basin(2, 1)), NOT_IN_THE_TRAP),
        ("basin-on-the-edge", square("1/2", basin(1, 0)), NOT_IN_THE_TRAP),
        ("basin-on-the-far-edge", square("-2i", basin(2, 0)), NOT_IN_THE_TRAP),
        ("basin-one-short", square("0.9", basin(1, 2)), NOT_IN_THE_TRAP),
        ("basin-across-the-circle", square("[0.9,1]", basin(1, 5)), NOT_IN_THE_TRAP),
        (
            "basin-of-0-and-infinity",
            square("[-1/4,4]", basin(2, 0)),
            "a divisor is not shown to differ from 0",
        ),
        (
            "basin-whose-divisor-squares-to-0",
            inside(map("z^3/(z + 1e-9)"), &of_the_square()[1..], "0", basin(1, 1)),
            "a divisor is not shown to differ from 0",
        ),
        (
            "basin-too-wide",
            inside(map("z^2/100"), &of_the_square()[..1], "[-5,5]", basin(1, 1)),
            "the enclosure grows too large",
        ),
        ("basin-at-the-tip", cauliflower(polynomial, "1/2", 0), NOT_IN_THE_TRAP),
        ("basin-past-the-tip", cauliflower(polynomial, "0.501", 3), NOT_IN_THE_TRAP),
        ("basin-past-the-tip-of-a-map", cauliflower(map, "0.501", 3), NOT_IN_THE_TRAP),
        ("basin-beside-the-petal", cauliflower(polynomial, "0.375+0.126i", 0), NOT_IN_THE_TRAP),
        ("basin-between-the-petals", san_marco("-0.5+0.1i"), NOT_IN_THE_TRAP),
        (
            "basin-beside-a-flat-petal",
            inside(map("z + z^2/4"), &[parabolic("0", "1", 1)], "-0.1+0.4i", basin(1, 0)),
            NOT_IN_THE_TRAP,
        ),
        ("basin-by-escape", square("3", escape), NOT_RATIONAL),
        ("basin-by-a-curve", ringed(), NOT_RATIONAL),
        (
            "basin-by-return",
            square("1", Witness::BoxReturn { precision: 48, from: 0, to: 1 }),
            NOT_RATIONAL,
        ),
        (
            "basin-boundary-point",
            honest_row().with_part(Role::Boundary, &encode::points(52, &[point])),
            NOT_RATIONAL,
        ),
        ("basin-misnamed", naming(square("0.3", basin(1, 0)), 2), FOLLOW),
        ("basin-named-by-cells", naming(in_cells(), 1), FOLLOW),
        ("basin-one-is-no-boundary", meeting(basin(1, 1), 1), FOLLOW),
        ("basin-miscounted", row(drawn([1, 0, 2, 2]), [2, 1], AREA), FOLLOW),
        (
            "basin-recoloured",
            row(drawn([2, 0, 2, 1]), [1, 2], AREA),
            "its colour is not the derived one",
        ),
        ("basin-area-lower", row(drawn([1, 0, 2, 2]), [1, 2], ["0.2500000001", AREA[1]]), FOLLOW),
        ("basin-area-upper", row(drawn([1, 0, 2, 2]), [1, 2], [AREA[0], "0.4999999999"]), FOLLOW),
        ("basin-audit-excused", audited(drawn([2, 1, 2, 0]), [2, 0, 2]), FOLLOW),
        (
            "basin-audit-third-colour",
            audited(drawn([3, 1, 2, 0]), [1, 0, 3]),
            "it is not gray or a basin's colour",
        ),
        ("basin-square-area", over_the_square(tile(4, 8, 8), "0.0625000001"), FOLLOW),
        ("basin-square-outside", over_the_square(tile(3, 6, 4), "0.2500000000"), NOT_IN_THE_TRAP),
    ]
}

#[test]
fn each_guard_has_its_forgery() {
    fail_both_checkers(each_guard());
}

#[test]
fn the_honest_twins_pass_both_checkers() {
    pass_both_checkers([
        naming(square("0.4999", basin(1, 0)), 1),
        naming(square("-2.001i", basin(2, 0)), 2),
        square("0.9", basin(1, 3)),
        square("1e40", basin(2, 1)),
        square("[0.9,0.92]", basin(1, 5)),
        inside(map("1/z^2"), &[attracting("0", "1/2", 2, "1/64")], "0", basin(1, 2)),
        cauliflower(polynomial, "0.499", 3),
        cauliflower(map, "0.499", 3),
        cauliflower(polynomial, "0.375+0.124i", 0),
        san_marco("-0.27"),
        san_marco("-0.6"),
        in_cells(),
        meeting(basin(2, 0), 15),
        honest_row(),
        audited(drawn([2, 1, 2, 0]), [1, 1, 2]),
        over_the_square(tile(4, 8, 8), "0.0625000000"),
    ]);
}

/// The leaf, the trap, eight images and three more of 6^2, and the coefficients, at the price 1.
#[test]
fn the_steps_are_those_of_the_page() {
    let mut forgery = square("0.9", basin(1, 3));
    forgery.manifest.files[1].steps = 528 + 8 * 32 + 11 * 36 + 1;
    forgery.check().unwrap();
    forgery.manifest.files[1].steps -= 1;
    forgery.rejected("it is not proved within the declared steps");
}
