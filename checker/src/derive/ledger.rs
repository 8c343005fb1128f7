//! The record of the work that was done. It bears on no claim.

use std::collections::BTreeMap;

use crate::rules::Rule;

#[derive(Default)]
pub struct Ledger {
    /// How many witnesses or tiles each rule proved.
    pub rules: BTreeMap<Rule, u64>,
    /// The steps that each file took, by its path.
    pub steps: BTreeMap<String, u64>,
}

impl Ledger {
    pub fn count(&mut self, rule: Rule, count: u64) {
        let total = self.rules.entry(rule).or_default();
        *total = total.saturating_add(count);
    }
}
