//! Kalles Fraktaler's map. Its numbers have four bytes, the lowest first.

use super::table::{Counts, INTERIOR, MISSING, admit, by_rows};
use crate::notation::{refusal::Parsed, views::Program};

/// The count of a pixel that was never computed.
const UNEVALUATED: i32 = i32::MIN;

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize, what: &str) -> Parsed<&'a [u8]> {
        self.0.split_off(..length).ok_or_else(|| format!("it is cut short in its {what}"))
    }

    fn words(&mut self, count: usize, what: &str) -> Parsed<&'a [[u8; 4]]> {
        Ok(self.take(4 * count, what)?.as_chunks().0)
    }

    fn natural(&mut self, what: &str) -> Parsed<u32> {
        let number = i32::from_le_bytes(self.words(1, what)?[0]);
        u32::try_from(number).map_err(|_| format!("its {what} is {number}, below 0"))
    }
}

pub fn size(head: &[u8]) -> Option<[u64; 2]> {
    let mut reader = Reader(head.strip_prefix(b"KFB")?);
    Some([reader.natural("width").ok()?, reader.natural("height").ok()?].map(u64::from))
}

pub fn parse(bytes: &[u8]) -> Parsed<Counts> {
    let mut reader = match bytes {
        [b'K', b'F', b'B', rest @ ..] => Reader(rest),
        [b'K', b'F', b'C' | b'D', ..] => {
            return Err(
                "it is an old kind of map: open it in Kalles Fraktaler, and save it again".into()
            );
        }
        _ => return Err("it does not begin with KFB, as a map of Kalles Fraktaler's does".into()),
    };
    let size = admit(reader.natural("width")?.into(), reader.natural("height")?.into())?;
    let pixels = size[0] as usize * size[1] as usize;
    let counts = reader.words(pixels, "counts")?;
    reader.words(1, "palette")?;
    let colours = reader.natural("number of colours")?;
    reader.take((colours as usize).saturating_mul(3), "palette")?;
    let limit = reader.natural("iteration limit")?;
    // The oldest maps end here. Others go on with fractions, and perhaps with distance estimates.
    let fractions = if reader.0.is_empty() { &[] } else { reader.words(pixels, "fractions")? };
    if ![0, 4 * pixels].contains(&reader.0.len()) {
        return Err(format!("its last {} bytes are no table of distances", reader.0.len()));
    }
    let value = |k: usize| {
        let is_glitch = fractions.get(k).is_some_and(|word| f32::from_le_bytes(*word) < 0.0);
        match i32::from_le_bytes(counts[k]) {
            count if count == UNEVALUATED || is_glitch => MISSING,
            count if count == limit.cast_signed() => INTERIOR,
            count => count.into(),
        }
    };
    Ok(Counts {
        program: Some(Program::KallesFraktaler),
        iterations: Some(limit.into()),
        ..Counts::bare(size, by_rows(size, value), Vec::new())
    })
}
