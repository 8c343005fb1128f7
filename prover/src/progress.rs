//! How work reports its progress and notes, and hears that it is cancelled. With no observer it is silent.

use std::{
    fmt::Display,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU64, Ordering},
    },
    time::{Duration, Instant},
};

use indicatif::HumanDuration;

use crate::error::{Error, Result};

static OF_PROCESS: OnceLock<Arc<dyn Observer>> = OnceLock::new();

thread_local! {
    static OF_THREAD: OnceLock<Arc<dyn Observer>> = const { OnceLock::new() };
}

pub const WORTH_A_FORECAST: Duration = Duration::from_secs(5);

pub trait Observer: Send + Sync {
    fn note(&self, text: &dyn Display);

    /// A line on how the request was understood.
    fn echo(&self, text: &dyn Display) {
        self.note(text);
    }

    /// Work begins that takes about this long on one core, and that can be interrupted.
    fn long_run(&self, time: Duration);

    /// The gauge is dropped when its task ends.
    fn begin(&self, gauge: &Arc<Gauge>);

    fn advanced(&self, _: &Gauge) {}

    fn is_cancelled(&self) -> bool {
        false
    }
}

/// The first observer stays for the life of the process.
pub fn observe(observer: impl Observer + 'static) {
    OF_PROCESS.get_or_init(|| Arc::new(observer));
}

/// Does the work on threads of its own, as many as rayon's current pool has, which report to `observer`.
pub fn observed<T: Send>(
    observer: Arc<dyn Observer>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let attach = move |_| OF_THREAD.with(|own| _ = own.set(observer.clone()));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads());
    let pool = pool.start_handler(attach).build();
    pool.map_err(|why| Error::System(format!("no threads: {why}")))?.install(work)
}

fn observer() -> Option<Arc<dyn Observer>> {
    OF_THREAD.with(|own| own.get().or(OF_PROCESS.get()).cloned())
}

pub fn note(text: impl Display) {
    observer().inspect(|observer| observer.note(&text));
}

/// Ends the work if it is cancelled.
pub fn proceed() -> Result<()> {
    if observer().is_some_and(|x| x.is_cancelled()) { Err(Error::Cancelled) } else { Ok(()) }
}

pub fn echo(text: impl Display) {
    observer().inspect(|observer| observer.echo(&text));
}

pub fn long_run(time: Duration) {
    observer().inspect(|observer| observer.long_run(time));
}

/// Says how long some work will take, unless that is short. `time` is that of the clock.
pub fn forecast(work: &str, time: Duration) {
    if time >= WORTH_A_FORECAST {
        note(format_args!("note: {work} will take about {}", HumanDuration(time)));
    }
}

/// How far a task is.
pub struct Gauge {
    pub label: String,
    pub started: Instant,
    /// 0 if the task cannot measure itself.
    total: AtomicU64,
    done: AtomicU64,
    /// The amount that an earlier run has done.
    passed_over: AtomicU64,
    /// The forecast for the task, with the work that follows it.
    expected: Option<Duration>,
}

impl Gauge {
    /// The share of the time that has passed, if anything tells it.
    pub fn share(&self) -> Option<f64> {
        let spent = self.started.elapsed().as_secs_f64();
        match self.expected.and(self.left()) {
            Some(left) => Some(spent / (spent + left.as_secs_f64()).max(1e-9)),
            None => self.amounts().map(|[done, passed_over, total]| (done + passed_over) / total),
        }
        .map(|share| share.min(1.0))
    }

    fn amounts(&self) -> Option<[f64; 3]> {
        let amounts = [&self.done, &self.passed_over, &self.total];
        Some(amounts.map(|x| x.load(Ordering::Relaxed) as f64)).filter(|[.., total]| *total > 0.0)
    }

    /// The share that is done, of what this run has to do.
    fn counted(&self) -> f64 {
        let share = |[done, passed_over, total]: [f64; 3]| done / (total - passed_over).max(1.0);
        self.amounts().map_or(0.0, share).min(1.0)
    }

    /// By the forecast while that lasts, since the quick parts of a task often come first.
    pub fn left(&self) -> Option<Duration> {
        let (spent, counted) = (self.started.elapsed(), self.counted());
        let by_pace =
            Duration::try_from_secs_f64(spent.as_secs_f64() * (1.0 - counted) / counted).ok();
        match self.expected {
            Some(expected) if expected > spent => Some((expected - spent).max(spent / 20)),
            Some(_) => by_pace.max(Some(spent / 20)),
            None => by_pace,
        }
    }
}

/// Work whose progress is shown until it is dropped. It takes amounts from any thread.
pub struct Task(Arc<Gauge>, Option<Arc<dyn Observer>>);

impl Task {
    pub fn new(label: impl Into<String>, total: u64) -> Task {
        Task::expecting(label, total, None)
    }

    /// `total` may be 0, for work that cannot measure itself.
    pub fn expecting(label: impl Into<String>, total: u64, expected: Option<Duration>) -> Task {
        let (label, started) = (label.into(), Instant::now());
        let [total, done, passed_over] = [total, 0, 0].map(AtomicU64::new);
        let gauge = Arc::new(Gauge { label, started, total, done, passed_over, expected });
        let observer = observer().inspect(|observer| observer.begin(&gauge));
        Task(gauge, observer)
    }

    pub fn advance(&self, amount: u64) {
        self.0.done.fetch_add(amount, Ordering::Relaxed);
        self.1.iter().for_each(|observer| observer.advanced(&self.0));
    }

    /// Ends the work if it is cancelled.
    pub fn proceed(&self) -> Result<()> {
        let is_cancelled = self.1.as_ref().is_some_and(|observer| observer.is_cancelled());
        if is_cancelled { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Advances by work that an earlier run has done, and which so tells nothing of the pace.
    pub fn pass_over(&self, amount: u64) {
        self.0.passed_over.fetch_add(amount, Ordering::Relaxed);
    }

    /// For a task that learns its size only after it has begun.
    pub fn set_total(&self, total: u64) {
        self.0.total.store(total, Ordering::Relaxed);
    }

    pub fn label(&self) -> &str {
        &self.0.label
    }

    /// The time that is left, once so much time and such a share have passed.
    pub fn left_after(&self, (time, share): (Duration, f64)) -> Option<Duration> {
        (self.0.counted() >= share && self.0.started.elapsed() >= time).then(|| self.0.left())?
    }
}
