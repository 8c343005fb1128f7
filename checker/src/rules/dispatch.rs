//! From the witness of a tile to its rule.

use mandelcert_certs::{Subject, Witness, witness::Shape};

use super::{Finding, Goal, Rule, Scope, escape, exterior_disc, price};
#[cfg(feature = "julia")]
use super::{basin, landing};
#[cfg(feature = "tiles")]
use super::{box_return, cell_trap, closed_form, formula, interior_disc};
use crate::{
    arithmetic::{Ball, ComplexBox, FAST_PRECISION, Int, exactly, fixing},
    limits::Limit,
    meter::Meter,
    plane::{Place, Status},
    stop::{NOT_RATIONAL, Outcome, ensure},
};

/// The guards that need no tile.
#[inline]
pub fn admit(witness: &Witness, Scope { subject, options, .. }: Scope) -> Outcome<()> {
    if let Some(p) = witness.precision() {
        options.allow_precision(p)?;
    }
    let fits = matches!(witness, Witness::Basin { .. }) || !matches!(subject, Subject::Rational(_));
    ensure(fits, NOT_RATIONAL)?;
    let about_m = || ensure(*subject == Subject::Mandelbrot, "the rule is not about Julia sets");
    match *witness {
        Witness::InteriorDisc { period, .. } => options.allow(Limit::Period, period).and(about_m()),
        Witness::CellTrap { seed } => options.allow(Limit::Depth, seed.level).and(about_m()),
        Witness::ExteriorDisc { .. } | Witness::ClosedForm | Witness::Formula { .. } => about_m(),
        Witness::Escape { .. }
        | Witness::ClosedCurve
        | Witness::BoxReturn { .. }
        | Witness::Landing { .. }
        | Witness::Basin { .. } => Ok(()),
    }
}

/// Applies the witness's rule to `place`. A `closed-curve` leaf stays unknown until it is filled.
#[inline]
pub fn apply(witness: &Witness, place: Place, scope: Scope, meter: &mut Meter) -> Outcome<Finding> {
    admit(witness, scope)?;
    let (integers, p) = (scope.options.integers, witness.precision().unwrap_or(0));
    meter.at_price(price::of_witness(witness, scope), |meter| {
        exactly!(integers, p, meter, |T| dispatch::<T>(witness, Goal { place, scope, meter }))
    })
}

#[inline]
fn dispatch<T: Int>(witness: &Witness, goal: Goal) -> Outcome<Finding> {
    let found =
        |status, count, exact| Ok(Finding { status, rule: Rule::of(witness), count, exact });
    match *witness {
        Witness::Escape { precision: p, shape } => {
            let (n, first) = match shape {
                Shape::Ball => escape::check::<Ball<T>>(goal, p)?,
                Shape::Box => escape::check::<ComplexBox<T>>(goal, p)?,
            };
            found(Status::Outside, n, first)
        }
        Witness::ExteriorDisc { precision: p } => {
            let n =
                fixing!(FAST_PRECISION, p, |precision| exterior_disc::check::<T>(goal, precision))?;
            found(Status::Outside, n, false)
        }
        #[cfg(feature = "tiles")]
        Witness::ClosedForm => {
            let period = closed_form::check(&goal.place.rect(), goal.meter)?;
            found(Status::Inside(0), period, false)
        }
        #[cfg(feature = "tiles")]
        Witness::InteriorDisc { precision: p, period, ref cycle } => {
            interior_disc::check::<T>(goal, p, period, cycle)?;
            found(Status::Inside(0), period.into(), true)
        }
        #[cfg(feature = "tiles")]
        Witness::Formula { precision: p, period, ref root } => {
            formula::check::<T>(goal, p, period, root)?;
            found(Status::Inside(0), period.into(), false)
        }
        #[cfg(feature = "tiles")]
        Witness::CellTrap { seed } => {
            cell_trap::check(goal.place, seed, goal.meter)?;
            found(Status::Inside(0), 0, false)
        }
        #[cfg(feature = "tiles")]
        Witness::ClosedCurve => found(Status::Unknown, 0, false),
        #[cfg(feature = "tiles")]
        Witness::BoxReturn { precision: p, from, to } => {
            box_return::check::<T>(goal, p, from, to)?;
            found(Status::Inside(0), to.saturating_sub(from), false)
        }
        #[cfg(feature = "julia")]
        Witness::Landing { precision: p, shape, steps } => {
            let status = match shape {
                Shape::Ball => landing::check::<Ball<T>>(goal, p, steps)?,
                Shape::Box => landing::check::<ComplexBox<T>>(goal, p, steps)?,
            };
            found(status, steps, false)
        }
        #[cfg(feature = "julia")]
        Witness::Basin { precision: p, label, iterations } => {
            basin::check::<T>(goal, p, label, iterations)?;
            found(Status::Inside(label), iterations, false)
        }
        #[cfg(not(feature = "tiles"))]
        Witness::ClosedForm
        | Witness::InteriorDisc { .. }
        | Witness::Formula { .. }
        | Witness::CellTrap { .. }
        | Witness::ClosedCurve
        | Witness::BoxReturn { .. } => Err(crate::stop::NEEDS_TILES),
        #[cfg(not(feature = "julia"))]
        Witness::Landing { .. } | Witness::Basin { .. } => Err(crate::stop::NEEDS_JULIA),
    }
}
