//! An escape-time bundle in colours. A pixel's colour depends on its entry alone.

use mandelcert_certs::times::{Entry, SURVIVED, UNKNOWN};
use mandelcert_check::internal::Colour;

use super::EscapeTable;
use crate::{
    error::Result,
    escape_time::is_escape,
    notation::show,
    output::{canvas, equalised::Equalised, render},
};

const BLACK: Colour = [0; 3];
/// A lone gray pixel would be lost among so many colours.
const MAGENTA: Colour = [255, 0, 255];
/// The steps that the legend names.
const LANDMARKS: u32 = 13;

pub struct TablePicture<'a> {
    table: EscapeTable<'a>,
    digest: &'a str,
    palette: Equalised,
}

impl<'a> TablePicture<'a> {
    pub fn of(table: EscapeTable<'a>, digest: &'a str) -> TablePicture<'a> {
        TablePicture { table, digest, palette: Equalised::over(table.steps()) }
    }

    pub fn legend(&self) -> Vec<(Colour, String)> {
        let EscapeTable { subject, bailout, .. } = self.table;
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
        let steps = self.table.bailout.iterations;
        legend.push((BLACK, format!("no escape by iteration {steps}: {}", count(SURVIVED))));
        legend.push((MAGENTA, format!("unknown: {}", count(UNKNOWN))));
        legend
    }

    /// A PNG with the title and the legend below the pixels.
    pub fn with_legend(&self) -> Result<Vec<u8>> {
        let captions = self.captions();
        let radius = show::number(&self.table.bailout.escape_radius.0);
        let title = format!(
            "{}: the first iteration with |z| > {radius}, proved at each pixel's centre\nview {}",
            captions[0].1, captions[1].1
        );
        let pixel = |column, row| self.colour(column, row);
        canvas::with_captions(self.table.size, pixel, &self.legend(), &title, &captions)
    }

    /// A PNG of the pixels alone.
    pub fn bare(&self) -> Result<Vec<u8>> {
        canvas::bare(self.table.size, &self.captions(), |column, row| self.colour(column, row))
    }

    fn captions(&self) -> [(&'static str, String); 4] {
        render::captions(self.table.subject, self.table.view, self.digest, self.legend())
    }

    fn colour(&self, column: u32, row: u32) -> Colour {
        match self.table.entry(column, row) {
            SURVIVED => BLACK,
            UNKNOWN => MAGENTA,
            step => self.palette.colour(step.cast_unsigned()),
        }
    }
}
