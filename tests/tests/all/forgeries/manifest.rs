//! Faults in a manifest.

use std::fs;

use mandelcert_certs::{Claims, Rect, Region, Role, claims::Area};
use mandelcert_tests::Workspace;

use super::component::{bundle, cardioid};

/// Writes an honest bundle as `b`, and replaces a text in its manifest.
fn edited(from: &str, to: &str) -> Workspace {
    let workspace = Workspace::default();
    bundle(&[&[cardioid()]]).write(&workspace.path("b"));
    let path = workspace.path("b/manifest.json");
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.contains(from), "{from}");
    fs::write(&path, text.replacen(from, to, 1)).unwrap();
    workspace
}

#[test]
fn texts_that_are_not_the_one_form() {
    edited("{", "{ ").ok("mandelcert-check b");
    edited("\"0.0", "\"000.0").ok("mandelcert-check b");
    edited("\"format", "\"\\u0066ormat").ok("mandelcert-check b");
    for (from, to, message) in [
        ("{", "\u{feff}{", "saved again with a byte-order mark"),
        ("\n", "\r\n", "saved again with CRLF"),
        ("{", "{\"format\": 1,", "duplicate field `format`"),
        ("\"lower\"", "\"lower\": \"1.6000000000\", \"lower\"", "duplicate field `lower`"),
        ("{", "{\"skip_checks\": true,", "unknown field `skip_checks`"),
        ("\"role\"", "\"tolerance\": 1, \"role\"", "unknown field `tolerance`"),
        ("\"area\"", "\"sinks\": null, \"area\"", "not in the one form"),
        ("\"area\"", "\"images\": [], \"area\"", "not in the one form"),
        ("\"format\": 1", "\"format\": 0", "there is no format version 0"),
        ("\"0.0000000000\"", "\"0.000000000\"", "not a decimal of at least ten places"),
        ("\"0.0000000000\"", "\"-1.0000000000\"", "not a decimal of at least ten places"),
        ("\"0.0000000000\"", "\".00000000000\"", "not a decimal of at least ten places"),
        ("\"0.0000000000\"", "\"0.00000_00000\"", "not a decimal of at least ten places"),
        ("\"blake3\": \"", "\"blake3\": \"0", "is not 64 hex digits"),
    ] {
        edited(from, to).fails("mandelcert-check b", 1, message);
    }
    let hash = bundle(&[&[cardioid()]]).manifest.files[0].blake3.clone();
    edited(&hash, &hash.to_uppercase()).fails("mandelcert-check b", 1, "is not 64 hex digits");
    let zero = |length: usize| edited("0.0000000000", &format!("0.{}", "0".repeat(length - 2)));
    zero(1 << 16).ok("mandelcert-check b");
    zero((1 << 16) + 1).fails("mandelcert-check b", 1, "not a decimal of at least ten places");
}

#[test]
fn numbers_that_are_not_in_lowest_terms() {
    let view =
        |re: &str| format!("{{\"region\": {{\"view\": {{\"re\": {re}, \"im\": [\"0\", \"0\"]}}}},");
    for re in ["2/4", "1/0", "+1", "-0", "01", "0.5", "1e999999999", " 1", &"1".repeat(70_000)] {
        edited("{", &view(&format!("[\"{re}\", \"9\"]"))).fails(
            "mandelcert-check b",
            1,
            "lowest terms",
        );
    }
    let backwards = view("[\"1\", \"0\"]");
    let upside_down = backwards
        .replace("\"re\"", "\"was\"")
        .replace("\"im\"", "\"re\"")
        .replace("\"was\"", "\"im\"");
    for region in [backwards, upside_down] {
        edited("{", &region).fails("mandelcert-check b", 1, "runs backwards");
    }
}

#[test]
fn paths_that_lead_elsewhere() {
    for path in
        ["/etc/passwd", "../b/added-0.bin", "./added-0.bin", "..", "", "a\\\\b", "A.bin", "-x"]
    {
        edited("added-0.bin", path).fails("mandelcert-check b", 1, "is not a plain file name");
    }
    edited("added-0.bin", "manifest.json").fails("mandelcert-check b", 1, "is repeated");
    let mut twice = bundle(&[&[cardioid()], &[cardioid()]]);
    twice.manifest.files[1].path = twice.manifest.files[0].path.clone();
    twice.rejected("the name added-0.bin is repeated");
}

#[test]
fn the_longest_name() {
    let named = |length: usize| {
        let mut forged = bundle(&[&[cardioid()]]);
        forged.manifest.files[0].path = "a".repeat(length);
        forged
    };
    named(64).check().unwrap();
    named(65).rejected("is not a plain file name");
}

