//! `mandelcert point`

use std::path::PathBuf;

use super::{
    flags::{SetFlags, iterations, level},
    terminal::{announce, say, say_summary},
};
use crate::{
    error::{AtPath, Result},
    mandelbrot::point,
    requests::{PointRequest, Prover},
};

const EXAMPLES: &str = "Examples:
  mandelcert point -0.75+0.001i
  mandelcert point '[-0.13,-0.11]+[0.73,0.75]i' -o box
  mandelcert point 0.1+0.2i --c -0.12+0.74i
  mandelcert point 0.1+0.2i --in rabbit -o in-rabbit

An answer of unknown exits with 1, and writes no bundle.";

/// Prove that a point or a box is inside or outside the Mandelbrot set, or a Julia set
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct PointArguments {
    /// A complex number, or a box such as [-1.01,-0.99]+[0,0.01]i
    #[arg(value_name = "Z", allow_hyphen_values = true)]
    place: String,
    #[command(flatten)]
    set: SetFlags,
    /// For --c or --poly: cut the square into 2^L by 2^L cells [default: 11]
    #[arg(long, value_name = "L", value_parser = level(), conflicts_with = "stored")]
    level: Option<u32>,
    /// The longest orbit to follow for the Mandelbrot set [default: 50000000]
    #[arg(long, alias = "limit", value_name = "N", value_parser = iterations, conflicts_with = "set")]
    iterations: Option<u64>,
    /// Keep the proof as a bundle in this directory
    #[arg(short = 'o', long = "output", value_name = "DIR")]
    directory: Option<PathBuf>,
    /// Write there even if it holds something else
    #[arg(long)]
    force: bool,
}

pub fn run(arguments: PointArguments) -> Result<()> {
    let PointArguments { place, set, level, iterations, directory, force } = arguments;
    let request = PointRequest { place: place.parse()?, set: set.set()?, iterations, level };
    let (directory, scratch) = match directory {
        Some(directory) => (directory, None),
        None => {
            let scratch = tempfile::tempdir().at(&std::env::temp_dir())?;
            (scratch.path().to_owned(), Some(scratch))
        }
    };
    let checked = Prover::new(directory).force(force).point(request)?.proof.0;
    say(point::reason(&checked))?;
    match scratch {
        Some(_) => {
            say_summary("proved and checked, and kept nowhere: -o DIR keeps the proof", &checked)
        }
        None => announce(&checked),
    }
}
