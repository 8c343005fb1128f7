//! One machine word as an integer.

use rug::Integer;

use super::int::{Fit, Int, Overflow};

/// The precision at which words multiply fastest.
pub const FAST_PRECISION: u32 = 48;

impl Int for i64 {
    fn fit(value: &Integer) -> Fit<i64> {
        value.to_i64().ok_or(Overflow)
    }
    fn big(&self) -> Integer {
        Integer::from(*self)
    }
    #[inline(always)]
    fn index(&self) -> Option<u64> {
        u64::try_from(*self).ok()
    }
    #[inline(always)]
    fn add(&self, other: &i64) -> Fit<i64> {
        self.checked_add(*other).ok_or(Overflow)
    }
    #[inline(always)]
    fn sub(&self, other: &i64) -> Fit<i64> {
        self.checked_sub(*other).ok_or(Overflow)
    }
    #[inline(always)]
    fn abs(&self) -> Fit<i64> {
        Ok(Ord::max(*self, self.checked_neg().ok_or(Overflow)?))
    }
    #[inline(always)]
    fn times(&self, other: &i64) -> Fit<i64> {
        self.checked_mul(*other).ok_or(Overflow)
    }
    #[inline(always)]
    #[expect(clippy::arithmetic_side_effects, reason = "two words hold the product, and p = 48")]
    fn mul_down(&self, other: &i64, p: u32) -> Fit<i64> {
        let shifted = |a: i64, b: i64, k: u32| (i128::from(a) * i128::from(b)) >> k;
        // The same number. The high word of a product needs no shift, and cannot overflow.
        let product = match (self.checked_mul(1 << 8), other.checked_mul(1 << 8)) {
            (Some(a), Some(b)) if p == FAST_PRECISION => shifted(a, b, p + 16),
            _ => shifted(*self, *other, p.min(127)),
        };
        i64::try_from(product).or(Err(Overflow))
    }
    #[inline(always)]
    #[expect(clippy::arithmetic_side_effects, reason = "two words hold the product")]
    fn mul_short(&self, other: &i64) -> Fit<i64> {
        let (a, b) = (self.times(&(1 << 8))?, other.times(&(1 << 8))?);
        i64::try_from((i128::from(a) * i128::from(b)) >> 64).or(Err(Overflow))
    }
    #[inline(always)]
    fn shl(&self, k: u32) -> Fit<i64> {
        if k < 63 { self.times(&(1 << k)) } else { Err(Overflow) }
    }
    #[inline(always)]
    fn shr(&self, k: u32) -> i64 {
        self >> k.min(63)
    }
    #[inline(always)]
    fn isqrt(&self) -> i64 {
        self.unsigned_abs().isqrt().cast_signed()
    }
    #[inline(always)]
    #[expect(clippy::arithmetic_side_effects, reason = "there are at most 64 zeros")]
    fn bits(&self) -> u32 {
        u64::BITS - self.unsigned_abs().leading_zeros()
    }
    #[inline(always)]
    fn long<R>(operation: impl FnOnce() -> R) -> R {
        operation()
    }
}
