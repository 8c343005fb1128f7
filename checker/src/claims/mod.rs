//! What the kinds share in comparing a manifest's claims with the facts, and in saying them.

pub mod colours;
pub mod confirm;
pub mod cycles;
#[cfg(feature = "pictures")]
pub mod png;
pub mod statement;
