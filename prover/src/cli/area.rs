//! `mandelcert area`

use super::{announce, request::Bounds, say};
use crate::{
    area::{self, timed},
    bundle::Output,
    error::Result,
    notation,
};

const EXAMPLES: &str = "Examples:
  mandelcert area -o bound
  mandelcert area --lower 1.4955 -o small
  mandelcert area --upper 1.6 --from bound -o bound
  mandelcert area --time 10m -o best

After an interruption, the same command goes on where it stopped.";

/// Prove bounds on the area of the Mandelbrot set
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    bounds: Bounds,
    /// Stop after this long, such as 10m, with the best bounds reached
    #[arg(long, value_name = "TIME", conflicts_with = "max_period")]
    time: Option<String>,
    #[command(flatten)]
    output: Output,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let Arguments { bounds, time, output } = arguments;
    let (request, from) = (bounds.request()?, bounds.from.as_deref());
    if let Some(time) = time {
        let time = notation::duration(&time)?;
        say(format_args!("request: {request}, within {} s", time.as_secs_f64()))?;
        let checked = timed::prove(&request, time, from, &output)?;
        announce(&checked)?;
        return area::require_met(&request, &checked);
    }
    let request = request.or_default();
    say(format_args!("request: {request}"))?;
    announce(&area::prove(&request, from, &output)?)
}
