//! Forged bundles, one file for each rule. Each has an honest twin.

mod box_return;
mod cell_graph;
mod escape_radius;
mod interior_disc;
mod landing;
mod pictures;
