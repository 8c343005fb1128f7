//! A bound on a modulus from its leading digits, which is close and takes no square root.

use super::int::{Fit, Int};

/// |part >> k|
#[inline(always)]
pub(super) fn coarse<T: Int>(part: &T, k: u32) -> Fit<u64> {
    part.shr(k).word().map(i64::unsigned_abs)
}

/// An upper bound on sqrt((u + 1)^2 + (v + 1)^2), for u and v below 2^31. For any g > 0,
/// sqrt(N) <= (N/g + g)/2, and this g is within about 1.5 % of sqrt(N).
#[inline(always)]
#[expect(clippy::arithmetic_side_effects, reason = "1 <= large <= 2^31, so g >= 1")]
pub(super) fn hypotenuse(u: u64, v: u64) -> u64 {
    let (large, small) = (u.max(v) + 1, u.min(v) + 1);
    let g = (32 * large + 5 * small).max(27 * large + 18 * small) / 32;
    ((large * large + small * small) / g + g) / 2 + 1
}
