//! Tiles inside M, by Meidlinger's method. `docs/searches.md` describes the search.

mod curves;
mod formula;
pub mod levels;
mod outline;
mod search;
pub mod stored;
mod table;

use mandelcert_certs::{Role, Subject};
use num_complex::Complex64;

use self::{levels::Levels, stored::Earlier, table::Table};
use super::components::largest_components;
use crate::{
    bundle::{Checked, Draft, Output},
    error::Result,
    numeric::side,
};

/// Traps differ much in cost, so the checker's threads get many parts to share.
const PARTS: usize = 64;
const LEAST_PART: usize = 256;

pub struct TileRequest<'a> {
    pub levels: Levels,
    pub formulae: bool,
    /// Where to look, in place of the prover's own centres.
    pub centres: Option<Vec<Complex64>>,
    pub earlier: Option<Earlier<'a>>,
}

/// Proves a lower bound on the area of M from tiles.
pub fn prove(request: TileRequest, output: &Output) -> Result<(Checked, Table)> {
    let TileRequest { levels, formulae, centres, earlier } = request;
    let mut draft = Draft::new(output, Subject::Mandelbrot, None)?;
    let centres = centres.unwrap_or_else(|| own_centres(levels));
    let (leaves, attempts) =
        search::search(levels, formulae, &centres, earlier.as_ref(), &draft.journal())?;
    draft.add_leaves(Role::Tiles, &leaves, leaves.len().div_ceil(PARTS).max(LEAST_PART))?;
    let checked = draft.finish()?;
    let table = Table::of(&checked, earlier.map(|earlier| earlier.tiles), levels, attempts);
    Ok((checked, table))
}

/// A component only a few cells across has no trap. Those of periods 3 and 4 are always wanted.
fn own_centres(levels: Levels) -> Vec<Complex64> {
    let least = (2.0 * side(levels.cells.min(levels.tiles))).min(0.004);
    let components = largest_components(least).into_iter();
    components.filter(|centre| centre.period > 2).map(|centre| centre.c).collect()
}
