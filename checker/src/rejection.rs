//! Why a bundle is not accepted.

use mandelcert_certs::Malformed;
use serde::Serialize;

use crate::{rules::Rule, stop::Stop};

/// The kinds of [`Rejection`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Malformed, a wrong hash, a missing file, a failed claim or an unmet expectation.
    Invalid,
    /// Wrong usage, or no bundle at that path.
    Usage,
    /// A newer format version, past a limit, out of memory, a feature that this checker was built
    /// without, parts that were dropped, or a file that cannot be read. The bundle may well be right.
    Declined,
}

/// What went wrong, for code to act on. A message is only for people.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The caller's arguments are wrong, or name no bundle.
    Usage,
    NewerFormat,
    /// A file is not the one that the manifest lists.
    Damaged,
    /// A part was dropped, and has not been made again.
    Dropped,
    /// A file was not checked: the system refused to read it, or the check passed it over.
    Unchecked,
    /// The bundle does not claim what the caller expects.
    Unmet,
    /// The bytes are not what the format allows, or a claim does not follow from them.
    Faulty,
    /// A rule gave no result.
    Stopped(Stop),
}

impl Reason {
    fn kind(self) -> Kind {
        match self {
            Reason::Usage => Kind::Usage,
            Reason::Damaged | Reason::Faulty | Reason::Unmet => Kind::Invalid,
            Reason::Stopped(Stop::Fails(_) | Stop::OutOfSteps) => Kind::Invalid,
            Reason::NewerFormat | Reason::Dropped | Reason::Unchecked => Kind::Declined,
            Reason::Stopped(
                Stop::Overflow | Stop::Past(_) | Stop::Needs(_) | Stop::OutOfMemory | Stop::Defect,
            ) => Kind::Declined,
        }
    }
}

/// Why a bundle is not accepted. Its texts are printable ASCII, whatever the bundle holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rejection {
    /// Whether the bundle is wrong, absent, or more than this checker takes on.
    #[serde(skip)]
    pub kind: Kind,
    /// The file at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The witness or the claim that failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub claim: Option<String>,
    /// The rule that it failed, as `spec/` names it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<&'static str>,
    /// What is wrong.
    pub message: String,
    #[serde(skip)]
    pub(crate) reason: Reason,
}

impl Rejection {
    pub(crate) fn new(reason: Reason, message: impl AsRef<str>) -> Rejection {
        let message = printable(message.as_ref());
        Rejection { kind: reason.kind(), file: None, claim: None, rule: None, message, reason }
    }

    pub(crate) fn invalid(message: impl AsRef<str>) -> Rejection {
        Rejection::new(Reason::Faulty, message)
    }

    /// A file that is there and cannot be read is no fault of the bundle's.
    pub(crate) fn unreadable(error: std::io::Error) -> Rejection {
        match error.kind() == std::io::ErrorKind::NotFound {
            true => Rejection::invalid("it is missing"),
            false => Rejection::new(Reason::Unchecked, format!("it cannot be read: {error}")),
        }
    }

    /// `rule` stopped at the witness that `claim` names.
    pub(crate) fn of_rule(rule: Rule, claim: impl ToString, stop: Stop) -> Rejection {
        Rejection { rule: Some(rule.name()), ..Rejection::from(stop).of_claim(claim) }
    }

    pub(crate) fn in_file(self, path: &str) -> Rejection {
        Rejection { file: Some(printable(path)), ..self }
    }

    pub(crate) fn of_claim(self, claim: impl ToString) -> Rejection {
        Rejection { claim: Some(claim.to_string()), ..self }
    }
}

impl std::fmt::Display for Rejection {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        for place in [self.file.as_deref(), self.claim.as_deref(), self.rule].iter().flatten() {
            write!(out, "{place}: ")?;
        }
        write!(out, "{}", self.message)
    }
}

impl std::error::Error for Rejection {}

impl From<Malformed> for Rejection {
    fn from(Malformed(message): Malformed) -> Rejection {
        Rejection::invalid(message)
    }
}

impl From<Stop> for Rejection {
    fn from(stop: Stop) -> Rejection {
        let message = match stop {
            Stop::Fails(message) => message,
            Stop::Overflow => "a number is too large",
            Stop::Past(limit) => &format!("past the limit on {limit}"),
            Stop::Needs(feature) => {
                &format!("this checker was built without the feature {feature}")
            }
            Stop::OutOfSteps => "it is not proved within the declared steps",
            Stop::OutOfMemory => "a file, a table or the tree does not fit in memory",
            Stop::Defect => "the checker has met a defect of its own: please report this bundle",
        };
        Rejection::new(Reason::Stopped(stop), message)
    }
}

/// Text from a bundle, with everything escaped that could steer a terminal or start a line.
pub fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => c.escape_default().to_string(),
    };
    text.chars().take(4096).map(shown).collect()
}

pub type Result<T, E = Rejection> = std::result::Result<T, E>;

/// Does some work on one file. An error names that file.
pub fn within<T>(path: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    work().map_err(|rejection| rejection.in_file(path))
}

/// A guard on the bundle as a whole.
pub fn require(condition: bool, otherwise: &str) -> Result<()> {
    if condition { Ok(()) } else { Err(Rejection::invalid(otherwise)) }
}
