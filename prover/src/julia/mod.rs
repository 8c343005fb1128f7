//! Polynomial Julia sets: cell graphs, and the orbits that land in their cells.

mod cells;
mod critical;
pub mod graph;
mod picture;
mod prove;
mod stored;
mod subject;

pub use self::{
    cells::{
        gray::GrayCounts,
        refinement::{MAX_CELL_LEVEL, Refinement},
    },
    picture::{Locator, gray, view_leaves},
    prove::{Scene, add_cells, classify, prove, refine, unchecked_cells},
    stored::{julia_of, stored_cells_at, stored_julia, stored_level, unchecked_level},
    subject::{quadratic, subject, whole_view},
};
