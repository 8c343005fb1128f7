//! What a part proves that can be checked alone and added to others.

use std::collections::BTreeMap;

use mandelcert_certs::{File, Fraction, Role};
use rug::Rational;
use serde::{Deserialize, Serialize};

use super::Ledger;
use crate::{
    rejection::{Result, require, within},
    rules::Rule,
};

/// Witnesses are ordered by period and then real part, or by 0 and then their place in the tree.
pub type Key = (u32, Fraction);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tally {
    /// Where the part's first witness begins and its last one ends.
    pub(super) span: [Key; 2],
    /// The area that it accounts for, rounded down, mirror images included.
    pub area: Fraction,
    /// For a file of answers, how many of its strata are given up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub given_up: Option<u64>,
    /// For a part of components beside hits, the share of its area that is in large ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub large: Option<Fraction>,
    pub rules: BTreeMap<Rule, u64>,
    pub steps: u64,
}

/// The area that the files with these roles account for, or None if there are none.
///
/// Each must begin strictly after the one before it ends, so nothing is counted twice. This is check 3
/// of `spec/exterior.md`, and "The lower bound" of `spec/component.md`.
pub fn add(
    roles: &[Role],
    files: &[&File],
    tallies: &[Tally],
    ledger: &mut Ledger,
) -> Result<Option<Rational>> {
    let (mut before, mut area): (Option<&Key>, _) = (None, Rational::new());
    for (file, tally) in files.iter().zip(tallies).filter(|(file, _)| roles.contains(&file.role)) {
        let [begins, ends] = &tally.span;
        within(&file.path, || {
            let ordered = before.is_none_or(|before| before < begins);
            require(ordered, "it overlaps an earlier part, or is out of order")
        })?;
        before = Some(ends);
        area += &tally.area.0;
        for (rule, count) in &tally.rules {
            ledger.count(*rule, *count);
        }
        ledger.steps.insert(file.path.clone(), tally.steps);
    }
    Ok(before.map(|_| area))
}
