//! `mandelcert point`

use mandelcert_certs::{Rect, Subject};
use mandelcert_check::internal::{Ball, Meter, Orbit, Place};
use mandelcert_tests::{Workspace, exact};
use rug::{Integer, Rational};
use serde_json::{Value, json};

/// What the prover prints, and the checker's verdict.
fn point(space: &Workspace, arguments: &str) -> (String, Value) {
    (space.ok(&format!("mandelcert point {arguments} -o p --force")), space.verdict("p"))
}

#[test]
fn inside_points_come_with_their_reason() {
    let space = Workspace::default();
    for (c, reason, period) in [
        ("-2", "an exactly repeating orbit", None),
        ("i", "an exactly repeating orbit", None),
        ("1/4", "closed form, in the main cardioid", None),
        ("-3/4", "closed form, in the main cardioid", None),
        ("-1+i/4", "closed form, in the period-2 disc", None),
        ("-1.9", "closed form, on the real segment", None),
        ("-0.7499999999", "an attracting cycle", Some(1)),
        ("-0.12+0.74i", "an attracting cycle", Some(3)),
        ("'-7/4 - 1e-30'", "an attracting cycle", Some(3)),
        ("-1.99999999998653547063236736429078", "an attracting cycle", Some(20)),
        ("[-0.13,-0.11]+[0.73,0.75]i", "an attracting cycle", Some(3)),
        ("[-0.18,-0.06]+[0.69,0.8]i", "each of its pieces", None),
    ] {
        let (said, verdict) = point(&space, &format!("{c} --iterations 20000"));
        assert!(said.contains(&format!("inside: {reason}")), "{said}");
        assert_eq!(
            (&verdict["membership"], &verdict["period"]),
            (&json!("inside"), &json!(period))
        );
    }
}

/// The long ones are terms of OEIS A097486 and A299415.
#[test]
fn outside_points_come_with_their_first_step() {
    let space = Workspace::default();
    for (c, step) in [
        ("-0.75+0.001i", Some(3143)),
        ("-0.75+0.0001i", Some(31417)),
        ("0.250001", Some(3140)),
        ("-2.0000000000000000000001", Some(1)),
        ("2", Some(2)),
        ("1", Some(3)),
        ("[1.1,1.2]+[0,0.1]i", Some(2)),
        // |z_1| is exactly 2, and no dyadic enclosure shows that it is no more.
        ("1.2+1.6i", None),
        ("[0.4,3]+[0,0.1]i", None),
    ] {
        let (_, verdict) = point(&space, c);
        let found = (&verdict["membership"], &verdict["escape_step"]);
        assert_eq!(found, (&json!("outside"), &json!(step)), "{c}");
    }
}

#[test]
fn precision_rises_for_a_point_that_doubles_round_into_the_set() {
    let (_, verdict) = point(&Workspace::default(), "i+1e-100 --iterations 20000");
    assert!((260..280).contains(&verdict["escape_step"].as_u64().unwrap()), "{verdict}");
}

#[test]
fn unknown_exits_1_and_writes_nothing() {
    let space = Workspace::default();
    space.fails("mandelcert point -0.75+0.001i --iterations 3000 -o p", 1, "unknown within 3000");
    let in_a_channel = "mandelcert point -0.75+[0.001,0.0011]i --iterations 300 -o p";
    space.fails(in_a_channel, 1, "unknown: the box lies too near");
    space.fails("mandelcert point -0,75 -o p", 2, "decimal comma");
    assert!(!space.path("p").exists());
}

/// An early tutorial on plotting M offers this value as a test of accuracy.
#[test]
fn the_orbit_of_a_quarter_after_255_steps() {
    let (c, meter) = (Rect::point((1, 4), 0), &mut Meter { left: u64::MAX });
    let start = Orbit::<Ball<Integer>>::start(&Subject::Mandelbrot, Place::Rect(&c), 96, meter);
    let mut orbit = start.unwrap();
    orbit.advance(255, meter).unwrap();
    let Ball { re, im, radius } = orbit.z;
    let distance = ((Rational::from(re) >> 96u32) - exact("0.496188090413988")).abs();
    assert!(im == 0 && distance + (Rational::from(radius) >> 96u32) < exact("0.000000000000001"));
}

#[test]
fn points_of_a_julia_set() {
    let space = Workspace::default();
    space.ok("mandelcert julia --c -1 --level 7 --size 8x8 -o k");
    // The fixed point (1 + sqrt 5)/2 = 1.6180339... is the set's right end.
    for (z, side) in
        [("0", "inside"), ("1.618", "inside"), ("1.6181", "outside"), ("5i", "outside")]
    {
        assert_eq!(point(&space, &format!("{z} --in k")).1["membership"], side, "{z}");
    }
    assert_eq!(point(&space, "[1.6,1.7] --in k").1["membership"], "boundary");
    point(&space, "1");
    for set in ["--c -1", "--poly z^2-1"] {
        assert!(
            space
                .ok(&format!("mandelcert point 0 {set}"))
                .contains("is inside K\n  K is connected")
        );
        space.fails(&format!("mandelcert point 0 {set} --iterations 9"), 2, "cannot be used with");
    }
    space.fails("mandelcert point 0 --in p -o q", 2, "not a Julia set");
}
