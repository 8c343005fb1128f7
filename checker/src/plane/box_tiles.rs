//! "The cover of a box" in `spec/cell-graph.md`: which tiles of a square a box lies in.

use mandelcert_certs::MAX_LEVEL;

use super::{Patch, Square};
use crate::{
    arithmetic::{ComplexBox, Int, Interval},
    stop::{Outcome, Stop},
};

impl Square {
    /// Whether the box lies in the closed square.
    #[inline(always)]
    pub fn stays<T: Int>(self, set: &ComplexBox<T>, p: u32) -> Outcome<bool> {
        Ok(ComplexBox::centred(&self.radius(p)?)?.contains(set))
    }

    /// Closed tiles that hold the part of the box in the closed square. None if there is no such part.
    #[inline(always)]
    pub fn cover<T: Int>(self, set: &ComplexBox<T>, p: u32) -> Outcome<Option<Patch>> {
        let (x, y) = (self.cover_side(&set.re, p)?, self.cover_side(&set.im, p)?);
        Ok(x.zip(y).map(|(x, y)| Patch { x, y }))
    }

    /// The first and the last of the deepest columns, or rows, that cover one side of a box.
    #[inline(always)]
    #[expect(clippy::arithmetic_side_effects, reason = "p <= 2^24, and a column is below 2^60")]
    fn cover_side<T: Int>(self, side: &Interval<T>, p: u32) -> Outcome<Option<[u64; 2]>> {
        let (r, w_log2) = (self.radius::<T>(p)?, self.half_side_log2(0, p)? + 1);
        let (lo, hi, w) = (side.lo.add(&r)?, side.hi.add(&r)?, r.add(&r)?);
        if lo > w || hi < 0.into() {
            return Ok(None);
        }
        let last_unit = w.plus(-1)?;
        let clamp = |unit: T| unit.max(0.into()).min(last_unit.clone());
        let (first, last) = (clamp(lo.clone()), clamp(hi.plus(-1)?.max(lo)));

        // A unit is 2^left of the deepest columns, or else a column is 2^right units.
        let (left, right) = (MAX_LEVEL.saturating_sub(w_log2), w_log2.saturating_sub(MAX_LEVEL));
        let index = |unit: T| unit.shr(right).index().ok_or(Stop::Defect);
        Ok(Some([index(first)? << left, ((index(last)? + 1) << left) - 1]))
    }
}
