//! `mandelcert report`

use super::{
    render::DrawingFlags,
    terminal::{say_dropped, say_verdict, wrote},
};
use crate::{bundle::open_unchecked, error::Result, output::report};

const EXAMPLES: &str = "Examples:
  mandelcert report bound -o report.html
  mandelcert report rabbit --view '0 @ 3' --size 3000x2400 -o rabbit.html

A bundle whose parts were dropped is not checked, and its page says so.";

/// Check a bundle, and write one self-contained page about it to put beside a paper
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct ReportArguments {
    #[command(flatten)]
    request: DrawingFlags,
}

pub fn run(ReportArguments { request }: ReportArguments) -> Result<()> {
    if let Some(bundle) = open_unchecked(&request.bundle).ok().filter(report::stays_unchecked) {
        let (framing, destination) = request.admit("html")?;
        destination.write(report::unchecked_page(&bundle, &framing)?.as_bytes())?;
        say_dropped(&bundle)?;
        return wrote(&destination);
    }
    let (checked, framing, destination) = request.open("html", None)?;
    destination.write(report::page(&checked, &framing)?.as_bytes())?;
    say_verdict("checked", &checked)?;
    wrote(&destination)
}
