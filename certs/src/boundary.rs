//! Parts that hold one point for each of some pixels, which shows that pixel to meet the boundary.

use serde::{Deserialize, Serialize};

use crate::{Malformed, bits::Bits, require};

/// A point lies at the centre of a piece of its pixel, which is halved at most so often each way.
pub const MAX_SPLITS: u32 = 24;

/// The centre of column `x` from the left and row `y` from the bottom, of a pixel that is cut into
/// 2^`splits` by 2^`splits`. Pixels are numbered row by row from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Point {
    pub pixel: u32,
    pub splits: u32,
    pub x: u32,
    pub y: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Points {
    pub precision: u32,
    pub count: u32,
    pub bits: Vec<u8>,
}

impl Points {
    /// Visits the points, whose pixels rise and are below `pixels`.
    pub fn walk<E: From<Malformed>>(
        &self,
        pixels: u64,
        mut visit: impl FnMut(Point) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut bits, mut next) = (Bits::new(&self.bits), 0);
        for _ in 0..self.count {
            let pixel = bits.pixel(&mut next, pixels)?;
            let splits = bits.natural()?;
            require(splits <= MAX_SPLITS, "a point has too many digits")?;
            visit(Point { pixel, splits, x: bits.unsigned(splits)?, y: bits.unsigned(splits)? })?;
        }
        Ok(bits.finish()?)
    }
}
