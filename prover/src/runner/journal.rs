//! Finished jobs, kept in one file of the workshop so that interrupted work can go on.
//!
//! The first line names the work. Each other line is a hash and the JSON that it is the hash of, which
//! holds a job's name and its result. So a line that was cut short or damaged is passed over, and its
//! job is done again.

use std::{
    collections::HashMap,
    fs,
    io::{BufRead, BufReader, Write},
    marker::PhantomData,
    os::unix::fs::FileExt,
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use base64::{Engine, prelude::BASE64_STANDARD_NO_PAD as BASE64};
use mandelcert_certs::{hash, part};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::DeserializeOwned};

use super::Store;
use crate::{
    disk::{folder_of, plain_file, sync, write_unsynced},
    error::{AtPath, Error, Result},
    progress::note,
};

/// Lines wait in memory until they hold so much work, or so many bytes. So a quick command writes none.
const WORTH_A_WRITE: (Duration, usize) = (Duration::from_millis(20), 1 << 20);
/// So much work is synced to the disk, and is kept if the command fails.
const WORTH_KEEPING: Duration = Duration::from_secs(30);
/// What stands before a job's name in a line: the hash, and ` ["`.
const BEFORE_THE_NAME: usize = 64 + 3;

/// The default is one that keeps nothing.
#[derive(Clone, Default)]
pub struct Journal {
    book: Option<Arc<Book>>,
    /// What the results of all its stages depend on, beside what the heading names.
    premises: String,
}

struct Book {
    path: PathBuf,
    heading: String,
    /// The file as an earlier run left it, and where each of its jobs begins and ends.
    earlier: Option<(fs::File, HashMap<String, [u64; 2]>)>,
    writer: Mutex<Writer>,
}

#[derive(Default)]
struct Writer {
    file: Option<fs::File>,
    lines: Vec<u8>,
    /// The work in all jobs so far, in those that are written, and in those that are synced.
    done: Duration,
    written: Duration,
    synced: Duration,
}

impl Journal {
    /// Goes on with the file at `path`, or else begins one with this `heading` when it is needed.
    pub fn open(path: PathBuf, heading: String) -> Result<Journal> {
        let earlier = match path.exists() {
            true => Some(plain_file().open(&path).and_then(index).at(&path)?),
            false => None,
        };
        if earlier.as_ref().is_some_and(|(_, jobs)| !jobs.is_empty()) {
            note("note: going on from where an earlier run was interrupted");
        }
        let book = Book { path, heading, earlier, writer: Mutex::default() };
        Ok(Journal { book: Some(Arc::new(book)), premises: String::new() })
    }

    /// The same journal, for stages that depend on this too.
    pub fn within(&self, premise: &str) -> Journal {
        Journal { book: self.book.clone(), premises: self.premises.clone() + premise }
    }

    /// The store for one stage. `stage` must hold all else that decides the results of its jobs.
    pub fn shelf<T>(&self, stage: &impl Serialize) -> Shelf<T> {
        let stage = part::encode(stage).unwrap_or_default();
        let mut name = hash(&[&stage, self.premises.as_bytes()].concat());
        name.truncate(16);
        Shelf { journal: self.clone(), name, results: PhantomData }
    }
}

fn index(file: fs::File) -> std::io::Result<(fs::File, HashMap<String, [u64; 2]>)> {
    let (mut jobs, mut start) = (HashMap::new(), 0);
    for line in BufReader::new(&file).split(b'\n') {
        let line = line?;
        let end = start + line.len() as u64;
        let name = line.get(BEFORE_THE_NAME..).and_then(|rest| rest.split(|b| *b == b'"').next());
        // A job that stands twice was damaged the first time.
        jobs.extend(
            name.filter(|_| start > 0).map(|x| (String::from_utf8_lossy(x).into(), [start, end])),
        );
        start = end + 1;
    }
    Ok((file, jobs))
}

