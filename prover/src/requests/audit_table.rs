//! The audit of a table of iteration counts.

use std::path::Path;

use mandelcert_certs::{Rect, Region, Subject, manifest::Bailout};
use mandelcert_check::internal::{Bundle, audited_table};

use super::{
    audit_outputs::{Found, Outputs},
    audit_request::{AuditRequest, TableReading},
    escape_times::{self, ONLY_QUADRATIC, echo_orbits},
    noted::FILE,
    values::{self, echo_view, quadratic_subject, refuse},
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
        audit::counts::{Findings, Given, Reading, advice, map},
        table::EscapeTable,
    },
    progress::echo,
    setting::{
        BOUNDARY, DOWNWARD, INSIDE, INTERIOR, ITERATIONS, LEFTWARD, LEVEL, OFFSET, OUTSIDE, ROUND,
        SAMPLE, SHADED, TRANSPOSED, UPWARD, VIEW, WHITE_INSIDE,
    },
};

/// The escape radius of Kalles Fraktaler, where no settings say otherwise.
const KALLES_RADIUS: u32 = 10_000;

struct TableAudit<'a> {
    /// None for a table that was given in memory.
    file: Option<&'a Path>,
    view: Option<&'a str>,
    c: Option<Rect>,
    request: &'a AuditRequest,
}

pub fn run(
    request: &AuditRequest,
    file: Option<&Path>,
    counts: Result<Counts>,
    outputs: &Outputs,
) -> Result<(Checked, Found)> {
    let AuditRequest { set, level, search, picture, .. } = request;
    let of_pictures = [
        (level.is_some(), LEVEL),
        (!picture.inside.is_empty(), INSIDE),
        (!picture.outside.is_empty(), OUTSIDE),
        (picture.white_inside, WHITE_INSIDE),
        (picture.shaded, SHADED),
        (search.boundary, BOUNDARY),
    ];
    refuse(of_pictures.into_iter().chain(search.only_for_m()), "a table of counts")?;
    let c = set.as_ref().map(|set| set.parameter(ONLY_QUADRATIC)).transpose()?;
    TableAudit { file, view: values::text(&request.view), c, request }.run(counts?, outputs)
}

