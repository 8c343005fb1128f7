//! `mandelcert julia`

use std::path::PathBuf;

use mandelcert_certs::{Subject, numeral};
use rug::Rational;

use super::{
    flags::{OutputFlags, RationalFlags, SetFlags, level},
    terminal::{announce, note_if_much_is_unknown, say},
};
use crate::{
    error::{Error, Result},
    notation,
    progress::note,
    requests::{JuliaRequest, JuliaSet, Set, View},
};

const EXAMPLES: &str = "Examples:
  mandelcert julia --c -0.12+0.74i --level 12 -o rabbit
  mandelcert julia --c -0.8+0.156i --boundary -o dust
  mandelcert julia --poly 'z^3+1.25z+0.025i' --level 12 -o basins
  mandelcert julia --c '[-1.01,-0.99]+[0,0.01]i' --level 10 -o family
  mandelcert julia --newton 'z^3-1' --boundary -o newton
  mandelcert julia --map 'z^2-0.06/z^2' --size 512 -o carpet
  mandelcert julia --from rabbit --level 15 -o rabbit
  mandelcert julia --c -1 --view '1.618033988749895 @ 1e-12' --size 512x512 -o tip";

const NO_CYCLE: &str = "note: no attracting cycle was found, and no parabolic fixed point with rational \
    parts, so every pixel is unknown. The Julia set may be the whole sphere";

const CONNECTEDNESS_UNKNOWN: &str = "note: K is proved neither connected nor disconnected. For \
    z^2 + c it is connected exactly when c is in the Mandelbrot set, which `mandelcert point` may prove";

/// Prove a picture of a filled Julia set and bounds on its area, or the basins of a rational map, with their cycles
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("named").args(["c", "poly", "map", "newton", "stored", "from", "view"]).multiple(true).required(true))]
pub struct JuliaArguments {
    #[command(flatten)]
    set: SetFlags,
    #[command(flatten)]
    rational: RationalFlags,
    /// Go on from the cells or the cycles of this bundle, and keep its view unless another is given
    #[arg(long, value_name = "BUNDLE", conflicts_with_all = ["set", "rational"])]
    from: Option<PathBuf>,
    /// Cut the square into 2^L by 2^L cells, for a polynomial [default: 12, or the level of --from]
    #[arg(long, value_name = "L", value_parser = level(), allow_hyphen_values = true)]
    level: Option<u32>,
    /// 'CENTRE @ WIDTH', a box, or another program's file, which may give c too [default: the whole square]
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    view: Option<String>,
    /// The pixels of the picture [default: 1024x1024]
    #[arg(long, value_name = "WxH", allow_hyphen_values = true)]
    size: Option<String>,
    /// Prove which of the gray (unknown) pixels meet the Julia set, and draw them in crimson [default: only if
    /// the bundle of --from does]
    #[arg(long)]
    boundary: bool,
    /// Refuse a level that is estimated to need more gigabytes [default: what this process may use]
    #[arg(long, value_name = "GB", allow_hyphen_values = true)]
    memory: Option<String>,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(arguments: JuliaArguments) -> Result<()> {
    let request = JuliaRequest {
        memory: arguments.memory.as_deref().map(bytes).transpose()?,
        set: arguments
            .set
            .set()?
            .or(arguments.rational.set()?)
            .or(arguments.from.map(Set::in_bundle)),
        level: arguments.level,
        view: arguments.view.as_deref().map(View::from),
        size: arguments.size.as_deref().map(notation::size).transpose()?,
        boundary: arguments.boundary,
    };
    let JuliaSet { picture, connected, gray: census } =
        arguments.output.prover().julia_set(request)?;
    let checked = picture.proof.0;
    announce(&checked)?;
    if let Subject::Rational(_) = checked.bundle.manifest.subject {
        if checked.derived.cycles.as_ref().is_none_or(Vec::is_empty) {
            note(NO_CYCLE);
        } else {
            note_if_much_is_unknown(&checked, "as in a basin whose cycle is not proved");
        }
        return Ok(());
    }
    let remedy = "which a higher --level may mend, but only if there is an attracting cycle";
    note_if_much_is_unknown(&checked, remedy);
    if connected.is_none() {
        note(CONNECTEDNESS_UNKNOWN);
    }
    let dimension = census.dimension().map_or(String::new(), |estimate| {
        format!(", whose growth suggests a box dimension of {estimate:.3}")
    });
    say(format_args!("not certified: {} gray cells{dimension}", census.gray()))
}

/// A number with no unit is of gigabytes.
fn bytes(text: &str) -> Result<u64> {
    let bytes = match numeral::bytes(text) {
        Some(bytes) => bytes.into(),
        None => notation::number(text)? * 1_000_000_000u32,
    };
    if bytes <= 0 {
        return Err(Error::Input("--memory must be more than 0".to_owned()));
    }
    Ok(Rational::to_f64(&bytes) as u64)
}
