//! `mandelcert audit`

use std::path::PathBuf;

use mandelcert_check::internal::Expectations;
use serde_json::json;

use super::{
    flags::{OutputFlags, SearchFlags, SetFlags, level},
    terminal::{announce, record, say},
};
use crate::{
    error::{Error, Result},
    notation::{
        self,
        colour::{Paint, colour},
    },
    output::audit::counts::{Rounding, Sample},
    requests::{Audit, AuditRequest, PictureReading, TableReading, View},
};

const EXAMPLES: &str = "Examples:
  mandelcert audit theirs.png --view '-0.75+0.1i @ 0.02' -o audit
  mandelcert audit shaded.bmp --view saved.kfr --shaded --downward -o audit
  mandelcert audit blue.ppm --view '-0.5 @ 3' --inside '#000080' --expect 'wrong <= 0' -o audit
  mandelcert audit basilica.png --c -1 --view '0 @ 4' -o audit
  mandelcert audit map.kfb --view saved.kfr -o audit
  mandelcert audit counts.npy --view '-0.75+0.1i @ 0.02' --offset 1 --interior 1000 -o audit

In a table, each count claims the iteration at which one point escapes. In a picture,
black claims inside, white claims outside, and gray claims nothing, and a pixel is wrong only where
all of its rectangle is proved to lie on the other side. With --boundary, pixels in which either
answer is right are counted apart. Wrong pixels change the exit code only through --expect.";

/// Count the pixels of another program's picture or table that are confirmed, wrong and undecided
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct AuditArguments {
    /// A picture (PNG, BMP, GIF, JPEG, Netpbm, QOI, TGA, TIFF or WebP), or a table
    /// of iteration counts: a .csv, .npy, .exr or .kfb
    #[arg(value_name = "FILE")]
    image: PathBuf,
    /// What it shows: 'CENTRE @ WIDTH', or a saved view [default: the file's, or the whole set]
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    view: Option<String>,
    #[command(flatten)]
    set: SetFlags,
    /// For a Julia set: the level of the cell graph [default: 11]
    #[arg(long, value_name = "L")]
    #[arg(conflicts_with = "stored", value_parser = level())]
    level: Option<u32>,
    /// The colour of the inside, as '#rrggbb' or a name. Without --outside, all others are outside
    #[arg(long, value_name = "COLOUR", value_parser = colour, conflicts_with = "white_inside")]
    inside: Vec<Paint>,
    /// The colour of the outside. Other colours then claim nothing. Both flags may be repeated
    #[arg(long, value_name = "COLOUR", value_parser = colour, conflicts_with = "shaded")]
    outside: Vec<Paint>,
    /// The picture's inside is white, and its outside black
    #[arg(long)]
    white_inside: bool,
    /// The picture's or the table's imaginary axis runs downward
    #[arg(long)]
    downward: bool,
    /// Its imaginary axis runs upward, though that of its program usually does not
    #[arg(long, conflicts_with = "downward")]
    upward: bool,
    /// Its real axis runs leftward
    #[arg(long)]
    leftward: bool,
    /// Each of its rows is a column of the plane
    #[arg(long)]
    transposed: bool,
    /// Read every colour and gray as outside, as in a shaded escape-time picture
    #[arg(long)]
    shaded: bool,
    /// Exit with 1 unless this holds: 'wrong <= 0', 'confirmed >= N', 'undecided <= N' or, with
    /// --boundary, 'boundary >= N'
    #[arg(long, value_name = "CLAIM")]
    expect: Vec<Expectations>,
    #[command(flatten)]
    search: SearchFlags,
    /// Where to draw the wrong pixels [default: audit-map.png, beside the bundle's files]
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    counts: CountFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "For a table of counts")]
struct CountFlags {
    /// An orbit escapes once |z| is above R [default: the table's, the view file's, or 2]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    escape_radius: Option<String>,
    /// Add K to each count to get the escape time, where z_1 = c [default: 0, or 1 for Kalles Fraktaler]
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    offset: Option<i32>,
    /// The value that means no escape, such as the program's limit, -1 or nan [default: 0]
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    interior: Option<f64>,
    /// How to make smooth counts whole
    #[arg(long, value_enum, value_name = "WAY")]
    round: Option<Rounding>,
    /// Where the program took its samples [default: centre, or kalles for Kalles Fraktaler]
    #[arg(long, value_enum, value_name = "WHERE")]
    sample: Option<Sample>,
}

pub fn run(arguments: AuditArguments) -> Result<()> {
    let Audit { proof, found, .. } = arguments.output.prover().audit(arguments.request()?)?;
    announce(&proof.0)?;
    found.lines.iter().try_for_each(say)?;
    let (map, list) = (found.map.to_string_lossy(), found.list.to_string_lossy());
    record(json!({"map": map, "list": list, "wrong_pixels": found.first, "notes": found.notes}));
    for expectation in arguments.expect.iter().flat_map(|each| &each.0) {
        expectation.check(&proof.0.bundle).map_err(|why| Error::Unproved(why.to_string()))?;
    }
    Ok(())
}

impl AuditArguments {
    fn request(&self) -> Result<AuditRequest> {
        let AuditArguments { level, white_inside, shaded, leftward, transposed, .. } = *self;
        let CountFlags { ref escape_radius, offset, interior, round, sample } = self.counts;
        let escape_radius = escape_radius.as_deref().map(notation::number).transpose()?;
        let [inside, outside] =
            [&self.inside, &self.outside].map(|side| side.iter().map(|paint| paint.0).collect());
        Ok(AuditRequest {
            view: self.view.as_deref().map(View::from),
            set: self.set.set()?,
            level,
            search: self.search.search(),
            downward: (self.downward || self.upward).then_some(self.downward),
            leftward,
            transposed,
            picture: PictureReading { inside, outside, white_inside, shaded },
            table: TableReading { escape_radius, offset, interior, round, sample },
            map: self.map.clone(),
            ..AuditRequest::of_file(&self.image)
        })
    }
}
