//! The note of what made a bundle. It is outside the digest, so it is only its writer's word.

use std::{
    fmt::{Debug, Display},
    fs,
    path::Path,
};

use serde::{Deserialize, Serialize};

use crate::{
    disk::{link, read_beside, remove, write_unsynced},
    error::{AtPath, Result},
    names::shell_word,
    progress::note,
    setting::Setting,
};

pub const MADE_BY: &str = "made-by.json";
const MOST_BYTES: u64 = 1 << 20;
/// How many characters of a version, and of a request, are shown.
const SHOWN: [usize; 2] = [32, 1000];

/// A request as the words of a command line, with no path in it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Words(Vec<String>);

impl Words {
    pub fn new(command: &str) -> Words {
        Words::default().word(command)
    }

    pub fn word(mut self, word: impl Display) -> Words {
        self.0.push(word.to_string());
        self
    }

    pub fn flag(self, name: Setting, value: impl Display) -> Words {
        self.word(name.as_flag()).word(value)
    }

    /// The flag once for each value, and so not at all for `None`.
    pub fn each(self, name: Setting, values: impl IntoIterator<Item = impl Display>) -> Words {
        values.into_iter().fold(self, |words, value| words.flag(name, value))
    }

    /// The same for a variant of an enum, whose word is its name.
    pub fn choice(self, name: Setting, value: Option<impl Debug>) -> Words {
        self.each(name, value.map(|value| format!("{value:?}").to_lowercase()))
    }

    pub fn switch(self, name: Setting, is_on: bool) -> Words {
        if is_on { self.word(name.as_flag()) } else { self }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MadeBy {
    /// The prover's version.
    mandelcert: String,
    request: Words,
    /// An older prover may replace the bundle, and leave the note behind.
    digest: String,
}

impl MadeBy {
    /// The directory's note, if it has one about the bundle with this digest.
    pub fn of(directory: &Path, digest: &str) -> Option<MadeBy> {
        MadeBy::read(&directory.join(MADE_BY)).filter(|found| found.digest == digest)
    }

    fn read(path: &Path) -> Option<MadeBy> {
        serde_json::from_slice(&read_beside(path, MOST_BYTES)?).ok()
    }

    /// Whether the directory has no entry of that name but a note.
    pub fn is_replaceable(directory: &Path) -> bool {
        let path = directory.join(MADE_BY);
        fs::symlink_metadata(&path).is_err() || MadeBy::read(&path).is_some()
    }

    /// Writes into the workshop `staged` the note for `directory`, unless a user's file has its name.
    pub fn stage(staged: &Path, directory: &Path, request: &Words, digest: String) -> Result<()> {
        let path = staged.join(MADE_BY);
        if !MadeBy::is_replaceable(directory) {
            note(format_args!("note: {MADE_BY} is not mandelcert's, so the request is not noted"));
            return remove(&path);
        }
        // The bundle is there already, as after a kill, and it may now be the one that is gone on from.
        if MadeBy::of(directory, &digest).is_some() && request.0.contains(&digest) {
            return remove(&path).and_then(|()| link(&directory.join(MADE_BY), &path));
        }
        let mandelcert = env!("CARGO_PKG_VERSION").to_owned();
        let made_by = MadeBy { mandelcert, request: request.clone(), digest };
        let text = serde_json::to_string(&made_by).map_err(std::io::Error::from).at(&path)? + "\n";
        match request.0.is_empty() || text.len() as u64 > MOST_BYTES {
            true => remove(&path),
            false => write_unsynced(&path, text.as_bytes()),
        }
    }

    pub fn words(self) -> Words {
        self.request
    }

    /// As one short word, in ASCII.
    pub fn version(&self) -> String {
        shell_word(ascii(&self.mandelcert.chars().take(SHOWN[0]).collect::<String>()))
    }

    /// One line of ASCII in which a shell finds only words, unless it is too long to show.
    pub fn command(&self) -> String {
        let words: Vec<String> = self.request.0.iter().map(|x| shell_word(ascii(x))).collect();
        match format!("mandelcert {}", words.join(" ")) {
            line if line.len() <= SHOWN[1] => line,
            _ => format!("too long to show: see {MADE_BY}"),
        }
    }
}

fn ascii(text: &str) -> String {
    let shown = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => c.escape_default().to_string(),
    };
    text.chars().map(shown).collect()
}
