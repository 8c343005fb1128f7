//! `mandelcert point`

use std::path::{Path, PathBuf};

use mandelcert_certs::manifest::Region;

use super::{
    flags::iterations,
    julia::understood,
    terminal::{announce, say, say_summary},
};
use crate::{
    bundle::{Checked, Inputs, Output, Words},
    error::{AtPath, Error, Result},
    julia::{self, Scene},
    mandelbrot::point,
    notation::{self, show},
    numeric::is_point,
};

const EXAMPLES: &str = "Examples:
  mandelcert point -0.75+0.001i
  mandelcert point '[-0.13,-0.11]+[0.73,0.75]i' -o box
  mandelcert point 0.1+0.2i --in rabbit -o in-rabbit

An answer of unknown exits with 1, and writes no bundle.";

/// Prove that a point or a box is inside or outside the Mandelbrot set, or a Julia set
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct PointArguments {
    /// A complex number, or a box such as [-1.01,-0.99]+[0,0.01]i
    #[arg(value_name = "Z", allow_hyphen_values = true)]
    place: String,
    /// Ask about the filled Julia set of this bundle, instead of the Mandelbrot set
    #[arg(long = "in", value_name = "JULIA_BUNDLE")]
    stored: Option<PathBuf>,
    // A natural guess, which is taken only to be answered.
    #[arg(long, alias = "poly", hide = true, allow_hyphen_values = true)]
    c: Option<String>,
    /// The longest orbit to follow for the Mandelbrot set
    #[arg(long, alias = "limit", value_name = "N", default_value = "50000000", value_parser = iterations)]
    #[arg(conflicts_with = "stored")]
    iterations: u64,
    /// Keep the proof as a bundle in this directory
    #[arg(short = 'o', long = "output", value_name = "DIR")]
    directory: Option<PathBuf>,
    /// Write there even if it holds something else
    #[arg(long)]
    force: bool,
}

pub fn run(arguments: PointArguments) -> Result<()> {
    let PointArguments { place, stored, c, iterations, directory, force } = arguments;
    if c.is_some() {
        return Err(Error::Input(
            "point takes a Julia set as a bundle: make one with `mandelcert julia -o DIR`, giving \
             it --c or --poly, and then pass --in DIR"
                .into(),
        ));
    }
    let place = notation::complex(&place)?;
    let (directory, scratch) = match directory {
        Some(directory) => (directory, None),
        None => {
            let scratch = tempfile::tempdir().at(&std::env::temp_dir())?;
            (scratch.path().to_owned(), Some(scratch))
        }
    };
    let output = Output::own(directory, force, Inputs::default().bundles(&stored))?;
    let words = Words::new("point").word(show::complex(&place));
    let kind = if is_point(&place) { "point" } else { "box" };
    say(format_args!("{kind}: {}", show::complex(&place)))?;
    let checked = match stored {
        Some(directory) => {
            let scene = Scene { region: Region { view: place, size: None }, boundary: false };
            let stored = open_julia(&directory)?;
            let output = output.noting(words.flag("--in", &stored.bundle.digest));
            julia::classify(&stored, scene, &output)?.finish()?
        }
        None => point::in_mandelbrot(
            place,
            iterations,
            &output.noting(words.flag("--iterations", iterations)),
        )?,
    };
    say(point::reason(&checked))?;
    match scratch {
        Some(_) => {
            say_summary("proved and checked, and kept nowhere: -o DIR keeps the proof", &checked)
        }
        None => announce(&checked),
    }
}

/// Checks the bundle that `--in` names, and repeats its polynomial.
pub fn open_julia(directory: &Path) -> Result<Checked> {
    let stored = Checked::open(directory)?;
    say(understood(julia::stored_julia(&stored)?, julia::stored_level(&stored)?))?;
    Ok(stored)
}
