//! `mandelcert render`

use std::path::PathBuf;

use mandelcert_certs::Subject;
use serde_json::json;

use super::{
    flags::FileFlags,
    terminal::{record, record_verdict, say, say_verdict, wrote},
};
use crate::{
    bundle::{Checked, Inputs, open_unchecked, table_of},
    error::{Error, Result},
    names::Name,
    notation::show,
    output::{
        destination::Destination,
        render::{self, Framing, Picture, Raster, Shade, Style},
        table::{EscapeTable, NOT_CERTIFIED, TablePicture},
    },
    progress::note,
};

const SIDE: u32 = 1024;

const EXAMPLES: &str = "Examples:
  mandelcert render rabbit -o rabbit.png
  mandelcert render rabbit --view '-0.27+0.48i @ 1e-6' --size 1600x900 -o deep.png
  mandelcert render rabbit --shade boundary --antialias -o julia-set.png
  mandelcert render rabbit --shade plain --mark-boundary -o meets.png
  mandelcert render tiles --shade rule --view '-0.15+0.8i @ 0.5' -o rules.png
  mandelcert render deep --shade smooth -o smooth.png";

/// Check a bundle, and draw a picture of what it proves
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct RenderArguments {
    #[command(flatten)]
    request: DrawingFlags,
    /// How to colour proved pixels [default: distance, or escape for a bundle of escape times]
    #[arg(long, value_enum)]
    shade: Option<Shade>,
    /// Blend the colours of a pixel that is proved only in part
    #[arg(long, alias = "anti-alias")]
    antialias: bool,
    /// Draw in crimson each pixel that holds both an inside and an outside point, or that --boundary proved
    #[arg(long)]
    mark_boundary: bool,
    /// Draw only the bundle's own tiles and cells, and prove no further pixel
    #[arg(long)]
    stored_only: bool,
    /// Leave out the strip with the title and the legend, so the file has exactly the size asked
    #[arg(long)]
    no_legend: bool,
}

/// What `render` and `report` both take.
#[derive(clap::Args)]
pub struct DrawingFlags {
    /// The bundle's directory
    #[arg(value_name = "BUNDLE")]
    pub bundle: PathBuf,
    /// 'CENTRE @ WIDTH', a box, or a saved view [default: the bundle's own, or the whole set]
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    view: Option<String>,
    /// Columns and rows of pixels [default: the bundle's own, or a square]
    #[arg(long, value_name = "WxH")]
    size: Option<String>,
    #[command(flatten)]
    file: FileFlags,
}

impl DrawingFlags {
    /// Checks the bundle, once the rest of the request is known to be in order. `unfit` is a flag
    /// of the request that means nothing for escape times.
    pub fn open(
        &self,
        extension: &str,
        unfit: Option<&str>,
    ) -> Result<(Checked, Framing, Destination)> {
        let (framing, destination) = self.admit(extension)?;
        let bundle = open_unchecked(&self.bundle)?;
        match table_of(&bundle) {
            Some(_) => self.admit_escape_times(unfit)?,
            None => drop(framing.size_for(&bundle.manifest)?),
        }
        Ok((Checked::open(&self.bundle)?, framing, destination))
    }

    pub fn admit(&self, extension: &str) -> Result<(Framing, Destination)> {
        let framing = Framing { view: self.view.clone(), size: self.size.clone() };
        framing.admit()?;
        let inputs = Inputs::default().view(self.view.as_deref()).bundles([&self.bundle]);
        Ok((framing, self.file.claim(extension, inputs)?))
    }

    fn admit_escape_times(&self, unfit: Option<&str>) -> Result<()> {
        let framed = self.view.as_ref().map(|_| "--view").or(self.size.as_ref().map(|_| "--size"));
        let (flag, advice) = match (framed, unfit) {
            (Some(flag), _) => (flag, "run `mandelcert escape-time` for other pixels"),
            (None, Some(flag)) => (flag, "leave it out"),
            (None, None) => return Ok(()),
        };
        Err(Error::Input(format!(
            "{flag} does not apply to a bundle of escape times, which proves one escape time for the \
             centre of each of its own pixels: {advice}"
        )))
    }
}

