//! A subject's map on boxes in each kind of integer, so that no cell has to round it again.

use mandelcert_certs::Julia;
use rug::Integer;

use super::map::Map;
use crate::arithmetic::{ComplexBox, Fit, FourWords, Overflow, TwoWords};

pub struct RoundedMap {
    word: Fit<Map<ComplexBox<i64>>>,
    two_words: Fit<Map<ComplexBox<TwoWords>>>,
    four_words: Fit<Map<ComplexBox<FourWords>>>,
    gmp: Fit<Map<ComplexBox<Integer>>>,
    p: u32,
}

impl RoundedMap {
    pub fn of(julia: &Julia) -> RoundedMap {
        let p = julia.precision;
        RoundedMap {
            word: Map::of(julia, p),
            two_words: Map::of(julia, p),
            four_words: Map::of(julia, p),
            gmp: Map::of(julia, p),
            p,
        }
    }

    /// The steps that one image counts for.
    #[inline]
    pub fn cost(&self) -> Fit<u64> {
        Ok(Over::<Integer>::map(self)?.cost(self.p))
    }
}

/// Gives what `Map::of` would, for the integers `T`.
pub trait Over<T> {
    fn map(&self) -> Fit<&Map<ComplexBox<T>>>;
}

macro_rules! over {
    ($($int:ty: $field:ident),+) => {$(
        impl Over<$int> for RoundedMap {
            #[inline]
            fn map(&self) -> Fit<&Map<ComplexBox<$int>>> {
                self.$field.as_ref().or(Err(Overflow))
            }
        }
    )+};
}

over!(i64: word, TwoWords: two_words, FourWords: four_words, Integer: gmp);
