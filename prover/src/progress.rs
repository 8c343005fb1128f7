//! How the library reports progress and notes. It is silent until an observer is set.

use std::{
    fmt::Display,
    sync::{
        Arc, OnceLock, Weak,
        atomic::{AtomicU64, Ordering},
    },
    time::{Duration, Instant},
};

use indicatif::HumanDuration;

static OBSERVER: OnceLock<&dyn Observer> = OnceLock::new();

pub const WORTH_A_FORECAST: Duration = Duration::from_secs(5);

pub trait Observer: Sync {
    fn note(&self, text: &dyn Display);
    /// Work begins that takes about this long on one core, and that can be interrupted.
    fn long_run(&self, time: Duration);
    /// The gauge is dropped when its task ends.
    fn begin(&self, gauge: Weak<Gauge>);
}

/// The first observer stays for the life of the process.
pub fn observe(observer: &'static dyn Observer) {
    OBSERVER.get_or_init(|| observer);
}

pub fn note(text: impl Display) {
    OBSERVER.get().inspect(|observer| observer.note(&text));
}

pub fn long_run(time: Duration) {
    OBSERVER.get().inspect(|observer| observer.long_run(time));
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
pub struct Task(Arc<Gauge>);

impl Task {
    pub fn new(label: impl Into<String>, total: u64) -> Task {
        Task::expecting(label, total, None)
    }

    /// `total` may be 0, for work that cannot measure itself.
    pub fn expecting(label: impl Into<String>, total: u64, expected: Option<Duration>) -> Task {
        let (label, started) = (label.into(), Instant::now());
        let [total, done, passed_over] = [total, 0, 0].map(AtomicU64::new);
        let gauge = Arc::new(Gauge { label, started, total, done, passed_over, expected });
        OBSERVER.get().inspect(|observer| observer.begin(Arc::downgrade(&gauge)));
        Task(gauge)
    }

    pub fn advance(&self, amount: u64) {
        self.0.done.fetch_add(amount, Ordering::Relaxed);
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
