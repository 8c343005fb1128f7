//! `mandelcert mandelbrot`

use mandelcert_certs::claims::Image;

use super::{
    flags::{OutputFlags, SearchFlags},
    terminal::{announce, note_if_much_is_unknown},
};
use crate::{
    error::Result,
    notation,
    progress::note,
    requests::{PictureRequest, View},
};

const EXAMPLES: &str = "Examples:
  mandelcert mandelbrot -o whole
  mandelcert mandelbrot --boundary -o exact
  mandelcert mandelbrot --view '-0.75+0.1i @ 0.02' --size 512x512 -o valley
  mandelcert mandelbrot --view 'i @ 1e-100' --size 256x256 -o deep
  mandelcert mandelbrot --rules boxes --size 512x512 -o boxes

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
    search: SearchFlags,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(arguments: MandelbrotArguments) -> Result<()> {
    let request = PictureRequest {
        size: notation::size(&arguments.size)?,
        view: arguments.view.as_deref().map(View::from),
        search: arguments.search.search(),
    };
    let checked = arguments.output.prover().picture(request)?.proof.0;
    announce(&checked)?;
    note_if_much_is_unknown(&checked, "which more --iterations may mend");
    let is_gray =
        |image: &Image| image.boundary.is_none() && image.unknown > image.inside + image.outside;
    if checked.bundle.manifest.claims.images.iter().any(is_gray) {
        note(MOSTLY_GRAY);
    }
    Ok(())
}
