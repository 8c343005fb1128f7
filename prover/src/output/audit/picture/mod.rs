//! Another program's picture, set against the proved pixels.

mod advice;
mod causes;
mod claimed;
mod conventions;
mod findings;

pub use self::{
    advice::{after_the_proof, before_the_proof},
    causes::causes,
    claimed::Claimed,
    conventions::{Conventions, Stated},
    findings::Findings,
};
