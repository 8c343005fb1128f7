//! What the leaves of a tree carry. The order of variants and of fields is part of the format.

use serde::{Deserialize, Serialize};

use crate::{number::Big, tree::Tile};

/// Why a tile is inside the set, or outside it. Each variant has its page in `spec/`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Witness {
    Escape { precision: u32, shape: Shape },
    ExteriorDisc { precision: u32 },
    ClosedForm,
    InteriorDisc { precision: u32, period: u32, cycle: Disc },
    Formula { precision: u32, period: u32, root: Disc },
    CellTrap { seed: Tile },
    ClosedCurve,
    BoxReturn { precision: u32, from: u64, to: u64 },
    Landing { precision: u32, shape: Shape, steps: u64 },
    Basin { precision: u32, label: u8, iterations: u64 },
}

impl Witness {
    /// The bits after the binary point, for a rule that rounds.
    pub fn precision(&self) -> Option<u32> {
        match *self {
            Witness::Escape { precision, .. }
            | Witness::ExteriorDisc { precision }
            | Witness::InteriorDisc { precision, .. }
            | Witness::Formula { precision, .. }
            | Witness::BoxReturn { precision, .. }
            | Witness::Landing { precision, .. }
            | Witness::Basin { precision, .. } => Some(precision),
            Witness::ClosedForm | Witness::CellTrap { .. } | Witness::ClosedCurve => None,
        }
    }
}

/// How an orbit is enclosed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Shape {
    Ball,
    Box,
}

/// A closed disc, in units of 2^-precision.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Disc {
    pub re: Big,
    pub im: Big,
    pub radius: Big,
}

/// The fate of a cell of a Julia set's cell graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Cell {
    Outside { rank: u32 },
    Inside { label: u8, sink: bool },
}

/// A disc that holds a critical point, and all of whose points escape.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Critical {
    pub precision: u32,
    pub disc: Disc,
}
