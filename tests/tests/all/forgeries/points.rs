//! Lists, distances, boxes that meet the boundary, and single components.

use mandelcert::internal::{encode, notation};
use mandelcert_certs::{
    Rect, Region, Role, Subject, Tile, Witness, boundary,
    claims::{self, Bounds, Decimals, Lower, Membership, Points},
    component::Component,
    list::{Listed, Squares},
    manifest::{Centre, List},
    number::Big,
    witness::Shape,
};
use mandelcert_check::{Kind, Limit, Options};
use mandelcert_tests::Forgery;

use super::{component::disc, escape_times::changed};

const FOLLOW: &str = "does not follow from the witnesses";
const ESCAPE: Witness = Witness::Escape { precision: 52, shape: Shape::Ball };

pub fn at(text: &str) -> Rect {
    notation::complex(text).unwrap()
}

pub fn ratio(text: &str) -> [Big; 2] {
    encode::ratio(&notation::number(text).unwrap())
}

fn listed(text: &str, witness: Option<Witness>) -> Listed {
    let Rect { re: [re, _], im: [im, _] } = at(text);
    Listed { point: [&re, &im].map(encode::ratio), witness }
}

/// The counts are those inside, outside and unknown.
fn list(points: &[Listed], [inside, outside, unknown]: [u64; 3]) -> Forgery {
    changed(Forgery::new(Subject::Mandelbrot, None).with_part(Role::Points, &points), |forgery| {
        forgery.manifest.list = Some(List { count: points.len() as u64 });
        forgery.manifest.claims.points = Some(Points { inside, outside, unknown });
    })
}

fn three() -> [Listed; 3] {
    [listed("0", Some(Witness::ClosedForm)), listed("1", Some(ESCAPE)), listed("i", None)]
}

/// The tip -2 is 1 from -3. The far corner of the second square is 1.0002 from there, and a little more.
fn squares() -> Squares {
    let witness = Witness::Escape { precision: 52, shape: Shape::Box };
    Squares {
        clear: ratio("0.5"),
        witness,
        near: [ratio("-2.00001"), ratio("0")],
        reach: ratio("0.00021"),
        precision: 52,
    }
}

fn distance(place: &str, squares: &Squares, [lower, upper]: [&str; 2]) -> Forgery {
    let point = Forgery::new(Subject::Mandelbrot, Some(Region { view: at(place), size: None }));
    changed(point.with_part(Role::Distance, squares), |forgery| {
        forgery.manifest.claims.distance =
            Some(Bounds { lower: lower.into(), upper: upper.into() });
    })
}

const BOUNDS: [&str; 2] = ["0.5000000000", "1.0002000221"];

fn with_squares(squares: Squares) -> Forgery {
    distance("-3", &squares, BOUNDS)
}

fn rabbit() -> Component {
    disc(3, "-0.12256116687665362", "0.74486176661974424", 44)
}

fn one(witnesses: &[Component], edit: impl FnOnce(&mut claims::Component)) -> Forgery {
    let ends = |ends: [&str; 2]| ends.map(String::from);
    let centre = Decimals {
        re: ends(["-0.1225611669", "-0.1225611668"]),
        im: ends(["0.7448617666", "0.7448617667"]),
    };
    let mut claim =
        claims::Component { period: 3, centre, area: Lower { lower: "0.0280000000".into() } };
    edit(&mut claim);
    changed(
        Forgery::new(Subject::Mandelbrot, None)
            .with_part(Role::Centre, &encode::components(witnesses)),
        |forgery| {
            forgery.manifest.centre = Some(Centre { period: 3 });
            forgery.manifest.claims.component = Some(claim);
        },
    )
}

fn meeting(place: &str, edit: impl FnOnce(Forgery) -> Forgery) -> Forgery {
    let point = Forgery::new(Subject::Mandelbrot, Some(Region { view: at(place), size: None }));
    changed(edit(point), |forgery| forgery.manifest.claims.membership = Some(Membership::Boundary))
}

/// With the point of the rule `boundary` in its middle.
fn witnessed(place: &str) -> Forgery {
    let points = encode::points(52, &[boundary::Point { pixel: 0, splits: 0, x: 0, y: 0 }]);
    meeting(place, |point| point.with_part(Role::Boundary, &points))
}

