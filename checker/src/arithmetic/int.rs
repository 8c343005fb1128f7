//! The integers that every rule is written over. Each kind gives the exact result, or none.

use rug::Integer;

use crate::stop::Stop;

/// A result does not fit this kind of integer, so the claim goes to a wider one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overflow;

pub type Fit<T> = Result<T, Overflow>;

impl From<Overflow> for Stop {
    fn from(_: Overflow) -> Stop {
        Stop::Overflow
    }
}

pub trait Int: Clone + Ord + From<i64> + std::fmt::Debug {
    fn fit(value: &Integer) -> Fit<Self>;
    fn big(&self) -> Integer;
    /// The value, if it lies in 0..2^64.
    fn index(&self) -> Option<u64>;
    /// The value as one machine word.
    fn word(&self) -> Fit<i64>;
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

    /// Runs an operation of several products, in one copy that all its uses share.
    #[inline(never)]
    fn long<R>(operation: impl FnOnce() -> R) -> R {
        operation()
    }

    #[inline(always)]
    fn plus(&self, small: i64) -> Fit<Self> {
        self.add(&small.into())
    }

    #[inline(always)]
    fn minus(&self, small: i64) -> Fit<Self> {
        self.sub(&small.into())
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

    /// floor(self * 2^p / other), for a positive divisor.
    fn div_down(&self, other: &Self, p: u32) -> Fit<Self> {
        let divisor = Some(other.big()).filter(|divisor| *divisor > 0).ok_or(Overflow)?;
        Self::fit(&(self.big() << p).div_rem_floor(divisor).0)
    }

    /// floor(self * other / 2^48), for factors that are below 2^55.
    #[inline(always)]
    fn mul_short(&self, other: &Self) -> Fit<Self> {
        self.mul_down(other, 48)
    }

    /// The whole number `n` at precision `p`.
    #[inline(always)]
    fn whole(n: i64, p: u32) -> Fit<Self> {
        Self::from(n).shl(p)
    }
}

/// `long!(T, { .. })` is just the block. It is inlined for one word, and called for wider integers,
/// where a copy at every use would take minutes to compile.
macro_rules! long {
    ($int:ty, $operation:block) => {
        <$int>::long(
            #[inline(always)]
            || $operation,
        )
    };
}

pub(super) use long;
