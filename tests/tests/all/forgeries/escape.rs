use mandelcert_certs::{
    Rect, Region, Role, Subject, Tile, Witness, claims::Membership, witness::Shape,
};
use mandelcert_tests::{Forgery, exact};

use super::exterior_disc::{bundle, tile_at};

fn witness(shape: Shape) -> Witness {
    Witness::Escape { precision: 56, shape }
}

fn outside(view: Rect, shape: Shape, step: Option<u64>) -> Forgery {
    let mut forgery = Forgery::new(Subject::Mandelbrot, Some(Region { view, size: None }));
    forgery.manifest.claims.membership = Some(Membership::Outside);
    forgery.manifest.claims.escape_step = step;
    forgery.with_leaves(Role::Tiles, &[(Tile::ROOT, witness(shape))])
}

#[test]
fn a_tile_that_touches_the_set() {
    for shape in [Shape::Ball, Shape::Box] {
        assert!(bundle(&[&[(tile_at(6, "1", "1"), witness(shape))]]).check().is_ok());
        for level in [2, 6, 14] {
            for (re, im) in [("-2", "0"), ("0", "1"), ("0.25", "0")] {
                let forged = bundle(&[&[(tile_at(level, re, im), witness(shape))]]);
                forged.rejected("escape: the enclosure grows too large");
            }
        }
    }
}

#[test]
fn an_orbit_that_stays_at_two() {
    outside(Rect::point(-2, 0), Shape::Box, None).rejected("not proved within the declared steps");
    outside(Rect::point(-2, 0), Shape::Ball, None).rejected("the enclosure grows too large");
    let beside = Rect::point(exact("-2.0000001"), 0);
    assert!(outside(beside.clone(), Shape::Box, Some(1)).check().is_ok());
    assert!(outside(beside, Shape::Ball, Some(1)).check().is_ok());
}

#[test]
fn an_escape_step_that_is_off_by_one() {
    // The orbit of 1 is 1, 2, 5.
    assert!(outside(Rect::point(1, 0), Shape::Box, Some(3)).check().is_ok());
    for step in [2, 4] {
        outside(Rect::point(1, 0), Shape::Box, Some(step))
            .rejected("escape_step: the claim does not");
    }
}

#[test]
fn an_escape_step_that_is_not_the_first_for_the_whole_box() {
    let view = Rect { re: [exact("0.99"), exact("1.01")], im: [0.into(), 0.into()] };
    for shape in [Shape::Ball, Shape::Box] {
        assert!(outside(view.clone(), shape, None).check().is_ok());
        outside(view.clone(), shape, Some(3)).rejected("escape_step: the claim does not");
    }
}
