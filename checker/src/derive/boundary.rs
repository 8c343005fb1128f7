//! `spec/boundary.md`: the pixels that the parts of points show to meet the boundary.

use mandelcert_certs::{
    boundary::{Point, Points},
    manifest::{File, Role},
    part,
};

use super::{
    checking::{Checking, Run, Shown},
    ledger::Ledger,
};
use crate::{
    memory::push,
    meter::Meter,
    plane::pixels::Pixels,
    rejection::{Rejection, Result},
    rules::{boundary::Boundary, closed_form, rule::Rule},
    stop::{Outcome, Stop},
};

/// The numbers of those pixels, in rising order. None if the bundle has no such part.
pub fn derive(
    checking: &Checking,
    run: Run,
    pixels: Option<&Pixels>,
    ledger: &mut Ledger,
) -> Result<Option<Vec<u32>>> {
    let files = checking.bundle.manifest.with_role(Role::Boundary);
    if files.is_empty() {
        return Ok(None);
    }
    // The manifest is admitted, so it has a picture.
    let (pixels, rule) = (pixels.ok_or(Stop::Defect)?, Boundary::of(checking.scope)?);
    let parts =
        checking.each(&files, |file| run(file, &|| check_part(checking, file, pixels, &rule)))?;

    let mut all = Vec::new();
    for (file, Shown { pixels: numbers, steps, .. }) in files.iter().zip(parts) {
        ledger.count(Rule::Boundary, numbers.len() as u64);
        ledger.steps.insert(file.path.clone(), steps);
        numbers.into_iter().try_for_each(|number| push(&mut all, number))?;
    }
    all.sort_unstable();
    all.dedup();
    Ok(Some(all))
}

/// The pixels of one part, and the steps that they took.
fn check_part(checking: &Checking, file: &File, pixels: &Pixels, rule: &Boundary) -> Result<Shown> {
    let points: Points = part::decode(&checking.read(file)?)?;
    let (mut meter, mut numbers) = (Meter { left: file.steps }, Vec::new());
    // A part with no point has a precision too.
    checking.scope.options.allow_precision(points.precision)?;
    points.walk(checking.bundle.manifest.pixel_count(), |point| {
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
