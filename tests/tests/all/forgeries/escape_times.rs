//! What format version 3 adds to a table: lattices, jitter, steady pixels and masks.

use mandelcert::internal::{encode, notation};
use mandelcert_certs::{
    Fraction, Rect, Role,
    claims::{Audit, EscapeTimes},
    manifest::Lattice,
    times::{Audited, Entry, Method},
};
use mandelcert_check::{Kind, Limit, Options, internal::Samples};
use mandelcert_tests::Forgery;

use super::perturbation::{audited, in_julia, one, pixel, plain};

const WRONG: &str = "the entry is not the one that the orbit gives";
const UNDECIDED: &str = "the enclosure is not shown to lie on one side";
const UNCOUNTED: &str = "audit: the claim does not follow";

pub fn changed(mut forgery: Forgery, edit: impl FnOnce(&mut Forgery)) -> Forgery {
    forgery.manifest.format = 3;
    edit(&mut forgery);
    forgery
}

/// Two by two pixels about 2, each of whose entries is given, for the radius 7.
pub fn lattice(across: &str, down: &str, entries: [Entry; 4]) -> Forgery {
    let [across, down] = [across, down].map(|text| {
        let Rect { re: [re, _], im: [im, _] } = notation::complex(text).unwrap();
        [re, im].map(Fraction)
    });
    let mut forgery = changed(pixel("2", 10, "7", plain(), 1), |forgery| drop(forgery.remove(0)));
    let (manifest, lattice) = (&mut forgery.manifest, Lattice { across, down });
    let region = manifest.region.as_mut().unwrap();
    (region.view, region.size) =
        (Samples::of(&region.view, [2, 2], Some(&lattice)).view(), Some([2, 2]));
    let survived = entries.iter().filter(|entry| **entry == 0).count() as u64;
    manifest.claims.escape_times =
        Some(EscapeTimes { escaped: 4 - survived, survived, unknown: 0 });
    manifest.lattice = Some(lattice);
    forgery.with_part(Role::Times, &encode::times(plain(), &Vec::from_iter((0..).zip(entries))))
}

/// The samples are -1/2 and 5/2 + 2i in the first row, and 3/2 - 2i and 9/2 in the second.
fn skewed() -> Forgery {
    lattice("3+2i", "2-2i", [0, 2, 2, 2])
}

pub fn jittered(forgery: Forgery, shifts: &[[f64; 2]]) -> Forgery {
    changed(forgery.with_bytes(Role::Jitter, encode::jitter(shifts.iter().copied())), |_| ())
}

/// The same part, as one about all points within so many pixels.
pub fn steady(forgery: Forgery, tolerance: &str) -> Forgery {
    changed(forgery, |forgery| {
        forgery.manifest.files[0].role = Role::Steady;
        forgery.manifest.tolerance = Some(Fraction(notation::number(tolerance).unwrap()));
    })
}

fn glitches(forgery: Forgery, glitch: Option<u64>) -> Forgery {
    changed(forgery, |forgery| forgery.manifest.claims.audit.as_mut().unwrap().glitch = glitch)
}

fn masked(forgery: Forgery, stored: u32, counts: [u64; 3]) -> Forgery {
    changed(audited(forgery, &[stored], counts), |forgery| {
        forgery.manifest.files.last_mut().unwrap().role = Role::Mask
    })
}

/// The count 5 is wrong for every point near 1.
fn a_glitch() -> Forgery {
    audited(steady(one(plain()), "1/1024"), &[6], [0, 1, 0])
}