pub fn run(arguments: RenderArguments) -> Result<()> {
    let RenderArguments { shade, antialias, mark_boundary, stored_only, no_legend, .. } = arguments;
    let unfit = [
        (
            shade.is_some_and(|shade| !matches!(shade, Shade::Escape | Shade::Smooth)),
            "a --shade other than escape or smooth",
        ),
        (antialias, "--antialias"),
        (mark_boundary, "--mark-boundary"),
        (stored_only, "--stored-only"),
    ];
    let unfit = unfit.into_iter().find_map(|(given, flag)| given.then_some(flag));
    let is_smooth = shade == Some(Shade::Smooth);
    if is_smooth && table_of(&open_unchecked(&arguments.request.bundle)?).is_none() {
        let why =
            "--shade smooth is for a bundle of escape times: for this one, use --shade escape";
        return Err(Error::Input(why.into()));
    }
    let (checked, framing, destination) = arguments.request.open("png", unfit)?;
    if let Some(table) = EscapeTable::of(&checked) {
        let picture = TablePicture::of(table, &checked.bundle.digest);
        let picture = if is_smooth { picture.smooth()? } else { picture };
        destination.write(&if no_legend { picture.bare()? } else { picture.with_legend()? })?;
        say_verdict("checked and drawn", &checked)?;
        if is_smooth {
            say(NOT_CERTIFIED)?;
        }
        return wrote(&destination);
    }
    let shade = shade.unwrap_or_default();
    let raster = Raster::of(&checked, framing.frame(&checked, SIDE)?, !stored_only)?;
    let picture = Picture::of(&checked, &raster, Style { shade, antialias, mark_boundary });
    destination.write(&if no_legend { picture.bare()? } else { picture.with_legend()? })?;

    let (subject, [width, height]) = (&checked.bundle.manifest.subject, raster.frame.size);
    let [inside, outside, boundary, unknown] = raster.counts();
    say(format_args!("checked and drawn: {}", checked.bundle.directory.shown()))?;
    say(format_args!("  the subject is {}", render::subject(subject)))?;
    let view = show::view(&raster.frame.view);
    say(format_args!("  the view is {view}, in {width}x{height} pixels"))?;
    let (mut drawn, mut meet) =
        (json!({"inside": inside, "outside": outside, "unknown": unknown}), String::new());
    if raster.counts_boundary {
        (drawn["boundary"], meet) = (json!(boundary), format!("{boundary} meet the boundary, "));
    }
    let sides =
        if raster.is_of_basins { "in a basin" } else { &format!("inside, {outside} outside") };
    say(format_args!("  {inside} pixels {sides}, {meet}{unknown} unknown"))?;
    record_verdict(&checked);
    record(json!({"drawn": drawn}));
    if arguments.request.view.is_some() && unknown > inside + outside + boundary {
        let command = match subject {
            Subject::Mandelbrot | Subject::Family(_) => "mandelbrot".to_owned(),
            Subject::Rational(_) => {
                format!("julia --from {}", checked.bundle.directory.as_argument())
            }
            Subject::Julia(_) => {
                format!("julia --from {} --level L", checked.bundle.directory.as_argument())
            }
        };
        note(format_args!(
            "note: the bundle leaves most of this view unknown. To prove the view itself, run: \
             mandelcert {command} --view '{view}' --size {width}x{height} -o DIR"
        ));
    }
    if raster.proved_here > 0 {
        let count = raster.proved_here;
        say(format_args!("  {count} pixels were proved for this picture, by the checker's rules"))?;
    }
    if mark_boundary {
        let count = raster.pixels.iter().filter(|pixel| pixel.meets_boundary()).count();
        say(format_args!("  {count} pixels meet {}", render::boundary(subject)))?;
    }
    wrote(&destination)
}
