//! Where tiles lie in the plane, and sets of them in memory.

pub mod atlas;
pub mod bitmap;
pub mod box_tiles;
pub mod bricks;
pub mod patch;
pub mod pieces;
pub mod pixels;
pub mod rect;
pub mod samples;
pub mod square;
pub mod status;

pub use self::{
    atlas::Atlas,
    patch::Patch,
    pixels::Pixels,
    square::{Place, Square},
    status::{PixelStatus, Status},
};
