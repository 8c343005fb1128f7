//! Integers of two to eight machine words, which give GMP's answer or none.
//!
//! The N words, the least first, hold a number of -2^(64N-1) to 2^(64N-1) - 1 in two's complement.
//! Read without a sign they are that number modulo 2^(64N). So their sums and products are right
//! modulo 2^(64N), and it remains to see whether a result fits.

#![expect(clippy::arithmetic_side_effects, reason = "N is 2 to 8, and comments bound the rest")]

use std::{cmp::Ordering, fmt};

use rug::{Integer, integer::Order};

use super::int::{Fit, Int, Overflow};

pub type TwoWords = Words<2>;
pub type FourWords = Words<4>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Words<const N: usize>([u64; N]);

#[inline(always)]
fn join(low: u64, high: u64) -> u128 {
    u128::from(low) | (u128::from(high) << 64)
}

/// The low word and the high one.
#[inline(always)]
#[expect(clippy::cast_possible_truncation)]
fn split(pair: u128) -> (u64, u64) {
    (pair as u64, (pair >> 64) as u64)
}

/// The word that continues a number in two's complement: all ones if it is negative, or else 0.
#[inline(always)]
fn sign(words: &[u64]) -> u64 {
    words.last().map_or(0, |top| (top.cast_signed() >> 63).cast_unsigned())
}

/// Word `i` of a number in two's complement, for any `i`.
#[inline(always)]
fn word(words: &[u64], i: usize) -> u64 {
    words.get(i).copied().unwrap_or(sign(words))
}

/// The result, unless it overflows, which the compiler is told is rare.
#[inline(always)]
fn unless<T>(overflows: bool, result: T) -> Fit<T> {
    #[cold]
    fn seldom() {}
    if overflows {
        seldom();
        return Err(Overflow);
    }
    Ok(result)
}

impl<const N: usize> Words<N> {
    #[expect(clippy::cast_possible_truncation)]
    const BITS: u32 = 64 * N as u32;

    /// As `array::from_fn`, which the compiler does not always inline.
    #[inline(always)]
    fn from_fn(word: impl Fn(usize) -> u64) -> Self {
        let mut words = [0; N];
        for (i, own) in words.iter_mut().enumerate() {
            *own = word(i);
        }
        Words(words)
    }

    #[inline(always)]
    fn from_pair(pair: u128) -> Self {
        let (low, high) = split(pair);
        Self::from_fn(|i| word(&[low, high, 0], i))
    }

    #[inline(always)]
    fn low_pair(&self) -> u128 {
        join(word(&self.0, 0), word(&self.0, 1))
    }

    /// The highest word, which has the number's sign.
    #[inline(always)]
    fn top(&self) -> i64 {
        word(&self.0, N - 1).cast_signed()
    }

    #[inline(always)]
    fn is_all(&self, word: u64) -> bool {
        self.0.iter().all(|own| *own == word)
    }

    /// Adds or subtracts word by word, with a carry or a borrow.
    #[inline(always)]
    fn carrying(mut self, other: &Self, operation: impl Fn(u64, u64) -> (u64, bool)) -> Self {
        let mut carry = false;
        for (a, b) in self.0.iter_mut().zip(&other.0) {
            let (partial, first) = operation(*a, *b);
            let (result, second) = operation(partial, carry.into());
            (*a, carry) = (result, first | second);
        }
        self
    }

    #[inline(always)]
    fn wrapping_add(self, other: &Self) -> Self {
        self.carrying(other, u64::overflowing_add)
    }

    #[inline(always)]
    fn wrapping_sub(self, other: &Self) -> Self {
        self.carrying(other, u64::overflowing_sub)
    }

    /// |self|, to be read without a sign. It has no branch, since signs are hard to predict.
    #[inline(always)]
    fn magnitude(&self) -> Self {
        let sign = sign(&self.0);
        Self::from_fn(|i| word(&self.0, i) ^ sign).wrapping_sub(&Words([sign; N]))
    }

    /// The whole product in two's complement: its low N words, and its high N words.
    #[inline(always)]
    fn product(&self, other: &Self) -> [[u64; N]; 2] {
        let (mut low, mut high) = ([0; N], Words([0; N]));
        // Long multiplication. Each row settles one low word, and the rest moves down by a word.
        for (a, settled) in self.0.iter().zip(&mut low) {
            let (mut row, mut carry) = (high.0, 0);
            for (sum, b) in row.iter_mut().zip(&other.0) {
                // At most (2^64 - 1)^2 + 2 (2^64 - 1) = 2^128 - 1.
                let term = u128::from(*a) * u128::from(*b) + u128::from(*sum) + u128::from(carry);
                (*sum, carry) = split(term);
            }
            *settled = word(&row, 0);
            high = Self::from_fn(|i| row.get(i + 1).copied().unwrap_or(carry));
        }
        // A negative factor was read as 2^(64N) more, which added the other factor to `high`.
        let excess = |a: &Self, b: &Self| Self::from_fn(|i| sign(&a.0) & word(&b.0, i));
        [low, high.wrapping_sub(&excess(self, other)).wrapping_sub(&excess(other, self)).0]
    }

    /// floor(`words` / 2^(64 `skip` + `bits`)) modulo 2^(64N), for `bits` < 64.
    #[inline(always)]
    fn shifted_down(words: &[u64], skip: usize, bits: u32) -> Self {
        let mut result = [0; N];
        for (i, own) in result.iter_mut().enumerate() {
            (*own, _) = split(join(word(words, skip + i), word(words, skip + i + 1)) >> bits);
        }
        Words(result)
    }

