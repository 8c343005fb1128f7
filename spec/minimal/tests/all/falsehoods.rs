//! Each valid vector with something made false, and its hashes made to match.

use dashu_int::IBig;
use dashu_ratio::RBig;
use serde_json::{Value, json};

use crate::{
    copy::{Copy, exact, vectors},
    oracle,
};

const BLACK: [u8; 3] = [0; 3];
const GRAY: [u8; 3] = [128; 3];
const RED: [u8; 3] = [226, 22, 60];
const WHITE: [u8; 3] = [255; 3];
const BASINS: [[u8; 3]; 4] = [[0, 114, 178], [230, 159, 0], [0, 158, 115], [204, 121, 167]];

/// A decimal of 40 places, just above x for the step 1 and just below it for -1.
fn beside(x: &RBig, step: i32) -> Option<Value> {
    let scaled = x * IBig::from(10).pow(40);
    let n = if step > 0 { scaled.floor() } else { scaled.ceil() } + step;
    let digits = (n >= IBig::ZERO).then(|| format!("{:0>41}", n.to_string()))?;
    let (whole, places) = digits.split_at(digits.len() - 40);
    Some(format!("{whole}.{places}").into())
}

/// Values for the claims that are false, or are counts of something else, each with its JSON pointer.
fn false_claims(copy: &Copy, derived: &Value) -> Vec<(String, Value)> {
    let mut found = Vec::new();
    let is_whole_of_m =
        copy.manifest["subject"] == "mandelbrot" && copy.manifest["region"].is_null();
    let mut add =
        |pointer: String, value: Option<Value>| found.extend(value.map(|value| (pointer, value)));
    for (key, claim) in copy.manifest["claims"].as_object().unwrap() {
        let pointer = format!("/claims/{key}");
        match (key.as_str(), claim) {
            ("area" | "sampled_area", _) if is_whole_of_m => {
                add(format!("{pointer}/lower"), Some("1.5066000000".into()));
                add(format!("{pointer}/upper"), Some("1.5065000000".into()));
                add(format!("{pointer}/error_bits"), Some(129.into()));
            }
            // The area lies between the two bounds that the fast checker derives.
            ("area", _) => {
                add(format!("{pointer}/lower"), beside(&exact(&derived["upper"]), 1));
                add(format!("{pointer}/upper"), beside(&exact(&derived["lower"]), -1));
            }
            ("distance", _) => {
                add(format!("{pointer}/lower"), Some(claim["upper"].clone()));
                add(format!("{pointer}/upper"), Some(claim["lower"].clone()));
            }
            ("component", _) => {
                add(format!("{pointer}/period"), claim["period"].as_u64().map(|n| json!(n + 1)));
                add(format!("{pointer}/area/lower"), Some("1.2".into()));
                add(format!("{pointer}/centre/re/1"), Some(claim["centre"]["re"][0].clone()));
            }
            ("cycles", _) => {
                let first = &claim[0];
                let other = if first["kind"] == "parabolic" { "attracting" } else { "parabolic" };
                add(format!("{pointer}/0/kind"), Some(other.into()));
                add(format!("{pointer}/0/period"), first["period"].as_u64().map(|n| json!(n + 1)));
                add(format!("{pointer}/0/point/re"), Some(json!(["98", "99"])));
                add(format!("{pointer}/0/area/lower"), Some("99.0000000000".into()));
            }
            (_, Value::String(side)) => {
                add(pointer, Some(json!(if side == "inside" { "outside" } else { "inside" })))
            }
            (_, Value::Bool(truth)) => add(pointer, Some(json!(!truth))),
            (_, Value::Number(n)) => add(pointer, n.as_u64().map(|n| json!(n + 1))),
            (_, counts) => {
                let (pointer, counts) =
                    counts.get(0).map_or((pointer.clone(), counts), |x| (pointer + "/0", x));
                for (key, count) in counts.as_object().unwrap() {
                    let (key, count) = count
                        .as_array()
                        .map_or((key.clone(), count), |_| (format!("{key}/0"), &count[0]));
                    add(
                        format!("{pointer}/{key}"),
                        Some(count.as_u64().map_or(json!("other.png"), |n| json!(n + 1))),
                    );
                }
            }
        }
    }
    found.retain(|(pointer, _)| copy.manifest.pointer(pointer).is_some());
    found
}