/// One forgery for each guard, with a name for its vector and the error.
pub fn each_guard() -> Vec<(&'static str, Forgery, &'static str)> {
    let point = || crate::vectors::named("point-outside");
    let in_version_2 = |forgery| changed(forgery, |forgery| forgery.manifest.format = 2);
    let tolerant = |forgery| changed(forgery, |x| x.manifest.tolerance = Some(Fraction(1.into())));
    let again =
        steady(one(plain()), "1/1024").with_part(Role::Steady, &encode::times(plain(), &[(0, 3)]));
    let both = masked(one(plain()), 2, [1, 0, 0]).with_part(Role::Table, &Audited(vec![4]));
    let wider = |forgery: &mut Forgery| {
        forgery.manifest.region.as_mut().unwrap().view.re = [-9, 13].map(Into::into)
    };
    vec![
        (
            "lattice-view",
            changed(skewed(), wider),
            "the view is not the least rectangle around the lattice",
        ),
        ("lattice-in-version-2", in_version_2(skewed()), "format version 2 lacks"),
        (
            "lattice-of-a-point",
            changed(point(), |x| x.manifest.lattice = skewed().manifest.lattice),
            "needs a bailout",
        ),
        ("lattice-exchanged", lattice("2-2i", "3+2i", [2, 2, 2, 0]), WRONG),
        ("jitter-short", jittered(skewed(), &[[0.0; 2]; 3]), "two shifts for each pixel"),
        ("jitter-long", jittered(one(plain()), &[[0.0; 2]; 2]), "two shifts for each pixel"),
        (
            "jitter-twice",
            jittered(jittered(one(plain()), &[[0.0; 2]]), &[[0.0; 2]]),
            "two files of jitter",
        ),
        ("jitter-ignored", jittered(one(plain()), &[[-1.0, 0.0]]), WRONG),
        (
            "jitter-in-version-2",
            in_version_2(jittered(one(plain()), &[[0.0; 2]])),
            "format version 2 lacks",
        ),
        (
            "tolerance-zero",
            steady(one(plain()), "0"),
            "the tolerance of the samples is not positive",
        ),
        ("tolerance-of-a-point", tolerant(point()), "needs a bailout"),
        ("tolerance-in-version-2", in_version_2(tolerant(one(plain()))), "format version 2 lacks"),
        ("steady-too-wide", steady(one(plain()), "1/2"), UNDECIDED),
        ("steady-twice", again, "a pixel stands in two parts"),
        (
            "steady-no-tolerance",
            changed(a_glitch(), |x| x.manifest.tolerance = None),
            "its role does not fit",
        ),
        ("glitch-hidden", glitches(a_glitch(), Some(0)), UNCOUNTED),
        ("glitch-uncounted", a_glitch(), UNCOUNTED),
        (
            "glitch-not-steady",
            glitches(audited(tolerant(one(plain())), &[6], [0, 1, 0]), Some(1)),
            UNCOUNTED,
        ),
        (
            "glitch-no-tolerance",
            glitches(audited(one(plain()), &[6], [0, 1, 0]), Some(0)),
            UNCOUNTED,
        ),
        ("mask-range", masked(one(plain()), 4, [0, 1, 0]), "an entry is out of range"),
        ("mask-and-table", both, "there are two audited tables"),
        ("mask-counts", masked(one(plain()), 2, [0, 1, 0]), UNCOUNTED),
    ]
}

#[test]
fn each_guard_has_its_forgery() {
    for (name, forgery, error) in each_guard() {
        forgery.rejected(error);
        let is_of_form = name.contains("version-2") || name.contains("of-a-point");
        let is_harmless = ["lattice-view", "tolerance-zero", "steady-twice"].contains(&name);
        assert!(is_of_form || is_harmless || !forgery.is_confirmed(), "{name}");
    }
}

#[test]
fn each_sample_lies_where_the_lattice_and_its_jitter_say() {
    let verdict = skewed().check().unwrap().to_string();
    assert!(verdict.contains("the next column lies 3+2i away and the next row 2-2i"), "{verdict}");
    // The real parts are 5 and -1.
    lattice("-6", "i/4", [2, 0, 2, 0]).check().unwrap();
    lattice("i/4", "-6", [2, 2, 0, 0]).check().unwrap();
    // Each sample goes to the first, by whole columns and rows.
    let home = [[0.0, 0.0], [-1.0, 0.0], [0.0, -1.0], [-1.0, -1.0]];
    let verdict = jittered(lattice("3+2i", "2-2i", [0; 4]), &home).check().unwrap().to_string();
    assert!(verdict.contains("each moved as added-1.bin lists"), "{verdict}");
    jittered(skewed(), &home).rejected(WRONG);
    // Rows run downward: from -i that is -2i, and from -2i it is -i.
    jittered(pixel("-i", 10, "3", plain(), 2), &[[0.0, 1.0]]).check().unwrap();
    jittered(pixel("-2i", 10, "3", plain(), 0), &[[0.0, -1.0]]).check().unwrap();
}

#[test]
fn the_last_bit_and_the_sign_of_a_shift_count() {
    let least = 2f64.powi(-40);
    for (shift, entry) in [(least, 3), (-least, 4)] {
        jittered(pixel("1", 10, "5", plain(), entry), &[[shift, 0.0]]).check().unwrap();
        jittered(pixel("1", 10, "5", plain(), 7 - entry), &[[shift, 0.0]]).rejected(WRONG);
    }
    jittered(pixel("129", 10, "3", plain(), 3), &[[-128.0, 0.0]]).check().unwrap();
    jittered(pixel("-127", 10, "3", plain(), 3), &[[128.0 - least, 0.0]]).check().unwrap();
}

