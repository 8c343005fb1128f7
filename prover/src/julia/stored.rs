//! What a stored bundle of a Julia set holds.

use mandelcert_certs::{Julia, Malformed, Role, Subject, Tile, Tree, witness::Cell};
use mandelcert_check::internal::{Bundle, Cells};

use super::cells::{coarsened, deepest};
use crate::{
    bundle::Checked,
    error::{Error, Result},
};

pub fn stored_julia(stored: &Checked) -> Result<&Julia> {
    julia_of(&stored.bundle)
}

pub fn julia_of(bundle: &Bundle) -> Result<&Julia> {
    match &bundle.manifest.subject {
        Subject::Julia(julia) => Ok(julia),
        Subject::Mandelbrot => {
            Err(Error::about(&bundle.directory, "is about the Mandelbrot set, not a Julia set"))
        }
        Subject::Rational(_) => Err(Error::about(
            &bundle.directory,
            "is about a rational map, and not the Julia set of a polynomial",
        )),
        Subject::Family(_) => Err(Error::about(
            &bundle.directory,
            "is about another formula, and not the Julia set of a polynomial",
        )),
    }
}

pub fn stored_cells(stored: &Checked) -> Result<&Cells> {
    let none = || Error::about(&stored.bundle.directory, "holds no cells");
    stored.derived.cells.as_ref().ok_or_else(none)
}

/// The level of the smallest cell of a stored bundle.
pub fn stored_level(stored: &Checked) -> Result<u32> {
    stored_cells(stored).map(deepest)
}

/// The same for a bundle that no checker has seen. None if its cells cannot be read.
pub fn unchecked_level(stored: &Bundle) -> Option<u32> {
    // The smallest cells are found last.
    let (file, mut level) = (*stored.manifest.with_role(Role::Cells).last()?, 0);
    let tree: Tree<Cell> = Tree::decode(&stored.files().read(file).ok()?).ok()?;
    let visit = |tile: Tile, _, _: &Cell| {
        level = level.max(tile.level);
        Ok::<(), Malformed>(())
    };
    tree.walk(visit).ok().map(|()| level)
}

/// The cells of a stored bundle as they stood at `level`.
pub fn stored_cells_at(stored: &Checked, level: u32) -> Result<Cells> {
    coarsened(stored_cells(stored)?, level)
}
