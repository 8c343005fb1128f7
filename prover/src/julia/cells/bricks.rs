//! The cells of one level, 8 by 8 to a machine word. Only bricks with an open cell are kept.

use mandelcert_certs::Tile;
use mandelcert_check::internal::Patch;

/// The first level whose square is 2 by 2 bricks. A coarser square lies in the middle of those.
pub const FIRST_LEVEL: u32 = 4;
/// Down to this level of bricks the directory is a plain table, and below it a quadtree.
const TABLE_LEVEL: u32 = 10;
/// Marks a slot of the directory that holds the place of its four children.
const SPLIT: u32 = 1 << 31;
/// The first two bricks stand for all that are wholly outside, and wholly inside.
const SHARED: usize = 2;

/// The cell in column x and row y is bit 8y + x. One that is neither open nor inside is outside.
#[derive(Clone, Copy)]
pub struct CellBrick {
    x: u32,
    y: u32,
    pub open: u64,
    pub inside: u64,
}

/// One cell of a kept brick.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Spot {
    pub brick: u32,
    pub bit: u32,
}

impl Spot {
    /// The first cell of `mask`.
    #[inline(always)]
    pub fn first(brick: usize, mask: u64) -> Option<Spot> {
        (mask != 0).then(|| Spot { brick: brick as u32, bit: mask.trailing_zeros() })
    }

    #[inline(always)]
    pub fn each(brick: usize, mut mask: u64) -> impl Iterator<Item = Spot> {
        std::iter::from_fn(move || Spot::first(brick, mask).inspect(|_| mask &= mask - 1))
    }

    /// The cells of `mask` in the order that a tree gives them, or that it gives their opposites.
    pub fn in_tree_order(brick: usize, mask: u64, turned: bool) -> impl Iterator<Item = Spot> {
        // The digits of a cell's bit are y2 y1 y0 x2 x1 x0, and those of its place y2 x2 y1 x1 y0 x0.
        let swap = |bits: u64, lower: u64, by: u32| {
            let differing = (bits ^ bits >> by) & lower;
            bits ^ differing ^ differing << by
        };
        let mask = swap(if turned { mask.reverse_bits() } else { mask }, 0x00f0_00f0_00f0_00f0, 4);
        let mask = swap(swap(mask, 0x0000_ff00_0000_ff00, 8), 0x0c0c_0c0c_0c0c_0c0c, 2);
        Spot::each(brick, mask).map(move |Spot { brick, bit: k }| {
            let bit = k & 0b100001 | (k & 2) << 2 | (k & 4) >> 1 | (k & 8) << 1 | (k & 16) >> 2;
            Spot { brick, bit: if turned { 63 - bit } else { bit } }
        })
    }

    #[inline(always)]
    pub fn mask(self) -> u64 {
        1 << self.bit
    }
}

/// The first and last column, and the first and last row, of some cells of the level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellRange {
    pub x: [u32; 2],
    pub y: [u32; 2],
}

/// The cells that cover an image, and whether it stays in the square.
pub type Targets = (Option<CellRange>, bool);

impl CellRange {
    pub fn holds(self, cell: Tile) -> bool {
        let within =
            |[first, last]: [u32; 2], k: u64| (u64::from(first)..=last.into()).contains(&k);
        within(self.x, cell.x) && within(self.y, cell.y)
    }

    pub fn window(self, level: u32) -> Patch {
        let corner = |k: usize| Patch::of(Tile { level, x: self.x[k].into(), y: self.y[k].into() });
        let (first, last) = (corner(0), corner(1));
        Patch { x: [first.x[0], last.x[1]], y: [first.y[0], last.y[1]] }
    }
}

pub struct Bricks {
    pub level: u32,
    /// Whether the upper half stands for the lower too, turned about 0.
    pub halved: bool,
    /// In the order of a tree.
    pub bricks: Vec<CellBrick>,
    directory: Vec<u32>,
    /// The level of the bricks themselves.
    depth: u32,
    /// The cells between the square and the edge of the bricks.
    margin: u32,
}

impl Bricks {
    /// Every cell open, at a level from 1 to `FIRST_LEVEL`.
    pub fn open(level: u32, halved: bool) -> Bricks {
        let margin = 8 - (1 << (level - 1));
        let bricks = [0, !0].map(|inside| CellBrick { x: 0, y: 0, open: 0, inside }).to_vec();
        let mut all = Bricks { level, halved, bricks, directory: vec![0; 4], depth: 1, margin };
        let square = [margin, 15 - margin];
        for slot in if halved { 2..4 } else { 0..4 } {
            let (x, y) = (slot % 2, slot / 2);
            let open = columns(square, x) & rows(square, y);
            all.keep(slot as usize, CellBrick { x, y, open, inside: 0 });
        }
        all
    }

