//! The rows of a bundle that has no pixels: its points, its components, or else its bounds.

use mandelcert_certs::{
    Rect, Role,
    claims::Membership,
    list::Listed,
    number::{Big, decimal},
    part,
};
use mandelcert_check::internal::{PixelStatus, ProvedComponent, Rule, Status, shown};
use rayon::prelude::*;
use rug::Rational;

use super::{
    format::{Format, unwritten},
    records::{Cell, Records},
};
use crate::{
    bundle::{
        Checked, classified, decimal::digits_of_centre, each_component, one_component, read_part,
    },
    error::Result,
    memory,
    numeric::{is_point, middle},
    progress::Task,
};

type Row = Vec<(&'static str, Cell)>;

/// A row of a CSV file takes at most about so many times the bytes that its part has for it.
const GROWTH: u64 = 12;

pub fn of(checked: &Checked, format: Format) -> Result<Vec<u8>> {
    let (bundle, mut records) = (&checked.bundle, Records::new(format));
    let (claims, mut push) =
        (&bundle.manifest.claims, |row: Row| records.push(&row).map_err(unwritten));
    let files =
        [Role::Points, Role::Components].map(|role| bundle.manifest.with_role(role)).concat();
    let size: u64 = files.iter().map(|file| file.size).sum();
    memory::admit("the file", GROWTH * size)?;
    let (task, mut findings) = (Task::new("exporting", size), checked.derived.points.iter());
    let first = PixelStatus::Whole(Status::Inside(1));
    let has_basins = claims.cycles.is_some()
        && shown(first, &bundle.manifest.subject, &checked.derived) == first;
    let basin =
        |label: Option<u8>| has_basins.then_some(("basin", Cell::Count(label.map(u64::from))));
    for file in &files {
        if file.role == Role::Points {
            let listed: Vec<Listed> = read_part(bundle, file, |bytes| Ok(part::decode(&bytes)?))?;
            for (Listed { point, .. }, finding) in listed.into_iter().zip(&mut findings) {
                let [re, im] = point.map(|[Big(n), Big(d)]| Rational::from((n, d)));
                let status = finding.map_or(Status::Unknown, |x| x.status);
                let exact = finding.filter(|x| x.exact).map(|x| x.count);
                let counts = if status == Status::Outside { [None, exact] } else { [exact, None] };
                let label = match finding.map(|x| (x.rule, x.status)) {
                    Some((Rule::Basin, Status::Inside(label))) => Some(label),
                    _ => None,
                };
                let mut row = place(&Rect::point(re, im), PixelStatus::Whole(status), counts);
                row.extend(basin(label));
                push(row)?;
            }
        } else {
            let mut witnesses = Vec::new();
            each_component(bundle, file, |witness| witnesses.push(witness))?;
            let rows: Vec<_> =
                witnesses.par_iter().map(|x| one_component(x).map(|x| component(&x))).collect();
            rows.into_iter()
                .try_for_each(|row| push(row.ok_or_else(|| unwritten("a witness has failed"))?))?;
        }
        task.advance(file.size);
        task.proceed()?;
    }
    if let Some((proved, claim)) = checked.derived.component.as_ref().zip(claims.component.as_ref())
    {
        let is_mirrored =
            claim.centre.value().is_some_and(|claimed| !claimed.contains(&proved.centre));
        let centre = if is_mirrored { proved.centre.conjugate() } else { proved.centre.clone() };
        push(component(&ProvedComponent {
            centre,
            area: proved.area.clone(),
            period: proved.period,
        }))?;
    } else if let Some(region) = classified(bundle) {
        let status = match claims.membership {
            Some(Membership::Inside) => PixelStatus::Whole(Status::Inside(0)),
            Some(Membership::Outside) => PixelStatus::Whole(Status::Outside),
            Some(Membership::Boundary) => PixelStatus::Boundary,
            None => PixelStatus::Whole(Status::Unknown),
        };
        let mut row =
            place(&region.view, status, [claims.period.map(u64::from), claims.escape_step]);
        row.extend(basin(claims.basin));
        row.extend(claims.distance.iter().flat_map(|x| {
            [
                ("distance_lower", Cell::Lower(decimal(&x.lower))),
                ("distance_upper", Cell::Upper(decimal(&x.upper))),
            ]
        }));
        push(row)?;
    } else if files.is_empty() {
        let [lower, upper] = claims.bounds();
        let sampled = [
            claims.sampled_lower().map(|bound| ("sampled_lower", Cell::Lower(Some(bound)))),
            claims.sampled_upper().map(|bound| ("sampled_upper", Cell::Upper(Some(bound)))),
        ];
        push(
            [("lower", Cell::Lower(lower)), ("upper", Cell::Upper(upper))]
                .into_iter()
                .chain(sampled.into_iter().flatten())
                .collect(),
        )?;
    }
    records.finish().map_err(unwritten)
}

fn place(rect: &Rect, status: PixelStatus, [period, escape_time]: [Option<u64>; 2]) -> Row {
    let [re, im] = middle(rect).map(Cell::Exact);
    let mut row = vec![
        ("re", re),
        ("im", im),
        ("membership", Cell::Class(status)),
        ("period", Cell::Count(period)),
        ("escape_time", Cell::Count(escape_time)),
    ];
    row.extend(
        ["width", "height"]
            .into_iter()
            .zip(rect.extent().map(Cell::Exact))
            .filter(|_| !is_point(rect)),
    );
    row
}

fn component(ProvedComponent { period, centre, area }: &ProvedComponent) -> Row {
    let unit =
        Rational::from(rug::Integer::from(rug::Integer::u_pow_u(10, digits_of_centre(centre) + 4)))
            .recip();
    let [re, im] = middle(centre).map(|part| Cell::Exact((part / &unit).round() * &unit));
    let [width, _] = centre.extent();
    vec![
        ("period", Cell::Count(Some((*period).into()))),
        ("re", re),
        ("im", im),
        // The disc's radius is half the width, and rounding has moved its midpoint by less than the unit.
        (
            "radius",
            Cell::Upper(Some(mandelcert_certs::show::rounded(&(width / 2u8 + unit), 2, true))),
        ),
        ("area", Cell::Lower(Some(area.clone()))),
        ("copies", Cell::Count(Some(if centre.im[0] == centre.im[1] { 1 } else { 2 }))),
    ]
}
