//! How far cells are to be refined.

use crate::memory::Room;

/// Columns and rows of cells are 32-bit numbers.
pub const MAX_CELL_LEVEL: u32 = 32;

/// How far to refine, and in how many bytes.
#[derive(Clone, Copy)]
pub struct Refinement {
    pub level: u32,
    pub memory: Room,
}

impl Refinement {
    /// With all the memory that there is.
    pub fn at(level: u32) -> Refinement {
        Refinement { level, memory: Room::now() }
    }
}
