//! The checker's command line, and the bundle as a stranger's directory.

use std::{fs, process::Stdio};

use mandelcert_tests::{Run, Workspace, exact};
use serde_json::{Value, json};

use crate::vectors::named;

fn holding(name: &str) -> Workspace {
    let workspace = Workspace::default();
    named(name).write(&workspace.path("b"));
    workspace
}

#[test]
fn the_verdict_says_what_was_proved_and_what_it_rests_on() {
    let workspace = holding("area");
    let verdict = workspace.verdict("b");
    let digest = mandelcert_certs::hash(&fs::read(workspace.path("b/manifest.json")).unwrap());
    assert_eq!((&verdict["verdict"], &verdict["subject"]), (&json!("valid"), &json!("mandelbrot")));
    assert_eq!((&verdict["digest"], &verdict["area_of"]), (&json!(digest), &json!("M")));
    for absent in ["membership", "escape_step", "connected", "sinks", "images", "error", "view"] {
        assert!(verdict.get(absent).is_none(), "{absent}");
    }
    let theorems = verdict["theorems"].to_string();
    assert!(
        theorems.contains("Rouché") && theorems.contains("Koebe") && !theorems.contains("maximum")
    );
    let [lower, upper] = ["lower", "upper"].map(|side| verdict["area"][side].as_str().unwrap());
    let text = workspace.ok("mandelcert-check b");
    assert!(
        text.starts_with("valid: ") && text.contains(&format!("{lower} <= area(M) <= {upper}"))
    );
    assert!(text.contains(&digest) && text.contains("rests on: Rouché"));
    assert_eq!(workspace.ok("mandelcert-check b --bignum --threads 1"), text);
}

#[test]
fn expectations_and_digests_must_be_met() {
    let workspace = holding("area");
    let verdict = workspace.verdict("b");
    let [lower, upper] = ["lower", "upper"].map(|side| verdict["area"][side].as_str().unwrap());
    workspace
        .ok(&format!("mandelcert-check b --expect 'area >= {lower}' --expect 'area(M)<={upper}'"));
    let less = mandelcert::internal::decimal::down(&(exact(upper) - exact("0.000000000001")), 12);
    for unmet in [format!("area >= {lower}1"), format!("area <= {less}"), "area(K) >= 0".into()] {
        workspace.fails(
            &format!("mandelcert-check b --expect 'area >= 1' --expect '{unmet}'"),
            1,
            "is not met",
        );
    }
    for unreadable in ["area > 1", "volume >= 1", "area >= one", "area >= 1,5"] {
        workspace.fails(
            &format!("mandelcert-check b --expect '{unreadable}'"),
            2,
            "write 'area(M) >= 1.5'",
        );
    }
    let digest = verdict["digest"].as_str().unwrap();
    workspace.ok(&format!("mandelcert-check b --digest {}", digest.to_uppercase()));
    workspace.fails(&format!("mandelcert-check b --digest {}", "0".repeat(64)), 1, digest);
    for unreadable in [&digest[..8], &"g".repeat(64)] {
        workspace.fails(&format!("mandelcert-check b --digest {unreadable}"), 2, "64 hex digits");
    }
}

#[test]
fn a_bound_on_another_set_is_not_one_on_the_mandelbrot_set() {
    let view = holding("picture");
    view.ok("mandelcert-check b --expect 'area(view) <= 16' --expect 'area(M) >= 0'");
    view.fails("mandelcert-check b --expect 'area <= 16'", 1, "area(M in the view)");
    view.fails("mandelcert-check b --expect 'area(M) <= 16'", 1, "is not met");
    let julia = holding("julia");
    julia.ok("mandelcert-check b --expect 'area(K) <= 16' --expect 'area >= 0'");
    julia.fails("mandelcert-check b --expect 'area(M) >= 0'", 1, "is not met");
    holding("point-inside").fails("mandelcert-check b --expect 'area >= 0'", 1, "claims no area");
}

#[test]
fn no_bundle_is_wrong_usage() {
    let workspace = Workspace::default();
    workspace.fails("mandelcert-check nowhere", 2, "no bundle at nowhere");
    workspace.fails("mandelcert-check .", 2, "no bundle at .");
    workspace.fails("mandelcert-check", 2, "<DIR>");
}