    /// The same of a whole product, if it fits: all the digits above must only continue its sign.
    #[inline(always)]
    fn narrow(product: [[u64; N]; 2], skip: usize, bits: u32) -> Fit<Self> {
        let words = product.as_flattened();
        let result = Self::shifted_down(words, skip, bits);
        let mut fits = word(words, skip + N).cast_signed() >> bits == result.top() >> 63;
        for i in skip + N + 1..2 * N {
            fits &= word(words, i) == sign(&result.0);
        }
        unless(!fits, result)
    }

    /// self - root^2, modulo 2^(64N).
    #[inline(always)]
    fn less_square(self, root: u128) -> Self {
        let root = Self::from_pair(root);
        let [square, _] = root.product(&root);
        self.wrapping_sub(&Words(square))
    }
}

impl<const N: usize> Int for Words<N> {
    fn fit(value: &Integer) -> Fit<Self> {
        if value.significant_digits::<u64>() > N {
            return Err(Overflow);
        }
        let mut magnitude = Words([0; N]);
        value.write_digits(&mut magnitude.0, Order::Lsf);
        let result = if *value < 0 { Self::from(0).wrapping_sub(&magnitude) } else { magnitude };
        unless((result.top() < 0) != (*value < 0), result)
    }

    fn big(&self) -> Integer {
        let magnitude = Integer::from_digits(&self.magnitude().0, Order::Lsf);
        if self.top() < 0 { -magnitude } else { magnitude }
    }

    #[inline(always)]
    fn index(&self) -> Option<u64> {
        self.shr(64).is_all(0).then_some(word(&self.0, 0))
    }

    #[inline(always)]
    fn word(&self) -> Fit<i64> {
        let low = word(&self.0, 0).cast_signed();
        let continues = |own: &u64| own.cast_signed() == low >> 63;
        unless(!self.0.iter().skip(1).all(continues), low)
    }

    #[inline(always)]
    fn add(&self, other: &Self) -> Fit<Self> {
        let sum = self.wrapping_add(other);
        // It has wrapped if it has the sign of neither term.
        let wrapped = (sum.top() ^ self.top()) & (sum.top() ^ other.top()) < 0;
        unless(wrapped, sum)
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Fit<Self> {
        let difference = self.wrapping_sub(other);
        // As above, for self = difference + other.
        let wrapped = (self.top() ^ difference.top()) & (self.top() ^ other.top()) < 0;
        unless(wrapped, difference)
    }

    #[inline(always)]
    fn abs(&self) -> Fit<Self> {
        let magnitude = self.magnitude();
        unless(magnitude.top() < 0, magnitude)
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Fit<Self> {
        Self::narrow(self.product(other), 0, 0)
    }

    #[inline(always)]
    fn mul_down(&self, other: &Self, p: u32) -> Fit<Self> {
        let (product, skip, bits) = (self.product(other), (p / 64) as usize, p % 64);
        // The arms agree. With the usual `skip` a constant, the product stays in registers.
        if skip == N - 1 {
            Self::narrow(product, N - 1, bits)
        } else {
            Self::narrow(product, skip, bits)
        }
    }

    #[inline(always)]
    fn shl(&self, k: u32) -> Fit<Self> {
        // With N words of zeros below, it is self 2^(64N). For any k from 64N on, only 0 fits.
        let down = Self::BITS.saturating_sub(k);
        Self::narrow([[0; N], self.0], (down / 64) as usize, down % 64)
    }

    #[inline(always)]
    fn shr(&self, k: u32) -> Self {
        Self::shifted_down(&self.0, (k / 64) as usize, k % 64)
    }

    #[inline(always)]
    fn isqrt(&self) -> Self {
        // So that the root fits a `u128`. A rule that takes a root does not compile on more words.
        const { assert!(2 <= N && N <= 4) };
        let n = self.magnitude();
        // The least k with n / 4^k < 2^128. It is at most 64.
        let k = self.bits().saturating_sub(127) / 2;
        if N == 2 || k == 0 {
            return Self::from_pair(n.low_pair().isqrt());
        }
        // 2^63 <= s < 2^64, and x = s 2^k has 0 <= sqrt(n) - x < 2^k and n - x^2 < 2^(k+129).
        let s = n.shr(2 * k).low_pair().isqrt();
        // Newton's step x + (n - x^2) / 2x exceeds sqrt(n) by (sqrt(n) - x)^2 / 2x < 1.
        let guess = (s << k) + n.less_square(s << k).shr(k + 1).low_pair() / s;
        Self::from_pair(guess - u128::from(n.less_square(guess).top() < 0))
    }

    #[inline(always)]
    fn bits(&self) -> u32 {
        let mut bits = 0;
        for (word, end) in self.magnitude().0.iter().zip((64..=Self::BITS).step_by(64)) {
            if *word != 0 {
                bits = end - word.leading_zeros();
            }
        }
        bits
    }
}

impl<const N: usize> From<i64> for Words<N> {
    #[inline(always)]
    fn from(value: i64) -> Self {
        Self::from_fn(|i| word(&[value.cast_unsigned()], i))
    }
}

impl<const N: usize> Ord for Words<N> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        let unsigned = || self.0.iter().rev().cmp(other.0.iter().rev());
        self.top().cmp(&other.top()).then_with(unsigned)
    }
}

impl<const N: usize> PartialOrd for Words<N> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const N: usize> fmt::Debug for Words<N> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.big().fmt(f)
    }
}
