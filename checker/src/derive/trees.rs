//! Going through the leaves of a tree, so that an error names the one at fault.

use mandelcert_certs::{Tile, Tree, Witness, tree::witness_count};
use serde::{Serialize, de::DeserializeOwned};

use crate::{
    limits::Limit,
    memory::room_for,
    rejection::{Rejection, Result},
    rules::{Rule, Scope, dispatch},
    stop::Outcome,
};

/// What a proved leaf carries.
pub trait Leaf: Serialize + DeserializeOwned {
    /// The witness about its whole tile, or else the rule that takes the leaf.
    fn witness(&self) -> Result<&Witness, Rule>;

    fn rule(&self) -> Rule {
        self.witness().map_or_else(|rule| rule, Rule::of)
    }
}

impl Leaf for Witness {
    fn witness(&self) -> Result<&Witness, Rule> {
        Ok(self)
    }
}

/// Visits each proved leaf, with its index and what it carries.
pub fn each_leaf<L: Leaf>(
    tree: &Tree<L>,
    mut visit: impl FnMut(Tile, usize, &L) -> Outcome<()>,
) -> Result<()> {
    tree.walk(|tile, index, leaf| {
        visit(tile, index, leaf).map_err(|stop| Rejection::of_rule(leaf.rule(), tile, stop))
    })
}

/// Tests the leaves against the limits, without working on any. `count` hears of each.
pub fn survey_counting<L: Leaf>(
    bytes: &[u8],
    scope: Scope,
    count: impl Fn() -> Outcome<()>,
) -> Result<()> {
    // There must be room for the witnesses once they are decoded.
    room_for(witness_count(&mut &*bytes)?, 256)?;
    let admit =
        |leaf: L| (leaf.rule(), leaf.witness().map_or(Ok(()), |x| dispatch::admit(x, scope)));
    Tree::skim(bytes, admit)?.walk(|tile, _, &(rule, admitted)| {
        let allowed = scope.options.allow(Limit::Depth, tile.level).and_then(|()| count());
        allowed.and(admitted).map_err(|stop| Rejection::of_rule(rule, tile, stop))
    })
}

pub fn survey<L: Leaf>(bytes: &[u8], scope: Scope) -> Result<()> {
    survey_counting::<L>(bytes, scope, || Ok(()))
}