    fn keep(&mut self, slot: usize, brick: CellBrick) {
        // Closed cells of both fates cannot touch, so a brick with no open cell has one fate.
        self.directory[slot] = if brick.open == 0 {
            u32::from(brick.inside != 0)
        } else {
            self.bricks.push(brick);
            self.bricks.len() as u32 - 1
        };
    }

    /// Cuts each cell into four. The level must be `FIRST_LEVEL` or more.
    pub fn refine(&mut self) {
        let parents = self.bricks.split_off(SHARED);
        let in_table = self.depth < TABLE_LEVEL;
        if in_table {
            let (old, width) = (&self.directory, 2 << self.depth);
            let doubled = |k: usize| old[k / width / 2 * (width / 2) + k % width / 2];
            self.directory = (0..width * width).map(doubled).collect();
        }
        for parent in parents {
            let children = self.directory.len();
            if !in_table {
                let slot = self.slot(parent.x, parent.y);
                self.directory[slot] = SPLIT | children as u32;
                self.directory.extend([0; 4]);
            }
            for k in 0..4 {
                let (x, y) = (2 * parent.x + k % 2, 2 * parent.y + k / 2);
                let [open, inside] = [parent.open, parent.inside].map(|mask| magnify(mask, k));
                let slot = if in_table { y << (self.depth + 1) | x } else { children as u32 + k };
                self.keep(slot as usize, CellBrick { x, y, open, inside });
            }
        }
        self.level += 1;
        self.depth += 1;
    }

    #[inline(always)]
    fn slot(&self, x: u32, y: u32) -> usize {
        let mut below = self.depth.saturating_sub(TABLE_LEVEL);
        let mut slot = ((y >> below) << (self.depth - below) | x >> below) as usize;
        while self.directory[slot] >= SPLIT {
            below -= 1;
            slot =
                (self.directory[slot] - SPLIT + (x >> below & 1) + 2 * (y >> below & 1)) as usize;
        }
        slot
    }

    /// Whether `test` holds of each brick that meets `block`, with the cells in which it does.
    #[inline(always)]
    pub fn all(&self, block: CellRange, mut test: impl FnMut(usize, u64) -> bool) -> bool {
        let shifted = |[first, last]: [u32; 2]| [first + self.margin, last + self.margin];
        let (xs, ys) = (shifted(block.x), shifted(block.y));
        let last = (1 << self.depth) - 1;
        for y in ys[0] / 8..ys[1] / 8 + 1 {
            let turned = self.halved && y <= last / 2;
            let (turn, rows) = (if turned { last } else { 0 }, rows(ys, y));
            for x in xs[0] / 8..xs[1] / 8 + 1 {
                let mask = rows & columns(xs, x);
                let brick = self.directory[self.slot(x ^ turn, y ^ turn)] as usize;
                if !test(brick, if turned { mask.reverse_bits() } else { mask }) {
                    return false;
                }
            }
        }
        true
    }

    #[inline(always)]
    pub fn tile(&self, spot: Spot) -> Tile {
        let brick = &self.bricks[spot.brick as usize];
        let [x, y] = [8 * brick.x + spot.bit % 8, 8 * brick.y + spot.bit / 8];
        Tile { level: self.level, x: (x - self.margin).into(), y: (y - self.margin).into() }
    }

    /// How many cells of the whole square are open.
    pub fn count_open(&self) -> u64 {
        let kept: u64 = self.bricks.iter().map(|brick| u64::from(brick.open.count_ones())).sum();
        kept << u32::from(self.halved)
    }
}

/// The tile on the other side of 0.
pub fn opposite(tile: Tile) -> Tile {
    let last = (1 << tile.level) - 1;
    Tile { x: last - tile.x, y: last - tile.y, ..tile }
}

/// The cells of brick column `x` that lie in these columns of cells.
#[inline(always)]
fn columns([first, last]: [u32; 2], x: u32) -> u64 {
    let row = (0xff << first.saturating_sub(8 * x)) & (0xff >> (8 * x + 7).saturating_sub(last));
    row * 0x0101_0101_0101_0101
}

#[inline(always)]
fn rows([first, last]: [u32; 2], y: u32) -> u64 {
    (!0 << (8 * first.saturating_sub(8 * y))) & (!0 >> (8 * (8 * y + 7).saturating_sub(last)))
}

/// Quadrant `k` of a brick, at twice the size.
fn magnify(mask: u64, k: u32) -> u64 {
    let mut bits = mask >> (4 * (k % 2) + 32 * (k / 2)) & 0x0f0f_0f0f;
    bits = (bits | bits << 16) & 0x0000_ffff_0000_ffff;
    bits = (bits | bits << 8) & 0x000f_000f_000f_000f;
    bits = (bits | bits << 2) & 0x0033_0033_0033_0033;
    bits = (bits | bits << 1) & 0x0055_0055_0055_0055;
    bits * 0x0303
}
