//! `mandelcert audit`, for a table of iteration counts.

use std::path::Path;

use mandelcert_certs::manifest::{Bailout, Region, Subject};
use mandelcert_check::internal::{Bundle, audited_table};
use serde_json::json;

use super::{
    audit_outputs::Outputs,
    escape_time::{BailoutArguments, say_orbits},
    mandelbrot::say_view,
    noted::FILE,
    terminal::{announce, record, say},
};
use crate::{
    bundle::{Checked, Words},
    error::{Error, Result},
    escape_time::{self, Request},
    names::Name,
    notation::{
        self, Shown, View,
        counts::{Counts, Program, SavedSettings},
        show,
    },
    output::{
        audit::counts::{Findings, Given, Reading, Rounding, Sample, advice, map},
        table::EscapeTable,
    },
};

/// The escape radius of Kalles Fraktaler, where no settings say otherwise.
const KALLES_RADIUS: u32 = 10_000;

#[derive(clap::Args)]
#[command(next_help_heading = "For a table of counts")]
pub struct CountFlags {
    /// An orbit escapes once |z| is above R [default: the table's, the view file's, or 2]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    escape_radius: Option<String>,
    /// Add K to each count to get the escape time, where z_1 = c [default: 0, or 1 for Kalles Fraktaler]
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    offset: Option<i32>,
    /// The value that means no escape, such as the program's limit, -1 or nan [default: 0]
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    interior: Option<f64>,
    /// How to make smooth counts whole
    #[arg(long, value_enum, value_name = "WAY")]
    round: Option<Rounding>,
    /// Where the program took its samples [default: centre, or kalles for Kalles Fraktaler]
    #[arg(long, value_enum, value_name = "WHERE")]
    sample: Option<Sample>,
}

impl CountFlags {
    /// The name of a flag that was given, if any was.
    pub fn first_given(&self) -> Option<&'static str> {
        let flags = [
            (self.escape_radius.is_some(), "--escape-radius"),
            (self.offset.is_some(), "--offset"),
            (self.interior.is_some(), "--interior"),
            (self.round.is_some(), "--round"),
            (self.sample.is_some(), "--sample"),
        ];
        flags.into_iter().find_map(|(given, flag)| given.then_some(flag))
    }
}

/// The arguments of `audit` that bear on a table.
pub struct CountAudit<'a> {
    pub file: &'a Path,
    pub view: Option<&'a str>,
    pub c: Option<&'a str>,
    pub iterations: Option<u64>,
    pub downward: Option<bool>,
    pub leftward: bool,
    pub transposed: bool,
    pub flags: &'a CountFlags,
}

