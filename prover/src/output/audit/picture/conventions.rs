//! What a picture's colours mean, and which way its axes run.

use std::fmt;

use mandelcert_check::internal::{CRIMSON, Status};

use super::palette::Palette;
use crate::{
    error::{Error, Result},
    notation::{PictureFile, colour::Paint},
    output::{
        audit::layout::{Layout, Sample},
        destination::SOFTWARE,
    },
    setting::{
        DOWNWARD, INSIDE, LEFTWARD, OUTSIDE, SHADED, Setting, TRANSPOSED, UPWARD, WHITE_INSIDE,
    },
};

/// How far a lossy format may move a channel, where both sides have their colours.
const BLUR: u8 = 64;
/// Where every other colour is outside, dark shades lie near black. So the inside is matched more
/// closely, and colours between these distances from it claim nothing.
const SHADED_BLUR: [u8; 2] = [12, 40];

/// What the user's flags say.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stated {
    pub inside: Vec<Paint>,
    pub outside: Vec<Paint>,
    pub white_inside: bool,
    pub shaded: bool,
    pub downward: Option<bool>,
    pub leftward: bool,
    pub transposed: bool,
}

impl Stated {
    pub fn flags(&self) -> Vec<String> {
        let named = |flag: Setting, paints: &[Paint]| -> Vec<String> {
            paints.iter().map(|paint| format!("{flag} {}", paint.quoted())).collect()
        };
        let switches = self.switches().map(|switch| switch.to_string()).collect();
        [named(INSIDE, &self.inside), named(OUTSIDE, &self.outside), switches].concat()
    }

    pub fn switches(&self) -> impl Iterator<Item = Setting> {
        let switches = [
            (self.white_inside, WHITE_INSIDE),
            (self.shaded, SHADED),
            (self.downward == Some(true), DOWNWARD),
            (self.downward == Some(false), UPWARD),
            (self.leftward, LEFTWARD),
            (self.transposed, TRANSPOSED),
        ];
        switches.into_iter().filter(|flag| flag.0).map(|flag| flag.1)
    }

    pub fn names_colours(&self) -> bool {
        !self.inside.is_empty() || !self.outside.is_empty()
    }
}

/// The user's flags, filled in by what the file says of itself.
#[derive(Clone, Debug)]
pub struct Conventions {
    pub stated: Stated,
    pub inside: Vec<Paint>,
    /// None where every other colour is outside.
    pub outside: Option<Vec<Paint>>,
    /// For a picture of basins, this takes the place of those colours.
    pub palette: Option<Palette>,
    pub layout: Layout,
    /// Whether the axis runs downward if no flag speaks of it.
    pub is_usually_downward: bool,
    is_lossy: bool,
    /// Whether the picture is one of ours, in which crimson marks the boundary.
    is_certified: bool,
}

impl Conventions {
    pub fn of(
        file: &PictureFile,
        stated: Stated,
        is_usually_downward: bool,
    ) -> Result<Conventions> {
        let is_preview =
            file.caption("Software") == Some(SOFTWARE) && file.caption("Iteration limit").is_some();
        let is_banded = is_preview && file.caption("Palette") == Some("bands");
        let [usual, opposite] = match stated.white_inside {
            true => [Paint::WHITE, Paint::BLACK],
            false => [Paint::BLACK, Paint::WHITE],
        };
        let inside = match &stated.inside[..] {
            [] if is_banded => Vec::new(),
            [] => vec![usual],
            named => named.to_vec(),
        };
        let outside = match &stated.outside[..] {
            [] if inside.is_empty() => Some(vec![Paint::WHITE]),
            [] if stated.shaded || is_preview || stated.names_colours() => None,
            [] => Some(vec![opposite]),
            named => Some(named.to_vec()),
        };
        if let Some(both) = outside.iter().flatten().find(|paint| inside.contains(paint)) {
            return Err(Error::Input(format!(
                "{both} cannot be both inside and outside: name each side's colour, with {INSIDE} \
                 and {OUTSIDE}"
            )));
        }
        let layout = Layout {
            transposed: stated.transposed,
            flipped: [stated.leftward, stated.downward.unwrap_or(is_usually_downward)],
            sample: Sample::Centre,
        };
        let (is_lossy, is_certified) = (file.is_lossy, file.caption("Subject").is_some());
        Ok(Conventions {
            stated,
            inside,
            outside,
            palette: None,
            layout,
            is_usually_downward,
            is_lossy,
            is_certified,
        })
    }

    /// None for a colour that nobody has given a meaning, unless it is a gray.
    pub fn claim(&self, paint: Paint) -> Option<Status> {
        if let Some(palette) = &self.palette {
            return Some(palette.claim(paint));
        }
        let is_named = self.stated.inside.contains(&paint) || self.stated.outside.contains(&paint);
        if self.is_certified
            && paint
                == Paint::of_16_bits(
                    [CRIMSON[0], CRIMSON[1], CRIMSON[2], 255].map(|x| 257 * u16::from(x)),
                )
            && !is_named
        {
            return Some(Status::Unknown);
        }
        let distance = |side: &[Paint]| side.iter().map(|x| x.distance(paint)).min();
        let is_within = |distance: Option<u8>, blur: u8| {
            distance.is_some_and(|distance| distance <= if self.is_lossy { blur } else { 0 })
        };
        let inside = distance(&self.inside);
        let Some(outside) = self.outside.as_deref().map(distance) else {
            return Some(match SHADED_BLUR.map(|blur| is_within(inside, blur)) {
                [true, _] => Status::Inside(0),
                [_, false] if paint.is_opaque() => Status::Outside,
                _ => Status::Unknown,
            });
        };
        match [inside, outside].map(|distance| is_within(distance, BLUR)) {
            [true, is_outside] if !is_outside || inside < outside => Some(Status::Inside(0)),
            [_, true] => Some(Status::Outside),
            _ => {
                let is_gray = is_within(Some(paint.tint()), BLUR);
                let is_silent = is_gray || !paint.is_opaque() || self.stated.names_colours();
                is_silent.then_some(Status::Unknown)
            }
        }
    }
}

/// Such as `black or #000040`.
pub fn either(paints: &[Paint]) -> String {
    let names: Vec<String> = paints.iter().map(Paint::to_string).collect();
    if names.is_empty() { "no colour".into() } else { names.join(" or ") }
}

impl fmt::Display for Conventions {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let inside = either(&self.inside);
        let outside = self.outside.as_deref().map_or("every other colour".into(), either);
        let turned = if self.layout.transposed { "rows and columns exchanged, " } else { "" };
        let real = if self.layout.flipped[0] { "the real axis leftward, " } else { "" };
        let axis = if self.layout.flipped[1] { "downward" } else { "upward" };
        let colours = match self.palette {
            Some(_) => "a colour for each basin".to_owned(),
            None => format!("{inside} inside, {outside} outside"),
        };
        write!(out, "with {colours}, {turned}{real}and the imaginary axis {axis}")
    }
}
