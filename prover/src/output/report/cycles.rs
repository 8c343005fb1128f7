//! The table of a bundle's cycles.

use mandelcert_certs::{
    claims::{Bounds, Cycle, CycleKind, Location},
    show::complex,
};

use super::{html::Html, math::sentence};

/// `pixels` counts those of each basin, in a picture.
pub fn table(cycles: &[Cycle], pixels: Option<&[u64]>) -> Html {
    if cycles.is_empty() {
        return sentence(
            "No attracting or parabolic cycle of $f$ is proved, although there may be some.",
        )
        .inside("p");
    }
    let row = |(place, cycle): (usize, &Cycle)| {
        let Cycle { kind, period, point, multiplier, area } = cycle;
        let kind = if *kind == CycleKind::Parabolic { "parabolic" } else { "attracting" };
        let point = match point {
            Location::Infinity => "∞".to_owned(),
            Location::Within(sides) => sides.value().as_ref().map(complex).unwrap_or_default(),
        };
        let cells = [
            (place + 1).to_string(),
            kind.into(),
            period.to_string(),
            point,
            multiplier.upper.clone(),
        ];
        let area = area.as_ref().map(|Bounds { lower, upper }| format!("{lower} to {upper}"));
        let count = pixels.and_then(|pixels| pixels.get(place)).map(u64::to_string);
        Html::each("td", cells.into_iter().chain(area).chain(count)).inside("tr")
    };
    let headings = ["cycle", "kind", "exact period", "one point lies in", "|multiplier| ≤"];
    let area = cycles.iter().any(|x| x.area.is_some()).then_some("area of its basin in V");
    let headings = headings.into_iter().chain(area).chain(pixels.map(|_| "pixels"));
    let values = [
        (
            "opening",
            sentence(
                "$f$ has these cycles, which all differ. The basin of one is the set of $z_0$ whose orbits tend to it.",
            ),
        ),
        ("headings", Html::each("th", headings)),
        ("rows", cycles.iter().enumerate().map(row).collect()),
    ];
    let template = "<p>{{opening}}</p>\n<div class=\"wide\"><table>\n<tr>{{headings}}</tr>\n{{rows}}</table></div>\n";
    Html::fill(template, &values)
}
