//! The witness of a tile, as in format.md.

use anyhow::{Result, bail};

use crate::{
    bytes::{Bytes, CUT_SHORT},
    numbers::Integer,
};

/// Each p is a precision, and each disc is in its units.
#[derive(Clone)]
pub enum Witness {
    Escape { p: usize, shape: Shape },
    ExteriorDisc { p: usize },
    ClosedForm,
    InteriorDisc { p: usize, period: u64, cycle: [Integer; 3] },
    Formula { p: usize, period: u64, root: [Integer; 3] },
    CellTrap { level: u64, x: u64, y: u64 },
    ClosedCurve,
    BoxReturn { p: usize, from: u64, to: u64 },
    Landing { p: usize, shape: Shape, iterations: u64 },
    Basin { p: usize, label: u8, iterations: u64 },
}

#[derive(Clone, Copy)]
pub enum Shape {
    Ball,
    Box,
}

impl Witness {
    pub fn read(b: &mut Bytes) -> Result<Witness> {
        use Witness::*;
        let shape = |b: &mut Bytes| b.bool().map(|k| if k { Shape::Box } else { Shape::Ball });
        Ok(match b.number()? {
            0 => Escape { p: b.precision()?, shape: shape(b)? },
            1 => ExteriorDisc { p: b.precision()? },
            2 => ClosedForm,
            3 => InteriorDisc { p: b.precision()?, period: b.number()?, cycle: b.disc()? },
            4 => Formula { p: b.precision()?, period: b.number()?, root: b.disc()? },
            5 => CellTrap { level: b.number()?, x: b.number()?, y: b.number()? },
            6 => ClosedCurve,
            7 => BoxReturn { p: b.precision()?, from: b.number()?, to: b.number()? },
            8 => Landing { p: b.precision()?, shape: shape(b)?, iterations: b.number()? },
            9 => Basin { p: b.precision()?, label: b.byte()?, iterations: b.number()? },
            _ => bail!(CUT_SHORT),
        })
    }

    /// In some trees and lists, an item may have no witness.
    pub fn read_optional(b: &mut Bytes) -> Result<Option<Witness>> {
        b.bool()?.then(|| Witness::read(b)).transpose()
    }
}
