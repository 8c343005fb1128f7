//! `spec/escape-times.md`: a table of escape times, and the audit of another program's.

use mandelcert_certs::{
    Claims, Region, Role, Subject,
    manifest::{Audit, Bailout, EscapeTimes},
    part, show,
    times::{Audited, Entry, SURVIVED, UNKNOWN},
};

use super::kind::Kind;
use crate::{
    claims::statement,
    count::add_to,
    derive::{Checking, Derived, Survey, fits, times},
    files::Files,
    memory::room_for,
    rejection::{Rejection, Result, within},
    rules::{
        Rule, Scope,
        perturbation::{NO_SIZE, Question},
    },
    stop::Stop,
};

pub struct Table {
    pub region: Region,
    /// What z_0 is.
    start: &'static str,
    pub bailout: Bailout,
}

impl Table {
    pub fn admit(subject: &Subject, region: Option<&Region>, bailout: &Bailout) -> Result<Table> {
        let at = |stop| Rejection::of_rule(Rule::Perturbation, "bailout", stop);
        let region = region.ok_or(at(NO_SIZE))?;
        let is_julia = Question::of(subject, region, bailout).map_err(at)?.julia.is_some();
        let start = if is_julia { "the point itself" } else { "0" };
        Ok(Table { region: region.clone(), start, bailout: bailout.clone() })
    }

    pub fn question<'a>(&'a self, subject: &'a Subject) -> Result<Question<'a>> {
        Ok(Question::of(subject, &self.region, &self.bailout)?)
    }
}

impl Kind for Table {
    fn roles(&self) -> Vec<Survey<'_>> {
        let survey = |bytes: &[u8], scope: Scope| {
            times::survey(self.question(scope.subject)?, bytes, scope.options)
        };
        vec![fits(Role::Times, survey), fits(Role::Table, |_, _| Ok(()))]
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        times::derive(self.question(checking.scope().subject)?, checking)
    }

    fn provable(&self, files: Files, derived: &Derived) -> Result<Claims> {
        let table = derived.table.as_ref().ok_or(Stop::Defect)?;
        let count = |is: fn(Entry) -> bool| table.iter().filter(|entry| is(**entry)).count() as u64;
        let (survived, unknown) = (count(|x| x == SURVIVED), count(|x| x == UNKNOWN));
        let counts = EscapeTimes { escaped: count(|x| x > SURVIVED), survived, unknown };
        let audit = audit(files, &self.bailout, table)?;
        Ok(Claims { escape_times: Some(counts), audit, ..Claims::default() })
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        let (start, iterations) = (self.start, self.bailout.iterations);
        let radius = show::number(&self.bailout.escape_radius.0);
        let times = claims.escape_times.map(|EscapeTimes { escaped, survived, unknown }| {
            format!(
                "at the centre of each pixel, with z_0 = {start}, the least n from 1 to {iterations} with \
                 |z_n| > {radius} is as stored for {escaped} pixels, does not exist for {survived}, and is \
                 unknown for {unknown}"
            )
        });
        [times].into_iter().chain(statement::audit(claims)).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judgement {
    Confirmed,
    Wrong,
    Undecided,
}

/// What a proved entry says of another program's entry.
pub fn judge(theirs: Entry, proved: Entry, iterations: u32) -> Judgement {
    let is_after_the_end = i64::from(theirs) > i64::from(iterations);
    if theirs == UNKNOWN || proved == UNKNOWN || (proved == SURVIVED && is_after_the_end) {
        Judgement::Undecided
    } else if theirs == proved {
        Judgement::Confirmed
    } else {
        Judgement::Wrong
    }
}

/// The path and the entries of the other program's table, if the bundle holds one.
pub fn audited_table(files: Files) -> Result<Option<(String, Vec<Entry>)>> {
    let Some(file) = files.only(Role::Table, "there are two audited tables")? else {
        return Ok(None);
    };
    within(&file.path, || {
        room_for(file.size, 12)?;
        let audited: Audited = part::decode(&files.read(file)?)?;
        Ok(Some((file.path.clone(), audited.entries(files.manifest.pixel_count())?)))
    })
}

/// "The claim `audit`".
fn audit(files: Files, bailout: &Bailout, table: &[Entry]) -> Result<Option<Audit>> {
    let Some((file, entries)) = audited_table(files)? else { return Ok(None) };
    let mut audit = Audit { file, ..Audit::default() };
    for (theirs, proved) in entries.iter().zip(table) {
        let count = match judge(*theirs, *proved, bailout.iterations) {
            Judgement::Confirmed => &mut audit.confirmed,
            Judgement::Wrong => &mut audit.wrong,
            Judgement::Undecided => &mut audit.undecided,
        };
        add_to(count, 1)?;
    }
    Ok(Some(audit))
}
