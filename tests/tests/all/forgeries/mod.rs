//! Forged bundles, one file for each rule. Each has an honest twin.

mod box_return;
mod cell_graph;
mod cell_trap;
mod closed_curve;
mod closed_form;
pub mod component;
mod escape;
mod escape_radius;
pub mod exterior_disc;
mod formula;
mod interior_disc;
mod landing;
mod manifest;
mod parts;
mod pictures;
mod tiles;
