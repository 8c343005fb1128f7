//! The entries of an escape-time bundle.

use mandelcert_certs::{Rect, Subject, manifest::Bailout, times::Entry};
use mandelcert_check::internal::Bundle;

use crate::bundle::{Checked, table_of};

/// The entries of an escape-time bundle, with what they are about.
#[derive(Clone, Copy)]
pub struct EscapeTable<'a> {
    pub subject: &'a Subject,
    pub view: &'a Rect,
    pub size: [u32; 2],
    pub bailout: &'a Bailout,
    /// Row by row from the top.
    pub entries: &'a [Entry],
}

impl<'a> EscapeTable<'a> {
    /// None for a bundle of another kind.
    pub fn of(checked: &'a Checked) -> Option<EscapeTable<'a>> {
        EscapeTable::with(&checked.bundle, checked.derived.table.as_ref()?)
    }

    pub fn with(bundle: &'a Bundle, entries: &'a [Entry]) -> Option<EscapeTable<'a>> {
        let (table, subject) = (table_of(bundle)?, &bundle.manifest.subject);
        let (view, size, bailout) = (&table.region.view, table.region.size?, &table.bailout);
        Some(EscapeTable { subject, view, size, bailout, entries })
    }

    pub fn entry(&self, column: u32, row: u32) -> Entry {
        self.entries[row as usize * self.size[0] as usize + column as usize]
    }

    /// The steps of the pixels that escape.
    pub fn steps(&self) -> impl Iterator<Item = u32> {
        self.entries.iter().filter(|entry| **entry > 0).map(|entry| entry.cast_unsigned())
    }

    /// The parameter of a Julia set.
    pub fn c(&self) -> Option<&'a Rect> {
        match self.subject {
            Subject::Mandelbrot => None,
            Subject::Julia(julia) => julia.parameter(),
        }
    }
}
