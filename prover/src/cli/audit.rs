//! `mandelcert audit`

use std::path::{Path, PathBuf};

use mandelcert_check::internal::Expectations;
use serde_json::json;

use super::{
    flags::{MapFlags, OutputFlags, SearchFlags, SetFlags, level},
    terminal::{announce, record, say},
};
use crate::{
    error::{Error, Result},
    notation::{
        self,
        colour::{Paint, colour},
    },
    output::audit::counts::{Rounding, Sample},
    requests::{Audit, AuditRequest, PictureReading, Set, TableReading, View},
};

const EXAMPLES: &str = "Examples:
  mandelcert audit theirs.png --view '-0.75+0.1i @ 0.02' -o audit
  mandelcert audit shaded.bmp --view saved.kfr --shaded --downward -o audit
  mandelcert audit blue.ppm --view '-0.5 @ 3' --inside '#000080' --expect 'wrong <= 0' -o audit
  mandelcert audit basilica.png --c -1 --view '0 @ 4' -o audit
  mandelcert audit roots.png --newton 'z^3-1' --view '0 @ 4' -o audit
  mandelcert audit map.kfb --view saved.kfr -o audit
  mandelcert audit counts.npy --view '-0.75+0.1i @ 0.02' --offset 1 --interior 1000 -o audit
  mandelcert audit ship.csv --formula burning-ship --view '-0.5 @ 4' --expect 'glitch <= 0' -o audit

In a table, each count claims the iteration at which one point escapes. Rounding alone can make
it wrong, so test a renderer by its glitches, which are wrong for all points nearby too. In a picture,
black claims inside, white claims outside, and gray claims nothing, and a pixel is wrong only where
all of its rectangle is proved to lie on the other side. With --boundary, pixels in which either
answer is right are counted apart. Wrong pixels change the exit code only through --expect.";

/// Count the pixels of another program's picture or table that are confirmed, wrong and undecided
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct AuditArguments {
    /// A picture (PNG, BMP, GIF, JPEG, Netpbm, QOI, TGA, TIFF or WebP), or a table
    /// of iteration counts: text such as a .csv, or a .npy, .exr or .kfb. Its contents tell which
    #[arg(value_name = "FILE")]
    image: PathBuf,
    /// What it shows: 'CENTRE @ WIDTH', or a saved view [default: the file's, or the whole set]
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    view: Option<String>,
    #[command(flatten)]
    set: SetFlags,
    /// The basins of Newton's method for a polynomial in z
    #[arg(long, value_name = "P", allow_hyphen_values = true, conflicts_with = "set")]
    newton: Option<String>,
    #[command(flatten)]
    formula: MapFlags,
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
    /// Exit with 1 unless this holds, such as 'glitch <= 0', 'wrong <= 1%', 'confirmed >= N',
    /// 'undecided <= N' or, with --boundary, 'boundary >= N'
    #[arg(long, value_name = "CLAIM")]
    expect: Vec<Expectations>,
    #[command(flatten)]
    search: SearchFlags,
    /// Where to draw the wrong pixels [default: audit-map.png, beside the bundle's files]. A formula in z
    /// is instead the rational map whose basins the picture shows. Both may be given
    #[arg(long, value_name = "FILE|F", allow_hyphen_values = true)]
    map: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    table: CountFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "For a table of counts")]
struct CountFlags {
    /// An orbit escapes once |z| is above R [default: the table's, the view file's, or 2]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    escape_radius: Option<String>,
    /// Add K to each count to get the escape time, where z_1 = c. For smooth counts, K may have a
    /// fraction [default: 0, or 1 for Kalles Fraktaler]
    #[arg(long, value_name = "K", allow_hyphen_values = true, value_parser = offset)]
    offset: Option<f64>,
    /// The value that means no escape, such as the program's limit, -1 or nan [default: 0, or 1 in a mask]
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    interior: Option<f64>,
    /// How to make smooth counts whole
    #[arg(long, value_enum, value_name = "WAY")]
    round: Option<Rounding>,
    /// Where the program took its samples [default: centre, or as the file's program does]
    #[arg(long, value_enum, value_name = "WHERE")]
    sample: Option<Sample>,
    /// The table holds 1 for inside and 0 for outside
    #[arg(long)]
    mask: bool,
    /// The picture's gray levels are counts
    #[arg(long, conflicts_with = "mask")]
    counts: bool,
    /// A glitch is a pixel that is wrong for every point within this distance of its sample [default: 1/1024]
    #[arg(long, value_name = "PIXELS", allow_hyphen_values = true)]
    tolerance: Option<String>,
}

/// A value of `--map` that has a power or a bracket beside its z, and no letter that a formula lacks.
fn as_formula(value: &Path) -> Option<&str> {
    let text = value.to_str()?;
    let body = text.rsplit(['=', '>', '↦', '→']).next()?;
    let is_foreign = |c: char| c.is_ascii_alphabetic() && !"zieEjI".contains(c) || c == '_';
    (body.contains('z') && body.contains(['^', '*', '(', '²', '³']) && !body.contains(is_foreign))
        .then_some(text)
}

fn offset(text: &str) -> Result<f64> {
    let value = Some(notation::number(text)?).filter(|value| (i32::MIN..=i32::MAX).contains(value));
    value.map(|value| value.to_f64()).ok_or(Error::Input("it must be less than 2^31".into()))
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
        let CountFlags { offset, interior, round, sample, mask, counts, .. } = self.table;
        let [escape_radius, tolerance] = [&self.table.escape_radius, &self.table.tolerance]
            .map(|x| x.as_deref().map(notation::number).transpose());
        let (escape_radius, tolerance) = (escape_radius?, tolerance?);
        let (offset, fraction) =
            (offset.map(|x| x.floor() as i32), offset.map_or(0.0, |x| x - x.floor()));
        let [inside, outside] =
            [&self.inside, &self.outside].map(|side| side.iter().map(|paint| paint.0).collect());
        let (formulas, files): (Vec<_>, Vec<_>) =
            self.map.iter().partition(|x| as_formula(x).is_some());
        let rational = formulas.into_iter().filter_map(|x| as_formula(x)).map(Set::rational);
        let mut sets = self
            .set
            .set()
            .transpose()
            .into_iter()
            .chain(self.newton.as_deref().map(Set::newton))
            .chain(rational);
        let set = sets.next().transpose()?;
        if sets.next().is_some() || files.len() > 1 {
            return Err(Error::Input(
                "--map may name one file, and one formula if no other flag names the set".into(),
            ));
        }
        Ok(AuditRequest {
            view: self.view.as_deref().map(View::from),
            set,
            formula: self.formula.formula,
            rotate: self.formula.rotate()?,
            level,
            search: self.search.search(),
            downward: (self.downward || self.upward).then_some(self.downward),
            leftward,
            transposed,
            picture: PictureReading { inside, outside, white_inside, shaded },
            table: TableReading {
                escape_radius,
                offset,
                fraction,
                interior,
                round,
                sample,
                mask,
                counts,
                tolerance,
            },
            map: files.first().copied().cloned(),
            ..AuditRequest::of_file(&self.image)
        })
    }
}
