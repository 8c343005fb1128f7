use mandelcert::internal::{Centre, component_witness, encode};
use mandelcert_certs::{Role, Subject, component::Component};
use mandelcert_check::internal::pi_from_below;
use mandelcert_tests::{Forgery, exact};
use rug::Rational;

/// The disc of radius 2^-exponent nearest to `re + im i`.
pub fn disc(period: u32, re: &str, im: &str, exponent: u32) -> Component {
    let [re, im] = [re, im].map(|x| (exact(x) << exponent).round().numer().clone());
    Component { period, order: 2, precision: 60, exponent, re, im }
}

pub fn cardioid() -> Component {
    disc(1, "0", "0", 50)
}

fn rabbit() -> Component {
    disc(3, "-0.12256116687665362", "0.74486176661974424", 44)
}

fn airplane() -> Component {
    disc(3, "-1.7548776662466927", "0", 44)
}

pub fn bundle(parts: &[&[Component]]) -> Forgery {
    let empty = Forgery::new(Subject::Mandelbrot, None).claiming_area(Some("0.0000000000"), None);
    parts.iter().fold(empty, |all, part| all.with_part(Role::Components, &encode::components(part)))
}

fn area(witness: Component) -> Rational {
    bundle(&[&[witness]]).check().unwrap().lower().unwrap().clone()
}

#[test]
fn the_closed_forms_are_met_from_below() {
    let pi = exact("3.14159265358979323846264338");
    for (witness, share) in [(cardioid(), (3, 8)), (disc(2, "-1", "0", 50), (1, 16))] {
        for (order, precision) in [(2, 60), (7, 60), (5, 120)] {
            let found = area(Component { order, precision, ..witness.clone() });
            let truth = pi.clone() * Rational::from(share);
            assert!(found < truth && truth - found < exact("0.00000001"));
        }
    }
    let fine = Component { precision: 240, ..disc(1, "0", "0", 200) };
    let short = pi * Rational::from((3, 8)) - area(fine);
    assert!(short > 0 && short < exact("0.000000000000000001"));
}

/// Areas of one copy at order 2, computed with Arb at 128 bits.
#[test]
fn witnesses_from_known_centres_agree_with_their_known_areas() {
    for (period, re, im, copies, known) in [
        (3, "-0.12256116687665362", "0.74486176661974424", 2, "0.02806775750"),
        (4, "-1.3107026413368328", "0", 1, "0.01094562920"),
        (4, "0.28227139076691388", "0.53006061757852529", 2, "0.006082029022"),
        (3, "-1.7548776662466927", "0", 1, "0.0004057985277"),
        (11, "-0.69783819512242484", "0.27930413410136579", 2, "0.0002385596018"),
        (24, "-0.10953465772788672", "0.89333826985774856", 2, "0.000003620833323"),
        (32, "-0.90393932747186356", "0.2319141362954667", 2, "0.000003605738900"),
    ] {
        let ratio = area(disc(period, re, im, 48)) / exact(known) / Rational::from(copies);
        assert!(ratio > exact("0.9999999") && ratio < exact("1.000000001"), "{period}: {ratio}");
    }
}

/// Irving (2026) gives 0.0565424 for all of period 3, which order 2 misses by a millionth.
#[test]
fn higher_orders_converge_to_the_published_sum() {
    let sum =
        |order| area(Component { order, ..rabbit() }) + area(Component { order, ..airplane() });
    assert!(sum(1) < sum(2) && sum(2) < exact("0.0565414") && sum(2) < sum(3));
    assert!(sum(12) > exact("0.05654235") && sum(12) < exact("0.05654245"));
}

/// These depend on when a derivative is rescaled, at both ends of its range. A second program
/// computed them from the spec alone.
#[test]
fn shares_are_those_of_the_spec_to_the_last_bit() {
    for (period, exponent, re, im, share) in [
        (18, 30, 479_893_501i64, 251_809_074, 532_141_805_317_624u64),
        (21, 31, -3_934_892_959, 157_552, 209_475_792_834_318),
    ] {
        let witness = Component { period, exponent, re: re.into(), im: im.into(), ..cardioid() };
        assert_eq!(area(witness), (Rational::from(share) >> 80u32) * pi_from_below());
    }
}

#[test]
fn a_wider_disc_never_gives_more_area() {
    let best = area(Component { order: 4, ..rabbit() });
    for exponent in 8..30 {
        let wide = disc(3, "-0.12256116687665362", "0.74486176661974424", exponent);
        assert!(area(Component { order: 4, ..wide }) < best, "{exponent}");
    }
}

#[test]
fn a_component_listed_twice() {
    assert!(bundle(&[&[airplane(), rabbit()]]).check().is_ok());
    assert!(bundle(&[&[cardioid(), airplane()], &[rabbit()]]).check().is_ok());
    bundle(&[&[rabbit(), rabbit()]])
        .rejected("component 2: component: its disc does not lie strictly after");
    bundle(&[&[rabbit(), airplane()]]).rejected("its disc does not lie strictly after");
    let overlap = "added-1.bin: it overlaps an earlier part";
    bundle(&[&[rabbit()], &[rabbit()]]).rejected(overlap);
    bundle(&[&[airplane(), rabbit()], &[rabbit()]]).rejected(overlap);
    bundle(&[&[airplane()], &[airplane(), rabbit()]]).rejected(overlap);
    bundle(&[&[rabbit()], &[cardioid()]]).rejected(overlap);
    bundle(&[&[cardioid()], &[rabbit()], &[rabbit()]]).rejected("added-2.bin: it overlaps");
}

