//! "The price of wide numbers" in `spec/format.md`.
//!
//! A low precision is charged as one machine word, though the numbers may outgrow one. Version 2
//! multiplies the charge by what the wider integers cost.

use mandelcert_certs::{Julia, Subject, Witness};

use super::Scope;
use crate::{meter::CHEAP_PRECISION, options::Options, plane::Square};

/// What the steps of a witness's rule are multiplied by.
#[inline]
pub fn of_witness(witness: &Witness, scope: Scope) -> u64 {
    match *witness {
        Witness::ClosedForm | Witness::CellTrap { .. } | Witness::ClosedCurve => 1,
        Witness::ExteriorDisc { precision: p } | Witness::Formula { precision: p, .. } => {
            price(p, || 11, scope.options)
        }
        Witness::InteriorDisc { precision: p, .. } => {
            price(p, || p.saturating_mul(3), scope.options)
        }
        Witness::Escape { precision: p, .. }
        | Witness::BoxReturn { precision: p, .. }
        | Witness::Landing { precision: p, .. }
        | Witness::Basin { precision: p, .. } => of_orbit(p, scope),
    }
}

/// The same for an orbit under the subject's map.
#[inline]
pub fn of_orbit(p: u32, Scope { subject, options, .. }: Scope) -> u64 {
    match subject {
        Subject::Mandelbrot | Subject::Family(_) => price(p, || 8, options),
        Subject::Julia(julia) => price(p, || bits_to_price(julia), options),
        Subject::Rational(f) => {
            let terms = u32::try_from(f.degree()).unwrap_or(u32::MAX).saturating_add(1);
            price(p, || terms.saturating_mul(3), options)
        }
    }
}

/// The same for the image of a cell.
pub fn of_cells(julia: &Julia, options: &Options) -> u64 {
    price(julia.precision, || bits_to_price(julia), options)
}

/// For numbers with p bits after the binary point, and b before it.
#[inline]
fn price(p: u32, b: impl FnOnce() -> u32, options: &Options) -> u64 {
    if options.format < 2 || p > CHEAP_PRECISION {
        return 1;
    }
    match p.saturating_add(b()) {
        ..64 => 1,
        64..128 => 4,
        128..256 => 16,
        256.. => 256,
    }
}

/// b for a subject's map. Past 256 it is 0, since a polynomial's own charge then pays for GMP.
fn bits_to_price(julia: &Julia) -> u32 {
    if julia.parameter().is_some() {
        return Square { radius_log2: julia.radius_log2 }.bits_of_z().saturating_mul(2);
    }
    #[cfg(feature = "julia")]
    if let b @ ..=256 = crate::dynamics::polynomial::whole_bits(julia) {
        return b;
    }
    0
}
