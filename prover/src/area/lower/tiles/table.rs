//! The columns of Meidlinger's table, and the tiles by rule.

use std::{collections::BTreeMap, fmt};

use mandelcert_certs::Tile;
use mandelcert_check::internal::{Patch, Rule, Status, Tiles, pi_from_below};
use rug::Rational;

use super::{levels::Levels, search::Attempts};
use crate::bundle::Checked;

pub struct Table {
    levels: Levels,
    attempts: Attempts,
    /// How many tiles of the search's level each rule proved, mirror images included.
    by_rule: BTreeMap<Rule, u128>,
    /// Those of them that the bound counts.
    counted: u128,
    /// Those of them that this search found by filling.
    filled: u128,
}

/// The area of the inside leaves by rule, in tiles of this level and with their mirror images.
fn by_rule(tiles: Option<&Tiles>, level: u32) -> BTreeMap<Rule, u128> {
    let mut areas = BTreeMap::new();
    if let Some(tiles) = tiles {
        tiles.atlas.each(&Patch::of(Tile::ROOT), |leaf, finding| {
            if let Some(finding) = finding.filter(|finding| finding.status == Status::Inside(0)) {
                *areas.entry(finding.rule).or_default() += 2 * leaf.area();
            }
        });
    }
    areas.values_mut().for_each(|area| *area /= Tile { level, ..Tile::ROOT }.area());
    areas
}

impl Table {
    pub fn of(
        checked: &Checked,
        earlier: Option<&Tiles>,
        levels: Levels,
        attempts: Attempts,
    ) -> Table {
        let tiles = checked.derived.tiles.as_ref();
        let [now, before] = [tiles, earlier].map(|tiles| by_rule(tiles, levels.tiles));
        let [total, inherited] = [&now, &before].map(|counts| {
            let others = counts.iter().filter(|(rule, _)| **rule != Rule::ClosedForm);
            others.map(|(_, count)| count).sum::<u128>()
        });
        let filled = total.saturating_sub(inherited + 2 * u128::from(attempts.proved));
        // The bound is their area and that of the closed forms, and the root has the area 16.
        let closed_forms: Rational = pi_from_below() * 7 / 16;
        let clear = checked.derived.lower.clone().map_or(Rational::new(), |x| x - closed_forms);
        let counted = ((clear << (2 * levels.tiles)) >> 4u32).floor().numer().to_u128_wrapping();
        Table { levels, attempts, by_rule: now, counted, filled }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Table { levels, attempts, counted, filled, .. } = self;
        let Attempts { centres, active, tried, proved } = *attempts;
        writeln!(out, "interior tiles at {levels}, clear of the closed forms: {counted}")?;
        let rules = [Rule::ClosedForm, Rule::Formula, Rule::CellTrap, Rule::ClosedCurve];
        let counts = rules.map(|rule| format!("{rule} {}", self.by_rule.get(&rule).unwrap_or(&0)));
        writeln!(out, "tiles by rule: {}", counts.join(", "))?;
        writeln!(out, "about the search, and not certified:")?;
        if proved > 0 {
            let quality = 100.0 * proved as f64 / tried as f64;
            writeln!(out, "  guide quality: {quality:.0}% ({proved} proved of {tried} tried)")?;
            writeln!(out, "  fill advantage: {:.1}", *filled as f64 / (2 * proved) as f64)?;
        }
        write!(out, "  active centres: {active} of {centres}")
    }
}
