//! "Bounds" in `spec/floating.md`: short positive numbers of any size, always rounded up.

use super::int::{Fit, Int};

/// A mantissa has at most one binary digit more than this, so that a product fits a word.
pub(super) const DIGITS: u32 = 30;

/// The number m 2^e.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    pub(super) m: i64,
    pub(super) e: i64,
}

/// The length of a shift. Shifts to the right by 2^32 - 1 and by more give the same.
#[inline(always)]
pub(super) fn shift(k: i64) -> u32 {
    u32::try_from(k.unsigned_abs()).unwrap_or(u32::MAX)
}

impl Bound {
    pub const ONE: Bound = Bound { m: 1 << DIGITS, e: -(DIGITS as i64) };

    /// A bound on a whole number that is not 0.
    pub fn whole(n: u32) -> Fit<Bound> {
        Bound::up(i64::from(n).shl(DIGITS)?, Bound::ONE.e)
    }

    /// A bound on m 2^e.
    #[inline(always)]
    fn up(m: i64, e: i64) -> Fit<Bound> {
        let k = m.bits().saturating_sub(DIGITS);
        Ok(Bound { m: m.shr(k).plus(1)?, e: e.plus(k.into())? })
    }

    /// The number is below 2 to this power.
    #[inline(always)]
    pub fn top(self) -> Fit<i64> {
        self.e.plus(self.m.bits().into())
    }

    /// The number times 2^k.
    #[inline(always)]
    pub fn scale(self, k: i64) -> Fit<Bound> {
        Ok(Bound { m: self.m, e: self.e.plus(k)? })
    }

    #[inline(always)]
    pub fn plus(self, other: Bound) -> Fit<Bound> {
        let (large, small) = if self.e >= other.e { (self, other) } else { (other, self) };
        let aligned = small.m.shr(shift(large.e.minus(small.e)?)).plus(1)?;
        Bound::up(large.m.plus(aligned)?, large.e)
    }

    #[inline(always)]
    pub fn times(self, other: Bound) -> Fit<Bound> {
        Bound::up(self.m.times(&other.m)?, self.e.plus(other.e)?)
    }

    /// So many times 2^e are no less than the number.
    #[inline(always)]
    pub(super) fn units<T: Int>(self, e: i64) -> Fit<T> {
        let k = self.e.minus(e)?;
        if k >= 0 {
            T::from(self.m).shl(shift(k))
        } else {
            Ok(self.m.shr(shift(k)).plus(1)?.into())
        }
    }
}

/// Entry i is about sqrt((i + 1) 2^48) / 2^15.
static GUESSES: [u16; 4097] = {
    let (mut guesses, mut i) = ([0; 4097], 0);
    #[expect(clippy::indexing_slicing, clippy::cast_possible_truncation)]
    while i < guesses.len() {
        guesses[i] = ((i + 1) << 18).isqrt() as u16;
        i += 1;
    }
    guesses
};

/// An upper bound on sqrt(n), for n >= 0, at a fraction of the cost of the exact root. Any positive
/// guess g will do, since the mean of g and n/g is never below the root of their product.
#[inline(always)]
#[expect(clippy::arithmetic_side_effects, reason = "0 <= n < 2^63, and 2^24 <= g < 2^31")]
pub(super) fn root_up(n: i64) -> i64 {
    // Every n up to 2^60 has a guess in the table, and no caller has a larger one.
    let guess = usize::try_from(n >> 48).ok().and_then(|i| GUESSES.get(i));
    let g = guess.map_or(1 << 15, |guess| i64::from(*guess)) << 15;
    (n / g + g) / 2 + 1
}
