//! Lists of cycles by hand, and the subjects of rational maps.

use mandelcert::internal::{decimal, encode, notation};
use mandelcert_certs::{
    Quotient, Rect, Region, Role, Subject,
    claims::{Bounds, Cycle, CycleKind, Decimals, Location, Upper},
    cycle::{Dynamics, Trap, Traps},
    manifest::Bailout,
    number::{Big, Fraction},
    part,
};
use mandelcert_check::{Kind, Limit, Options};
use mandelcert_tests::Forgery;
use rug::Rational;

use super::{
    cell_graph::{cells_only, run, subject, trap},
    escape_times::changed,
    points::{at, ratio},
};

pub const FOLLOW: &str = "does not follow from the witnesses";
const INTO_ITSELF: &str = "cycle 1: cycle: the disc is not mapped into itself";
const OF_ITS_LABEL: &str = "it is not the cycle of the cells of its label";

pub type Guards = Vec<(&'static str, Forgery, &'static str)>;

pub fn map(text: &str) -> Subject {
    Subject::Rational(notation::rational_map(text).unwrap().f)
}

pub fn polynomial(text: &str) -> Subject {
    Subject::Julia(subject(text))
}

pub fn about(centre: &str, radius: &str, dynamics: Dynamics) -> Trap {
    let point = (centre != "infinity").then(|| at(centre));
    let centre = point.map(|Rect { re, im }| [&re[0], &im[0]].map(encode::ratio));
    Trap { centre, radius: ratio(radius), dynamics }
}

pub fn attracting(centre: &str, radius: &str, period: u32, core: &str) -> Trap {
    about(centre, radius, Dynamics::Attracting { period, core: ratio(core) })
}

/// The weakest claim that a trap could support.
fn claim(Trap { centre, dynamics, .. }: &Trap) -> Cycle {
    let exact = |[Big(n), Big(d)]: &[Big; 2]| Rational::from((n, d));
    let (kind, period, reach) = match dynamics {
        Dynamics::Attracting { period, core } => {
            (CycleKind::Attracting, *period, exact(core).abs())
        }
        Dynamics::Parabolic { .. } => (CycleKind::Parabolic, 1, 0.into()),
    };
    let side = |x| [decimal::down(&(exact(x) - &reach), 10), decimal::up(&(exact(x) + &reach), 10)];
    let point =
        centre.as_ref().map(|[re, im]| Location::Within(Decimals { re: side(re), im: side(im) }));
    let multiplier = Upper { upper: "1.0000000000".into() };
    Cycle { kind, period, point: point.unwrap_or(Location::Infinity), multiplier, area: None }
}

pub fn with_cycles(forgery: Forgery, traps: &[Trap]) -> Forgery {
    let part = Traps { precision: 96, traps: traps.to_vec() };
    changed(forgery.with_part(Role::Cycles, &part), |forgery| {
        forgery.manifest.claims.cycles = Some(traps.iter().map(claim).collect());
    })
}

/// A rational map gets a region, of which nothing is claimed.
pub fn listing(subject: Subject, traps: &[Trap]) -> Forgery {
    let region =
        matches!(subject, Subject::Rational(_)).then(|| Region { view: at("7"), size: None });
    with_cycles(Forgery::new(subject, region), traps)
}

pub fn twice(forgery: Forgery, role: Role) -> Forgery {
    let bytes = forgery.contents[forgery.first(role)].clone();
    forgery.with_bytes(role, bytes)
}

/// The fixed point 0 of z/2 + z^2. Its core is mapped into a disc that is 0.501 times as large.
fn half(edit: impl FnOnce(&mut Cycle)) -> Forgery {
    changed(listing(map("z/2 + z^2"), &[attracting("0", "1/4", 1, "0.001")]), |forgery| {
        edit(&mut forgery.manifest.claims.cycles.as_mut().unwrap()[0]);
    })
}

fn from_the_left(end: &str) -> Location {
    Location::Within(Decimals {
        re: [end, "1"].map(String::from),
        im: ["-1", "1"].map(String::from),
    })
}

fn of_map(numerator: &[&str], denominator: &[&str]) -> Forgery {
    let [numerator, denominator] =
        [numerator, denominator].map(|side| side.iter().map(|a| at(a)).collect());
    listing(Subject::Rational(Quotient { numerator, denominator }), &[])
}

