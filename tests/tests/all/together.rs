//! Several bundles in one check, and spot checks.

use std::{collections::BTreeSet, fs};

use mandelcert_tests::Workspace;
use serde_json::{Value, json};

use crate::vectors::named;

fn holding(names: &[&str]) -> Workspace {
    let workspace = Workspace::default();
    names.iter().for_each(|name| named(name).write(&workspace.path(name)));
    workspace
}

/// `low` claims only 1.4 <= area(M), and `high` only area(M) <= 3.
fn halves() -> Workspace {
    let workspace = Workspace::default();
    named("area").claiming_area(Some("1.4000000000"), None).write(&workspace.path("low"));
    named("area").claiming_area(None, Some("3.0000000000")).write(&workspace.path("high"));
    workspace
}

const BOTH: &str = "--expect '1.4 <= area(M) <= 3'";

fn answer(workspace: &Workspace, line: &str) -> (i32, Value) {
    let run = workspace.run(&format!("mandelcert-check --json {line}"));
    (run.code, serde_json::from_str(&run.out).unwrap())
}

#[test]
fn each_bundle_may_meet_one_bound() {
    let workspace = halves();
    let text = workspace.ok(&format!("mandelcert-check low high {BOTH}"));
    assert!(
        text.starts_with("valid: ") && text.contains("1.4000000000 <= area(M) <= 3.0000000000")
    );
    assert!(text.contains(&format!("bundle low is {}", workspace.ok("mandelcert-check low"))));

    let (code, mut found) = answer(&workspace, &format!("high low {BOTH}"));
    assert_eq!((code, &found["verdict"]), (0, &json!("valid")));
    assert_eq!(found["area"], json!({"lower": "1.4000000000", "upper": "3.0000000000"}));
    let name = found["bundles"][0].as_object_mut().unwrap().remove("bundle");
    assert_eq!((name, &found["bundles"][0]), (Some(json!("high")), &workspace.verdict("high")));

    // Bounds are never added.
    workspace.fails("mandelcert-check low low --expect 'area(M) >= 1.5'", 1, "is not met");
    assert!(workspace.ok("mandelcert-check low high --hashes-only").starts_with("intact: "));
    assert_eq!(answer(&workspace, "low high --hashes-only").1.get("area"), None);
}

#[test]
fn a_claim_that_is_absent_is_not_called_a_wrong_proof() {
    let workspace = halves();
    for bundles in ["high", "high high"] {
        let run = workspace.run(&format!("mandelcert-check {bundles} {BOTH}"));
        assert!(run.code == 1 && run.out.starts_with("not claimed: the bundle"), "{run:?}");
        assert!(!run.out.contains("valid") && run.out.contains("area(M) <= 3.0"), "{run:?}");
    }
    let message = "\"area(M) >= 1.4\" is not met: the bundle claims area(M) <= 3.0000000000";
    let error = json!({"claim": "--expect", "message": message});
    assert_eq!(
        answer(&workspace, &format!("high {BOTH}")).1,
        json!({"verdict": "invalid", "error": error})
    );
}

#[test]
fn a_bundle_that_is_invalid_or_declined_never_helps_and_is_never_overlooked() {
    let workspace = halves();
    named("area").claiming_area(Some("1.6000000000"), None).write(&workspace.path("false"));
    let dropped = named("area").claiming_area(None, Some("1.0000000000"));
    dropped.write(&workspace.path("dropped"));
    fs::remove_file(workspace.path("dropped").join(&dropped.manifest.files[0].path)).unwrap();
    fs::write(workspace.path("dropped/recipe.json"), "").unwrap();
    for (line, code, file) in [
        ("false high --expect '1.6 <= area(M) <= 3'", 1, "false/manifest.json"),
        ("low high false --expect 'area(M) <= 3'", 1, "false/manifest.json"),
        ("low dropped --expect '1.4 <= area(M) <= 1'", 3, "dropped/"),
        ("dropped false", 1, "false/manifest.json"),
    ] {
        let (found_code, found) = answer(&workspace, line);
        assert!(found_code == code && found["verdict"] != "valid", "{line}: {found}");
        assert!(found["error"]["file"].as_str().unwrap().starts_with(file), "{line}: {found}");
        assert_eq!(found.get("area"), None);
    }
    workspace.fails("mandelcert-check low absent", 2, "no bundle at absent");
}

