//! A lower bound on the area of M from tiles.

use std::path::{Path, PathBuf};

use mandelcert_certs::hash;

use super::{noted::FILE, values::admit};
use crate::{
    area::lower::tiles::{TileRequest, levels::Levels, prove, stored::Earlier},
    bundle::{Checked, Output, Replace, Words},
    error::{Error, Result},
    names::Name,
    notation,
    progress::echo,
    setting::{CENTERS, FROM, JULIA_LEVEL, LEVEL, METHOD, NO_FORMULAE},
};

const DEFAULT_LEVEL: u32 = 13;
pub const LEAST_LEVEL: u32 = 6;
pub const MOST_LEVEL: u32 = 20;

/// The settings of [`AreaMethod::Tiles`](crate::AreaMethod::Tiles).
///
/// ```
/// use mandelcert::{AreaMethod, AreaRequest, TileSearch};
///
/// let (mut request, mut search) = (AreaRequest::default(), TileSearch::default());
/// search.level = Some(10);
/// request.method = AreaMethod::Tiles(search);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TileSearch {
    /// `[-2, 2]^2` is cut into 2^level by 2^level tiles, for a level from 6 to 20. By default it is 13, or
    /// one more than that of the bundle which is gone on from.
    pub level: Option<u32>,
    /// That of the cells in a trap, from 4 to 20. By default it is 2 less than `level`.
    pub julia_level: Option<u32>,
    /// A file of the centres about which to look, in place of the prover's own.
    pub centers: Option<PathBuf>,
    /// Whether to prove periods 3 and 4 by traps too, and not by their formulae.
    pub no_formulae: bool,
}

impl TileSearch {
    /// Gives the search's table too, unless the bundle was there already.
    pub(super) fn prove(
        &self,
        from: Option<&Path>,
        output: &Output,
    ) -> Result<(Checked, Option<String>)> {
        admit(LEVEL, self.level, LEAST_LEVEL.into()..=MOST_LEVEL.into())?;
        admit(JULIA_LEVEL, self.julia_level, 4..=MOST_LEVEL.into())?;
        let output = output.going_on_from(from)?;
        let centres = self.centers.as_deref().map(notation::centres).transpose()?;
        let TileSearch { level, julia_level, no_formulae, .. } = *self;
        let label = hash(format!("{:?}", (level, julia_level, no_formulae, &centres)).as_bytes());
        let output = output.labelled(&label);
        // Otherwise it would go on from its own result.
        if output.is_at(from) && output.has_just_published() {
            output.accept_stored()?;
            return Ok((output.without_own_files(Checked::open(&output.directory)?), None));
        }

        let stored = from.map(Checked::open).transpose()?;
        let earlier = stored.as_ref().map(Earlier::of).transpose()?;
        let reached = earlier.as_ref().map(Earlier::level);
        let next =
            reached.map_or(DEFAULT_LEVEL, |level| (level + 1).clamp(LEAST_LEVEL, MOST_LEVEL));
        let level = self.level.unwrap_or(next);
        if let Some(reached) = reached.filter(|reached| *reached > level) {
            return Err(Error::Input(format!(
                "the bundle of {FROM} has reached level {reached}, so it cannot go on to level {level}"
            )));
        }
        let levels = Levels { tiles: level, cells: self.julia_level.unwrap_or(level - 2) };
        let formulae = !self.no_formulae;
        echo(format_args!(
            "tiles at {levels}, {} the formulae, about {}{}",
            if formulae { "with" } else { "without" },
            match self.centers.as_ref().zip(centres.as_ref()) {
                Some((path, listed)) => format!("the {} centres in {}", listed.len(), path.shown()),
                None => "the prover's own centres".to_owned(),
            },
            from.map_or(String::new(), |path| format!(", going on from {}", path.shown())),
        ));
        let words = Words::new("area")
            .flag(METHOD, "tiles")
            .flag(LEVEL, levels.tiles)
            .flag(JULIA_LEVEL, levels.cells)
            .switch(NO_FORMULAE, !formulae)
            .each(CENTERS, centres.as_ref().map(|_| FILE))
            .each(FROM, stored.as_ref().map(|stored| &stored.bundle.digest));
        // A bundle that goes on in place loses nothing that it proved.
        let replace = if output.is_at(from) { Replace::Bundle } else { Replace::Nothing };
        let output = &output.noting(words).allowing(replace)?;
        let (checked, table) = prove(TileRequest { levels, formulae, centres, earlier }, output)?;
        Ok((checked, Some(table.to_string())))
    }
}
