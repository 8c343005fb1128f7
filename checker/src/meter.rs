//! Steps: the measure of work that each file declares, and that the checker holds it to.

use crate::stop::{Outcome, Stop};

/// About what one core does in machine words.
pub const STEPS_A_SECOND: u64 = 1 << 27;

/// The steps that a file has left. A step is about one iteration in machine words.
#[derive(Clone, Copy, Debug)]
pub struct Meter {
    pub left: u64,
}

impl Meter {
    #[inline(always)]
    pub fn spend(&mut self, steps: u64) -> Outcome<()> {
        self.left = self.left.checked_sub(steps).ok_or(Stop::OutOfSteps)?;
        Ok(())
    }

    /// Does some work, each of whose steps counts for `price`, which is a power of two.
    #[inline(always)]
    pub fn at_price<R>(
        &mut self,
        price: u64,
        work: impl FnOnce(&mut Meter) -> Outcome<R>,
    ) -> Outcome<R> {
        let budget = self.left >> price.trailing_zeros();
        let mut own = Meter { left: budget };
        let outcome = work(&mut own);
        self.spend(own.spent_of(budget).saturating_mul(price))?;
        outcome
    }

    /// What a meter that began with `steps` has spent.
    pub fn spent_of(self, steps: u64) -> u64 {
        steps.saturating_sub(self.left)
    }
}

/// Up to this precision, an iteration is one step.
pub const CHEAP_PRECISION: u32 = 60;

/// The steps that one iteration counts for at this precision.
#[inline(always)]
#[expect(clippy::arithmetic_side_effects, reason = "it is below 2^52")]
pub fn weight(precision: u32) -> u64 {
    if precision <= CHEAP_PRECISION { 1 } else { 64 + u64::from(precision / 64).pow(2) / 2 }
}

/// The charge for one iteration or skip of floating balls that have so many words.
pub fn move_steps(words: u32) -> u64 {
    let words = u64::from(words);
    words.saturating_add(2).saturating_mul(words).saturating_mul(2)
}
