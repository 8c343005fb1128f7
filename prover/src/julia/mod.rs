//! Julia sets of polynomials and of rational maps: cell graphs, cycles, and the orbits that land in those.

mod cells;
mod connected;
mod critical;
mod cycles;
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
    cycles::Cycles,
    picture::{Locator, gray, view_leaves},
    prove::{Aim, Scene, Targets, classify, prove, prove_basins, refine, unchecked_cells},
    stored::{julia_of, stored_cells_at, stored_julia, stored_level, unchecked_level},
    subject::{basins_view, quadratic, subject, whole_view},
};
