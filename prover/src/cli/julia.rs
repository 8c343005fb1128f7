//! `mandelcert julia`

use std::path::PathBuf;

use mandelcert_certs::manifest::{Julia, Region, Role, Subject};
use mandelcert_check::internal::numeral;
use rug::Rational;

use super::{
    flags::{OutputFlags, view_file},
    terminal::{announce, note_if_much_is_unknown, say},
};
use crate::{
    bundle::{Checked, Replace, Words},
    error::{Error, Result},
    julia::{self, MAX_CELL_LEVEL, Refinement, Scene},
    memory::Room,
    notation::{self, Shown, show},
    numeric::{around, middle},
    progress::note,
};

const DEFAULT_LEVEL: u32 = 12;
const DEFAULT_SIZE: [u32; 2] = [1024, 1024];

const EXAMPLES: &str = "Examples:
  mandelcert julia --c -0.12+0.74i --level 12 -o rabbit
  mandelcert julia --c -0.8+0.156i --boundary -o dust
  mandelcert julia --poly 'z^3+1.25z+0.025i' --level 12 -o basins
  mandelcert julia --c '[-1.01,-0.99]+[0,0.01]i' --level 10 -o family
  mandelcert julia --from rabbit --level 15 -o rabbit
  mandelcert julia --c -1 --view '1.618033988749895 @ 1e-12' --size 512x512 -o tip";

const CONNECTEDNESS_UNKNOWN: &str = "note: K is proved neither connected nor disconnected. For \
    z^2 + c it is connected exactly when c is in the Mandelbrot set, which `mandelcert point` may prove";

/// Prove a picture of a filled Julia set, bounds on its area, and its attracting regions
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("subject").args(["c", "poly", "from"]))]
#[command(group = clap::ArgGroup::new("named").args(["c", "poly", "from", "view"]).multiple(true).required(true))]
pub struct JuliaArguments {
    #[command(flatten)]
    map: PolynomialFlags,
    /// Go on from the cells of this bundle, and keep its view unless another is given
    #[arg(long, value_name = "BUNDLE")]
    from: Option<PathBuf>,
    /// Cut the square into 2^L by 2^L cells [default: 12, or the level of --from]
    #[arg(long, value_name = "L", value_parser = level(), allow_hyphen_values = true)]
    level: Option<u32>,
    /// 'CENTRE @ WIDTH', a box, or another program's file, which may give c too [default: the whole square]
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    view: Option<String>,
    /// The pixels of the picture [default: 1024x1024]
    #[arg(long, value_name = "WxH", allow_hyphen_values = true)]
    size: Option<String>,
    /// Prove which of the gray (unknown) pixels meet the Julia set, and draw them in crimson [default: only if
    /// the bundle of --from does]
    #[arg(long)]
    boundary: bool,
    /// Refuse a level that is estimated to need more gigabytes [default: what this process may use]
    #[arg(long, value_name = "GB", allow_hyphen_values = true)]
    memory: Option<String>,
    #[command(flatten)]
    output: OutputFlags,
}

/// The two ways to name a polynomial.
#[derive(clap::Args)]
pub struct PolynomialFlags {
    /// The polynomial z^2 + Z, where Z is a point or a box
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    pub c: Option<String>,
    /// A polynomial in z of degree 2 to 64, whose coefficients are points or boxes
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    pub poly: Option<String>,
}

/// From `--c`, or else from `--poly`.
pub fn polynomial(c: &Option<String>, poly: &Option<String>) -> Result<Julia> {
    julia::subject(match c {
        Some(c) => julia::quadratic(notation::complex(c)?),
        None => notation::polynomial(poly.as_deref().unwrap_or_default())?,
    })
}

pub fn level() -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=i64::from(MAX_CELL_LEVEL))
}

/// The polynomial and the level, as they were understood.
pub fn understood(julia: &Julia, level: u32) -> String {
    let radius = show::number(&(Rational::from(1) << i32::from(julia.radius_log2)));
    let polynomial = show::polynomial(&julia.coefficients);
    format!("f(z) = {polynomial}, with cells of level {level} on [-{radius},{radius}]^2")
}

