//! Notes and progress on standard error.
//!
//! One thread shows the newest task, or else that work goes on. So no phase is silent, whether or not it
//! can measure itself.

use std::{
    fmt::Display,
    sync::{
        Arc, LazyLock, Mutex, PoisonError, Weak,
        mpsc::{self, RecvTimeoutError},
    },
    thread::JoinHandle,
    time::{Duration, Instant},
};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::{
    names::escaped,
    progress::{Gauge, note},
};

const TICK: Duration = Duration::from_millis(200);
/// Quicker work shows nothing.
const PATIENCE: Duration = Duration::from_millis(700);
/// How often a log file gets a line.
const LOG_INTERVAL: Duration = Duration::from_secs(10);
const BAR_WIDTH: usize = 30;

static TASKS: Mutex<Vec<Weak<Gauge>>> = Mutex::new(Vec::new());
/// It draws nothing unless standard error is a terminal.
static LINE: LazyLock<ProgressBar> = LazyLock::new(|| {
    let style = ProgressStyle::with_template("{wide_msg}").unwrap_or(ProgressStyle::default_bar());
    ProgressBar::no_length().with_style(style)
});
static IS_SHOWN: Mutex<bool> = Mutex::new(false);

pub fn show(gauge: &Arc<Gauge>) {
    let mut tasks = TASKS.lock().unwrap_or_else(PoisonError::into_inner);
    tasks.retain(|task| task.strong_count() > 0);
    tasks.push(Arc::downgrade(gauge));
}

/// A message may quote a stranger's file, which must not steer the terminal.
pub fn harmless(text: impl Display) -> String {
    escaped(&text.to_string(), &['\n', '\t'])
}

/// Writes to the terminal while the line of progress is out of the way.
pub fn uncovered<T>(write: impl FnOnce() -> T) -> T {
    let is_shown = IS_SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if *is_shown { LINE.suspend(write) } else { write() }
}

/// Shows progress until it is dropped.
pub struct Ticking(Option<(mpsc::Sender<()>, JoinHandle<()>)>);

pub fn start() -> Ticking {
    let (sender, stopped) = mpsc::channel();
    let show = move || {
        let (started, mut logged) = (Instant::now(), Instant::now());
        while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            let task = current();
            if !LINE.is_hidden() && started.elapsed() > PATIENCE {
                let working = || format!("working, {} s so far", started.elapsed().as_secs());
                let text = task.as_deref().map_or_else(working, line);
                let mut is_shown = IS_SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
                LINE.set_message(text);
                *is_shown = true;
            } else if let Some(task) = task.filter(|_| logged.elapsed() > LOG_INTERVAL)
                && let Some(share) = task.share()
            {
                logged = Instant::now();
                note(format_args!("{}: {:.0}%", task.label, 100.0 * share));
            }
        }
    };
    Ticking(std::thread::Builder::new().spawn(show).ok().map(|thread| (sender, thread)))
}

impl Drop for Ticking {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            thread.join().ok();
        }
        if std::mem::take(&mut *IS_SHOWN.lock().unwrap_or_else(PoisonError::into_inner)) {
            LINE.finish_and_clear();
        }
    }
}

/// The oldest task that can measure itself, since the others are parts of it. Failing that, the newest.
fn current() -> Option<Arc<Gauge>> {
    let tasks = TASKS.lock().unwrap_or_else(PoisonError::into_inner);
    let mut living = tasks.iter().filter_map(Weak::upgrade);
    living.clone().find(|task| task.share().is_some()).or_else(|| living.next_back())
}

fn line(task: &Gauge) -> String {
    let Some(share) = task.share() else {
        return format!("{}, {} s so far", task.label, task.started.elapsed().as_secs());
    };
    let bar = "#".repeat((share * BAR_WIDTH as f64) as usize);
    let left =
        task.left().map_or(String::new(), |left| format!(", {:#} left", HumanDuration(left)));
    format!("{} [{bar:BAR_WIDTH$}] {:.0}%{left}", task.label, 100.0 * share)
}
