//! Lower bounds and black pixels by the multiplier rule.

use std::{f64::consts::PI, fs, path::Path};

use mandelcert_certs::{Manifest, Role};
use mandelcert_tests::{Forgery, Workspace, repository};
use serde_json::{Value, json};

use crate::bundles::{ends, run, status, vector, verdict, verdict_on};

fn lower(verdict: &Value) -> f64 {
    verdict["area"]["lower"].as_str().unwrap().parse().unwrap()
}

fn expecting(bundle: &Path, bound: &str) -> (i32, Value) {
    let expectation = format!("area(M) >= {bound}");
    let run = run(bundle, &["--json", "--only-expected", "--expect", &expectation]);
    (run.code, serde_json::from_str(&run.out).unwrap())
}

#[test]
#[ignore = "needs Coq"]
fn the_published_bundles_give_what_is_expected_and_little_more() {
    for (name, bound, too_much) in
        [("area", "1.50", 1.502), ("area", "1.5032", 1.5042), ("four-places", "1.50", 1.502)]
    {
        let (code, found) = expecting(&repository().join("certs/published").join(name), bound);
        assert_eq!((code, status(&found, "--expect")), (0, &json!("confirmed")));
        assert!((bound.parse().unwrap()..too_much).contains(&lower(&found)), "{found}");
    }
}

/// The areas of the components of the periods 1 and 2 are known exactly, and those up to 3 sum to 1.43097.
#[test]
#[ignore = "needs Coq"]
fn the_bound_is_just_below_the_area_of_the_listed_components() {
    for (period, area) in [(1, 6.0 * PI / 16.0), (2, 7.0 * PI / 16.0), (3, 1.43099)] {
        let workspace = Workspace::default();
        workspace.ok(&format!("mandelcert area --max-period {period} -o b"));
        let bundle = workspace.path("b");
        let (code, found) = verdict(&bundle);
        assert_eq!((code, status(&found, "area.lower")), (3, &json!("not confirmed")));
        assert!((area - 1e-4..area).contains(&lower(&found)), "{found}");

        let (code, found) = expecting(&bundle, &format!("{:.4}", area + 1e-4));
        assert!(code == 1 && (area - 1e-4..area).contains(&lower(&found)), "{found}");
        let weaker = format!("{:.10}", area - 1e-3);
        assert_eq!(verdict_on(&Forgery::of(&bundle).claiming_area(Some(&weaker), None)).0, 0);
    }
}

#[test]
#[ignore = "needs Coq"]
fn the_threads_and_a_repeated_part_change_nothing() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --lower 1.49 -o b");
    let honest = Forgery::of(workspace.path("b")).claiming_area(Some("1.4800000000"), None);
    honest.write(&workspace.path("once"));
    let threads = |count| run(&workspace.path("once"), &["--threads", count]).out;
    assert_eq!(threads("1"), threads("5"));

    let again = honest.contents[honest.first(Role::Components)].clone();
    let twice = verdict_on(&honest.clone().with_bytes(Role::Components, again));
    assert_eq!((twice.0, &twice.1["area"]), (0, &verdict_on(&honest).1["area"]));
}

/// Most of these forgeries claim only 0. So each is asked for a bound that its trick would give.
#[test]
#[ignore = "needs Coq"]
fn no_forged_lower_bound_is_confirmed() {
    const TRICKS: [(&str, &str); 11] = [
        ("component-twice", "0.2"),
        ("component-mirrored", "0.2"),
        ("component-period", "0.0001"),
        ("component.a-component-listed-twice.8", "1.24"),
        ("component.a-component-listed-twice.9", "1.24"),
        ("component.a-component-listed-twice", "0.06"),
        ("component.one-centre-in-two-discs", "0.06"),
        ("component.a-real-centre-passed-off", "0.0005"),
        ("component.a-multiple-of-the-true-period", "0.0001"),
        ("component.an-orbit-that-escapes", "0.0001"),
        ("component.the-mirror-image-listed", "0.06"),
    ];
    let mut seen = 0;
    for bundle in fs::read_dir(vector("invalid")).unwrap().map(|entry| entry.unwrap().path()) {
        let name = bundle.file_name().unwrap().to_str().unwrap();
        let manifest = Manifest::parse(&fs::read(bundle.join("manifest.json")).unwrap());
        let claimed = manifest.ok().and_then(|manifest| manifest.claims.area?.lower);
        let trick = TRICKS.iter().find(|(start, _)| name.starts_with(start)).map(|x| x.1.into());
        // These lack a part or repeat one, and the bound that they claim is still true.
        let is_true = name.starts_with("parts.a-part-that-is-dropped-or-repeated");
        let is_more_than_0 = |bound: &String| bound.parse::<f64>().is_ok_and(|x| x > 0.0);
        if let Some(bound) = trick.or(claimed.filter(is_more_than_0)).filter(|_| !is_true) {
            let (code, found) = expecting(&bundle, &bound);
            assert!(matches!(code, 1 | 3), "{name}: {found}");
            seen += usize::from(code == 1);
        }
    }
    assert!(seen >= 20, "{seen}");
}

