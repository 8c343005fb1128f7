//! Checks a mandelcert bundle.

use std::process::ExitCode;

use clap::Parser;
use mandelcert_check::{arguments::Arguments, command};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let threads = arguments.threads.map_or(0, usize::from);
    // Where the threads cannot be started, the calling thread does the work.
    let pool = |threads: usize| rayon::ThreadPoolBuilder::new().num_threads(threads);
    let run = || command::run(&arguments, &mut std::io::stdout());
    match pool(threads).build().or_else(|_| pool(1).use_current_thread().build()) {
        Ok(pool) => ExitCode::from(pool.install(run)),
        Err(_) => ExitCode::from(2),
    }
}
