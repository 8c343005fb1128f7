use mandelcert_certs::{
    Julia, Role, Subject,
    number::Big,
    witness::{Critical, Disc},
};
use mandelcert_check::{Kind, Options};
use mandelcert_tests::{Forgery, exact};

use super::cell_graph::{subject, trap};

const NO_ROOT: &str = "critical point: critical-escape: the disc is not shown to hold a critical";

fn disc([re, im, radius]: [&str; 3], precision: u32) -> Critical {
    let units = |x| Big((exact(x) << precision).round().numer().clone());
    Critical { precision, disc: Disc { re: units(re), im: units(im), radius: units(radius) } }
}

fn of(subject: Subject, witness: &Critical) -> Forgery {
    let mut forgery = Forgery::new(subject, None).with_part(Role::Critical, witness);
    (forgery.manifest.format, forgery.manifest.claims.connected) = (2, Some(false));
    forgery
}

fn bundle(polynomial: &str, numbers: [&str; 3]) -> Forgery {
    of(Subject::Julia(Julia { radius_log2: 2, ..subject(polynomial) }), &disc(numbers, 48))
}

#[test]
fn a_disc_that_escapes_and_holds_no_critical_point() {
    bundle("z^2 + 1", ["0", "0", "1/1024"]).check().unwrap();
    bundle("z^2 - 1", ["3", "0", "1/1024"]).rejected(NO_ROOT);
    bundle("z^3 - 3z", ["0", "1", "1/1024"]).rejected(NO_ROOT);
}

/// For z^2 + c the check asks exactly that the disc holds 0.
#[test]
fn a_disc_that_just_misses_the_critical_point() {
    bundle("z^2 + 1", ["0.03", "0.04", "0.0500001"]).check().unwrap();
    bundle("z^2 + 1", ["0.03", "0.04", "0.0499999"]).rejected(NO_ROOT);
}

/// At a root of multiplicity n every k gives the true distance, so each binomial is on its edge.
#[test]
fn a_multiple_critical_point() {
    for polynomial in ["z^3 + 2", "z^5 + 2"] {
        bundle(polynomial, ["0", "0", "1/16"]).check().unwrap();
        bundle(polynomial, ["1/8", "0", "0.12501"]).check().unwrap();
        bundle(polynomial, ["1/8", "0", "0.12499"]).rejected(NO_ROOT);
    }
}

/// The critical point is -b/2, for every b of the box.
#[test]
fn a_critical_point_of_only_some_of_the_polynomials() {
    bundle("z^2 + [0,0.02]z + 1", ["-0.005", "0", "0.00501"]).check().unwrap();
    bundle("z^2 + [0,0.02]z + 1", ["-0.005", "0", "0.00499"]).rejected(NO_ROOT);
}

#[test]
fn a_critical_point_that_stays() {
    bundle("z^2 - 1", ["0", "0", "1/1024"]).rejected("it is not proved within the declared steps");
    for polynomial in ["z^2 + i", "z^2 - 2", "z^2 + [0.2,0.3]"] {
        bundle(polynomial, ["0", "0", "1/1024"]).rejected("the enclosure grows too large");
    }
}

/// The centre escapes, but the disc also holds the critical point, which does not.
#[test]
fn a_disc_of_which_only_the_centre_escapes() {
    bundle("z^2 + i", ["0.01", "0", "0.011"]).rejected("the enclosure grows too large");
}

/// These are z^2 - 3 and z^2 + i, moved so that the critical point is 2 + 2i.
#[test]
fn the_square_lies_about_the_centre() {
    let moved = |c: &str, numbers| {
        let subject = subject(&format!("(z - 2 - 2i)^2 + {c} + 2 + 2i"));
        of(Subject::Julia(Julia { radius_log2: 4, ..subject }), &disc(numbers, 48))
    };
    for [re, im] in [["2.01", "2"], ["1.99", "2"], ["2", "2.01"], ["2", "1.99"]] {
        moved("(-3)", [re, im, "0.011"]).check().unwrap();
        moved("i", [re, im, "0.011"]).rejected("the enclosure grows too large");
    }
}

#[test]
fn a_radius_that_is_not_positive() {
    bundle("z^2 + 1", ["0", "0", "0"]).rejected("the radius is not positive");
    // An even power would hide the sign.
    bundle("z^3 + 2", ["0", "0", "-1/1024"]).rejected("the radius is not positive");
}

#[test]
fn a_disc_far_from_the_square() {
    bundle("z^2 + 1", ["7.9", "0", "1"]).rejected(NO_ROOT);
    for numbers in [["8", "0", "1"], ["0", "-8", "1"], ["0", "0", "8"]] {
        bundle("z^2 + 1", numbers).rejected("the disc is far from the square");
    }
}

#[test]
fn a_precision_out_of_range() {
    let at = |p| of(Subject::Julia(subject("z^2 + 1")), &disc(["0", "0", "1/256"], p));
    at(16).check().unwrap();
    at(15).rejected("the precision is not within 16 to 2^24 bits");
    assert_eq!(at(1 << 17).check_with(&Options::default()).unwrap_err().kind, Kind::Declined);
}

#[test]
fn claims_that_it_does_not_support() {
    let honest = bundle("z^2 + 1", ["0", "0", "1/1024"]);
    let mut connected = honest.clone();
    connected.manifest.claims.connected = Some(true);
    connected.rejected("connected: the claim does not follow");
    let mut sinks = honest.clone();
    sinks.manifest.claims.sinks = Some(0);
    sinks.rejected("sinks: the claim does not follow");
    let mut dropped = honest.clone();
    dropped.remove(0);
    dropped.rejected("connected: the claim does not follow");
    honest
        .clone()
        .with_bytes(Role::Critical, honest.contents[0].clone())
        .rejected("two parts hold");
    let mut old = honest;
    old.manifest.format = 1;
    old.rejected("a role that format version 1 lacks");
    of(Subject::Mandelbrot, &disc(["0", "0", "1/1024"], 48)).rejected("its role does not fit");
}

#[test]
fn a_false_witness_beside_true_cells() {
    let forgery = of(Subject::Julia(subject("z^2")), &disc(["1.5", "0", "1/1024"], 48));
    forgery.with_leaves(Role::Cells, &trap()).rejected(NO_ROOT);
}

/// z^2 + 1 passes the radius 2 at step 3. The b of the subject is 12.
#[test]
fn the_steps_are_those_of_the_page() {
    let mut forgery = of(Subject::Julia(subject("z^2 + 1")), &disc(["0", "0", "1/1024"], 48));
    forgery.manifest.files[0].steps = 16 * 9 * 64 + 3 * (8 + 3);
    forgery.check().unwrap();
    forgery.manifest.files[0].steps -= 1;
    forgery.rejected("it is not proved within the declared steps");
}
