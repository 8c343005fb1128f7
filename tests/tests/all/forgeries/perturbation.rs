use mandelcert::internal::{encode, julia, notation};
use mandelcert_certs::{
    Fraction, Rect, Region, Role, Subject, Tile, Witness,
    claims::{Audit, EscapeTimes},
    manifest::Bailout,
    number::Big,
    part,
    times::{Audited, Entry, Method, Times},
};
use mandelcert_check::{Kind, Limit, Options};
use mandelcert_tests::{Forgery, Workspace, exact};
use rug::{Integer, Rational};

use crate::{escape_time::plain_entry, vectors::named};

const WRONG: &str = "perturbation: the entry is not the one that the orbit gives";
const UNDECIDED: &str = "perturbation: the enclosure is not shown to lie on one side";

/// Plain balls.
pub fn plain() -> Method {
    let zero = || [Big(0.into()), Big(0.into())];
    let (parameter, start) = (zero(), zero());
    Method { words: 1, tolerance: 32, precision: 100, parameter, length: 1, start, lead: 0 }
}

/// A reference at `c`.
fn near(c: &str, precision: u32, length: u32) -> Method {
    let Rect { re: [re, _], im: [im, _] } = notation::complex(c).unwrap();
    let parameter = [re, im].map(|x| Big((x << precision).floor().into_numer_denom().0));
    Method { precision, parameter, length, ..plain() }
}

/// One pixel with this centre, for M, and the claim that goes with the entry.
pub fn pixel(centre: &str, iterations: u32, radius: &str, method: Method, entry: Entry) -> Forgery {
    let view = notation::view(Some(&format!("{centre} @ 1")), [1, 1]).unwrap().rect;
    let mut forgery = Forgery::new(Subject::Mandelbrot, Some(Region { view, size: Some([1, 1]) }));
    let escape_radius = Fraction(notation::number(radius).unwrap());
    forgery.manifest.format = 2;
    forgery.manifest.bailout = Some(Bailout { iterations, escape_radius });
    let (escaped, survived) = (u64::from(entry > 0), u64::from(entry == 0));
    forgery.manifest.claims.escape_times = Some(EscapeTimes { escaped, survived, unknown: 0 });
    forgery.with_part(Role::Times, &encode::times(method, &[(0, entry)]))
}

/// The orbit of 1 is 1, 2, 5, 26, 677.
pub fn one(method: Method) -> Forgery {
    pixel("1", 10, "3", method, 3)
}

pub fn in_julia(polynomial: &str, mut forgery: Forgery) -> Forgery {
    let coefficients = notation::polynomial(polynomial).unwrap();
    forgery.manifest.subject = Subject::Julia(julia::subject(coefficients).unwrap());
    forgery
}

/// Replaces the first part of times by what `edit` makes of its method and its entries.
pub fn edited(
    mut forgery: Forgery,
    edit: impl FnOnce(&mut Method, &mut Vec<(u32, Entry)>),
) -> Forgery {
    let index = forgery.first(Role::Times);
    let mut times: Times = part::decode(&forgery.contents[index]).unwrap();
    let mut entries = times.entries(u64::MAX).unwrap();
    edit(&mut times.method, &mut entries);
    forgery.contents[index] = part::encode(&encode::times(times.method, &entries)).unwrap();
    forgery.manifest.files[index].steps += 1 << 22;
    forgery
}

/// Adds another program's table of one pixel, and claims this one of the three counts.
pub fn audited(
    forgery: Forgery,
    stored: &[u32],
    [confirmed, wrong, undecided]: [u64; 3],
) -> Forgery {
    let mut forgery = forgery.with_part(Role::Table, &Audited(stored.to_vec()));
    let file = forgery.manifest.files.last().unwrap().path.clone();
    forgery.manifest.claims.audit =
        Some(Audit { file, confirmed, wrong, glitch: None, boundary: None, undecided });
    forgery
}