pub fn run(arguments: JuliaArguments) -> Result<()> {
    let memory = arguments.memory()?;
    let from = arguments.from.as_deref();
    let output = arguments.output.own(view_file(arguments.view.as_deref()))?.going_on_from(from)?;
    let stored = from.map(Checked::open).transpose()?;
    let (julia, level) = match &stored {
        Some(stored) => (julia::stored_julia(stored)?.clone(), julia::stored_level(stored)?),
        None => (arguments.polynomial()?, DEFAULT_LEVEL),
    };
    let goal = Refinement { level: arguments.level.unwrap_or(level), memory };
    let earlier = stored.as_ref().and_then(|stored| stored.bundle.manifest.region.as_ref());
    let region = arguments.region(&julia, earlier.filter(|region| region.size.is_some()))?;
    note(understood(&julia, goal.level));
    note(format_args!("view: {}", show::view(&region.view)));

    // A bundle that goes on in place, with its own view, loses nothing that it proved.
    let keeps_all = output.is_at(from) && earlier == Some(&region);
    let output = output.allowing(if keeps_all { Replace::Bundle } else { Replace::Nothing })?;
    let has_boundary =
        |stored: &Checked| !stored.bundle.manifest.with_role(Role::Boundary).is_empty();
    let scene =
        Scene { region, boundary: arguments.boundary || stored.as_ref().is_some_and(has_boundary) };
    let words = match &stored {
        Some(stored) => Words::new("julia").flag("--from", &stored.bundle.digest),
        None => Words::new("julia").subject(&Subject::Julia(julia.clone())),
    };
    let words = words.flag("--level", goal.level).view(&scene.region.view);
    let words = scene.region.size.into_iter().fold(words, Words::size);
    let output = output.noting(words.switch("--boundary", scene.boundary));
    output.refuse_other_boundary(scene.boundary)?;
    output.refuse_if(|there| {
        // A low level may prove no cell of its own, so the smallest cell does not tell it.
        let level = julia::unchecked_level(there).filter(|level| *level >= 8)?;
        let hint =
            format!("another bundle, with cells of level {level}, which --from would go on from");
        (level != goal.level && stored.is_none()).then_some(hint)
    })?;
    let (draft, census) = match stored {
        Some(stored) => julia::refine(stored, goal, scene, &output)?,
        None => julia::prove(&julia, goal, Some(scene), &output)?,
    };
    let checked = draft.finish()?;
    announce(&checked)?;
    let remedy = "which a higher --level may mend, but only if there is an attracting cycle";
    note_if_much_is_unknown(&checked, remedy);
    if checked.bundle.manifest.claims.connected.is_none() {
        note(CONNECTEDNESS_UNKNOWN);
    }
    let dimension = census.dimension().map_or(String::new(), |estimate| {
        format!(", whose growth suggests a box dimension of {estimate:.3}")
    });
    say(format_args!("not certified: {} gray cells{dimension}", census.gray()))
}

impl JuliaArguments {
    /// That of the flags, or else that of the view's file.
    fn polynomial(&self) -> Result<Julia> {
        let PolynomialFlags { c, poly } = &self.map;
        if c.is_some() || poly.is_some() {
            return polynomial(c, poly);
        }
        let missing = "the view names no Julia set: --c, --poly or --from is required";
        let shown = notation::view(self.view.as_deref(), [1, 1])?.shown;
        julia::subject(shown.and_then(|x| x.coefficients()).ok_or(Error::Input(missing.into()))?)
    }

    fn memory(&self) -> Result<Room> {
        let Some(text) = &self.memory else { return Ok(Room::now()) };
        let bytes = match numeral::bytes(text) {
            Some(bytes) => bytes.into(),
            None => notation::number(text)? * 1_000_000_000u32,
        };
        if bytes <= 0 {
            return Err(Error::Input("--memory must be more than 0".to_owned()));
        }
        Ok(Room::given(Rational::to_f64(&bytes) as u64, "--memory"))
    }

    fn region(&self, julia: &Julia, earlier: Option<&Region>) -> Result<Region> {
        let given = self.size.as_deref().map(notation::size).transpose()?;
        let size = given.or(earlier.and_then(|region| region.size)).unwrap_or(DEFAULT_SIZE);
        let is_whole = |region: &&Region| {
            region.size.is_some_and(|size| region.view == julia::whole_view(julia, size))
        };
        let view = match (&self.view, earlier.filter(|region| !is_whole(region))) {
            (Some(text), _) => {
                let ours = Shown::of_coefficients(julia.coefficients.clone());
                notation::view(Some(text), size)?.used_for(&ours).noted()
            }
            (None, None) => julia::whole_view(julia, size),
            (None, Some(region)) if region.size == Some(size) => region.view.clone(),
            (None, Some(Region { view, .. })) => {
                // The same centre and width, with square pixels.
                let [width, _] = view.extent();
                around(middle(view), [width.clone(), width * size[1] / size[0]])
            }
        };
        Ok(Region { view, size: Some(size) })
    }
}