#[test]
fn every_damaged_file_is_named() {
    let workspace = holding("area");
    let files = named("area").manifest.files;
    let [gone, flipped, cut] = [0, 1, 2].map(|k| workspace.path("b").join(&files[k].path));
    fs::remove_file(gone).unwrap();
    fs::write(&flipped, fs::read(&flipped).unwrap().iter().map(|byte| !byte).collect::<Vec<_>>())
        .unwrap();
    fs::write(&cut, &fs::read(&cut).unwrap()[1..]).unwrap();
    for mode in ["", "--hashes-only"] {
        let run = workspace.run(&format!("mandelcert-check b --json {mode}"));
        let verdict: Value = serde_json::from_str(&run.out).unwrap();
        assert_eq!((run.code, &verdict["verdict"]), (1, &json!("invalid")));
        assert_eq!(verdict["error"]["file"], json!(files[0].path));
        let message = verdict["error"]["message"].as_str().unwrap();
        assert!(message.contains("it is missing"), "{message}");
        assert!(message.contains(&format!("{}: the file is damaged: its hash", files[1].path)));
        assert!(message.contains(&format!("{}: the file is damaged: its size", files[2].path)));
    }
}

#[test]
fn an_error_names_the_file_the_witness_and_the_rule() {
    let workspace = Workspace::default();
    let witness = crate::forgeries::component::disc(5, "0.1", "0.1", 40);
    crate::forgeries::component::bundle(&[&[witness]]).write(&workspace.path("b"));
    let verdict: Value =
        serde_json::from_str(&workspace.run("mandelcert-check b --json").out).unwrap();
    let message = "the disc is not shown to hold exactly one centre";
    let error = json!({"file": "added-0.bin", "claim": "component 1", "rule": "component", "message": message});
    assert_eq!(verdict, json!({"verdict": "invalid", "error": error}));
}

#[cfg(unix)]
#[test]
fn links_pipes_and_folders_are_refused() {
    for name in ["manifest.json", &named("area").manifest.files[0].path] {
        let workspace = holding("area");
        let (path, moved) = (workspace.path("b").join(name), workspace.path("moved"));
        fs::rename(&path, &moved).unwrap();
        std::os::unix::fs::symlink(&moved, &path).unwrap();
        workspace.fails("mandelcert-check b", 1, "not a plain file");
        fs::remove_file(&path).unwrap();
        assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
        workspace.fails("mandelcert-check b", 1, "not a plain file");
        fs::remove_file(&path).unwrap();
        fs::create_dir(&path).unwrap();
        workspace.fails("mandelcert-check b", 1, "not a plain file");
    }
}

#[test]
fn files_that_the_manifest_does_not_list_are_reported() {
    let workspace = holding("area");
    assert!(workspace.verdict("b").get("not_covered").is_none());
    fs::write(workspace.path("b/better.png"), "").unwrap();
    assert_eq!(workspace.verdict("b")["not_covered"], json!(["better.png"]));
    assert!(
        workspace
            .ok("mandelcert-check b --hashes-only")
            .contains("not covered: the file better.png")
    );
}

#[test]
fn commands_that_check_nothing_say_so() {
    let workspace = Workspace::default();
    named("area").claiming_area(Some("1.6000000000"), None).write(&workspace.path("b"));
    workspace.fails("mandelcert-check b", 1, "invalid");
    for line in [
        "mandelcert-check b --hashes-only",
        "mandelcert-check b --hashes-only --json",
        "mandelcert info b",
    ] {
        let out = workspace.ok(line);
        assert!(out.contains("proves nothing") && !out.contains("valid"), "{out}");
    }
    workspace.fails(
        "mandelcert-check b --hashes-only --expect 'area >= 1.6'",
        2,
        "cannot be used with",
    );
}

#[test]
fn the_list_has_the_form_that_b3sum_reads() {
    let workspace = holding("area");
    let list = workspace.ok("mandelcert-check b --list");
    assert_eq!(list.lines().count(), fs::read_dir(workspace.path("b")).unwrap().count());
    for (hash, name) in list.lines().map(|line| line.split_once("  ").unwrap()) {
        assert_eq!(
            hash,
            mandelcert_certs::hash(&fs::read(workspace.path("b").join(name)).unwrap())
        );
    }
}

