//! Tiles: the pieces of a root rectangle that is halved again and again.

use std::fmt;

use anyhow::{Result, ensure};

use crate::numbers::{Rational, Rect, dyadic};

/// No leaf of a tree is deeper.
pub const DEEPEST: u32 = 60;

/// Column x from the left and row y from the bottom, of the root cut into 2^level by 2^level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tile {
    pub level: u32,
    pub x: u64,
    pub y: u64,
}

impl Tile {
    pub const ROOT: Tile = Tile { level: 0, x: 0, y: 0 };

    /// Lower left, lower right, upper left and upper right, for k = 0 to 3.
    pub fn child(self, k: u64) -> Tile {
        Tile { level: self.level + 1, x: 2 * self.x + k % 2, y: 2 * self.y + k / 2 }
    }

    pub fn children(self) -> [Tile; 4] {
        [0, 1, 2, 3].map(|k| self.child(k))
    }

    pub fn rect(self, root: &Rect) -> Rect {
        let share = dyadic(1, -(self.level as isize));
        root.piece(&[share.clone(), share], [self.x.into(), self.y.into()])
    }

    /// Its share of the root's area.
    pub fn share(self) -> Rational {
        dyadic(1, -2 * self.level as isize)
    }

    pub fn is_in_upper_half(self) -> bool {
        self.level > 0 && self.y >= 1 << (self.level - 1)
    }
}

impl fmt::Display for Tile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "tile ({}, {}) of level {}", self.x, self.y, self.level)
    }
}

/// Shows that tiles and their mirror images have disjoint interiors, without keeping them: each lies
/// in the upper half, and after the one before it in the order of a tree.
#[derive(Default)]
pub struct Disjoint {
    /// How many of the deepest tiles come before the end of the last tile.
    end: u128,
}

impl Disjoint {
    pub fn add(&mut self, tile: Tile) -> Result<()> {
        ensure!(tile.is_in_upper_half(), "{tile}: it is not in the upper half");
        // Each level gives one digit in base 4, which is the k of `child`.
        let digit = |i: u32| u128::from((tile.x >> i & 1) + 2 * (tile.y >> i & 1)) << (2 * i);
        let number: u128 = (0..tile.level).map(digit).sum();
        let size = 4_u128.pow(DEEPEST - tile.level);
        ensure!(
            number * size >= self.end,
            "{tile}: it overlaps an earlier part, or is out of order"
        );
        self.end = (number + 1) * size;
        Ok(())
    }
}
