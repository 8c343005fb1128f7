//! The audit of a table of iteration counts, or of a mask.

use std::path::Path;

use mandelcert_certs::{Subject, manifest::Bailout};
use mandelcert_check::internal::{Bundle, Question, audited_table, jittered};
use rug::Rational;

use super::{
    audit_outputs::{Found, Outputs},
    audit_request::{AuditRequest, TableReading},
    audit_view::TableView,
    escape_times::{self, echo_orbits},
    noted::FILE,
    values::{self, echo_subject, echo_view, refuse},
};
use crate::{
    bundle::{Checked, Words, table_of},
    error::{Error, Result},
    escape_time,
    names::Name,
    notation::{self, Program, Shown, View, counts::Counts, show},
    numeric::two_to,
    output::audit::counts::{Cause, Findings, Given, Hints, Reading, map, remarks},
    progress::echo,
    setting::{
        BOUNDARY, COUNTS, DOWNWARD, INSIDE, INTERIOR, ITERATIONS, LEFTWARD, LEVEL, MASK, OFFSET,
        OUTSIDE, ROUND, SAMPLE, SHADED, TOLERANCE, TRANSPOSED, UPWARD, VIEW, WHITE_INSIDE,
    },
};

/// The usual tolerance is 2 to minus this power pixels.
const USUAL_TOLERANCE_BITS: i64 = 10;

pub fn run(
    request: &AuditRequest,
    file: Option<&Path>,
    counts: Result<Counts>,
    outputs: &Outputs,
) -> Result<(Checked, Found)> {
    let picture = &request.picture;
    let of_pictures = [
        (!picture.inside.is_empty(), INSIDE),
        (!picture.outside.is_empty(), OUTSIDE),
        (picture.white_inside, WHITE_INSIDE),
        (picture.shaded, SHADED),
    ];
    refuse(of_pictures, "a table of counts")?;
    refuse_whole_pixels(request, "a table of counts")?;
    let mut counts = counts?;
    // Gray levels with Fractint's view are taken to be its own.
    if let (None, true, Some(text)) =
        (counts.program, request.table.counts, values::text(&request.view))
    {
        counts.program = notation::view(Some(text), counts.size)?
            .sampling
            .program
            .filter(|x| *x == Program::Fractint);
    }
    at_samples(request, file, counts, Words::new("audit").word(FILE), outputs)
}

/// Refuses the settings that only a proof of whole pixels has.
pub fn refuse_whole_pixels(
    AuditRequest { level, search, .. }: &AuditRequest,
    what: &str,
) -> Result<()> {
    refuse(
        [(level.is_some(), LEVEL), (search.boundary, BOUNDARY)]
            .into_iter()
            .chain(search.only_for_m()),
        what,
    )
}

/// Proves the points at which the values were taken. `words` begin the noted request.
pub fn at_samples(
    request: &AuditRequest,
    file: Option<&Path>,
    counts: Counts,
    words: Words,
    outputs: &Outputs,
) -> Result<(Checked, Found)> {
    let AuditRequest { transposed, leftward, downward, ref rotate, ref table, .. } = *request;
    let TableReading { offset, fraction, interior, round: rounding, sample, mask, .. } = *table;
    let offset =
        offset.map(f64::from).or((fraction != 0.0).then_some(0.0)).map(|whole| whole + fraction);
    let given = Given { transposed, leftward, downward, sample, offset, interior, rounding, mask };
    let views = TableView { request, file, counts: &counts };
    let [view, transposed_view] = [transposed, !transposed]
        .map(|is| views.of(if is { [counts.size[1], counts.size[0]] } else { counts.size }));
    let mut reading = Reading::of(counts, view?, &given)?;
    let name = file.map_or("in memory".to_owned(), |file| file.shown().to_string());
    echo(format_args!("table: {name}, with {}", reading.layout));
    echo(format_args!("counts: {}", reading.numbering));
    reading.counts.notes.iter().for_each(note);

    let question = question(request, &mut reading)?;
    let hints = Hints {
        reading: &reading,
        question: &question,
        transposed_view: transposed_view.ok(),
        rotate: rotate.as_ref(),
    };
    reading.admit_values(|| hints.for_smooth_counts())?;
    let theirs = reading.theirs();
    if let Some(most) = theirs
        .entries
        .iter()
        .max()
        .filter(|most| i64::from(**most) > i64::from(question.bailout.iterations))
    {
        note(format_args!(
            "the table goes on to iteration {most}: pass {ITERATIONS} to judge all of it"
        ));
    }
    let is_the_same = |stored: &Bundle| {
        let asked =
            table_of(stored).and_then(|table| jittered(&table.question, stored.files()).ok());
        asked.is_some_and(|asked| {
            (&asked.samples, &asked.bailout) == (&question.samples, &question.bailout)
        }) && audited_table(stored.files())
            .ok()
            .flatten()
            .is_some_and(|(_, stored)| stored == theirs)
    };
    let words = noted(words, request, &reading)
        .subject(&question.subject)
        .turned(&reading.view, rotate.as_ref());
    let output = outputs
        .bundle(&escape_time::blank(&question), is_the_same)?
        .noting(words.bailout(&question.bailout));
    let checked = escape_time::prove(&question, Some(&theirs), &output)?;

    let findings = Findings::of(&checked, &theirs, Some(reading.layout))?;
    let hint = hints.after(&findings);
    let remarks = remarks(&reading, &theirs, &findings, values::text(&request.view))
        .into_iter()
        .filter(|_| hint.is_none());
    let (mut lines, mut notes) = (findings.lines(), reading.counts.notes.clone());
    for (label, text) in
        hint.iter().map(|hint| ("hint", hint.clone())).chain(remarks.map(|text| ("note", text)))
    {
        lines.push(format!("{label}: {text}"));
        notes.push(text);
    }
    let spots = findings.wrong.iter().map(|wrong| findings.spot(wrong)).collect();
    let glitches = findings.wrong.iter().filter(|wrong| wrong.cause == Cause::Glitch);
    let glitches = glitches.map(|wrong| findings.spot(wrong)).collect();
    let mut found = Found { lines, notes, spots, glitches, ..Found::default() };
    let (png, list) = rayon::join(|| map(&findings, &checked.bundle.digest), || findings.list());
    outputs.write_map(&png?, &mut found)?;
    outputs.write_list(list, findings.wrong_pixels(), &mut found)?;
    Ok((checked, found))
}