#[test]
fn a_false_claim_is_not_confirmed_and_the_others_are() {
    let mut tried = 0;
    for (name, derived) in vectors("valid") {
        let honest = Copy::of(&name);
        for (pointer, value) in false_claims(&honest, &derived) {
            let mut forged = honest.clone();
            *forged.manifest.pointer_mut(&pointer).unwrap() = value;
            let (code, out) = forged.check();
            let is_refused =
                code == 1 && out.ends_with("the claim does not follow from the witnesses\n");
            assert!(
                is_refused && out.matches("NOT confirmed").count() == 1,
                "{name} {pointer}: {out}"
            );
            tried += 1;
        }
    }
    assert!(tried > 500, "{tried}");
}

/// No bound is weaker than the fast checker's. Only those from components and covers may be better.
#[test]
fn the_derived_bounds_are_those_of_the_vectors() {
    for (name, derived) in vectors("valid") {
        let honest = Copy::of(&name);
        let has = |role| honest.first(role).is_some();
        for (pointer, key, step) in [
            ("/claims/area/lower", "lower", 1),
            ("/claims/area/upper", "upper", -1),
            ("/claims/sampled_area/lower", "sampled_lower", 1),
            ("/claims/sampled_area/upper", "sampled_upper", -1),
        ] {
            let Some(bound) = honest.manifest.pointer(pointer).map(|_| exact(&derived[key])) else {
                continue;
            };
            // Our balls are narrower. That gains much only with the coarse witnesses of forgeries.
            let better = match (key, name.contains('.')) {
                ("lower", true) if has("components") => &bound + exact(&"1/100".into()),
                ("lower", false) if has("components") => &bound + exact(&"1/100000".into()),
                ("sampled_lower", _) => &bound + exact(&"1/100000".into()),
                ("upper", true) if has("cover") => exact(&"3/2".into()),
                ("upper", false) if has("cover") => &bound - exact(&"1/100".into()),
                _ => bound.clone(),
            };
            for (value, code) in [(beside(&bound, -step), 0), (beside(&better, step), 1)] {
                let (mut forged, Some(value)) = (honest.clone(), value) else { continue };
                *forged.manifest.pointer_mut(pointer).unwrap() = value;
                assert_eq!(forged.check().0, code, "{name} {pointer}");
            }
        }
    }
}

fn kind(colour: [u8; 3]) -> &'static str {
    match colour {
        WHITE => "outside",
        GRAY => "unknown",
        RED => "boundary",
        _ => "inside",
    }
}

#[test]
fn a_flipped_pixel_is_not_confirmed_though_the_counts_are_right() {
    let mut tried = 0;
    for (name, _) in vectors("valid") {
        let honest = Copy::of(&name);
        let Some(index) = honest.first("image") else { continue };
        let mut colours = honest.png(index).pixels;
        colours.sort();
        colours.dedup();
        for from in colours {
            for to in [BLACK, WHITE, RED, BASINS[1]].into_iter().filter(|to| *to != from) {
                let (mut forged, mut png) = (honest.clone(), honest.png(index));
                *png.pixels.iter_mut().rfind(|pixel| **pixel == from).unwrap() = to;
                forged.set_png(index, &png);
                let counts = &mut forged.manifest["claims"]["images"][0];
                for (key, change) in [(kind(from), -1), (kind(to), 1)] {
                    counts[key] = json!(counts[key].as_i64().unwrap_or(0) + change);
                }
                let (code, out) = forged.check();
                assert!(
                    code == 1 && out.ends_with("its colour is not the derived one\n"),
                    "{name}: {out}"
                );
                tried += 1;
            }
        }
    }
    assert!(tried > 200, "{tried}");
}

/// The same witnesses, for a view that is moved by so many of its widths.
fn moved(honest: &Copy, [right, up]: [&str; 2]) -> Copy {
    let mut forged = honest.clone().impatient();
    let view = &mut forged.manifest["region"]["view"];
    let width = exact(&view["re"][1]) - exact(&view["re"][0]);
    let width = if width == RBig::ZERO { RBig::ONE } else { width };
    let sides = [("re", right), ("im", up)].map(|(key, share)| {
        let [lo, hi] = [0, 1].map(|k| exact(&view[key][k]) + &width * exact(&share.into()));
        view[key] = json!([lo.to_string(), hi.to_string()]);
        if lo == hi { format!("({lo})") } else { format!("[{lo}, {hi}]") }
    });
    for index in ["image", "audited"].into_iter().filter_map(|role| honest.first(role)) {
        let mut png = honest.png(index);
        png.captions.last_mut().unwrap().1 = format!("{} + {}i", sides[0], sides[1]);
        forged.set_png(index, &png);
    }
    forged
}

