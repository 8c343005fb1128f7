//! Proves things about the Mandelbrot set and polynomial Julia sets, as bundles that `mandelcert-check`
//! accepts.
//!
//! A [`Prover`] takes a request, writes its bundle, and gives the result as values:
//!
//! | method | request | result |
//! | --- | --- | --- |
//! | [`Prover::area`] | [`AreaRequest`] | [`Proof`] |
//! | [`Prover::picture`] | [`PictureRequest`] | [`Picture`] |
//! | [`Prover::julia_set`] | [`JuliaRequest`] | [`JuliaSet`] |
//! | [`Prover::point`] | [`PointRequest`] | [`Point`] |
//! | [`Prover::points`] | [`ListRequest`] | [`PointList`] |
//! | [`Prover::component`] | [`ComponentRequest`] | [`Component`] |
//! | [`Prover::escape_times`] | [`EscapeTimeRequest`] | [`EscapeTimes`] |
//! | [`Prover::audit`] | [`AuditRequest`] | [`Audit`] |
//!
//! The commands of the program make these same requests, so both write the same bundles.
//!
//! ```
//! use mandelcert::{Membership, PointRequest, Prover};
//!
//! # let scratch = tempfile::tempdir()?;
//! # let directory = scratch.path().join("point");
//! let point = Prover::new(directory).point(PointRequest::new("-0.12+0.74i".parse()?))?;
//! assert_eq!((point.membership, point.period), (Membership::Inside, Some(3)));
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
mod list;
mod mandelbrot;
mod memory;
mod names;
mod notation;
mod numeric;
mod output;
mod pixels;
mod progress;
#[warn(missing_docs)]
mod requests;
mod runner;
mod setting;
mod sweep;

pub use mandelcert_check::{Rational, Verdict};

pub use self::{
    area::Request,
    error::Error,
    mandelbrot::picture::Rules,
    output::audit::counts::{Rounding, Sample},
    requests::{
        AreaMethod, AreaRequest, Audit, AuditRequest, Component, ComponentRequest, Cycle,
        EscapeTimeRequest, EscapeTimes, Formula, JuliaRequest, JuliaSet, ListRequest, Listed,
        Membership, Picture, PictureReading, PictureRequest, Pixel, Place, Point, PointList,
        PointRequest, Proof, Prover, Search, Set, TableReading, TileSearch, View, Watcher,
    },
};

/// Writes a bundle that meets `request` to `directory`, and gives the checker's verdict on it.
///
/// This is [`Prover::area`] followed by `mandelcert_check::check`. An empty request asks for
/// 1.5064 <= area <= 1.625.
///
/// ```
/// use mandelcert::{Rational, Request, prove_area};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("bound");
/// let bound = Rational::from((14955, 10000));
/// let verdict = prove_area(Request::default().at_least(bound.clone()), directory)?;
/// assert!(verdict.lower() >= Some(&bound));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prove_area(
    request: Request,
    directory: impl Into<std::path::PathBuf>,
) -> Result<Verdict, Error> {
    let directory = directory.into();
    Prover::new(&directory).area_outcome(&AreaRequest::new(request))?;
    // Resumed parts come with records that anyone could have written, so all are checked again.
    mandelcert_check::check(&directory, &mandelcert_check::Options::default())
        .map_err(|why| bundle::refusal(&directory, why))
}
