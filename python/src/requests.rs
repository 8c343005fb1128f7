//! From settings, which are written as on the command line, to the library's requests.

use std::collections::BTreeMap;

use mandelcert::{
    AreaRequest, AuditRequest, ComponentRequest, Error, EscapeTimeRequest, JuliaRequest,
    ListRequest, PictureRequest, PointRequest, Prover, Rational, Request, Search, Set, View,
    internal::{choice, notation},
};

use crate::Bundle;

type Result<T> = std::result::Result<T, Error>;

/// By the names of the keywords. A switch that is off is absent.
pub struct Settings(pub BTreeMap<String, String>);

impl Settings {
    fn read<T>(&self, name: &str, read: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
        self.0.get(name).map(|text| read(text)).transpose()
    }

    fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    fn is_on(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    fn number(&self, name: &str) -> Result<Option<Rational>> {
        self.read(name, notation::number)
    }

    /// The request judges its range.
    fn count<T: TryFrom<i128>>(&self, name: &str) -> Result<Option<T>> {
        self.read(name, |text| {
            let number = notation::number(text)?;
            let whole = number.numer().to_i128().filter(|_| number.is_integer());
            let refusal = || {
                Error::Input(format!(
                    "--{name} is {text}, and must be a whole number within its range"
                ))
            };
            whole.and_then(|whole| T::try_from(whole).ok()).ok_or_else(refusal)
        })
    }

    fn view(&self) -> Option<View> {
        self.0.get("view").map(|text| text.as_str().into())
    }

    fn set(&self) -> Result<Option<Set>> {
        let mut given = ["c", "poly", "map", "newton"].into_iter().filter(|name| self.is_on(name));
        match (given.next(), given.next()) {
            (Some(first), Some(other)) => {
                Err(Error::Input(format!("--{first} cannot be used with --{other}")))
            }
            (Some("c"), _) => self.read("c", |text| text.parse().map(Set::quadratic)),
            (Some("poly"), _) => self.read("poly", Set::polynomial),
            (Some("map"), _) => self.read("map", Set::rational),
            _ => self.read("newton", Set::newton),
        }
    }

    fn search(&self) -> Result<Search> {
        let mut search = Search::default();
        (search.splits, search.iterations) = (self.count("splits")?, self.count("iterations")?);
        search.boundary = self.is_on("boundary");
        Ok(search)
    }
}

pub fn prove(prover: &Prover, command: &str, settings: &Settings) -> Result<Bundle> {
    let (size, place) =
        (|| notation::size(settings.text("size")), || settings.text("place").parse());
    Ok(match command {
        "area" => Bundle::of(prover.area(AreaRequest::new(bounds(settings)?))?),
        "point" => {
            let mut request = PointRequest::new(place()?);
            (request.set, request.level) = (settings.set()?, settings.count("level")?);
            (request.iterations, request.distance) =
                (settings.count("iterations")?, settings.is_on("distance"));
            Bundle::of(prover.point(request)?.proof)
        }
        "points" => {
            let mut request = ListRequest::of_file(settings.text("file"));
            (request.set, request.level) = (settings.set()?, settings.count("level")?);
            request.iterations = settings.count("iterations")?;
            Bundle::of(prover.points(request)?.proof)
        }
        "component" => {
            let mut request = ComponentRequest::new(place()?);
            (request.period, request.digits) =
                (settings.count("period")?, settings.count("digits")?);
            Bundle::of(prover.component(request)?.proof)
        }
        "escape-time" => {
            let mut request = EscapeTimeRequest::new(size()?);
            (request.view, request.rotate) = (settings.view(), settings.number("rotate")?);
            (request.set, request.formula) =
                (settings.set()?, settings.read("formula", str::parse)?);
            request.iterations = settings.count("iterations")?;
            request.escape_radius = settings.number("escape_radius")?;
            Bundle::of(prover.escape_times(request)?.proof)
        }
        "picture" => picture(prover, size()?, settings)?,
        "audit" => audit(prover, settings)?,
        _ => return Err(Error::Input(format!("there is no command {command}"))),
    })
}

fn bounds(settings: &Settings) -> Result<Request> {
    let mut request = Request::default();
    request = settings.number("lower")?.into_iter().fold(request, Request::at_least);
    request = settings.number("upper")?.into_iter().fold(request, Request::at_most);
    request =
        settings.number("sampled_lower")?.into_iter().fold(request, Request::sampled_at_least);
    request = settings.number("sampled_upper")?.into_iter().fold(request, Request::sampled_at_most);
    Ok(settings.count("max_period")?.into_iter().fold(request, Request::max_period))
}

fn picture(prover: &Prover, size: [u32; 2], settings: &Settings) -> Result<Bundle> {
    let refuse = |names: &[&str], set: &str| match names.iter().find(|name| settings.is_on(name)) {
        Some(name) => Err(Error::Input(format!("--{name} cannot be used with {set}"))),
        None => Ok(()),
    };
    let Some(set) = settings.set()? else {
        refuse(&["level"], "a picture of M")?;
        let mut request = PictureRequest::new(size);
        (request.view, request.search) = (settings.view(), settings.search()?);
        return Ok(Bundle::of(prover.picture(request)?.proof));
    };
    refuse(&["splits", "iterations"], "a Julia set")?;
    let mut request = JuliaRequest::new(set);
    (request.view, request.size) = (settings.view(), Some(size));
    (request.level, request.boundary) = (settings.count("level")?, settings.is_on("boundary"));
    Ok(Bundle::of(prover.julia_set(request)?.picture.proof))
}

fn audit(prover: &Prover, settings: &Settings) -> Result<Bundle> {
    let mut request = AuditRequest::of_file(settings.text("file"));
    (request.view, request.rotate) = (settings.view(), settings.number("rotate")?);
    (request.set, request.formula) = (settings.set()?, settings.read("formula", str::parse)?);
    (request.search, request.level) = (settings.search()?, settings.count("level")?);
    request.downward = settings.is_on("downward").then_some(true);
    (request.leftward, request.transposed) =
        (settings.is_on("leftward"), settings.is_on("transposed"));
    (request.picture.shaded, request.picture.white_inside) =
        (settings.is_on("shaded"), settings.is_on("white_inside"));
    let table = &mut request.table;
    (table.escape_radius, table.tolerance) =
        (settings.number("escape_radius")?, settings.number("tolerance")?);
    (table.round, table.sample) =
        (settings.read("round", choice)?, settings.read("sample", choice)?);
    table.mask = settings.is_on("mask");
    if let Some(offset) = settings.number("offset")? {
        let (fraction, whole) = offset.fract_floor(Default::default());
        table.offset =
            Some(whole.to_i32().ok_or(Error::Input("--offset must be less than 2^31".into()))?);
        table.fraction = fraction.to_f64();
    }
    let value =
        |text: &str| text.parse().or_else(|_| notation::number(text).map(|exact| exact.to_f64()));
    table.interior = settings.read("interior", value)?;
    let audit = prover.audit(request)?;
    let (spots, notes) = (
        Some([audit.wrong_pixels(), audit.glitch_pixels()].map(Vec::from)),
        audit.notes().to_vec(),
    );
    Ok(Bundle { spots, notes, ..Bundle::of(audit.proof) })
}
