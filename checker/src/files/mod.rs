//! A stranger's files: the directory, and PNGs.

pub mod directory;
#[cfg(feature = "pictures")]
pub mod png;
