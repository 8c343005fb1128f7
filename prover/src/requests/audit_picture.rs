//! The audit of a picture.

use std::path::Path;

use mandelcert_certs::{Region, Subject};
use mandelcert_check::internal::Bundle;

use super::{
    audit_outputs::{Found, Outputs},
    audit_request::{AuditRequest, PictureReading},
    noted::FILE,
    point::USUAL_LEVEL,
    values::{self, Set, admit_level, echo_view, refuse, understood},
};
use crate::{
    bundle::{AUDITED_PICTURE, Checked, Words},
    error::{Error, Result},
    julia::{self, Refinement, Scene},
    names::Name,
    notation::{self, PictureFile, Shown, View, colour::Paint, show},
    output::audit::{
        WrongPixel,
        picture::{Claimed, Conventions, Findings, Stated, after_the_proof, before_the_proof},
    },
    progress::echo,
    setting::{
        BOUNDARY, C, DOWNWARD, ESCAPE_RADIUS, IN, INSIDE, INTERIOR, ITERATIONS, LEVEL, OFFSET,
        OUTSIDE, POLY, ROUND, SAMPLE, SHADED, VIEW, WHITE_INSIDE,
    },
};

/// How many wrong pixels are printed.
const PRINTED: usize = 10;

struct PictureAudit<'a> {
    file: &'a Path,
    view: Option<&'a str>,
    request: &'a AuditRequest,
    stated: Stated,
}

pub fn run(request: &AuditRequest, file: &Path, outputs: &Outputs) -> Result<(Checked, Found)> {
    let AuditRequest { table, downward, leftward, transposed, .. } = request;
    let of_tables = [
        (table.escape_radius.is_some(), ESCAPE_RADIUS),
        (table.offset.is_some(), OFFSET),
        (table.interior.is_some(), INTERIOR),
        (table.round.is_some(), ROUND),
        (table.sample.is_some(), SAMPLE),
    ];
    refuse(of_tables, "a picture")?;
    admit_level(request.level)?;
    let PictureReading { ref inside, ref outside, white_inside, shaded } = request.picture;
    refuse([(white_inside && !inside.is_empty(), WHITE_INSIDE)], &INSIDE.to_string())?;
    refuse([(shaded && !outside.is_empty(), SHADED)], &OUTSIDE.to_string())?;
    let [inside, outside] = [inside, outside].map(|side| side.iter().copied().map(Paint).collect());
    let (downward, leftward, transposed) = (*downward, *leftward, *transposed);
    let stated = Stated { inside, outside, white_inside, shaded, downward, leftward, transposed };
    PictureAudit { file, view: values::text(&request.view), request, stated }.run(outputs)
}

