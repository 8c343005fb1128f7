//! What an audit is asked: another program's picture or table, and how to read it.

use std::path::PathBuf;

use rug::Rational;

use super::{
    picture::Search,
    values::{Formula, Set, View},
};
use crate::output::audit::counts::{Rounding, Sample};

/// Counts the pixels of another program's picture or table that are confirmed, wrong and undecided.
///
/// `docs/audits.md` in the repository says what is read, and what each default is.
///
/// ```
/// use mandelcert::{AuditRequest, Prover};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("audit");
/// // The centres are 0 and 1/2, whose orbit passes 2 at the fifth iteration.
/// let mut request = AuditRequest::of_counts([2, 1], vec![0.0, 5.0]);
/// request.view = Some("0.25 @ 1".into());
/// let audit = Prover::new(directory).audit(request)?;
/// assert_eq!((audit.confirmed, audit.wrong, audit.undecided), (2, 0, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AuditRequest {
    pub(crate) source: Source,
    /// What it shows. By default that is the view which its file names, or else the whole set.
    pub view: Option<View>,
    /// By how many degrees that is turned about its centre, counterclockwise. By default it is turned as its
    /// file says.
    pub rotate: Option<Rational>,
    /// By default it is that of the file.
    pub set: Option<Set>,
    /// By default it is that of the file, or z^2 + c. With one, a set gives only its c.
    pub formula: Option<Formula>,
    /// For a picture of a Julia set that is in no bundle, the level of the cells. By default it is 11.
    pub level: Option<u32>,
    /// Of this, a table takes only `iterations`.
    pub search: Search,
    /// Whether its imaginary axis runs downward. By default that is as its program has it.
    pub downward: Option<bool>,
    /// Whether its real axis runs leftward.
    pub leftward: bool,
    /// Whether each of its rows is a column of the plane.
    pub transposed: bool,
    /// What the colours of a picture mean.
    pub picture: PictureReading,
    /// What the values of a table mean.
    pub table: TableReading,
    /// Where to draw the wrong pixels. By default that is `audit-map.png`, beside the bundle's files.
    pub map: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub(crate) enum Source {
    File(PathBuf),
    Counts([u32; 2], Vec<f64>),
}

impl AuditRequest {
    /// For the picture or the table in this file.
    pub fn of_file(path: impl Into<PathBuf>) -> AuditRequest {
        AuditRequest::of(Source::File(path.into()))
    }

    /// For a table of so many columns and rows, whose values come row by row.
    pub fn of_counts(size: [u32; 2], values: Vec<f64>) -> AuditRequest {
        AuditRequest::of(Source::Counts(size, values))
    }

    fn of(source: Source) -> AuditRequest {
        let (view, rotate, set, formula, level, search, downward, picture, table, map) =
            Default::default();
        let (leftward, transposed) = (false, false);
        AuditRequest {
            source,
            view,
            rotate,
            set,
            formula,
            level,
            search,
            downward,
            leftward,
            transposed,
            picture,
            table,
            map,
        }
    }
}

/// What a picture's colours claim. By default black is inside, white is outside, and gray claims nothing.
///
/// ```
/// let mut request = mandelcert::AuditRequest::of_file("blue.png");
/// request.picture.inside = vec![[0, 0, 128, 255]];
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PictureReading {
    /// Its colours, as red, green, blue and opacity. With no `outside`, all others are outside.
    pub inside: Vec<[u8; 4]>,
    /// With these, the other colours claim nothing.
    pub outside: Vec<[u8; 4]>,
    /// Whether the inside is white, and the outside black.
    pub white_inside: bool,
    /// Whether every other colour and gray is outside, as in a shaded picture.
    pub shaded: bool,
}

/// What a table's values claim. Each default is that of the program which wrote it, where that is known.
///
/// ```
/// let mut request = mandelcert::AuditRequest::of_file("counts.npy");
/// (request.table.offset, request.table.interior) = (Some(1), Some(1000.0));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableReading {
    /// An orbit escapes once |z| is above this. Otherwise it is 2.
    pub escape_radius: Option<Rational>,
    /// This is added to each count to get the escape time, where z_1 = c. Otherwise it is 0.
    pub offset: Option<i32>,
    /// For smooth counts, this is added too, before they are rounded.
    pub fraction: f64,
    /// The value that means no escape. Otherwise it is 0, or 1 in a mask.
    pub interior: Option<f64>,
    /// With none, a count that is not whole is refused, unless there is a `fraction`. It is then rounded down.
    pub round: Option<Rounding>,
    /// Otherwise it is [`Sample::Centre`].
    pub sample: Option<Sample>,
    /// Whether the table holds 1 for inside and 0 for outside.
    pub mask: bool,
    /// Whether the file is a picture whose gray levels are counts.
    pub counts: bool,
    /// A glitch is wrong for every point within so many pixels of its sample. By default it is 1/1024.
    pub tolerance: Option<Rational>,
}
