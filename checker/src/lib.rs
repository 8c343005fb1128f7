//! Checks a mandelcert bundle in exact rational arithmetic, and says what it proves.
//!
//! ```
//! use mandelcert_check::{Options, Rational, check};
//!
//! # let bundle = concat!(env!("CARGO_MANIFEST_DIR"), "/example");
//! let verdict = check(bundle, &Options::default())?;
//! assert_eq!(verdict.area_of(), Some("M"));
//! let lower: &Rational = verdict.lower().ok_or("no lower bound")?;
//! assert!(*lower > Rational::from((7, 5)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The features `tiles`, `pictures` and `julia` are on by default. A checker that is built without
//! one declines the bundles that need it.

// A smaller build leaves some shared operations unused. The full build finds what is really dead.
#![cfg_attr(not(all(feature = "julia", feature = "pictures")), allow(dead_code, unused_imports))]
#![cfg_attr(test, allow(clippy::arithmetic_side_effects, reason = "a test that overflows fails"))]

mod arithmetic;
mod bundle;
mod claims;
mod cli;
mod count;
mod derive;
mod dynamics;
mod files;
#[doc(hidden)]
pub mod internal;
mod kinds;
mod limits;
mod memory;
mod meter;
#[warn(missing_docs)]
mod options;
mod plane;
mod rejection;
mod rules;
mod stop;
mod summary;
#[warn(missing_docs)]
mod verdict;

#[doc(hidden)]
pub use arithmetic::names as exactly_names;
pub use limits::Limit;
pub use options::Options;
pub use rejection::{Kind, Rejection};
pub use rug::Rational;
pub use verdict::{Verdict, check};
