//! Parts that list hits: random points that lie in small components.

use rug::Integer;
use serde::{Deserialize, Serialize};

use crate::{Malformed, bits::Bits, component::PRECISION_STEP, require, tree::Tile};

/// A cell, and the disc about the centre of a component whose shape should hold the cell's point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hit {
    pub cell: Tile,
    pub period: u32,
    pub precision: u32,
    /// The disc's radius is the side of the cell over 2 to this power.
    pub halvings: u32,
    /// The disc's midpoint, in radii from the cell's lower left corner.
    pub offset: [Integer; 2],
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hits {
    pub count: u32,
    pub bits: Vec<u8>,
}

impl Hits {
    /// Calls `visit` with each hit in turn. The level of the cells is at most 32.
    pub fn walk<E: From<Malformed>>(
        &self,
        level: u32,
        mut visit: impl FnMut(Hit) -> Result<(), E>,
    ) -> Result<(), E> {
        let too_long = Malformed("a number is too long");
        let mut bits = Bits::new(&self.bits);
        for _ in 0..self.count {
            let cell =
                Tile { level, x: bits.unsigned(level)?.into(), y: bits.unsigned(level)?.into() };
            let period = bits.gamma()?;
            let precision = bits.gamma()?.checked_mul(PRECISION_STEP).ok_or(too_long)?;
            let (halvings, width) = (bits.natural()?, bits.gamma()?);
            require(width <= precision.min(1 << 24).saturating_add(4), "an offset is too long")?;
            let offset = [bits.signed(width)?, bits.signed(width)?];
            visit(Hit { cell, period, precision, halvings, offset })?;
        }
        Ok(bits.finish()?)
    }
}
