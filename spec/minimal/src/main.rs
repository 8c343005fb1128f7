//! The program `mandelcert-minimal`.

use std::{io, path::PathBuf, process::ExitCode};

use clap::Parser;

/// Confirms the claims of a bundle with the plain mathematics of the specification.
#[derive(Parser)]
#[command(name = "mandelcert-minimal", version, after_help = MORE)]
struct Arguments {
    /// The directory that holds manifest.json
    bundle: PathBuf,
    /// Check only this part, and confirm nothing. Give its name in the bundle, or a file that
    /// `mandelcert remake` wrote. May be repeated
    #[arg(long, value_name = "FILE")]
    part: Vec<PathBuf>,
}

const MORE: &str = "\
Exit codes:
  0  Every claim is confirmed
  1  The bundle is malformed or damaged, or a claim is not confirmed
  2  The command line is wrong, or there is no bundle
  3  Nothing is decided: the format is newer, a file is dropped or cannot be read, or the parts
     that --part names hold

It uses every core, unless RAYON_NUM_THREADS gives another number.";

fn main() -> ExitCode {
    let Arguments { bundle, part } = Arguments::parse();
    mandelcert_minimal::check(&bundle, &part, &mut io::stdout()).into()
}
