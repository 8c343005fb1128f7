//! The program, as a user runs it.

use std::{fs, path::Path, process::Command};

use crate::{copy::Copy, stored::unpacked};

#[track_caller]
fn says(bundle: &Path, flags: &[&str], code: i32, text: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mandelcert-minimal"));
    let output = command.arg(bundle).args(flags).output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(
        output.status.code() == Some(code) && said.contains(text),
        "{:?}: {said}",
        output.status
    );
    assert_eq!(said.contains("every claim is confirmed"), code == 0);
    said
}

#[test]
fn each_claim_is_said_in_words_with_its_set() {
    for (vector, lines) in [
        (
            "area",
            &[
                "subject: M, the Mandelbrot set\n",
                "\nconfirmed: area(M) >= 1.",
                "\nconfirmed: area(M) <= ",
            ][..],
        ),
        (
            "sampled",
            &["\nconfirmed: sampled, and not a theorem: area(M) <= ", "a chance below 2^-128 of"],
        ),
        ("picture", &["\nview: [", "\nconfirmed: area(M in the view) >= "]),
        (
            "julia",
            &[
                "for c = (-1) + (0)i\nwhere a coefficient is a rectangle",
                "\nconfirmed: area(K) >= ",
                "\nconfirmed: K is connected\n",
            ],
        ),
        ("critical", &["\nconfirmed: K is disconnected\n"]),
        ("point-inside", &["is inside M\n", "attracting cycle of exact period"]),
        ("point-outside", &["is outside M\n", "first has |z_n| > 2 at n = "]),
        ("audit", &["which is not certified"]),
        ("times-plain", &["the least n >= 1 with |z_n| > 2 is as listed", " pixels\n"]),
    ] {
        let said = says(unpacked(&format!("valid/{vector}")).path(), &[], 0, "digest: ");
        lines.iter().for_each(|line| assert!(said.contains(line), "{line}: {said}"));
    }
}

