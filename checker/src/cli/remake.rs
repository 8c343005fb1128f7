//! Parts that were dropped, as a program of the caller's choice makes them again.
//!
//! The program is not trusted. Its bytes are compared with the manifest's hash, and checked as any are.

use std::{
    io::Read,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    sync::{OnceLock, mpsc},
    thread,
    time::Duration,
};

use mandelcert_certs::{File, hash};

use crate::{
    files::{Maker, steps_of},
    limits::Limit,
    memory::room_for,
    meter::STEPS_A_SECOND,
    options::Options,
    rejection::{Reason, Rejection, Result},
    stop::Stop,
};

/// Time is counted in ticks and not on the clock, so none passes while the check is suspended.
const TICK: Duration = Duration::from_millis(10);
const TICKS_A_SECOND: u64 = 100;

pub struct Program {
    program: PathBuf,
    /// The caller's limit `remake`.
    slowness: u64,
    failure: OnceLock<Rejection>,
}

/// A process that is ended when this is dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

impl Maker for Program {
    fn failure(&self) -> &OnceLock<Rejection> {
        &self.failure
    }

    /// Runs `PROGRAM remake -- DIRECTORY FILE`, which writes the part to its standard output.
    fn make(&self, directory: &Path, file: &File) -> Result<Vec<u8>> {
        self.still_needed()?;
        room_for(file.size, 4)?;
        let mut running = self.start(directory, file)?;
        let output = read_aside(&mut running, file.size)?;
        let bytes = self.wait_for(&output, file)?;
        let is_listed = bytes.len() as u64 == file.size && hash(&bytes) == file.blake3;

        // It has a second in which to fail, or to write too much. After that it is not needed.
        let status = (0..TICKS_A_SECOND).find_map(|_| {
            running.0.try_wait().ok().flatten().or_else(|| {
                thread::sleep(TICK);
                None
            })
        });
        let has_more = output.recv_timeout(TICK).is_ok_and(|more| !more.is_empty());
        // One that wrote too much fails when its output is closed.
        let why = if !has_more && status.is_some_and(|status| !status.success()) {
            "did not make the part: its command `remake`, with the directory and the part, says why"
        } else if has_more || !is_listed {
            "made another part than the manifest lists"
        } else {
            return Ok(bytes);
        };
        Err(Rejection::new(Reason::Dropped, format!("{} {why}", self.program.display())))
    }
}

impl Program {
    pub fn new(program: &Path, options: &Options) -> Program {
        let slowness = options.most(Limit::Remake);
        Program { program: program.to_owned(), slowness, failure: OnceLock::new() }
    }

    fn still_needed(&self) -> Result<()> {
        let given_up = |_| Err(Rejection::new(Reason::Unchecked, "another part has failed"));
        self.failure.get().map_or(Ok(()), given_up)
    }

    fn start(&self, directory: &Path, file: &File) -> Result<Running> {
        let mut command = Command::new(&self.program);
        command.args(["remake", "--"]).arg(directory).arg(&file.path);
        // What it has to say could pass for a verdict.
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
        command.spawn().map(Running).map_err(|error| {
            let program = self.program.display();
            let why = format!("--remake cannot run {program}: {error}; give the prover's path");
            Rejection::new(Reason::Usage, why)
        })
    }

    /// Waits `slowness` times as long as the part's check should take, with a quarter second added.
    fn wait_for(&self, output: &mpsc::Receiver<Vec<u8>>, file: &File) -> Result<Vec<u8>> {
        let check = steps_of([file]) / (STEPS_A_SECOND / TICKS_A_SECOND);
        let ticks = check.saturating_add(TICKS_A_SECOND / 4).saturating_mul(self.slowness);
        for _ in 0..ticks {
            self.still_needed()?;
            if let Ok(bytes) = output.recv_timeout(TICK) {
                return Ok(bytes);
            }
        }
        let past = Rejection::from(Stop::Past(Limit::Remake));
        let (program, seconds) = (self.program.display(), ticks / TICKS_A_SECOND);
        let why = format!("{program} did not make the part in {seconds} s, and is {past}");
        Err(Rejection::new(past.reason, why))
    }
}

/// Sends the first `size` bytes of the output, and then the next one. A read cannot be interrupted,
/// so it has a thread of its own.
fn read_aside(running: &mut Running, size: u64) -> Result<mpsc::Receiver<Vec<u8>>> {
    let mut out = running.0.stdout.take().ok_or(Stop::Defect)?;
    let (sender, receiver) = mpsc::channel();
    let read = move || {
        for most in [size, 1] {
            let mut bytes = Vec::new();
            // A read that fails shows in the hash.
            out.by_ref().take(most).read_to_end(&mut bytes).ok();
            sender.send(bytes).ok();
        }
    };
    thread::Builder::new().spawn(read).or(Err(Stop::OutOfMemory))?;
    Ok(receiver)
}
