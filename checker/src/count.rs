//! Sums of counts, which mean the same in every build: they are exact, or the check stops.

use crate::stop::{Outcome, Stop};

/// No bundle has enough of anything to overflow its count.
#[inline(always)]
pub fn add_to<N: Copy + Into<u128> + TryFrom<u128>>(total: &mut N, more: N) -> Outcome<()> {
    let sum = (*total).into().checked_add(more.into()).and_then(|sum| sum.try_into().ok());
    *total = sum.ok_or(Stop::Defect)?;
    Ok(())
}
