//! The note of what made a bundle.

use std::fs;

use mandelcert_tests::Workspace;
use serde_json::{Value, json};

fn note(space: &Workspace, bundle: &str) -> String {
    fs::read_to_string(space.path(bundle).join("made-by.json")).unwrap()
}

fn info(space: &Workspace, bundle: &str) -> Value {
    serde_json::from_str(&space.ok(&format!("mandelcert info {bundle} --json"))).unwrap()
}

/// Makes a bundle, and then another from its note, in which FILE stands for `file` and a digest for
/// the bundle `private-source`.
#[track_caller]
fn is_made_again(space: &Workspace, request: &str, file: &str) {
    space.ok(&format!("mandelcert {request} -o private-first --force"));
    let (first, noted) = (info(space, "private-first"), note(space, "private-first"));
    assert!(!noted.contains("private"), "{noted}");
    let mut again = first["made_by"]["request"].as_str().unwrap().replace("FILE", file);
    if request.contains("private-source") {
        let source = info(space, "private-source");
        again = again.replace(source["digest"].as_str().unwrap(), "private-source");
    }
    space.ok(&format!("{again} -o second --force --threads 1"));
    assert_eq!(info(space, "second")["digest"], first["digest"], "{again}");
    assert_eq!(note(space, "second"), noted);
}

#[test]
fn the_noted_request_gives_the_same_digest() {
    let space = Workspace::default();
    for request in [
        "area --lower 1.49 --upper 15/8",
        "area --upper 1.9 --exterior cover --drop-parts",
        "area --max-period 2 --sampled-upper 1.6",
        "area --method tiles --level 6 --no-formulae",
        "area --method taylor --lower 1",
        "mandelbrot --size 6x4 --view '-1+i/3 @ 2/3' --boundary",
        "mandelbrot --size 4 --method cells --julia-level 5 --iterations 50",
        "julia --c '[-1.01,-0.99]' --level 6 --size 8x4",
        "julia --poly 'z^3+z/3-0.1i' --level 5 --size 4 --boundary",
        "point -1-i",
        "escape-time --c -i --size 4 --escape-radius 5/2",
    ] {
        is_made_again(&space, request, "");
    }
}

#[test]
fn a_bundle_is_named_by_its_digest_and_a_file_not_at_all() {
    let space = Workspace::default();
    space.ok("mandelcert area --lower 1.4 -o private-source");
    is_made_again(&space, "area --upper 2 --from private-source", "");
    space.ok("mandelcert julia --c -1 --level 5 --size 4 -o private-source --force");
    is_made_again(&space, "julia --from private-source --level 6", "");
    is_made_again(&space, "point 0 --in private-source", "");

    let view = "Re: -0.75\nIm: 0.25\nZoom: 3\nIterations: 100001\n";
    fs::write(space.path("private.kfr"), view).unwrap();
    is_made_again(&space, "mandelbrot --view private.kfr --size 3x2 --splits 1", "");
    assert!(note(&space, "second").contains(r#""--iterations","100001""#));
    is_made_again(&space, "escape-time --view private.kfr --size 3x2", "");

    fs::write(space.path("private.csv"), "1,2,9\n4,9,3.5\n").unwrap();
    let table = "--view private.kfr --sample corner --interior 9 --round up --transposed";
    is_made_again(&space, &format!("audit private.csv {table}"), "private.csv");
    fs::write(space.path("private.pbm"), "P1 3 2 1 0 0 1 1 0\n").unwrap();
    for flags in ["--inside white --downward --splits 1", "--c 0 --level 5", "--in private-source"]
    {
        is_made_again(&space, &format!("audit private.pbm {flags} --boundary"), "private.pbm");
    }
}

#[test]
fn shards_leave_the_same_note_and_the_checker_does_not_cover_it() {
    let space = Workspace::default();
    space.ok("mandelcert area --upper 1.80 -o whole");
    space.ok("mandelcert plan --upper 9/5 -o b");
    space.ok("mandelcert work b --shard 2/2");
    space.ok("mandelcert work b --shard 1/2");
    assert!(!space.ok("mandelcert merge b").contains("not covered"));
    assert_eq!(note(&space, "b"), note(&space, "whole"));
    assert_eq!(space.verdict("b")["not_covered"], json!(["made-by.json"]));
    let out = space.ok("mandelcert info b");
    assert!(out.contains("\nrequest, unchecked: mandelcert area --upper 1.8\n"), "{out}");
    assert!(out.contains(concat!("made by, unchecked: mandelcert ", env!("CARGO_PKG_VERSION"))));
}

#[test]
fn a_sweep_and_a_timed_run_note_what_was_asked() {
    let space = Workspace::default();
    space.ok("mandelcert sweep --count 2 --level 5 --terms 10 -o s");
    let sweep = "mandelcert sweep --first -1.25 --last 0.25 --count 2 --level 5";
    assert_eq!(info(&space, "s/c-0001")["made_by"]["request"], sweep);
    space.ok("mandelcert area --lower 1.4 --time 2m -o t");
    assert_eq!(info(&space, "t")["made_by"]["request"], "mandelcert area --lower 1.4 --time 120s");
}

#[test]
fn a_strangers_note_is_escaped_or_left_unread() {
    let space = Workspace::default();
    space.ok("mandelcert point 1 -o b");
    let (digest, path) = (info(&space, "b")["digest"].clone(), space.path("b/made-by.json"));
    let shown = |request: Value, digest: &Value| {
        let note = json!({"mandelcert": "1\nvalid: x", "request": request, "digest": digest});
        fs::write(&path, note.to_string()).unwrap();
        space.ok("mandelcert info b")
    };
    let out = shown(json!(["a\nvalid: b", "$(x)';\u{202e}"]), &digest);
    assert!(out.contains(r"mandelcert 'a\nvalid: b' '$(x)'\'';\u{202e}'"), "{out}");
    assert!(out.is_ascii() && !out.contains("\nvalid"), "{out}");
    assert!(shown(json!(["x".repeat(5000)]), &digest).contains("too long to show"));
    assert!(!shown(json!(["x".repeat(2 << 20)]), &digest).contains("made by"));
    assert!(!shown(json!(["point"]), &json!("of another bundle")).contains("made by"));
}

#[test]
fn a_users_file_of_that_name_is_kept() {
    let space = Workspace::default();
    space.ok("mandelcert point 1 -o b");
    let mine = r#"{"author": "me"}"#;
    fs::write(space.path("b/made-by.json"), mine).unwrap();
    space.fails("mandelcert point 2 -o b --force", 0, "the request is not noted");
    assert_eq!(note(&space, "b"), mine);
}

#[cfg(unix)]
#[test]
fn a_link_of_that_name_is_not_followed() {
    let space = Workspace::default();
    space.ok("mandelcert point 1 -o b");
    let before = note(&space, "b");
    fs::rename(space.path("b/made-by.json"), space.path("elsewhere")).unwrap();
    std::os::unix::fs::symlink("../elsewhere", space.path("b/made-by.json")).unwrap();
    assert!(info(&space, "b").get("made_by").is_none());
    space.ok("mandelcert point 2 -o b --force");
    assert_eq!(note(&space, "b"), before);
}
