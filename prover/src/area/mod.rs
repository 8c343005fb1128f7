//! Bounds on the area of M.

mod estimate;
pub mod lower;
pub mod run;
pub mod upper;

pub use self::run::{
    plan::Plan,
    prove::{Conclusion, conclude, has_merged, prove, require_met, start, stored},
    record::unfinished,
    request::Request,
    work::work,
};
