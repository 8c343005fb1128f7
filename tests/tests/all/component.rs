//! `mandelcert component`

use mandelcert_tests::{Forgery, Workspace, exact};
use rug::{Rational, ops::Pow};

/// The period, the ends of both parts of the centre, and the area.
fn component(space: &Workspace, request: &str) -> (u64, [[Rational; 2]; 2], Rational) {
    space.ok(&format!("mandelcert component {request} -o b --force"));
    let claim = &space.verdict("b")["component"];
    let side = |part: &str| [0, 1].map(|k| exact(claim["centre"][part][k].as_str().unwrap()));
    (
        claim["period"].as_u64().unwrap(),
        ["re", "im"].map(side),
        exact(claim["area"]["lower"].as_str().unwrap()),
    )
}

/// The centres, and the areas at order 2, were computed with Arb at 128 bits.
#[test]
fn centres_and_areas_are_the_known_ones() {
    let space = Workspace::default();
    for (point, period, re, im, area) in [
        ("0.2+0.1i", 1, "0", "0", "1.178097245"),
        ("-0.76", 2, "-1", "0", "0.1963495408"),
        ("-0.12-0.66i", 3, "-0.12256116687665362", "-0.74486176661974424", "0.02806775750"),
        ("-1.75001", 3, "-1.7548776662466927", "0", "0.0004057985277"),
        ("-1.3+0.01i", 4, "-1.3107026413368328", "0", "0.01094562920"),
        ("-0.698+0.279i", 11, "-0.69783819512242484", "0.27930413410136579", "0.0002385596018"),
        ("-0.904+0.232i", 32, "-0.90393932747186356", "0.2319141362954667", "0.000003605738900"),
    ] {
        let (found, centre, least) = component(&space, point);
        let is_near =
            |[a, b]: &[Rational; 2], x| [a, b].iter().all(|end| (exact(x) - *end).abs() < 2e-16);
        let ratio = least / exact(area);
        assert!(found == period && is_near(&centre[0], re) && is_near(&centre[1], im), "{point}");
        assert!(
            ratio > 1.0 - 1e-9 && ratio < 1.01 && (im != "0" || centre[1] == [0, 0]),
            "{point}"
        );
        assert!(Forgery::exactly(space.path("b")).is_confirmed());
    }
    space.ok("mandelcert report b --size 32 -o b.html");
}

#[test]
fn the_centre_has_as_many_digits_as_are_asked_for() {
    let (_, [[least, greatest], _], _) = component(&Workspace::default(), "-1.755 --digits 1000");
    let cubic = |c: &Rational| ((c.clone() + 2) * c + 1) * c + 1;
    assert!(cubic(&least) < 0 && cubic(&greatest) > 0);
    assert!((greatest - least) * Rational::from(10).pow(1000) <= 2);
}

#[test]
fn a_period_gives_the_nearest_component_of_exactly_that_period() {
    let space = Workspace::default();
    for (request, re, im) in [
        ("0 --period 2", -1.0, 0.0),
        ("0 --period 3", -0.1226, 0.7449),
        ("-1 --period 4", -1.3107, 0.0),
        ("0.3-0.2i --period 4", 0.2823, -0.5301),
        ("100i --period 4", -0.1565, 1.0322),
        ("-3 --period 5", -1.9854, 0.0),
    ] {
        let (_, [[x, _], [y, _]], _) = component(&space, request);
        assert!((x.to_f64() - re).hypot(y.to_f64() - im) < 1e-4, "{request}");
    }
}

#[test]
fn it_works_at_depth_and_for_long_periods() {
    let space = Workspace::default();
    // The last island of period n lies 3 pi^2 / 2 times 4^-n from the tip.
    let (_, [[least, _], _], area) = component(&space, "-2 --period 500");
    assert!((((least + 2u8) << 1000u32).to_f64() - 14.8044).abs() < 1e-3 && area > 0);
    let centre = space.verdict("b")["component"]["centre"]["re"][0].as_str().unwrap().to_owned();
    assert_eq!(component(&space, &centre).0, 500);
    assert_eq!(
        component(
            &space,
            "-0.743643887037158704752191506114774+0.131825904205311970493132056385139i"
        )
        .0,
        8007
    );
}

#[test]
fn a_point_in_no_component_gets_advice_that_works() {
    let space = Workspace::default();
    let run = space.run("mandelcert component -1.76+0.02i -o b");
    assert!(run.code == 1 && !space.path("b").exists() && run.err.contains("--period"), "{run:?}");
    let period = run.err.split_whitespace().last().unwrap();
    let (found, [[re, _], _], _) = component(&space, &format!("-1.76+0.02i --period {period}"));
    assert!(found.to_string() == period && (re.to_f64() + 1.76).abs() < 0.01);
    space.fails("mandelcert component [0,0.1]", 2, "not from a box");
    space.fails("mandelcert component 0 --digits 1e5", 2, "--digits is 100000");
}
