//! A manifest's claims in plain words, and the theorems behind each rule.

use mandelcert_certs::{
    manifest::{Manifest, Membership, Subject},
    number::Rect,
};

use crate::polynomial::parameter;

/// Each theorem of `spec/trusted-base.md`, with the rules that rest on it.
pub const THEOREMS: &[(&str, &[&str])] = &[
    (
        "An orbit that passes the escape radius tends to infinity",
        &["escape", "exterior-disc", "cell-graph"],
    ),
    ("Rouché's theorem", &["component", "formula"]),
    (
        "The multiplier maps each hyperbolic component conformally onto the unit disc \
         (Douady, Hubbard, Sullivan)",
        &["component", "interior-disc"],
    ),
    (
        "The Böttcher map takes the complement of M conformally onto that of the unit disc \
         (Douady, Hubbard)",
        &["exterior-disc"],
    ),
    ("Koebe's distortion and quarter theorems", &["exterior-disc", "interior-disc"]),
    (
        "Every attracting cycle attracts a critical point (Fatou)",
        &["component", "closed-form", "interior-disc", "formula", "cell-graph"],
    ),
    (
        "K is connected if c is in M, and otherwise a Cantor set (Fatou, Julia)",
        &["cell-trap", "cell-graph"],
    ),
    ("Schwarz's lemma and Montel's theorem", &["interior-disc", "cell-graph"]),
    ("The multiplier polynomials of periods 3 and 4 (Stephenson)", &["formula"]),
    ("The maximum principle", &["closed-curve"]),
];

pub fn subject(subject: &Subject) -> String {
    let Subject::Julia(julia) = subject else { return "M, the Mandelbrot set".to_owned() };
    let terms = julia.coefficients.iter().enumerate().rev();
    let terms =
        terms.filter(|(_, a)| **a != Rect::point(0, 0)).map(|(k, a)| format!("({a}) z^{k}"));
    match parameter(julia) {
        Some(c) => format!("K, the filled Julia set of z^2 + c, for c = {c}"),
        None => format!("K, the filled Julia set of {}", terms.collect::<Vec<_>>().join(" + ")),
    }
}

/// The set whose area the manifest bounds: `M`, `K`, or `M in the view`.
pub fn measured(manifest: &Manifest) -> &'static str {
    match (&manifest.subject, &manifest.region) {
        (Subject::Julia(_), _) => "K",
        (Subject::Mandelbrot, None) => "M",
        (Subject::Mandelbrot, Some(_)) => "M in the view",
    }
}

/// One line for the subject, one for the region, and one for each claim.
pub fn lines(manifest: &Manifest) -> Vec<String> {
    let claims = &manifest.claims;
    let (set, radius) = match &manifest.subject {
        Subject::Mandelbrot => ("M", "2".to_owned()),
        Subject::Julia(julia) => ("K", format!("2^{}", julia.radius_log2)),
    };
    let mut lines = vec![format!("the subject is {}", subject(&manifest.subject))];
    lines.extend(manifest.region.as_ref().map(|region| match region.size {
        Some([width, height]) => format!("the view is {}, in {width}x{height} pixels", region.view),
        None => format!("the region is {}", region.view),
    }));
    lines.extend(claims.area.as_ref().map(|area| {
        let lower = area.lower.as_ref().map_or(String::new(), |bound| format!("{bound} <= "));
        let upper = area.upper.as_ref().map_or(String::new(), |bound| format!(" <= {bound}"));
        format!("{lower}area({}){upper}", measured(manifest))
    }));
    lines.extend(claims.membership.map(|membership| match membership {
        Membership::Inside => format!("every point of the region is inside {set}"),
        Membership::Outside => format!("every point of the region is outside {set}"),
    }));
    lines.extend(claims.escape_step.map(|n| format!("|z_n| > {radius} first holds at n = {n}")));
    lines
        .extend(claims.period.map(|p| format!("there is an attracting cycle of exact period {p}")));
    lines.extend(
        claims.connected.map(|connected| {
            format!("K is {}", if connected { "connected" } else { "disconnected" })
        }),
    );
    lines.extend(claims.sinks.map(|n| format!("sinks: {n}, each with its own attracting cycle")));
    lines.extend(claims.images.iter().map(|image| {
        let counts = [image.inside, image.outside, image.unknown];
        let [inside, outside, unknown] = counts;
        format!("{}: {inside} pixels inside, {outside} outside, {unknown} unknown", image.file)
    }));
    lines.extend(claims.audit.as_ref().map(|audit| {
        let [confirmed, wrong, undecided] = [audit.confirmed, audit.wrong, audit.undecided];
        format!(
            "{}: {confirmed} pixels confirmed, {wrong} wrong, {undecided} undecided",
            audit.file
        )
    }));
    lines
}
