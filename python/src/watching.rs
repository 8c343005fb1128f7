//! Work on a thread of its own, so that Python's own thread can show progress and hear Ctrl-C.

use std::{
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    time::Duration,
};

use mandelcert::{Error, Prover, Watcher};
use pyo3::{exceptions::PyRuntimeError, prelude::*};

use crate::raised;

const BETWEEN_REPORTS: Duration = Duration::from_millis(50);
/// How long cancelled work is waited for. One long orbit may outlast that, and then ends by itself.
const GRACE: Duration = Duration::from_secs(1);

/// The notes that have not been reported, the task, and its share.
type News = (Vec<String>, String, Option<f64>);

#[derive(Default)]
struct Watch {
    news: Mutex<News>,
    is_cancelled: AtomicBool,
}

impl Watch {
    fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(&self) -> News {
        let (notes, task, share) = &mut *self.news();
        (std::mem::take(notes), task.clone(), *share)
    }
}

impl Watcher for Watch {
    fn note(&self, text: &str) {
        self.news().0.push(text.to_owned());
    }

    fn progress(&self, task: &str, share: Option<f64>) {
        let (_, old_task, old_share) = &mut *self.news();
        task.clone_into(old_task);
        *old_share = share;
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}

pub fn watched<T: Send + 'static>(
    py: Python,
    prover: Prover,
    report: &Bound<PyAny>,
    work: impl FnOnce(Prover) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (watch, (sender, mut receiver)) = (Arc::new(Watch::default()), mpsc::channel());
    let prover = prover.watcher(watch.clone());
    std::thread::Builder::new().spawn(move || sender.send(work(prover)).ok())?;
    let mut wait = |time| {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time))
    };
    loop {
        let outcome = wait(BETWEEN_REPORTS);
        if let Err(interruption) = py.check_signals().and_then(|()| report.call1(watch.take())) {
            watch.is_cancelled.store(true, Relaxed);
            drop(wait(GRACE));
            return Err(interruption);
        }
        match outcome {
            Ok(result) => return result.map_err(raised),
            Err(RecvTimeoutError::Timeout) => (),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the prover has failed"));
            }
        }
    }
}