#[test]
fn only_claims_about_one_set_combine() {
    let workspace = holding(&["area", "julia", "disc", "picture", "boxes", "sampled"]);
    for (bundles, name) in
        [("julia disc", "area(K)"), ("area julia", "area"), ("picture boxes", "area(view)")]
    {
        let line = format!("mandelcert-check {bundles} --expect '0 <= {name} <= 99'");
        workspace.fails(&line, 1, "the bundles are about different sets");
    }
    let run = workspace
        .run("mandelcert-check area julia julia --expect 'area(K) <= 16' --expect 'area(M) >= 1'");
    assert_eq!((run.code, run.err.as_str()), (0, ""));
    // The disc's area is over 2, the view's is under 2, and the sampled bound is under 2 too.
    for unmet in ["area(M) >= 2", "area(M) <= 2"] {
        let line = format!("mandelcert-check area disc picture sampled --expect '{unmet}'");
        workspace.fails(&line, 1, "is not met: the bundles claim");
    }
    let (code, found) =
        answer(&workspace, "area disc picture sampled --expect 'sampled area(M) <= 2'");
    assert_eq!((code, &found["area"]["upper"]), (0, &workspace.verdict("area")["area"]["upper"]));
    assert!(found["meaning"].as_str().unwrap().contains("only with high probability"));
    workspace.fails("mandelcert-check area disc --expect 'sampled area(M) <= 99'", 1, "is not met");
}

#[test]
fn a_bound_on_wrong_pixels_must_hold_for_every_audit() {
    let workspace = holding(&["area"]);
    for (name, iterations) in [("good", 1000), ("bad", 2)] {
        workspace.ok(&format!(
            "mandelcert preview --size 16 --palette plain --iterations {iterations} -o {name}.png"
        ));
        workspace.ok(&format!("mandelcert audit {name}.png -o {name}"));
    }
    workspace.ok("mandelcert-check area good --expect 'wrong <= 0'");
    workspace.fails("mandelcert-check good bad --expect 'wrong <= 0'", 1, "such pixels");
    workspace.fails(
        "mandelcert-check area area --expect 'wrong <= 0'",
        1,
        "no bundle holds an audit",
    );
}

#[test]
fn every_bundle_needs_a_digest_and_every_digest_a_bundle() {
    let workspace = halves();
    let [low, high] = ["low", "high"]
        .map(|x| format!("--digest {}", workspace.verdict(x)["digest"].as_str().unwrap()));
    workspace.ok(&format!("mandelcert-check low high {high} {low}"));
    workspace.fails(
        &format!("mandelcert-check low high {low}"),
        1,
        "high: --digest: give one for each",
    );
    workspace.fails(
        &format!("mandelcert-check low high {low} {low}"),
        1,
        "high: --digest: this is another",
    );
    workspace.fails(&format!("mandelcert-check low {low} {high}"), 1, "no bundle has the digest");
}

#[test]
fn flags_that_make_no_sense_together_are_refused() {
    let workspace = halves();
    named("julia").write(&workspace.path("julia"));
    for (line, message) in [
        ("low high --list", "--list cannot be used with several bundles"),
        ("low high --shard 1/2", "--shard cannot be used with several bundles"),
        ("low high --receipts 1.json", "--receipts cannot be used with several bundles"),
        ("low --receipts 1.json high", "high is a directory: --receipts takes each name"),
        ("low --spot 1 --shard 1/2", "cannot be used with"),
        ("low --spot 0", "1 or more"),
        ("low julia --spot 1", "can be checked in shards, or by --spot"),
    ] {
        workspace.fails(&format!("mandelcert-check {line}"), 2, message);
    }
}

