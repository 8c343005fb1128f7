//! Files of entries of the form `name { key=value ... }`, as Fractint and Ultra Fractal save them.

use super::saved::{Setting, Settings};
use crate::notation::{
    refusal::{Parsed, at_line, quote},
    text::numbered,
};

pub struct Entry {
    name: String,
    pub line: usize,
    pub settings: Settings,
}

/// The entry of this name, or else the only one. A word that ends in a colon is a setting with no value.
pub fn entry(text: &str, wanted: Option<&str>) -> Parsed<Entry> {
    choose(entries(text)?, wanted)
}

fn choose(mut entries: Vec<Entry>, wanted: Option<&str>) -> Parsed<Entry> {
    let names: Vec<String> = entries.iter().take(8).map(|entry| quote(&entry.name)).collect();
    let names = names.join(", ") + if entries.len() > names.len() { ", ..." } else { "" };
    match (wanted, entries.len()) {
        (_, 0) => Err("it has no entry of the form 'name { ... }'".into()),
        (None, 1) => Ok(entries.remove(0)),
        (None, count) => Err(format!("it has {count} entries ({names}): choose one as FILE/ENTRY")),
        (Some(name), _) => {
            let found = entries.into_iter().find(|entry| entry.name.eq_ignore_ascii_case(name));
            found.ok_or(format!("it has no entry {}, only {names}", quote(name)))
        }
    }
}

fn entries(text: &str) -> Parsed<Vec<Entry>> {
    let mut entries = Vec::new();
    let mut open: Option<Entry> = None;
    let mut name = String::new();
    for (line, text) in joined_lines(text) {
        for piece in text.split_inclusive(['{', '}']) {
            let words = piece.trim_end_matches(['{', '}']);
            if let Some(entry) = &mut open {
                entry.settings.0.extend(words.split_whitespace().filter_map(|word| {
                    let is_bare = word.eq_ignore_ascii_case("reset") || word.ends_with(':');
                    let (key, value) = word.split_once('=').or(is_bare.then_some((word, "")))?;
                    Some(Setting::new(line, &key.to_ascii_lowercase(), value))
                }));
            } else if !words.trim().is_empty() {
                name = words.trim().into();
            }
            if piece.ends_with('}') {
                entries.extend(open.take());
            } else if piece.ends_with('{') && open.is_none() {
                let name = std::mem::take(&mut name);
                open = Some(Entry { name, line, settings: Settings::default() });
            }
        }
    }
    if let Some(entry) = open {
        return Err(at_line(entry.line, format!("the entry {} has no '}}'", quote(&entry.name))));
    }
    // The same braces hold remarks and formulas.
    entries.retain(|entry| {
        let name = entry.name.to_ascii_lowercase();
        let other = ["frm:", "ifs:", "lsys:"].iter().any(|kind| name.starts_with(kind));
        let has_keys = entry.settings.0.iter().any(|setting| !setting.name.ends_with(':'));
        !other && name != "comment" && has_keys
    });
    Ok(entries)
}

/// Lines without their comments. One that ends in a backslash goes on in the next.
fn joined_lines(text: &str) -> Vec<(usize, String)> {
    let mut lines: Vec<(usize, String)> = Vec::new();
    for (line, text) in numbered(text) {
        let text = text.split(';').next().unwrap_or(text).trim();
        match lines.last_mut() {
            _ if text.is_empty() => (),
            Some((_, last)) if last.ends_with('\\') => {
                last.pop();
                last.push_str(text);
            }
            _ => lines.push((line, text.into())),
        }
    }
    lines
}