/// One forgery for each guard, with a name for its vector and the error.
pub fn each_guard() -> Vec<(&'static str, Forgery, &'static str)> {
    let changed = |edit: fn(&mut Forgery)| {
        let mut forgery = one(plain());
        edit(&mut forgery);
        forgery
    };
    let far = || [Big(0.into()), Big(Integer::from(-1) << 132)];
    let two_pixels = edited(one(plain()), |_, entries| entries.push((1, 3)));
    // The codes for the first pixel, and for an entry that falls by 1 from 0.
    let negative = Times { method: plain(), count: 1, bits: vec![0b1011_0000] };
    let repeated = one(plain()).with_part(Role::Times, &encode::times(plain(), &[(0, 3)]));
    let twice = audited(one(plain()), &[4], [1, 0, 0]).with_part(Role::Table, &Audited(vec![4]));
    vec![
        (
            "times-no-size",
            changed(|forgery| forgery.manifest.region.as_mut().unwrap().size = None),
            "bailout: perturbation: escape times need a region with a size",
        ),
        ("times-cubic", in_julia("z^3", one(plain())), "format version 2 lacks"),
        ("times-no-step", pixel("1", 0, "3", plain(), 0), "the iterations are not within"),
        ("times-small-radius", pixel("1", 10, "1.99", plain(), 2), "the escape radius is below 2"),
        (
            "times-words",
            one(Method { words: 3, ..plain() }),
            "method: perturbation: the number of words",
        ),
        ("times-precision", one(Method { precision: 15, ..plain() }), "not within 16 to 2^24 bits"),
        ("times-tolerance", one(Method { tolerance: 15, ..plain() }), "the tolerance is below 16"),
        (
            "times-no-reference",
            one(Method { length: 0, ..plain() }),
            "the reference has no iteration",
        ),
        ("times-far-parameter", one(Method { parameter: far(), ..plain() }), "begins too far out"),
        ("times-far-start", one(Method { start: far(), ..plain() }), "begins too far out"),
        ("times-on-the-radius", pixel("-2", 10, "2", plain(), 0), UNDECIDED),
        ("times-off-by-one", pixel("1", 10, "3", plain(), 4), WRONG),
        ("times-pixel-outside", two_pixels, "a pixel is not in the picture"),
        ("times-pixel-twice", repeated, "a pixel stands in two parts"),
        (
            "times-negative",
            one(plain()).with_part(Role::Times, &negative),
            "an entry is out of range",
        ),
        (
            "times-counts",
            changed(|forgery| forgery.manifest.claims.escape_times = Some(EscapeTimes::default())),
            "escape_times: the claim does not follow",
        ),
        (
            "times-with-tiles",
            one(plain()).with_leaves(Role::Tiles, &[(Tile::ROOT, Witness::ClosedForm)]),
            "its role does not fit",
        ),
        (
            "times-in-version-1",
            changed(|forgery| forgery.manifest.format = 1),
            "format version 1 lacks",
        ),
        ("table-twice", twice, "there are two audited tables"),
        ("table-length", audited(one(plain()), &[4, 4], [1, 0, 0]), "one entry for each pixel"),
        (
            "table-range",
            audited(one(plain()), &[(1 << 31) + 1], [0, 1, 0]),
            "an entry is out of range",
        ),
        (
            "table-counts",
            audited(one(plain()), &[5], [1, 0, 0]),
            "audit: the claim does not follow",
        ),
    ]
}

#[test]
fn each_guard_has_its_forgery() {
    each_guard().into_iter().for_each(|(_, forgery, error)| forgery.rejected(error));
}

#[test]
fn the_honest_twins_stand_at_the_edges_of_the_guards() {
    let nearly_far = [Big(0.into()), Big(1 - (Integer::from(1) << 132))];
    for method in [
        plain(),
        Method { tolerance: 16, precision: 16, ..plain() },
        Method { words: 2, parameter: nearly_far.clone(), length: 5, ..plain() },
        Method { words: 4, start: nearly_far, lead: 5, ..plain() },
        Method { words: 8, ..near("-0.3+0.6i", 64, 40) },
    ] {
        one(method).check().unwrap();
    }
    pixel("1", 1, "2", plain(), 0).check().unwrap();
    pixel("1", i32::MAX as u32, "3", plain(), 3).check().unwrap();
    pixel("1", 1 << 31, "3", plain(), 3).rejected("the iterations are not within");
    one(Method { words: 0, ..plain() }).rejected("not a power of two");
}

/// The pixel escapes along the reference from `start`, so the one from 0 is never used.
#[test]
fn an_unused_reference_with_no_step() {
    let with_length = |length| {
        let method = near("1", 100, length);
        let method = Method { start: method.parameter.clone(), lead: 5, ..method };
        in_julia("z^2+1", pixel("1", 10, "3", method, 2))
    };
    with_length(1).check().unwrap();
    with_length(0).rejected("the reference has no iteration");
}

#[test]
fn only_the_first_step_past_the_radius_is_the_entry() {
    for (radius, first) in [("2.001", 3), ("4.999", 3), ("5.001", 4), ("100/3", 5), ("1e40", 9)] {
        for entry in 0..=10 {
            let forgery = pixel("1", 10, radius, plain(), entry);
            if entry == first { drop(forgery.check().unwrap()) } else { forgery.rejected(WRONG) }
        }
    }
    pixel("1", 3, "3", plain(), 3).check().unwrap();
    pixel("1", 3, "3", plain(), 0).rejected(WRONG);
    pixel("1", 2, "3", plain(), 0).check().unwrap();
    pixel("1", 2, "3", plain(), 3).rejected(WRONG);
}