#[test]
#[ignore = "needs Coq"]
fn a_damaged_list_of_components_is_named() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --max-period 3 -o b");
    let honest = Forgery::of(workspace.path("b")).claiming_area(Some("1.0000000000"), None);
    let (bundle, whole) = (workspace.path("forged"), honest.contents[0].clone());
    let mut forged = honest.clone();
    for length in 0..whole.len() {
        forged.contents[0] = whole[..length].to_vec();
        forged.write(&bundle);
        ends(&bundle, &[], 1, "components-00000.bin: the part is cut short");
    }
    // No flipped bit may end the program without a verdict.
    for bit in 0..8 * whole.len() {
        forged.contents[0].clone_from(&whole);
        forged.contents[0][bit / 8] ^= 1 << (bit % 8);
        forged.write(&bundle);
        let run = run(&bundle, &["--only-expected", "--expect", "area(M) >= 0"]);
        assert!(matches!(run.code, 0 | 1) && run.err.is_empty(), "{bit}: {run:?}");
    }
}

/// With so few iterations the return rule confirms few of these pixels.
#[test]
#[ignore = "needs Coq"]
fn black_pixels_are_confirmed_up_to_the_edge_of_a_component() {
    for view in ["-0.125+0.6495i @ 0.01", "-1.7549 @ 0.03", "-1.25 @ 1e-4", "0.2499 @ 1e-3"] {
        let workspace = Workspace::default();
        workspace.ok(&format!("mandelcert mandelbrot --view '{view}' --size 31 -o b"));
        let claimed = workspace.verdict("b")["images"][0]["inside"].as_u64().unwrap();
        let run = run(&workspace.path("b"), &["--json", "--iterations", "200"]);
        let found: Value = serde_json::from_str(&run.out).unwrap();
        let proved = found["images"][0]["inside"].as_u64().unwrap();
        assert!(claimed > 50 && 100 * proved >= 97 * claimed, "{view}: {proved} of {claimed}");
    }
    let workspace = Workspace::default();
    workspace.ok("mandelcert point -1.7601 -o b");
    ends(&workspace.path("b"), &["--iterations", "3"], 3, "  confirmed: every point");
}

#[test]
#[ignore = "needs Coq"]
fn no_claim_weakens_an_expectation_and_no_expectation_a_claim() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --max-period 2 -o b");
    let claiming = |bound| {
        let forged = workspace.path(bound);
        Forgery::of(workspace.path("b")).claiming_area(Some(bound), None).write(&forged);
        forged
    };
    ends(&claiming("1.3744000000"), &["--expect", "area(M) >= 1.2"], 0, "valid");
    assert_eq!(expecting(&claiming("1.3744100000"), "1.374415").0, 0);
}

#[test]
#[ignore = "needs Coq"]
fn a_component_that_is_listed_many_times_counts_once() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --max-period 1 -o b");
    let once = Forgery::of(workspace.path("b")).claiming_area(Some("1.1000000000"), None);
    let part = once.contents[0].clone();
    let many = (0..300).fold(once.clone(), |x, _| x.with_bytes(Role::Components, part.clone()));
    assert_eq!(verdict_on(&many).1["area"], verdict_on(&once).1["area"]);
}
