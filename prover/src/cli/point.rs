//! `mandelcert point`

use std::path::PathBuf;

use super::{
    flags::{RationalFlags, SetFlags, iterations, level},
    scratch::KeepFlags,
    terminal::say,
};
use crate::{
    error::Result,
    mandelbrot::point,
    requests::{ListRequest, PointRequest},
};

const EXAMPLES: &str = "Examples:
  mandelcert point -0.75+0.001i
  mandelcert point '[-0.13,-0.11]+[0.73,0.75]i' -o box
  mandelcert point 0.3 --distance
  mandelcert point --list points.csv -o many
  mandelcert point 0.1+0.2i --c -0.12+0.74i
  mandelcert point 0.3+0.5i --newton 'z^3-1'
  mandelcert point 0.1+0.2i --in rabbit -o in-rabbit

An answer of unknown exits with 1, and writes no bundle. A list keeps its unknown points, and exits with 0.
`mandelcert export many -o answers.csv` gives the answer for each.";

/// Prove that a point or a box is inside or outside the Mandelbrot set or a Julia set, or in which basin it lies
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct PointArguments {
    /// A complex number, or a box such as [-1.01,-0.99]+[0,0.01]i
    #[arg(value_name = "Z", allow_hyphen_values = true, required_unless_present = "list")]
    place: Option<String>,
    /// Prove all the points of a file: text with one on each line, or a NumPy array
    #[arg(long, value_name = "FILE", conflicts_with = "place")]
    list: Option<PathBuf>,
    #[command(flatten)]
    set: SetFlags,
    #[command(flatten)]
    rational: RationalFlags,
    /// For --c or --poly: cut the square into 2^L by 2^L cells [default: 11]
    #[arg(long, value_name = "L", value_parser = level(), conflicts_with = "stored")]
    level: Option<u32>,
    /// The longest orbit to follow for the Mandelbrot set [default: 50000000]
    #[arg(long, alias = "limit", value_name = "N", value_parser = iterations, conflicts_with = "set")]
    iterations: Option<u64>,
    /// Bound the distance from an outside point to the Mandelbrot set, from both sides
    #[arg(long, conflicts_with_all = ["set", "list"])]
    distance: bool,
    #[command(flatten)]
    keep: KeepFlags,
}

pub fn run(arguments: PointArguments) -> Result<()> {
    let PointArguments { place, list, set, rational, level, iterations, distance, keep } =
        arguments;
    let (place, set) =
        (place.as_deref().map(str::parse).transpose()?, set.set()?.or(rational.set()?));
    let (prover, scratch) = keep.prover()?;
    let Some(place) = place else {
        let mut request = ListRequest::of_file(list.unwrap_or_default());
        (request.set, request.iterations, request.level) = (set, iterations, level);
        return scratch.announce(&prover.points(request)?.proof.0);
    };
    let point = prover.point(PointRequest { place, set, iterations, level, distance })?;
    say(point::reason(&point.proof.0))?;
    if distance && point.distance.is_none() {
        say("its distance from M is 0")?;
    }
    scratch.announce(&point.proof.0)
}
