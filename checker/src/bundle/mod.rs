//! A stranger's files: the directory, the guards on its manifest, and PNGs.

pub mod admission;
pub mod directory;
#[cfg(feature = "pictures")]
pub mod png;
pub mod remake;