/// Repeats what is to be proved, with each way in which that differs from what the files say.
fn question(request: &AuditRequest, reading: &mut Reading) -> Result<Question> {
    let subject =
        values::subject(request.set.as_ref(), request.formula, reading.view.shown.as_ref())?;
    echo_subject(&subject);
    let samples = reading.samples()?;
    reading.view = reading.view.clone().used_for(&Shown::of(&subject));
    // Samples from edge to edge are further apart than the pixels are wide.
    let [across, down] =
        [&samples.across, &samples.down].map(|[x, y]| x.clone().square() + y.clone().square());
    reading.view.is_stretched = reading.view.is_stretched && across != down;
    echo_view(&reading.view, samples.size);
    let bailout = bailout(request, reading, &subject)?;
    echo_orbits(&subject, &bailout);
    if reading.view.is_upright() && samples.view() != reading.view.rect {
        note("the bundle's view differs by up to a pixel, to put its centres on the samples");
    }
    let tolerance = Some(tolerance(request, &reading.view, samples.size)?);
    Ok(Question { subject, samples, bailout, tolerance })
}

/// The usual one is doubled until it covers what the file leaves in doubt about the samples.
fn tolerance(request: &AuditRequest, view: &View, [width, height]: [u32; 2]) -> Result<Rational> {
    if let Some(given) = &request.table.tolerance {
        let refusal =
            format!("{TOLERANCE} must be more than 0: with none, a glitch is any wrong pixel");
        return Some(given.clone()).filter(|given| *given > 0).ok_or(Error::Input(refusal));
    }
    let doubt = view.sampling.doubt * libm::hypot(width.into(), height.into()) / 2.0;
    let doublings = (0..32).find(|k| doubt <= two_to(k - USUAL_TOLERANCE_BITS) / 2.0).unwrap_or(32);
    let tolerance = Rational::from(1) << (doublings - USUAL_TOLERANCE_BITS) as i32;
    if doublings > 0 {
        note(format_args!(
            "the file gives its zoom only roughly, so the tolerance is {tolerance} of a pixel. For the usual \
             one, pass the file that the program was given as {VIEW}"
        ));
    }
    Ok(tolerance)
}

/// How the table is read.
fn noted(
    words: Words,
    request: &AuditRequest,
    Reading { layout, numbering, .. }: &Reading,
) -> Words {
    let TableReading { interior, round, mask, counts: are_grays, ref tolerance, .. } =
        request.table;
    words
        .switch(if layout.flipped[1] { DOWNWARD } else { UPWARD }, true)
        .switch(LEFTWARD, layout.flipped[0])
        .switch(TRANSPOSED, layout.transposed)
        .flag(SAMPLE, layout.sample.word())
        .each(OFFSET, (!numbering.is_mask).then_some(numbering.offset))
        .each(INTERIOR, interior)
        .choice(ROUND, round)
        .switch(MASK, mask)
        .switch(COUNTS, are_grays)
        .each(TOLERANCE, tolerance.as_ref().map(show::number))
}

fn bailout(request: &AuditRequest, reading: &Reading, subject: &Subject) -> Result<Bailout> {
    let (view, iterations): (&View, _) = (&reading.view, request.search.iterations);
    if let Some(cause) = view.stops.other_test.as_ref().filter(|_| !reading.numbering.is_mask) {
        return Err(Error::Input(format!(
            "in the program's settings, {cause}, which changes the counts"
        )));
    }
    let usual: Rational = match Shown::of(subject) {
        Shown::Mandelbrot | Shown::Quadratic(_) => 2.into(),
        Shown::Polynomial(_) | Shown::Family(_) | Shown::Rational(_) => {
            escape_time::safe_radius(subject)
        }
    };
    let radius = request.table.escape_radius.clone();
    let mut bailout =
        escape_times::bailout(iterations.or(reading.last_step()), radius, view, usual)?;
    let radius = &bailout.escape_radius.0;
    if let Some(saved) = view.stops.escape_radius.iter().flatten().find(|saved| *saved != radius) {
        note(format_args!("the program's escape radius seems to be {}", show::number(saved)));
    }
    if reading.counts.program == Some(Program::KallesFraktaler)
        && *radius < 100
        && !reading.numbering.is_mask
    {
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

fn note(text: impl std::fmt::Display) {
    echo(format_args!("note: {text}"));
}