/// The two fixed points of 1.25z - 0.25z^3, with its cells.
fn two_sinks(is_swapped: bool) -> Forgery {
    let mut forgery = run("--poly 1.25z-0.25z^3 --level 6");
    let mut listed: Traps = part::decode(&forgery.remove(forgery.first(Role::Cycles))).unwrap();
    listed.traps.rotate_left(is_swapped.into());
    with_cycles(cells_only(forgery), &listed.traps)
}

pub fn each_guard() -> Guards {
    let (zero, infinity) =
        (attracting("0", "1/2", 1, "1/64"), attracting("infinity", "1/2", 1, "1/64"));
    let square = |traps: &[Trap]| listing(map("z^2"), traps);
    let basilica = |traps: &[Trap]| listing(map("z^2 - 1"), traps);
    let bailout = Some(Bailout { iterations: 9, escape_radius: Fraction(2.into()) });
    let area = Some(Bounds { lower: "0.0000000000".into(), upper: "9.0000000000".into() });
    let only_zero = || square(std::slice::from_ref(&zero));
    vec![
        ("map-of-boxes", of_map(&["[0,1]", "0", "1"], &["1"]), "a coefficient is not exact"),
        ("map-leading-zero", of_map(&["1", "0", "1"], &["1", "0"]), "a leading coefficient is 0"),
        ("map-no-denominator", of_map(&["1", "0", "1"], &[]), "a leading coefficient is 0"),
        ("map-of-degree-1", of_map(&["1", "1"], &["0", "1"]), "the degree is below 2"),
        (
            "map-no-region",
            changed(square(&[]), |x| x.manifest.region = None),
            "needs a region or a list",
        ),
        (
            "map-with-bailout",
            changed(square(&[]), |x| x.manifest.bailout = bailout),
            "and no bailout",
        ),
        // Its fixed point is near 2^30.
        (
            "cycle-near-infinity",
            listing(map("z^2/(1 + z^2/2^30)"), std::slice::from_ref(&infinity)),
            "infinity is no fixed point of a rational map",
        ),
        (
            "cycle-infinity-in-k",
            listing(polynomial("z^2"), std::slice::from_ref(&infinity)),
            "infinity is no fixed point of a rational map",
        ),
        (
            "cycle-negative-radius",
            square(&[attracting("0", "-1/4", 1, "1/64")]),
            "the radius is not positive",
        ),
        ("cycle-no-core", square(&[attracting("0", "1/2", 1, "0")]), "the radius is not positive"),
        ("cycle-period-0", square(&[attracting("0", "1/2", 0, "1/64")]), "the period is 0"),
        ("cycle-trap-too-wide", square(&[attracting("0", "1", 1, "1/64")]), INTO_ITSELF),
        ("cycle-core-elsewhere", square(&[attracting("1/64", "1/2", 1, "1/128")]), INTO_ITSELF),
        ("cycle-repelling", square(&[attracting("1", "1/64", 1, "1/1024")]), INTO_ITSELF),
        (
            "cycle-parabolic",
            listing(map("z^2 + 1/4"), &[attracting("3/8", "1/8", 1, "1/8")]),
            INTO_ITSELF,
        ),
        (
            "cycle-double-period",
            square(&[attracting("0", "1/2", 2, "1/64")]),
            "may return before the period",
        ),
        (
            "cycle-twice",
            square(&[zero.clone(), infinity.clone(), infinity.clone()]),
            "cycle 3: cycle: two cycles may be one",
        ),
        (
            "cycle-by-two-points",
            basilica(&[attracting("0", "1/8", 2, "1/1024"), attracting("-1", "1/16", 2, "1/1024")]),
            "two cycles may be one",
        ),
        // The first point lies on one side of where the chart changes, and the second on the other.
        (
            "cycle-in-two-charts",
            listing(
                map("(z - 9/8)^2 + 9/8"),
                &["1.124", "1.126"].map(|m| attracting(m, "1/8", 1, "1/64")),
            ),
            "two cycles may be one",
        ),
        ("cycle-256", square(&vec![zero.clone(); 256]), "more than 255 cycles"),
        ("cycle-two-parts", twice(only_zero(), Role::Cycles), "two parts hold cycles"),
        ("cycle-of-another-sink", two_sinks(true), OF_ITS_LABEL),
        (
            "cycle-none-for-a-sink",
            listing(polynomial("z^2"), &[]).with_leaves(Role::Cells, &trap()),
            OF_ITS_LABEL,
        ),
        ("cycle-multiplier", half(|x| x.multiplier.upper = "0.5009999999".into()), FOLLOW),
        ("cycle-other-period", half(|x| x.period = 2), FOLLOW),
        ("cycle-other-kind", half(|x| x.kind = CycleKind::Parabolic), FOLLOW),
        ("cycle-other-place", half(|x| x.point = from_the_left("-0.0005009")), FOLLOW),
        ("cycle-said-infinite", half(|x| x.point = Location::Infinity), FOLLOW),
        (
            "cycle-said-finite",
            changed(square(&[infinity]), |x| x.manifest.claims.cycles = Some(vec![claim(&zero)])),
            FOLLOW,
        ),
        ("cycle-area-of-no-picture", half(|x| x.area = area), FOLLOW),
        (
            "cycle-one-more",
            changed(only_zero(), |x| x.manifest.claims.cycles = Some(vec![claim(&zero); 2])),
            FOLLOW,
        ),
        (
            "cycle-unclaimed",
            changed(listing(polynomial("z^2"), std::slice::from_ref(&zero)), |x| {
                (x.manifest.claims.cycles, x.manifest.claims.connected) = (None, Some(true));
            }),
            FOLLOW,
        ),
    ]
}

