//! What is made from checked bundles for people to see, and previews.

pub mod audit;
mod canvas;
pub mod destination;
mod equalised;
pub mod export;
pub mod preview;
pub mod render;
pub mod report;
pub mod table;
pub mod trap_graph;
