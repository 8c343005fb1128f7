//! Parts that hold exact points: those of a list, and those that bound a distance.

use serde::{Deserialize, Serialize};

use crate::{Witness, number::Big};

/// A numerator and a denominator.
pub type Ratio = [Big; 2];

/// A part of a list is a list of these.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Listed {
    /// The real part comes first.
    pub point: [Ratio; 2],
    pub witness: Option<Witness>,
}

/// A square about the region's point that misses M, and another square that meets it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Squares {
    /// Half the side of the first.
    pub clear: Ratio,
    pub witness: Witness,
    /// The centre of the second, and half its side.
    pub near: [Ratio; 2],
    pub reach: Ratio,
    pub precision: u32,
}