#[test]
fn a_steady_pixel_keeps_its_entry_throughout_the_tolerance() {
    // The entry is 1 wherever |c| > 3.
    let far = || pixel("4", 10, "3", plain(), 1);
    steady(far(), "0.7").check().unwrap();
    steady(far(), "1.000001").rejected(UNDECIDED);
    // The tolerance goes by the longer side of a pixel, whichever that is.
    for view in ["4 @ 1/8 x 2", "4 @ 2 x 1/8"] {
        let view = notation::view(Some(view), [1, 1]).unwrap().rect;
        let stretched =
            changed(far(), |forgery| forgery.manifest.region.as_mut().unwrap().view = view);
        steady(stretched.clone(), "0.35").check().unwrap();
        steady(stretched, "0.500001").rejected(UNDECIDED);
    }
    // In a Julia set the disc is one of z_0, and under z^2 the entry is 1 wherever |z_0| > 2.
    let julia = || in_julia("z^2", pixel("3", 10, "4", plain(), 1));
    steady(julia(), "0.4").check().unwrap();
    steady(julia(), "1.000001").rejected(UNDECIDED);
    steady(jittered(far(), &[[-0.5, 0.0]]), "0.500001").rejected(UNDECIDED);
    steady(pixel("-0.1", 1 << 30, "2", plain(), 0), "1/16").check().unwrap();
    steady(pixel("0.24", 1000, "2", plain(), 0), "1/32").rejected(UNDECIDED);
}

#[test]
fn only_a_pixel_that_is_wrong_and_steady_is_a_glitch() {
    let verdict = glitches(a_glitch(), Some(1)).check().unwrap().to_string();
    assert!(verdict.contains("glitch: 1 of the wrong pixels"), "{verdict}");
    let near = || steady(one(plain()), "1/1024");
    for (stored, counts) in [(4, [1, 0, 0]), (0, [0, 0, 1])] {
        glitches(audited(near(), &[stored], counts), Some(0)).check().unwrap();
        glitches(audited(near(), &[stored], counts), Some(1)).rejected(UNCOUNTED);
    }
    // A pixel may stand in one part of each role.
    let both =
        glitches(a_glitch(), Some(1)).with_part(Role::Times, &encode::times(plain(), &[(0, 3)]));
    both.check().unwrap();
}

#[test]
fn a_mask_says_only_whether_an_orbit_escapes() {
    let [confirmed, wrong, undecided] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
    let proved = [one(plain()), pixel("0", 10, "3", plain(), 0)];
    for (stored, judgements) in
        [(0, [undecided; 2]), (1, [wrong, confirmed]), (2, [confirmed, wrong])]
    {
        for (bundle, counts) in proved.iter().zip(judgements) {
            let verdict = masked(bundle.clone(), stored, counts).check().unwrap().to_string();
            assert!(verdict.contains("says only whether that n exists"), "{verdict}");
        }
    }
    masked(one(plain()), 3, wrong).rejected("an entry is out of range");
    let audit = Audit { file: "added-1.bin".into(), wrong: 1, glitch: Some(1), ..Audit::default() };
    let glitch = masked(steady(one(plain()), "1/1024"), 1, wrong);
    changed(glitch, |forgery| forgery.manifest.claims.audit = Some(audit)).check().unwrap();
}

#[test]
fn long_ways_and_tolerances_are_paid_for_and_so_is_their_memory() {
    let with_steps = |forgery| changed(forgery, |forgery| forgery.manifest.files[0].steps = 9000);
    with_steps(skewed()).check().unwrap();
    with_steps(steady(one(plain()), "1/1024")).check().unwrap();
    let unpaid = "method: perturbation: it is not proved within the declared steps";
    with_steps(steady(one(plain()), "2^-3000")).rejected(unpaid);
    with_steps(lattice("(3+2i) + 2^-3000", "(2-2i) - 2^-3000", [0, 2, 2, 2])).rejected(unpaid);

    let forgery = steady(jittered(one(Method { precision: 60, ..plain() }), &[[0.0; 2]]), "1/1024");
    let needed = 36 * forgery.contents[0].len() as u64 + 12 + 5;
    forgery.check_with(&Options::default().limit(Limit::Memory, needed)).unwrap();
    let why = forgery.check_with(&Options::default().limit(Limit::Memory, needed - 1)).unwrap_err();
    assert_eq!(why.kind, Kind::Declined);
}
