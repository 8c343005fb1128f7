//! `mandelcert export`

use std::path::PathBuf;

use super::terminal::{say_verdict, wrote};
use crate::{
    bundle::{Checked, Inputs, open_unchecked},
    disk::read_beside,
    error::{Error, Result},
    output::{destination::Destination, export::Format},
};

const EXAMPLES: &str = "Examples:
  mandelcert export deep -o steps.npy
  mandelcert export bound -o components.csv

Escape times and pictures become a grid with no header, whose top row comes first. An escape time is the
first iteration past the escape radius, or 0 where there is none up to the last iteration, or -1 where
neither is proved. A pixel is 1 inside, -1 outside, 2 on the boundary and 0 where it is unknown.
Any other bundle becomes rows with named columns: its points, its components, or else its bounds.";

/// Check a bundle, and write what it proves as CSV or NumPy, or its escape times as OpenEXR
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct ExportArguments {
    /// The bundle's directory
    #[arg(value_name = "BUNDLE")]
    bundle: PathBuf,
    /// The file to write: a .csv, a .npy or a .exr
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    file: PathBuf,
    /// Replace the file even if it holds something else
    #[arg(long)]
    force: bool,
}

pub fn run(ExportArguments { bundle, file, force }: ExportArguments) -> Result<()> {
    let format = Format::of(&file)?;
    format.admit(&open_unchecked(&bundle)?.kind)?;
    let holds_data = file.symlink_metadata().is_ok_and(|about| about.is_file() && about.len() > 0);
    let inputs = Inputs::default().bundles([&bundle]);
    let destination = Destination::new(file.clone(), force, inputs).known(holds_data).claim()?;

    let checked = Checked::open(&bundle)?;
    let bytes = format.encode(&checked)?;
    // A table has no room for its maker's name, so ours is known by holding the same bytes.
    if holds_data && !force && read_beside(&file, bytes.len() as u64).as_ref() != Some(&bytes) {
        let why = "exists, and holds something else: choose another name, or pass --force";
        return Err(Error::about(&file, why));
    }
    destination.write(&bytes)?;
    say_verdict("checked", &checked)?;
    wrote(&destination)
}
