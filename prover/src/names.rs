//! Names of files in messages. A name may be a stranger's, so it must not start a line, steer the
//! terminal, or act in a shell into which a command is pasted.

use std::{ffi::OsStr, path::Path};

pub trait Name {
    /// For a sentence.
    fn shown(&self) -> String;
    /// For a command: one word of a shell, which no program takes for a flag.
    fn as_argument(&self) -> String;
}

impl Name for Path {
    fn shown(&self) -> String {
        escaped(&self.to_string_lossy(), &[])
    }

    fn as_argument(&self) -> String {
        let is_like_a_flag = self.as_os_str().as_encoded_bytes().starts_with(b"-");
        shell_word(if is_like_a_flag { Path::new(".").join(self) } else { self.to_owned() })
    }
}

/// The text with an escape for each character that is not visible, other than those that are `kept`.
pub fn escaped(text: &str, kept: &[char]) -> String {
    let shown = |c: char| match is_visible(c) || kept.contains(&c) {
        true => c.to_string(),
        false => c.escape_default().to_string(),
    };
    text.chars().map(shown).collect()
}

fn is_visible(c: char) -> bool {
    matches!(c, ' '..='~') || c.escape_debug().len() == 1
}

/// Text that a shell reads as this one word.
pub fn shell_word(word: impl AsRef<OsStr>) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "._-+/".contains(c);
    match word.as_ref().to_str().filter(|text| text.chars().all(is_visible)) {
        Some(text) if !text.is_empty() && text.chars().all(is_plain) => text.to_owned(),
        Some(text) => format!("'{}'", text.replace('\'', r"'\''")),
        None => format!("$'{}'", word.as_ref().as_encoded_bytes().escape_ascii()),
    }
}