/// The point so many halves of a pixel from the view's upper left corner.
fn point(copy: &Copy, [across, down]: [u32; 2]) -> [RBig; 2] {
    let (view, [columns, rows]) = (&copy.manifest["region"]["view"], copy.size());
    [("re", across, columns), ("im", 2 * rows - down, rows)].map(|(key, halves, count)| {
        let [lo, hi] = [0, 1].map(|k| exact(&view[key][k]));
        (hi - &lo) * IBig::from(halves) / IBig::from(2 * count) + lo
    })
}

/// The corners and the centre of a pixel.
fn points_of(copy: &Copy, number: u32) -> [[RBig; 2]; 5] {
    let [columns, _] = copy.size();
    let [x, y] = [number % columns, number / columns].map(|k| 2 * k);
    [[x, y], [x + 2, y], [x + 1, y + 1], [x, y + 2], [x + 2, y + 2]].map(|at| point(copy, at))
}

/// Holds the basins of a confirmed bundle's pixels to plain orbits, and counts those pixels.
fn assert_basins(name: &str, copy: &Copy, map: &Value) -> usize {
    let claims = &copy.manifest["claims"];
    let label = |colour| BASINS.iter().position(|basin| *basin == colour).map(|k| k + 1);
    let labels: Vec<Option<usize>> = match copy.first("image") {
        Some(index) => copy.png(index).pixels.into_iter().map(label).collect(),
        None => vec![claims["basin"].as_u64().map(|k| k as usize)],
    };
    for (number, label) in (0..).zip(&labels).filter(|(_, label)| label.is_some()) {
        for point in points_of(copy, number) {
            assert_eq!(oracle::basin(map, &claims["cycles"], &point), *label, "{name}");
        }
    }
    labels.iter().flatten().count()
}

/// Holds what a confirmed bundle says about its pixels to the escape test.
fn assert_true(name: &str, copy: &Copy, honest: &Copy) {
    let (subject, claims) = (&copy.manifest["subject"], &copy.manifest["claims"]);
    let [columns, rows] = copy.size();
    let centre =
        |copy, number: u32| point(copy, [2 * (number % columns) + 1, 2 * (number / columns) + 1]);
    let kinds: Vec<&str> = match copy.first("image") {
        Some(index) => copy.png(index).pixels.into_iter().map(kind).collect(),
        None => claims["membership"].as_str().into_iter().collect(),
    };
    for (number, kind) in (0..).zip(&kinds).step_by(kinds.len() / 16 + 1) {
        for point in points_of(copy, number) {
            let is_open = ["boundary", "unknown"].contains(kind);
            assert!(is_open || oracle::agrees(*kind == "inside", subject, &point), "{name}");
        }
    }
    // The entries were right for the honest view, so a whole table must be the same for this one.
    let has_jitter =
        copy.manifest["files"].as_array().unwrap().iter().any(|file| file["role"] == "jitter");
    if claims["escape_times"]["unknown"] == 0 && copy.manifest["lattice"].is_null() && !has_jitter {
        let bailout = &copy.manifest["bailout"];
        let last = bailout["iterations"].as_u64().unwrap().min(5000) as u32;
        let time =
            |centre| oracle::escape_time(subject, &centre, &exact(&bailout["escape_radius"]), last);
        for number in 0..columns * rows {
            assert_eq!(time(centre(copy, number)), time(centre(honest, number)), "{name}");
        }
    }
}

#[test]
fn a_moved_view_is_confirmed_only_where_plain_orbits_agree() {
    let (mut confirmed, mut refused, mut in_basins) = (0, 0, 0);
    for (name, _) in vectors("valid") {
        let honest = Copy::of(&name);
        // A point that is moved to a cycle's edge would be followed for all of these.
        let is_endless = honest.manifest["bailout"]["iterations"].as_u64() > Some(1 << 20);
        if honest.manifest["region"].is_null() || is_endless {
            continue;
        }
        for shift in [["0", "0"], ["1/1000", "0"], ["-1/16", "1/9"], ["1/2", "0"], ["-1", "-2/3"]] {
            let forged = moved(&honest, shift);
            match forged.check() {
                (0, _) => {
                    match forged.manifest["subject"].get("rational") {
                        Some(map) => in_basins += assert_basins(&name, &forged, map),
                        None => assert_true(&name, &forged, &honest),
                    }
                    confirmed += 1;
                }
                (code, out) => {
                    assert!(code == 1 && !out.contains("name the subject"), "{name}: {out}");
                    refused += 1;
                }
            }
        }
    }
    assert!(confirmed > 200 && refused > 100, "{confirmed} and {refused}");
    assert!(in_basins > 10, "{in_basins}");
}
