//! Claims that K is connected, for z^3 + c.

use mandelcert_certs::{Role, Tile, Witness, witness::Shape};
use mandelcert_tests::Forgery;

use super::{
    cell_graph::tile,
    cycle::{
        FOLLOW, Guards, attracting, fail_both_checkers, listing, pass_both_checkers, polynomial,
        twice,
    },
    escape_times::changed,
};

type Leaves = Vec<(Tile, Option<Witness>)>;

fn connected(forgery: Forgery) -> Forgery {
    changed(forgery, |forgery| forgery.manifest.claims.connected = Some(true))
}

/// The 16 tiles of level 4 about 0 have this witness, and f' has no root on the others.
fn leaves(witness: Option<Witness>) -> Leaves {
    let leaf = |k: u64| {
        let is_near = [k % 16, k / 16].iter().all(|k| (6..10).contains(k));
        (tile(4, k % 16, k / 16), witness.clone().filter(|_| is_near))
    };
    (0..256).map(leaf).collect()
}

fn trapped() -> Leaves {
    leaves(Some(Witness::Basin { precision: 48, label: 1, iterations: 2 }))
}

fn cube(leaves: &Leaves) -> Forgery {
    let cycle = listing(polynomial("z^3"), &[attracting("0", "1/2", 1, "1/64")]);
    let mut forgery = connected(cycle.with_leaves(Role::Connected, leaves));
    forgery.manifest.files[1].steps = 1 << 24;
    forgery
}

/// 1.25z - 0.25z^3 has the attracting fixed points 1 and -1.
fn counted(points: &[&str]) -> Forgery {
    let mut subject = super::cell_graph::subject("1.25z - 0.25z^3");
    subject.radius_log2 = 2;
    let traps = Vec::from_iter(points.iter().map(|point| attracting(point, "1/64", 1, "1/1024")));
    connected(listing(mandelcert_certs::Subject::Julia(subject), &traps))
}

pub fn each_guard() -> Guards {
    let escape = Some(Witness::Escape { precision: 48, shape: Shape::Box });
    let escaping =
        Forgery::new(polynomial("z^3 + 3"), None).with_leaves(Role::Connected, &leaves(escape));
    vec![
        ("connected-one-cycle-short", counted(&["1"]), FOLLOW),
        ("connected-no-witness", cube(&leaves(None)), "the tile may hold a critical point"),
        ("connected-by-escape", connected(escaping), "the tile is not proved inside"),
        (
            "connected-by-a-curve",
            cube(&leaves(Some(Witness::ClosedCurve))),
            "the tile is not proved inside",
        ),
        (
            "connected-with-a-gap",
            cube(&trapped()[1..].to_vec()),
            "the leaves do not cover the square",
        ),
        (
            "connected-twice",
            twice(cube(&trapped()), Role::Connected),
            "two parts cover the critical points",
        ),
    ]
}

#[test]
fn each_guard_has_its_forgery() {
    fail_both_checkers(each_guard());
}

#[test]
fn the_honest_twins_pass_both_checkers() {
    pass_both_checkers([counted(&["1", "-1"]), cube(&trapped())]);
}
