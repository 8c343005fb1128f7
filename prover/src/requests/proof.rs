//! What every result has.

use std::fmt;

use mandelcert_certs::Claims;
use rug::Rational;

use crate::bundle::Checked;

/// A bundle that was written, and each part of which has passed the checker's rules.
///
/// Where work went on after an interruption, this takes the word of the records that were found in the
/// directory. `mandelcert_check::check` takes nobody's word.
///
/// ```
/// use mandelcert::{AreaRequest, Prover, Rational, Request};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("bound");
/// let bounds = Request::default().at_least(Rational::from((147, 100)));
/// let proof = Prover::new(&directory).area(AreaRequest::new(bounds))?;
/// assert!(proof.lower().is_some_and(|lower| *lower >= 1.47));
/// assert_eq!((proof.upper(), proof.sampled_upper()), (None, None));
/// assert_eq!(proof.statement()[0], "the subject is M, the Mandelbrot set");
///
/// let verdict = mandelcert_check::check(&directory, &Default::default())?;
/// assert_eq!(verdict.digest(), proof.digest());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Proof(pub(crate) Checked);

impl Proof {
    /// The BLAKE3 hash of `manifest.json`, in hex.
    pub fn digest(&self) -> &str {
        &self.0.bundle.digest
    }

    /// What was proved, in plain words.
    pub fn statement(&self) -> &[String] {
        &self.0.summary.claimed.statement
    }

    /// The exact lower bound on an area, if one is claimed. For a picture of M it is the area of M in the
    /// view, and for a Julia set that of the whole set.
    pub fn lower(&self) -> Option<&Rational> {
        self.0.summary.lower.as_ref()
    }

    /// The exact upper bound on the same area.
    pub fn upper(&self) -> Option<&Rational> {
        self.0.summary.upper.as_ref()
    }

    /// The exact sampled lower bound on the area of M. **It is not a theorem:** it holds with high probability.
    pub fn sampled_lower(&self) -> Option<&Rational> {
        self.0.summary.sampled_lower.as_ref()
    }

    /// The exact sampled upper bound on the area of M. **It is not a theorem:** it holds with high probability.
    pub fn sampled_upper(&self) -> Option<&Rational> {
        self.0.summary.sampled_upper.as_ref()
    }

    pub(crate) fn claims(&self) -> &Claims {
        &self.0.bundle.manifest.claims
    }
}

impl fmt::Debug for Proof {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Proof").field(&self.digest()).finish()
    }
}
