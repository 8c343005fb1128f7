//! A precision that may be known when the checker is compiled, which makes shifts by it cheap.

/// A number of bits after the binary point.
pub trait Precision: Copy {
    fn bits(self) -> u32;
}

/// The plain version: any precision, as the witness gives it.
#[derive(Clone, Copy)]
pub struct Given(pub u32);

/// The same number as a constant.
#[derive(Clone, Copy)]
pub struct Fixed<const BITS: u32>;

impl Precision for Given {
    #[inline(always)]
    fn bits(self) -> u32 {
        self.0
    }
}

impl<const BITS: u32> Precision for Fixed<BITS> {
    #[inline(always)]
    fn bits(self) -> u32 {
        BITS
    }
}

/// `fixing!(USUAL, p, |precision| rule(precision))` runs the rule at the precision `p`, in a copy of its
/// own where that is the usual one.
macro_rules! fixing {
    ($usual:expr, $p:expr, |$precision:ident| $rule:expr) => {
        if $p == $usual {
            let $precision = $crate::arithmetic::Fixed::<{ $usual }>;
            $rule
        } else {
            let $precision = $crate::arithmetic::Given($p);
            $rule
        }
    };
}

pub(crate) use fixing;
