//! `mandelcert escape-time`

use mandelcert_certs::{
    manifest::{Bailout, Subject},
    number::Fraction,
    times::Entry,
};
use rug::Rational;

use super::{
    flags::{OutputFlags, iterations, view_file},
    mandelbrot::say_view,
    terminal::{announce, say},
};
use crate::{
    bundle::Words,
    error::{Error, Result},
    escape_time::{self, Request},
    notation::{self, Shown, View, show},
};

const EXAMPLES: &str = "Examples:
  mandelcert escape-time -o whole
  mandelcert escape-time --view 'i @ 1e-400' --size 640x360 --iterations 5000 -o deep
  mandelcert escape-time --view saved.kfr --size 640x360 -o saved
  mandelcert escape-time --c -0.12+0.74i --escape-radius 100 -o rabbit

For the centre of each pixel, the bundle holds the first iteration past the escape radius, or that there
is none, or nothing. After an interruption, the same command goes on.";

const DEFAULT_ITERATIONS: u64 = 1000;

/// Prove the iteration at which the centre of each pixel escapes, at any depth
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct EscapeTimeArguments {
    /// Draw the filled Julia set of z^2 + c, instead of the Mandelbrot set
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    c: Option<String>,
    /// 'CENTRE @ WIDTH', or a .kfr, .toml, .par or .xpf file [default: all of [-2,2]^2]
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    view: Option<String>,
    /// Columns and rows of pixels
    #[arg(long, value_name = "WxH", default_value = "1024x1024", allow_hyphen_values = true)]
    size: String,
    #[command(flatten)]
    bailout: BailoutArguments,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(clap::Args)]
pub struct BailoutArguments {
    /// The last iteration to look at [default: the view file's, or 1000]
    #[arg(long, alias = "limit", value_name = "N", value_parser = iterations)]
    pub iterations: Option<u64>,
    /// An orbit escapes once |z| is above R, which is 2 or more [default: the view file's, or 2, or |c|
    /// rounded up if that is more]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub escape_radius: Option<String>,
}

impl BailoutArguments {
    /// Takes each value from its flag, or else from the view's file, or else the default.
    pub fn resolve(&self, view: &View, default_radius: Rational) -> Result<Bailout> {
        let unusable = |flag: &'static str| {
            move |cause| Error::Input(format!("in the view's file, {cause}; pass {flag}"))
        };
        let iterations = match self.iterations {
            Some(iterations) => Some(iterations),
            None => view.stops.iterations.clone().map_err(unusable("--iterations"))?,
        };
        let radius = match &self.escape_radius {
            Some(text) => Some(notation::number(text)?),
            None => view.stops.escape_radius.clone().map_err(unusable("--escape-radius"))?,
        };
        let (iterations, radius) =
            (iterations.unwrap_or(DEFAULT_ITERATIONS), radius.unwrap_or(default_radius));
        let Ok(iterations) = Entry::try_from(iterations) else {
            let cause = format!("{iterations} iterations are more than 2^31 - 1");
            return Err(Error::Input(format!("{cause}: pass fewer with --iterations")));
        };
        if radius < 2 {
            let cause = format!("the escape radius {} is below 2", show::number(&radius));
            return Err(Error::Input(format!("{cause}: pass a larger one with --escape-radius")));
        }
        Ok(Bailout { iterations: iterations.cast_unsigned(), escape_radius: Fraction(radius) })
    }
}

pub fn say_orbits(subject: &Subject, bailout: &Bailout) -> Result<()> {
    let (steps, radius) = (bailout.iterations, show::number(&bailout.escape_radius.0));
    say(format_args!("orbits: up to {steps} iterations, with the escape radius {radius}"))?;
    if !escape_time::is_escape(subject, bailout) {
        say("note: the radius is below |c|, so an orbit that passes it need not escape")?;
    }
    Ok(())
}

pub fn run(arguments: EscapeTimeArguments) -> Result<()> {
    let given = arguments.c.as_deref().map(notation::complex).transpose()?;
    let size = notation::size(&arguments.size)?;
    let view = notation::view(arguments.view.as_deref(), size)?;
    let subject = match given.or(view.parameter()) {
        Some(c) => {
            say(format_args!("c: {}", show::complex(&c)))?;
            escape_time::julia(c)?
        }
        None => Subject::Mandelbrot,
    };
    let view = view.used_for(&Shown::of(&subject));
    let bailout = arguments.bailout.resolve(&view, escape_time::safe_radius(&subject))?;
    say_view(&view, size)?;
    say_orbits(&subject, &bailout)?;
    let words = Words::new("escape-time").subject(&subject).view(&view.rect).size(size);
    let output =
        arguments.output.own(view_file(arguments.view.as_deref()))?.noting(words.bailout(&bailout));
    let request = Request { subject, view: view.rect, size, bailout, audited: None };
    announce(&escape_time::prove(&request, &output)?)
}
