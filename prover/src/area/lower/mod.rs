//! Lower bounds: sets inside M.

pub mod components;
pub mod hits;
pub mod taylor;
pub mod tiles;
