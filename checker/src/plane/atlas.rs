//! A quadtree in memory, for the rules that look at a tile's surroundings.

#![expect(clippy::arithmetic_side_effects, reason = "a slot is below 2^31, a split above level 60")]
#![expect(clippy::indexing_slicing, reason = "only `insert` writes an index, and it tests each")]

use mandelcert_certs::{MAX_LEVEL, Tile};

use super::{Patch, Status};
use crate::stop::{Outcome, Stop, ensure};

const UNKNOWN: u32 = 0;
/// Marks a slot that holds a value's index. Any other slot holds the index of its four children.
const LEAF: u32 = 1 << 31;

pub struct Atlas<V> {
    /// The root is the first slot, and each split adds four.
    slots: Vec<u32>,
    values: Vec<V>,
}

/// A question about a leaf and its value. An unknown leaf has no value.
pub trait Test<V>: FnMut(Tile, Option<&V>) -> bool {}
impl<V, F: FnMut(Tile, Option<&V>) -> bool> Test<V> for F {}

/// Which child of its ancestor at `level` holds the deepest tile `(x, y)`.
#[inline]
fn quadrant(x: u64, y: u64, level: u32) -> usize {
    let bit = |k: u64| usize::from(k >> (MAX_LEVEL - 1 - level) & 1 == 1);
    bit(x) + 2 * bit(y)
}

/// An index, if a slot can hold it.
fn small(index: usize) -> Outcome<u32> {
    u32::try_from(index).ok().filter(|index| *index < LEAF).ok_or(Stop::OutOfMemory)
}

impl<V> Default for Atlas<V> {
    fn default() -> Self {
        Atlas { slots: vec![UNKNOWN], values: Vec::new() }
    }
}

impl<V: Copy> Atlas<V> {
    pub fn values(&self) -> &[V] {
        &self.values
    }

    /// Stores values for leaves to share, and gives the index of the first.
    pub fn store(&mut self, values: impl IntoIterator<Item = V>) -> usize {
        let first = self.values.len();
        self.values.extend(values);
        first
    }

    /// Sees that so many more values can be stored.
    pub fn reserve(&mut self, values: usize) -> Outcome<()> {
        self.values.try_reserve(values).or(Err(Stop::OutOfMemory))
    }

    /// Makes `tile` a leaf with the stored value `index`. It must overlap no other leaf.
    pub fn insert(&mut self, tile: Tile, index: usize) -> Outcome<()> {
        if index >= self.values.len() {
            return Err(Stop::Defect);
        }
        let Patch { x: [x, _], y: [y, _] } = Patch::of(tile);
        let mut at = 0;
        for level in 0..tile.level {
            if self.slots[at] == UNKNOWN {
                let children = small(self.slots.len())?;
                self.slots.try_reserve(4).or(Err(Stop::OutOfMemory))?;
                self.slots.extend([UNKNOWN; 4]);
                self.slots[at] = children;
            }
            ensure(self.slots[at] < LEAF, "it lies in a leaf of an earlier part")?;
            at = self.slots[at] as usize + quadrant(x, y, level);
        }
        ensure(self.slots[at] == UNKNOWN, "it holds a leaf of an earlier part")?;
        self.slots[at] = LEAF | small(index)?;
        Ok(())
    }

    /// Whether `test` holds for every leaf that meets `patch`, in the order of a tree.
    #[inline]
    pub fn all(&self, patch: &Patch, test: &mut impl Test<V>) -> bool {
        // Down to the smallest tile that holds the patch, there is only one way to go.
        let (Patch { x: [x, _], y: [y, _] }, shared) = (*patch, patch.level());
        let (mut slot, mut level) = (self.slots[0], 0);
        while level < shared && (1..LEAF).contains(&slot) {
            slot = self.slots[slot as usize + quadrant(x, y, level)];
            level += 1;
        }
        let shift = MAX_LEVEL - level;
        self.below(slot, Tile { level, x: x >> shift, y: y >> shift }, patch, test)
    }

    #[inline(always)]
    fn below(&self, slot: u32, tile: Tile, patch: &Patch, test: &mut impl Test<V>) -> bool {
        match slot {
            UNKNOWN => test(tile, None),
            LEAF.. => test(tile, Some(&self.values[(slot - LEAF) as usize])),
            _ => self.among(slot as usize, tile, patch, test),
        }
    }

    fn among(&self, first: usize, tile: Tile, patch: &Patch, test: &mut impl Test<V>) -> bool {
        let mut met = patch.children_met(tile);
        while met != 0 {
            let k = met.trailing_zeros();
            let (x, y) = (2 * tile.x + u64::from(k % 2), 2 * tile.y + u64::from(k / 2));
            let child = Tile { level: tile.level + 1, x, y };
            if !self.below(self.slots[first + k as usize], child, patch, test) {
                return false;
            }
            met &= met - 1;
        }
        true
    }

    /// The first leaf that holds `tile` or lies in it.
    pub fn first(&self, tile: Tile) -> (Tile, Option<V>) {
        let mut first = (tile, None);
        self.all(&Patch::of(tile), &mut |leaf, value| {
            first = (leaf, value.copied());
            false
        });
        first
    }

    /// What `status` and the leaves that meet `patch` have in common, and how many it took to tell.
    #[inline]
    pub fn common(
        &self,
        patch: &Patch,
        mut status: Option<Status>,
        of: impl Fn(&V) -> Status,
    ) -> (Status, u64) {
        let mut leaves = 0u64;
        self.all(patch, &mut |_, value| {
            let here = value.map_or(Status::Unknown, &of);
            status = Some(status.map_or(here, |so_far| so_far.union(here)));
            leaves = leaves.saturating_add(1);
            status != Some(Status::Unknown)
        });
        (status.unwrap_or(Status::Unknown), leaves)
    }

    /// Calls `visit` with every leaf that meets `patch`.
    pub fn each(&self, patch: &Patch, mut visit: impl FnMut(Tile, Option<&V>)) {
        self.all(patch, &mut |tile, value| {
            visit(tile, value);
            true
        });
    }
}
