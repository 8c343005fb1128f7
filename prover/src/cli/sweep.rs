//! `mandelcert sweep`

use std::collections::BTreeMap;

use rug::Rational;
use serde_json::json;

use super::{
    flags::{OutputFlags, count, level},
    terminal::{record, say},
};
use crate::{
    bundle::{Inputs, Words},
    error::{Error, Result},
    names::Name,
    notation::{self, show},
    numeric::{is_point, middle},
    progress::note,
    setting::{COUNT, FIRST, LAST, LEVEL},
    sweep::{PLOT, TABLE, row::Sweep},
};

const EXAMPLES: &str = "Examples:
  mandelcert sweep -o sweep
  mandelcert sweep --first -1.25 --last 0.25 --count 151 --level 14 --terms 100000 -o fine
  mandelcert sweep --first -0.12 --last -0.12+0.9i --count 19 -o upward";

/// Prove bounds on the area of K for z^2 + c along a segment of c, as CSV and as a plot
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct SweepArguments {
    /// The first c
    #[arg(
        long,
        alias = "from",
        value_name = "Z",
        default_value = "-1.25",
        allow_hyphen_values = true
    )]
    first: String,
    /// The last c
    #[arg(
        long,
        alias = "to",
        value_name = "Z",
        default_value = "0.25",
        allow_hyphen_values = true
    )]
    last: String,
    /// How many values of c, evenly spaced, with both ends among them
    #[arg(long, value_name = "N", default_value_t = 31, allow_hyphen_values = true)]
    #[arg(value_parser = count::<u32>(2..=10_000))]
    count: u32,
    /// Cut each square into 2^L by 2^L cells
    #[arg(long, value_name = "L", default_value_t = 12, allow_hyphen_values = true)]
    #[arg(value_parser = level())]
    level: u32,
    /// The terms of Milnor's series, which is not certified
    #[arg(long, value_name = "N", default_value_t = 10_000, allow_hyphen_values = true)]
    #[arg(value_parser = count::<u32>(2..=1_000_000))]
    terms: u32,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(arguments: SweepArguments) -> Result<()> {
    let SweepArguments { count, level, terms, .. } = arguments;
    let [(from, first), (to, last)] = [end(&arguments.first)?, end(&arguments.last)?];
    note(format_args!("z^2 + c for {count} values of c from {from} to {to}, at level {level}"));
    let words = Words::new("sweep").flag(FIRST, from).flag(LAST, to).flag(COUNT, count);
    let output = arguments.output.own(Inputs::default())?.noting(words.flag(LEVEL, level));
    let table = Sweep { ends: [first, last], count, level, terms: terms as usize }.run(&output)?;
    say(table.trim_end())?;
    let mut lines = table.lines().map(|line| line.split(','));
    let header = lines.next().unwrap_or("".split(','));
    let rows: Vec<BTreeMap<_, _>> = lines.map(|line| header.clone().zip(line).collect()).collect();
    record(json!({"verdict": "valid", "rows": rows}));
    let place = output.directory.shown();
    note(format_args!("proved and checked: {count} bundles in {place}, with {TABLE} and {PLOT}"));
    Ok(())
}

/// An end of the segment as it was understood, and its two parts.
fn end(text: &str) -> Result<(String, [Rational; 2])> {
    let rect = notation::complex_point(text)?;
    let shown = show::complex(&rect);
    if !is_point(&rect) {
        return Err(Error::Input(format!("{shown} is a box, and an end of a sweep is a point")));
    }
    Ok((shown, middle(&rect)))
}
