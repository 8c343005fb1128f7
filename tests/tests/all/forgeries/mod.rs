//! Forged bundles, one file for each rule. Each has an honest twin.

mod box_return;
mod cell_graph;
mod cell_trap;
mod closed_curve;
mod closed_form;
mod escape_radius;
mod formula;
mod interior_disc;
mod landing;
mod pictures;
mod tiles;