#[test]
fn what_is_no_bundle_or_is_damaged() {
    let copy = Copy::of("valid/area").write();
    let (bundle, part) = (copy.path(), copy.path().join("exterior-00001.bin"));
    says(&bundle.join("nowhere"), &[], 2, "there is no ");
    says(bundle, &["--nonsense"], 2, "unexpected argument");

    let mut bytes = fs::read(&part).unwrap();
    bytes[0] ^= 1;
    fs::write(&part, bytes).unwrap();
    let said = says(bundle, &[], 1, "failed: exterior-00001.bin: the file is damaged");
    assert!(!said.contains("\nconfirmed"));
    fs::remove_file(&part).unwrap();
    says(bundle, &[], 1, "exterior-00001.bin is missing");
    // A missing file is found before any other is read.
    fs::write(bundle.join("components-00000.bin"), "").unwrap();
    says(bundle, &[], 1, "exterior-00001.bin is missing");
    fs::write(bundle.join("recipe.json"), "").unwrap();
    says(bundle, &[], 3, "exterior-00001.bin was dropped");

    fs::write(bundle.join("manifest.json"), r#"{"format": 99, "future": 1}"#).unwrap();
    says(bundle, &[], 3, "the format is newer");
    fs::write(bundle.join("manifest.json"), "{").unwrap();
    says(bundle, &[], 1, "manifest.json: EOF");
    // A stranger's key cannot begin a line.
    fs::write(bundle.join("manifest.json"), r#"{"\nconfirmed\u202e": 1}"#).unwrap();
    says(bundle, &[], 1, r"unknown field `\nconfirmed\u{202e}`");
}

#[test]
fn a_size_that_is_not_the_files() {
    let copy = Copy::of("valid/tiles").write();
    let path = copy.path().join("manifest.json");
    fs::write(&path, fs::read_to_string(&path).unwrap().replace("\"size\":", "\"size\":1"))
        .unwrap();
    says(copy.path(), &[], 1, "the file is damaged");
}

#[test]
fn a_listed_file_needs_its_claim() {
    for (vector, claim) in
        [("picture", "images"), ("audit", "audit"), ("times-plain", "escape_times")]
    {
        let mut copy = Copy::of(&format!("valid/{vector}"));
        copy.manifest["claims"].as_object_mut().unwrap().remove(claim);
        says(copy.write().path(), &[], 1, "of which the manifest claims nothing");
    }
}

#[test]
fn chosen_parts_are_checked_and_confirm_nothing() {
    for (vector, part) in [
        ("area", "components-00000.bin"),
        ("area", "exterior-00001.bin"),
        ("cover", "cover-00000.bin"),
        ("sampled", "net-00001.bin"),
        ("sampled", "answers-00002.bin"),
        ("boundary", "boundary-00000.bin"),
        ("times-deep", "times-00000.bin"),
    ] {
        let mut copy = Copy::of(&format!("valid/{vector}")).impatient();
        let said = says(copy.write().path(), &["--part", part], 3, "its witnesses hold");
        assert!(said.ends_with("which confirms no claim\n") && !said.contains("confirmed"));

        let files = copy.manifest["files"].as_array().unwrap();
        copy.contents[files.iter().position(|file| file["path"] == part).unwrap()].push(0);
        says(copy.write().path(), &["--part", part], 1, "the part has trailing bytes");
    }
    let julia = unpacked("valid/julia");
    says(julia.path(), &["--part", "cells-00000.bin"], 2, "is checked only with its bundle");
    says(julia.path(), &["--part", "nothing.bin"], 2, "is no part of this bundle");
}

#[test]
fn a_part_from_elsewhere_is_found_by_its_hash() {
    let (copy, elsewhere) = (Copy::of("valid/cover").write(), tempfile::TempDir::new().unwrap());
    let part = elsewhere.path().join("part.bin");
    fs::rename(copy.path().join("cover-00000.bin"), &part).unwrap();
    let flags = ["--part", part.to_str().unwrap()];
    says(copy.path(), &flags, 3, "cover-00000.bin: its hash is right");
    fs::write(&part, "other bytes").unwrap();
    says(copy.path(), &flags, 2, "is no part of this bundle");
    says(copy.path(), &["--part", "cover-00000.bin"], 1, "cover-00000.bin is missing");
}

#[test]
fn a_side_whose_ends_are_exchanged() {
    for side in ["re", "im"] {
        let mut copy = Copy::of("valid/picture");
        copy.manifest["region"]["view"][side].as_array_mut().unwrap().reverse();
        says(copy.write().path(), &[], 1, "the ends of a side are in the wrong order");
    }
}

#[test]
fn a_fault_is_told_with_its_place() {
    for (vector, place) in [("picture", "tile ("), ("times-plain", "pixel (")] {
        let mut copy = Copy::of(&format!("valid/{vector}")).impatient();
        copy.manifest["region"]["view"]["re"][0] = "-100".into();
        says(copy.write().path(), &[], 1, place);
    }
}

/// The orbit is proved not to escape in 10 iterations, which says nothing of the 11th.
#[test]
fn a_count_past_the_last_iteration_is_undecided() {
    let mut copy =
        Copy::of("valid/perturbation.another-programs-entry-is-judged-as-the-page-says.8");
    let table = copy.first("table").unwrap();
    copy.contents[table] = vec![1, 11];
    assert_eq!(copy.check().0, 0);
    copy.contents[table] = vec![1, 12];
    assert_eq!(copy.check().0, 1);
    copy.manifest["claims"]["audit"]["wrong"] = 0.into();
    copy.manifest["claims"]["audit"]["undecided"] = 1.into();
    assert_eq!(copy.check().0, 0);
}

#[test]
fn a_path_out_of_the_bundle_and_a_number_with_other_signs() {
    let copy = Copy::of("valid/picture").write();
    let path = copy.path().join("manifest.json");
    let text = fs::read_to_string(&path).unwrap();
    fs::write(&path, text.replace("\"tiles-", "\"./tiles-")).unwrap();
    says(copy.path(), &[], 1, "is not a plain file name");
    let mut copy = Copy::of("valid/picture");
    copy.manifest["region"]["view"]["re"][1] = "1/-1".into();
    says(copy.write().path(), &[], 1, "is not a number");
}

#[test]
fn a_long_period_is_given_up_at_once() {
    let mut copy = Copy::of("valid/area");
    copy.manifest["files"][0]["steps"] = 0.into();
    says(copy.write().path(), &["--part", "components-00000.bin"], 1, "it takes more work");
}
