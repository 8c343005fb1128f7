//! `mandelcert audit`

use std::path::PathBuf;

use mandelcert_check::internal::Expectations;

use super::{
    audit_counts::{CountAudit, CountFlags},
    audit_outputs::Outputs,
    audit_picture::PictureAudit,
    flags::{OutputFlags, StrategyFlags, view_file},
    julia::level,
};
use crate::{
    bundle::Checked,
    error::{Error, Result},
    notation::{
        self, Shown,
        colour::{Paint, colour},
        counts::Counts,
    },
    output::audit::picture::Stated,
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
#[command(group = clap::ArgGroup::new("julia"))]
pub struct AuditArguments {
    /// A picture (PNG, BMP, GIF, JPEG, Netpbm, QOI, TGA, TIFF or WebP), or a table
    /// of iteration counts: a .csv, .npy, .exr or .kfb
    #[arg(value_name = "FILE")]
    image: PathBuf,
    /// What it shows: 'CENTRE @ WIDTH', or a saved view [default: the file's, or the whole set]
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    view: Option<String>,
    /// It shows the filled Julia set of z^2 + Z
    #[arg(long, value_name = "Z", allow_hyphen_values = true, group = "julia")]
    c: Option<String>,
    /// It shows the filled Julia set of this polynomial
    #[arg(long, value_name = "P", allow_hyphen_values = true, group = "julia")]
    poly: Option<String>,
    /// It shows the filled Julia set of this bundle
    #[arg(long = "in", value_name = "JULIA_BUNDLE", group = "julia")]
    stored: Option<PathBuf>,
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
    strategy: StrategyFlags,
    /// Where to draw the wrong pixels [default: audit-map.png, beside the bundle's files]
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    counts: CountFlags,
}

pub fn run(arguments: AuditArguments) -> Result<()> {
    let inputs =
        view_file(arguments.view.as_deref()).files([&arguments.image]).bundles(&arguments.stored);
    let outputs = Outputs::claim(arguments.output.own(inputs)?, arguments.map.as_deref())?;
    let checked = match Counts::read(&arguments.image) {
        Some(counts) => arguments.of_a_table(counts, &outputs)?,
        None => arguments.of_a_picture(&outputs)?,
    };
    for expectation in arguments.expect.iter().flat_map(|each| &each.0) {
        let met = expectation.check(&checked.bundle.manifest);
        met.map_err(|why| Error::Unproved(why.to_string()))?;
    }
    Ok(())
}

fn refuse(flag: Option<&str>, input: &str) -> Result<()> {
    flag.map_or(Ok(()), |flag| Err(Error::Input(format!("{flag} cannot be used with {input}"))))
}

impl AuditArguments {
    /// The name of a flag that was given, and that means nothing for a table.
    fn only_for_pictures(&self) -> Option<&'static str> {
        let flags = [
            (self.poly.is_some(), "--poly"),
            (self.stored.is_some(), "--in"),
            (self.level.is_some(), "--level"),
            (!self.inside.is_empty(), "--inside"),
            (!self.outside.is_empty(), "--outside"),
            (self.white_inside, "--white-inside"),
            (self.shaded, "--shaded"),
            (self.strategy.boundary, "--boundary"),
        ];
        flags
            .into_iter()
            .find_map(|(given, flag)| given.then_some(flag))
            .or(self.strategy.first_given())
    }

    fn downward(&self) -> Option<bool> {
        (self.downward || self.upward).then_some(self.downward)
    }

    fn of_a_table(&self, counts: Result<Counts>, outputs: &Outputs) -> Result<Checked> {
        refuse(self.only_for_pictures(), "a table of counts")?;
        let audit = CountAudit {
            file: &self.image,
            view: self.view.as_deref(),
            c: self.c.as_deref(),
            iterations: self.strategy.iterations,
            downward: self.downward(),
            leftward: self.leftward,
            transposed: self.transposed,
            flags: &self.counts,
        };
        audit.run(counts?, outputs)
    }

    fn of_a_picture(&self, outputs: &Outputs) -> Result<Checked> {
        refuse(self.counts.first_given(), "a picture")?;
        let shown = match (&self.c, &self.poly) {
            (Some(c), _) => Some(Shown::Quadratic(notation::complex(c)?)),
            (None, Some(poly)) => Some(Shown::of_coefficients(notation::polynomial(poly)?)),
            (None, None) => None,
        };
        let AuditArguments { white_inside, shaded, leftward, transposed, level, .. } = *self;
        let (inside, outside, downward) =
            (self.inside.clone(), self.outside.clone(), self.downward());
        let audit = PictureAudit {
            file: &self.image,
            view: self.view.as_deref(),
            shown,
            stored: self.stored.as_deref(),
            level,
            stated: Stated {
                inside,
                outside,
                white_inside,
                shaded,
                downward,
                leftward,
                transposed,
            },
            strategy: &self.strategy,
        };
        audit.run(outputs)
    }
}
