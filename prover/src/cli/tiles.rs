//! `mandelcert area --method tiles`

use std::path::{Path, PathBuf};

use clap::value_parser;
use mandelcert_certs::hash;

use super::{
    flags::OutputFlags,
    noted::FILE,
    terminal::{announce, say},
};
use crate::{
    area::lower::tiles::{TileRequest, levels::Levels, prove, stored::Earlier},
    bundle::{Checked, Inputs, Replace, Words},
    error::{Error, Result},
    names::Name,
    notation,
};

const DEFAULT_LEVEL: u32 = 13;
const LEAST_LEVEL: u32 = 6;
const MOST_LEVEL: u32 = 20;

#[derive(clap::Args, Default, PartialEq)]
#[group(id = "tiles")]
#[command(next_help_heading = "With --method tiles")]
pub struct TilesArguments {
    /// Cut [-2,2]^2 into 2^M by 2^M tiles [default: 13, or one more than the bundle of --from]
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    #[arg(value_parser = value_parser!(u32).range(i64::from(LEAST_LEVEL)..=MOST_LEVEL.into()))]
    level: Option<u32>,
    /// Make traps of 2^J by 2^J cells of the dynamical plane [default: M - 2]
    #[arg(long, value_name = "J", allow_hyphen_values = true)]
    #[arg(value_parser = value_parser!(u32).range(4..=MOST_LEVEL.into()))]
    julia_level: Option<u32>,
    /// Look for inside tiles about these centres, in place of the prover's own
    #[arg(long, alias = "centres", value_name = "FILE")]
    centers: Option<PathBuf>,
    /// Prove periods 3 and 4 by traps too, and not by their formulae
    #[arg(long, alias = "no-formulas")]
    no_formulae: bool,
}

impl TilesArguments {
    /// Another method would ignore these flags.
    pub fn refuse(&self) -> Result<()> {
        if *self == TilesArguments::default() {
            return Ok(());
        }
        let flags = "--level, --julia-level, --centers and --no-formulae";
        Err(Error::Input(format!("{flags} need --method tiles")))
    }
}

pub fn run(arguments: TilesArguments, from: Option<&Path>, output: &OutputFlags) -> Result<()> {
    let output = output.own(Inputs::default().files(&arguments.centers))?.going_on_from(from)?;
    let centres = arguments.centers.as_deref().map(notation::centres).transpose()?;
    let TilesArguments { level, julia_level, no_formulae, .. } = arguments;
    let label = hash(format!("{:?}", (level, julia_level, no_formulae, &centres)).as_bytes());
    let output = output.labelled(&label);
    // Otherwise it would go on from its own result.
    if output.is_at(from) && output.has_just_published() {
        output.accept_stored()?;
        return announce(&output.without_own_files(Checked::open(&output.directory)?));
    }

    let stored = from.map(Checked::open).transpose()?;
    let earlier = stored.as_ref().map(Earlier::of).transpose()?;
    let reached = earlier.as_ref().map(Earlier::level);
    let next = reached.map_or(DEFAULT_LEVEL, |level| (level + 1).clamp(LEAST_LEVEL, MOST_LEVEL));
    let level = arguments.level.unwrap_or(next);
    if let Some(reached) = reached.filter(|reached| *reached > level) {
        return Err(Error::Input(format!(
            "the bundle of --from has reached level {reached}, so it cannot go on to level {level}"
        )));
    }
    let levels = Levels { tiles: level, cells: arguments.julia_level.unwrap_or(level - 2) };
    let formulae = !arguments.no_formulae;
    say(format_args!(
        "tiles at {levels}, {} the formulae, about {}{}",
        if formulae { "with" } else { "without" },
        match arguments.centers.zip(centres.as_ref()) {
            Some((path, listed)) => format!("the {} centres in {}", listed.len(), path.shown()),
            None => "the prover's own centres".to_owned(),
        },
        from.map_or(String::new(), |path| format!(", going on from {}", path.shown())),
    ))?;
    let words = Words::new("area")
        .flag("--method", "tiles")
        .flag("--level", levels.tiles)
        .flag("--julia-level", levels.cells)
        .switch("--no-formulae", !formulae)
        .each("--centers", centres.as_ref().map(|_| FILE))
        .each("--from", stored.as_ref().map(|stored| &stored.bundle.digest));
    // A bundle that goes on in place loses nothing that it proved.
    let replace = if output.is_at(from) { Replace::Bundle } else { Replace::Nothing };
    let output = &output.noting(words).allowing(replace)?;
    let (checked, table) = prove(TileRequest { levels, formulae, centres, earlier }, output)?;
    announce(&checked)?;
    say(table)
}
