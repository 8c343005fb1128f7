//! The batches that the rule has finished, kept on disk so that interrupted work can go on.
//!
//! The first line names the picture. Each other line is a hash and the JSON that it is the hash
//! of, so a line that was cut short or damaged is passed over, and its batch is run again.

use std::{
    collections::HashMap,
    fs,
    io::{BufRead, BufReader, Read, Write},
    path::PathBuf,
    sync::Mutex,
};

use mandelcert_certs::{hash, times::Entry};
use serde::{Deserialize, Serialize};

use crate::{
    bundle::{JOURNAL, Output},
    disk::write_atomically,
    error::{AtPath, Result},
    progress::note,
};

/// What the rule gave for some pixels.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Batch {
    pub entries: Vec<Entry>,
    /// The steps of the pixels that were proved, and of the others.
    pub steps: u64,
    pub wasted: u64,
}

pub struct Journal {
    path: PathBuf,
    file: Mutex<fs::File>,
    earlier: HashMap<String, Batch>,
}

impl Journal {
    /// Whether the output holds a journal of the picture with this name.
    pub fn is_about(output: &Output, picture: &str) -> bool {
        let mut head = vec![0; picture.len()];
        let file = fs::File::open(output.workshop().join(JOURNAL));
        file.and_then(|mut file| file.read_exact(&mut head)).is_ok() && head == picture.as_bytes()
    }

    /// Opens the workshop's journal, which must be about this picture, or begins one.
    pub fn open(output: &Output, picture: &str) -> Result<Journal> {
        let path = output.workshop().join(JOURNAL);
        if !path.exists() {
            write_atomically(&path, picture.as_bytes())?;
        }
        let file = fs::File::options().read(true).append(true).open(&path).at(&path)?;
        let mut earlier = HashMap::new();
        for line in BufReader::new(&file).split(b'\n') {
            earlier.extend(parse(&line.at(&path)?));
        }
        if !earlier.is_empty() {
            note("note: going on from where an earlier run was interrupted");
        }
        Ok(Journal { path, file: Mutex::new(file), earlier })
    }

    pub fn recall(&self, name: &str) -> Option<Batch> {
        self.earlier.get(name).cloned()
    }

    pub fn record(&self, name: &str, batch: &Batch) -> Result<()> {
        let json = serde_json::to_string(&(name, batch)).unwrap_or_default();
        // The line break comes first, so that it ends a line that was cut short.
        let line = format!("\n{} {json}", hash(json.as_bytes()));
        let mut file = self.file.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        file.write_all(line.as_bytes()).at(&self.path)
    }
}

fn parse(line: &[u8]) -> Option<(String, Batch)> {
    let (stated, json) = str::from_utf8(line).ok()?.split_once(' ')?;
    serde_json::from_str(json).ok().filter(|_| hash(json.as_bytes()) == stated)
}
