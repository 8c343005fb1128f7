//! The rules, one to a file, named as `spec/` names them.

pub mod box_return;
pub mod cell_graph;
pub mod cell_trap;
pub mod closed_curve;
pub mod closed_form;
pub mod component;
pub mod escape;
pub mod escape_radius;
pub mod exterior_disc;
pub mod formula;
pub mod interior_disc;
pub mod landing;

use mandelcert_certs::{
    manifest::Subject,
    witness::{Shape, Witness},
};

use crate::{
    arithmetic::{Ball, ComplexBox, Int},
    grid::Place,
    limits::{Limit, Meter, Options},
    rejection::{Outcome, Stop, ensure},
};

/// Evaluates `$rule` with `$int` as machine words and then, if they overflow, as GMP's integers.
macro_rules! exactly {
    ($options:expr, $meter:expr, |$int:ident| $rule:expr) => {{
        let before = *$meter;
        let in_words = if $options.bignum {
            Err($crate::rejection::Stop::Overflow)
        } else {
            type $int = i64;
            $rule
        };
        match in_words {
            Err($crate::rejection::Stop::Overflow) => {
                type $int = rug::Integer;
                *$meter = before;
                $rule
            }
            settled => settled,
        }
    }};
}
pub(crate) use exactly;

/// What is proved of every point of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Unknown,
    Outside,
    /// With the basin's label, where a Julia set has several and it is known. Otherwise 0.
    Inside(u8),
}

impl Status {
    /// What holds of the union of two sets.
    pub fn union(self, other: Status) -> Status {
        match (self, other) {
            _ if self == other => self,
            (Status::Inside(_), Status::Inside(_)) => Status::Inside(0),
            _ => Status::Unknown,
        }
    }
}

/// What a rule found out about a tile.
#[derive(Clone, Copy, Debug)]
pub struct Finding {
    pub status: Status,
    pub rule: &'static str,
    /// The step at which the orbit escapes or lands, or the period of its cycle. Otherwise 0.
    pub count: u64,
    /// Whether `count` is proved to be the first step past the escape radius, or the exact period.
    pub exact: bool,
}

/// What a rule may rely on besides its witness.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub subject: &'a Subject,
    pub cells: Option<&'a cell_graph::Cells>,
    pub options: &'a Options,
}

pub fn name(witness: &Witness) -> &'static str {
    match witness {
        Witness::Escape { .. } => "escape",
        Witness::ExteriorDisc { .. } => "exterior-disc",
        Witness::ClosedForm => closed_form::NAME,
        Witness::InteriorDisc { .. } => "interior-disc",
        Witness::Formula { .. } => "formula",
        Witness::CellTrap { .. } => "cell-trap",
        Witness::ClosedCurve => closed_curve::NAME,
        Witness::BoxReturn { .. } => "box-return",
        Witness::Landing { .. } => "landing",
    }
}

/// The guards that need no tile.
#[inline]
pub fn admit(witness: &Witness, scope: Scope) -> Outcome<()> {
    use Witness::*;
    if let Escape { precision, .. }
    | ExteriorDisc { precision }
    | InteriorDisc { precision, .. }
    | Formula { precision, .. }
    | BoxReturn { precision, .. }
    | Landing { precision, .. } = witness
    {
        scope.options.allow_precision(*precision)?;
    }
    match witness {
        InteriorDisc { period, .. } => scope.options.allow(Limit::Period, *period)?,
        CellTrap { seed } => scope.options.allow(Limit::Depth, seed.level)?,
        Escape { .. } | ClosedCurve | BoxReturn { .. } | Landing { .. } => return Ok(()),
        ExteriorDisc { .. } | ClosedForm | Formula { .. } => (),
    }
    ensure(matches!(scope.subject, Subject::Mandelbrot), "the rule is not about Julia sets")
}

/// Applies the witness's rule to `place`. A `closed-curve` leaf stays unknown until it is filled.
#[inline]
pub fn apply(witness: &Witness, place: Place, scope: Scope, meter: &mut Meter) -> Outcome<Finding> {
    admit(witness, scope)?;
    let (status, count, exact) =
        exactly!(scope.options, meter, |T| dispatch::<T>(witness, place, scope, meter))?;
    Ok(Finding { status, rule: name(witness), count, exact })
}

#[inline(always)]
fn dispatch<T: Int>(
    witness: &Witness,
    place: Place,
    scope: Scope,
    meter: &mut Meter,
) -> Outcome<(Status, u64, bool)> {
    let subject = scope.subject;
    let inside = |count: u64, exact: bool| move |()| (Status::Inside(0), count, exact);
    match *witness {
        Witness::Escape { precision, shape } => match shape {
            Shape::Ball => escape::check::<T, Ball<T>>(subject, place, precision, meter),
            Shape::Box => escape::check::<T, ComplexBox<T>>(subject, place, precision, meter),
        }
        .map(|(step, first)| (Status::Outside, step, first)),
        Witness::ExteriorDisc { precision } => exterior_disc::check::<T>(place, precision, meter)
            .map(|step| (Status::Outside, step, false)),
        Witness::ClosedForm => {
            closed_form::check(&place.rect(), meter).map(|period| inside(period, false)(()))
        }
        Witness::InteriorDisc { precision, period, ref cycle } => {
            interior_disc::check::<T>(place, precision, period, cycle, meter)
                .map(inside(period.into(), true))
        }
        Witness::Formula { precision, period, ref root } => {
            formula::check::<T>(place, precision, period, root, meter)
                .map(inside(period.into(), false))
        }
        Witness::CellTrap { seed } => cell_trap::check(place, seed, meter).map(inside(0, false)),
        Witness::ClosedCurve => Ok((Status::Unknown, 0, false)),
        Witness::BoxReturn { precision, from, to } => {
            box_return::check::<T>(subject, place, precision, [from, to], meter)
                .map(inside(to.saturating_sub(from), false))
        }
        Witness::Landing { precision: p, shape, steps } => {
            let cells = scope.cells.ok_or(Stop::Fails("the bundle has no cells to land in"))?;
            let check = match shape {
                Shape::Ball => landing::check::<T, Ball<T>>,
                Shape::Box => landing::check::<T, ComplexBox<T>>,
            };
            check(subject, cells, place, p, steps, meter).map(|status| (status, steps, false))
        }
    }
}