pub fn fail_both_checkers(guards: Guards) {
    for (name, forgery, error) in guards {
        forgery.rejected(error);
        assert!(!forgery.is_confirmed(), "{name}");
    }
}

pub fn pass_both_checkers(honest: impl IntoIterator<Item = Forgery>) {
    for (place, honest) in honest.into_iter().enumerate() {
        honest.check().unwrap_or_else(|why| panic!("{place}: {why}"));
        assert!(honest.is_confirmed(), "{place}");
    }
}

#[test]
fn each_guard_has_its_forgery() {
    fail_both_checkers(each_guard());
}

#[test]
fn the_honest_twins_pass_both_checkers() {
    let both = [attracting("0", "0.999", 1, "1/64"), attracting("infinity", "1/2", 1, "1/64")];
    pass_both_checkers([
        of_map(&["1", "0", "1"], &["1"]),
        listing(map("z^2"), &both),
        listing(map("z^2 - 1"), &[attracting("-1", "1/16", 2, "1/1024")]),
        listing(map("1/z^2"), &[attracting("0", "1/2", 2, "1/64")]),
        listing(map("(z - 9/8)^2 + 9/8"), &[attracting("1.126", "1/8", 1, "1/64")]),
        listing(polynomial("z^2 + [-0.01,0.01]"), &[attracting("0", "1/2", 1, "1/64")]),
        listing(polynomial("z^2"), &both[..1]).with_leaves(Role::Cells, &trap()),
        two_sinks(false),
        half(|x| x.multiplier.upper = "0.5010000001".into()),
        half(|x| x.point = from_the_left("-0.0005011")),
        listing(map("(z^2 + 2i)/(2z)"), &[attracting("1+i", "1/8", 1, "1/64")]),
    ]);
}

#[test]
fn a_cycle_of_only_some_of_the_polynomials() {
    listing(polynomial("z^2 + [0,0.02]"), &[attracting("0", "1/2", 1, "1/64")])
        .rejected(INTO_ITSELF);
}

#[test]
fn older_versions_have_neither_the_subject_nor_the_part() {
    for mut forgery in [of_map(&["1", "0", "1"], &["1"]), listing(polynomial("z^2"), &[])] {
        forgery.manifest.format = 2;
        forgery.rejected("format version 2 lacks");
    }
}

#[test]
fn limits_are_met_before_any_work() {
    let forgery = listing(map("z^2 - 1"), &[attracting("0", "1/8", 2, "1/1024")]);
    for (limit, most) in [(Limit::Precision, 95), (Limit::Period, 1), (Limit::Degree, 1)] {
        assert_eq!(
            forgery.check_with(&Options::default().limit(limit, most)).unwrap_err().kind,
            Kind::Declined
        );
    }
}

/// Four ratios of 272 steps, three orbits of 9 images with 6^2 weight(160), and one test of weight(160).
#[test]
fn the_steps_are_those_of_the_page() {
    let mut forgery = listing(map("z^2"), &[attracting("0", "1/2", 1, "1/64")]);
    forgery.manifest.files[0].steps = 4 * 272 + 3 * (9 * 36 * 66 + 1) + 66;
    forgery.check().unwrap();
    forgery.manifest.files[0].steps -= 1;
    forgery.rejected("it is not proved within the declared steps");
}
