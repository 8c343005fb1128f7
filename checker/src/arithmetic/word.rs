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
    fn word(&self) -> Fit<i64> {
        Ok(*self)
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
        // The same number. The high word of a product needs no shift, and cannot overflow.
        if let (FAST_PRECISION, Some(a), Some(b)) =
            (p, self.checked_mul(1 << 8), other.checked_mul(1 << 8))
        {
            return Ok(((i128::from(a) * i128::from(b)) >> 64) as i64);
        }
        i64::try_from((i128::from(*self) * i128::from(*other)) >> p.min(127)).or(Err(Overflow))
    }
    #[inline(always)]
    #[expect(clippy::arithmetic_side_effects, reason = "two words hold the product")]
    fn mul_short(&self, other: &i64) -> Fit<i64> {
        let (a, b) = (self.times(&(1 << 8))?, other.times(&(1 << 8))?);
        i64::try_from((i128::from(a) * i128::from(b)) >> 64).or(Err(Overflow))
    }
    #[inline(always)]
    fn div_down(&self, other: &i64, p: u32) -> Fit<i64> {
        let dividend = (p < 64 && *other > 0).then(|| i128::from(*self) << p).ok_or(Overflow)?;
        let quotient = dividend.checked_div_euclid(i128::from(*other)).ok_or(Overflow)?;
        i64::try_from(quotient).or(Err(Overflow))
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
