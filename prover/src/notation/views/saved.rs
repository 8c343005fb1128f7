//! What the programs' files have in common: a view, made of named settings.

use rug::Rational;

use super::{jitter::Jitter, shown::Shown, turn::Turn};
use crate::notation::{
    algebra::MAX_DEGREE,
    refusal::{Parsed, at_line, quote},
    values::real,
};

/// The programs whose samples or counts are not the usual ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Program {
    Mandelcert,
    KallesFraktaler,
    Fraktaler3,
    RustFractal,
    Fractint,
    /// One that writes the OpenEXR channels of Kalles Fraktaler's manual, and does not give its name.
    Nameless,
}

pub struct Saved {
    pub shown: Shown,
    pub centre: [Rational; 2],
    pub height: Rational,
    pub width: Width,
    pub drawn_downward_by: Option<&'static str>,
    pub distortion: Option<Distortion>,
    pub stops: Stops,
    pub sampling: Sampling,
    /// What else in the file is not followed.
    pub notes: Vec<String>,
}

/// Why a program's picture is not the upright rectangle.
#[derive(Clone, Debug, PartialEq)]
pub struct Distortion {
    pub how: String,
    /// What takes our upright picture to the program's, where that is known and is linear.
    pub turn: Option<Turn>,
}

impl Distortion {
    /// The first that there is of one that no `turn` describes, and one that it does.
    pub fn of(
        unfollowed: Option<String>,
        followed: Option<String>,
        turn: Option<Turn>,
    ) -> Option<Distortion> {
        let unfollowed = unfollowed.map(|how| Distortion { how, turn: None });
        unfollowed.or(followed.map(|how| Distortion { how, turn }))
    }
}

/// What a file says of the points that its program samples.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sampling {
    pub program: Option<Program>,
    pub jitter: Option<Jitter>,
    /// Whether the program may have a jitter that it keeps in another file.
    pub is_jitter_elsewhere: bool,
    /// For a zoom, how many times as high each frame is as the one before.
    pub zoom_out: Option<Rational>,
    /// By what share of itself the program's true zoom may differ from the one that is read.
    pub doubt: f64,
}

impl Sampling {
    pub fn by(program: Program) -> Sampling {
        Sampling { program: Some(program), ..Sampling::default() }
    }
}

/// What a program does about the width of its picture.
pub enum Width {
    /// It takes the width that makes pixels square.
    Free,
    /// It stretches its pixels to this width, which the file states.
    Fixed(Rational),
    /// The same for a width that goes with the height.
    Usual(Rational),
    /// It keeps pixels square, and shows at least this width and the height.
    AtLeast(Rational),
}

/// When a file's program stops an orbit, where the file says. A fault in a value matters only to a
/// command that needs it.
#[derive(Clone, Debug, PartialEq)]
pub struct Stops {
    pub iterations: Parsed<Option<u64>>,
    pub escape_radius: Parsed<Option<Rational>>,
    /// The setting by which it tests something other than |z|, so that no radius gives its counts.
    pub other_test: Option<String>,
}

impl Stops {
    pub const NONE: Stops = Stops::at(Ok(None), Ok(None));

    pub const fn at(
        iterations: Parsed<Option<u64>>,
        escape_radius: Parsed<Option<Rational>>,
    ) -> Stops {
        Stops { iterations, escape_radius, other_test: None }
    }

    pub fn unless(self, other_test: Option<&Setting>) -> Stops {
        let Some(setting) = other_test else { return self };
        let cause = setting.refusal("that is another test of escape than |z| > R");
        Stops { escape_radius: Err(cause.clone()), other_test: Some(cause), ..self }
    }
}

#[derive(Clone)]
pub struct Setting {
    pub line: usize,
    pub name: String,
    pub value: String,
}

impl Setting {
    pub fn new(line: usize, name: &str, value: &str) -> Setting {
        Setting { line, name: name.trim().into(), value: value.trim().into() }
    }

    pub fn refusal(&self, cause: &str) -> String {
        at_line(self.line, format!("{} is {}: {cause}", self.name, quote(&self.value)))
    }

    pub fn other_formula(&self) -> String {
        self.refusal("that is another formula than z^d + c, the Tricorn's and the Burning Ship's")
    }

