//! What can go wrong in the prover.

use std::path::Path;

use crate::names::Name;

/// Why a request was not met.
///
/// ```
/// assert!(matches!("1 + j + k".parse::<mandelcert::Place>(), Err(mandelcert::Error::Input(_))));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request, or a file that it names, is wrong. The program exits with 2.
    #[error("{0}")]
    Input(String),
    /// What was asked could not be proved, and the text says how far it got. Exit code 1.
    #[error("{0}")]
    Unproved(String),
    /// The system refused something, such as a write. Exit code 1.
    #[error("{0}")]
    System(String),
    /// The caller's [`Watcher`](crate::Watcher) has cancelled the work.
    #[error("the work was cancelled")]
    Cancelled,
}

impl Error {
    /// Bad input, told as a sentence that begins with a path.
    pub(crate) fn about(path: &Path, what: &str) -> Error {
        Error::Input(format!("{} {what}", path.shown()))
    }
}

pub type Result<T> = std::result::Result<T, Error>;

/// Names the file in an error of the system's.
pub trait AtPath<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> AtPath<T> for std::io::Result<T> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|error| Error::System(format!("{}: {error}", path.shown())))
    }
}
