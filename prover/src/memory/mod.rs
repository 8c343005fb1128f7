//! Judging memory before it is taken, since an allocation that fails ends the program.
//!
//! Whatever an input can make large is first shown to `admit`, or grown by `reserve`.

mod limits;

use std::{
    fmt::{self, Display},
    sync::LazyLock,
};

use mandelcert_check::{Rejection, internal::Stop};

use self::limits::LIMITS;
use crate::{
    error::{Error, Result},
    progress::note,
    setting::MEMORY,
};

/// What is kept free for all the small allocations, which are not judged.
const SPARE: u64 = 16 << 20;
const SMALL: u64 = 1 << 20;

/// A limit on memory, and what is left of it.
#[derive(Clone, Copy)]
pub struct Room {
    limit: u64,
    name: &'static str,
    pub free: u64,
}

impl Room {
    /// Under the limit that leaves this process the least.
    pub fn now() -> Room {
        let rooms = LIMITS.iter().map(|limit| Room {
            limit: limit.bytes,
            name: limit.name,
            free: limit.bytes.saturating_sub(limit.used() + SPARE),
        });
        rooms.min_by_key(|room| room.free).expect("the machine's memory is always a limit")
    }

    /// A limit that the request sets.
    pub fn given(limit: u64) -> Room {
        static NAME: LazyLock<String> = LazyLock::new(|| MEMORY.to_string());
        Room { limit, name: &NAME, free: limit }
    }

    /// The sentence that refuses so many bytes.
    pub fn refusal(self, what: impl Display, bytes: u64) -> String {
        let Room { limit, name, free } = self;
        let (needed, allowed) = (Gigabytes(bytes), Gigabytes(limit));
        let left = (free < limit).then(|| format!(", of which {} is free", Gigabytes(free)));
        let left = left.unwrap_or_default();
        format!(
            "{what} would need about {needed} of memory, and the limit is {allowed} ({name}){left}"
        )
    }
}

struct Gigabytes(u64);

impl Display for Gigabytes {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let places = if self.0 < 10_000_000_000 { 1e3 } else { 10.0 };
        write!(out, "{} GB", (self.0 as f64 / 1e9 * places).round() / places)
    }
}

/// Refuses `what` unless so many bytes fit beside all that the process holds now.
pub fn admit(what: impl Display, bytes: u64) -> Result<()> {
    match (bytes > SMALL).then(Room::now) {
        Some(room) if bytes > room.free => Err(Error::Input(room.refusal(what, bytes))),
        _ => Ok(()),
    }
}

/// The same for work that takes `each` bytes for every pixel of a picture.
pub fn admit_pixels(what: &str, [width, height]: [u32; 2], each: u64) -> Result<()> {
    let bytes = (u64::from(width) * u64::from(height)).saturating_mul(each);
    admit(format_args!("{what} of {width}x{height} pixels"), bytes)
}

/// Makes room for `more` items in a list whose length cannot be foreseen.
pub fn reserve<T>(what: &str, list: &mut Vec<T>, more: usize) -> Result<()> {
    if list.capacity() - list.len() < more {
        let more = more.max(list.len() / 4);
        admit(format_args!("more of {what}"), (more * size_of::<T>()) as u64)?;
        list.reserve_exact(more);
    }
    Ok(())
}

/// The lists, one after another. Each is freed as soon as it is copied.
pub fn joined<T>(what: &str, lists: Vec<Vec<T>>) -> Result<Vec<T>> {
    let join = |mut all: Vec<T>, list: Vec<T>| {
        if all.is_empty() {
            return Ok(list);
        }
        reserve(what, &mut all, list.len())?;
        all.extend(list);
        Ok(all)
    };
    lists.into_iter().try_fold(Vec::new(), join)
}

/// Whether a limit counts a thread that does next to nothing.
pub fn are_threads_dear() -> bool {
    LIMITS.iter().any(|limit| limit.for_a_thread > 0)
}

/// The checker's library says only that the system refused it memory. This names the limit too.
pub fn explained(error: Error) -> Error {
    let Room { limit, name, .. } = Room::now();
    match error.to_string() {
        text if text.ends_with(&Rejection::from(Stop::OutOfMemory).to_string()) => {
            Error::Input(format!("{text}: the limit is {} ({name})", Gigabytes(limit)))
        }
        _ => error,
    }
}

/// How many threads to start, where 0 stands for rayon's choice. They are fewer than `wanted` where
/// merely having them would take over a third of a limit.
pub fn threads(wanted: usize) -> usize {
    let named = || std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok();
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let count =
        [Some(wanted), named()].into_iter().flatten().find(|n| *n > 0).unwrap_or_else(cores);
    let fitting = LIMITS.iter().filter_map(|limit| {
        Some(((limit.bytes / 3).checked_div(limit.for_a_thread)?.max(1) as usize, limit.name))
    });
    match fitting.min() {
        Some((most, name)) if most < count => {
            note(format_args!("note: {name} leaves room for only {most} of the {count} threads"));
            most
        }
        _ => wanted,
    }
}
