//! `mandelcert export`

use std::path::PathBuf;

use mandelcert_check::internal::jittered;

use super::terminal::{say_verdict, wrote};
use crate::{
    bundle::{Checked, Inputs, open_unchecked, refusal, table_of},
    disk::read_beside,
    error::{Error, Result},
    escape_time::stated_table,
    output::{
        destination::Destination,
        table::{EscapeTable, Format},
    },
};

const EXAMPLES: &str = "Examples:
  mandelcert export deep -o steps.csv
  mandelcert export deep -o steps.npy
  mandelcert export deep -o steps.exr

The table has no header, and its top row comes first. An entry is the first iteration past the escape
radius, or 0 where there is none up to the last iteration, or -1 where neither is proved.";

/// Check an escape-time bundle, and write its table as CSV, NumPy or OpenEXR
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct ExportArguments {
    /// The directory that `escape-time` wrote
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
    let other_kind = || Error::about(&bundle, "holds no escape times: `escape-time` proves those");
    let unchecked = open_unchecked(&bundle)?;
    let question = &table_of(&unchecked).ok_or_else(other_kind)?.question;
    // A table has no room for its maker's name, so ours is known by holding the same bytes.
    let is_same = || -> Result<bool> {
        let stated = stated_table(&unchecked)?;
        let question =
            &jittered(question, unchecked.files()).map_err(|why| refusal(&bundle, why))?;
        let new = format.encode(EscapeTable { question, entries: &stated })?;
        Ok(read_beside(&file, new.len() as u64) == Some(new))
    };
    let inputs = Inputs::default().bundles([&bundle]);
    inputs.spare(&file)?;
    let holds_data = file.symlink_metadata().is_ok_and(|about| about.is_file() && about.len() > 0);
    if holds_data && !force && !is_same()? {
        let why = "exists, and holds something else: choose another name, or pass --force";
        return Err(Error::about(&file, why));
    }
    let destination = Destination::new(file, force, inputs).known(holds_data).claim()?;

    let checked = Checked::open(&bundle)?;
    destination.write(&format.encode(EscapeTable::of(&checked).ok_or_else(other_kind)?)?)?;
    say_verdict("checked", &checked)?;
    wrote(&destination)
}
