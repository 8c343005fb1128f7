//! `mandelcert-verified` confirms honest bundles, and nothing that is false.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::LazyLock,
};

use mandelcert_certs::{Manifest, Role, Subject, Tile, Witness};
use mandelcert_tests::{Forgery, Run, Workspace, exact, repository};
use serde_json::{Value, json};

use crate::built;

const DISC: Witness = Witness::ExteriorDisc { precision: 48 };

pub fn run(bundle: &Path, flags: &[&str]) -> Run {
    Run::of(built("mandelcert-verified").arg(bundle).args(flags))
}

pub fn verdict(bundle: &Path) -> (i32, Value) {
    let run = run(bundle, &["--json"]);
    (run.code, serde_json::from_str(&run.out).unwrap())
}

pub fn verdict_on(forgery: &Forgery) -> (i32, Value) {
    let workspace = Workspace::default();
    forgery.write(&workspace.path("forged"));
    verdict(&workspace.path("forged"))
}

#[track_caller]
pub fn ends(bundle: &Path, flags: &[&str], code: i32, message: &str) {
    let run = run(bundle, flags);
    assert!(run.code == code && (run.out.clone() + &run.err).contains(message), "{run:?}");
}

pub fn vector(name: &str) -> PathBuf {
    static UNPACKED: LazyLock<PathBuf> = LazyLock::new(|| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("vectors");
        fs::remove_dir_all(&folder).ok();
        assert_eq!(
            Run::of(Command::new(repository().join("scripts/vectors.py")).arg(&folder)).code,
            0
        );
        folder
    });
    UNPACKED.join(name)
}

pub fn status<'a>(verdict: &'a Value, key: &str) -> &'a Value {
    let mut claims = verdict["claims"].as_array().unwrap().iter();
    &claims.find(|claim| claim["claim"] == key).unwrap()["status"]
}

fn of_m(role: Role, leaves: &[(Tile, Witness)]) -> Forgery {
    Forgery::new(Subject::Mandelbrot, None).with_leaves(role, leaves)
}

#[test]
#[ignore = "needs Coq"]
fn both_checkers_confirm_the_same_digits_and_no_better_ones() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --upper 1.9 -o upper");
    workspace.ok("mandelcert area --method taylor --lower 1.35 -o lower");
    for (side, step) in [("upper", -1), ("lower", 1)] {
        let (bundle, checked) = (workspace.path(side), workspace.verdict(side));
        let (code, found) = verdict(&bundle);
        assert_eq!((code, &found["area"]), (0, &checked["area"]));
        assert_eq!(found["digest"], checked["digest"]);
        assert_eq!(run(&bundle, &["--threads", "1"]).out, run(&bundle, &["--threads", "5"]).out);

        let digits: i64 = checked["area"][side].as_str().unwrap().replace('.', "").parse().unwrap();
        let better = format!("1.{}", &(digits + step).to_string()[1..]);
        let [lower, upper] = ["lower", "upper"].map(|key| (key == side).then_some(&*better));
        let (code, found) = verdict_on(&Forgery::of(&bundle).claiming_area(lower, upper));
        assert_eq!((code, &found["area"]), (2 + i32::try_from(step).unwrap(), &checked["area"]));
    }
}

/// The area is between 1.5065 and 1.561, as the other checker proves.
#[test]
#[ignore = "needs Coq"]
fn no_forged_area_bundle_gives_a_false_bound() {
    let mut seen = 0;
    for folder in ["valid", "invalid"].map(vector) {
        for bundle in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let manifest = Manifest::parse(&fs::read(bundle.join("manifest.json")).unwrap());
            if !manifest.is_ok_and(|m| m.subject == Subject::Mandelbrot && m.region.is_none()) {
                continue;
            }
            for (lower, upper) in [(Some("1.5700000000"), None), (None, Some("1.5000000000"))] {
                let forged = Workspace::default();
                Forgery::of(&bundle).claiming_area(lower, upper).write(&forged.path("bundle"));
                let run = run(&forged.path("bundle"), &["--splits", "1"]);
                assert!(matches!(run.code, 1 | 3), "{bundle:?}: {run:?}");
                assert!(!run.out.contains("  confirmed: "), "{bundle:?}: {run:?}");
            }
            seen += 1;
        }
    }
    assert!(seen >= 15);
}

