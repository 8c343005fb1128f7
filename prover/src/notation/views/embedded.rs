//! The settings that a program saves inside a picture or a table.

use rug::Rational;

use super::{
    formats::by_contents, fraktaler, jitter::Jitter, saved::Program, shown::Shown, typed::typed,
    view::View,
};
use crate::{
    notation::{
        refusal::Parsed,
        text::{self, plain},
        values::{point_or_box, real},
    },
    numeric::middle,
};

/// The keys of our own files. Those of pictures and those of tables differ.
const VIEW: [&str; 2] = ["View", "Audited view"];
const SUBJECT: [&str; 2] = ["Subject", "Audited subject"];

#[derive(Clone, Debug)]
pub enum SavedSettings {
    /// Keys with their values.
    Ours(Vec<(String, String)>),
    /// The text of a view file.
    Theirs(String),
}

impl SavedSettings {
    /// Those among a picture's keywords and texts, if there are any.
    pub fn among(captions: &[(String, String)]) -> Option<SavedSettings> {
        if captions.iter().any(|(key, _)| VIEW.contains(&&**key)) {
            return Some(SavedSettings::Ours(captions.to_vec()));
        }
        let is_a_view = |text: &&String| by_contents(&text.replace("\r\n", "\n")).is_some();
        captions.iter().map(|(_, text)| text).find(is_a_view).cloned().map(SavedSettings::Theirs)
    }

    /// The view, read and refused exactly as a file with this text is. None if they name none.
    pub fn view(&self, size: [u32; 2]) -> Option<Parsed<View>> {
        let aspect = Rational::from((size[0], size[1]));
        match self {
            SavedSettings::Ours(pairs) => {
                let get = |keys: &[&str]| {
                    pairs.iter().find(|pair| keys.contains(&&*pair.0)).map(|pair| &*pair.1)
                };
                Some(ours(typed(&plain(get(&VIEW)?), &aspect).ok()?, get, size))
            }
            SavedSettings::Theirs(text) => {
                let saved = by_contents(&text::decode(text.as_bytes()).ok()?)?;
                Some(saved.and_then(|saved| match saved.sampling.program {
                    Some(Program::Fraktaler3) => {
                        View::fitted(fraktaler::as_printed(saved), &aspect)
                    }
                    _ => View::fitted(saved, &aspect),
                }))
            }
        }
    }
}

fn ours<'a>(
    mut view: View,
    get: impl Fn(&[&str]) -> Option<&'a str>,
    size: [u32; 2],
) -> Parsed<View> {
    let c = get(&["C"]).map(point_or_box).transpose()?;
    view.shown = get(&SUBJECT).and_then(Shown::in_caption).or(c.map(Shown::Quadratic));
    view.stops.iterations = Ok(get(&["Iteration limit"]).and_then(|limit| limit.parse().ok()));
    view.stops.escape_radius = get(&["EscapeRadius"]).map(real).transpose();
    view.sampling.program = Some(Program::Mandelcert);
    view.sampling.jitter =
        get(&["Jitter"]).and_then(|most| most.parse().ok()).map(Jitter::Unrecorded);
    match get(&["Lattice"]).and_then(|ways| ways.split_once(';')) {
        Some((across, down)) => {
            view.with_lattice([middle(&point_or_box(across)?), middle(&point_or_box(down)?)], size)
        }
        None => Ok(view),
    }
}
