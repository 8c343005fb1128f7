//! For the commands whose bundle need not be kept.

use std::path::PathBuf;

use tempfile::TempDir;

use super::terminal::{announce, say_summary};
use crate::{
    bundle::Checked,
    error::{AtPath, Result},
    requests::Prover,
};

#[derive(clap::Args)]
pub struct KeepFlags {
    /// Keep the proof as a bundle in this directory
    #[arg(short = 'o', long = "output", value_name = "DIR")]
    directory: Option<PathBuf>,
    /// Write there even if it holds something else
    #[arg(long)]
    force: bool,
}

/// The temporary directory, if the user has named none.
pub struct Scratch(Option<TempDir>);

impl KeepFlags {
    pub fn prover(self) -> Result<(Prover, Scratch)> {
        let (directory, scratch) = match self.directory {
            Some(directory) => (directory, None),
            None => {
                let scratch = tempfile::tempdir().at(&std::env::temp_dir())?;
                (scratch.path().to_owned(), Some(scratch))
            }
        };
        Ok((Prover::new(directory).force(self.force), Scratch(scratch)))
    }
}

impl Scratch {
    pub fn announce(self, checked: &Checked) -> Result<()> {
        match self.0 {
            Some(_) => {
                say_summary("proved and checked, and kept nowhere: -o DIR keeps the proof", checked)
            }
            None => announce(checked),
        }
    }
}
