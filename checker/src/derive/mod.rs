//! From parts to facts. Nothing here reads the manifest's claims.

#[cfg(feature = "pictures")]
pub mod boundary;
#[cfg(feature = "julia")]
pub mod cells;
pub mod checking;
#[cfg(feature = "tiles")]
pub mod clear;
pub mod components;
#[cfg(feature = "julia")]
pub mod connected;
pub mod cover;
#[cfg(feature = "julia")]
pub mod cycles;
pub mod derived;
#[cfg(feature = "pictures")]
pub mod distance;
pub mod exterior;
pub mod hits;
mod ledger;
#[cfg(feature = "pictures")]
pub mod list;
pub mod sampled;
pub mod tally;
#[cfg(feature = "tiles")]
pub mod tiles;
#[cfg(feature = "pictures")]
pub mod times;
pub mod trees;

pub use self::{
    checking::{Checking, Shown, Survey, Watch, fits},
    derived::Derived,
    ledger::Ledger,
    tally::Tally,
};
