use std::slice::from_ref;

use mandelcert::internal::{DISC, ESCAPE};
use mandelcert_certs::{Rect, Region, Role, Subject, Tile, Witness};
use mandelcert_tests::{Forgery, Workspace, exact};
use rug::Rational;

/// The tile of `[-2, 2]^2` that has `re + im i` in it or on its lower or left edge.
pub fn tile_at(level: u32, re: &str, im: &str) -> Tile {
    let index = |x| ((exact(x) + 2u8) << level >> 2u32).floor().numer().to_u64().unwrap();
    Tile { level, x: index(re), y: index(im) }
}

pub fn bundle(parts: &[&[(Tile, Witness)]]) -> Forgery {
    let empty = Forgery::new(Subject::Mandelbrot, None).claiming_area(None, Some("16.0000000000"));
    parts.iter().fold(empty, |all, leaves| all.with_leaves(Role::Exterior, leaves))
}

fn far() -> (Tile, Witness) {
    (tile_at(4, "1.5", "1.5"), DISC)
}

#[test]
fn a_tile_counts_with_its_mirror_image() {
    let verdict = bundle(&[&[far()]]).check().unwrap();
    assert_eq!((verdict.upper(), verdict.lower()), (Some(&exact("15.875")), None));
    let claiming = |bound| bundle(&[&[far()]]).claiming_area(None, Some(bound));
    assert!(claiming("15.8750000000").check().is_ok());
    claiming("15.8749999999").rejected("area.upper: the claim does not follow");
}

#[test]
fn a_tile_that_touches_the_set() {
    for level in [3, 8, 20, 40] {
        for (re, im) in [("-2", "0"), ("0", "1")] {
            let forged = bundle(&[&[(tile_at(level, re, im), DISC)]]);
            forged.rejected(&format!("of level {level}: exterior-disc: the"));
        }
    }
    let cusp = bundle(&[&[(tile_at(4, "0.25", "0"), DISC)]]);
    cusp.rejected("exterior-disc: the orbit is not shown to reach radius 16");
    let within = bundle(&[&[(tile_at(6, "0", "0"), DISC)]]);
    within.rejected("exterior-disc: it is not proved within the declared steps");
    let tip = bundle(&[&[(tile_at(10, "-2", "0"), DISC)]]);
    tip.rejected(TOO_LARGE);
    let sliver = bundle(&[&[(tile_at(6, "-1.5", "0"), DISC)]]);
    sliver.rejected("exterior-disc: the");
}

fn outside(view: Rect, precision: u32) -> Forgery {
    let mut forgery = Forgery::new(Subject::Mandelbrot, Some(Region { view, size: None }));
    forgery.manifest.claims.membership = Some(mandelcert_certs::claims::Membership::Outside);
    forgery.with_leaves(Role::Tiles, &[(Tile::ROOT, Witness::ExteriorDisc { precision })])
}

const TOO_LARGE: &str = "the tile does not fit in the disc that is proved to miss M";

/// The segment of this half-length about a real centre.
fn segment(centre: &Rational, half: &Rational) -> Rect {
    Rect { re: [centre.clone() - half, centre.clone() + half], im: [0.into(), 0.into()] }
}

/// Left of the tip Koebe's radius is all but the true distance, so no slip has room to hide.
#[test]
fn beside_the_tip_the_radius_is_just_short_of_the_true_distance() {
    for k in 0..64u32 {
        let distance = Rational::from((8 + k % 8, 16)) >> (k / 8 * 3 + 10);
        let centre = -(distance.clone() + 2u8);
        outside(segment(&centre, &(distance.clone() * exact("0.9"))), 52).check().unwrap();
        outside(segment(&centre, &(distance * exact("0.985"))), 52).rejected(TOO_LARGE);
    }
}

/// The bound of the spec's last paragraph, in doubles, with the logarithm that the spec takes.
#[test]
fn the_largest_radius_is_that_of_the_formula() {
    for centre in [-2.9, -2.5, -2.1, -2.001, 0.3, 0.5, 1.0, 1.5, 2.0, 2.9] {
        let (mut z, mut d, mut n): (f64, f64, i32) = (centre, 1.0, 1);
        while z.abs() < 17.0 {
            (z, d, n) = (z * z + centre, 2.0 * z * d + 1.0, n + 1);
        }
        let k = z.log2().floor();
        let l = (k - 1.0 + z / k.exp2()) * 45426.0 / 65536.0 - 1.0 / 128.0;
        let q = 65.0 / 64.0 * (d.abs() + 1.0 / 16.0) / z;
        let radius = l / (2.0 * q * (1.0 + 2f64.powi(2 - n) * l));
        let [centre, less, more] =
            [centre, radius * 0.99999, radius * 1.00001].map(|x| Rational::from_f64(x).unwrap());
        for precision in [48, 52, 100] {
            outside(segment(&centre, &less), precision).check().unwrap();
            outside(segment(&centre, &more), precision).rejected(TOO_LARGE);
        }
    }
}

