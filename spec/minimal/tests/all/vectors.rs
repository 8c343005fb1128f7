//! The test vectors, the bundles of each released format, and the quick published ones.

use std::fs;

use crate::{
    copy::{Copy, check, repository, vectors},
    stored::unpacked,
};

#[test]
fn every_claim_of_every_valid_vector_is_confirmed() {
    let valid = vectors("valid");
    assert!(valid.len() > 300);
    for (name, expected) in valid {
        let (code, out) = check(unpacked(&name).path());
        assert_eq!(code, 0, "{name}: {out}");
        assert!(out.starts_with(&format!("digest: {}\n", expected["digest"].as_str().unwrap())));
        // Each claim has its line, and a claim on the area has one for each bound. So has each cycle, and its area.
        let claims = Copy::of(&name).manifest["claims"].as_object().unwrap().clone();
        let bounds = claims.get("area").map_or(1, |area| area.as_object().unwrap().len());
        let cycles = claims.get("cycles").and_then(|x| x.as_array()).into_iter().flatten();
        let of_cycles: usize =
            cycles.map(|cycle| 1 + usize::from(cycle.get("area").is_some())).sum();
        assert_eq!(
            out.matches("\nconfirmed: ").count(),
            claims.len() + bounds - 1 + of_cycles,
            "{name}: {out}"
        );
    }
}

#[test]
fn released_formats_are_confirmed() {
    for version in ["tests/formats/1", "tests/formats/2", "tests/formats/3"] {
        for bundle in fs::read_dir(repository(version)).unwrap().map(|entry| entry.unwrap().path())
        {
            let (code, out) = check(&bundle);
            assert_eq!(code, 0, "{bundle:?}: {out}");
        }
    }
}

#[test]
fn the_quick_published_bundles_are_confirmed() {
    for name in ["boundary", "julia", "mandelbrot"] {
        let (code, out) = check(&repository("certs/published").join(name));
        assert_eq!(code, 0, "{name}: {out}");
    }
}

/// Faults of form, steps and limits. They make no claim false, so the minimal checker need not see them.
const NO_THEOREM: &[&str] = &[
    "a bound is not a decimal of at least ten places",
    "a number is not n or n/d in lowest terms",
    "a pixel stands in two parts",
    "a split holds no proved leaf",
    "a value is not in the one form that the format allows",
    "a witness belongs to no leaf",
    "an integer is not in its shortest form",
    "bytes follow the last witness",
    "is not a plain file name",
    "a family, a lattice or a tolerance needs a bailout",
    "it has a key or a role that format version",
    "the tolerance of the samples is not positive",
    "the view is not the least rectangle around the lattice",
    "it is not proved within the declared steps",
    "it was saved again with CRLF line endings",
    "the disc is far from the square",
    "the enclosure grows too large",
    "the escape radius is below 2",
    "the iterations are not within 1 to 2^31 - 1",
    "the number of words is not a power of two",
    "the padding is not zero",
    "the part lists no component",
    "the part lists no hit",
    "it has a hitting, but no file of hits",
    "the precision is too low for the level",
    "the radius has more than 256 bits",
    "the reference begins too far out",
    "the reference has no iteration",
    "the series grows too large",
    "the tolerance is below 16",
    "the tree has no proved leaf",
    "the window is too small",
    "the witnesses are not in the order of their first use",
    "two parts hold a critical point",
];

/// Invalid vectors whose claims are true, and which the minimal checker confirms.
const TRUE_ANYWAY: &[&str] = &[
    // They miss by a rounding of the fast checker, or by the place at which its orbit stops.
    "boundary.the-least-pixel-is-that-of-the-formula.2",
    "boundary.the-least-pixel-is-that-of-the-formula.4",
    "boundary.the-least-pixel-is-that-of-the-formula.6",
    "boundary.the-least-pixel-is-that-of-the-formula.8",
    "boundary.the-least-pixel-is-that-of-the-formula.10",
    "boundary.the-reach-is-rounded-up.2",
    "component.a-disc-too-fine-for-the-rounding-errors.2",
    "component.a-disc-too-wide-to-divide-by.2",
    "disc-cover.a-point-of-the-set.2",
    "disc-cover.an-orbit-that-ends-short-of-radius-260.1",
    "exterior-disc.an-orbit-on-either-side-of-radius-16.2",
    "formula.a-root-that-is-not-attracting.4",
    "formula.a-root-that-is-not-attracting.6",
    "interior-disc.a-disc-that-holds-no-attracting-point.7",
    "plain-orbit.a-deep-point-needs-its-words-and-a-high-degree-its-limit.1",
    "sample-just-short",
    // A count of 0 boundary pixels is there, or is left out, against the rule of form.
    "boundary.a-colour-or-a-count-with-no-witness.3",
    "boundary.a-colour-or-a-count-with-no-witness.4",
    // An entry of the audited table is huge, and is counted as any other above N.
    "table-range",
];