impl Book {
    fn read<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        let (file, jobs) = self.earlier.as_ref()?;
        let [start, end] = *jobs.get(name)?;
        let mut line = vec![0; (end - start) as usize];
        file.read_exact_at(&mut line, start).ok()?;
        let (stated, json) = str::from_utf8(&line).ok()?.split_once(' ')?;
        let json = Some(json).filter(|json| hash(json.as_bytes()) == stated)?;
        serde_json::from_str::<(String, T)>(json).ok().map(|(_, result)| result)
    }

    fn add(&self, json: &[u8], took: Duration) -> Result<()> {
        let stated = hash(json);
        let writer = &mut *self.writer.lock().unwrap_or_else(PoisonError::into_inner);
        // The line break comes first, so that it ends a line that was cut short.
        [b"\n", stated.as_bytes(), b" ", json].iter().for_each(|x| writer.lines.extend(*x));
        writer.done += took;
        if writer.done - writer.written < WORTH_A_WRITE.0 && writer.lines.len() < WORTH_A_WRITE.1 {
            return Ok(());
        }
        let file = match &mut writer.file {
            Some(file) => file,
            unopened => unopened.insert(self.begin()?),
        };
        file.write_all(&std::mem::take(&mut writer.lines)).at(&self.path)?;
        writer.written = writer.done;
        if writer.done - writer.synced >= WORTH_KEEPING {
            writer.synced = writer.done;
            sync(&self.path)?;
            sync(folder_of(&self.path))?;
        }
        Ok(())
    }

    fn begin(&self) -> Result<fs::File> {
        if self.earlier.is_none() {
            write_unsynced(&self.path, self.heading.as_bytes())?;
        }
        plain_file().append(true).open(&self.path).at(&self.path)
    }
}

impl Drop for Book {
    /// A request that is soon found to be hopeless should not stand in the way of a better one.
    fn drop(&mut self) {
        let writer = self.writer.get_mut().unwrap_or_else(PoisonError::into_inner);
        let Some(mut file) = writer.file.take() else { return };
        file.write_all(&writer.lines).ok();
        drop(file);
        if self.earlier.is_none() && writer.done < WORTH_KEEPING {
            fs::remove_file(&self.path).ok();
        }
    }
}

/// The jobs of one stage in a journal.
pub struct Shelf<T> {
    journal: Journal,
    name: String,
    results: PhantomData<fn(T) -> T>,
}

impl<T> Shelf<T> {
    /// Whether an earlier run has written a line for the job, whole or not.
    pub fn has(&self, job: u64) -> bool {
        let earlier = self.journal.book.as_ref().and_then(|book| book.earlier.as_ref());
        earlier.is_some_and(|(_, jobs)| jobs.contains_key(&self.name_of(job)))
    }

    /// Whether an earlier run has finished any of its jobs.
    pub fn is_begun(&self) -> bool {
        let earlier = self.journal.book.as_ref().and_then(|book| book.earlier.as_ref());
        earlier.is_some_and(|(_, jobs)| jobs.keys().any(|name| name.starts_with(&self.name)))
    }

    fn name_of(&self, job: u64) -> String {
        format!("{}/{job}", self.name)
    }
}

impl<T: Serialize + DeserializeOwned + Send> Store for Shelf<T> {
    type Done = T;
    type Kept = T;

    fn recall(&self, job: u64) -> Option<T> {
        self.journal.book.as_ref().filter(|book| book.earlier.is_some())?.read(&self.name_of(job))
    }

    fn keep(&self, job: u64, done: T, took: Duration) -> Result<T> {
        let Some(book) = &self.journal.book else { return Ok(done) };
        let json = serde_json::to_vec(&(self.name_of(job), &done));
        book.add(&json.map_err(|why| Error::System(why.to_string()))?, took).map(|()| done)
    }
}

/// A result that is written as a part is, and then in Base64. That is far shorter and quicker than JSON.
pub struct Packed<T>(pub T);

impl<T: Serialize> Serialize for Packed<T> {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        let bytes = part::encode(&self.0).map_err(|why| serde::ser::Error::custom(why.0))?;
        out.serialize_str(&BASE64.encode(bytes))
    }
}

impl<'de, T: Serialize + DeserializeOwned> Deserialize<'de> for Packed<T> {
    fn deserialize<D: Deserializer<'de>>(text: D) -> std::result::Result<Self, D::Error> {
        let bytes = BASE64.decode(<&str>::deserialize(text)?).map_err(serde::de::Error::custom)?;
        part::decode(&bytes).map(Packed).map_err(|why| serde::de::Error::custom(why.0))
    }
}
