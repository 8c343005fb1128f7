use mandelcert::internal::notation;
use mandelcert_certs::{
    Family, Fold, Subject,
    times::{Entry, Method},
};
use mandelcert_check::{Kind, Limit, Options};
use mandelcert_tests::Forgery;

use super::{
    escape_times::{changed, jittered, steady},
    perturbation::{in_julia, one, pixel, plain},
};

const WRONG: &str = "plain-orbit: the entry is not the one that the orbit gives";
const UNDECIDED: &str = "plain-orbit: the enclosure is not shown to lie on one side";

fn in_family(fold: Fold, degree: u32, c: Option<&str>, forgery: Forgery) -> Forgery {
    let c = c.map(|c| notation::complex(c).unwrap());
    changed(forgery, |forgery| {
        forgery.manifest.subject = Subject::Family(Family { fold, degree, c })
    })
}

fn in_polynomial(polynomial: &str, forgery: Forgery) -> Forgery {
    changed(in_julia(polynomial, forgery), |_| ())
}

/// Under z^3 + c the orbit of 1 is 1, 2, 9, 730.
fn cubic(radius: &str, entry: Entry) -> Forgery {
    in_family(Fold::Identity, 3, None, pixel("1", 10, radius, plain(), entry))
}

/// One forgery for each guard, with a name for its vector and the error.
pub fn each_guard() -> Vec<(&'static str, Forgery, &'static str)> {
    let point = crate::vectors::named("point-outside");
    let area = crate::vectors::named("area");
    let words = one(Method { words: 3, ..plain() });
    vec![
        (
            "family-degree",
            in_family(Fold::Identity, 1, None, pixel("1", 10, "3", plain(), 3)),
            "the degree is below 2",
        ),
        ("family-of-a-point", in_family(Fold::Conjugate, 2, None, point), "needs a bailout"),
        ("family-of-an-area", in_family(Fold::Absolute, 2, None, area), "needs a bailout"),
        (
            "family-in-version-2",
            changed(cubic("7", 3), |x| x.manifest.format = 2),
            "format version 2 lacks",
        ),
        (
            "family-words",
            in_family(Fold::Identity, 3, None, words),
            "method: plain-orbit: the number of words",
        ),
        ("family-as-quadratic", cubic("7", 4), WRONG),
        ("family-on-the-radius", cubic("9", 3), UNDECIDED),
        (
            "family-unfolded",
            in_family(Fold::Conjugate, 2, None, pixel("i", 10, "2.5", plain(), 0)),
            WRONG,
        ),
    ]
}

#[test]
fn each_guard_has_its_forgery() {
    for (name, forgery, error) in each_guard() {
        forgery.rejected(error);
        assert!(
            name.contains("version-2") || name.contains("words") || !forgery.is_confirmed(),
            "{name}"
        );
    }
}

#[test]
fn only_the_first_step_past_the_radius_is_the_entry() {
    for (radius, first) in [("2.001", 3), ("8.999", 3), ("9.001", 4), ("1e9", 6)] {
        for entry in [0, first - 1, first + 1] {
            cubic(radius, entry).rejected(WRONG);
        }
        cubic(radius, first).check().unwrap();
    }
    for (last, entry) in [(3, 3), (2, 0)] {
        in_family(Fold::Identity, 3, None, pixel("1", last, "3", plain(), entry)).check().unwrap();
    }
    // The words count for more than the precision, in the minimal checker too.
    let method = Method { words: 2, precision: 60, ..plain() };
    let tight = in_family(Fold::Identity, 4, Some("0"), pixel("4", 1, "256 - 2^-50", method, 1));
    assert!(tight.check().is_ok() && tight.is_confirmed());
    // 2^64 + 1 is the third point.
    in_family(Fold::Identity, 64, None, pixel("1", 10, "1e19", plain(), 3)).check().unwrap();
    in_family(Fold::Identity, 64, None, pixel("1", 10, "2e19", plain(), 4)).check().unwrap();
}

