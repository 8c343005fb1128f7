//! Proves bounds on the area of the Mandelbrot set, as bundles that `mandelcert-check` accepts.
//!
//! ```
//! use mandelcert::{Rational, Request, prove_area};
//!
//! # let scratch = tempfile::tempdir()?;
//! # let directory = scratch.path().join("bound");
//! let bound = Rational::from((14955, 10000));
//! let verdict = prove_area(Request::default().at_least(bound.clone()), directory)?;
//! assert!(verdict.lower() >= Some(&bound));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod area;
mod bundle;
mod cli;
mod disk;
mod error;
mod escape_time;
#[doc(hidden)]
pub mod internal;
mod julia;
mod mandelbrot;
mod memory;
mod names;
mod notation;
mod numeric;
mod output;
mod pixels;
mod progress;
mod runner;

pub use area::Request;
pub use error::Error;
pub use mandelcert_check::{Rational, Verdict};

/// Writes a bundle that meets `request` to `directory`, and gives the checker's verdict on it.
///
/// An empty request asks for 1.5064 <= area <= 1.625. Work that was interrupted goes on, and a
/// directory that holds anything else, or that another call or command is writing, is refused. It runs on
/// rayon's current thread pool.
pub fn prove_area(
    request: Request,
    directory: impl Into<std::path::PathBuf>,
) -> Result<Verdict, Error> {
    numeric::simd::admit()?;
    let directory = directory.into();
    let output = bundle::Output::own(&directory, false, bundle::Inputs::default())?;
    area::prove(&request.or_default(), None, &output)?;
    drop(output);
    // Resumed parts come with records that anyone could have written, so all are checked again.
    mandelcert_check::check(&directory, &mandelcert_check::Options::default())
        .map_err(|why| bundle::refusal(&directory, why))
}
