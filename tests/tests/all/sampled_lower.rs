//! `mandelcert area --sampled-lower`

use std::fs;

use mandelcert::{Request, prove_area};
use mandelcert_tests::{Forgery, Workspace, exact};
use serde_json::json;

fn lower(space: &Workspace, bundle: &str) -> String {
    space.verdict(bundle)["sampled_area"]["lower"].as_str().unwrap().to_owned()
}

#[test]
fn it_is_never_mistaken_for_a_theorem() {
    let space = Workspace::default();
    let said = space.ok("mandelcert area --sampled-lower 1.505 -o b");
    let (verdict, lower) = (space.verdict("b"), lower(&space, "b"));
    assert_eq!(verdict["sampled_area"], json!({"lower": lower, "error_bits": 128}));
    assert!(exact(verdict["area"]["lower"].as_str().unwrap()) < exact("1.505"));
    assert!(verdict["meaning"].as_str().unwrap().contains("only with high probability"));
    for text in [said, space.ok("mandelcert-check b"), space.ok("mandelcert info b")] {
        let line = text.lines().find(|line| line.contains(&lower)).unwrap();
        assert!(line.contains("not a theorem") && line.contains("2^-128"), "{line}");
    }
    space.ok("mandelcert-check b --expect 'sampled area(M) >= 1.505'");
    space.fails("mandelcert-check b --expect 'area(M) >= 1.505'", 1, "not a theorem");
    space.fails("mandelcert-check b --expect 'sampled area(M) >= 1.5066'", 1, "is not met");
    space.fails("mandelcert-check b --expect 'sampled area(M) <= 9'", 1, "is not met");
    space.ok("mandelcert report b --size 64 -o page.html");
    let page = fs::read_to_string(space.path("page.html")).unwrap();
    let (theorems, sampled) = page.split_once("<section id=\"sampled\">").unwrap();
    assert!(!theorems.split_once("<body").unwrap().1.contains(&lower) && sampled.contains(&lower));
}

#[test]
fn each_bound_is_reached_at_the_first_attempt_and_is_below_the_area() {
    let space = Workspace::default();
    for bound in ["0", "1.5", "1.504", "1.506", "1.5063"] {
        let run = space.run(&format!("mandelcert area --sampled-lower {bound} -o {bound}"));
        assert!(run.code == 0 && !run.err.contains("planned again"), "{bound}: {run:?}");
        let lower = exact(&lower(&space, bound));
        assert!(exact(bound) <= lower && lower < exact("1.5065919"));
        assert!(Forgery::exactly(space.path(bound)).is_confirmed());
    }
}

#[test]
fn it_combines_with_other_bounds_and_is_kept_when_they_are_tightened() {
    let space = Workspace::default();
    let said =
        space.ok("mandelcert area --lower 1.505 --sampled-lower 1.506 --sampled-upper 1.55 -o a");
    assert!(said.contains("for each try on each side"), "{said}");
    space.ok("mandelcert area --upper 3 --from a -o b");
    space.ok("mandelcert area --lower 1.5062 --from b -o c");
    space.ok("mandelcert area --sampled-lower 1.5063 --from c -o d");
    assert_eq!(lower(&space, "a"), lower(&space, "b"));
    space.ok("mandelcert-check c --expect '1.506 <= sampled area(M) <= 1.55'");
    space.ok("mandelcert-check d --expect '1.5063 <= sampled area <= 1.55' --expect '1.5062 <= area <= 3'");
}

#[test]
fn shards_and_receipts_give_the_same_bound() {
    let space = Workspace::default();
    space.ok("mandelcert area --sampled-lower 1.506 -o whole");
    space.ok("mandelcert plan --sampled-lower 1.506 -o b");
    for shard in ["2/2", "1/2"] {
        space.ok(&format!("mandelcert work b --shard {shard}"));
    }
    space.ok("mandelcert merge b");
    assert_eq!(space.verdict("b")["digest"], space.verdict("whole")["digest"]);
    let receipt = space.ok("mandelcert-check b --shard 1/1");
    fs::write(space.path("r"), &receipt).unwrap();
    assert_eq!(lower(&space, "b --receipts r"), lower(&space, "whole"));
    fs::write(space.path("r"), receipt.replacen("\"rules\"", "\"given_up\":1,\"rules\"", 1))
        .unwrap();
    space.fails("mandelcert-check b --receipts r", 1, "its receipt does not fit its role");
}

#[test]
fn a_request_that_cannot_be_met_says_why() {
    let space = Workspace::default();
    for (flags, cause) in [
        ("1.5066", "contradicts the best estimate"),
        ("1.506591", "the search ends at"),
        ("1.5 --max-period 9", "needs components of all periods"),
        ("1.5 --method tiles", "--sampled-lower"),
        ("1.5 --time 1s", "cannot be used with"),
    ] {
        space.fails(&format!("mandelcert area -o b --sampled-lower {flags}"), 2, cause);
    }
    assert!(!space.path("b").exists());
}

#[test]
fn the_library_offers_it_under_its_own_name() {
    let space = Workspace::default();
    let request = Request::default().sampled_at_least(exact("1.505"));
    assert_eq!(request.to_string(), "1.505 <= sampled area(M)");
    let verdict = prove_area(request, space.path("b")).unwrap();
    assert!(
        *verdict.lower().unwrap() < exact("1.505")
            && *verdict.sampled_lower().unwrap() >= exact("1.505")
    );
}
