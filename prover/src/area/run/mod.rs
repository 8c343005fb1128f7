//! From a request to a bundle: it is planned, its jobs are worked, and their parts are merged.

pub mod mend;
mod merge;
pub mod plan;
mod plan_files;
pub mod prove;
pub mod recipe;
pub mod record;
pub mod request;
mod seal;
pub mod timed;
pub mod work;
mod worker;
