//! XaoS's `.xpf`: commands of the form `(name argument ...)`.
//!
//! It follows that program's `src/ui-hlp/save.cpp`, `recalc_view` and `set_formula` in
//! `src/engine/fractal.cpp`, `src/engine/formulas.cpp`, and the order of the rows in `src/engine/btrace.cpp`.

use mandelcert_certs::{Fold, Rect};

use super::{
    saved::{Distortion, Sampling, Saved, Setting, Settings, Stops, Width},
    shown::Shown,
    turn::Turn,
};
use crate::notation::{
    refusal::{Parsed, at_line},
    text::numbered,
};

/// What `(formula ...)` sets back to its default.
const OF_A_FORMULA: [&str; 5] = ["view", "animateview", "angle", "julia", "juliaseed"];
/// Commands that change the picture in ways that are not followed.
const UNFOLLOWED: [&str; 7] =
    ["load", "morphangle", "morphjulia", "morphview", "moveview", "unzoom", "zoom"];

pub fn parse(text: &str) -> Parsed<Saved> {
    let commands = commands(text)?;
    let shown = shown(&commands)?;
    if let Some(plane) = commands.last("plane").filter(|plane| plane.number() != Ok(0.into())) {
        return Err(plane.other_plane("of another plane than that of c"));
    }
    let unfollowed = UNFOLLOWED.iter().find_map(|name| commands.last(name));
    let cause = "animations and included files are not followed, so the view is the last one set";
    let mut notes = Vec::from_iter(unfollowed.map(|command| command.refusal(cause)));
    let default = match commands.last("formula").map(|formula| formula.value.as_str()) {
        None | Some("'mandel") => "-0.75 0 2.5 2.5",
        Some("'mbar") => "0 0 2.5 3.5",
        Some(_) => "0 0 2.5 2.5",
    };
    let default = Setting::new(1, "view", default);
    let view = match commands.0.iter().rfind(|x| matches!(&*x.name, "view" | "animateview")) {
        Some(view) => view,
        None if commands.last("initstate").or(commands.last("formula")).is_some() => {
            notes.push("the file sets no view, so this is the default of XaoS".into());
            &default
        }
        None => return Err("it has no command (view re im width height)".into()),
    };
    let Ok([re, im, width, height]) = <[Setting; 4]>::try_from(view.items(' ')) else {
        return Err(view.refusal("expected the four numbers re, im, width and height"));
    };
    let turn = Turn::rotation(&-commands.number("angle")?);
    Ok(Saved {
        shown,
        centre: [re.number()?, im.number()?],
        height: height.named("the view's height").positive()?,
        width: Width::AtLeast(width.named("the view's width").positive()?),
        drawn_downward_by: Some("XaoS"),
        distortion: Distortion::of(
            None,
            commands.distortion(&[("angle", 0, "rotated")])?,
            Some(turn),
        ),
        stops: Stops::at(
            commands.last("maxiter").map(Setting::count).transpose(),
            commands.last("bailout").map(Setting::square_root).transpose(),
        ),
        sampling: Sampling::default(),
        notes,
    })
}

fn shown(commands: &Settings) -> Parsed<Shown> {
    let (fold, degree) =
        match commands.last("formula").map(|formula| (formula, formula.value.as_str())) {
            None | Some((_, "'mandel")) => (Fold::Identity, 2),
            Some((
                formula,
                name @ ("'mandel3" | "'mandel4" | "'mandel5" | "'mandel6" | "'mandel9"),
            )) => (
                Fold::Identity,
                Setting::new(formula.line, "the power", name.trim_start_matches("'mandel"))
                    .degree()?,
            ),
            Some((_, "'mbar")) => (Fold::Conjugate, 2),
            Some((formula, "'user")) => return Err(formula.unread_formula()),
            Some((formula, _)) => return Err(formula.other_formula()),
        };
    let with = |c| Ok(Shown::of_formula(fold, degree, c));
    match commands.last("julia").map(|mode| (mode, mode.value.as_str())) {
        Some((_, "#t")) => {
            let Some(seed) = commands.last("juliaseed") else {
                return with(Some(Rect::point(0, 0)));
            };
            let [re, im] = &seed.items(' ')[..] else {
                return Err(seed.refusal("expected the two numbers re and im"));
            };
            with(Some(Rect::point(re.number()?, im.number()?)))
        }
        Some((_, "#f")) | None => {
            let start = commands.last("perturbation").map(|start| start.items(' '));
            start.iter().flatten().try_for_each(|part| part.require_formula(0))?;
            with(None)
        }
        Some((mode, _)) => Err(mode.refusal("expected #t or #f")),
    }
}

/// The commands that are still in force at the end, in lower case.
fn commands(text: &str) -> Parsed<Settings> {
    let mut commands = Settings::default();
    let mut open: Option<(usize, String)> = None;
    let (mut quoted, mut last_formula) = (false, 0);
    for (line, text) in numbered(text) {
        let mut characters = text.chars().chain([' ']);
        while let Some(character) = characters.next() {
            match (character, &mut open) {
                ('\\', _) if quoted => drop(characters.next()),
                ('"', Some(_)) => quoted = !quoted,
                _ if quoted => (),
                (';', _) => characters = "".chars().chain([' ']),
                ('(', Some((start, _))) => return Err(unclosed(*start)),
                ('(', None) => open = Some((line, String::new())),
                (')', Some((start, body))) => {
                    let mut words = body.split_whitespace();
                    let name = words.next().unwrap_or_default();
                    match name {
                        "initstate" => (commands, last_formula) = (Settings::default(), 0),
                        "formula" => last_formula = commands.0.len(),
                        _ => (),
                    }
                    let arguments = words.collect::<Vec<_>>().join(" ");
                    commands.0.push(Setting::new(*start, name, &arguments));
                    open = None;
                }
                (_, Some((_, body))) => body.push(character.to_ascii_lowercase()),
                (_, None) => (),
            }
        }
    }
    let in_force = |(place, command): (usize, Setting)| {
        (place >= last_formula || !OF_A_FORMULA.contains(&&*command.name)).then_some(command)
    };
    let commands = Settings(commands.0.into_iter().enumerate().filter_map(in_force).collect());
    open.map_or(Ok(commands), |(start, _)| Err(unclosed(start)))
}

fn unclosed(line: usize) -> String {
    at_line(line, "the command has no ')'")
}
