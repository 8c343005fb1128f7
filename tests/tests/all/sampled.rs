//! The sampled bound as its users meet it: never mistaken for a theorem.

use std::fs;

use mandelcert::{Request, prove_area};
use mandelcert_tests::{Workspace, exact};
use serde_json::json;

#[test]
fn a_sampled_bound_has_its_own_key_line_and_expectation() {
    let space = Workspace::default();
    let said = space.ok("mandelcert area --sampled-upper 1.52 -o b");
    let verdict = space.verdict("b");
    let upper = verdict["sampled_area"]["upper"].as_str().unwrap();
    assert!(exact("1.5065919") < exact(upper) && exact(upper) <= exact("1.52"), "{upper}");
    assert_eq!(verdict["sampled_area"], json!({"upper": upper, "error_bits": 128}));
    assert!(verdict.get("area").is_none() && verdict.get("area_of").is_none());
    assert!(verdict["meaning"].as_str().unwrap().contains("only with high probability"));
    for text in [said, space.ok("mandelcert-check b"), space.ok("mandelcert info b")] {
        let line = text.lines().find(|line| line.contains(upper)).unwrap();
        assert!(line.contains("not a theorem") && line.contains("2^-128"), "{line}");
    }

    space.ok(&format!("mandelcert-check b --expect 'sampled area(M) <= {upper}'"));
    space.ok("mandelcert-check b --expect 'sampled area <= 1.52'");
    space.fails("mandelcert-check b --expect 'sampled area(M) <= 1.507'", 1, "is not met");
    for theorem in ["area(M) <= 17", "area <= 17", "area(M) >= 0"] {
        space.fails(&format!("mandelcert-check b --expect '{theorem}'"), 1, "not a theorem");
    }
    for nonsense in ["sampled area(K) >= 1", "sampled area(K) <= 9"] {
        space.fails(&format!("mandelcert-check b --expect '{nonsense}'"), 2, "write 'area");
    }
}

#[test]
fn a_sample_changes_nothing_of_the_theorem_beside_it() {
    let space = Workspace::default();
    space.ok("mandelcert area --lower 1.5 --upper 1.9 -o proved");
    space.ok("mandelcert area --lower 1.5 --upper 1.9 --sampled-upper 1.55 -o both");
    assert_eq!(space.verdict("proved")["area"], space.verdict("both")["area"]);
    space.fails("mandelcert-check both --expect 'area(M) <= 1.6'", 1, "is not met");
    space.fails("mandelcert-check proved --expect 'sampled area(M) <= 2'", 1, "no sampled area");
    // Released checkers accept what uses nothing new, and decline the rest.
    assert!(space.ok("mandelcert info proved").contains("format: 1"));
    assert!(space.ok("mandelcert info both").contains("format: 2"));

    space.ok("mandelcert report both --size 64 -o page.html");
    let page = fs::read_to_string(space.path("page.html")).unwrap();
    let section = |id: &str| {
        page.split(&format!("<section id=\"{id}\">"))
            .nth(1)
            .unwrap()
            .split("</section>")
            .next()
            .unwrap()
    };
    let upper = space.verdict("both")["sampled_area"]["upper"].as_str().unwrap().to_owned();
    assert!(!section("statement").contains(&upper));
    assert!(section("sampled").contains(&upper) && section("sampled").contains("not a theorem"));
    assert!(section("bounds").contains("class=\"bound sampled\""));
}

#[test]
fn the_tiles_of_a_net_are_drawn_and_its_strata_are_not() {
    let space = Workspace::default();
    space.ok("mandelcert area --sampled-upper 1.55 -o b");
    let far = space.ok("mandelcert render b --view '1.5-1.5i @ 0.5' --size 4 -o far.png");
    assert!(far.contains("0 pixels inside, 16 outside, 0 unknown"), "{far}");
    let near = space.ok("mandelcert render b --view '0.0001+1.0001i @ 1e-6' --size 4 -o near.png");
    assert!(near.contains("0 pixels inside, 0 outside, 16 unknown"), "{near}");
}

#[test]
fn each_level_reaches_its_forecast_at_the_first_attempt() {
    let space = Workspace::default();
    for bound in ["100", "9", "4", "2.5", "1.9", "1.7", "1.6", "1.55", "1.53", "1.515"] {
        let run = space.run(&format!("mandelcert area --sampled-upper {bound} -o {bound}"));
        assert!(run.code == 0 && !run.err.contains("planned again"), "{bound}: {run:?}");
        let upper = exact(space.verdict(bound)["sampled_area"]["upper"].as_str().unwrap());
        assert!(exact("1.5065919") < upper && upper <= exact(bound));
    }
}

#[test]
fn a_request_that_cannot_be_met_says_why() {
    let space = Workspace::default();
    space.fails("mandelcert area --sampled-upper 1.5065 -o b", 2, "contradicts the best estimate");
    space.fails("mandelcert area --sampled-upper 1.506592 -o b", 2, "samples end at");
    space.fails("mandelcert area --upper 1.51 -o b", 2, "--sampled-upper goes further");
    space.fails("mandelcert area --sampled-upper 1.6 --method tiles -o b", 2, "--sampled-upper");
    space.fails("mandelcert area --sampled-upper 1.6 --time 1s -o b", 2, "cannot be used with");
    assert!(!space.path("b").exists());
}

#[test]
fn the_library_offers_it_under_its_own_name() {
    let space = Workspace::default();
    let request = Request::default().at_most(exact("3")).sampled_at_most(exact("1.6"));
    let verdict = prove_area(request, space.path("b")).unwrap();
    assert!(*verdict.sampled_upper().unwrap() <= exact("1.6"));
    assert!(*verdict.upper().unwrap() > exact("1.7"));
}

#[test]
fn receipts_add_up_to_the_same_bound_and_must_count_what_is_given_up() {
    let space = Workspace::default();
    space.ok("mandelcert area --sampled-upper 1.55 -o b");
    for k in [1, 2] {
        let receipt = space.ok(&format!("mandelcert-check b --shard {k}/2"));
        fs::write(space.path(format!("{k}.json")), &receipt).unwrap();
        let uncounted = receipt.split("\"given_up\":").enumerate().map(|(k, piece)| match k {
            0 => piece,
            _ => piece.split_once(',').unwrap().1,
        });
        fs::write(space.path(format!("{k}-uncounted.json")), uncounted.collect::<String>())
            .unwrap();
    }
    let added = space.ok("mandelcert-check b --receipts 1.json 2.json");
    let line = space.verdict("b")["statement"][1].as_str().unwrap().to_owned();
    assert!(added.starts_with("attested") && added.contains(&line), "{added}");
    let uncounted = "mandelcert-check b --receipts 1-uncounted.json 2-uncounted.json";
    space.fails(uncounted, 1, "its receipt does not fit its role");
}
