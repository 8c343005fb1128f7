//! Rectangles of tiles, as an atlas is asked about them.

#![expect(
    clippy::arithmetic_side_effects,
    reason = "columns are below 2^60, a split above level 60"
)]

use mandelcert_certs::{MAX_LEVEL, Tile};

/// A block of tiles of the deepest level: the first and last column, and the first and last row.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    pub x: [u64; 2],
    pub y: [u64; 2],
}

impl Patch {
    #[inline]
    pub fn of(tile: Tile) -> Patch {
        let shift = MAX_LEVEL - tile.level;
        let run = |k: u64| [k << shift, ((k + 1) << shift) - 1];
        Patch { x: run(tile.x), y: run(tile.y) }
    }

    /// The level of the smallest tile that holds the patch.
    #[inline]
    pub(super) fn level(&self) -> u32 {
        let Patch { x: [left, right], y: [bottom, top] } = *self;
        ((left ^ right) | (bottom ^ top)).leading_zeros().saturating_sub(64 - MAX_LEVEL)
    }

    /// Of a tile that the patch meets, the children that it meets: bit k stands for child k.
    #[inline]
    pub(super) fn children_met(&self, tile: Tile) -> u64 {
        let shift = MAX_LEVEL - 1 - tile.level;
        let halves = |[first, last]: [u64; 2], k: u64, lower: u64, upper: u64| {
            (u64::from(first >> shift <= 2 * k) * lower)
                | (u64::from(last >> shift > 2 * k) * upper)
        };
        halves(self.x, tile.x, 0b0101, 0b1010) & halves(self.y, tile.y, 0b0011, 0b1100)
    }
}
