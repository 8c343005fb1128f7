//! `mandelcert area`

use super::{
    flags::{Bounds, OutputFlags},
    terminal::{announce, say, say_dropped},
    tiles::TilesArguments,
};
use crate::{
    area,
    error::Result,
    notation,
    requests::{AreaMethod, AreaOutcome, AreaRequest},
};

const EXAMPLES: &str = "Examples:
  mandelcert area -o bound
  mandelcert area --lower 1.4955 -o small
  mandelcert area --upper 1.6 --from bound -o bound
  mandelcert area --lower 1.5064 --sampled-upper 1.507 -o close
  mandelcert area --upper 1.55 --drop-parts -o vast
  mandelcert area --time 10m -o best
  mandelcert area --method tiles --level 14 --julia-level 12 -o tiles

After an interruption, the same command goes on where it stopped.";

/// Prove bounds on the area of the Mandelbrot set
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct AreaArguments {
    #[command(flatten)]
    bounds: Bounds,
    /// Stop after this long, such as 10m, with the best bounds reached
    #[arg(long, value_name = "TIME", conflicts_with_all = ["max_period", "sampled_lower", "sampled_upper", "drop_parts"])]
    time: Option<String>,
    #[command(flatten)]
    output: OutputFlags,
    /// How to prove it: tiles give a second lower bound, from elementary facts, and taylor one
    /// from tiles that mandelcert-verified confirms to the last digit
    #[arg(long, value_enum, default_value = "components")]
    method: Method,
    #[command(flatten)]
    tiles: TilesArguments,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    Components,
    Tiles,
    Taylor,
}

pub fn run(arguments: AreaArguments) -> Result<()> {
    let AreaArguments { bounds, time, output, method, tiles } = arguments;
    let method = match method {
        Method::Components => tiles.refuse().map(|()| AreaMethod::Components)?,
        Method::Tiles => AreaMethod::Tiles(tiles.search()),
        Method::Taylor => tiles.refuse().map(|()| AreaMethod::Taylor)?,
    };
    let time = time.as_deref().map(notation::duration).transpose()?;
    let request = AreaRequest { bounds: bounds.request()?, from: bounds.from, time, method };
    match output.prover().area_outcome(&request)? {
        AreaOutcome::Proved { checked, table, held: _held } => {
            announce(&checked)?;
            table.into_iter().try_for_each(say)?;
            area::require_met(&request.bounds, &checked)
        }
        AreaOutcome::Unchecked(bundle) => say_dropped(&bundle),
    }
}
