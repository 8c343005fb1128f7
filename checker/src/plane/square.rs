//! The square that a tree cuts into tiles, and the sets that rules are asked about.

use mandelcert_certs::{Rect, Tile};
use rug::Rational;

use crate::{
    arithmetic::{ComplexBox, Int, Interval},
    stop::{Outcome, Stop},
};

/// The root `[-R, R]^2`, where R is 2^`radius_log2`.
#[derive(Clone, Copy)]
pub struct Square {
    pub radius_log2: i8,
}

impl Square {
    /// `[-2, 2]^2`, which holds the Mandelbrot set.
    pub const PLANE: Square = Square { radius_log2: 1 };

    /// Half the side of a tile of this level is 2 to this power, in units of 2^-p.
    #[inline(always)]
    #[expect(clippy::arithmetic_side_effects, reason = "each term is below 2^32")]
    pub(super) fn half_side_log2(self, level: u32, p: u32) -> Outcome<u32> {
        let exponent = i64::from(p) + i64::from(self.radius_log2) - i64::from(level);
        u32::try_from(exponent).or(Err(Stop::Fails("the precision is too low for the level")))
    }

    /// The bits before the point in a number of an orbit that may still advance.
    pub fn bits_of_z(self) -> u32 {
        i32::from(self.radius_log2).saturating_add(3).max(0).cast_unsigned()
    }

    /// R, in units of 2^-p.
    #[inline(always)]
    pub fn radius<T: Int>(self, p: u32) -> Outcome<T> {
        Ok(T::whole(1, self.half_side_log2(0, p)?)?)
    }

    pub fn rect(self) -> Rect {
        Rect::square(Rational::from(1) << i32::from(self.radius_log2))
    }

    /// The tile itself, with no rounding.
    #[inline(always)]
    #[expect(clippy::arithmetic_side_effects, reason = "k <= 2^level <= 2^60")]
    pub fn tile<T: Int>(self, tile: Tile, p: u32) -> Outcome<ComplexBox<T>> {
        let e = self.half_side_log2(tile.level, p)?;
        let edge = |k: u64| T::from(2 * k.cast_signed() - (1 << tile.level)).shl(e);
        let side = |k: u64| Outcome::Ok(Interval { lo: edge(k)?, hi: edge(k + 1)? });
        Ok(ComplexBox { re: side(tile.x)?, im: side(tile.y)? })
    }
}

/// A set that a rule is asked about.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    /// A tile of `[-2, 2]^2`.
    Plane(Tile),
    Rect(&'a Rect),
}

impl Place<'_> {
    /// The tile as a box.
    #[inline(always)]
    pub fn enclose<T: Int>(self, p: u32) -> Outcome<ComplexBox<T>> {
        match self {
            Place::Plane(tile) => Square::PLANE.tile(tile, p),
            Place::Rect(rect) => Ok(ComplexBox::enclose(rect, p)?),
        }
    }

    #[expect(clippy::arithmetic_side_effects, reason = "k <= 2^60")]
    pub fn rect(self) -> Rect {
        let side = |k: u64, level: u32| [k, k + 1].map(|k| (Rational::from(4 * k) >> level) - 2);
        match self {
            Place::Plane(Tile { level, x, y }) => Rect { re: side(x, level), im: side(y, level) },
            Place::Rect(rect) => rect.clone(),
        }
    }
}