#[test]
fn a_spot_check_says_what_it_shows_and_meets_no_expectation() {
    let workspace = halves();
    let text = workspace.ok("mandelcert-check low --spot 2");
    assert!(text.starts_with("spot-checked: ") && text.contains("proves no claim"), "{text}");
    assert!(!text.contains("valid"), "{text}");
    for bundles in ["low", "low high"] {
        let (code, found) =
            answer(&workspace, &format!("{bundles} --spot 2 --expect 'area(M) >= 1'"));
        assert_eq!((code, &found["verdict"], found.get("area")), (3, &json!("declined"), None));
    }
    // With every part chosen, the claims are confirmed too.
    let (code, found) = answer(&workspace, "low --spot 1e3 --expect 'area(M) >= 1'");
    assert_eq!((code, &found["verdict"]), (0, &json!("spot-checked")));
    named("area").claiming_area(Some("1.6000000000"), None).write(&workspace.path("false"));
    workspace.fails("mandelcert-check false --spot 1e3", 1, "the claim does not follow");
}

#[test]
fn a_spot_check_chooses_afresh_and_checks_what_it_chooses() {
    let (workspace, mut forged) = (Workspace::default(), named("area"));
    let count = forged.manifest.files.len();
    forged.manifest.files[count - 1].steps = 0;
    forged.write(&workspace.path("b"));
    let (mut passed, mut has_failed) = (BTreeSet::new(), false);
    // The loop ends within a few dozen turns, and the chance that it needs all is below 10^-20.
    for _ in 0..100 * count {
        let (code, found) = answer(&workspace, "b --spot 2");
        if code == 0 {
            let names: BTreeSet<String> =
                serde_json::from_value(found["spot"]["checked"].clone()).unwrap();
            assert!(names.len() == 2 && found.get("area").is_none(), "{found}");
            passed.extend(names);
        } else {
            assert_eq!(
                (code, &found["error"]["file"]),
                (1, &json!(forged.manifest.files[count - 1].path))
            );
            has_failed = true;
        }
        if has_failed && passed.len() == count - 1 {
            return assert!(!passed.contains(&forged.manifest.files[count - 1].path));
        }
    }
    panic!("it chose only {passed:?}");
}

#[test]
fn beside_dropped_parts_a_whole_bundle_is_checked_in_full() {
    let workspace = halves();
    workspace.ok("mandelcert area --upper 3 --exterior tiles --drop-parts -o dropped");
    let line =
        format!("low dropped --spot 1 --remake '{}'", Workspace::program("mandelcert").display());
    let (code, found) = answer(&workspace, &format!("{line} --expect 'area(M) >= 1.4'"));
    assert_eq!((code, &found["verdict"]), (0, &json!("spot-checked")));
    assert_eq!(found["area"], json!({"lower": "1.4000000000"}));
    let run = workspace.run(&format!("mandelcert-check {line} {BOTH}"));
    assert!(
        run.code == 3 && run.out.starts_with("declined: --expect: \"area(M) <= 3\" is claimed"),
        "{run:?}"
    );
    for said in
        ["\"area(M) >= 1.4\" is met", "bundle low is valid", "bundle dropped is spot-checked"]
    {
        assert!(run.out.contains(said), "{run:?}");
    }
    workspace.fails("mandelcert-check dropped --spot 1", 3, "pass --remake mandelcert");
}

#[test]
fn a_shard_says_in_words_what_its_receipt_shows() {
    let run = halves().run("mandelcert-check low --shard 1/2");
    assert!(serde_json::from_str::<Value>(&run.out).unwrap()["parts"].is_array());
    assert!(run.err.starts_with("shard 1/2: ") && run.err.contains("proves no claim"), "{run:?}");
}

#[test]
fn the_published_receipts_add_up_to_the_bound_of_upper() {
    let upper = mandelcert_tests::repository().join("certs/published/upper").display().to_string();
    let said = Workspace::default().ok(&format!(
        "mandelcert-check '{upper}' --receipts '{upper}-receipt.json' --expect 'area(M) <= 1.5448019259'"
    ));
    assert!(said.starts_with("attested: "), "{said}");
}
