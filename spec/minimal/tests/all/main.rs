//! The minimal checker on stored bundles, and on changed copies of them. None needs the prover.

#![allow(clippy::indexing_slicing, clippy::unwrap_used, clippy::panic)]

mod copy;
mod falsehoods;
mod oracle;
mod program;
#[path = "../../../../tests/src/vectors.rs"]
mod stored;
mod vectors;
