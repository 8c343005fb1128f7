//! `spec/closed-curve.md`: the set has no holes, so what inside tiles enclose is inside.

use mandelcert_certs::tree::{MAX_LEVEL, Tile};

use super::{Finding, Status};
use crate::{
    atlas::{Atlas, Window},
    rejection::{Outcome, Stop, ensure},
};

pub const NAME: &str = "closed-curve";

pub const ENCLOSED: Finding =
    Finding { status: Status::Inside(0), rule: NAME, count: 0, exact: false };

const GAP: &str = "the curve has a gap: its inside reaches the edge or an outside tile";

/// Floods the unknown leaves from `seed`, which is a leaf already, and counts them with it.
/// Where the tree holds only the upper half, the mirror image closes a curve that ends on the axis.
pub fn fill(atlas: &mut Atlas<Finding>, seed: Tile, upper_half: bool) -> Outcome<u64> {
    let (enclosed, side) = (atlas.store([ENCLOSED]), 1 << MAX_LEVEL);
    let (mut waiting, mut count) = (vec![seed], 0);
    while let Some(tile) = waiting.pop() {
        count += 1;
        let Window { x, y } = Window::of(tile);
        let next_to = |[first, last]: [u64; 2]| {
            let after = Some(last + 1).filter(|k| *k < side);
            first.checked_sub(1).zip(after).ok_or(Stop::Fails(GAP))
        };
        let ((left, right), (below, above)) = (next_to(x)?, next_to(y)?);
        let mut edges = vec![([left; 2], y), ([right; 2], y), (x, [above; 2])];
        if !upper_half || y[0] != side / 2 {
            edges.push((x, [below; 2]));
        }
        for (x, y) in edges {
            let known = waiting.len();
            let closed = atlas.all(&Window { x, y }, &mut |leaf, finding| {
                waiting.extend(finding.is_none().then_some(leaf));
                finding.is_none_or(|finding| matches!(finding.status, Status::Inside(_)))
            });
            ensure(closed, GAP)?;
            waiting.iter().skip(known).try_for_each(|leaf| atlas.insert(*leaf, enclosed))?;
        }
    }
    Ok(count)
}
