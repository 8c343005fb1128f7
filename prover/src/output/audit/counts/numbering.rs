//! What each value of a table claims.

use std::fmt;

use mandelcert_certs::times::{Entry, SURVIVED, UNKNOWN};

use crate::notation::counts::INTERIOR;

/// How a smooth count becomes a whole one.
///
/// ```
/// let mut request = mandelcert::AuditRequest::of_file("smooth.csv");
/// request.table.round = Some(mandelcert::Rounding::Up);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rounding {
    /// To the whole number below.
    Down,
    /// To the whole number above.
    Up,
    /// To the nearest whole number.
    Nearest,
}

impl Rounding {
    pub(crate) fn apply(self, value: f64) -> f64 {
        match self {
            Rounding::Down => value.floor(),
            Rounding::Up => value.ceil(),
            Rounding::Nearest => value.round(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Numbering {
    /// What is added to a count to make it our step.
    pub offset: f64,
    /// What is then done about a fraction.
    pub rounding: Option<Rounding>,
    /// The value that means no escape. `INTERIOR` always does.
    pub interior: f64,
    /// Whether every other value only says that there is an escape.
    pub is_mask: bool,
}

impl Numbering {
    pub fn marks_interior(self, value: f64) -> bool {
        value == self.interior || value == INTERIOR || value.is_nan() && self.interior.is_nan()
    }

    /// A value that is no step claims nothing. Only a smooth count can be below 0.
    pub fn entry(self, value: f64) -> Entry {
        let step = self.rounding.unwrap_or(Rounding::Down).apply(value + self.offset);
        if self.marks_interior(value) {
            SURVIVED
        } else if self.is_mask && value >= 0.0 {
            1
        } else if step >= 1.0 && (value >= 0.0 || value.fract() != 0.0) {
            step as Entry
        } else {
            UNKNOWN
        }
    }

    /// The last step that the mark of the interior speaks of. Where the mark is also a count, an
    /// orbit that escapes at that very step gets it too. The offset of smooth counts says nothing of that.
    pub fn last_step(self) -> u64 {
        let last = self.interior + if self.offset.fract() == 0.0 { self.offset } else { 0.0 } - 1.0;
        if self.interior > 0.0 && last >= 1.0 && !self.is_mask { last as u64 } else { u64::MAX }
    }
}

impl fmt::Display for Numbering {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.offset {
            _ if self.is_mask => write!(out, "a mask says only which orbits escape")?,
            0.0 => write!(out, "each count is an escape time")?,
            offset => write!(out, "a count n is the escape time n{offset:+}")?,
        }
        match self.interior {
            INTERIOR => write!(out, ", and the file marks the interior"),
            value => write!(out, ", and {value} marks the interior"),
        }
    }
}
