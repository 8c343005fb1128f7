//! Which side of the subject's set a part of the plane is on.

use serde::{Deserialize, Serialize};

/// What is proved of every point of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    Unknown,
    Outside,
    /// With the basin's label, where a Julia set has several and it is known. Otherwise 0.
    Inside(u8),
}

impl Status {
    /// What holds of the union of two sets.
    pub fn union(self, other: Status) -> Status {
        match (self, other) {
            _ if self == other => self,
            (Status::Inside(_), Status::Inside(_)) => Status::Inside(0),
            _ => Status::Unknown,
        }
    }
}

/// What is proved of a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PixelStatus {
    Whole(Status),
    /// It holds a point of the set's boundary.
    Boundary,
}
