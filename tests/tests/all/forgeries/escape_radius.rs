//! Radii and polynomials on both sides of the inequality.

use mandelcert_certs::{Julia, Rect, witness::Cell};
use mandelcert_check::Kind;
use mandelcert_tests::Forgery;

use super::cell_graph::{subject, tile, with_cells};

const TOO_SMALL: &str = "escape-radius: the radius is not shown to be an escape radius";

/// With one tiny cell, in the corner of the square.
fn cornered(julia: Julia) -> Forgery {
    with_cells(julia, &[(tile(24, 0, 0), Cell::Outside { rank: 0 })])
}

fn with_radius(polynomial: &str, radius_log2: i8) -> Forgery {
    cornered(Julia { radius_log2, ..subject(polynomial) })
}

#[test]
fn too_small_a_radius_is_rejected() {
    for (polynomial, least) in
        [("z^2", 0), ("z^2-2", 1), ("z^3+2z+2", 1), ("8z^2", -3), ("z^2/4", 2)]
    {
        with_radius(polynomial, least).check().unwrap();
        with_radius(polynomial, least - 1).rejected(TOO_SMALL);
    }
}

#[test]
fn moduli_are_rounded_against_the_claim() {
    with_radius("z^2+6/5+8/5*i", 1).check().unwrap();
    with_radius("z^2+2+2^-300*i", 1).rejected(TOO_SMALL);
    with_radius("z^3+(2+2^-300)z+2", 1).rejected(TOO_SMALL);
    with_radius("(1-2^-300)z^2", 0).rejected(TOO_SMALL);
}

#[test]
fn the_worst_coefficient_of_a_box_counts() {
    with_radius("[1,9/8]z^2+[-2,1]", 1).check().unwrap();
    with_radius("[1,9/8]z^2+[-2.001,1]", 1).rejected(TOO_SMALL);
    with_radius("[0.999,9/8]z^2+[-2,1]", 1).rejected(TOO_SMALL);
}

#[test]
fn the_degree_is_from_2_to_its_limit() {
    let monomial = |length: usize| {
        let mut coefficients = vec![Rect::point(0, 0); length];
        coefficients.last_mut().into_iter().for_each(|leading| *leading = Rect::point(2, 0));
        cornered(Julia { coefficients, radius_log2: 0, precision: 56 })
    };
    (0..3).for_each(|length| monomial(length).rejected("escape-radius: the degree is below 2"));
    monomial(3).check().unwrap();
    monomial(65).check().unwrap();
    assert_eq!(monomial(66).check().unwrap_err().kind, Kind::Declined);
}

#[test]
fn the_precision_is_16_or_more() {
    let forgery = cornered(Julia { precision: 15, ..subject("z^2") });
    forgery.rejected("escape-radius: the precision is not within 16 to 2^24 bits");
}
