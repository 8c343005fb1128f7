//! Upper bounds: sets outside M.

pub mod cover;
mod forecast;
mod orbit;
pub mod sampled;
pub mod tiles;

use mandelcert_certs::{Manifest, Role};
use mandelcert_check::{
    Rejection,
    internal::{Stop, Tally},
};
use serde::{Deserialize, Serialize};

/// Below this bound, covers are faster than tiles.
const COVERS_PAY: f64 = 1.68;

/// How the exterior of M is proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Exterior {
    Cover,
    Tiles,
}

impl Exterior {
    /// The method of a bundle's upper bound, if it has one.
    pub fn of(manifest: &Manifest) -> Option<Exterior> {
        let has = |role| !manifest.with_role(role).is_empty();
        let tiles = has(Role::Exterior).then_some(Exterior::Tiles);
        if has(Role::Cover) { Some(Exterior::Cover) } else { tiles }
    }

    pub fn faster_for(bound: f64) -> Exterior {
        if bound < COVERS_PAY { Exterior::Cover } else { Exterior::Tiles }
    }
}

/// One try at making a part.
#[derive(Clone, Copy)]
pub struct Try {
    /// Whether each witness is first shown to the checker alone.
    pub is_careful: bool,
    /// It fails once the search for tiles, or that for discs, has taken so many steps.
    pub most_steps: u64,
}

/// An error for a search that has run out of steps.
fn finished(steps_left: u64) -> Result<(), Rejection> {
    if steps_left > 0 { Ok(()) } else { Err(Stop::OutOfSteps.into()) }
}

/// A part with its tally. A witness that fails is rare, so a try is careful only after a whole part
/// has failed.
fn checked<P>(
    part: impl Fn(Try) -> Result<Option<P>, Rejection>,
    tally: impl Fn(&P) -> Result<Tally, Rejection>,
) -> Result<Option<(P, Tally)>, Rejection> {
    let attempt = |is_careful| {
        part(Try { is_careful, most_steps: u64::MAX })?
            .map(|part| tally(&part).map(|tally| (part, tally)))
            .transpose()
    };
    attempt(false).or_else(|_| attempt(true))
}
