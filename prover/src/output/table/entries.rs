//! The entries of an escape-time bundle.

use mandelcert_certs::times::{Entry, Jitter};
use mandelcert_check::internal::Question;

use crate::{bundle::Checked, notation::show, numeric::two_to};

/// The entries of an escape-time bundle, with what they are about.
#[derive(Clone, Copy)]
pub struct EscapeTable<'a> {
    pub question: &'a Question,
    /// Row by row from the top.
    pub entries: &'a [Entry],
}

impl<'a> EscapeTable<'a> {
    /// None for a bundle of another kind.
    pub fn of(checked: &'a Checked) -> Option<EscapeTable<'a>> {
        checked
            .derived
            .table
            .as_ref()
            .map(|table| EscapeTable { question: &table.question, entries: &table.entries })
    }

    pub fn size(&self) -> [u32; 2] {
        self.question.samples.size
    }

    pub fn number(&self, [column, row]: [u32; 2]) -> usize {
        row as usize * self.size()[0] as usize + column as usize
    }

    /// The jitter of a pixel's sample, in pixels.
    pub fn shift(&self, pixel: [u32; 2]) -> [f64; 2] {
        let units =
            self.question.samples.jitter.as_ref().and_then(|x| x.shifts(self.number(pixel) as u32));
        units.unwrap_or_default().map(|units| units as f64 * two_to(-i64::from(Jitter::PRECISION)))
    }

    /// What the point of a pixel is called.
    pub fn point(&self) -> &'static str {
        let samples = &self.question.samples;
        if samples.is_upright() && samples.jitter.is_none() { "centre" } else { "sample" }
    }

    /// The steps of the pixels that escape.
    pub fn steps(&self) -> impl Iterator<Item = u32> {
        self.entries.iter().filter(|entry| **entry > 0).map(|entry| entry.cast_unsigned())
    }

    /// What a file must say beside its view, for an audit to find the samples.
    pub fn captions(&self) -> impl Iterator<Item = (&'static str, String)> {
        let samples = &self.question.samples;
        let lattice = show::lattice(samples).map(|ways| ("Lattice", ways));
        lattice.into_iter().chain(samples.jitter.as_ref().map(|_| ("Jitter", "128".into())))
    }
}
