//! Another program's picture, set against the proved pixels.

mod advice;
mod causes;
mod claimed;
mod conventions;
mod findings;
mod palette;

pub use self::{
    advice::{about_the_palette, after_the_proof, before_the_proof},
    causes::causes,
    claimed::Claimed,
    conventions::{Conventions, Stated},
    findings::Findings,
    palette::Palette,
};
