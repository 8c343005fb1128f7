//! Running a rule on one, two and four machine words and on GMP's integers, until nothing overflows.

/// What the macro below needs, wherever it is used.
pub mod names {
    pub use rug::Integer;

    pub use crate::{
        arithmetic::{
            exactly::{Integers, out_of_line},
            wide::{FourWords, TwoWords},
        },
        stop::Stop,
    };
}

/// Which kinds of integer may be used. The result never depends on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Integers {
    #[default]
    WordsFirst,
    GmpAlone,
}

impl Integers {
    /// Whether to try so many words at the precision `p`. They must hold the whole number 2.
    #[inline(always)]
    pub fn tries(self, words: u32, p: u32) -> bool {
        self == Integers::WordsFirst && p < words.saturating_mul(64).saturating_sub(2)
    }
}

/// Keeps the long code of wider integers out of the loops that one word serves.
#[inline(never)]
pub fn out_of_line<R>(run: impl FnOnce() -> R) -> R {
    run()
}

/// `exactly!(integers, p, |T| rule::<T>(..))` gives the `Outcome` that the rule has on unbounded
/// integers, where `p` is its precision. Given a meter after `p`, only the last attempt is charged.
#[doc(hidden)]
#[macro_export]
macro_rules! exactly_on_some_integers {
    ($integers:expr, $p:expr, |$int:ident| $rule:expr) => {{
        let meter = &mut ();
        $crate::exactly_on_some_integers!($integers, $p, meter, |$int| $rule)
    }};
    ($integers:expr, $p:expr, $meter:expr, |$int:ident| $rule:expr) => {{
        let (integers, p, before): ($crate::exactly_names::Integers, u32, _) =
            ($integers, $p, *$meter);
        let mut outcome = Err($crate::exactly_names::Stop::Overflow);
        if integers.tries(1, p) {
            type $int = i64;
            outcome = $rule;
        }
        if matches!(outcome, Err($crate::exactly_names::Stop::Overflow)) && integers.tries(2, p) {
            type $int = $crate::exactly_names::TwoWords;
            *$meter = before;
            outcome = $crate::exactly_names::out_of_line(|| $rule);
        }
        if matches!(outcome, Err($crate::exactly_names::Stop::Overflow)) && integers.tries(4, p) {
            type $int = $crate::exactly_names::FourWords;
            *$meter = before;
            outcome = $crate::exactly_names::out_of_line(|| $rule);
        }
        if matches!(outcome, Err($crate::exactly_names::Stop::Overflow)) {
            type $int = $crate::exactly_names::Integer;
            *$meter = before;
            outcome = $crate::exactly_names::out_of_line(|| $rule);
        }
        outcome
    }};
}

pub use exactly_on_some_integers as exactly;
