//! The part of the plane that a picture shows: typed, or saved by another program.

mod embedded;
mod entries;
mod formats;
mod fractint;
mod fraktaler;
mod gnofract;
mod jitter;
mod kalles;
mod rust_fractal;
mod saved;
mod shown;
mod toml_keys;
mod turn;
mod typed;
mod ultra_fractal;
mod view;
mod xaos;

use rug::Rational;

use super::{refusal::cannot_read, text::plain};
use crate::{
    error::{Error, Result},
    numeric::around,
};

pub use self::{
    embedded::SavedSettings, jitter::Jitter, rust_fractal::ESCAPE_RADIUS as RUST_FRACTAL_RADIUS,
    saved::Program, shown::Shown, view::View,
};

/// The view for a picture of `size` columns and rows. With none given, it holds `[-2,2]^2`.
pub fn view(given: Option<&str>, size: [u32; 2]) -> Result<View> {
    if size.contains(&0) {
        return Err(Error::Input("a picture needs at least one pixel".into()));
    }
    let aspect = Rational::from((size[0], size[1]));
    let Some(given) = given else {
        let height = (4u32 / aspect.clone()).max(4.into());
        let rect = around([0.into(), 0.into()], [aspect.clone() * &height, height]);
        return Ok(View::plain(rect, &aspect));
    };
    formats::from_file(given, &aspect).unwrap_or_else(|| {
        typed::typed(&plain(given), &aspect).map_err(|cause| cannot_read(given, "a view", &cause))
    })
}
