//! Tiles inside M, by Meidlinger's method. `docs/tiles.md` describes the search.

mod dot;
mod trap;

pub use dot::trap_dot;
pub use trap::{centre, find_trap};
