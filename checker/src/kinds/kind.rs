//! What the module of each kind of bundle does, once it has admitted a manifest.

use mandelcert_certs::Claims;

use crate::{
    claims::statement::Measured,
    derive::{Checking, Derived, Survey},
    files::Files,
    rejection::Result,
};

pub trait Kind: Send + Sync {
    /// The roles that its files may have.
    fn roles(&self) -> Vec<Survey<'_>>;

    /// Checks every part.
    fn derive(&self, checking: &Checking) -> Result<Derived>;

    /// Every claim that holds, but for the bounds. A kind with files that are no parts compares them here.
    fn provable(&self, _: Files, derived: &Derived) -> Result<Claims> {
        Ok(derived.claims.clone())
    }

    /// The set whose area it may bound.
    fn measured(&self) -> Option<Measured<'_>> {
        None
    }

    /// A line for each claim that is made, but for the bounds, whose words all kinds share.
    fn words(&self, _: &Claims) -> Vec<Option<String>> {
        Vec::new()
    }
}
