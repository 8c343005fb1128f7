//! A region of M or of a Julia set, and the tiles that classify it. Pictures and points begin with this.

use mandelcert_certs::{Claims, Region, Subject};
use rug::Rational;

#[cfg(feature = "julia")]
use super::julia::JuliaSet;
use super::kind::Kind;
use crate::{
    claims::statement::{M_IN_VIEW, Measured},
    derive::{Checking, Derived, Survey, tiles},
    plane::Pixels,
    rejection::Result,
};

pub struct Scene {
    set: Set,
    pub region: Region,
}

enum Set {
    Mandelbrot,
    #[cfg(feature = "julia")]
    Julia(JuliaSet),
}

impl Scene {
    pub fn of(subject: &Subject, region: &Region) -> Result<Scene> {
        let set = match subject {
            Subject::Mandelbrot => Set::Mandelbrot,
            #[cfg(feature = "julia")]
            Subject::Julia(julia) => Set::Julia(JuliaSet(julia.clone())),
            #[cfg(not(feature = "julia"))]
            Subject::Julia(_) => return Err(crate::stop::NEEDS_JULIA.into()),
        };
        Ok(Scene { set, region: region.clone() })
    }

    /// The set's letter, the z_0 of its orbits, and its escape radius.
    pub fn names(&self) -> (&str, &str, Rational) {
        match &self.set {
            Set::Mandelbrot => ("M", "0", 2.into()),
            #[cfg(feature = "julia")]
            Set::Julia(k) => {
                ("K", "the point itself", Rational::from(1) << i32::from(k.0.radius_log2))
            }
        }
    }
}

impl Kind for Scene {
    fn roles(&self) -> Vec<Survey<'_>> {
        match &self.set {
            Set::Mandelbrot => vec![tiles::role()],
            #[cfg(feature = "julia")]
            Set::Julia(k) => k.roles().into_iter().chain([tiles::role()]).collect(),
        }
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        let (mut derived, scope) = (Derived::default(), checking.scope());
        let pixels = Some(Pixels::of(&self.region));
        derived.tiles = Some(match &self.set {
            Set::Mandelbrot => {
                let tiles = tiles::derive(checking, scope, pixels, &mut derived.ledger)?;
                (derived.lower, derived.upper) =
                    tiles.pixels.as_ref().map(|x| tiles.bounds_in(x)).unzip();
                tiles
            }
            #[cfg(feature = "julia")]
            Set::Julia(k) => {
                derived = k.derive(checking)?;
                let scope = crate::rules::Scope { cells: derived.cells.as_ref(), ..scope };
                tiles::derive(checking, scope, pixels, &mut derived.ledger)?
            }
        });
        Ok(derived)
    }

    fn measured(&self) -> Option<Measured<'_>> {
        match &self.set {
            Set::Mandelbrot => Some(Measured(M_IN_VIEW, std::slice::from_ref(&self.region.view))),
            #[cfg(feature = "julia")]
            Set::Julia(k) => k.measured(),
        }
    }

    #[cfg_attr(not(feature = "julia"), expect(unused_variables))]
    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        match &self.set {
            Set::Mandelbrot => Vec::new(),
            #[cfg(feature = "julia")]
            Set::Julia(k) => k.words(claims),
        }
    }
}
