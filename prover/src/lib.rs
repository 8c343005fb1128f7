//! The prover.

pub mod error;
