//! Version 2 charges for numbers that may outgrow a machine word.

use mandelcert::internal::notation;
use mandelcert_certs::{
    Julia, Rect, Region, Role, Subject, Tile, Witness,
    claims::Membership,
    number::Big,
    witness::{Disc, Shape},
};
use mandelcert_check::{Options, internal::Bundle};
use mandelcert_tests::{Forgery, Workspace};

use super::{
    cell_graph,
    exterior_disc::{self, tile_at},
};

fn steps(forgery: &Forgery) -> u64 {
    let (workspace, options) = (Workspace::default(), Options::default());
    forgery.write(&workspace.path("b"));
    let bundle = Bundle::open(&workspace.path("b"), &options).unwrap();
    bundle.derive(&options, &|_| ()).unwrap().ledger.steps[&bundle.manifest.files[0].path]
}

/// Of the steps of the bundle's one part, all but `fixed` are multiplied by `price` in version 2.
#[track_caller]
fn costs(mut forgery: Forgery, fixed: u64, price: u64) {
    forgery.manifest.files[0].steps = 1 << 30;
    let due = fixed + (steps(&forgery) - fixed) * price;
    forgery.manifest.format = 2;
    forgery.manifest.files[0].steps = due;
    forgery.check().unwrap();
    forgery.manifest.files[0].steps -= 1;
    forgery.rejected("it is not proved within the declared steps");
}

fn far(witness: Witness) -> Forgery {
    exterior_disc::bundle(&[&[(tile_at(4, "1.5", "1.5"), witness)]])
}

/// The steps for the corners of a tile with short coordinates.
const CORNERS: u64 = 528;

#[test]
fn an_exterior_disc() {
    for (precision, price) in [(52, 1), (53, 4), (60, 4), (61, 1)] {
        costs(far(Witness::ExteriorDisc { precision }), 0, price);
    }
}

#[test]
fn an_orbit_of_a_parameter() {
    for (precision, price) in [(55, 1), (56, 4)] {
        costs(far(Witness::Escape { precision, shape: Shape::Box }), 0, price);
    }
}

fn escaping(polynomial: &str, radius_log2: i8, precision: u32) -> Forgery {
    let coefficients = notation::polynomial(polynomial).unwrap();
    let julia = Subject::Julia(Julia { coefficients, radius_log2, precision });
    let mut forgery = Forgery::new(julia, Some(Region { view: Rect::point(3, 0), size: None }));
    forgery.manifest.claims.membership = Some(Membership::Outside);
    forgery.with_leaves(
        Role::Tiles,
        &[(Tile::ROOT, Witness::Escape { precision, shape: Shape::Ball })],
    )
}

#[test]
fn an_orbit_in_a_large_square() {
    for (radius_log2, precision, price) in [(31, 59, 4), (31, 60, 16), (95, 59, 16), (95, 60, 256)]
    {
        costs(escaping("z^2", radius_log2, precision), CORNERS, price);
    }
}

#[test]
fn an_orbit_of_a_cubic() {
    for (radius_log2, precision, price) in [(1, 47, 1), (1, 48, 4), (61, 16, 256), (62, 16, 1)] {
        costs(escaping("z^3", radius_log2, precision), CORNERS, price);
    }
}

#[test]
fn an_interior_disc() {
    for (precision, price) in [(31, 4), (32, 16)] {
        let cycle = Disc { re: Big(0.into()), im: Big(0.into()), radius: Big((1 << 20).into()) };
        let region = Region { view: Rect::point(0, 0), size: None };
        let mut forgery = Forgery::new(Subject::Mandelbrot, Some(region));
        forgery.manifest.claims.membership = Some(Membership::Inside);
        let witness = Witness::InteriorDisc { precision, period: 1, cycle };
        costs(forgery.with_leaves(Role::Tiles, &[(Tile::ROOT, witness)]), CORNERS, price);
    }
}

/// Each of the four cells has an image of 3 steps, and 8 + 4 more for its targets.
#[test]
fn the_images_of_cells() {
    for (precision, price) in [(55, 1), (56, 4)] {
        let julia = Julia { precision, ..cell_graph::subject("z^2") };
        costs(cell_graph::with_cells(julia, &cell_graph::trap()), 4 * 12, price);
    }
}
