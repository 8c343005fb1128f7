//! The settings of a search for a cover.

use serde::{Deserialize, Serialize};

/// How hard the search tries.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Effort {
    /// A disc is worth this many steps of an orbit for each unit of the area that it adds.
    pub(super) worth: f64,
    /// That of the windows.
    pub(super) level: u8,
    /// No orbit is followed further.
    pub(super) cap: f64,
}
