//! The colour that a certified picture gives to each status.

use crate::plane::{PixelStatus, Status};

/// Red, green and blue.
pub type Colour = [u8; 3];

pub const BLACK: Colour = [0; 3];
pub const GRAY: Colour = [128; 3];
pub const WHITE: Colour = [255; 3];
pub const CRIMSON: Colour = [226, 22, 60];

pub fn colour_of_pixel(status: PixelStatus) -> Colour {
    match status {
        PixelStatus::Whole(status) => colour(status),
        PixelStatus::Boundary => CRIMSON,
    }
}

#[expect(clippy::arithmetic_side_effects, reason = "k >= 1, s < 32, and every v is below 240")]
pub fn colour(status: Status) -> Colour {
    match status {
        Status::Unknown => GRAY,
        Status::Outside => WHITE,
        Status::Inside(0) => BLACK,
        Status::Inside(k) => {
            let s = (k - 1) / 8;
            let entry: Colour = match (k - 1) % 8 {
                0 => [0, 114, 178],
                1 => [230, 159, 0],
                2 => [0, 158, 115],
                3 => [204, 121, 167],
                4 => [86, 180, 233],
                5 => [213, 94, 0],
                6 => [220, 208, 66],
                _ => [120, 60, 200],
            };
            entry.map(|v| (v >> (s % 2)) + s / 2)
        }
    }
}