impl TableAudit<'_> {
    fn run(&self, counts: Counts, outputs: &Outputs) -> Result<(Checked, Found)> {
        let reading = self.reading(counts)?;
        let name = self.file.map_or("in memory".to_owned(), |file| file.shown().to_string());
        echo(format_args!("table: {name}, with {}", reading.layout));
        echo(format_args!("counts: {}", reading.numbering));
        reading.counts.notes.iter().for_each(note);
        let (request, words) = self.request(&reading)?;
        let region = Region { view: request.view.clone(), size: Some(request.size) };
        let is_the_same = |stored: &Bundle| {
            let entries = audited_table(stored.files()).ok().flatten().map(|(_, entries)| entries);
            stored.manifest.bailout.as_ref() == Some(&request.bailout) && entries == request.audited
        };
        let output = outputs.bundle(&request.subject, &region, is_the_same)?.noting(words);
        let checked = escape_time::prove(&request, &output)?;

        let proved =
            EscapeTable::of(&checked).ok_or(Error::System("the audit has no table".into()))?;
        let findings = Findings::of(&reading, proved);
        let view = |size| self.view(&reading, size).ok().map(|view| view.rect);
        let hint = advice(&reading, proved, view);
        let mut found = Found {
            lines: findings
                .lines()
                .into_iter()
                .chain(hint.iter().map(|hint| format!("hint: {hint}")))
                .collect(),
            notes: reading.counts.notes.iter().cloned().chain(hint).collect(),
            spots: findings.wrong.iter().map(|wrong| findings.spot(wrong)).collect(),
            ..Found::default()
        };
        outputs.write_map(&map(&findings, &checked.bundle.digest)?, &mut found)?;
        outputs.write_list(findings.list(), findings.wrong_pixels(), &mut found)?;
        Ok((checked, found))
    }

    fn reading(&self, mut counts: Counts) -> Result<Reading> {
        if counts.program == Some(Program::KallesFraktaler) && counts.settings.is_none() {
            let missing = &format!(
                "holds no view: pass {VIEW}, best with the .kfr file that was saved with it"
            );
            counts.settings = SavedSettings::of_kfr(
                self.view
                    .ok_or(Error::about(self.file.unwrap_or(Path::new("the table")), missing))?,
            )?;
        }
        let TableReading { offset, interior, round, sample, .. } = self.request.table;
        let AuditRequest { transposed, leftward, downward, .. } = *self.request;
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
        echo_view(&view, size);
        if let Some(saved) = saved {
            if saved.rect != view.rect {
                note(format_args!(
                    "the table's file gives another view: {}",
                    show::view(&saved.rect)
                ));
            }
            if reading.counts.program != Some(Program::Mandelcert) {
                view.stops = saved.stops;
            }
        }
        let bailout = self.bailout(reading, &view)?;
        echo_orbits(&subject, &bailout);
        let steps = bailout.iterations;
        let centred = reading.layout.centred(&view.rect, size);
        if centred != view.rect {
            note("the bundle's view differs by half a pixel, to put its centres on the samples");
        }
        let entries = reading.entries();
        if let Some(most) = entries.iter().max().filter(|most| i64::from(**most) > i64::from(steps))
        {
            note(format_args!(
                "the table goes on to iteration {most}: pass {ITERATIONS} to judge all of it"
            ));
        }
        let words = self.words(reading).subject(&subject).view(&view.rect).bailout(&bailout);
        Ok((Request { subject, view: centred, size, bailout, audited: Some(entries) }, words))
    }

    /// The start of the noted request: how the table is read.
    fn words(&self, Reading { layout, numbering, .. }: &Reading) -> Words {
        Words::new("audit")
            .word(FILE)
            .switch(if layout.flipped[1] { DOWNWARD } else { UPWARD }, true)
            .switch(LEFTWARD, layout.flipped[0])
            .switch(TRANSPOSED, layout.transposed)
            .choice(SAMPLE, Some(layout.sample))
            .flag(OFFSET, numbering.offset)
            .each(INTERIOR, self.request.table.interior)
            .choice(ROUND, self.request.table.round)
    }

    fn subject(&self, reading: &Reading, view: &View) -> Result<Subject> {
        let saved = own_setting(reading, "C").map(notation::complex).transpose()?;
        let c = self.c.clone().or(saved.clone()).or(view.parameter());
        let subject = quadratic_subject(c.clone())?;
        if reading.counts.settings.is_some() && c.is_some() && saved != c {
            note("the table's file says that it is not about this c");
        }
        Ok(subject)
    }

    fn bailout(&self, reading: &Reading, view: &View) -> Result<Bailout> {
        let is_kalles = reading.counts.program == Some(Program::KallesFraktaler);
        let saved_radius = match (own_setting(reading, "EscapeRadius"), &view.stops.escape_radius) {
            (Some(text), _) => Some(notation::number(text)?),
            (None, Ok(Some(radius))) => Some(radius.clone()),
            (None, Ok(None)) if is_kalles => Some(KALLES_RADIUS.into()),
            (None, _) => None,
        };
        let iterations = self.request.search.iterations;
        let radius = self.request.table.escape_radius.clone().or(saved_radius.clone());
        let mut bailout =
            escape_times::bailout(iterations.or(reading.last_step()), radius, view, 2.into())?;
        let radius = &bailout.escape_radius.0;
        if let Some(saved) = saved_radius.filter(|saved| saved != radius) {
            note(format_args!("the program's escape radius seems to be {}", show::number(&saved)));
        }
        if is_kalles && *radius < 100 {
            note(
                "at so small a radius, Kalles Fraktaler's logarithmic smoothing lowers some counts by 1",
            );
        }
        let last = reading.numbering.last_step().min(reading.last_step().unwrap_or(u64::MAX));
        // A program that marks the interior with its limit has thereby stated that limit.
        let is_stated = iterations.is_none() && view.stops.iterations == Ok(None);
        if last < u64::from(bailout.iterations) || is_stated && last <= i32::MAX as u64 / 2 {
            if !is_stated {
                note(format_args!(
                    "the table's mark of the interior speaks only of the iterations up to {last}"
                ));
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

fn note(text: impl std::fmt::Display) {
    echo(format_args!("note: {text}"));
}
