//! "The claim" in `spec/cycle.md`: whether it follows, and its words.

use mandelcert_certs::{
    claims::{Bounds, Cycle, Location},
    number::decimal,
};

use crate::rules::finding;

pub fn follows(claimed: Option<&[Cycle]>, proved: Option<&[finding::Cycle]>) -> bool {
    let mut each = claimed.unwrap_or_default().iter().zip(proved.unwrap_or_default());
    claimed.map(<[_]>::len) == proved.map(<[_]>::len) && each.all(is_no_better)
}

fn is_no_better((claimed, proved): (&Cycle, &finding::Cycle)) -> bool {
    let Cycle { kind, period, point, multiplier, area } = claimed;
    let holds_the_point = match (point, &proved.point) {
        (Location::Within(sides), Some(point)) => sides.value().is_some_and(|x| x.contains(point)),
        (Location::Infinity, None) => true,
        (Location::Within(_), None) | (Location::Infinity, Some(_)) => false,
    };
    let holds_the_area = |Bounds { lower, upper }: &Bounds| {
        proved.area.as_ref().is_some_and(|[least, most]| {
            decimal(lower).is_some_and(|x| x <= *least)
                && decimal(upper).is_some_and(|x| x >= *most)
        })
    };
    (*kind, *period) == (proved.kind, proved.period)
        && holds_the_point
        && decimal(&multiplier.upper).is_some_and(|x| x >= proved.multiplier)
        && area.as_ref().is_none_or(holds_the_area)
}

#[cfg(feature = "julia")]
pub fn words(claims: &mandelcert_certs::Claims) -> Vec<Option<String>> {
    use mandelcert_certs::claims::CycleKind;

    use super::statement::{self, bound};

    if claims.cycles.as_ref().is_some_and(Vec::is_empty) {
        return vec![Some("no cycle and no basin is proved, although there may be some".into())];
    }
    let mut lines = Vec::new();
    for (cycle, label) in claims.cycles.iter().flatten().zip(1u64..) {
        let Cycle { kind, period, point, multiplier, area } = cycle;
        let place = match point {
            Location::Infinity => "at infinity".to_owned(),
            Location::Within(sides) => match sides.value() {
                Some(at) if at.extent() == [0, 0] => format!("at {}", statement::point(&at)),
                Some(around) => format!("in {}", statement::point(&around)),
                None => "in no rectangle".to_owned(),
            },
        };
        let kind = if *kind == CycleKind::Parabolic { "parabolic" } else { "attracting" };
        lines.push(Some(format!(
            "cycle {label} is {kind}, with exact period {period}, |multiplier| <= {} and a point {place}",
            bound(&multiplier.upper, true)
        )));
        lines.push(area.as_ref().map(|Bounds { lower, upper }| {
            let (lower, upper) = (bound(lower, false), bound(upper, true));
            format!("{lower} <= area(basin {label} in the view) <= {upper}")
        }));
    }
    lines
}
