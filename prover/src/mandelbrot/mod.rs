//! Proofs about views, boxes and points of the parameter plane.

pub mod closed_forms;
pub mod component;
pub mod picture;
pub mod point;
pub mod trap;