impl CountAudit<'_> {
    pub fn run(&self, counts: Counts, outputs: &Outputs) -> Result<Checked> {
        let reading = self.reading(counts)?;
        say(format_args!("table: {}, with {}", self.file.shown(), reading.layout))?;
        say(format_args!("counts: {}", reading.numbering))?;
        reading.counts.notes.iter().try_for_each(note)?;
        let (request, words) = self.request(&reading)?;
        let region = Region { view: request.view.clone(), size: Some(request.size) };
        let is_the_same = |stored: &Bundle| {
            let entries = audited_table(stored).ok().flatten().map(|(_, entries)| entries);
            stored.manifest.bailout.as_ref() == Some(&request.bailout) && entries == request.audited
        };
        let output = outputs.bundle(&request.subject, &region, is_the_same)?.noting(words);
        let checked = escape_time::prove(&request, &output)?;
        announce(&checked)?;

        let proved =
            EscapeTable::of(&checked).ok_or(Error::System("the audit has no table".into()))?;
        let findings = Findings::of(&reading, proved);
        findings.lines().iter().try_for_each(say)?;
        let view = |size| self.view(&reading, size).ok().map(|view| view.rect);
        let hint = advice(&reading, proved, view).map(|advice| advice.to_string());
        hint.iter().try_for_each(|hint| say(format_args!("hint: {hint}")))?;
        record(json!({"notes": Vec::from_iter(reading.counts.notes.iter().chain(&hint))}));
        outputs.write_map(&map(&findings, &checked.bundle.digest)?)?;
        outputs.write_list(findings.list(), findings.wrong.len(), findings.wrong_pixels())?;
        Ok(checked)
    }

    fn reading(&self, mut counts: Counts) -> Result<Reading> {
        if counts.program == Some(Program::KallesFraktaler) && counts.settings.is_none() {
            let missing =
                "holds no view: pass --view, best with the .kfr file that was saved with it";
            counts.settings =
                SavedSettings::of_kfr(self.view.ok_or(Error::about(self.file, missing))?)?;
        }
        let CountFlags { offset, interior, round, sample, .. } = *self.flags;
        let CountAudit { transposed, leftward, downward, .. } = *self;
        Reading::of(
            counts,
            &Given { transposed, leftward, downward, sample, offset, interior, rounding: round },
        )
    }

    /// The user's view, or else the one in the table's file.
    fn view(&self, reading: &Reading, size: [u32; 2]) -> Result<View> {
        match (self.view, saved_view(reading, size)?) {
            (None, Some(saved)) => Ok(saved),
            (given, _) => notation::view(given, size)?.for_an_audit(),
        }
    }

    /// Repeats what is to be proved, with each way in which that differs from what the file says.
    fn request(&self, reading: &Reading) -> Result<(Request, Words)> {
        let size = reading.size();
        let (view, saved) = (self.view(reading, size)?, saved_view(reading, size)?);
        let subject = self.subject(reading, &view)?;
        let mut view = view.used_for(&Shown::of(&subject));
        say_view(&view, size)?;
        if let Some(saved) = saved {
            if saved.rect != view.rect {
                note(format_args!(
                    "the table's file gives another view: {}",
                    show::view(&saved.rect)
                ))?;
            }
            if reading.counts.program != Some(Program::Mandelcert) {
                view.stops = saved.stops;
            }
        }
        let bailout = self.bailout(reading, &view)?;
        say_orbits(&subject, &bailout)?;
        let steps = bailout.iterations;
        let centred = reading.layout.centred(&view.rect, size);
        if centred != view.rect {
            note("the bundle's view differs by half a pixel, to put its centres on the samples")?;
        }
        let entries = reading.entries();
        if let Some(most) = entries.iter().max().filter(|most| i64::from(**most) > i64::from(steps))
        {
            note(format_args!(
                "the table goes on to iteration {most}: pass --iterations to judge all of it"
            ))?;
        }
        let words = self.words(reading).subject(&subject).view(&view.rect).bailout(&bailout);
        Ok((Request { subject, view: centred, size, bailout, audited: Some(entries) }, words))
    }

    /// The start of the noted request: how the table is read.
    fn words(&self, Reading { layout, numbering, .. }: &Reading) -> Words {
        Words::new("audit")
            .word(FILE)
            .word(if layout.flipped[1] { "--downward" } else { "--upward" })
            .switch("--leftward", layout.flipped[0])
            .switch("--transposed", layout.transposed)
            .choice("--sample", Some(layout.sample))
            .flag("--offset", numbering.offset)
            .each("--interior", self.flags.interior)
            .choice("--round", self.flags.round)
    }

    fn subject(&self, reading: &Reading, view: &View) -> Result<Subject> {
        let saved = own_setting(reading, "C").map(notation::complex).transpose()?;
        let given = self.c.map(notation::complex).transpose()?;
        let Some(c) = given.or(saved.clone()).or(view.parameter()) else {
            return Ok(Subject::Mandelbrot);
        };
        say(format_args!("c: {}", show::complex(&c)))?;
        if reading.counts.settings.is_some() && saved.as_ref() != Some(&c) {
            note("the table's file says that it is not about this c")?;
        }
        escape_time::julia(c)
    }

    fn bailout(&self, reading: &Reading, view: &View) -> Result<Bailout> {
        let is_kalles = reading.counts.program == Some(Program::KallesFraktaler);
        let saved_radius = match (own_setting(reading, "EscapeRadius"), &view.stops.escape_radius) {
            (Some(text), _) => Some(notation::number(text)?),
            (None, Ok(Some(radius))) => Some(radius.clone()),
            (None, Ok(None)) if is_kalles => Some(KALLES_RADIUS.into()),
            (None, _) => None,
        };
        let arguments = BailoutArguments {
            iterations: self.iterations.or(reading.last_step()),
            escape_radius: self
                .flags
                .escape_radius
                .clone()
                .or(saved_radius.as_ref().map(show::number)),
        };
        let mut bailout = arguments.resolve(view, 2.into())?;
        let radius = &bailout.escape_radius.0;
        if let Some(saved) = saved_radius.filter(|saved| saved != radius) {
            note(format_args!("the program's escape radius seems to be {}", show::number(&saved)))?;
        }
        if is_kalles && *radius < 100 {
            note(
                "at so small a radius, Kalles Fraktaler's logarithmic smoothing lowers some counts by 1",
            )?;
        }
        let last = reading.numbering.last_step().min(reading.last_step().unwrap_or(u64::MAX));
        // A program that marks the interior with its limit has thereby stated that limit.
        let is_stated = self.iterations.is_none() && view.stops.iterations == Ok(None);
        if last < u64::from(bailout.iterations) || is_stated && last <= i32::MAX as u64 / 2 {
            if !is_stated {
                note(format_args!(
                    "the table's mark of the interior speaks only of the iterations up to {last}"
                ))?;
            }
            bailout.iterations = last as u32;
        }
        Ok(bailout)
    }
}

fn saved_view(reading: &Reading, size: [u32; 2]) -> Result<Option<View>> {
    reading.counts.settings.as_ref().map_or(Ok(None), |settings| settings.view(size))
}

/// A setting that `export` wrote.
fn own_setting<'a>(reading: &'a Reading, key: &str) -> Option<&'a str> {
    let is_ours = reading.counts.program == Some(Program::Mandelcert);
    reading.counts.settings.as_ref().filter(|_| is_ours)?.get(key)
}

fn note(text: impl std::fmt::Display) -> Result<()> {
    say(format_args!("note: {text}"))
}
