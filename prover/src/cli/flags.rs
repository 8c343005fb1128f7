//! The flags that several commands share.

use std::{
    ops::RangeInclusive,
    path::{Path, PathBuf},
};

use rug::Rational;

use crate::{
    area::{Request, upper::Exterior},
    bundle::{Inputs, Output},
    error::{Error, Result},
    julia::MAX_CELL_LEVEL,
    mandelbrot::picture::Rules,
    notation,
    output::destination::Destination,
    requests::{Formula, MOST_ITERATIONS, Prover, Search, Set},
};

/// What `area`, `plan` and `slurm` are asked for.
#[derive(clap::Args)]
pub struct Bounds {
    /// Prove that the area is at least X [with no bound asked for: 1.5064]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    lower: Option<String>,
    /// Prove that the area is at most Y [with no bound asked for: 1.625]
    #[arg(long, value_name = "Y", allow_hyphen_values = true)]
    upper: Option<String>,
    /// Bound the area from below by X with random points: far cheaper than --lower, but not a theorem,
    /// since it has a chance of error, below 2^-128 for each try
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    sampled_lower: Option<String>,
    /// Bound the area by Y with random points: far tighter than --upper, but not a theorem, since it
    /// has a chance of error, below 2^-128 for each try
    #[arg(long, value_name = "Y", allow_hyphen_values = true)]
    sampled_upper: Option<String>,
    /// Prove the lower bound that the components of period at most P give, to 7 places
    #[arg(long, value_name = "P", value_parser = count::<u32>(0..=u32::MAX.into()))]
    max_period: Option<u32>,
    /// How to prove --upper [default: whichever is faster for Y. Tiles with no bound asked for, or if
    /// the bundle of --from has them]
    #[arg(long, value_enum, value_name = "METHOD")]
    exterior: Option<Exterior>,
    /// Drop each part of --upper once it is checked and hashed, and keep a recipe by which
    /// `mandelcert-check --remake mandelcert` has it made again
    #[arg(long)]
    drop_parts: bool,
    /// Go on from this bundle, which may be the output directory itself
    #[arg(long, value_name = "BUNDLE")]
    pub from: Option<PathBuf>,
}

impl Bounds {
    pub fn request(&self) -> Result<Request> {
        let mut request =
            Request { exterior: self.exterior, drop_parts: self.drop_parts, ..Request::default() };
        if let Some(text) = &self.lower {
            request = request.at_least(notation::number(text)?);
        }
        if let Some(text) = &self.upper {
            request = request.at_most(notation::number(text)?);
        }
        if let Some(text) = &self.sampled_lower {
            request = request.sampled_at_least(notation::number(text)?);
        }
        if let Some(text) = &self.sampled_upper {
            request = request.sampled_at_most(notation::number(text)?);
        }
        Ok(self.max_period.into_iter().fold(request, Request::max_period))
    }
}

#[derive(clap::Args)]
pub struct OutputFlags {
    /// The bundle's directory
    #[arg(short = 'o', long = "output", value_name = "DIR")]
    directory: PathBuf,
    /// Write there even if it holds something else
    #[arg(long)]
    force: bool,
}

impl OutputFlags {
    pub fn directory(&self) -> &Path {
        &self.directory
    }

    pub fn prover(&self) -> Prover {
        Prover::new(&self.directory).force(self.force)
    }

    pub fn own(&self, inputs: Inputs) -> Result<Output> {
        self.prover().own(inputs)
    }
}

#[derive(clap::Args)]
pub struct FileFlags {
    /// The file to write
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    file: PathBuf,
    /// Replace the file even if mandelcert did not draw it
    #[arg(long)]
    force: bool,
}

impl FileFlags {
    /// Refuses a file that cannot or must not be written with this extension.
    pub fn claim(&self, extension: &str, inputs: Inputs) -> Result<Destination> {
        Destination::new(self.file.clone(), self.force, inputs).claim_for(extension)
    }
}