#[test]
#[ignore = "needs Coq"]
fn a_false_tile_counts_for_nothing() {
    let tile = |level, x, y| Tile { level, x, y };
    // They hold -2, i and 1/4 at a corner, the period-2 disc, and half of M.
    for false_tile in
        [tile(9, 0, 256), tile(9, 256, 384), tile(4, 9, 8), tile(3, 2, 4), tile(1, 0, 1)]
    {
        let forged = of_m(Role::Exterior, &[(false_tile, DISC), (tile(4, 14, 14), DISC)]);
        let (code, found) = verdict_on(&forged.claiming_area(None, Some("15.8749999999")));
        assert_eq!((code, &found["area"]["upper"]), (3, &json!("15.8750000000")), "{false_tile}");
    }
    // They lie beside the cusp, over the neck, far outside, and about half of M.
    for false_tile in [tile(12, 2304, 2048), tile(8, 80, 128), tile(4, 14, 14), tile(1, 0, 1)] {
        let leaves = [false_tile, tile(6, 32, 32)].map(|tile| (tile, Witness::ClosedForm));
        let forged = of_m(Role::Tiles, &leaves).claiming_area(Some("0.0078125001"), None);
        let (code, found) = verdict_on(&forged);
        assert_eq!((code, &found["area"]["lower"]), (3, &json!("0.0078125000")), "{false_tile}");
    }
}

#[test]
#[ignore = "needs Coq"]
fn no_tile_counts_twice() {
    let far = Tile { level: 4, x: 14, y: 14 };
    for again in [far, far.children()[2], Tile { y: 1, ..far }] {
        let forged =
            of_m(Role::Exterior, &[(far, DISC)]).with_leaves(Role::Exterior, &[(again, DISC)]);
        let (code, found) = verdict_on(&forged.claiming_area(None, Some("15.8749999999")));
        assert_eq!((code, &found["area"]["upper"]), (3, &json!("15.8750000000")), "{again}");
    }
}

#[test]
#[ignore = "needs Coq"]
fn pixels_are_confirmed_or_counted() {
    for name in ["valid/boxes", "valid/cells", "valid/julia", "valid/disconnected"] {
        let (code, found) = verdict(&vector(name));
        let honest = Forgery::of(vector(name));
        let counted = &found["images"][0];
        let claimed = &serde_json::to_value(&honest.manifest.claims).unwrap()["images"][0];
        assert_eq!(
            (&counted["inside"], &counted["outside"]),
            (&claimed["inside"], &claimed["outside"])
        );
        assert_eq!(
            (status(&found, "images"), &counted["unconfirmed"]),
            (&json!("confirmed"), &json!(0))
        );
        // A Julia bundle also claims an area, which is out of reach.
        assert_eq!(code, if found["subject"] == "julia" { 3 } else { 0 }, "{name}");

        let mut moved = honest;
        let view = &mut moved.manifest.region.as_mut().unwrap().view;
        view.re.iter_mut().for_each(|end| *end += exact("1.1"));
        let (code, found) = verdict_on(&moved);
        let count = |key: &str| found["images"][0][key].as_u64().unwrap();
        // No point of a disconnected set can be proved inside, so none of its pixels is refuted.
        let expected = if name == "valid/disconnected" { (3, false) } else { (1, true) };
        assert!((code, count("wrong") > 0) == expected && count("unconfirmed") > 0, "{found}");
    }
    ends(&vector("valid/boxes"), &["--iterations", "3"], 3, "not confirmed: image.png");
    ends(&vector("invalid/interior-disc-moved"), &[], 1, "it is proved false");
}

