//! What a stored bundle of tiles holds.

use mandelcert_certs::{Role, Tile, Witness};
use mandelcert_check::internal::{Status, Tiles};

use crate::{
    bundle::{Checked, each_leaf},
    error::{Error, Result},
    setting::METHOD,
};

/// The bundle from which a search goes on.
pub struct Earlier<'a> {
    pub tiles: &'a Tiles,
    /// Those that are inside M.
    pub leaves: Vec<(Tile, Witness)>,
}

impl<'a> Earlier<'a> {
    pub fn of(checked: &'a Checked) -> Result<Self> {
        let tiles = checked.derived.tiles.as_ref().filter(|tiles| tiles.pixels.is_none());
        let tiles = tiles.ok_or_else(|| {
            Error::about(
                &checked.bundle.directory,
                &format!("is no bundle of `area {METHOD} tiles`"),
            )
        })?;
        let mut leaves = leaves(checked)?;
        leaves.retain(|(tile, _)| tiles.status(*tile) == Status::Inside(0));
        Ok(Earlier { tiles, leaves })
    }

    /// The level of its smallest tiles.
    pub fn level(&self) -> u32 {
        self.leaves.iter().map(|(tile, _)| tile.level).max().unwrap_or(0)
    }
}

/// The leaves of a bundle's trees of tiles, with their witnesses.
pub fn leaves(checked: &Checked) -> Result<Vec<(Tile, Witness)>> {
    let (bundle, mut leaves) = (&checked.bundle, Vec::new());
    for file in bundle.manifest.with_role(Role::Tiles) {
        each_leaf(bundle, file, |tile, witness| leaves.push((tile, witness.clone())))?;
    }
    Ok(leaves)
}
