//! `spec/escape-times.md`: a table of escape times, and the audit of another program's.

use mandelcert_certs::{
    Claims, Manifest, Rect, Role,
    claims::{Audit, EscapeTimes},
    manifest::Bailout,
    part, show,
    times::{Audited, Entry, SURVIVED, UNKNOWN},
};

use super::kind::Kind;
use crate::{
    claims::statement,
    count::add_to,
    derive::{Checking, Derived, Survey, derived, fits, times},
    dynamics::question::Question,
    files::Files,
    limits::Limit,
    memory::room_for,
    options::Options,
    plane::samples::{Point, Samples},
    rejection::{Rejection, Result, require, within},
    rules::{Scope, method::rule},
    stop::Stop,
};

pub struct Table {
    /// Without its jitter.
    pub question: Question,
    /// The paths of the files that list the jitter, and of those that are masks.
    jitter: Vec<String>,
    masks: Vec<String>,
}

impl Table {
    pub fn admit(manifest: &Manifest, bailout: &Bailout, options: &Options) -> Result<Table> {
        let question = Question::of(manifest, bailout)
            .map_err(|stop| Rejection::of_rule(rule(&manifest.subject), "bailout", stop))?;
        if !manifest.subject.is_quadratic() {
            options.allow(Limit::Degree, question.degree())?;
        }
        let paths = |role| manifest.with_role(role).iter().map(|file| file.path.clone()).collect();
        Ok(Table { question, jitter: paths(Role::Jitter), masks: paths(Role::Mask) })
    }

    /// None where the samples are the centres of the view's pixels.
    fn samples(&self) -> Option<String> {
        let samples @ Samples { across, down, .. } = &self.question.samples;
        let [across, down] =
            [across, down].map(|[x, y]: &Point| statement::point(&Rect::point(x, y)));
        let lattice = match samples.is_upright() {
            true => "the centres of the pixels".to_owned(),
            false => format!(
                "a lattice about the view's centre, in which the next column lies {across} away and the next row {down}"
            ),
        };
        let moved = self
            .jitter
            .first()
            .map(|file| format!(", each moved as {file} lists, by up to 128 columns and 128 rows"));
        (moved.is_some() || !samples.is_upright())
            .then(|| format!("the samples are {lattice}{}", moved.unwrap_or_default()))
    }
}

impl Kind for Table {
    fn roles(&self) -> Vec<Survey<'_>> {
        let survey =
            |bytes: &[u8], scope: Scope| times::survey(&self.question, bytes, scope.options);
        let mut roles = vec![fits(Role::Times, survey)];
        roles.extend(self.question.tolerance.as_ref().map(|_| fits(Role::Steady, survey)));
        roles.extend([Role::Jitter, Role::Table, Role::Mask].map(|role| fits(role, |_, _| Ok(()))));
        roles
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        times::derive(&self.question, checking)
    }

    fn provable(&self, files: Files, derived: &Derived) -> Result<Claims> {
        let table = derived.table.as_ref().ok_or(Stop::Defect)?;
        let count = |is: fn(Entry) -> bool| table.entries.iter().filter(|x| is(**x)).count() as u64;
        let (survived, unknown) = (count(|x| x == SURVIVED), count(|x| x == UNKNOWN));
        let counts = EscapeTimes { escaped: count(|x| x > SURVIVED), survived, unknown };
        Ok(Claims { escape_times: Some(counts), audit: audit(files, table)?, ..Claims::default() })
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        let (Question { bailout, tolerance, .. }, samples) = (&self.question, self.samples());
        let (iterations, radius) = (bailout.iterations, show::number(&bailout.escape_radius.0));
        let start = if self.question.constant().is_some() { "the point itself" } else { "0" };
        let point = if samples.is_some() { "sample" } else { "centre" };
        let times = claims.escape_times.map(|EscapeTimes { escaped, survived, unknown }| {
            format!(
                "at the {point} of each pixel, with z_0 = {start}, the least n from 1 to {iterations} with \
                 |z_n| > {radius} is as stored for {escaped} pixels, does not exist for {survived}, and is \
                 unknown for {unknown}"
            )
        });
        let mask = self.masks.first().map(|file| format!("{file} says only whether that n exists"));
        let glitch = claims.audit.as_ref().and_then(|audit| audit.glitch).zip(tolerance.as_ref());
        let glitch = glitch.map(|(count, tolerance)| {
            let tolerance = statement::point(&Rect::point(tolerance, 0));
            format!(
                "glitch: {count} of the wrong pixels are proved wrong at every point within {tolerance} \
                 of a pixel's longer side from their {point}"
            )
        });
        let [counts, warning] = statement::audit(claims);
        vec![samples, times, mask, counts, glitch, warning]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judgement {
    Confirmed,
    Wrong,
    Undecided,
}

/// Another program's entry for each pixel.
#[derive(Clone, PartialEq)]
pub struct Theirs {
    pub entries: Vec<Entry>,
    /// Whether the entry 1 stands for every escape time up to the last iteration.
    pub is_mask: bool,
}

/// What a proved entry says of another program's entry.
pub fn judge(theirs: Entry, is_mask: bool, proved: Entry, iterations: u32) -> Judgement {
    let proved = if is_mask { proved.min(1) } else { proved };
    let is_after_the_end = i64::from(theirs) > i64::from(iterations);
    if theirs == UNKNOWN || proved == UNKNOWN || (proved == SURVIVED && is_after_the_end) {
        Judgement::Undecided
    } else if theirs == proved {
        Judgement::Confirmed
    } else {
        Judgement::Wrong
    }
}

/// The other program's table or mask with its path, if the bundle holds one.
pub fn audited_table(files: Files) -> Result<Option<(String, Theirs)>> {
    let audited = [Role::Table, Role::Mask].map(|role| files.manifest.with_role(role)).concat();
    require(audited.len() <= 1, "there are two audited tables")?;
    let Some(file) = audited.first() else { return Ok(None) };
    within(&file.path, || {
        room_for(file.size, 12)?;
        let (stored, is_mask): (Audited, _) =
            (part::decode(&files.read(file)?)?, file.role == Role::Mask);
        let entries =
            stored.entries(files.manifest.pixel_count(), if is_mask { 1 } else { Entry::MAX })?;
        Ok(Some((file.path.clone(), Theirs { entries, is_mask })))
    })
}

/// "The claim `audit`".
fn audit(files: Files, table: &derived::Table) -> Result<Option<Audit>> {
    let Some((file, Theirs { entries, is_mask })) = audited_table(files)? else { return Ok(None) };
    let Question { bailout, tolerance, .. } = &table.question;
    let (mut audit, mut glitch) = (Audit { file, ..Audit::default() }, 0);
    for (pixel, (theirs, proved)) in entries.iter().zip(&table.entries).enumerate() {
        let count = match judge(*theirs, is_mask, *proved, bailout.iterations) {
            Judgement::Confirmed => &mut audit.confirmed,
            Judgement::Wrong => {
                add_to(&mut glitch, (table.steady.get(pixel) == Some(&true)).into())?;
                &mut audit.wrong
            }
            Judgement::Undecided => &mut audit.undecided,
        };
        add_to(count, 1)?;
    }
    Ok(Some(Audit { glitch: tolerance.as_ref().map(|_| glitch), ..audit }))
}
