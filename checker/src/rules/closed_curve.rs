//! `spec/closed-curve.md`: the set has no holes, so what inside tiles enclose is inside.

use mandelcert_certs::{MAX_LEVEL, Tile};

use super::{Finding, Rule};
use crate::{
    count::add_to,
    memory::push,
    plane::{Atlas, Patch, Status},
    stop::{Outcome, Stop, ensure},
};

/// The mark of a seed, and of each leaf that its flood adds.
pub const ENCLOSED: Finding =
    Finding { status: Status::Inside(0), rule: Rule::ClosedCurve, count: 0, exact: false };

const GAP: &str = "the curve has a gap: its inside reaches the edge or an outside tile";

/// Floods the unknown leaves from `seed`, which is marked already, and counts them with it.
/// Where the tree holds only the upper half, the mirror image closes a curve that ends on the axis.
pub fn fill(atlas: &mut Atlas<Finding>, seed: Tile, upper_half: bool) -> Outcome<u64> {
    atlas.reserve(1)?;
    let enclosed = atlas.store([ENCLOSED]);
    let (mut flood, mut count) = (vec![seed], 0);
    while let Some(leaf) = flood.pop() {
        add_to(&mut count, 1u64)?;
        for border in borders(leaf, upper_half) {
            // 1.
            let border = border.ok_or(Stop::Fails(GAP))?;
            // 2.
            let (mut unknown, mut stored) = (Vec::new(), Ok(()));
            let none_outside = atlas.all(&border, &mut |neighbour, finding| match finding {
                Some(finding) => matches!(finding.status, Status::Inside(_)),
                None => {
                    stored = push(&mut unknown, neighbour);
                    stored.is_ok()
                }
            });
            stored?;
            ensure(none_outside, GAP)?;
            // 3.
            for neighbour in unknown {
                atlas.insert(neighbour, enclosed)?;
                push(&mut flood, neighbour)?;
            }
        }
    }
    Ok(count)
}

/// The strip beyond each side of `tile`, or None where that side is on the edge of the root.
#[expect(clippy::arithmetic_side_effects, reason = "last < 2^60")]
pub fn borders(tile: Tile, upper_half: bool) -> impl Iterator<Item = Option<Patch>> {
    let (Patch { x, y }, side) = (Patch::of(tile), 1 << MAX_LEVEL);
    let next_to =
        |[first, last]: [u64; 2]| [first.checked_sub(1), (last + 1 < side).then_some(last + 1)];
    let [left, right] = next_to(x).map(|k| k.map(|k| Patch { x: [k; 2], y }));
    let [below, above] = next_to(y).map(|k| k.map(|k| Patch { x, y: [k; 2] }));
    let on_the_axis = upper_half && y[0] == side / 2;
    [left, right, above].into_iter().chain((!on_the_axis).then_some(below))
}
