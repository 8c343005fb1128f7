//! `spec/connected.md`: K holds every critical point.

use mandelcert_certs::{Julia, Tile, Witness};
use rug::Integer;

use super::{Scope, closed_form, dispatch::apply};
use crate::{
    arithmetic::{Ball, ComplexBox, Enclosure},
    dynamics::polynomial::{Polynomial, rounding_cost, whole_bits},
    meter::{Meter, weight},
    plane::{Pixels, Place, Square, Status},
    stop::{Outcome, ensure},
};

/// "By counting": each of the cycles takes a critical point of its own.
pub fn by_counting(julia: &Julia, cycles: usize) -> bool {
    cycles.saturating_add(2) == julia.coefficients.len()
}

/// Check 1, for one leaf. `julia` is the subject of `scope`.
pub fn check_leaf(
    julia: &Julia,
    tile: Tile,
    witness: Option<&Witness>,
    scope: Scope,
    meter: &mut Meter,
) -> Outcome<()> {
    let rect = Pixels::of_box(Square { radius_log2: julia.radius_log2 }.rect()).rect(tile);
    meter.spend(closed_form::cost(&rect))?;
    if let Some(witness) = witness {
        let status = apply(witness, Place::Rect(&rect), scope, meter)?.status;
        return ensure(matches!(status, Status::Inside(_)), "the tile is not proved inside");
    }
    let (p, terms) = (julia.precision, julia.coefficients.len() as u64);
    let each = weight(p.saturating_add(whole_bits(julia)).saturating_add(64));
    meter.spend(
        each.saturating_mul(terms).saturating_mul(16).saturating_add(rounding_cost(julia)),
    )?;
    let z = Ball::<Integer>::around(&ComplexBox::enclose(&rect, p)?)?;
    let slope = Polynomial::of(julia, p)?.slope(&z, p)?;
    ensure(slope.certainly_nonzero()?, "the tile may hold a critical point")
}
