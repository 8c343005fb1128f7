//! Exact integers: GMP's, and machine words that give the same answer or none.

use rug::Integer;

/// A result does not fit a machine word, so the claim goes to GMP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overflow;

pub type Fit<T> = Result<T, Overflow>;

/// The precision at which words multiply fastest.
pub const FAST_PRECISION: u32 = 48;

pub trait Int: Clone + Ord + From<i64> + std::fmt::Debug {
    fn fit(value: &Integer) -> Fit<Self>;
    fn big(&self) -> Integer;
    /// The value, if it lies in 0..2^64.
    fn index(&self) -> Option<u64>;
    fn add(&self, other: &Self) -> Fit<Self>;
    fn sub(&self, other: &Self) -> Fit<Self>;
    fn abs(&self) -> Fit<Self>;
    fn times(&self, other: &Self) -> Fit<Self>;
    /// floor(self * other / 2^p)
    fn mul_down(&self, other: &Self, p: u32) -> Fit<Self>;
    /// self * 2^k
    fn shl(&self, k: u32) -> Fit<Self>;
    /// floor(self / 2^k)
    fn shr(&self, k: u32) -> Self;
    /// floor(sqrt(|self|))
    fn isqrt(&self) -> Self;
    /// The binary digits of |self|.
    fn bits(&self) -> u32;

    #[inline(always)]
    fn plus(&self, small: i64) -> Fit<Self> {
        self.add(&small.into())
    }

    #[inline(always)]
    fn neg(&self) -> Fit<Self> {
        Self::from(0).sub(self)
    }

    /// ceil(self * other / 2^p)
    #[inline(always)]
    fn mul_up(&self, other: &Self, p: u32) -> Fit<Self> {
        self.neg()?.mul_down(other, p)?.neg()
    }

    /// The whole number `n` at precision `p`.
    #[inline(always)]
    fn whole(n: i64, p: u32) -> Fit<Self> {
        Self::from(n).shl(p)
    }
}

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
    fn bits(&self) -> u32 {
        u64::BITS - self.unsigned_abs().leading_zeros()
    }
}

impl Int for Integer {
    fn fit(value: &Integer) -> Fit<Integer> {
        Ok(value.clone())
    }
    fn big(&self) -> Integer {
        self.clone()
    }
    fn index(&self) -> Option<u64> {
        self.to_u64()
    }
    fn add(&self, other: &Integer) -> Fit<Integer> {
        Ok(Integer::from(self + other))
    }
    fn sub(&self, other: &Integer) -> Fit<Integer> {
        Ok(Integer::from(self - other))
    }
    fn abs(&self) -> Fit<Integer> {
        Ok(Integer::from(self.abs_ref()))
    }
    fn times(&self, other: &Integer) -> Fit<Integer> {
        Ok(Integer::from(self * other))
    }
    fn mul_down(&self, other: &Integer, p: u32) -> Fit<Integer> {
        Ok(Integer::from(self * other) >> p)
    }
    fn shl(&self, k: u32) -> Fit<Integer> {
        Ok(Integer::from(self << k))
    }
    fn shr(&self, k: u32) -> Integer {
        Integer::from(self >> k)
    }
    fn isqrt(&self) -> Integer {
        Integer::from(self.as_abs().sqrt_ref())
    }
    fn bits(&self) -> u32 {
        self.significant_bits()
    }
}
