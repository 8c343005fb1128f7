//! Parabolic fixed points by hand.

use mandelcert_certs::{
    Quotient, Rect, Subject,
    cycle::{Dynamics, Trap},
};
use mandelcert_tests::Forgery;

use super::{
    cycle::{Guards, about, fail_both_checkers, listing, map, pass_both_checkers, polynomial},
    escape_times::changed,
};

const TOO_LARGE: &str = "cycle 1: petals: the petals are too large";
const NOT_FIXED: &str = "the centre is not a fixed point";
const NOT_PARABOLIC: &str = "the fixed point is not parabolic";

pub fn parabolic(centre: &str, radius: &str, turns: u32) -> Trap {
    about(centre, radius, Dynamics::Parabolic { turns })
}

fn of(subject: Subject, centre: &str, radius: &str, turns: u32) -> Forgery {
    listing(subject, &[parabolic(centre, radius, turns)])
}

/// Check 6 asks that 1 < 2 (1 - r)^2, or r < 0.292893.
fn cauliflower(radius: &str, turns: u32) -> Forgery {
    of(polynomial("z^2 + 1/4"), "1/2", radius, turns)
}

/// Check 6 asks that 1 + r/2 < 2 (1 - 2r^2 (1 + r/2))^3, or r < 0.27460.
fn san_marco(radius: &str, turns: u32) -> Forgery {
    of(polynomial("z^2 - 3/4"), "-1/2", radius, turns)
}

/// It is z + z^2/(1 + z). Check 6 asks that 1 - r < 2 (1 - 2r)^2, or r < 0.179806.
fn with_a_pole(radius: &str) -> Forgery {
    of(map("(z + 2z^2)/(1 + z)"), "0", radius, 1)
}

/// It is (z^2 + z^3)/z.
fn uncancelled() -> Subject {
    let side = |a: &[i32]| a.iter().map(|a_k| Rect::point(*a_k, 0)).collect();
    Subject::Rational(Quotient { numerator: side(&[0, 0, 1, 1]), denominator: side(&[0, 1]) })
}

pub fn each_guard() -> Guards {
    vec![
        (
            "petals-of-a-box",
            of(polynomial("z^2 + [1/4,1/3]"), "1/2", "1/4", 1),
            "a coefficient is not exact",
        ),
        ("petals-no-turn", cauliflower("1/4", 0), "the turns are not from 1 to 4"),
        (
            "petals-five-turns",
            changed(cauliflower("1/64", 5), |x| x.manifest.files[0].steps = 1 << 28),
            "the turns are not from 1 to 4",
        ),
        (
            "petals-beside-the-point",
            of(polynomial("z^2 + 1/4"), "1/2 + 2^-80", "1/4", 1),
            NOT_FIXED,
        ),
        ("petals-past-the-cusp", of(polynomial("z^2 + 1/4 + 2^-80"), "1/2", "1/4", 1), NOT_FIXED),
        // The cycle 0, 1 has the multiplier 1.
        ("petals-of-period-2", of(map("1 - z + z^2 (1 - z)^2"), "0", "1/64", 2), NOT_FIXED),
        ("petals-attracting", of(polynomial("z^2"), "0", "1/4", 1), NOT_PARABOLIC),
        ("petals-nearly-neutral", of(map("(1 + 2^-80) z + z^2"), "0", "1/4", 1), NOT_PARABOLIC),
        ("petals-too-few-turns", san_marco("1/4", 1), NOT_PARABOLIC),
        ("petals-infinity-attracts", of(map("z^2"), "infinity", "1/4", 1), NOT_PARABOLIC),
        ("petals-too-large", cauliflower("0.2929", 1), TOO_LARGE),
        // An even power would hide the sign.
        ("petals-past-the-root", cauliflower("3", 1), TOO_LARGE),
        ("petals-two-too-large", san_marco("0.2747", 2), TOO_LARGE),
        ("petals-near-a-pole", with_a_pole("0.1799"), TOO_LARGE),
        ("petals-up-to-a-pole", with_a_pole("1"), TOO_LARGE),
        ("petals-at-a-common-root", of(uncancelled(), "0", "1/4", 1), NOT_FIXED),
        ("petals-past-a-pole", with_a_pole("2"), TOO_LARGE),
        (
            "petals-twice",
            listing(map("z^2 + 1/4"), &["1/4", "1/8"].map(|r| parabolic("1/2", r, 1))),
            "may be one",
        ),
    ]
}

#[test]
fn each_guard_has_its_forgery() {
    fail_both_checkers(each_guard());
}

#[test]
fn the_honest_twins_pass_both_checkers() {
    pass_both_checkers([
        cauliflower("0.2928", 1),
        cauliflower("1/64", 4),
        san_marco("0.2745", 2),
        with_a_pole("0.1798"),
        of(polynomial("z^2 + 1/4 + i/2"), "i/2", "1/16", 4),
        of(map("z + 1 + 1/z"), "infinity", "1/16", 1),
        of(map("z + z^4"), "0", "1/4", 1),
    ]);
}

#[test]
fn a_radius_of_many_bits() {
    cauliflower("2^-255", 1).check().unwrap();
    cauliflower("2^-256", 1).rejected("the radius has more than 256 bits");
}

/// Three ratios, the 2 terms of 19 bits, and the orbit and the test that keep the cycle apart.
#[test]
fn the_steps_are_those_of_the_page() {
    let mut forgery = cauliflower("1/4", 1);
    forgery.manifest.files[0].steps = 3 * 272 + 32 * (4 * 64 + 2 * 96) + (9 * 36 * 66 + 2) + 66;
    forgery.check().unwrap();
    forgery.manifest.files[0].steps -= 1;
    forgery.rejected("it is not proved within the declared steps");
}
