//! The audit of a picture.

use std::path::Path;

use mandelcert_certs::{Region, Subject};
use mandelcert_check::internal::Bundle;

use super::{
    audit_outputs::{Found, Outputs},
    audit_request::{AuditRequest, PictureReading},
    audit_table::{at_samples, refuse_whole_pixels},
    noted::FILE,
    picture::Search,
    point::USUAL_LEVEL,
    values::{self, Set, admit_level, echo_view, refuse, understood},
};
use crate::{
    bundle::{AUDITED_PICTURE, Checked, Words, blank},
    error::{Error, Result},
    julia::{self, Aim, Cycles, Refinement, Scene},
    names::Name,
    notation::{self, PictureFile, Shown, View, colour::Paint, counts::Counts, show},
    output::audit::{
        WrongPixel,
        picture::{
            Claimed, Conventions, Findings, Palette, Stated, about_the_palette, after_the_proof,
            before_the_proof,
        },
        reach,
    },
    progress::echo,
    setting::{
        BOUNDARY, C, COUNTS, DOWNWARD, ESCAPE_RADIUS, IN, INSIDE, INTERIOR, ITERATIONS, LEVEL,
        OFFSET, OUTSIDE, POLY, ROTATE, ROUND, SAMPLE, SHADED, TOLERANCE, VIEW, WHITE_INSIDE,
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

pub fn run(
    request: &AuditRequest,
    file: &Path,
    picture: Result<PictureFile>,
    outputs: &Outputs,
) -> Result<(Checked, Found)> {
    let AuditRequest { table, downward, leftward, transposed, .. } = request;
    let of_counts = [
        (table.offset.is_some() || table.fraction != 0.0, OFFSET),
        (table.interior.is_some(), INTERIOR),
        (table.round.is_some(), ROUND),
    ];
    refuse(of_counts, &format!("a picture, unless {COUNTS} says that its gray levels are counts"))?;
    admit_level(request.level)?;
    let PictureReading { ref inside, ref outside, white_inside, shaded } = request.picture;
    refuse([(white_inside && !inside.is_empty(), WHITE_INSIDE)], &INSIDE.to_string())?;
    refuse([(shaded && !outside.is_empty(), SHADED)], &OUTSIDE.to_string())?;
    let [inside, outside] = [inside, outside].map(|side| side.iter().copied().map(Paint).collect());
    let (downward, leftward, transposed) = (*downward, *leftward, *transposed);
    let stated = Stated { inside, outside, white_inside, shaded, downward, leftward, transposed };
    PictureAudit { file, view: values::text(&request.view), request, stated }.run(picture, outputs)
}

impl PictureAudit<'_> {
    fn run(&self, file: Result<PictureFile>, outputs: &Outputs) -> Result<(Checked, Found)> {
        let AuditRequest { set, formula, rotate, table, .. } = self.request;
        let of_samples = [
            (table.escape_radius.is_some(), ESCAPE_RADIUS),
            (table.sample.is_some(), SAMPLE),
            (table.tolerance.is_some(), TOLERANCE),
        ];
        let file = file?;
        let [width, height] = file.size;
        let size = if self.stated.transposed { [height, width] } else { file.size };
        // Settings in the picture that cannot be read do no harm if the user gives the view.
        let named =
            file.view(size).filter(|named| named.is_ok() || self.view.is_none()).transpose()?;
        let given = self.view.map(|text| notation::view(Some(text), size)).transpose()?;
        let saved = [&named, &given].into_iter().flatten().find_map(|view| view.shown.as_ref());
        let subject = match (set, formula) {
            (Some(set), None) => set.subject()?,
            _ => values::subject_of(values::shown(set.as_ref(), *formula, saved)?)?,
        };
        let is_turned = |view: &View| !view.clone().turned(rotate.as_ref()).is_upright();
        let is_turned =
            given.as_ref().or(named.as_ref()).map_or(rotate.iter().any(|x| *x != 0), is_turned);
        // No rule proves whole pixels of these.
        let is_sampled = is_turned || matches!(subject, Subject::Family(_));
        let maker = named.as_ref().or(given.as_ref().filter(|_| is_sampled));
        let mut conventions = Conventions::of(
            &file,
            self.stated.clone(),
            maker.is_some_and(|view| view.is_downward),
        )?;
        if let Subject::Rational(_) = subject {
            let Stated { inside, outside, white_inside, shaded, .. } = &self.stated;
            let colours = [
                (!inside.is_empty(), INSIDE),
                (!outside.is_empty(), OUTSIDE),
                (*white_inside, WHITE_INSIDE),
                (*shaded, SHADED),
            ];
            refuse(colours, "a picture of basins, whose colours are worked out")?;
            refuse([(is_turned, ROTATE)], "a picture of basins")?;
            conventions.palette = Some(Palette::default());
        }
        let claimed = Claimed::of(file, conventions)
            .map_err(|why| Error::Input(format!("{}: {why}", self.file.shown())))?;
        echo(format_args!("picture: {}, {}", self.file.shown(), claimed.conventions));
        let mut notes = [claimed.file.notes.clone(), before_the_proof(&claimed)].concat();
        if is_sampled {
            refuse_whole_pixels(self.request, "a picture that is turned, or of another formula")?;
            notes.push(
                "it is turned or of another formula, so it is audited at its samples, as a mask"
                    .into(),
            );
            let mut mask =
                Counts { is_mask: true, ..Counts::bare(claimed.file.size, claimed.mask()?, notes) };
            mask.program = maker.and_then(|view| view.sampling.program);
            mask.settings = claimed.file.settings().filter(|_| named.is_some());
            let request = AuditRequest {
                downward: Some(claimed.conventions.layout.flipped[1]),
                ..self.request.clone()
            };
            return at_samples(&request, Some(self.file), mask, self.colours(), outputs);
        }
        refuse(of_samples, "a picture whose whole pixels are proved")?;
        notes.iter().for_each(|note| echo(format_args!("note: {note}")));

        let (checked, claimed, about_the_view) =
            self.prove(claimed, [given, named], subject, outputs)?;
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
        let mut advice =
            about_the_palette(&findings, checked.derived.cycles.as_deref().unwrap_or_default());
        advice.extend(after_the_proof(&findings));
        found.lines.extend(advice.iter().map(|note| format!("note: {note}")));
        found.notes.extend(about_the_view.into_iter().chain(advice));
        Ok((checked, found))
    }

    /// Gives the claims that were counted, and the notes on the view. `named` is the view that the
    /// picture's own file names.
    fn prove(
        &self,
        mut claimed: Claimed,
        [given, named]: [Option<View>; 2],
        subject: Subject,
        outputs: &Outputs,
    ) -> Result<(Checked, Claimed, Vec<String>)> {
        let (size, AuditRequest { set, level, search, .. }) = (claimed.size, self.request);
        let stored = Set::open(set)?;
        let subject =
            stored.as_ref().map_or(subject, |stored| stored.bundle.manifest.subject.clone());
        let cycles =
            matches!(subject, Subject::Rational(_)).then(|| Cycles::find(&subject, None)).flatten();
        self.refuse_unfit_settings(&subject)?;
        let reach =
            named.as_ref().or(given.as_ref()).map_or(0, |view| reach(view, claimed.file.size));
        let view = self.chosen_view([given, named], &subject, cycles.as_ref(), &claimed)?;
        echo_view(&view, size);
        // Halving the pixels takes long, and could only confirm more of a picture that shows nothing.
        let search =
            Search { splits: search.splits.or(claimed.is_blank().then_some(0)), ..*search };

        let region = Region { view: view.rect.clone(), size: Some(size) };
        let is_the_same = |stored: &Bundle| {
            Claimed::stored(stored)
                .is_ok_and(|old| old.is_some_and(|x| x.claims_the_same_as(&claimed, reach > 0)))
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
            (None, Subject::Rational(_)) => {
                words.subject(&subject).switch(BOUNDARY, search.boundary)
            }
            // Its search notes the rest.
            (None, Subject::Mandelbrot | Subject::Family(_)) => words,
        };
        let output = outputs.bundle(&blank(subject.clone(), Some(region.clone())), is_the_same)?;
        output.reserve(AUDITED_PICTURE)?;
        let output = &output.noting(words);
        let scene = Scene { region, boundary: search.boundary };
        let draft = match (stored, &subject) {
            (Some(stored), _) => julia::classify(stored, scene, output)?,
            (None, Subject::Julia(julia)) => {
                echo(understood(&subject, level));
                julia::prove(julia, Refinement::at(level), Aim::Classify(scene), output)?.0
            }
            (None, Subject::Rational(_)) => {
                echo(understood(&subject, level));
                julia::prove_basins(&subject, cycles, scene, output)?
            }
            (None, Subject::Mandelbrot | Subject::Family(_)) => {
                search.draft(&view, size, output)?
            }
        };
        let (checked, mut notes) = (claimed.audit(draft, reach)?, view.notes());
        if claimed.excused() > 0 {
            notes.push(format!(
                "{} pixels are not counted as wrong, since the program's samples can lie in their neighbours",
                claimed.excused()
            ));
            notes.last().into_iter().for_each(|note| echo(format_args!("note: {note}")));
        }
        Ok((checked, claimed, notes))
    }

    /// The start of the request: what the colours mean.
    fn colours(&self) -> Words {
        let Stated { ref inside, ref outside, white_inside, shaded, .. } = self.stated;
        let words = Words::new("audit").word(FILE).each(INSIDE, inside).each(OUTSIDE, outside);
        words.switch(WHITE_INSIDE, white_inside).switch(SHADED, shaded)
    }

    /// The same with the axes.
    fn words(&self) -> Words {
        let axes = Stated { white_inside: false, shaded: false, ..self.stated.clone() };
        axes.switches().fold(self.colours(), |words, name| words.switch(name, true))
    }

    fn refuse_unfit_settings(&self, subject: &Subject) -> Result<()> {
        let AuditRequest { set, level, search, .. } = self.request;
        let level = [(level.is_some(), LEVEL)];
        if set.as_ref().and_then(Set::bundle).is_some() {
            refuse(level, "the cells of a bundle")?;
        }
        match subject {
            Subject::Julia(_) | Subject::Rational(_) => {
                values::refuse_a_level(subject, self.request.level)?;
                let iterations = (search.iterations.is_some(), ITERATIONS);
                refuse(
                    search.only_for_m().into_iter().chain([iterations]),
                    "a picture of a Julia set",
                )
            }
            Subject::Mandelbrot | Subject::Family(_) => {
                refuse(level, &format!("a picture of M: it needs {C} or {POLY}"))
            }
        }
    }

    /// The user's view, or else the picture's own, or else the whole set. Its notes say where the
    /// files disagree with the choice.
    fn chosen_view(
        &self,
        [given, named]: [Option<View>; 2],
        subject: &Subject,
        cycles: Option<&Cycles>,
        claimed: &Claimed,
    ) -> Result<View> {
        let ours = Shown::of(subject);
        let mut view = match (given, named) {
            (Some(mut given), Some(named)) => {
                if named.rect != given.rect {
                    let theirs = show::view(&named.rect);
                    given.remarks.push(format!("the picture's file names another view: {theirs}"));
                }
                if given.stops.iterations == Ok(None) {
                    given.stops = named.stops;
                }
                given.shown = named.shown.filter(|shown| *shown != ours).or(given.shown);
                given
            }
            // A picture with no view of its own is taken to be as wide as the view's program draws it.
            (Some(view), None) => view.with_own_width(),
            (None, Some(view)) => view,
            (None, None) => {
                // A Julia set is framed as the command `julia` frames it.
                let mut whole = notation::view(None, claimed.size)?;
                match subject {
                    Subject::Julia(julia) => whole.rect = julia::whole_view(julia, claimed.size),
                    Subject::Rational(_) => {
                        whole.rect =
                            julia::basins_view(cycles.map_or(&[], |x| &x.proved), claimed.size)
                    }
                    Subject::Mandelbrot | Subject::Family(_) => (),
                }
                whole.remarks.push(format!(
                    "neither {VIEW} nor the file names a view, so the whole set is assumed"
                ));
                whole
            }
        };
        if view.is_downward && !claimed.conventions.layout.flipped[1] {
            view.remarks.push(format!("if the view's program drew the picture, pass {DOWNWARD}"));
        }
        view.used_for(&ours).turned(self.request.rotate.as_ref()).for_an_audit()
    }
}
