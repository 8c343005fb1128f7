//! A rational map, with its cycles. Pictures, points and lists about it begin with this.

use mandelcert_certs::{Claims, Quotient};

use super::kind::Kind;
use crate::{
    arithmetic::gaussian::Gaussian,
    claims::cycles::words,
    derive::{Checking, Derived, Survey, cycles},
    limits::Limit,
    options::Options,
    rejection::{Result, require},
};

pub struct RationalMap;

/// "A rational map" in `spec/orbits.md`.
pub fn admit(f: &Quotient, options: &Options) -> Result<()> {
    options.allow(Limit::Degree, f.degree() as u64)?;
    for side in [&f.numerator, &f.denominator] {
        require(side.iter().all(|a| Gaussian::of(a).is_some()), "a coefficient is not exact")?;
        let leading = side.last().and_then(Gaussian::of);
        require(leading.is_some_and(|a| !a.is_zero()), "a leading coefficient is 0")?;
    }
    require(f.degree() >= 2, "the degree is below 2")
}

impl Kind for RationalMap {
    fn roles(&self) -> Vec<Survey<'_>> {
        vec![cycles::role()]
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        let mut derived = Derived::default();
        cycles::derive(checking, &mut derived).map(|()| derived)
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        words(claims)
    }
}
