//! What the exported files have in common.

use mandelcert_check::internal::{PixelStatus, Status};

use crate::error::Error;

pub type Written = std::result::Result<Vec<u8>, Box<dyn std::error::Error>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Csv,
    Npy,
    Exr,
}

/// The number that stands for a class of pixels or of points.
pub fn class(status: PixelStatus) -> i8 {
    match status {
        PixelStatus::Whole(Status::Inside(_)) => 1,
        PixelStatus::Whole(Status::Outside) => -1,
        PixelStatus::Whole(Status::Unknown) => 0,
        PixelStatus::Boundary => 2,
    }
}

pub fn unwritten(why: impl std::fmt::Display) -> Error {
    Error::System(format!("cannot encode the table: {why}"))
}
