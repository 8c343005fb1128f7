//! Results on standard output: as text, or with `--json` as one object at the end.

use std::{
    fmt::Display,
    io::Write,
    sync::{Arc, Mutex},
    time::Duration,
};

use indicatif::HumanDuration;
use mandelcert_certs::claims::Image;
use mandelcert_check::internal::{Bundle, Claimed};
use serde_json::{Map, Value, json};

use super::status::{harmless, show, uncovered};
use crate::{
    bundle::{Checked, MADE_BY},
    error::{Error, Result},
    names::Name,
    output::destination::Destination,
    progress::{Gauge, Observer, note},
};

/// The keys of the result so far. None unless it is to be JSON.
static KEYS: Mutex<Option<Map<String, Value>>> = Mutex::new(None);

fn keys() -> std::sync::MutexGuard<'static, Option<Map<String, Value>>> {
    KEYS.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

pub struct Terminal;

impl Observer for Terminal {
    fn note(&self, text: &dyn Display) {
        uncovered(|| writeln!(std::io::stderr(), "{}", harmless(text)).ok());
    }

    fn echo(&self, text: &dyn Display) {
        // If it cannot be written, nor can the result, and that is reported.
        say(text).ok();
    }

    fn long_run(&self, time: Duration) {
        let advice = "after an interruption, the same command goes on";
        note(format_args!("note: this takes about {} of one core; {advice}", HumanDuration(time)));
    }

    fn begin(&self, gauge: &Arc<Gauge>) {
        show(gauge);
    }
}

pub fn answer_in_json() {
    *keys() = Some(Map::new());
}

/// Adds the keys of an object to the JSON result.
pub fn record(object: Value) {
    if let (Some(keys), Value::Object(more)) = (keys().as_mut(), object) {
        keys.extend(more);
    }
}

pub fn record_verdict(checked: &Checked) {
    record(json!(checked.summary));
    let meaning = checked.summary.meaning();
    record(json!({"verdict": "valid", "meaning": meaning}));
}

/// Prints the JSON result, if one was asked for. A failure goes into it too.
pub fn conclude(result: Result<()>) -> Result<()> {
    let Some(mut keys) = keys().take() else { return result };
    if let Err(error) = &result {
        let word = if matches!(error, Error::Unproved(_)) { "unproved" } else { "error" };
        keys.remove("meaning");
        keys.insert("verdict".to_owned(), json!(word));
        keys.insert("error".to_owned(), json!({"message": error.to_string()}));
    }
    keys.entry("verdict").or_insert(json!("unfinished"));
    result.and(say(Value::Object(keys)))
}

/// Prints a line of results. A closed pipe stops nothing, so the exit code still tells the truth.
pub fn say(text: impl Display) -> Result<()> {
    if keys().is_some() {
        note(text);
        return Ok(());
    }
    uncovered(|| writeln!(std::io::stdout(), "{}", harmless(text))).or_else(|error| {
        match error.kind() {
            std::io::ErrorKind::BrokenPipe => Ok(()),
            _ => Err(Error::System(format!("cannot write the result: {error}"))),
        }
    })
}

/// Prints what the checker accepted, and where the bundle is.
pub fn announce(checked: &Checked) -> Result<()> {
    let directory = &checked.bundle.directory;
    if checked.bundle.has_dropped_parts() {
        say_verdict("proved, checked and dropped", checked)?;
        let meaning = "each part was checked when it was made, and then dropped";
        record(json!({"verdict": "attested", "meaning": meaning}));
        say_how_to_remake(&checked.bundle)?;
    } else {
        say_verdict("proved and checked", checked)?;
    }
    record(json!({"bundle": directory.to_string_lossy()}));
    let extension = directory.extension().and_then(|x| x.to_str()).map(str::to_ascii_lowercase);
    if extension.is_some_and(|x| FILE_EXTENSIONS.contains(&x.as_str())) {
        let (name, word) = (directory.shown(), directory.as_argument());
        let picture = match checked.bundle.manifest.claims.images.first() {
            Some(image) => format!(", and the picture is {name}/{}", image.file),
            None if checked.bundle.has_dropped_parts() => String::new(),
            None => format!(", and `mandelcert render {word} -o FILE.png` draws it"),
        };
        note(format_args!("note: -o names a directory, so {name} is one{picture}"));
    }
    Ok(())
}

/// Prints the claims of a manifest whose parts were dropped by an earlier run.
pub fn say_dropped(bundle: &Bundle) -> Result<()> {
    say("not checked, since its parts were dropped. The manifest claims:")?;
    bundle.statement().iter().try_for_each(|line| say(format_args!("  {line}")))?;
    record(json!(Claimed::of(bundle)));
    record(json!({"verdict": "unchecked", "bundle": bundle.directory.to_string_lossy()}));
    say_how_to_remake(bundle)
}

pub fn say_how_to_remake(bundle: &Bundle) -> Result<()> {
    say(format_args!(
        "the manifest alone proves nothing. To check it: mandelcert-check {} --remake mandelcert",
        bundle.directory.as_argument()
    ))
}

/// For a picture that counts its boundary. `remedy` ends a sentence on finding more of the interior.
pub fn note_if_much_is_unknown(checked: &Checked, remedy: &str) {
    let is_much = |image: &Image| image.boundary.is_some_and(|n| image.unknown > 4 + n / 2);
    if checked.bundle.manifest.claims.images.iter().any(is_much) {
        note(format_args!(
            "note: many pixels stay unknown. No point can prove a pixel that the set touches only on \
             its edge, so an odd --size may help. Gray also stays where no interior is found, {remedy}"
        ));
    }
}

/// Whoever gives `-o` such a name expects a file.
const FILE_EXTENSIONS: [&str; 14] = [
    "png", "jpg", "jpeg", "bmp", "gif", "ppm", "tif", "tiff", "svg", "pdf", "html", "json", "csv",
    "txt",
];

pub fn say_verdict(heading: &str, checked: &Checked) -> Result<()> {
    say_summary(&format!("{heading}: {}", checked.bundle.directory.shown()), checked)
}

pub fn say_summary(heading: &str, checked: &Checked) -> Result<()> {
    record_verdict(checked);
    // Every bundle has a note, so a warning about it would tell its maker nothing.
    let text =
        checked.summary.to_string().replace(&format!("not covered: the file {MADE_BY}\n"), "");
    say(format_args!("{heading}\n{}", text.trim_end()))
}

pub fn wrote(destination: &Destination) -> Result<()> {
    record(json!({"file": destination.file.to_string_lossy()}));
    say(format_args!("wrote {}", destination.file.shown()))
}
