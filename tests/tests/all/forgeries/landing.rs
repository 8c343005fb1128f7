//! Points and boxes under z^2, whose only proved cells are `[-1/4, 1/4]^2`.

use mandelcert::internal::notation;
use mandelcert_certs::{Region, Role, Tile, Witness, claims::Membership, witness::Shape};
use mandelcert_tests::Forgery;

use super::cell_graph::{subject, trap, with_cells};

const NOT_COVERED: &str = "landing: the iterate is not covered by cells of one fate";

fn landing(place: &str, shape: Shape, steps: u64, membership: Membership) -> Forgery {
    let witness = Witness::Landing { precision: 56, shape, steps };
    let mut forgery =
        with_cells(subject("z^2"), &trap()).with_leaves(Role::Tiles, &[(Tile::ROOT, witness)]);
    forgery.manifest.region = Some(Region { view: notation::complex(place).unwrap(), size: None });
    forgery.manifest.claims.membership = Some(membership);
    forgery
}

#[test]
fn a_box_must_be_covered_to_its_edges() {
    let inside = |place| landing(place, Shape::Box, 0, Membership::Inside);
    inside("[-1/4,1/4]+[-1/4,1/4]i").check().unwrap();
    for past in ["[0,1/4+2^-99]", "[-1/4-2^-99,0]", "[0,1/4+2^-99]i", "[-1/4-2^-99,0]i"] {
        inside(past).rejected(NOT_COVERED);
    }
}

#[test]
fn the_iterate_is_the_one_that_the_witness_names() {
    for shape in [Shape::Ball, Shape::Box] {
        let inside = |place, steps| landing(place, shape, steps, Membership::Inside);
        inside("0.7", 2).check().unwrap();
        inside("0.7", 1).rejected(NOT_COVERED);
        inside("0.71", 2).rejected(NOT_COVERED);
    }
}

#[test]
fn only_points_strictly_beyond_the_square_need_no_cell() {
    let outside = |place| landing(place, Shape::Box, 0, Membership::Outside);
    outside("[2+2^-56,3]").check().unwrap();
    outside("[2,3]").rejected(NOT_COVERED);
    outside("[-3,-2]i").rejected(NOT_COVERED);
}

#[test]
fn the_fate_is_that_of_the_cells() {
    landing("0", Shape::Box, 0, Membership::Outside).rejected("membership");
    landing("3", Shape::Box, 0, Membership::Inside).rejected("membership");
}

#[test]
fn a_leaf_with_no_fate_on_which_no_claim_rests() {
    let unclaimed = |place| {
        let mut forgery = landing(place, Shape::Box, 0, Membership::Inside);
        forgery.manifest.claims.membership = None;
        forgery
    };
    unclaimed("[-1/4,1/4]+[-1/4,1/4]i").check().unwrap();
    unclaimed("0.5").rejected(NOT_COVERED);
}

#[test]
fn an_orbit_stays_in_its_arena() {
    let outside = |place| landing(place, Shape::Box, 1, Membership::Outside);
    outside("8").check().unwrap();
    outside("8+2^-56").rejected("landing: the enclosure grows too large");
}

#[test]
fn there_must_be_cells() {
    let mut forgery = landing("3", Shape::Box, 0, Membership::Outside);
    forgery.remove(forgery.first(Role::Cells));
    forgery.rejected("landing: the bundle has no cells to land in");
}
