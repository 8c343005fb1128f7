//! What a rule found out about a tile.

use serde::{Deserialize, Serialize};

use super::Rule;
use crate::plane::Status;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Finding {
    pub status: Status,
    pub rule: Rule,
    /// The iteration at which the orbit escapes or lands, or the period of its cycle. Otherwise 0.
    pub count: u64,
    /// Whether `count` is proved to be the first iteration past the escape radius, or the exact period.
    pub exact: bool,
}
