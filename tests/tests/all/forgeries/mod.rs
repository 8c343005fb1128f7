//! Forged bundles, one file for each rule. Each has an honest twin.

pub mod boundary;
pub mod box_return;
pub mod cell_graph;
mod cell_trap;
pub mod closed_curve;
mod closed_form;
pub mod component;
mod critical_escape;
pub mod disc_cover;
mod escape;
mod escape_radius;
pub mod escape_times;
pub mod exterior_disc;
mod formula;
pub mod hit;
pub mod interior_disc;
mod landing;
mod manifest;
mod parts;
pub mod perturbation;
pub mod pictures;
pub mod plain_orbit;
pub mod points;
mod prices;
pub mod sample;
pub mod tiles;
