//! The one place where a text file's bytes become characters.

use std::{
    borrow::Cow,
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    path::Path,
};

use super::refusal::Parsed;
use crate::{
    error::{Error, Result},
    memory,
    names::Name,
};

/// A pipe or a device may never end, and tells no length. So it is copied to a file first, this far.
const STREAM_MEBIBYTES: u64 = 256;
/// The beginning of a long file, by which the whole may be refused unread.
const HEAD: u64 = 1 << 20;

trait Source: Read + Seek {}
impl<T: Read + Seek> Source for T {}

/// Decodes a file of at most `mebibytes` and parses it. Any error names the file.
pub fn read<T>(path: &Path, mebibytes: u64, parse: impl FnOnce(&str) -> Parsed<T>) -> Result<T> {
    load(path, mebibytes, |_, _| Ok(()))
        .and_then(|bytes| decode(&bytes))
        .and_then(|text| parse(&text))
        .map_err(|cause| Error::Input(format!("{}: {cause}", path.shown())))
}

/// The bytes of a file of at most `mebibytes`. If it is long, `glance` sees its head first, and may read on.
pub fn load(
    path: &Path,
    mebibytes: u64,
    glance: impl FnOnce(&[u8], &mut dyn Read) -> Parsed<()>,
) -> Parsed<Vec<u8>> {
    let cause = |error: io::Error| error.to_string();
    let mut file = File::open(path).map_err(cause)?;
    let about = file.metadata().map_err(cause)?;
    let (mut copy, mut length) = (tempfile::spooled_tempfile(16 * HEAD as usize), about.len());
    let (source, kind, most): (&mut dyn Source, _, _) = if about.is_file() {
        (&mut file, "file", mebibytes)
    } else {
        let most = mebibytes.min(STREAM_MEBIBYTES);
        length = io::copy(&mut file.take((most << 20) + 1), &mut copy).map_err(cause)?;
        copy.rewind().map_err(cause)?;
        (&mut copy, "stream", most)
    };
    if length > most << 20 {
        return Err(format!("the {kind} is larger than {most} MiB, which is the limit"));
    }
    let mut bytes = Vec::new();
    source.take(HEAD).read_to_end(&mut bytes).map_err(cause)?;
    let rest = length.saturating_sub(bytes.len() as u64);
    if rest > 0 {
        glance(&bytes, &mut source.take(rest))?;
        source.seek(SeekFrom::Start(bytes.len() as u64)).map_err(cause)?;
        admit("reading it", rest)?;
        bytes.reserve_exact(rest as usize);
        source.take(rest).read_to_end(&mut bytes).map_err(cause)?;
    }
    Ok(bytes)
}

/// `memory::admit`, for a parser.
pub fn admit(what: impl std::fmt::Display, bytes: u64) -> Parsed<()> {
    memory::admit(what, bytes).map_err(|why| why.to_string())
}

/// Plain text with `\n` for every line ending.
pub fn decode(bytes: &[u8]) -> Parsed<String> {
    // A byte that is no character becomes three, in each of two copies.
    let odd = bytes.iter().filter(|byte| !matches!(byte, 1..=127)).count();
    admit("its text", (bytes.len() + 6 * odd) as u64)?;
    let text: Cow<str> = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?.into(),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes)?.into(),
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        // Code pages agree on ASCII, and any other character in a value is refused later.
        _ => String::from_utf8_lossy(bytes),
    };
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_end_matches(['\x1a', '\0']);
    if text.contains('\0') {
        return Err("it is not a text file: save it as plain text".into());
    }
    let character = |(at, c): (usize, char)| match c {
        '\r' if text[at..].starts_with("\r\n") || text[at..].starts_with("\r\r\n") => None,
        '\r' => Some('\n'),
        _ => untypeset(c),
    };
    let mut plain = String::with_capacity(text.len());
    plain.extend(text.char_indices().filter_map(character));
    match plain.trim().is_empty() {
        true => Err("the file is empty".into()),
        false => Ok(plain),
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
    text.chars().filter_map(untypeset).collect()
}

fn untypeset(c: char) -> Option<char> {
    match c {
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => None,
        '\u{2212}' | '\u{2010}'..='\u{2013}' => Some('-'),
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
        _ => Some(c),
    }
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
        assert_eq!(load(file.path(), 1, |_, _| Ok(())).unwrap().len(), 1 << 20);
        file.as_file().set_len((1 << 20) + 1).unwrap();
        assert!(load(file.path(), 1, |_, _| Ok(())).unwrap_err().contains("larger than 1 MiB"));
    }
}