#[test]
fn a_point_on_the_radius_is_on_neither_side() {
    for entry in [3, 4] {
        pixel("1", 10, "5", plain(), entry).rejected(UNDECIDED);
    }
    let wide = || Method { words: 2, precision: 200, ..plain() };
    for (radius, entry) in [("5 - 2^-100", 3), ("5 + 2^-100", 4)] {
        pixel("1", 10, radius, plain(), entry).rejected(UNDECIDED);
        pixel("1", 10, radius, wide(), entry).check().unwrap();
    }
    // Both coordinates count: this point has the modulus 2.5.
    pixel("1.5-2i", 10, "2.499", plain(), 1).check().unwrap();
    pixel("1.5-2i", 1, "2.501", plain(), 0).check().unwrap();
}

/// The pixel is the reference, so nearly all of its 6,000 steps are skipped.
#[test]
fn a_skip_hides_no_escape_and_passes_no_last_step() {
    let method = || near("0.25 + 2.5e-7", 300, 6400);
    let entry = plain_entry(None, [exact("0.25000025"), exact("0")], 6400, &2.into(), 300);
    pixel("0.25 + 2.5e-7", 6400, "2", method(), entry).check().unwrap();
    for other in [0, entry - 1, entry + 1] {
        pixel("0.25 + 2.5e-7", 6400, "2", method(), other).rejected(WRONG);
    }
    pixel("0.25 + 2.5e-7", entry as u32 - 1, "2", method(), 0).check().unwrap();
}

/// At 64 bits the reference stays in the orbit of i for ever, which is only its rounding.
#[test]
fn a_coarse_reference_proves_nothing_fine() {
    let centre = [Rational::from(1) >> 90u32, 1.into()];
    let entry = plain_entry(None, centre, 200, &2.into(), 400);
    pixel("i + 2^-90", 200, "2", near("i", 160, 200), entry).check().unwrap();
    for entry in [0, entry] {
        pixel("i + 2^-90", 200, "2", near("i", 64, 200), entry).rejected(UNDECIDED);
    }
}

#[test]
fn an_orbit_that_lingers_does_not_repeat() {
    // It takes about 3,140 steps to pass the cusp.
    pixel("0.25 + 1e-6", 4000, "2", plain(), 0).rejected(WRONG);
    // One that is attracted does, long before its steps run out.
    pixel("-0.12+0.74i", i32::MAX as u32, "2", plain(), 0).check().unwrap();
    pixel("0.25", i32::MAX as u32, "2", plain(), 0)
        .rejected("not proved within the declared steps");
}

#[test]
fn a_julia_set_starts_at_the_centre_and_holds_for_its_whole_box() {
    // Under z^2 - 1 the orbit of 1.7 is 1.89, 2.57, and that of 3 is 8.
    in_julia("z^2-1", pixel("1.7", 10, "2", plain(), 2)).check().unwrap();
    in_julia("z^2-1", pixel("1.7", 10, "2", plain(), 1)).rejected(WRONG);
    in_julia("z^2-1", pixel("3", 10, "2", plain(), 1)).check().unwrap();
    in_julia("z^2-1", pixel("2", 10, "2", plain(), 1)).check().unwrap();
    in_julia("z^2+[-1.01,-0.99]", pixel("1.7", 10, "2", plain(), 2)).check().unwrap();
    in_julia("z^2+[-1.2,-0.8]", pixel("1.7", 10, "2", plain(), 2)).rejected(UNDECIDED);
}

#[test]
fn a_deep_picture_holds_only_its_own_entries() {
    for name in ["times-deep", "times-julia"] {
        named(name).check().unwrap();
        for change in [-1, 1] {
            let shift = |_: &mut Method, entries: &mut Vec<(u32, Entry)>| entries[1].1 += change;
            edited(named(name), shift).rejected(WRONG);
        }
        let mut moved = edited(named(name), |_, _| ());
        let view = &mut moved.manifest.region.as_mut().unwrap().view;
        let [width, _] = view.extent();
        view.re = view.re.clone().map(|end| end + &width);
        moved.rejected("perturbation: the e");
    }
}