#[test]
fn each_fold_is_its_own() {
    // From i: -1 + i, -i and round again. With conjugates, or absolute values, the third point is 3i.
    // From -i the absolute values give -1 - i, i and round again.
    for (fold, entries) in
        [(Fold::Identity, [0, 0]), (Fold::Conjugate, [3, 3]), (Fold::Absolute, [3, 0])]
    {
        for (centre, entry) in ["i", "-i"].into_iter().zip(entries) {
            let forgery =
                |entry| in_family(fold, 2, None, pixel(centre, 12, "2.5", plain(), entry));
            forgery(entry).check().unwrap();
            forgery(3 - entry).rejected(WRONG);
        }
    }
    // The real part counts too: (|-2|)^3 - 2 is 6, and (-2)^3 - 2 is -10.
    for (fold, entry) in [(Fold::Identity, 2), (Fold::Absolute, 3)] {
        in_family(fold, 3, None, pixel("-2", 10, "7", plain(), entry)).check().unwrap();
    }
}

#[test]
fn a_julia_set_starts_at_the_sample_and_holds_for_its_whole_box() {
    // From 1.7 the points are 3.913, 58.9 under z^3 - 1, and 3.213, 30 under z^3 - z.
    let at = |radius: &str, entry| pixel("1.7", 10, radius, plain(), entry);
    for (radius, entry) in [("3.9", 1), ("3.92", 2)] {
        in_family(Fold::Conjugate, 3, Some("-1"), at(radius, entry)).check().unwrap();
        in_polynomial("z^3-1", at(radius, entry)).check().unwrap();
        in_polynomial("z^3-1", at(radius, 3 - entry)).rejected(WRONG);
    }
    in_polynomial("z^3-z", at("3.21", 1)).check().unwrap();
    in_polynomial("z^3-z", at("3.22", 2)).check().unwrap();
    in_polynomial("2z^2", at("5.7", 1)).check().unwrap();
    in_family(Fold::Conjugate, 3, Some("[-1.001,-0.999]"), at("3.9", 1)).check().unwrap();
    in_family(Fold::Conjugate, 3, Some("[-1.1,-0.9]"), at("3.9", 1)).rejected(UNDECIDED);
    for boxed in ["z^3+[-1.1,-0.9]", "z^3+[-0.1,0.1]z-1", "[0.99,1.01]z^3-1"] {
        in_polynomial(boxed, at("3.9", 1)).rejected(UNDECIDED);
    }
    // The start is not tested: 3 goes to 0.
    in_polynomial("z^3-3z^2", pixel("3", 10, "2", plain(), 0)).check().unwrap();
}

#[test]
fn a_disc_grows_by_the_slope() {
    // Under z^3 the entry is 1 wherever |z_0| > 2.
    let start = || pixel("2.01", 10, "8", plain(), 1);
    for forgery in [in_family(Fold::Absolute, 3, Some("0"), start()), in_polynomial("z^3", start())]
    {
        steady(forgery.clone(), "0.009").check().unwrap();
        steady(forgery.clone(), "0.010001").rejected(UNDECIDED);
        jittered(forgery, &[[-0.02, 0.0]]).rejected(WRONG);
    }
}

#[test]
fn an_orbit_that_is_attracted_repeats_and_one_that_lingers_does_not() {
    let family =
        |centre, last| in_family(Fold::Conjugate, 2, None, pixel(centre, last, "2", plain(), 0));
    family("-1", i32::MAX as u32).check().unwrap();
    family("0.25 + 1e-6", 4000).rejected(WRONG);
    family("0.25", i32::MAX as u32).rejected("not proved within the declared steps");
}

#[test]
fn a_deep_point_needs_its_words_and_a_high_degree_its_limit() {
    let deep = |words| {
        let method = Method { words, precision: 200, ..plain() };
        in_family(Fold::Identity, 3, None, pixel("1 + 2^-100", 10, "9", method, 3))
    };
    deep(1).rejected(UNDECIDED);
    [2, 4, 8].into_iter().for_each(|words| drop(deep(words).check().unwrap()));
    cubic("7", 3).check_with(&Options::default().limit(Limit::Degree, 3)).unwrap();
    let why = cubic("7", 3).check_with(&Options::default().limit(Limit::Degree, 2)).unwrap_err();
    assert_eq!(why.kind, Kind::Declined);

    let with_steps = |forgery| changed(forgery, |forgery| forgery.manifest.files[0].steps = 9000);
    let at = || pixel("1.7", 10, "3.9", plain(), 1);
    with_steps(in_polynomial("z^3-1", at())).check().unwrap();
    with_steps(in_polynomial("z^3+2^-3000z-1", at()))
        .rejected("method: plain-orbit: it is not proved within");
}