impl PictureAudit<'_> {
    fn run(&self, outputs: &Outputs) -> Result<(Checked, Found)> {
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
        echo(format_args!("picture: {}, {}", self.file.shown(), claimed.conventions));
        let notes = [claimed.file.notes.clone(), before_the_proof(&claimed)].concat();
        notes.iter().for_each(|note| echo(format_args!("note: {note}")));

        let (checked, about_the_view) = self.prove(&claimed, named, outputs)?;
        let findings = Findings::of(&claimed, &checked)?;
        let spots = findings.wrong.iter().map(|pixel| claimed.spot(*pixel)).collect();
        let mut found = Found { notes, spots, ..Found::default() };
        let digest = &checked.bundle.digest[..12];
        let title = format!("Audit. This map is not certified; its counts are those of {digest}.");
        outputs.write_map(&findings.map().with_legend(&title)?, &mut found)?;
        found.lines.extend(findings.legend().iter().map(|(_, entry)| format!("  {entry}")));
        outputs.write_list(findings.list(), findings.wrong_pixels(), &mut found)?;
        for wrong in found.first.iter().take(PRINTED) {
            let (WrongPixel { column, row, claimed: drawn, proved, .. }, centre) =
                (wrong, wrong.centre());
            found.lines.push(format!(
                "  column {column}, row {row}, at {centre}: drawn {drawn}, proved {proved}"
            ));
        }
        let advice = after_the_proof(&findings);
        found.lines.extend(advice.iter().map(|note| format!("note: {note}")));
        found.notes.extend(about_the_view.into_iter().chain(advice));
        Ok((checked, found))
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
        let AuditRequest { set, level, search, .. } = self.request;
        let stored = Set::open(set)?;
        let saved = [&named, &given].into_iter().flatten().find_map(|view| view.shown.clone());
        let named_set = set.as_ref().map(Set::coefficients).transpose()?;
        let coefficients = named_set.or(saved.and_then(|shown| shown.coefficients()));
        let subject = match (&stored, coefficients) {
            (Some(stored), _) => stored.bundle.manifest.subject.clone(),
            (None, Some(coefficients)) => Subject::Julia(julia::subject(coefficients)?),
            (None, None) => Subject::Mandelbrot,
        };
        self.refuse_unfit_settings(&subject)?;
        let view = self.chosen_view(given, named, &subject, claimed)?;
        echo_view(&view, size);

        let region = Region { view: view.rect.clone(), size: Some(size) };
        let is_the_same = |stored: &Bundle| {
            Claimed::stored(stored)
                .is_ok_and(|old| old.is_some_and(|x| x.claims_the_same_as(claimed)))
        };
        let level = level.unwrap_or(USUAL_LEVEL);
        let words = self.words().view(&view.rect);
        let words = match (&stored, &subject) {
            (Some(stored), _) => {
                words.flag(IN, &stored.bundle.digest).switch(BOUNDARY, search.boundary)
            }
            (None, Subject::Julia(_)) => {
                words.subject(&subject).flag(LEVEL, level).switch(BOUNDARY, search.boundary)
            }
            // Its search notes the rest.
            (None, Subject::Mandelbrot) => words,
        };
        let output = outputs.bundle(&subject, &region, is_the_same)?;
        output.reserve(AUDITED_PICTURE)?;
        let output = &output.noting(words);
        let scene = Scene { region, boundary: search.boundary };
        let draft = match (&stored, &subject) {
            (Some(stored), _) => julia::classify(stored, scene, output)?,
            (None, Subject::Julia(julia)) => {
                echo(understood(julia, level));
                julia::prove(julia, Refinement::at(level), Some(scene), output)?.0
            }
            (None, Subject::Mandelbrot) => search.draft(&view, size, output)?,
        };
        Ok((claimed.audit(draft)?, view.notes))
    }

    /// The start of the request: how the picture is read.
    fn words(&self) -> Words {
        let words = Words::new("audit").word(FILE).each(INSIDE, &self.stated.inside);
        self.stated
            .switches()
            .fold(words.each(OUTSIDE, &self.stated.outside), |words, name| words.switch(name, true))
    }

    fn refuse_unfit_settings(&self, subject: &Subject) -> Result<()> {
        let AuditRequest { set, level, search, .. } = self.request;
        let level = [(level.is_some(), LEVEL)];
        if set.as_ref().and_then(Set::bundle).is_some() {
            refuse(level, "the cells of a bundle")?;
        }
        match subject {
            Subject::Julia(_) => {
                let iterations = (search.iterations.is_some(), ITERATIONS);
                refuse(
                    search.only_for_m().into_iter().chain([iterations]),
                    "a picture of a Julia set",
                )
            }
            Subject::Mandelbrot => {
                refuse(level, &format!("a picture of M: it needs {C} or {POLY}"))
            }
        }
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
                match subject {
                    Subject::Julia(julia) => whole.rect = julia::whole_view(julia, claimed.size),
                    Subject::Mandelbrot => (),
                }
                whole.notes.push(format!(
                    "neither {VIEW} nor the file names a view, so the whole set is assumed"
                ));
                whole
            }
        };
        if view.is_downward && !claimed.conventions.layout.flipped[1] {
            view.notes.push(format!("if the view's program drew the picture, pass {DOWNWARD}"));
        }
        view.used_for(&ours).for_an_audit()
    }
}
