//! `spec/boundary.md`: the pixels that the parts of points show to meet the boundary.

use mandelcert_certs::{
    File, Role,
    boundary::{Point, Points},
    part,
};

use super::{Checking, Ledger, Shown, tiles::Tiles};
use crate::{
    memory::push,
    meter::Meter,
    plane::{Pixels, Status},
    rejection::{Rejection, Result},
    rules::{Rule, Scope, boundary::Boundary, closed_form},
    stop::{Outcome, Stop},
};

/// Finds which pixels have a point of the rule. It does nothing if the bundle has no such part.
pub fn derive(checking: &Checking, tiles: &mut Tiles, ledger: &mut Ledger) -> Result<()> {
    let files = checking.files.manifest.with_role(Role::Boundary);
    if files.is_empty() {
        return Ok(());
    }
    let pixels = tiles.pixels.as_ref().ok_or(Stop::Defect)?;
    let rule = &Boundary::of(checking.scope())?;
    let check =
        |file: &File| checking.watch.run(file, &|| check_part(checking, file, pixels, rule));
    let parts = checking.each(&files, check)?;

    let mut all = Vec::new();
    for (file, Shown { pixels: numbers, steps, .. }) in files.iter().zip(parts) {
        // For a rational map the part only says that two basins in a pixel are counted.
        if !matches!(checking.scope().subject, mandelcert_certs::Subject::Rational(_)) {
            ledger.count(Rule::Boundary, numbers.len() as u64);
        }
        ledger.steps.insert(file.path.clone(), steps);
        numbers.into_iter().try_for_each(|number| push(&mut all, number))?;
    }
    all.sort_unstable();
    all.dedup();
    // Two sound rules cannot contradict each other.
    let mut places = all.iter().map(|number| pixels.place(*number));
    if places.any(|[column, row]| tiles.status(pixels.pixel(column, row)) != Status::Unknown) {
        return Err(Stop::Defect.into());
    }
    tiles.witnessed = Some(all);
    Ok(())
}

pub fn survey(bytes: &[u8], scope: Scope) -> Result<()> {
    Ok(scope.options.allow_precision(part::decode::<Points>(bytes)?.precision)?)
}

/// The pixels of one part, and the steps that they took.
fn check_part(checking: &Checking, file: &File, pixels: &Pixels, rule: &Boundary) -> Result<Shown> {
    let points: Points = part::decode(&checking.read(file)?)?;
    let (mut meter, mut numbers) = (Meter { left: file.steps }, Vec::new());
    // A part with no point has a precision too.
    checking.options.allow_precision(points.precision)?;
    points.walk(checking.files.manifest.pixel_count().max(1), |point| {
        check_point(rule, pixels, point, points.precision, &mut meter).map_err(|stop| {
            let [column, row] = pixels.place(point.pixel);
            Rejection::of_rule(Rule::Boundary, format!("pixel ({column}, {row})"), stop)
        })?;
        Ok::<(), Rejection>(push(&mut numbers, point.pixel)?)
    })?;
    Ok(Shown { pixels: numbers, steps: meter.spent_of(file.steps), ..Shown::default() })
}

pub fn check_point(
    rule: &Boundary,
    pixels: &Pixels,
    point: Point,
    p: u32,
    meter: &mut Meter,
) -> Outcome<()> {
    let (pixel, w) = pixels.locate(point);
    meter.spend(closed_form::cost(&w).max(closed_form::cost(&pixel)))?;
    rule.check(&pixel, &w, p, meter)
}
