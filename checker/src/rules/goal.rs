//! What a rule is asked, and what it may rely on.

use mandelcert_certs::Subject;

#[cfg(feature = "julia")]
use super::cell_graph::Cells;
#[cfg(feature = "julia")]
use crate::dynamics::trap::Traps;
use crate::{meter::Meter, options::Options, plane::Place};

/// What a rule may rely on besides its witness.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub subject: &'a Subject,
    /// Cells that have passed their own rule.
    #[cfg(feature = "julia")]
    pub cells: Option<&'a Cells>,
    /// The same for the traps of cycles.
    #[cfg(feature = "julia")]
    pub traps: Option<&'a Traps>,
    pub options: &'a Options,
}

impl<'a> Scope<'a> {
    pub fn new(subject: &'a Subject, options: &'a Options) -> Scope<'a> {
        Scope {
            subject,
            #[cfg(feature = "julia")]
            cells: None,
            #[cfg(feature = "julia")]
            traps: None,
            options,
        }
    }
}

/// What a rule is asked about, and the steps that it may take.
pub struct Goal<'a> {
    pub place: Place<'a>,
    pub scope: Scope<'a>,
    pub meter: &'a mut Meter,
}
