//! The prover.

// The hidden modules serve the program and its tests. They are no interface.
#[doc(hidden)]
pub mod area;
#[doc(hidden)]
pub mod audit;
#[doc(hidden)]
pub mod bundle;
#[doc(hidden)]
pub mod canvas;
#[doc(hidden)]
pub mod cli;
mod cycle;
#[doc(hidden)]
pub mod destination;
#[doc(hidden)]
pub mod error;
#[doc(hidden)]
pub mod julia;
#[doc(hidden)]
pub mod mandelbrot;
#[doc(hidden)]
pub mod notation;
#[doc(hidden)]
pub mod point;
#[doc(hidden)]
pub mod preview;
#[doc(hidden)]
pub mod progress;
#[doc(hidden)]
pub mod render;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod simd;
#[doc(hidden)]
pub mod tiles;
