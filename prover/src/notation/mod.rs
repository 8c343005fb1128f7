//! What users type and save, read exactly. `docs/notation.md` lists the forms.

mod algebra;
mod audited;
mod bare_centres;
mod centres;
pub mod colour;
mod containers;
pub mod counts;
mod decoding;
mod expression;
mod list;
mod picture;
mod quantities;
mod quotient;
mod refusal;
pub mod show;
#[cfg(test)]
mod tests;
mod text;
mod tokens;
mod values;
mod views;

pub use audited::{AuditedFile, Told};
pub use centres::centres;
pub use list::{list, list_of};
pub use picture::PictureFile;
pub use quantities::{duration, size};
pub use quotient::RationalMap;
pub use values::{complex, complex_point, formula, newton, number, polynomial, rational_map};
pub use views::{Jitter, Program, RUST_FRACTAL_RADIUS, Shown, View, view};
