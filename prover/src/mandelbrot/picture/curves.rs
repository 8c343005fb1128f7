//! Closed curves: a leaf with inside leaves all round it needs no orbit of its own.

use mandelcert_certs::{MAX_LEVEL, Tile, Witness};
use mandelcert_check::internal::{Atlas, Patch, Status};

use crate::pixels::descent::Leaf;

/// Replaces the witnesses of enclosed leaves, which spares the checker their orbits.
pub fn enclose(leaves: &mut [Leaf], pixel_level: u32) {
    let mut inside = Atlas::default();
    let index = inside.store([()]);
    for leaf in leaves.iter().filter(|leaf| leaf.status != Status::Outside) {
        inside.insert(leaf.tile, index).expect("the leaves are disjoint");
    }
    for leaf in leaves {
        let replaceable = match leaf.witness {
            // One disc in each pixel stays, so that every pixel can be shaded by its period.
            Witness::InteriorDisc { .. } => !begins_a_pixel(leaf.tile, pixel_level),
            Witness::CellTrap { .. } => true,
            Witness::Escape { .. }
            | Witness::ExteriorDisc { .. }
            | Witness::ClosedForm
            | Witness::Formula { .. }
            | Witness::ClosedCurve
            | Witness::BoxReturn { .. }
            | Witness::Landing { .. }
            | Witness::Basin { .. } => false,
        };
        let all_inside = |window| inside.all(&window, &mut |_, found| found.is_some());
        if replaceable && with_rim(leaf.tile).is_some_and(all_inside) {
            (leaf.witness, leaf.steps) = (Witness::ClosedCurve, 0);
        }
    }
}

fn begins_a_pixel(tile: Tile, pixel_level: u32) -> bool {
    (tile.x | tile.y).trailing_zeros() >= tile.level.saturating_sub(pixel_level)
}

/// The tile and all that touches it. None at the edge of the root.
fn with_rim(tile: Tile) -> Option<Patch> {
    let widen = |[first, last]: [u64; 2]| {
        Some([first.checked_sub(1)?, Some(last + 1).filter(|k| k >> MAX_LEVEL == 0)?])
    };
    let Patch { x, y } = Patch::of(tile);
    Some(Patch { x: widen(x)?, y: widen(y)? })
}