/// The minimal checker's message for a fault, where it is not that of the vector.
const OTHER_WORDS: &[[&str; 2]] = &[
    ["there are two files of jitter", "two files have a role"],
    ["its role does not fit", "steady pixels need a tolerance"],
    ["a claim does not follow, since it names no listed file", "the claim does not follow"],
    ["a derivative is too large", "the tile does not fit"],
    ["a leaf has no witness", "the part is cut short"],
    ["a number is too long", "the part is cut short"],
    ["a number is too long", "the precision is not within"],
    ["a sample needs nets", "the claim does not follow"],
    ["escape times need a region with a size", "a picture needs a region with a size"],
    ["it holds more than its pixels and captions", "not a PNG"],
    ["it overlaps an earlier part, or is out of order", "its disc does not lie strictly after"],
    ["its image is not in outside cells of lower rank", "its image leaves its label"],
    ["its role does not fit the subject and the region", "a picture needs a region with a size"],
    ["its role does not fit the subject and the region", "the sample has no level"],
    ["its role does not fit the subject and the region", "the hits have no level"],
    ["its cell does not come strictly after", "is out of order"],
    ["a centre needs the subject M", "its role does not fit"],
    ["the centre is not a rectangle of decimals", "the claim does not follow"],
    ["two parts bound the distance", "two files have a role"],
    ["two parts hold cycles", "two files have a role"],
    ["two parts cover the critical points", "two files have a role"],
    ["two parts hold a centre", "two files have a role"],
    ["not a PNG", "not a PNG"],
    ["the bits are cut short", "the part is cut short"],
    ["the claim does not follow", "the bundle claims nothing"],
    ["the disc that is proved to meet the set does not fit", "no disc that is proved to meet"],
    ["the file is damaged", "the file is damaged"],
    ["the orbit is not shown to reach radius 16", "the tile does not fit"],
    ["the orbit leaves the disc of radius 3", "the orbit grows too large"],
    ["the tree has more than 2^20 witnesses", "the part is cut short"],
    ["the tree is deeper than the format allows", "the tree is deeper than 60 levels"],
    ["there are two audited tables", "two files have a role that only one may have"],
    ["two pictures have the same role", "two files have a role that only one may have"],
];

#[test]
fn every_invalid_vector_fails_for_its_fault_unless_its_claims_are_true() {
    let mut unexpected = Vec::new();
    for (name, expected) in vectors("invalid") {
        let (short, error) = (name.trim_start_matches("invalid/"), &expected["error"]);
        let fault = error["message"].as_str().unwrap();
        // These would be confirmed, after 2^31 iterations of c = 1/4.
        if short.contains("lingers-does-not") && fault.contains("declared steps") {
            continue;
        }
        let is_endless = fault == "it is not proved within the declared steps";
        let (code, out) = match is_endless {
            true => Copy::of(&name).impatient().check(),
            false => check(unpacked(&name).path()),
        };
        let said = out.lines().last().unwrap();
        let is_expected = if TRUE_ANYWAY.contains(&short) {
            code == 0
        } else if is_endless
            && ["a-point-of-the-set", "that-stays", "touches-the-set", "sample-"]
                .iter()
                .any(|x| short.contains(x))
        {
            code == 1
        } else if NO_THEOREM.iter().any(|text| fault.contains(text)) {
            code <= 1
        } else {
            // The specification leaves the words for a malformed manifest open.
            let is_malformed = short.starts_with("manifest.") && error["claim"].is_null();
            let has_other_words = OTHER_WORDS
                .iter()
                .any(|[theirs, ours]| fault.contains(theirs) && said.contains(ours));
            code == 1 && (said.contains(fault) || has_other_words || is_malformed)
        };
        unexpected.extend((!is_expected).then(|| format!("{name}: {fault}, but {said}")));
    }
    assert!(unexpected.is_empty(), "{unexpected:#?}");
}