#[test]
fn the_claim_and_the_bailout_come_together() {
    let mut unclaimed = audited(one(plain()), &[4], [1, 0, 0]);
    unclaimed.manifest.claims.escape_times = None;
    unclaimed.rejected("escape_times: the claim does not follow");
    let mut bare = one(plain());
    bare.manifest.bailout = None;
    bare.rejected("its role does not fit");
    bare.remove(0);
    bare.rejected("escape_times: the claim does not follow");
    one(plain()).claiming_area(Some("0.0000000000"), None).rejected("area.lower: the claim");
    let mut nowhere = one(plain());
    nowhere.manifest.region = None;
    nowhere.rejected("need a region with a size");
}

#[test]
fn another_programs_entry_is_judged_as_the_page_says() {
    let [confirmed, wrong, undecided] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
    let mut unknown = one(plain());
    unknown.remove(0);
    unknown.manifest.claims.escape_times = Some(EscapeTimes { unknown: 1, ..Default::default() });
    let proved = [one(plain()), pixel("0", 10, "3", plain(), 0), unknown];
    for (theirs, judgements) in [
        (-1, [undecided, undecided, undecided]),
        (0, [wrong, confirmed, undecided]),
        (3, [confirmed, wrong, undecided]),
        (10, [wrong, wrong, undecided]),
        (11, [wrong, undecided, undecided]),
        (i64::from(i32::MAX), [wrong, undecided, undecided]),
    ] {
        for (bundle, judgement) in proved.iter().zip(judgements) {
            audited(bundle.clone(), &[(theirs + 1) as u32], judgement).check().unwrap();
        }
    }
}

#[test]
fn an_audited_table_has_every_row() {
    audited(named("times-deep"), &[0; 12], [0, 0, 12]).check().unwrap();
    audited(named("times-deep"), &[0; 4], [0, 0, 4]).rejected("one entry for each pixel");
}

#[test]
fn the_limits_are_exact_and_come_before_any_work() {
    let method = Method { words: 2, length: 30, lead: 5, ..plain() };
    for (limit, needed, method) in [
        (Limit::Reference, 74, method.clone()),
        (Limit::Precision, 124, method),
        (Limit::Precision, 100, plain()),
    ] {
        one(method.clone()).check_with(&Options::default().limit(limit, needed)).unwrap();
        // The first part is wrong, and is never looked at.
        let wrong = pixel("1", 10, "3", Method { precision: 60, ..plain() }, 4);
        let past = wrong.with_part(Role::Times, &encode::times(method, &[]));
        let why = past.check_with(&Options::default().limit(limit, needed - 1)).unwrap_err();
        assert!(why.kind == Kind::Declined && why.message.contains(&limit.to_string()), "{why}");
    }
    for method in [Method { length: u32::MAX, ..plain() }, Method { words: 1 << 31, ..plain() }] {
        assert_eq!(one(method).check().unwrap_err().kind, Kind::Declined);
    }
    let mut unpaid = one(Method { length: 1 << 23, ..plain() });
    unpaid.manifest.files[0].steps = 1 << 24;
    unpaid.rejected("method: perturbation: it is not proved within the declared steps");
}

#[test]
fn long_fractions_and_many_pixels_are_paid_for_first() {
    let unpaid = "perturbation: it is not proved within the declared steps";
    let with_steps = |mut forgery: Forgery| {
        forgery.manifest.files[0].steps = 5000;
        forgery
    };
    with_steps(in_julia("z^2+1", pixel("1", 10, "3", plain(), 2))).check().unwrap();
    with_steps(pixel("1", 10, "3 + 2^-3000", plain(), 3)).rejected(&format!("method: {unpaid}"));
    with_steps(in_julia("z^2+1+2^-3000", pixel("1", 10, "3", plain(), 2)))
        .rejected(&format!("method: {unpaid}"));
    let mut crowded = with_steps(one(plain()));
    crowded.contents[0] =
        part::encode(&Times { method: plain(), count: 900, bits: vec![] }).unwrap();
    crowded.rejected(&format!("pixels: {unpaid}"));
}

/// Each batch of pixels alone is within the steps, and the threads share them.
#[test]
fn the_pixels_of_a_part_share_its_steps() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert escape-time --size 40x40 --iterations 30 -o b");
    let honest = Forgery::exactly(workspace.path("b"));
    honest.check().unwrap();
    for fewer in [1, honest.manifest.files[0].steps / 4] {
        let mut short = honest.clone();
        short.manifest.files[0].steps -= fewer;
        short.rejected("pixels: perturbation: it is not proved within the declared steps");
    }
    edited(honest, |_, entries| entries[1283].1 += 1).rejected(&format!("pixel (3, 32): {WRONG}"));
}
