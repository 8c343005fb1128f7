//! The one place where a text file's bytes become characters.

use std::{fs::File, io::Read, path::Path};

use super::refusal::Parsed;
use crate::{
    error::{Error, Result},
    names::Name,
};

/// Decodes a file of at most `mebibytes` and parses it. Any error names the file.
pub fn read<T>(path: &Path, mebibytes: u64, parse: impl FnOnce(&str) -> Parsed<T>) -> Result<T> {
    load(path, mebibytes)
        .and_then(|bytes| decode(&bytes))
        .and_then(|text| parse(&text))
        .map_err(|cause| Error::Input(format!("{}: {cause}", path.shown())))
}

pub fn load(path: &Path, mebibytes: u64) -> Parsed<Vec<u8>> {
    let limit = mebibytes << 20;
    let mut bytes = Vec::new();
    let length = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    match length.map_err(|error| error.to_string())? as u64 > limit {
        true => Err(format!("the file is larger than {mebibytes} MiB")),
        false => Ok(bytes),
    }
}

/// Plain text with `\n` for every line ending.
fn decode(bytes: &[u8]) -> Parsed<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => utf16(bytes, u16::from_be_bytes)?,
        // Code pages agree on ASCII, and any other character in a value is refused later.
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_end_matches(['\x1a', '\0']);
    if text.contains('\0') {
        return Err("it is not a text file: save it as plain text".into());
    }
    let text = plain(&text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"));
    match text.trim().is_empty() {
        true => Err("the file is empty".into()),
        false => Ok(text),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Parsed<String> {
    let (units, []) = bytes.as_chunks() else {
        return Err("it is UTF-16 that was cut short, or not a text file".into());
    };
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    Ok(characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Parsed<String> {
    let (units, []) = bytes.as_chunks() else {
        return Err("it is UTF-32 that was cut short".into());
    };
    let characters = units.iter().copied().map(unit).map(char::from_u32);
    Ok(characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

/// Undoes typesetting: minus signs and spaces become ASCII, and invisible marks go.
pub fn plain(text: &str) -> String {
    let ascii = |c| match c {
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => None,
        '\u{2212}' | '\u{2010}'..='\u{2013}' => Some('-'),
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
        _ => Some(c),
    };
    text.chars().filter_map(ascii).collect()
}

/// The lines with their numbers, from 1.
pub fn numbered(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}a\r\n\u{2212}1\r2\u{a0}\n\x1a");
            let mut files = vec![text.clone().into_bytes()];
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                files.push(text.encode_utf16().flat_map(order).collect());
            }
            for order in [u32::to_le_bytes, u32::to_be_bytes] {
                let wide = format!("\u{feff}{text}");
                files.push(wide.chars().map(u32::from).flat_map(order).collect());
            }
            for bytes in files {
                assert_eq!(decode(&bytes).unwrap(), "a\n-1\n2 \n");
            }
        }
        assert_eq!(decode(b"caf\xe9\n1").unwrap(), "caf\u{fffd}\n1");
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert!(decode(b"PK\x03\x04\0\0x").unwrap_err().contains("not a text file"));
        assert!(decode(b"\xff\xfea\0b").unwrap_err().contains("cut short"));
        assert!(decode(b"\xef\xbb\xbf \r\n").unwrap_err().contains("empty"));
    }

    #[test]
    fn the_size_limit_is_exact() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(1 << 20).unwrap();
        assert_eq!(load(file.path(), 1).unwrap().len(), 1 << 20);
        file.as_file().set_len((1 << 20) + 1).unwrap();
        assert!(load(file.path(), 1).unwrap_err().contains("larger than 1 MiB"));
    }
}