/// The ways to name a filled Julia set.
#[derive(clap::Args)]
#[group(id = "set", multiple = false)]
pub struct SetFlags {
    /// The filled Julia set of z^2 + Z. In a proof, Z may be a box
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    pub c: Option<String>,
    /// The filled Julia set of a polynomial in z of degree 2 to 64
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    poly: Option<String>,
    /// The map of this bundle, with its cells and its cycles where those are needed
    #[arg(long = "in", value_name = "JULIA_BUNDLE")]
    stored: Option<PathBuf>,
}

impl SetFlags {
    pub fn set(&self) -> Result<Option<Set>> {
        let c = self.c.as_deref().map(str::parse).transpose()?.map(Set::quadratic);
        let poly = self.poly.as_deref().map(Set::polynomial).transpose()?;
        Ok(c.or(poly).or(self.stored.as_ref().map(Set::in_bundle)))
    }
}

/// The ways to name a rational map.
#[derive(clap::Args)]
#[group(id = "rational", multiple = false, conflicts_with = "set")]
pub struct RationalFlags {
    /// The basins of a rational map in z of degree 2 to 64, such as '(2z^3+1)/(3z^2)'
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    map: Option<String>,
    /// The basins of Newton's method for a polynomial in z
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    newton: Option<String>,
}

impl RationalFlags {
    pub fn set(&self) -> Result<Option<Set>> {
        self.map
            .as_deref()
            .map(Set::rational)
            .or(self.newton.as_deref().map(Set::newton))
            .transpose()
    }
}

/// What only escape times, previews and audits can show.
#[derive(clap::Args)]
pub struct MapFlags {
    /// Another map than z^2 + c: 'z^3+c' or any such power, tricorn or burning-ship [default: the view file's]
    #[arg(long, value_name = "F")]
    pub formula: Option<Formula>,
    /// Turn the view about its centre, counterclockwise [default: as the view file says]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    rotate: Option<String>,
}

impl MapFlags {
    pub fn rotate(&self) -> Result<Option<Rational>> {
        self.rotate.as_deref().map(notation::number).transpose()
    }
}

/// Reads the level of a Julia set's cells.
pub fn level() -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=i64::from(MAX_CELL_LEVEL))
}

#[derive(clap::Args)]
pub struct SearchFlags {
    /// The rules that prove the pixels of M [default: koebe]
    #[arg(long, alias = "method", value_enum)]
    rules: Option<Rules>,
    /// How many times a pixel of M may be halved each way [default: 5 for koebe, otherwise 0]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=12))]
    splits: Option<u32>,
    /// The longest orbit to follow [default for a picture of M: 100000, or the view file's if more]
    #[arg(long, alias = "limit", value_name = "N", value_parser = iterations)]
    iterations: Option<u64>,
    /// For --rules cells: the level of the cells in a trap [default: 8]
    #[arg(long, value_name = "J")]
    #[arg(value_parser = clap::value_parser!(u32).range(4..=16))]
    julia_level: Option<u32>,
    /// Prove which of the gray (unknown) pixels meet the boundary of the set, and draw them in crimson
    #[arg(long)]
    boundary: bool,
}

impl SearchFlags {
    pub fn search(&self) -> Search {
        let SearchFlags { rules, splits, iterations, julia_level, boundary } = *self;
        Search { rules, splits, iterations, julia_level, boundary }
    }
}

/// Reads a whole number within `range`, which may be written as `1e9` or `2^30`.
pub fn count<T: TryFrom<u64>>(
    range: RangeInclusive<u64>,
) -> impl Fn(&str) -> Result<T> + Clone + Send + Sync + 'static {
    move |text| {
        let number = notation::number(text)?;
        let whole = number.numer().to_u64().filter(|n| number.is_integer() && range.contains(n));
        let (least, most) = (*range.start(), *range.end());
        let is_round = most > 1 << 20 && most.is_power_of_two();
        let most = if is_round { format!("2^{}", most.ilog2()) } else { most.to_string() };
        let refusal = format!("it must be a whole number from {least} to {most}");
        whole.and_then(|whole| T::try_from(whole).ok()).ok_or(Error::Input(refusal))
    }
}

/// Reads a number of iterations.
pub fn iterations(text: &str) -> Result<u64> {
    count(1..=MOST_ITERATIONS)(text)
}
