//! The table of a checked escape-time bundle, as a picture and as a file for other programs.

mod entries;
mod export;
mod picture;

pub use self::{entries::EscapeTable, export::Format, picture::TablePicture};
