//! `mandelcert graph`

use std::path::{Path, PathBuf};

use serde_json::json;

use mandelcert_certs::Subject;

use super::{
    flags::{SetFlags, level},
    terminal::{record, say},
};
use crate::{
    bundle::{Checked, Inputs},
    error::{Error, Result},
    julia::{self, graph},
    notation::{self, show},
    output::{
        destination::{Destination, GRAPH},
        trap_graph::trap_dot,
    },
    progress::note,
    requests::{Set, understood},
};

const DEFAULT_LEVEL: u32 = 5;

const EXAMPLES: &str = "Examples:
  mandelcert graph --c -1 --level 6 | dot -Tsvg > condensed.svg
  mandelcert graph --c -1 --level 4 --whole -o whole.dot
  mandelcert graph rabbit --level 8
  mandelcert graph tiles --tile -0.12+0.74i";

/// Write a cell graph in Graphviz's DOT: condensed, whole, or the trap of one tile of M
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("subject").args(["bundle", "c", "poly", "stored"]).required(true))]
pub struct GraphArguments {
    /// A bundle, which is checked first
    #[arg(value_name = "BUNDLE")]
    bundle: Option<PathBuf>,
    #[command(flatten)]
    set: SetFlags,
    /// The level of the gray cells [default: 5, or the bundle's]
    #[arg(long, value_name = "L", value_parser = level(), allow_hyphen_values = true)]
    level: Option<u32>,
    /// Every cell and every edge, in place of the condensed graph
    #[arg(long)]
    whole: bool,
    /// In a bundle of tiles of M, the trap of the tile that holds Z
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["set", "level", "whole"])]
    tile: Option<String>,
    /// The file to write [default: standard output]
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    file: Option<PathBuf>,
    /// Replace the file even if it is no graph of mandelcert's
    #[arg(long)]
    force: bool,
}

pub fn run(arguments: GraphArguments) -> Result<()> {
    let set = arguments.set.set()?;
    let bundle = arguments.bundle.as_deref().or(set.as_ref().and_then(Set::bundle));
    let inputs = Inputs::default().bundles(bundle);
    let destination =
        arguments.file.clone().map(|file| Destination::new(file, arguments.force, inputs));
    let destination = destination.map(Destination::claim).transpose()?;
    let text = format!("{GRAPH}: {}", arguments.dot(bundle, set.as_ref())?.trim_end());
    match destination {
        Some(destination) => {
            record(json!({"verdict": "not certified", "file": destination.file.to_string_lossy()}));
            destination.write(format!("{text}\n").as_bytes())
        }
        None => {
            record(json!({"verdict": "not certified", "graph": text}));
            say(text)
        }
    }
}

impl GraphArguments {
    /// A line that says what is drawn, and the graph.
    fn dot(&self, bundle: Option<&Path>, set: Option<&Set>) -> Result<String> {
        let tile = self.tile.as_deref().map(notation::complex).transpose()?;
        let stored = bundle.map(Checked::open).transpose()?;
        if let Some((stored, c)) = stored.as_ref().zip(tile) {
            let subject = format!("the trap for c = {}", show::complex(&c));
            note(&subject);
            return Ok(format!("{subject}\n{}", trap_dot(stored, &c)?));
        }
        let (julia, level, cells, source) = match &stored {
            Some(stored) => {
                let julia = julia::stored_julia(stored)?.clone();
                let level = self.level.map_or_else(|| julia::stored_level(stored), Ok)?;
                let source = format!("the cells are those of bundle {}", stored.bundle.digest);
                (julia, level, julia::stored_cells_at(stored, level)?, source)
            }
            None => {
                let Some(Subject::Julia(julia)) = set.map(Set::subject).transpose()? else {
                    return Err(Error::Input("no set is named".into()));
                };
                let level = self.level.unwrap_or(DEFAULT_LEVEL);
                let cells = julia::unchecked_cells(&julia, level)?;
                (julia, level, cells, "no checker has seen the cells".to_owned())
            }
        };
        let subject = understood(&Subject::Julia(julia.clone()), level);
        note(&subject);
        let draw = if self.whole { graph::whole } else { graph::condensed };
        let dot = draw(&julia, &cells, level)?;
        Ok(format!("{subject}\n// The graph is not certified; {source}.\n{dot}"))
    }
}
