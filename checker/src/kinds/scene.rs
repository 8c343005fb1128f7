//! A region of M or of a Julia set, and the tiles that classify it. Pictures and points begin with this.

use mandelcert_certs::{Claims, Region, Subject};

use super::kind::Kind;
use crate::{
    claims::statement::{M_IN_VIEW, Measured},
    derive::{Checking, Derived, Survey, tiles},
    plane::Pixels,
    rejection::Result,
    rules::Scope,
    stop::Stop,
};

pub struct Scene {
    pub region: Region,
    /// What is proved of the whole set, in whose cells the tiles may land. For M there is nothing.
    whole: Option<Box<dyn Kind>>,
    /// The set's letter, the z_0 of its orbits, and the power of 2 that is its escape radius.
    pub names: (&'static str, &'static str, i8),
}

impl Scene {
    pub fn of(subject: &Subject, region: &Region) -> Result<Scene> {
        let (whole, names): (Option<Box<dyn Kind>>, _) = match subject {
            Subject::Mandelbrot => (None, ("M", "0", 1)),
            #[cfg(feature = "julia")]
            Subject::Julia(f) => {
                let whole = Box::new(super::julia::JuliaSet(f.clone()));
                (Some(whole), ("K", "the point itself", f.radius_log2))
            }
            #[cfg(not(feature = "julia"))]
            Subject::Julia(_) => return Err(crate::stop::NEEDS_JULIA.into()),
            Subject::Family(_) => return Err(Stop::Defect.into()),
        };
        Ok(Scene { region: region.clone(), whole, names })
    }
}

impl Kind for Scene {
    fn roles(&self) -> Vec<Survey<'_>> {
        self.whole.iter().flat_map(|whole| whole.roles()).chain([tiles::role()]).collect()
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        let mut derived =
            self.whole.as_ref().map_or(Ok(Derived::default()), |x| x.derive(checking))?;
        let scope = Scope {
            #[cfg(feature = "julia")]
            cells: derived.cells.as_ref(),
            ..checking.scope()
        };
        let tiles =
            tiles::derive(checking, scope, Some(Pixels::of(&self.region)), &mut derived.ledger)?;
        if let (None, Some(pixels)) = (&self.whole, &tiles.pixels) {
            (derived.lower, derived.upper) = Some(tiles.bounds_in(pixels)).unzip();
        }
        Ok(Derived { tiles: Some(tiles), ..derived })
    }

    fn measured(&self) -> Option<Measured<'_>> {
        let in_view = Measured(M_IN_VIEW, std::slice::from_ref(&self.region.view));
        self.whole.as_ref().map_or(Some(in_view), |whole| whole.measured())
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        self.whole.iter().flat_map(|whole| whole.words(claims)).collect()
    }
}