/// One forgery for each guard, with a name for its vector and the error.
pub fn each_guard() -> Vec<(&'static str, Forgery, &'static str)> {
    let honest = || list(&three(), [1, 1, 1]);
    let over =
        |d: i32| Listed { point: [[Big(0.into()), Big(d.into())], ratio("0")], witness: None };
    let in_version_2 = |forgery| changed(forgery, |x| x.manifest.format = 2);
    let twice =
        |forgery: Forgery, role| forgery.clone().with_bytes(role, forgery.contents[0].clone());
    let of_julia = crate::vectors::named("julia").manifest.subject;
    let both = [disc(3, "-1.7548776662466927", "0", 44), rabbit()];
    vec![
        ("list-miscounted", list(&three(), [2, 0, 1]), FOLLOW),
        ("list-unknown-counted", list(&three(), [2, 1, 0]), FOLLOW),
        (
            "list-too-short",
            changed(honest(), |x| x.manifest.list = Some(List { count: 4 })),
            "its count of points",
        ),
        (
            "list-false-witness",
            list(&[listed("1", Some(Witness::ClosedForm))], [1, 0, 0]),
            "point 1: closed-form",
        ),
        (
            "list-closed-curve",
            list(&[listed("1", Some(Witness::ClosedCurve))], [0, 0, 1]),
            "proves no point by itself",
        ),
        ("list-over-zero", list(&[over(0)], [0, 0, 1]), "point 1: a denominator is not positive"),
        ("list-over-minus-one", list(&[over(-1)], [0, 0, 1]), "a denominator is not positive"),
        ("list-in-version-2", in_version_2(honest()), "format version 2 lacks"),
        (
            "list-with-a-region",
            changed(honest(), |x| x.manifest.region = Some(Region { view: at("0"), size: None })),
            "more than one of",
        ),
        (
            "list-with-a-centre",
            changed(honest(), |x| x.manifest.centre = Some(Centre { period: 1 })),
            "more than one of",
        ),
        (
            "list-with-no-key",
            changed(honest(), |x| x.manifest.list = None),
            "its role does not fit",
        ),
        ("distance-lower", distance("-3", &squares(), ["0.5000000001", BOUNDS[1]]), FOLLOW),
        ("distance-upper", distance("-3", &squares(), [BOUNDS[0], "1.0002000220"]), FOLLOW),
        ("distance-of-a-box", distance("[-3,-2.9]", &squares(), BOUNDS), "its role does not fit"),
        (
            "distance-clear-of-nothing",
            with_squares(Squares { clear: ratio("-0.5"), ..squares() }),
            "no positive side",
        ),
        (
            "distance-no-reach",
            with_squares(Squares { reach: ratio("0"), ..squares() }),
            "no positive side",
        ),
        (
            "distance-short-reach",
            with_squares(Squares { reach: ratio("0.000009"), ..squares() }),
            "the upper bound: boundary",
        ),
        (
            "distance-from-inside",
            distance(
                "0",
                &Squares { clear: ratio("0.1"), witness: Witness::ClosedForm, ..squares() },
                ["0.1000000000", "3.0000000000"],
            ),
            "the square is not proved outside",
        ),
        (
            "distance-closed-curve",
            with_squares(Squares { witness: Witness::ClosedCurve, ..squares() }),
            "the square is not proved outside",
        ),
        (
            "distance-twice",
            twice(with_squares(squares()), Role::Distance),
            "two parts bound the distance",
        ),
        (
            "box-far-from-the-boundary",
            witnessed("[0.9,1.1]+[-0.1,0.1]i"),
            "boundary: the disc that is proved",
        ),
        (
            "box-of-one-fate",
            meeting("[0.9,1.1]+[-0.1,0.1]i", |x| {
                x.with_leaves(Role::Tiles, &[(Tile::ROOT, ESCAPE)])
            }),
            FOLLOW,
        ),
        (
            "box-in-version-2",
            in_version_2(witnessed("[-2.1,-1.902]+[-0.1,0.1]i")),
            "format version 2 lacks",
        ),
        ("centre-area", one(&[rabbit()], |x| x.area.lower = "0.0280677576".into()), FOLLOW),
        (
            "centre-elsewhere",
            one(&[rabbit()], |x| x.centre.re[0] = "-0.12256116687".into()),
            FOLLOW,
        ),
        (
            "centre-backwards",
            one(&[rabbit()], |x| x.centre.im.reverse()),
            "not a rectangle of decimals",
        ),
        ("centre-period", one(&[rabbit()], |x| x.period = 6), FOLLOW),
        (
            "centre-of-another-period",
            changed(one(&[rabbit()], |_| ()), |x| x.manifest.centre = Some(Centre { period: 6 })),
            "the period is not the manifest's",
        ),
        ("centre-of-two", one(&both, |_| ()), "exactly one component"),
        ("centre-twice", twice(one(&[rabbit()], |_| ()), Role::Centre), "two parts hold a centre"),
        (
            "centre-of-a-julia-set",
            changed(one(&[rabbit()], |_| ()), |x| x.manifest.subject = of_julia),
            "a centre needs the subject M",
        ),
    ]
}

#[test]
fn each_guard_has_its_forgery() {
    for (name, forgery, error) in each_guard() {
        forgery.rejected(error);
        assert!(name.contains("version-2") || !forgery.is_confirmed(), "{name}");
    }
}

#[test]
fn the_honest_twins_pass_both_checkers() {
    let mirrored =
        one(&[rabbit()], |x| x.centre.im = ["-0.7448617667", "-0.7448617666"].map(String::from));
    let fates = [
        (Tile { level: 3, x: 3, y: 0 }, Witness::ClosedForm),
        (Tile { level: 3, x: 7, y: 0 }, ESCAPE),
    ];
    for honest in [
        list(&three(), [1, 1, 1]),
        with_squares(squares()),
        one(&[rabbit()], |_| ()),
        mirrored,
        witnessed("[-2.1,-1.902]+[-0.1,0.1]i"),
        meeting("[-4,4]", |x| x.with_leaves(Role::Tiles, &fates)),
    ] {
        honest.check().unwrap();
        assert!(honest.is_confirmed());
    }
}

#[test]
fn only_a_disc_on_the_axis_has_a_real_centre() {
    let real = |x: &mut claims::Component| {
        x.centre =
            Decimals { re: ["-1.76", "-1.75"].map(String::from), im: ["0", "0"].map(String::from) };
        x.area.lower = "0.0004000000".into();
    };
    one(&[disc(3, "-1.7548776662466927", "0", 44)], real).check().unwrap();
    one(&[rabbit()], |x| x.centre.im = ["0", "0"].map(String::from)).rejected(FOLLOW);
}

#[test]
fn limits_are_met_before_any_work() {
    let options = Options::default().limit(Limit::Precision, 51);
    for mut forgery in
        [list(&three(), [1, 1, 1]), with_squares(squares()), one(&[rabbit()], |_| ())]
    {
        // Any work would now make the bundle invalid.
        forgery.manifest.files.iter_mut().for_each(|file| file.steps = 0);
        assert_eq!(forgery.check_with(&options).unwrap_err().kind, Kind::Declined);
    }
}
