//! What the program says on standard error while it works.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use crate::{bundle::Bundle, meter::STEPS_A_SECOND};

/// More work than this is announced before it starts. A bundle of version 1 that is made to be
/// slow takes up to 250 times its estimate, which is then still under an hour.
const LONG: u64 = 8 * STEPS_A_SECOND;
/// A log gets a line after so many seconds, and then at twice this interval.
const LOG_SECONDS: u64 = 5;

/// Unlike `eprint!`, this cannot panic.
pub fn warn(text: &str) {
    std::io::stderr().write_all(text.as_bytes()).ok();
}

fn time(seconds: u128) -> String {
    if seconds < 120 { format!("{seconds} s") } else { format!("{} min", seconds.div_ceil(60)) }
}

/// Announces long work on the bundle, and shows how far it is: as a bar on a terminal, or in lines.
#[expect(clippy::arithmetic_side_effects, reason = "two words hold these, and 1 <= total >= done")]
pub fn announce(bundle: &Bundle, total: u64) -> impl Fn(u64) + Sync + use<> {
    if total > LONG {
        let time = time((total / STEPS_A_SECOND).into());
        let is_made = bundle.maker.is_some() && bundle.has_dropped_parts();
        let more = if is_made { ", and about as long to make the parts again" } else { "" };
        warn(&format!("note: this takes {total} steps, about {time} of one core{more}\n"));
    }
    let (start, done, has_bar) =
        (Instant::now(), AtomicU64::new(0), std::io::stderr().is_terminal());
    let logged = AtomicU64::new(0);
    move |steps| {
        let done = u128::from(done.fetch_add(steps, Ordering::Relaxed)) + u128::from(steps);
        let (total, elapsed) = (u128::from(total).max(done).max(1), start.elapsed());
        let left = || time(elapsed.as_millis() * (total - done) / done.max(1) / 1000);
        let line = (elapsed.as_secs() / LOG_SECONDS).div_ceil(2);
        if has_bar && elapsed.as_secs() > 0 {
            let bar = "#".repeat(usize::try_from(done * 30 / total).unwrap_or(0));
            let line = format!("checking [{bar:30}] {} left", left());
            warn(&format!("{:60}\r", if done < total { &line } else { "" }));
        } else if logged.fetch_max(line, Ordering::Relaxed) < line {
            warn(&format!("checking: {}%, {} left\n", done * 100 / total, left()));
        }
    }
}
