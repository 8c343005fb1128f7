//! `mandelcert mandelbrot`

use mandelcert_certs::manifest::{Image, Region};

use super::{
    flags::{MOST_ITERATIONS, OutputFlags, StrategyFlags, view_file},
    terminal::{announce, note_if_much_is_unknown, say},
};
use crate::{
    bundle::{Draft, Output, Words},
    error::{Error, Result},
    mandelbrot::picture,
    notation::{self, Shown, View, show},
    progress::note,
};

const EXAMPLES: &str = "Examples:
  mandelcert mandelbrot -o whole
  mandelcert mandelbrot --boundary -o exact
  mandelcert mandelbrot --view '-0.75+0.1i @ 0.02' --size 512x512 -o valley
  mandelcert mandelbrot --view 'i @ 1e-100' --size 256x256 -o deep
  mandelcert mandelbrot --method boxes --size 512x512 -o boxes

The picture is image.png in the bundle: black inside, white outside, gray unknown, and with
--boundary crimson where a pixel meets the boundary.";

const MOSTLY_GRAY: &str = "note: most pixels are unknown, as they must be where they meet the boundary \
of M. --boundary proves which do. `mandelcert escape-time` takes the same --view, and proves the escape time of each pixel's centre";

/// Prove a picture of the Mandelbrot set, pixel by pixel
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct MandelbrotArguments {
    /// 'CENTRE @ WIDTH', or a .kfr, .toml, .par or .xpf file [default: all of [-2,2]^2]
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    view: Option<String>,
    /// Columns and rows of pixels
    #[arg(long, value_name = "WxH", default_value = "1024x1024", allow_hyphen_values = true)]
    size: String,
    #[command(flatten)]
    strategy: StrategyFlags,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(arguments: MandelbrotArguments) -> Result<()> {
    let size = notation::size(&arguments.size)?;
    let view = notation::view(arguments.view.as_deref(), size)?;
    if let Some(shown) = view.shown.as_ref().filter(|shown| **shown != Shown::Mandelbrot) {
        return Err(Error::Input(format!(
            "the view's file shows {shown}, which is another formula than that of M: pass the \
             same --view to `mandelcert julia`"
        )));
    }
    say_view(&view, size)?;
    let words = Words::new("mandelbrot").view(&view.rect).size(size);
    let output = arguments.output.own(view_file(arguments.view.as_deref()))?.noting(words);
    output.refuse_other_boundary(arguments.strategy.boundary)?;
    let checked = draft(&view, size, &arguments.strategy, &output)?.finish()?;
    announce(&checked)?;
    note_if_much_is_unknown(&checked, "which more --iterations may mend");
    let is_gray =
        |image: &Image| image.boundary.is_none() && image.unknown > image.inside + image.outside;
    if checked.bundle.manifest.claims.images.iter().any(is_gray) {
        note(MOSTLY_GRAY);
    }
    Ok(())
}

/// Repeats and notes the method, and searches. The iterations of a view's file raise the default.
pub fn draft(view: &View, size: [u32; 2], flags: &StrategyFlags, output: &Output) -> Result<Draft> {
    let mut strategy = flags.strategy();
    match &view.stops.iterations {
        _ if flags.iterations.is_some() => (),
        Ok(Some(saved)) if *saved > strategy.iterations => {
            strategy.iterations = MOST_ITERATIONS.min(*saved);
            say(format_args!(
                "note: the file asks for {saved} iterations, which raises the default"
            ))?;
        }
        Ok(_) => (),
        Err(cause) => {
            say(format_args!("note: the view's file has no usable iteration count: {cause}"))?
        }
    }
    say(format_args!("method: {strategy}"))?;
    let output = &output.noting(output.request.clone().strategy(&strategy));
    picture::draft(Region { view: view.rect.clone(), size: Some(size) }, &strategy, output)
}

pub fn say_view(view: &View, [width, height]: [u32; 2]) -> Result<()> {
    say(format_args!("view: {}, in {width}x{height} pixels", show::view(&view.rect)))?;
    view.notes.iter().try_for_each(|note| say(format_args!("note: {note}")))
}
