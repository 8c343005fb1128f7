//! A set of tiles with disjoint interiors, and the tiles of it that meet a rectangle.

use std::ops::Range;

use anyhow::{Result, bail, ensure};

use crate::{
    numbers::{Rational, Rect, clamped, dyadic},
    tile::{DEEPEST, Tile},
};

/// A side of the root, in tiles of the deepest level.
pub const SIDE: u64 = 1 << DEEPEST;

/// A rectangle with an interior, as the columns and rows of the deepest tiles that make it up.
pub struct Block {
    pub x: Range<u64>,
    pub y: Range<u64>,
}

impl Block {
    pub fn of(Tile { level, x, y }: Tile) -> Block {
        let side = |k: u64| k * (SIDE >> level)..(k + 1) * (SIDE >> level);
        Block { x: side(x), y: side(y) }
    }

    /// The cover of cell-graph.md: a block that holds all that the rectangle has in common with the
    /// closed square [-2^k, 2^k]², which is the root. There is none if they have nothing in common.
    pub fn cover(rect: &Rect, k: isize) -> Option<Block> {
        let side = |ends: &[Rational; 2]| {
            let scale = dyadic(1, DEEPEST as isize - k - 1);
            let [lo, hi] = ends.each_ref().map(|end| (end + dyadic(1, k)) * &scale);
            if lo > SIDE.into() || hi < Rational::ZERO {
                return None;
            }
            let (first, last) = (lo.floor(), lo.floor().max(hi.ceil() - 1));
            Some(clamped(first, SIDE - 1)..clamped(last, SIDE - 1) + 1)
        };
        Some(Block { x: side(&rect.re)?, y: side(&rect.im)? })
    }

    /// How many of the deepest tiles lie in both.
    pub fn overlap(&self, other: &Block) -> u128 {
        let shared =
            |a: &Range<u64>, b: &Range<u64>| a.end.min(b.end).saturating_sub(a.start.max(b.start));
        u128::from(shared(&self.x, &other.x)) * u128::from(shared(&self.y, &other.y))
    }
}

/// The closed leaves of a tree cover its root.
pub enum Quadtree<T> {
    Unknown,
    Proved(T),
    Split(Box<[Quadtree<T>; 4]>),
}

impl<T> Quadtree<T> {
    /// Proves a tile that was wholly unknown.
    pub fn insert(&mut self, tile: Tile, value: T) -> Result<()> {
        let mut node = self;
        for i in (0..tile.level).rev() {
            if let Quadtree::Unknown = node {
                *node = Quadtree::Split(Box::new([(); 4].map(|()| Quadtree::Unknown)));
            }
            let Quadtree::Split(children) = node else {
                bail!("{tile}: it lies in a leaf of an earlier part")
            };
            let [lower_left, lower_right, upper_left, upper_right] = &mut **children;
            node = match (tile.x >> i & 1, tile.y >> i & 1) {
                (0, 0) => lower_left,
                (_, 0) => lower_right,
                (0, _) => upper_left,
                (_, _) => upper_right,
            };
        }
        ensure!(matches!(node, Quadtree::Unknown), "{tile}: it holds a leaf of an earlier part");
        *node = Quadtree::Proved(value);
        Ok(())
    }

    /// The leaves whose interiors meet that of the block. They cover it. An unknown leaf has no value.
    pub fn meeting(&self, block: &Block) -> Vec<(Tile, Option<&T>)> {
        let (mut leaves, mut to_visit) = (Vec::new(), vec![(Tile::ROOT, self)]);
        while let Some((tile, node)) = to_visit.pop() {
            match node {
                _ if Block::of(tile).overlap(block) == 0 => (),
                Quadtree::Unknown => leaves.push((tile, None)),
                Quadtree::Proved(value) => leaves.push((tile, Some(value))),
                Quadtree::Split(nodes) => {
                    to_visit.extend(tile.children().into_iter().zip(&**nodes))
                }
            }
        }
        leaves
    }

    pub fn proved(&self) -> Vec<(Tile, &T)> {
        let leaves = self.meeting(&Block::of(Tile::ROOT)).into_iter();
        leaves.filter_map(|(tile, value)| Some((tile, value?))).collect()
    }
}
