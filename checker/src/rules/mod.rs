//! The rules, one to a file, named as `spec/` names them.
//!
//! A comment that begins with a number marks that check of the rule's page. Variables have the
//! page's names, in lower case.

pub mod dispatch;
pub mod finding;
pub mod goal;
pub mod price;
pub mod rule;
pub mod theorem;

pub mod component;
pub mod disc_cover;
mod escape;
pub mod exterior_disc;
pub mod hit;
pub mod sample;

#[cfg(feature = "tiles")]
mod box_return;
#[cfg(feature = "tiles")]
pub mod cell_trap;
#[cfg(feature = "tiles")]
pub mod closed_curve;
#[cfg(feature = "tiles")]
pub mod closed_form;
#[cfg(feature = "tiles")]
pub mod formula;
#[cfg(feature = "tiles")]
mod interior_disc;

#[cfg(feature = "pictures")]
pub mod boundary;
#[cfg(feature = "pictures")]
pub mod method;
#[cfg(feature = "pictures")]
mod perturbation;
#[cfg(feature = "pictures")]
mod plain_orbit;

#[cfg(feature = "julia")]
pub mod basin;
#[cfg(feature = "julia")]
pub mod cell_graph;
#[cfg(feature = "julia")]
pub mod connected;
#[cfg(feature = "julia")]
pub mod critical_escape;
#[cfg(feature = "julia")]
pub mod cycle;
#[cfg(feature = "julia")]
pub mod escape_radius;
#[cfg(feature = "julia")]
mod landing;
#[cfg(feature = "julia")]
pub mod petals;

pub use self::{
    finding::Finding,
    goal::{Goal, Scope},
    rule::Rule,
};
