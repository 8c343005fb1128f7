//! The rectangle that a picture shows: typed, or saved by another program.

mod fractint;
mod fraktaler;
mod kalles;
mod rust_fractal;
mod saved;
mod shown;
mod toml_keys;
mod xaos;

use std::path::Path;

use mandelcert_certs::Rect;
use rug::Rational;

use self::saved::{Saved, Stops, Width};
use super::{
    algebra::check_digits,
    refusal::{Parsed, cannot_read},
    show,
    text::{self, plain},
    values::{point_or_box, real},
};
use crate::{
    error::{Error, Result},
    numeric::{around, is_point, middle},
    progress::note,
    setting::VIEW,
};

pub use self::shown::Shown;

const MAX_MEBIBYTES: u64 = 4;
const FORMS: &str =
    "write 'CENTRE @ WIDTH', a box such as '[-2,1]+[-1,1]i', or a .kfr, .toml, .par or .xpf file";

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub rect: Rect,
    /// How our picture differs from what the user may expect.
    pub notes: Vec<String>,
    pub stops: Stops,
    /// What a file shows in it.
    pub shown: Option<Shown>,
    /// Whether the file's program draws the imaginary axis downward.
    pub is_downward: bool,
    /// Why that program's picture is not `rect`, if it is not.
    distortion: Option<String>,
}

impl View {
    fn plain(rect: Rect, notes: Vec<String>) -> View {
        View { rect, notes, stops: Stops::NONE, shown: None, is_downward: false, distortion: None }
    }

    /// The c of a file that shows the Julia set of z^2 + c.
    pub fn parameter(&self) -> Option<Rect> {
        match &self.shown {
            Some(Shown::Quadratic(c)) => Some(c.clone()),
            Some(Shown::Mandelbrot | Shown::Polynomial(_)) | None => None,
        }
    }

    /// Adds a note if the file shows another set than the one that we draw.
    pub fn used_for(mut self, ours: &Shown) -> View {
        if let Some(theirs) = self.shown.as_ref().filter(|theirs| *theirs != ours) {
            self.notes.push(format!("the view's file shows {theirs}, and we draw {ours}"));
        }
        self
    }

    /// Refuses a view whose program put its pixels elsewhere than we would.
    pub fn for_an_audit(self) -> Result<View> {
        let Some(distortion) = &self.distortion else { return Ok(self) };
        Err(Error::Input(format!(
            "in the view's settings, {distortion}, and an audit needs an upright rectangle"
        )))
    }

    /// The rectangle, once the notes are reported.
    pub fn noted(self) -> Rect {
        self.notes.iter().for_each(|text| note(format_args!("note: {text}")));
        self.rect
    }
}

/// The view for a picture of `size` columns and rows. With none given, it holds `[-2,2]^2`.
pub fn view(given: Option<&str>, size: [u32; 2]) -> Result<View> {
    if size.contains(&0) {
        return Err(Error::Input("a picture needs at least one pixel".into()));
    }
    let aspect = Rational::from((size[0], size[1]));
    let Some(given) = given else {
        let height = (4u32 / aspect.clone()).max(4.into());
        let rect = around([0.into(), 0.into()], [aspect * &height, height]);
        return Ok(View::plain(rect, Vec::new()));
    };
    from_file(given, &aspect).unwrap_or_else(|| {
        typed(&plain(given), &aspect).map_err(|cause| cannot_read(given, "a view", &cause))
    })
}

/// The view in one of our captions, which is never the name of a file.
pub fn typed_view(text: &str, [width, height]: [u32; 2]) -> Option<View> {
    typed(&plain(text), &Rational::from((width, height))).ok()
}

/// The view in settings that a program saved inside a picture. `None` for any other text.
pub fn embedded_view(text: &str, [width, height]: [u32; 2]) -> Option<Parsed<View>> {
    let saved = by_contents(&text.replace("\r\n", "\n"))?;
    Some(saved.and_then(|saved| fitted(saved, &Rational::from((width, height)))))
}

/// The view in a text that is read as a file is whose name has this `ending`, `.kfr` or `.toml`.
pub fn saved_view(text: &str, ending: &str, [width, height]: [u32; 2]) -> Parsed<View> {
    let parse = if ending == ".kfr" { kalles::parse } else { any_toml };
    fitted(parse(&text::decode(text.as_bytes())?)?, &Rational::from((width, height)))
}

