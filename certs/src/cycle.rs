//! The part that lists attracting and parabolic cycles.

use serde::{Deserialize, Serialize};

use crate::list::Ratio;

/// The first has the label 1.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Traps {
    pub precision: u32,
    pub traps: Vec<Trap>,
}

/// A disc about a point of a cycle. About infinity, it is one of the coordinate 1/z.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trap {
    /// None is infinity.
    pub centre: Option<[Ratio; 2]>,
    pub radius: Ratio,
    pub dynamics: Dynamics,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Dynamics {
    /// `core` is the radius of a second disc, which gives the cycle's place and its multiplier.
    Attracting { period: u32, core: Ratio },
    /// The centre is fixed, and the derivative of so many turns of the map is 1 there.
    Parabolic { turns: u32 },
}
