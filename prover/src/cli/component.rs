//! `mandelcert component`

use super::{flags::count, scratch::KeepFlags, terminal::say};
use crate::{error::Result, requests::ComponentRequest};

const EXAMPLES: &str = "Examples:
  mandelcert component -0.12+0.74i
  mandelcert component -2 --period 40 --digits 100 -o tip";

/// Prove the period, the centre and a bound on the area of one hyperbolic component
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct ComponentArguments {
    /// A point of the component
    #[arg(value_name = "Z", allow_hyphen_values = true)]
    place: String,
    /// Take the nearest component of this period, which need not hold Z
    #[arg(long, value_name = "N", value_parser = count::<u32>(1..=u32::MAX.into()))]
    period: Option<u32>,
    /// Give the centre to at least so many decimal places [default: 20]
    #[arg(long, value_name = "D", value_parser = count::<u32>(1..=u32::MAX.into()))]
    digits: Option<u32>,
    #[command(flatten)]
    keep: KeepFlags,
}

pub fn run(ComponentArguments { place, period, digits, keep }: ComponentArguments) -> Result<()> {
    let (request, (prover, scratch)) =
        (ComponentRequest { place: place.parse()?, period, digits }, keep.prover()?);
    let checked = prover.component(request)?.proof.0;
    // The statement would shorten these.
    if let Some(claim) = &checked.bundle.manifest.claims.component {
        for (name, [least, greatest]) in
            [("real", &claim.centre.re), ("imaginary", &claim.centre.im)]
        {
            match least == greatest {
                true => say(format_args!("the centre's {name} part is {least}"))?,
                false => say(format_args!(
                    "the centre's {name} part lies between\n  {least} and\n  {greatest}"
                ))?,
            }
        }
    }
    scratch.announce(&checked)
}