/// `None` where the text names no file.
fn from_file(given: &str, aspect: &Rational) -> Option<Result<View>> {
    let whole = Path::new(given);
    // Fractint names one entry of a file as FILE.par/ENTRY.
    let (path, entry) = match whole.parent() {
        Some(file) if extension(file) == "par" && !file.is_dir() => {
            (file, whole.file_name().and_then(|name| name.to_str()))
        }
        _ => (whole, None),
    };
    let parse: &dyn Fn(&str) -> Parsed<Saved> = match extension(path).as_str() {
        "kfr" => &kalles::parse,
        "toml" => &any_toml,
        "par" => &|text| fractint::parse(text, entry),
        "xpf" | "xaf" => &xaos::parse,
        _ if path.is_file() && !given.contains(['@', '[']) => {
            &|text| by_contents(text).unwrap_or_else(|| Err(format!("it holds no view: {FORMS}")))
        }
        _ => return None,
    };
    Some(text::read(path, MAX_MEBIBYTES, |text| fitted(parse(text)?, aspect)))
}

fn any_toml(text: &str) -> Parsed<Saved> {
    let settings = toml_keys::settings(text)?;
    match rust_fractal::is_location(&settings) {
        true => rust_fractal::parse(&settings),
        false => fraktaler::parse(&settings),
    }
}

/// Tells the format by its keys, where no file name does.
fn by_contents(text: &str) -> Option<Parsed<Saved>> {
    let squeezed = format!("\n{}", text.to_lowercase().replace([' ', '\t'], ""));
    let has = |marks: &[&str]| marks.iter().any(|mark| squeezed.contains(mark));
    if has(&["\nre:"]) && has(&["\nzoom:"]) {
        Some(kalles::parse(text))
    } else if has(&["\nprogram=\"fraktaler", "\nlocation.", "\n[location]", "\nreal="]) {
        Some(any_toml(text))
    } else if has(&["\n(initstate)", "\n(view"]) {
        Some(xaos::parse(text))
    } else if has(&["center-mag=", "corners="]) {
        Some(fractint::parse(text, None))
    } else {
        None
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Keeps the file's centre, and takes the sides that make pixels square.
fn fitted(saved: Saved, aspect: &Rational) -> Parsed<View> {
    let Saved { shown, centre, drawn_downward_by, distortion, stops, mut notes, .. } = saved;
    let height = match &saved.width {
        Width::AtLeast(width) => saved.height.max(Rational::from(width / aspect)),
        Width::Free | Width::Fixed(_) => saved.height,
    };
    let width = Rational::from(&height * aspect);
    let rect = around(centre.clone(), [width.clone(), height.clone()]);
    check_digits(&rect)?;
    notes.extend(
        distortion.iter().map(|how| format!("{how}; we take the upright view about its centre")),
    );
    if let Some(program) = drawn_downward_by {
        notes.push(format!("{program} draws the imaginary axis downward; we draw it upward"));
    }
    if let Width::Fixed(theirs) = saved.width
        && theirs != width
    {
        let stretched = show::view(&around(centre, [theirs.clone(), height]));
        let [theirs, ours] = [&theirs, &width].map(show::number);
        notes.push(format!(
            "the file's width is {theirs}; square pixels make ours {ours}. For the file's own \
             rectangle, pass {VIEW} '{stretched}', and give its other settings as flags"
        ));
    }
    let is_downward = drawn_downward_by.is_some();
    Ok(View { rect, notes, stops, shown: Some(shown), is_downward, distortion })
}

fn typed(text: &str, aspect: &Rational) -> Parsed<View> {
    let rect = match text.split_once('@') {
        Some((centre, extent)) => centred(centre, extent, aspect)?,
        None if text.contains('[') => point_or_box(text)?,
        None if point_or_box(text).is_ok() => return Err(format!("it has no width: {FORMS}")),
        None => return Err(FORMS.into()),
    };
    check_digits(&rect)?;
    let [width, height] = rect.extent();
    if width <= 0 || height <= 0 {
        return Err("its width and its height must be more than 0".into());
    }
    let stretched = width != height * aspect;
    let note = "the view and the picture differ in shape, so pixels are not square";
    Ok(View::plain(rect, stretched.then(|| note.into()).into_iter().collect()))
}

fn centred(centre: &str, extent: &str, aspect: &Rational) -> Parsed<Rect> {
    let centre = point_or_box(centre).map_err(|cause| format!("in the centre, {cause}"))?;
    if !is_point(&centre) {
        return Err("its centre is a box, and must be a point".into());
    }
    let (width, height) = extent.split_once(['x', 'X']).unzip();
    let width = real(width.unwrap_or(extent)).map_err(|cause| format!("in the width, {cause}"))?;
    let height = match height {
        Some(height) => real(height).map_err(|cause| format!("in the height, {cause}"))?,
        None => Rational::from(&width / aspect),
    };
    Ok(around(middle(&centre), [width, height]))
}
