//! `mandelcert audit`, for a picture.

use std::path::Path;

use mandelcert_certs::manifest::{Region, Subject};
use mandelcert_check::internal::Bundle;
use serde_json::json;

use super::{
    audit_outputs::Outputs,
    flags::StrategyFlags,
    julia::understood,
    mandelbrot::{draft, say_view},
    noted::FILE,
    point::open_julia,
    terminal::{announce, record, say},
};
use crate::{
    bundle::{AUDITED_PICTURE, Checked, Words},
    error::{Error, Result},
    julia::{self, Refinement, Scene},
    names::Name,
    notation::{self, PictureFile, Shown, View, show},
    output::audit::picture::{
        Claimed, Conventions, Findings, Stated, after_the_proof, before_the_proof,
    },
};

const LEVEL: u32 = 11;
/// How many wrong pixels are printed.
const PRINTED: usize = 10;

/// The arguments of `audit` that bear on a picture.
pub struct PictureAudit<'a> {
    pub file: &'a Path,
    pub view: Option<&'a str>,
    /// The set of `--c` or `--poly`.
    pub shown: Option<Shown>,
    pub stored: Option<&'a Path>,
    pub level: Option<u32>,
    pub stated: Stated,
    pub strategy: &'a StrategyFlags,
}

impl PictureAudit<'_> {
    pub fn run(&self, outputs: &Outputs) -> Result<Checked> {
        let file = PictureFile::read(self.file)?;
        let [width, height] = file.size;
        let size = if self.stated.transposed { [height, width] } else { file.size };
        // Settings in the picture that cannot be read do no harm if the user gives the view.
        let named =
            file.view(size).filter(|named| named.is_ok() || self.view.is_none()).transpose()?;
        let is_downward = named.as_ref().is_some_and(|named| named.is_downward);
        let conventions = Conventions::of(&file, self.stated.clone(), is_downward)?;
        let claimed = Claimed::of(file, conventions)
            .map_err(|why| Error::Input(format!("{}: {why}", self.file.shown())))?;
        say(format_args!("picture: {}, {}", self.file.shown(), claimed.conventions))?;
        let mut notes = [claimed.file.notes.clone(), before_the_proof(&claimed)].concat();
        notes.iter().try_for_each(|note| say(format_args!("note: {note}")))?;

        let (checked, about_the_view) = self.prove(&claimed, named, outputs)?;
        announce(&checked)?;
        let findings = Findings::of(&claimed, &checked)?;
        let digest = &checked.bundle.digest[..12];
        let title = format!("Audit. This map is not certified; its counts are those of {digest}.");
        outputs.write_map(&findings.map().with_legend(&title)?)?;
        findings.legend().iter().try_for_each(|(_, entry)| say(format_args!("  {entry}")))?;
        outputs.write_list(findings.list(), findings.wrong.len(), findings.wrong_pixels())?;
        for wrong in findings.wrong_pixels().take(PRINTED) {
            let (column, row, centre) = (wrong.column, wrong.row, wrong.centre());
            let (drawn, proved) = (wrong.claimed, wrong.proved);
            say(format_args!(
                "  column {column}, row {row}, at {centre}: drawn {drawn}, proved {proved}"
            ))?;
        }
        let advice = after_the_proof(&findings);
        advice.iter().try_for_each(|note| say(format_args!("note: {note}")))?;
        notes.extend(about_the_view.into_iter().chain(advice));
        record(json!({"notes": notes}));
        Ok(checked)
    }

    /// Gives the notes on the view too. `named` is the view that the picture's own file names.
    fn prove(
        &self,
        claimed: &Claimed,
        named: Option<View>,
        outputs: &Outputs,
    ) -> Result<(Checked, Vec<String>)> {
        let size = claimed.size;
        let given = self.view.map(|text| notation::view(Some(text), size)).transpose()?;
        let stored = self.stored.map(open_julia).transpose()?;
        let saved = [&named, &given].into_iter().flatten().find_map(|view| view.shown.clone());
        let coefficients = self.shown.clone().or(saved).and_then(|shown| shown.coefficients());
        let subject = match (&stored, coefficients) {
            (Some(stored), _) => stored.bundle.manifest.subject.clone(),
            (None, Some(coefficients)) => Subject::Julia(julia::subject(coefficients)?),
            (None, None) => Subject::Mandelbrot,
        };
        self.refuse_unfit_flags(&subject)?;
        let view = self.chosen_view(given, named, &subject, claimed)?;
        say_view(&view, size)?;

        let region = Region { view: view.rect.clone(), size: Some(size) };
        let is_the_same = |stored: &Bundle| {
            Claimed::stored(stored)
                .is_ok_and(|old| old.is_some_and(|x| x.claims_the_same_as(claimed)))
        };
        let level = self.level.unwrap_or(LEVEL);
        let words = self.words().view(&view.rect);
        let words = match (&stored, &subject) {
            (Some(stored), _) => words.flag("--in", &stored.bundle.digest),
            (None, Subject::Julia(_)) => words.subject(&subject).flag("--level", level),
            (None, Subject::Mandelbrot) => words,
        };
        // For M, it is noted with the method.
        let boundary = self.strategy.boundary && subject != Subject::Mandelbrot;
        let output = outputs.bundle(&subject, &region, is_the_same)?;
        output.reserve(AUDITED_PICTURE)?;
        let output = &output.noting(words.switch("--boundary", boundary));
        let scene = Scene { region, boundary: self.strategy.boundary };
        let draft = match (&stored, &subject) {
            (Some(stored), _) => julia::classify(stored, scene, output)?,
            (None, Subject::Julia(julia)) => {
                say(understood(julia, level))?;
                julia::prove(julia, Refinement::at(level), Some(scene), output)?.0
            }
            (None, Subject::Mandelbrot) => draft(&view, size, self.strategy, output)?,
        };
        Ok((claimed.audit(draft)?, view.notes))
    }

    /// The start of the request: how the picture is read.
    fn words(&self) -> Words {
        let words = Words::new("audit").word(FILE).each("--inside", &self.stated.inside);
        self.stated.switches().fold(words.each("--outside", &self.stated.outside), Words::word)
    }

    fn refuse_unfit_flags(&self, subject: &Subject) -> Result<()> {
        let iterations = self.strategy.iterations.map(|_| "--iterations");
        let (flag, set) = match subject {
            Subject::Julia(_) => (self.strategy.first_given().or(iterations), "a Julia set"),
            Subject::Mandelbrot => (self.level.map(|_| "--level"), "M: it needs --c or --poly"),
        };
        let refusal = |flag| Error::Input(format!("{flag} cannot be used with a picture of {set}"));
        flag.map(refusal).map_or(Ok(()), Err)
    }

    /// The user's view, or else the picture's own, or else the whole set. Its notes say where the
    /// files disagree with the choice.
    fn chosen_view(
        &self,
        given: Option<View>,
        named: Option<View>,
        subject: &Subject,
        claimed: &Claimed,
    ) -> Result<View> {
        let ours = Shown::of(subject);
        let mut view = match (given, named) {
            (Some(mut given), Some(named)) => {
                if named.rect != given.rect {
                    let theirs = show::view(&named.rect);
                    given.notes.push(format!("the picture's file names another view: {theirs}"));
                }
                if given.stops.iterations == Ok(None) {
                    given.stops = named.stops;
                }
                given.shown = named.shown.filter(|shown| *shown != ours).or(given.shown);
                given
            }
            (Some(view), None) | (None, Some(view)) => view,
            (None, None) => {
                // A Julia set is framed as the command `julia` frames it.
                let mut whole = notation::view(None, claimed.size)?;
                if let Subject::Julia(julia) = subject {
                    whole.rect = julia::whole_view(julia, claimed.size);
                }
                let note = "neither --view nor the file names a view, so the whole set is assumed";
                whole.notes.push(note.into());
                whole
            }
        };
        if view.is_downward && !claimed.conventions.layout.flipped[1] {
            view.notes.push("if the view's program drew the picture, pass --downward".into());
        }
        view.used_for(&ours).for_an_audit()
    }
}