#[test]
#[ignore = "needs Coq"]
fn a_claim_that_it_cannot_judge_never_gives_0() {
    let area = vector("valid/area");
    let (code, found) = verdict(&area);
    assert_eq!((code, status(&found, "area.lower")), (0, &json!("confirmed")));
    assert_eq!(status(&found, "area.upper"), "confirmed");
    ends(&vector("valid/sampled"), &["--expect", "area(M) >= 1"], 3, "confirmed: the expectation");
    ends(&area, &["--expect", "area(M) <= 3"], 0, "confirmed: the expectation area(M) <= 3");
    ends(&area, &["--only-expected", "--expect", "area(M) <= 3"], 0, "own claims were not judged");
    ends(&area, &["--only-expected", "--expect", "area <= 2.8"], 1, "refused: the expectation");
    for unjudged in
        ["sampled area(M) >= 1", "area(K) <= 3", "area(view) <= 3", "sampled area(M) <= 3"]
    {
        ends(&area, &["--only-expected", "--expect", unjudged], 3, "cannot judge");
    }
    // A bound within a view says nothing of M.
    ends(&vector("valid/boxes"), &["--expect", "area(M) <= 1"], 3, "cannot judge");
    ends(&vector("valid/boxes"), &["--expect", "area <= 1"], 3, "cannot judge");

    const UNJUDGED: [&str; 10] = [
        "sampled_area",
        "escape_times",
        "audit",
        "period",
        "sinks",
        "cycles",
        "basin",
        "points",
        "distance",
        "component",
    ];
    let mut seen = std::collections::BTreeSet::new();
    for bundle in fs::read_dir(vector("valid")).unwrap().map(|entry| entry.unwrap().path()) {
        let claims = serde_json::to_value(Forgery::exactly(&bundle).manifest.claims).unwrap();
        let keys = Vec::from_iter(UNJUDGED.into_iter().filter(|key| claims.get(key).is_some()));
        if !keys.is_empty() {
            let (code, found) = verdict(&bundle);
            for key in keys {
                assert_eq!((code, status(&found, key)), (3, &json!("cannot judge")), "{bundle:?}");
                seen.insert(key);
            }
        }
    }
    assert_eq!(seen, UNJUDGED.into());
}

#[test]
#[ignore = "needs Coq"]
fn an_audited_file_that_no_claim_speaks_of_is_named_as_not_judged() {
    let (code, found) =
        verdict_on(&Forgery::of(vector("valid/boxes")).with_bytes(Role::Audited, vec![]));
    assert_eq!((code, status(&found, "files")), (3, &json!("cannot judge")));
    assert_eq!(status(&found, "images"), "confirmed");
    assert!(found.to_string().contains("it is not judged, and no claim speaks of it"), "{found}");
}

#[test]
#[ignore = "needs Coq"]
fn bad_input_gets_a_clear_error() {
    let (workspace, area) = (Workspace::default(), vector("valid/area"));
    ends(&workspace.path("absent"), &[], 2, "there is no bundle");
    ends(&area, &["--expect", "area < 2"], 2, "write 'area(M) >= 1.46'");
    ends(&area, &["--only-expected"], 2, "needs an --expect");
    ends(&area, &["--threads", "0"], 2, "--threads must be from 1");
    ends(&area, &["--bignum"], 2, "unknown option");
    ends(&area, &["--digest", &"0".repeat(64)], 1, "not the one expected");
    ends(&vector("invalid/wrong-hash"), &[], 1, "the file is damaged");

    let leaf = [(Tile { level: 4, x: 14, y: 14 }, DISC)];
    let honest = of_m(Role::Exterior, &leaf).claiming_area(None, Some("15.8750000000"));
    let bundle = workspace.path("bundle");
    for length in 0..honest.contents[0].len() {
        let mut cut = honest.clone();
        cut.contents[0].truncate(length);
        cut.write(&bundle);
        ends(&bundle, &[], 1, "added-0.bin: the part is cut short");
    }
    honest.write(&bundle);
    ends(&bundle, &[], 0, "valid");
    let text = fs::read_to_string(bundle.join("manifest.json")).unwrap();
    for (old, new, code, message) in [
        ("{", "", 1, "it is not JSON"),
        ("\"format\": ", "\"format\": 9", 3, "is newer than this program"),
        ("\"upper\"", "\"upper\": \"1.0\", \"upper\"", 1, "repeated key"),
        ("\"upper\"", "\"middle\": \"1.0\", \"upper\"", 3, "cannot judge"),
        ("\"area\"", "\"volume\": 1, \"area\"", 3, "cannot judge"),
        ("\"exterior\"", "\"novel\\n\"", 3, "the file added-0.bin, with the role \"novel\\n\""),
        ("\"claims\"", "\"scale\": 2, \"claims\"", 1, "unknown key"),
        ("15.875", "-15.875", 1, "not a decimal number"),
        ("added-0.bin", "../added-0.bin", 1, "not a plain file name"),
        ("added-0.bin", "added-1.bin", 1, "added-1.bin: it cannot be read"),
    ] {
        fs::write(bundle.join("manifest.json"), text.replacen(old, new, 1)).unwrap();
        ends(&bundle, &[], code, message);
    }
}
