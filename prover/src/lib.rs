//! The prover.

pub mod error;
pub mod notation;