#[test]
fn receipts_must_cover_every_part_once() {
    let workspace = holding("area");
    named("area").claiming_area(Some("1.0000000000"), None).write(&workspace.path("other"));
    for (name, line) in [
        ("1", "b --shard 1/3"),
        ("2", "b --shard 2/3"),
        ("3", "b --shard 3/3"),
        ("x", "other --shard 3/3"),
    ] {
        fs::write(workspace.path(name), workspace.ok(&format!("mandelcert-check {line}"))).unwrap();
    }
    let added: Value =
        serde_json::from_str(&workspace.ok("mandelcert-check b --json --receipts 3 1 2")).unwrap();
    let whole = workspace.verdict("b");
    assert_eq!((&added["area"], &added["rules"]), (&whole["area"], &whole["rules"]));
    let text = workspace.ok("mandelcert-check b --receipts 1 2 3");
    assert!(text.starts_with("attested: ") && text.contains("trusts whoever wrote the receipts"));
    workspace.fails("mandelcert-check b --receipts 1 2", 1, "the part has no receipt");
    workspace.fails("mandelcert-check b --receipts 1 2 3 2", 1, "has two receipts");
    workspace.fails(
        "mandelcert-check b --receipts 1 2 x",
        1,
        "x: the receipt is for another bundle",
    );
    workspace.fails("mandelcert-check b --receipts 1 2 b/manifest.json", 1, "not a receipt");
    workspace.fails("mandelcert-check b --receipts 1 2 3 --expect 'area >= 1.5'", 1, "is not met");
    let honest = fs::read_to_string(workspace.path("1")).unwrap();
    let part = &named("area").manifest.files[0].path;
    for (rule, why) in
        [("\"valid\"", "not a receipt"), ("\"boundary\"", "a rule that no such part uses")]
    {
        fs::write(workspace.path("rule"), honest.replace("\"component\"", rule)).unwrap();
        workspace.fails("mandelcert-check b --receipts rule 2 3", 1, why);
    }
    let mut extra: Value = serde_json::from_str(&honest.replace(part, "other.bin")).unwrap();
    extra["parts"].as_array_mut().unwrap().truncate(1);
    fs::write(workspace.path("extra"), extra.to_string()).unwrap();
    workspace.fails(
        "mandelcert-check b --receipts 1 2 3 extra",
        1,
        "that the bundle does not have",
    );
    workspace.fails("mandelcert-check b --shard 4/3", 2, "write K/N");
    holding("julia").fails("mandelcert-check b --shard 1/2", 2, "can be checked in shards");
}

#[test]
fn a_closed_pipe_ends_both_programs_quietly() {
    let workspace = holding("area");
    for line in [
        "mandelcert-check b",
        "mandelcert info b",
        "mandelcert --print man",
        "mandelcert area --lower 1 -o c",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(workspace.command(line).stdout(Stdio::from(writer)));
        assert_eq!((run.code, run.err.as_str()), (0, ""), "{line}");
    }
    workspace.ok("mandelcert-check c");
}

#[test]
fn an_expectation_that_only_receipts_meet_is_not_called_proved() {
    let workspace = Workspace::default();
    named("area").claiming_area(Some("100.0000000000"), None).write(&workspace.path("b"));
    let mut receipt: Value =
        serde_json::from_str(&workspace.ok("mandelcert-check b --shard 1/1")).unwrap();
    receipt["parts"][0][1]["area"] = "100".into();
    fs::write(workspace.path("forged"), receipt.to_string()).unwrap();
    let run = workspace.run("mandelcert-check b --expect 'area(M) >= 100' --receipts forged");
    assert!(run.code == 0 && run.out.contains("proves nothing itself"), "{run:?}");
    assert!(run.err.contains("--expect is met only on the word of the receipts"), "{run:?}");
    assert!(!workspace.ok("mandelcert-check --help").contains("the bundle proves this"));
}

#[test]
fn a_plain_area_that_a_julia_set_meets_is_pointed_out() {
    let workspace = holding("disc");
    let run = workspace.run("mandelcert-check b --expect 'area >= 1.5066'");
    let warning = "warning: \"area >= 1.5066\" is met by K, the filled Julia set of z^2 + c";
    assert!(run.code == 0 && run.err.starts_with(warning), "{run:?}");
    assert_eq!(workspace.run("mandelcert-check b --expect 'area(K) >= 1.5066'").err, "");
    assert_eq!(holding("area").run("mandelcert-check b --expect 'area >= 1.4'").err, "");
}

#[cfg(unix)]
#[test]
fn a_part_that_is_made_again_must_be_the_listed_one_from_a_program_that_succeeded() {
    use std::os::unix::fs::PermissionsExt;

    let workspace = holding("cover");
    let part = named("cover").manifest.files[0].path.clone();
    fs::rename(workspace.path(format!("b/{part}")), workspace.path("kept")).unwrap();
    fs::write(workspace.path("b/recipe.json"), "").unwrap();
    let remaking = |script: &str| {
        fs::write(workspace.path("maker"), format!("#!/bin/sh\n{script}\n")).unwrap();
        fs::set_permissions(workspace.path("maker"), fs::Permissions::from_mode(0o755)).unwrap();
        "mandelcert-check b --remake ./maker"
    };
    assert!(workspace.ok(remaking("cat kept")).starts_with("valid"));
    workspace.fails(remaking("cat kept; false"), 3, "did not make the part");
    workspace.fails(remaking("cat kept; echo"), 3, "made another part");
    workspace.fails(remaking("tr -c x x <kept"), 3, "made another part");
}
