//! "The distance to M" in `spec/points.md`.

use mandelcert_certs::{Rect, Role, list::Squares, part};
use rug::Rational;

use super::{Checking, Derived};
use crate::{
    files::steps_of,
    meter::Meter,
    plane::{Place, Status, rect::exact, rect::norms},
    rejection::{Rejection, Result, within},
    rules::{
        Rule, Scope,
        boundary::Boundary,
        closed_form,
        dispatch::{admit, apply},
    },
    stop::{Outcome, ensure},
};

pub fn survey(bytes: &[u8], scope: Scope) -> Result<()> {
    let Squares { witness, precision, .. } = part::decode(bytes)?;
    Ok(admit(&witness, scope).and(scope.options.allow_precision(precision))?)
}

/// `c` is the region's point. It does nothing if the bundle has no such part.
pub fn derive(checking: &Checking, c: &Rect, derived: &mut Derived) -> Result<()> {
    let Some(file) = checking.files.only(Role::Distance, "two parts bound the distance")? else {
        return Ok(());
    };
    let (scope, mut meter) = (checking.scope(), Meter { left: file.steps });
    within(&file.path, || {
        let squares: Squares = part::decode(&checking.read(file)?)?;
        let rule = Rule::of(&squares.witness);
        let lower = clear(c, &squares, scope, &mut meter)
            .map_err(|stop| Rejection::of_rule(rule, "the lower bound", stop))?;
        let upper = near(c, &squares, scope, &mut meter)
            .map_err(|stop| Rejection::of_rule(Rule::Boundary, "the upper bound", stop))?;
        derived.distance_squared = Some([lower, upper]);
        [rule, Rule::Boundary].into_iter().for_each(|rule| derived.ledger.count(rule, 1));
        Ok(())
    })?;
    derived.ledger.steps.insert(file.path.clone(), meter.spent_of(file.steps));
    checking.watch.advance(steps_of([file]))
}

/// 1. The square of the lower bound.
fn clear(c: &Rect, squares: &Squares, scope: Scope, meter: &mut Meter) -> Outcome<Rational> {
    let h = exact(&squares.clear, meter)?;
    let finding = apply(&squares.witness, Place::Rect(&square(c, &h, meter)?), scope, meter)?;
    ensure(finding.status == Status::Outside, "the square is not proved outside")?;
    Ok(h.square())
}

/// 2. The square of the upper bound.
fn near(c: &Rect, squares: &Squares, scope: Scope, meter: &mut Meter) -> Outcome<Rational> {
    let Squares { near: [x, y], reach, precision, .. } = squares;
    let (w, r) = (Rect::point(exact(x, meter)?, exact(y, meter)?), exact(reach, meter)?);
    let pixel = square(&w, &r, meter)?;
    Boundary::of(scope)?.check(&pixel, &w, *precision, meter)?;
    let Rect { re: [x, _], im: [y, _] } = c;
    let [_, furthest] =
        norms(&Rect { re: pixel.re.map(|end| end - x), im: pixel.im.map(|end| end - y) });
    Ok(furthest)
}

/// The square about a point with half this side.
fn square(point: &Rect, half: &Rational, meter: &mut Meter) -> Outcome<Rect> {
    ensure(*half > 0, "a square has no positive side")?;
    let side = |[x, _]: &[Rational; 2]| [x.clone() - half, x.clone() + half];
    let square = Rect { re: side(&point.re), im: side(&point.im) };
    meter.spend(closed_form::cost(&square)).map(|()| square)
}
