//! The lock on an output directory. It is the system's lock on the workshop's mark, so it ends with
//! its process. Each holder writes a line into the mark, by which a second command can name it.

use std::{
    fs::{self, TryLockError},
    io::{self, ErrorKind, Read, Write},
    os::unix::fs::MetadataExt,
    path::Path,
    thread,
    time::Duration,
};

use rustix::process::{Pid, test_kill_process};

use crate::disk::{is_named, plain_file};

/// A holder signs just after it has locked, so a second command looks again a few times.
const LOOKS: u32 = 50;
const PAUSE: Duration = Duration::from_millis(20);
const LONGEST_COMMAND: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Alone,
    /// Beside others that only add files of their own, as the shards of one plan do.
    Shared,
}

pub struct Lock(fs::File);

pub enum Attempt {
    Taken(Lock),
    /// With the holder, in words.
    Refused(String),
    /// The last holder has removed the mark meanwhile.
    Gone,
}

impl Lock {
    /// Makes the mark if it is missing. Where the file system has no locks, everyone gets one.
    pub fn take(mark: &Path, access: Access) -> io::Result<Attempt> {
        let file = match plain_file().append(true).create(true).open(mark) {
            // A colleague's mark can be locked, though not signed.
            Err(why) if why.kind() == ErrorKind::PermissionDenied => {
                plain_file().open(mark).or(Err(why))?
            }
            Err(why) if why.kind() == ErrorKind::NotFound => return Ok(Attempt::Gone),
            opened => opened?,
        };
        for _ in 0..LOOKS {
            let locked = match access {
                Access::Alone => file.try_lock(),
                Access::Shared => file.try_lock_shared(),
            };
            if !matches!(locked, Err(TryLockError::WouldBlock)) {
                let is_there = is_named(&file, mark);
                return Ok(if is_there { Attempt::Taken(Lock(file)) } else { Attempt::Gone });
            }
            if let Some(holder) = holder(mark) {
                return Ok(Attempt::Refused(holder));
            }
            thread::sleep(PAUSE);
        }
        Ok(Attempt::Refused("another process".to_owned()))
    }

    /// Whether a holder has ended without giving the lock back, or shares it now.
    pub fn is_signed(&self) -> bool {
        self.0.metadata().is_ok_and(|mark| mark.len() > 0)
    }

    /// The line is only a courtesy, so a full disk is no error here.
    pub fn sign(&self, access: Access) {
        if self.has_one_name() {
            if access == Access::Alone {
                self.0.set_len(0).ok();
            }
            let words = std::env::args_os().map(|word| word.to_string_lossy().into_owned());
            let command = words.collect::<Vec<_>>().join(" ").replace(char::is_control, "?");
            let line = format!("{} {} {command:.LONGEST_COMMAND$}\n", std::process::id(), host());
            (&self.0).write_all(line.as_bytes()).ok();
        }
    }

    /// Takes the lock alone, if no other process shares it.
    pub fn is_last(&self) -> bool {
        !matches!(self.0.try_lock(), Err(TryLockError::WouldBlock))
    }

    pub fn unsign(&self) {
        if self.has_one_name() {
            self.0.set_len(0).ok();
        }
    }

    /// A file with a second name may be a user's.
    fn has_one_name(&self) -> bool {
        self.0.metadata().is_ok_and(|mark| mark.nlink() == 1)
    }
}

impl Drop for Lock {
    /// Closing would not do while another thread starts a program, which shares open files at first.
    fn drop(&mut self) {
        self.0.unlock().ok();
    }
}

fn host() -> String {
    rustix::system::uname().nodename().to_string_lossy().replace(' ', "-")
}

/// The last signer that is not known to have ended.
fn holder(mark: &Path) -> Option<String> {
    let mut lines = Vec::new();
    plain_file().open(mark).ok()?.take(1 << 24).read_to_end(&mut lines).ok()?;
    String::from_utf8_lossy(&lines).lines().rev().find_map(|line| {
        let (process, rest) = line.split_once(' ')?;
        let (process, (machine, command)) = (process.parse().ok()?, rest.split_once(' ')?);
        let pid = Some(process).filter(|number| *number > 0).and_then(Pid::from_raw)?;
        let has_ended = machine == host() && test_kill_process(pid) == Err(rustix::io::Errno::SRCH);
        let words = format!("`{command:.LONGEST_COMMAND$}` (process {process} on {machine:.64})");
        (!has_ended).then(|| words.replace(char::is_control, "?"))
    })
}
