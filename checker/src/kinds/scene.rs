//! A region of the plane, and the tiles that classify it. Pictures and points begin with this.

use mandelcert_certs::{Claims, Region, Role, Subject};

use super::kind::Kind;
use crate::{
    claims::statement::{M_IN_VIEW, Measured},
    derive::{Checking, Derived, Ledger, Survey, boundary, fits, tiles},
    plane::Pixels,
    rejection::Result,
    rules::Scope,
    stop::Stop,
};

/// What is proved of the whole set, in whose cells and traps orbits may land. For M there is nothing.
pub struct Whole {
    pub kind: Option<Box<dyn Kind>>,
    /// The set's letter, the z_0 of its orbits, and the power of 2 that is its escape radius.
    pub names: (&'static str, &'static str, i8),
    pub is_rational: bool,
}

impl Whole {
    pub fn of(subject: &Subject) -> Result<Whole> {
        let (kind, names): (Option<Box<dyn Kind>>, _) = match subject {
            Subject::Mandelbrot => (None, ("M", "0", 1)),
            #[cfg(feature = "julia")]
            Subject::Julia(f) => (
                Some(Box::new(super::julia::JuliaSet(f.clone()))),
                ("K", "the point itself", f.radius_log2),
            ),
            #[cfg(feature = "julia")]
            Subject::Rational(_) => {
                (Some(Box::new(super::rational::RationalMap)), ("the Fatou set", "", 0))
            }
            #[cfg(not(feature = "julia"))]
            Subject::Julia(_) | Subject::Rational(_) => return Err(crate::stop::NEEDS_JULIA.into()),
            Subject::Family(_) => return Err(Stop::Defect.into()),
        };
        Ok(Whole { kind, names, is_rational: matches!(subject, Subject::Rational(_)) })
    }

    pub fn roles(&self) -> Vec<Survey<'_>> {
        self.kind.iter().flat_map(|kind| kind.roles()).collect()
    }

    /// Checks its own parts, and then whatever relies on them.
    pub fn derive_with<T>(
        &self,
        checking: &Checking,
        rest: impl FnOnce(Scope, &mut Ledger) -> Result<T>,
    ) -> Result<(T, Derived)> {
        let mut derived =
            self.kind.as_ref().map_or(Ok(Derived::default()), |x| x.derive(checking))?;
        let scope = Scope {
            #[cfg(feature = "julia")]
            cells: derived.cells.as_ref(),
            #[cfg(feature = "julia")]
            traps: derived.traps.as_ref(),
            ..checking.scope()
        };
        Ok((rest(scope, &mut derived.ledger)?, derived))
    }

    pub fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        self.kind.iter().flat_map(|kind| kind.words(claims)).collect()
    }
}

pub struct Scene {
    pub region: Region,
    pub whole: Whole,
}

impl Scene {
    pub fn of(subject: &Subject, region: &Region) -> Result<Scene> {
        Ok(Scene { region: region.clone(), whole: Whole::of(subject)? })
    }
}

impl Kind for Scene {
    fn roles(&self) -> Vec<Survey<'_>> {
        self.whole
            .roles()
            .into_iter()
            .chain([tiles::role(Role::Tiles), fits(Role::Boundary, boundary::survey)])
            .collect()
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        let (mut tiles, mut derived) = self.whole.derive_with(checking, |scope, ledger| {
            tiles::derive(checking, scope, Role::Tiles, Some(Pixels::of(&self.region)), ledger)
        })?;
        if let (None, Some(pixels)) = (&self.whole.kind, &tiles.pixels) {
            [derived.lower, derived.upper] = tiles.bounds_in(pixels, 0).map(Some);
        }
        boundary::derive(checking, &mut tiles, &mut derived.ledger)?;
        Ok(Derived { tiles: Some(tiles), ..derived })
    }

    fn measured(&self) -> Option<Measured<'_>> {
        let in_view = Measured(M_IN_VIEW, std::slice::from_ref(&self.region.view));
        self.whole.kind.as_ref().map_or(Some(in_view), |whole| whole.measured())
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        self.whole.words(claims)
    }
}
