//! `mandelcert preview`

use std::time::Instant;

use serde_json::json;

use super::{
    flags::{FileFlags, MapFlags, SetFlags, count},
    terminal::{record, say, wrote},
};
use mandelcert_certs::{Julia, Subject};

use crate::{
    bundle::Inputs,
    error::{Error, Result},
    notation::{self, Shown, View, show},
    numeric::MEMBER,
    output::preview::{NOT_CERTIFIED, Palette, Preview},
    progress,
    requests::{Set, shown, subject},
};

const EXAMPLES: &str = "Examples:
  mandelcert preview -o whole.png
  mandelcert preview --view '-0.75+0.1i @ 0.02' --size 1200x800 --iterations 5000 -o valley.png
  mandelcert preview --c -0.12+0.74i --palette bands -o rabbit.png
  mandelcert preview --view 'i @ 1e-500' --iterations 5000 -o deep.png
  mandelcert preview --iterations 50 --palette plain -o rough.png
  mandelcert preview --formula burning-ship --view '-1.76-0.03i @ 0.1' --rotate 180 -o ship.png";

const DEFAULT_LIMIT: u64 = 1000;

/// Draw an ordinary escape-time picture quickly and at any depth, to find a view. It is not certified
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct PreviewArguments {
    #[command(flatten)]
    set: SetFlags,
    #[command(flatten)]
    map: MapFlags,
    /// 'CENTRE @ WIDTH', a box, or a saved view [default: 0 @ 4]
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    view: Option<String>,
    /// Columns and rows of pixels
    #[arg(long, value_name = "WxH", default_value = "1024x1024")]
    size: String,
    /// The iterations after which a point is taken to be a member [default: the view file's, or 1000]
    #[arg(long = "iterations", alias = "limit", value_name = "N")]
    #[arg(value_parser = count::<u32>(1..=u64::from(MEMBER) - 1))]
    limit: Option<u32>,
    /// How to colour the points that escape [default: log, or equalised past the depth of doubles]
    #[arg(long, value_enum)]
    palette: Option<Palette>,
    /// Follow the orbits of pixels that members enclose, too
    #[arg(long)]
    no_tracing: bool,
    #[command(flatten)]
    file: FileFlags,
}

pub fn run(arguments: PreviewArguments) -> Result<()> {
    let PreviewArguments { set, map, view, size, limit, palette, no_tracing, file } = arguments;
    let size = notation::size(&size)?;
    // It refuses a box, so it must not advise one.
    set.c.as_deref().map(notation::complex_point).transpose()?;
    let set = set.set()?;
    let inputs =
        Inputs::default().view(view.as_deref()).bundles(set.as_ref().and_then(Set::bundle));
    let view = notation::view(view.as_deref(), size)?.turned(map.rotate()?.as_ref());
    let subject = match shown(set.as_ref(), map.formula, view.shown.as_ref())? {
        // Only a proof needs the radius of its cells, and there is none for a vast c.
        shown @ Shown::Quadratic(_) => Subject::Julia(Julia {
            coefficients: shown.coefficients().unwrap_or_default(),
            radius_log2: i8::MAX,
            precision: 0,
        }),
        shown => subject(None, None, Some(&shown))?,
    };
    let view = view.used_for(&Shown::of(&subject));
    let limit = limit.map_or_else(|| saved_limit(&view), Ok)?;
    let destination = file.claim("png", inputs)?;

    let (samples, turned) = (view.samples(size), view.turned_words());
    let rect = view.noted();
    let preview = Preview { subject, samples, limit, trace_edges: !no_tracing };
    let palette =
        palette.unwrap_or(if preview.is_deep() { Palette::Equalised } else { Palette::Log });
    let start = Instant::now();
    let found = preview.heights()?;
    let rate = found.iterations as f64 / start.elapsed().as_secs_f64();
    progress::note(format_args!("{} iterations, {rate:.0} iterations a second", found.iterations));
    destination.write(&preview.png(&found.heights, palette)?)?;

    let members = found.heights.iter().filter(|height| **height == MEMBER).count();
    say(NOT_CERTIFIED)?;
    say(format_args!("  the subject is {}", preview.subject()))?;
    say(format_args!(
        "  the view is {}, in {}x{} pixels{turned}",
        show::view(&rect),
        size[0],
        size[1]
    ))?;
    say(format_args!("  {members} pixels did not escape within {limit} iterations"))?;
    record(
        json!({"verdict": "not certified", "size": size, "iterations": limit, "members": members}),
    );
    wrote(&destination)
}

fn saved_limit(view: &View) -> Result<u32> {
    let refuse = |cause| Error::Input(format!("in the view's file, {cause}; pass --iterations"));
    let saved = view.stops.iterations.clone().map_err(refuse)?.unwrap_or(DEFAULT_LIMIT);
    let limit = u32::try_from(saved).ok().filter(|limit| *limit < MEMBER);
    limit.ok_or_else(|| refuse(format!("{saved} iterations are more than a preview takes")))
}
