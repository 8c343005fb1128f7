//! Where a wrong pixel lies in the plane.

use mandelcert_certs::Rect;
use rug::{Integer, Rational, ops::Pow};
use serde::Serialize;

use crate::{notation::show, numeric::log2};

/// The file beside an audit's bundle that lists its wrong pixels.
pub const WRONG_LIST: &str = "audit-wrong.csv";

/// A wrong pixel, as a user is told of it.
#[derive(Debug, Serialize)]
pub struct WrongPixel {
    pub column: u32,
    pub row: u32,
    /// Of its centre.
    pub re: String,
    pub im: String,
    pub claimed: String,
    pub proved: String,
}

impl WrongPixel {
    pub fn centre(&self) -> String {
        let sign = if self.im.starts_with('-') { "" } else { "+" };
        format!("{}{sign}{}i", self.re, self.im)
    }
}

/// The real part (axis 0) of the centres in a column, or the imaginary part (axis 1) of those in a
/// row from the top. It is in decimals, to about 10^-12 of a pixel.
pub fn centre_along(view: &Rect, size: [u32; 2], axis: usize, index: u32) -> String {
    let pitch = Rational::from(&view.extent()[axis] / size[axis]);
    let along = Rational::from((2 * u64::from(index) + 1, 2)) * &pitch;
    let exact = if axis == 0 { &view.re[0] + along } else { &view.im[1] - along };
    let scale = Integer::from(10).pow(13 + (-log2(&pitch)).max(0) as u32 * 31 / 100);
    show::number(&((exact * &scale).round() / scale))
}