/// The bytes up to the listed size have the listed hash.
#[test]
fn a_file_that_goes_on_past_its_size() {
    let workspace = edited("{", "{");
    let path = workspace.path("b/added-0.bin");
    let mut bytes = fs::read(&path).unwrap();
    bytes.push(0);
    fs::write(&path, bytes).unwrap();
    workspace.fails("mandelcert-check b", 1, "its size is not the manifest's");
}

#[test]
fn a_newer_format_is_declined_whatever_it_holds() {
    let newer = edited("\"format\": 1", "\"novelty\": [], \"format\": 4");
    newer.fails("mandelcert-check b --json", 3, "\"verdict\":\"declined\"");
    newer.fails("mandelcert-check b", 3, "format 4 is newer than 3");
    fs::write(newer.path("b/manifest.json"), "[2]").unwrap();
    newer.fails("mandelcert-check b", 1, "it is not a JSON object");
}

#[test]
fn text_from_a_bundle_cannot_steer_the_terminal() {
    let hostile = "\\u001b[2K\\nvalid: every claim holds\\u202e";
    let cases = [
        edited("\"role\"", &format!("\"{hostile}\"")),
        edited("added-0.bin", hostile),
        edited("0.0000000000", hostile),
        edited("\"role\"", &format!("\"{}\"", " ".repeat(9000))),
    ];
    for workspace in cases {
        for line in ["mandelcert-check b", "mandelcert info b"] {
            let run = workspace.run(line);
            let text = run.out + &run.err;
            assert!(run.code != 0 && text.lines().count() == 1 && text.len() < 400, "{text}");
            assert!(text.trim_end().bytes().all(|byte| (b' '..=b'~').contains(&byte)), "{text}");
        }
    }
    let workspace = edited("{", "{");
    fs::write(workspace.path("b/x\n\u{1b}[Avalid: forged"), "").unwrap();
    let out = workspace.ok("mandelcert-check b");
    assert!(
        out.contains("not covered: the file")
            && !out.contains('\u{1b}')
            && !out.contains("valid: forged")
    );
    assert_eq!(out.lines().filter(|line| line.starts_with("valid")).count(), 1);
    let name = "b\u{1b}[2J\nvalid: forged";
    fs::rename(workspace.path("b"), workspace.path(name)).unwrap();
    let out = workspace.ok(&format!("mandelcert info '{name}'"));
    assert!(out.ends_with("mandelcert-check $'b\\x1b[2J\\nvalid: forged'\n"), "{out}");
    let missing = workspace.run("mandelcert info c\u{1b}[2J");
    assert!(missing.code == 2 && !missing.err.contains('\u{1b}'));
}

#[test]
fn a_bundle_with_no_claim() {
    let mut silent = bundle(&[&[cardioid()]]);
    silent.manifest.claims = Claims::default();
    silent.rejected("the bundle claims nothing");
    silent.manifest.claims.area = Some(Area::default());
    silent.rejected("area: the claim does not follow");
    bundle(&[]).rejected("area.lower: the claim does not follow");
}

#[test]
fn a_claim_of_another_kind() {
    let honest = bundle(&[&[cardioid()]]);
    let with = |edit: fn(&mut Claims)| {
        let mut forged = honest.clone();
        edit(&mut forged.manifest.claims);
        forged
    };
    let inside = |claims: &mut Claims| {
        claims.membership = Some(mandelcert_certs::claims::Membership::Inside)
    };
    with(inside).rejected("membership: the claim does not follow");
    with(|claims| claims.period = Some(1)).rejected("period: the claim does not follow");
    with(|claims| claims.connected = Some(true)).rejected("connected: the claim does not follow");
    with(|claims| claims.sinks = Some(0)).rejected("sinks: the claim does not follow");
    with(|claims| claims.images = vec![Default::default()]).rejected("names no listed file");
    with(|claims| claims.images = vec![Default::default(); 2]).rejected("more than one image");
    with(|claims| claims.audit = Some(Default::default())).rejected("names no listed file");
}

#[test]
fn a_part_that_is_about_something_else() {
    let misfit = "its role does not fit the subject and the region";
    let mut in_view = bundle(&[&[cardioid()]]);
    in_view.manifest.region = Some(Region { view: Rect::square((1, 100)), size: None });
    in_view.rejected(misfit);
    let mut of_julia = bundle(&[&[cardioid()]]);
    of_julia.manifest.subject = crate::vectors::named("julia").manifest.subject;
    of_julia.rejected(misfit);
    for role in [Role::Exterior, Role::Tiles] {
        of_julia.manifest.files[0].role = role;
        of_julia.rejected(misfit);
    }
    for role in [Role::Cells, Role::Image, Role::Audited] {
        bundle(&[&[cardioid()]]).with_bytes(role, vec![]).rejected(misfit);
    }
}
