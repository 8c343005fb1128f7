//! What the module of each kind of bundle does, once it has admitted a manifest.

use mandelcert_certs::{Claims, Region};

use crate::{
    claims::statement::Measured,
    derive::{Checking, Derived, Survey},
    files::directory::Files,
    limits::Limit,
    options::Options,
    rejection::{Result, require},
};

pub trait Kind {
    /// The roles that its files may have.
    fn roles(&self) -> Vec<Survey<'_>>;

    /// Checks every part.
    fn derive(&self, checking: &Checking) -> Result<Derived>;

    /// Compares the other files with the facts, and gives every claim that holds, but for the bounds.
    fn provable(&self, _: Files, derived: &Derived) -> Result<Claims> {
        Ok(derived.claims.clone())
    }

    /// The set whose area it may bound.
    fn measured(&self) -> Option<Measured<'_>> {
        None
    }

    /// A line for the region, and one for each claim that is made.
    fn words(&self, claims: &Claims) -> Vec<Option<String>>;
}

pub fn admit_size(Region { view, size }: &Region, options: &Options) -> Result<()> {
    let Some([width, height]) = size else { return Ok(()) };
    // A row is held whole, so a long thin picture counts as more than its pixels.
    let (shorter, longer) = (u64::from(*width.min(height)), u64::from(*width.max(height)));
    options.allow(Limit::Pixels, longer.saturating_mul(shorter.max(longer / 16)))?;
    let has_area = shorter > 0 && view.extent().iter().all(|side| *side > 0);
    require(has_area, "the picture is empty")
}