#[test]
fn one_centre_in_two_discs_that_differ() {
    let wider = disc(3, "-0.12256116687665362", "0.74486176661974424", 30);
    for pair in [[wider.clone(), rabbit()], [rabbit(), wider]] {
        bundle(&[&pair]).rejected("its disc does not lie strictly after");
    }
    // Discs that only touch are refused too, before their centres are looked for.
    let shifted = |by: i32| Component { re: rabbit().re + by, ..rabbit() };
    bundle(&[&[rabbit(), shifted(2)]]).rejected("its disc does not lie strictly after");
    bundle(&[&[rabbit(), shifted(3)]]).rejected("not shown to hold exactly one centre");
}

#[test]
fn a_real_centre_passed_off_as_a_mirrored_pair() {
    let raised = |im: i32| bundle(&[&[Component { im: im.into(), ..airplane() }]]);
    raised(1).rejected("the disc is neither real nor above the real axis");
    raised(2).rejected("the disc is not shown to hold exactly one centre");
}

#[test]
fn the_mirror_image_listed_as_well() {
    let mirror = Component { im: -rabbit().im, ..rabbit() };
    bundle(&[&[mirror]]).rejected("the disc is neither real nor above the real axis");
}

#[test]
fn a_multiple_of_the_true_period() {
    for witness in [Component { period: 6, ..rabbit() }, Component { period: 2, ..cardioid() }] {
        bundle(&[&[witness]]).rejected("the orbit may return to 0 before the period");
    }
}

#[test]
fn a_disc_with_no_centre() {
    let beside = Component { re: 1.into(), ..cardioid() };
    let moved = Component { im: rabbit().im + 2, ..rabbit() };
    for witness in [beside, moved, Component { period: 2, ..rabbit() }, disc(5, "0.1", "0.1", 40)] {
        bundle(&[&[witness]]).rejected("the disc is not shown to hold exactly one centre");
    }
}

#[test]
fn a_disc_too_fine_for_the_rounding_errors() {
    let centre = Centre::measure(3, (-1.7548776662466927).into(), 1e-3).unwrap();
    let honest = component_witness(&centre, 1e-30).unwrap();
    assert!(honest.precision > 60 && bundle(&[std::slice::from_ref(&honest)]).check().is_ok());
    let re = honest.re.clone() >> (honest.exponent - 60);
    for re in [re.clone(), re + 1] {
        let fine = Component { precision: 60, exponent: 60, re, ..airplane() };
        bundle(&[&[fine]]).rejected("the disc is not shown to hold exactly one centre");
    }
}

#[test]
fn witnesses_that_say_nothing() {
    bundle(&[&[Component { period: 0, ..cardioid() }]]).rejected("the period is 0");
    bundle(&[&[disc(1, "0", "0", 61)]]).rejected("the radius is finer than the precision");
    bundle(&[&[]]).rejected("the part lists no component");
}

#[test]
fn an_orbit_that_escapes() {
    bundle(&[&[disc(40, "1", "1", 30)]]).rejected("the orbit leaves the disc of radius 3");
}

#[test]
fn a_disc_so_wide_that_the_series_means_nothing() {
    let wide = |exponent, order| Component { order, ..disc(2, "-1", "0", exponent) };
    assert!(area(wide(3, 2)) < exact("0.19"));
    bundle(&[&[wide(2, 30)]]).rejected("the series grows too large");
}

/// It holds one centre, and no point of its orbit is 0, but the ball of their product holds 0.
#[test]
fn a_disc_too_wide_to_divide_by() {
    let wide = |exponent| Component { order: 1, ..disc(11, "0.17231188", "0.57075996", exponent) };
    assert!(area(wide(12)) > 0);
    bundle(&[&[wide(8)]]).rejected("component: a derivative is not shown to differ from 0");
}

#[test]
fn the_last_order_at_which_the_series_is_small_enough() {
    let wide = |order| bundle(&[&[Component { order, ..disc(2, "-1", "0", 2) }]]);
    wide(9).check().unwrap();
    wide(10).rejected("the series grows too large");
}

#[test]
fn a_claim_one_digit_better_than_what_was_derived() {
    let claiming = |bound| bundle(&[&[cardioid()]]).claiming_area(Some(bound), None);
    let derived = mandelcert::internal::decimal::down(&area(cardioid()), 10);
    let better = mandelcert::internal::decimal::up(&area(cardioid()), 10);
    assert!(claiming(&derived).check().is_ok());
    claiming(&better).rejected("area.lower: the claim does not follow");
    claiming(&derived)
        .claiming_area(None, Some("16.0000000000"))
        .rejected("area.upper: the claim does not");
}
