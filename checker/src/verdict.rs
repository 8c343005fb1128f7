//! An accepted bundle, and the one way to get it.

use std::path::Path;

use rug::Rational;
use serde::Serialize;

use crate::{bundle::Bundle, options::Options, rejection::Rejection, summary::Summary};

/// What a bundle proves. It prints as the checker's text, and serialises as its JSON keys.
///
/// Only [`check`] makes one.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct Verdict(Summary);

/// Checks every claim of the bundle in `directory`, on rayon's current thread pool.
pub fn check(directory: impl AsRef<Path>, options: &Options) -> Result<Verdict, Rejection> {
    let bundle = Bundle::open(directory.as_ref(), options)?;
    let (_, summary) = Summary::check(&bundle, options, &|_| ())?;
    Ok(Verdict(summary))
}

impl Verdict {
    /// The BLAKE3 hash of `manifest.json`, in hex.
    pub fn digest(&self) -> &str {
        &self.0.claimed.digest
    }

    /// The set whose area is bounded: `"M"`, `"K"` or `"M in the view"`. None if no area is claimed.
    pub fn area_of(&self) -> Option<&str> {
        self.0.claimed.area_of
    }

    /// The exact lower bound that was derived on the area of [`Self::area_of`].
    pub fn lower(&self) -> Option<&Rational> {
        self.0.lower.as_ref()
    }

    /// The exact upper bound that was derived on the area of [`Self::area_of`].
    pub fn upper(&self) -> Option<&Rational> {
        self.0.upper.as_ref()
    }

    /// The exact sampled lower bound on the area of M, if one is claimed. **It is not a theorem,** and has
    /// the same chance of error as [`Self::sampled_upper`]. [`Self::lower`] never depends on it.
    pub fn sampled_lower(&self) -> Option<&Rational> {
        self.0.sampled_lower.as_ref()
    }

    /// The exact sampled upper bound on the area of M, if one is claimed. **It is not a theorem.**
    ///
    /// It holds but for a chance of 2^-128 for each try that the bundle's maker had, if BLAKE3
    /// behaves as a random function. [`Self::upper`] never depends on it.
    pub fn sampled_upper(&self) -> Option<&Rational> {
        self.0.sampled_upper.as_ref()
    }

    /// What was proved, in plain words.
    pub fn statement(&self) -> &[String] {
        &self.0.claimed.statement
    }

    /// The textbook theorems that the proof rests on, and the assumption behind a sampled bound.
    pub fn theorems(&self) -> &[&'static str] {
        &self.0.theorems
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(out)
    }
}
