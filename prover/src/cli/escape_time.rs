//! `mandelcert escape-time`

use super::{
    flags::{MapFlags, OutputFlags, SetFlags, iterations},
    terminal::announce,
};
use crate::{
    error::Result,
    notation,
    requests::{EscapeTimeRequest, View},
};

const EXAMPLES: &str = "Examples:
  mandelcert escape-time -o whole
  mandelcert escape-time --view 'i @ 1e-400' --size 640x360 --iterations 5000 -o deep
  mandelcert escape-time --view saved.kfr --size 640x360 -o saved
  mandelcert escape-time --c -0.12+0.74i --escape-radius 100 -o rabbit
  mandelcert escape-time --formula tricorn --rotate 30 -o tricorn

For the centre of each pixel, the bundle holds the first iteration past the escape radius, or that there
is none, or nothing. After an interruption, the same command goes on.";

/// Prove the iteration at which the centre of each pixel escapes, at any depth
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct EscapeTimeArguments {
    #[command(flatten)]
    set: SetFlags,
    #[command(flatten)]
    map: MapFlags,
    /// 'CENTRE @ WIDTH', a box, or a saved view [default: all of [-2,2]^2]
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    view: Option<String>,
    /// Columns and rows of pixels
    #[arg(long, value_name = "WxH", default_value = "1024x1024", allow_hyphen_values = true)]
    size: String,
    /// The last iteration to look at [default: the view file's, or 1000]
    #[arg(long, alias = "limit", value_name = "N", value_parser = iterations)]
    iterations: Option<u64>,
    /// An orbit escapes once |z| is above R, which is 2 or more [default: the view file's, or 2, or a
    /// larger one beyond which every orbit escapes]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    escape_radius: Option<String>,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(arguments: EscapeTimeArguments) -> Result<()> {
    let request = EscapeTimeRequest {
        set: arguments.set.set()?,
        formula: arguments.map.formula,
        rotate: arguments.map.rotate()?,
        size: notation::size(&arguments.size)?,
        view: arguments.view.as_deref().map(View::from),
        iterations: arguments.iterations,
        escape_radius: arguments.escape_radius.as_deref().map(notation::number).transpose()?,
    };
    announce(&arguments.output.prover().escape_times(request)?.proof.0)
}
