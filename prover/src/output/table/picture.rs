//! An escape-time bundle in colours. A pixel's colour depends on its entry alone, unless it is shaded
//! smoothly.

use mandelcert_certs::times::{Entry, SURVIVED, UNKNOWN};
use mandelcert_check::internal::{Colour, Question};

use super::{EscapeTable, smooth};
use crate::{
    error::Result,
    escape_time::is_escape,
    notation::show,
    output::{canvas, equalised::Equalised, render},
};

pub const NOT_CERTIFIED: &str = "the smooth shading between whole iterations is not certified";

const BLACK: Colour = [0; 3];
/// A lone gray pixel would be lost among so many colours.
const MAGENTA: Colour = [255, 0, 255];
/// The steps that the legend names.
const LANDMARKS: u32 = 13;

pub struct TablePicture<'a> {
    table: EscapeTable<'a>,
    digest: &'a str,
    palette: Equalised,
    /// What is added to each entry for a smooth shade.
    fractions: Option<Vec<f32>>,
}

impl<'a> TablePicture<'a> {
    pub fn of(table: EscapeTable<'a>, digest: &'a str) -> TablePicture<'a> {
        TablePicture { table, digest, palette: Equalised::over(table.steps()), fractions: None }
    }

    /// Without bands.
    pub fn smooth(self) -> Result<TablePicture<'a>> {
        Ok(TablePicture { fractions: Some(smooth::fractions(self.table)?), ..self })
    }

    pub fn legend(&self) -> Vec<(Colour, String)> {
        let Question { subject, bailout, .. } = self.table.question;
        let first = match is_escape(subject, bailout) {
            true => "escapes at iteration ",
            false => "passes the radius at iteration ",
        };
        let step = |(k, step): (usize, u32)| {
            let words = if k == 0 { first } else { "" };
            (self.palette.colour(step), format!("{words}{step}"))
        };
        let mut legend: Vec<_> =
            self.palette.landmarks(LANDMARKS).into_iter().enumerate().map(step).collect();
        let count = |kind: Entry| self.table.entries.iter().filter(|entry| **entry == kind).count();
        let steps = bailout.iterations;
        legend.push((BLACK, format!("no escape by iteration {steps}: {}", count(SURVIVED))));
        legend.push((MAGENTA, format!("unknown: {}", count(UNKNOWN))));
        legend
    }

    /// A PNG with the title and the legend below the pixels.
    pub fn with_legend(&self) -> Result<Vec<u8>> {
        let captions = self.captions();
        let radius = show::number(&self.table.question.bailout.escape_radius.0);
        let title = format!(
            "{}: the first iteration with |z| > {radius}, proved at each pixel's {}\nview {}{}",
            captions[0].1,
            self.table.point(),
            captions[1].1,
            self.fractions.as_ref().map_or(String::new(), |_| format!("\n{NOT_CERTIFIED}")),
        );
        let pixel = |column, row| self.colour(column, row);
        canvas::with_captions(self.table.size(), pixel, &self.legend(), &title, &captions)
    }

    /// A PNG of the pixels alone.
    pub fn bare(&self) -> Result<Vec<u8>> {
        canvas::bare(self.table.size(), &self.captions(), |column, row| self.colour(column, row))
    }

    fn captions(&self) -> Vec<(&'static str, String)> {
        let Question { subject, samples, .. } = self.table.question;
        let usual = render::captions(subject, &samples.view(), self.digest, self.legend());
        let warning = self.fractions.as_ref().map(|_| ("Warning", NOT_CERTIFIED.into()));
        usual.into_iter().chain(self.table.captions()).chain(warning).collect()
    }

    fn colour(&self, column: u32, row: u32) -> Colour {
        let number = self.table.number([column, row]);
        match (self.table.entries[number], &self.fractions) {
            (SURVIVED, _) => BLACK,
            (UNKNOWN, _) => MAGENTA,
            (step, None) => self.palette.colour(step.cast_unsigned()),
            (step, Some(fractions)) => {
                self.palette.between(f64::from(step) + f64::from(fractions[number]))
            }
        }
    }
}
