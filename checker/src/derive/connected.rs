//! `spec/connected.md`: the cycles are counted, or the part's leaves hold every critical point.

use mandelcert_certs::{Julia, Role, Tile, Tree, Witness};

use super::{
    Checking, Ledger,
    trees::{Leaf, each_leaf},
};
use crate::{
    count::add_to,
    files::steps_of,
    meter::Meter,
    rejection::{Rejection, Result, within},
    rules::{Rule, Scope, connected},
    stop::ensure,
};

impl Leaf for Option<Witness> {
    fn witness(&self) -> Result<&Witness, Rule> {
        self.as_ref().ok_or(Rule::Connected)
    }
}

/// Whether K is proved connected. `julia` is the subject of `scope`.
pub fn derive(
    julia: &Julia,
    checking: &Checking,
    scope: Scope,
    ledger: &mut Ledger,
) -> Result<bool> {
    let file = checking.files.only(Role::Connected, "two parts cover the critical points")?;
    if let Some(file) = file {
        let (mut meter, mut covered) = (Meter { left: file.steps }, 0);
        within(&file.path, || {
            // 1.
            each_leaf(&Tree::decode(&checking.read(file)?)?, |tile, _, leaf: &Option<Witness>| {
                connected::check_leaf(julia, tile, leaf.as_ref(), scope, &mut meter)?;
                leaf.iter().for_each(|witness| ledger.count(Rule::of(witness), 1));
                add_to(&mut covered, tile.area())
            })?;
            // 2.
            ensure(covered == Tile::ROOT.area(), "the leaves do not cover the square")
                .map_err(|stop| Rejection::of_rule(Rule::Connected, "square", stop))
        })?;
        checking.watch.advance(steps_of([file]))?;
        ledger.steps.insert(file.path.clone(), meter.spent_of(file.steps));
    }
    let cycles = scope.traps.map_or(0, |traps| traps.all.len());
    let is_connected = file.is_some() || connected::by_counting(julia, cycles);
    if is_connected {
        ledger.count(Rule::Connected, 1);
    }
    Ok(is_connected)
}
