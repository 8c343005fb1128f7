//! Where a request is proved, and who watches.

use std::{
    fmt::Display,
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
    time::Duration,
};

use crate::{
    bundle::{Inputs, Output},
    error::Result,
    memory,
    numeric::simd,
    progress::{self, Gauge, Observer},
};

/// Proves requests, and writes each proof as a bundle into one directory.
///
/// Work that was interrupted or cancelled goes on, but for that on a point. A directory that holds anything else, or that another
/// call or command is writing, is refused. The work runs on rayon's current thread pool, or with a
/// [`Watcher`] on a new pool of the same size.
///
/// ```
/// use mandelcert::{PointRequest, Prover};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("point");
/// let prover = Prover::new(directory);
/// prover.point(PointRequest::new("-1".parse()?))?;
/// assert!(prover.point(PointRequest::new("1".parse()?)).is_err());
/// prover.force(true).point(PointRequest::new("1".parse()?))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Prover {
    directory: PathBuf,
    force: bool,
    watcher: Option<Arc<dyn Watcher>>,
}

/// Hears how a request is getting on, and may cancel it. Its methods are called often, from many
/// threads, and never from the caller's own.
///
/// ```
/// use std::sync::{Arc, atomic::{AtomicBool, Ordering::Relaxed}};
///
/// use mandelcert::{Error, PictureRequest, Prover, Watcher};
///
/// #[derive(Default)]
/// struct Impatient(AtomicBool);
///
/// impl Watcher for Impatient {
///     fn progress(&self, _task: &str, share: Option<f64>) {
///         self.0.fetch_or(share > Some(0.0), Relaxed);
///     }
///
///     fn is_cancelled(&self) -> bool {
///         self.0.load(Relaxed)
///     }
/// }
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("picture");
/// let prover = Prover::new(directory).watcher(Arc::new(Impatient::default()));
/// assert!(matches!(prover.picture(PictureRequest::new([32, 32])), Err(Error::Cancelled)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Watcher: Send + Sync {
    /// A line for people, such as how the request was understood, or a forecast. Its words may change.
    fn note(&self, _text: &str) {}

    /// A task has begun or advanced. `share` runs from 0 to 1, where the task can measure itself. A
    /// request has several tasks in turn, and one may be a part of another.
    fn progress(&self, _task: &str, _share: Option<f64>) {}

    /// Once this is true, the request ends with [`Error::Cancelled`](crate::Error::Cancelled), as soon as
    /// the jobs in hand are finished. The orbit of one point is a single job. A request whose bundle is in
    /// place already may end as usual.
    fn is_cancelled(&self) -> bool {
        false
    }
}

impl Prover {
    /// The directory is made if it is missing.
    pub fn new(directory: impl Into<PathBuf>) -> Prover {
        Prover { directory: directory.into(), force: false, watcher: None }
    }

    /// Whether to write there even if the directory holds something else. A bundle that it holds is then lost.
    pub fn force(self, force: bool) -> Prover {
        Prover { force, ..self }
    }

    /// Has `watcher` hear of each request.
    pub fn watcher(self, watcher: Arc<dyn Watcher>) -> Prover {
        Prover { watcher: Some(watcher), ..self }
    }

    pub(crate) fn own(&self, inputs: Inputs) -> Result<Output> {
        Output::own(&self.directory, self.force, inputs)
    }

    pub(crate) fn run<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        simd::admit()?;
        match &self.watcher {
            Some(watcher) => {
                progress::observed(Arc::new(Watched(watcher.clone(), false.into())), work)
            }
            None => work(),
        }
        .map_err(memory::explained)
    }
}

/// A search that is cut short leaves it to the next job to fail, so a cancel is remembered.
struct Watched(Arc<dyn Watcher>, AtomicBool);

impl Observer for Watched {
    fn note(&self, text: &dyn Display) {
        self.0.note(&text.to_string());
    }

    fn long_run(&self, time: Duration) {
        self.note(&format_args!(
            "note: this takes about {} of one core",
            indicatif::HumanDuration(time)
        ));
    }

    fn begin(&self, gauge: &Arc<Gauge>) {
        self.advanced(gauge);
    }

    fn advanced(&self, gauge: &Gauge) {
        self.0.progress(&gauge.label, gauge.share());
    }

    fn is_cancelled(&self) -> bool {
        if self.0.is_cancelled() {
            self.1.store(true, SeqCst);
        }
        self.1.load(SeqCst)
    }
}
