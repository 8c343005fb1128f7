//! `mandelcert area`

use rug::Rational;

use super::{
    flags::{Bounds, OutputFlags},
    terminal::{announce, say, say_dropped},
    tiles::{self, TilesArguments},
};
use crate::{
    area::{self, Request, lower::taylor, run::timed},
    bundle::{Inputs, Output, open_unchecked},
    error::{Error, Result},
    notation,
};

const EXAMPLES: &str = "Examples:
  mandelcert area -o bound
  mandelcert area --lower 1.4955 -o small
  mandelcert area --upper 1.6 --from bound -o bound
  mandelcert area --lower 1.5064 --sampled-upper 1.507 -o close
  mandelcert area --upper 1.55 --drop-parts -o vast
  mandelcert area --time 10m -o best
  mandelcert area --method tiles --level 14 --julia-level 12 -o tiles
  mandelcert area --method taylor --lower 1.46 -o inside

After an interruption, the same command goes on where it stopped.";

/// Prove bounds on the area of the Mandelbrot set
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct AreaArguments {
    #[command(flatten)]
    bounds: Bounds,
    /// Stop after this long, such as 10m, with the best bounds reached
    #[arg(long, value_name = "TIME", conflicts_with_all = ["max_period", "sampled_upper", "drop_parts"])]
    time: Option<String>,
    #[command(flatten)]
    output: OutputFlags,
    /// How to prove it: tiles give a second lower bound, from elementary facts, and taylor one that
    /// mandelcert-verified can prove again
    #[arg(long, value_enum, default_value = "components")]
    method: AreaMethod,
    #[command(flatten)]
    tiles: TilesArguments,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum AreaMethod {
    Components,
    Tiles,
    Taylor,
}

pub fn run(arguments: AreaArguments) -> Result<()> {
    let AreaArguments { bounds, time, output, method, tiles } = arguments;
    let (request, from) = (bounds.request()?, bounds.from.as_deref());
    if method == AreaMethod::Tiles {
        if request != Request::default() || time.is_some() {
            let others = "--lower, --upper, --sampled-upper, --max-period, --exterior, --drop-parts and --time";
            return Err(Error::Input(format!("--method tiles takes --level in place of {others}")));
        }
        return tiles::run(tiles, from, &output);
    }
    tiles.refuse()?;
    let output = output.own(Inputs::default())?;
    if method == AreaMethod::Taylor {
        return run_taylor(&request, from.is_some() || time.is_some(), &output);
    }
    if let Some(time) = time {
        let time = notation::duration(&time)?;
        say(format_args!("request: {request}, within {} s", time.as_secs_f64()))?;
        let checked = timed::prove(&request, time, from, &output)?;
        announce(&checked)?;
        return area::require_met(&request, &checked);
    }
    let request = request.or_default();
    say(format_args!("request: {request}"))?;
    match area::prove(&request, from, &output)? {
        Some(checked) => announce(&checked),
        None => say_dropped(&open_unchecked(&output.directory)?),
    }
}

fn run_taylor(request: &Request, other_flags: bool, output: &Output) -> Result<()> {
    let bound = request.lower.as_ref().map(|bound| &bound.0);
    let alone = |bound: &&Rational| *request == Request::default().at_least((*bound).clone());
    let Some(bound) = bound.filter(alone).filter(|_| !other_flags) else {
        let usage = "--method taylor takes --lower, and no other bound, --from or --time";
        return Err(Error::Input(usage.to_owned()));
    };
    say(format_args!("request: {request}"))?;
    let checked =
        taylor::prove(bound, &output.noting(request.words(None).flag("--method", "taylor")))?;
    announce(&checked)?;
    area::require_met(request, &checked)
}
