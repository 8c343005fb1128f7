//! "The lower bound with no region" in `spec/tiles.md`.

use mandelcert_certs::{File, MAX_LEVEL, Tile};
use rug::Rational;

use super::{Ledger, exterior::mirrored_area};
use crate::{
    arithmetic::pi_from_below,
    meter::Meter,
    plane::{Atlas, Patch, Place, Status},
    rejection::{Result, within},
    rules::{Finding, Rule, closed_form::certainly_clear},
    stop::Outcome,
};

/// A(root) belongs to no one part, so the `first` pays for it.
pub fn lower_bound(atlas: &Atlas<Finding>, first: &File, ledger: &mut Ledger) -> Result<Rational> {
    // 7 pi/16 rests on that rule's theorems, even where no leaf does.
    ledger.count(Rule::ClosedForm, 0);
    let spent = ledger.steps.entry(first.path.clone()).or_default();
    let mut meter = Meter { left: first.steps.saturating_sub(*spent) };
    let clear = within(&first.path, || Ok(clear_area(atlas, Tile::ROOT, &mut meter)?))?;
    *spent = meter.spent_of(first.steps);
    Ok(mirrored_area(clear) + pi_from_below() * 7 / 16)
}

/// A(T), as a count of the deepest tiles: the inside tiles that are clear of the cardioid and the period-2
/// disc. The four cases are the lines of the page's table.
#[expect(clippy::arithmetic_side_effects, reason = "disjoint tiles have at most the area 2^120")]
fn clear_area(atlas: &Atlas<Finding>, t: Tile, meter: &mut Meter) -> Outcome<u128> {
    let (leaf, finding) = atlas.first(t);
    if leaf.level <= t.level && !finding.as_ref().is_some_and(counts) {
        return Ok(0);
    }
    meter.spend(1024)?;
    let mut area = 0;
    if certainly_clear(&Place::Plane(t).rect()) {
        // A clear tile holds no leaf of `closed-form`, so every inside leaf in it counts.
        atlas.each(&Patch::of(t), |leaf, finding| {
            if finding.is_some_and(counts) {
                area += leaf.area().min(t.area());
            }
        });
        return Ok(area);
    }
    if t.level >= (leaf.level + 3).min(MAX_LEVEL) {
        return Ok(0);
    }
    for child in t.children() {
        area += clear_area(atlas, child, meter)?;
    }
    Ok(area)
}

fn counts(finding: &Finding) -> bool {
    finding.status == Status::Inside(0) && finding.rule != Rule::ClosedForm
}