fn point(re: &str, im: &str, precision: u32) -> Forgery {
    outside(Rect::point(exact(re), exact(im)), precision)
}

#[test]
fn a_centre_too_far_out_for_the_estimate() {
    assert!(point("2.99", "0", 52).check().is_ok());
    point("3.01", "0", 52).rejected("the centre is beyond radius 3");
}

#[test]
fn an_orbit_that_is_lost_in_rounding() {
    point("0", "1", 52).rejected("the orbit is not shown to reach radius 16");
    point("-2", "0", 52).rejected("the orbit is not shown to reach radius 16");
}

/// Both orbits pass 17, with least moduli of 16.6 and 15.6. Both would pass check 4.
#[test]
fn an_orbit_on_either_side_of_radius_16() {
    point("-131121/65536", "0", 16).check().unwrap();
    point("-131085/65536", "0", 16).rejected("the orbit is not shown to reach radius 16");
}

#[test]
fn a_long_orbit_passes_with_the_tight_modulus() {
    assert!(point("-0.74", "0.12", 52).check().is_ok());
    assert!(point("0.2501", "0.0000001", 52).check().is_ok());
}

#[test]
fn a_tile_below_the_axis_would_count_twice() {
    bundle(&[&[(tile_at(4, "1.5", "-1.75"), DISC)]]).rejected("it is not in the upper half");
    bundle(&[&[(tile_at(5, "1.5", "-0.125"), DISC)]]).rejected("it is not in the upper half");
    assert!(bundle(&[&[(tile_at(5, "1.5", "0"), DISC)]]).check().is_ok());
    bundle(&[&[(Tile::ROOT, ESCAPE)]]).rejected("it is not in the upper half");
}

#[test]
fn a_tile_that_is_proved_inside() {
    for witness in [Witness::ClosedForm, Witness::ClosedCurve] {
        bundle(&[&[(tile_at(6, "0", "0"), witness)]]).rejected("it is not proved outside");
    }
}

#[test]
fn overlapping_subtrees() {
    let [first, second, third, last] = far().0.children().map(|child| (child, DISC));
    assert!(
        bundle(&[&[first.clone(), second.clone()], &[third.clone(), last.clone()]]).check().is_ok()
    );
    let overlap = "added-1.bin: it overlaps an earlier part";
    bundle(&[&[far()], &[far()]]).rejected(overlap);
    bundle(&[&[far()], from_ref(&last)]).rejected(overlap);
    bundle(&[from_ref(&first), &[far()]]).rejected(overlap);
    bundle(&[&[first.clone(), last.clone()], from_ref(&last)]).rejected(overlap);
    bundle(&[from_ref(&second), &[second.clone(), third]]).rejected(overlap);
    bundle(&[&[last], &[first]]).rejected(overlap);
}

/// Only a tile of the deepest level begins at the very place where it ends.
#[test]
fn the_smallest_tile_in_two_parts() {
    let [first, second, ..] = tile_at(59, "1.5", "1.5").children();
    let workspace = Workspace::default();
    for (name, tiles) in [("apart", [first, second]), ("twice", [first, first])] {
        let [a, b] = tiles.map(|tile| [(tile, Witness::ExteriorDisc { precision: 80 })]);
        bundle(&[&a, &b]).write(&workspace.path(name));
    }
    workspace.ok("mandelcert-check apart --limit depth=60");
    workspace.fails("mandelcert-check twice --limit depth=60", 1, "it overlaps an earlier part");
}

#[test]
fn a_precision_too_low() {
    let at = |level, precision| {
        bundle(&[&[(tile_at(level, "1.5", "1.5"), Witness::ExteriorDisc { precision })]])
    };
    assert!(at(4, 16).check().is_ok() && at(21, 20).check().is_ok());
    at(4, 15).rejected("the precision is not within 16 to 2^24 bits");
    at(22, 20).rejected("the precision is too low for the level");
}
