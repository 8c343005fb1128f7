//! Another program's picture or table, set against what is proved of the same pixels.

pub mod counts;
mod layout;
mod map;
pub mod picture;
mod place;

pub use self::{
    layout::reach,
    map::{AuditMap, Rings},
    place::{WRONG_LIST, WrongPixel},
};