    /// For a formula that may or may not be z^2 + c.
    pub fn unread_formula(&self) -> String {
        self.refusal("a formula of the user's own is not read: if it is z^2 + c, type the view")
    }

    /// `how` is "rotated", "skewed" or the like.
    pub fn distorted(&self, how: &str) -> String {
        self.refusal(&format!("the view is {how}"))
    }

    /// For a picture whose coordinates are not those of c or z.
    pub fn other_plane(&self, how: &str) -> String {
        format!("{}, so its centre and height name no rectangle", self.distorted(how))
    }

    pub fn number(&self) -> Parsed<Rational> {
        real(&self.value).map_err(|cause| self.refusal(&cause))
    }

    pub fn positive(&self) -> Parsed<Rational> {
        let value = self.number()?;
        if value > 0 { Ok(value) } else { Err(self.refusal("it must be more than 0")) }
    }

    pub fn count(&self) -> Parsed<u64> {
        let value = self.positive()?;
        let count = value.numer().to_u64().filter(|_| value.is_integer());
        count.ok_or_else(|| self.refusal("it must be a whole number below 2^64"))
    }

    /// For programs that save the square of the escape radius.
    pub fn square_root(&self) -> Parsed<Rational> {
        let square = self.positive()?;
        let root = Rational::from((square.numer().clone().sqrt(), square.denom().clone().sqrt()));
        let is_exact = root.clone().square() == square;
        let cause =
            format!("its square root is not rational, and is about {}", square.to_f64().sqrt());
        if is_exact { Ok(root) } else { Err(self.refusal(&cause)) }
    }

    /// The d of z^d + c.
    pub fn degree(&self) -> Parsed<u32> {
        let value = self.number()?;
        (2..=MAX_DEGREE as u32).find(|degree| value == *degree).ok_or_else(|| self.other_formula())
    }

    /// A list's items. No format has more than ten, so the rest need not be counted.
    pub fn items(&self, separator: char) -> Vec<Setting> {
        let items = self.value.split(separator).take(11);
        items.map(|item| Setting::new(self.line, &self.name, item)).collect()
    }

    pub fn named(&self, name: &str) -> Setting {
        Setting::new(self.line, name, &self.value)
    }

    /// Describes a value other than `usual`, but for the noise that doubles leave in angles.
    pub fn distortion(&self, usual: u32, how: &str) -> Parsed<Option<String>> {
        let noise = Rational::from((1, 1_000_000_000));
        Ok(((self.number()? - usual).abs() >= noise).then(|| self.distorted(how)))
    }

    pub fn require_formula(&self, usual: u32) -> Parsed<()> {
        if self.number()? == usual { Ok(()) } else { Err(self.other_formula()) }
    }
}

#[derive(Default)]
pub struct Settings(pub Vec<Setting>);

impl Settings {
    fn all(&self, name: &str) -> impl Iterator<Item = &Setting> {
        self.0.iter().filter(move |setting| setting.name.eq_ignore_ascii_case(name))
    }

    /// For files of commands, where a later one overrides an earlier.
    pub fn last(&self, name: &str) -> Option<&Setting> {
        self.0.iter().rfind(|setting| setting.name.eq_ignore_ascii_case(name))
    }

    /// The value of a key that is 0 unless it is given.
    pub fn number(&self, name: &str) -> Parsed<Rational> {
        self.last(name).map_or(Ok(0.into()), Setting::number)
    }

    /// The first distortion among these keys, each given with its usual value and its effect.
    pub fn distortion(&self, keys: &[(&str, u32, &str)]) -> Parsed<Option<String>> {
        let mut found = None;
        for (name, usual, how) in keys {
            if let Some(setting) = self.last(name) {
                found = found.or(setting.distortion(*usual, how)?);
            }
        }
        Ok(found)
    }

    /// For files of keys, where two values leave the meaning open.
    pub fn only(&self, name: &str) -> Parsed<Option<&Setting>> {
        let Some(last) = self.last(name) else { return Ok(None) };
        match self.all(name).find(|other| other.value != last.value) {
            Some(other) => Err(last.refusal(&format!("line {} gives another value", other.line))),
            None => Ok(Some(last)),
        }
    }
}
