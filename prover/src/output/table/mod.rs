//! The table of a checked escape-time bundle, as a picture and as a file for other programs.

mod entries;
mod export;
mod picture;
mod smooth;

pub use self::{
    entries::EscapeTable,
    export::Format,
    picture::{NOT_CERTIFIED, TablePicture},
};
