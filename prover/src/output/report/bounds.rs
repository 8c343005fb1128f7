//! This bundle's bounds on the area of M, beside the published ones.

use mandelcert_certs::claims::{Area, SampledArea};

use super::{
    claims,
    html::Html,
    math::sentence,
    works::{
        FISHER_HILL, FOERSTEMANN, HILL, IRVING_ESTIMATE, IRVING_RENDER, IRVING_SERIES, MEIDLINGER,
        UPPERBOUND_RC, Work,
    },
};

#[derive(Clone, Copy)]
struct Bound<'a> {
    source: &'a str,
    lower: Option<&'a str>,
    upper: Option<&'a str>,
    /// The CSS class: `ours`, `claimed`, `sampled`, `rigorous` or `numerical`.
    kind: &'a str,
    standing: &'a str,
}

const fn rigorous(source: &'static str, standing: &'static str) -> Bound<'static> {
    Bound { source, lower: None, upper: None, kind: "rigorous", standing }
}

const fn numerical(source: &'static str) -> Bound<'static> {
    Bound { kind: "numerical", ..rigorous(source, "not rigorous: rounding is not controlled") }
}

const CONTROLLED: &str = "rigorous, with no certificate";
const OUR_RUN: &str = "rigorous, from our run: its author's finer one states no bound";
const IN_LEAN: &str = "rigorous: proved in Lean";

const PUBLISHED: [(Work, Bound); 7] = [
    (MEIDLINGER, Bound { lower: Some("1.4954"), ..rigorous("Meidlinger 2020", CONTROLLED) }),
    (IRVING_RENDER, Bound { upper: Some("1.826454"), ..rigorous("Irving, ray-render", IN_LEAN) }),
    (
        UPPERBOUND_RC,
        Bound { upper: Some("1.8558"), ..rigorous("marcm200, upperbound-rc", OUR_RUN) },
    ),
    (
        FISHER_HILL,
        Bound {
            lower: Some("1.5031197"),
            upper: Some("1.5613027"),
            ..numerical("Fisher and Hill")
        },
    ),
    (HILL, Bound { lower: Some("1.506303622"), ..numerical("Hill") }),
    (FOERSTEMANN, Bound { upper: Some("1.53121"), ..numerical("Förstemann 2017") }),
    (IRVING_SERIES, Bound { upper: Some("1.651588"), ..numerical("Irving, mandelbrot") }),
];

/// Irving 2026.
const ESTIMATE: &str = "1.50659188365";
/// The axis is about linear within this distance of the estimate, and ends at a distance of 1.
const FINEST: f64 = 1e-6;
const TICKS: [&str; 10] =
    ["1.4", "1.5", "1.506", "1.5065", "1.50659", "1.5066", "1.507", "1.51", "1.6", "2"];

/// The sources of the published bounds and of the estimate.
pub fn works() -> Vec<Work> {
    PUBLISHED.into_iter().map(|(work, _)| work).chain([IRVING_ESTIMATE]).collect()
}

pub fn section(area: Option<&Area>, sampled: Option<&SampledArea>, is_checked: bool) -> Html {
    let proved = area.map(|area| Bound {
        source: "This bundle",
        lower: area.lower.as_deref(),
        upper: area.upper.as_deref(),
        kind: if is_checked { "ours" } else { "claimed" },
        standing: match is_checked {
            true => "rigorous: proved by a certificate that anyone can check",
            false => "claimed, and not checked for this page",
        },
    });
    let chance = sampled.map_or(String::new(), |SampledArea { error_bits, .. }| {
        let claimed = if is_checked { "" } else { "not checked, and " };
        format!(
            "{claimed}not a theorem: its chance of error is below $2^-{error_bits}$ for each try"
        )
    });
    let sampled = sampled.map(|sampled| Bound {
        source: "This bundle, sampled",
        lower: sampled.lower.as_deref(),
        upper: sampled.upper.as_deref(),
        kind: "sampled",
        standing: &chance,
    });
    if proved.is_none() && sampled.is_none() {
        return Html::default();
    }
    let bounds = proved.into_iter().chain(sampled).chain(PUBLISHED.map(|(_, bound)| bound));
    let tick = |tick: &str| {
        let values = [("left", Html::text(percent(place(tick)))), ("tick", Html::text(tick))];
        Html::fill("<span style=\"left: {{left}}%\">{{tick}}</span>\n", &values)
    };
    let values = [
        ("rows", bounds.map(row).collect()),
        ("ticks", TICKS.into_iter().map(tick).collect()),
        ("estimate", Html::text(ESTIMATE)),
    ];
    Html::fill(include_str!("templates/bounds.html"), &values)
}

fn row(bound: Bound) -> Html {
    let lower = bound.lower.map(|lower| claims::bound(lower, false));
    let (interval, open) = match (lower, bound.upper.map(|upper| claims::bound(upper, true))) {
        (Some(lower), Some(upper)) => (format!("{lower} to {upper}"), ""),
        (Some(lower), None) => (format!("≥ {lower}"), "open-above"),
        (None, upper) => (format!("≤ {}", upper.unwrap_or_default()), "open-below"),
    };
    let line = |tick: &str| {
        Html::fill(
            "<i style=\"left: {{left}}%\"></i>",
            &[("left", Html::text(percent(place(tick))))],
        )
    };
    Html::fill(
        include_str!("templates/bound.html"),
        &[
            ("kind", Html::text(bound.kind)),
            ("source", Html::text(bound.source)),
            ("interval", Html::text(interval)),
            ("standing", sentence(bound.standing)),
            ("grid", TICKS.into_iter().map(line).collect()),
            ("open", Html::text(open)),
            ("left", Html::text(percent(bound.lower.map_or(0.0, place)))),
            ("right", Html::text(percent(1.0 - bound.upper.map_or(1.0, place)))),
        ],
    )
}

/// Where an area lies on the axis, from 0 to 1. Bounds differ by powers of ten in their distance from
/// the estimate, so a linear axis would draw the best of them in one place.
fn place(area: &str) -> f64 {
    let [area, estimate] = [area, ESTIMATE].map(|text| text.parse().unwrap_or(0.0f64));
    let stretched = libm::asinh((area - estimate) / FINEST) / libm::asinh(1.0 / FINEST);
    0.5 + stretched.clamp(-1.0, 1.0) / 2.0
}

fn percent(share: f64) -> String {
    format!("{:.2}", 100.0 * share)
}
