//! The flags of `mandelcert area --method tiles`.

use std::path::PathBuf;

use clap::value_parser;

use crate::{
    error::{Error, Result},
    requests::{LEAST_LEVEL, MOST_LEVEL, TileSearch},
};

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
    pub fn search(self) -> TileSearch {
        let TilesArguments { level, julia_level, centers, no_formulae } = self;
        TileSearch { level, julia_level, centers, no_formulae }
    }

    /// Another method would ignore these flags.
    pub fn refuse(&self) -> Result<()> {
        if *self == TilesArguments::default() {
            return Ok(());
        }
        let flags = "--level, --julia-level, --centers and --no-formulae";
        Err(Error::Input(format!("{flags} need --method tiles")))
    }
}
