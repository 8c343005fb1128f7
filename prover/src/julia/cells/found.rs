//! From the bricks of a level to the leaves of parts.

use mandelcert_certs::{Tile, Tree, witness::Cell};
use mandelcert_check::internal::{Atlas, Outcome};

use super::{
    bricks::{Bricks, FIRST_LEVEL, Spot, opposite},
    inside,
    proved::Proved,
};
use crate::bundle::encode;

/// The new cells of a level. Each has a code, which is its place in `fates`.
pub struct Found<'a> {
    bricks: &'a Bricks,
    /// Outside, and inside.
    pub proved: [Proved; 2],
    fates: Vec<Cell>,
    first_inside: u32,
    /// Where the atlas keeps `fates`.
    stored_at: usize,
}

/// Bricks in the order of a tree, each with whether it is the turned copy that is meant.
pub type Run = Vec<(usize, bool)>;

impl<'a> Found<'a> {
    pub fn new(bricks: &'a Bricks, proved: [Proved; 2], atlas: &mut Atlas<Cell>) -> Found<'a> {
        let above = |cell: &Cell| match cell {
            Cell::Outside { rank } => rank.saturating_add(1),
            Cell::Inside { .. } => 0,
        };
        let base = atlas.values().iter().map(above).max().unwrap_or(0);
        let [lengths, labels] = proved.each_ref().map(Proved::numbers);
        let first_inside = lengths.end;
        let ranks = lengths.map(|length| Cell::Outside { rank: base.saturating_add(length) });
        let fates: Vec<Cell> = ranks.chain(labels.map(|k| inside::cell(k as u16))).collect();
        let stored_at = atlas.store(fates.iter().copied());
        Found { bricks, proved, fates, first_inside, stored_at }
    }

    fn mask(&self, brick: usize) -> u64 {
        self.proved[0].masks[brick] | self.proved[1].masks[brick]
    }

    /// One run for each part: small enough to share among threads, and not too many.
    pub fn runs(&self) -> Vec<Run> {
        let kept = (0..self.bricks.bricks.len()).filter(|&brick| self.mask(brick) != 0);
        let turned = kept.clone().rev().filter(|_| self.bricks.halved).map(|brick| (brick, true));
        let all: Run = turned.chain(kept.map(|brick| (brick, false))).collect();
        all.chunks((all.len() / 64).clamp(1 << 12, 1 << 16)).map(<[_]>::to_vec).collect()
    }

    pub fn leaves(&self, run: &Run) -> Vec<(Tile, u32)> {
        let mut leaves = Vec::new();
        for &(brick, turned) in run {
            for spot in Spot::in_tree_order(brick, self.mask(brick), turned) {
                let [outside, inside] = &self.proved;
                let code = match outside.masks[brick] & spot.mask() {
                    0 => self.first_inside + u32::from(inside.get(spot)),
                    _ => outside.get(spot).into(),
                };
                let tile = self.bricks.tile(spot);
                leaves.push((if turned { opposite(tile) } else { tile }, code));
            }
        }
        if self.bricks.level < FIRST_LEVEL {
            encode::sort(&mut leaves);
        }
        leaves
    }

    pub fn tree(&self, leaves: &[(Tile, u32)]) -> Tree<Cell> {
        let (mut witnesses, mut indices) = (Vec::new(), vec![u32::MAX; self.fates.len()]);
        for &(_, code) in leaves {
            if indices[code as usize] == u32::MAX {
                indices[code as usize] = witnesses.len() as u32;
                witnesses.push(self.fates[code as usize]);
            }
        }
        let indexed = leaves.iter().map(|&(tile, code)| (tile, indices[code as usize]));
        encode::indexed_tree(indexed, witnesses)
    }

    pub fn graft(&self, leaves: &[(Tile, u32)], atlas: &mut Atlas<Cell>) -> Outcome<()> {
        leaves
            .iter()
            .try_for_each(|&(tile, code)| atlas.insert(tile, self.stored_at + code as usize))
    }
}
