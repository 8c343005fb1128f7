//! The table of a checked escape-time bundle, and its picture.

mod entries;
mod picture;
mod smooth;

pub use self::{
    entries::EscapeTable,
    picture::{NOT_CERTIFIED, TablePicture},
};
