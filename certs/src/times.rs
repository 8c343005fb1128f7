//! Parts that hold escape times: one entry for a pixel, about the orbit of its sample.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Malformed, bits::Bits, number::Big, require};

/// The first iteration past the escape radius if it is positive, or one of the two values below.
pub type Entry = i32;

/// No iteration up to the last passes the escape radius.
pub const SURVIVED: Entry = 0;
/// Nothing is claimed.
pub const UNKNOWN: Entry = -1;

/// The witness of `spec/perturbation.md`: how the orbits of a part's pixels are enclosed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Method {
    /// The machine words in each number of a pixel's orbit.
    pub words: u32,
    /// A skip may lose about 2^-tolerance of a pixel's offset.
    pub tolerance: u32,
    /// The bits after the binary point in the references, and so in `parameter` and `start`.
    pub precision: u32,
    pub parameter: [Big; 2],
    /// The iterations of the reference that begins at 0.
    pub length: u32,
    pub start: [Big; 2],
    /// The iterations of the reference that begins at `start`.
    pub lead: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Times {
    pub method: Method,
    pub count: u32,
    pub bits: Vec<u8>,
}

impl Times {
    /// The numbers of the part's pixels, which rise and are below `pixels`, with their entries.
    pub fn entries(&self, pixels: u64) -> Result<Vec<(u32, Entry)>, Malformed> {
        let mut bits = Bits::new(&self.bits);
        let (mut entries, mut next, mut previous) = (Vec::new(), 0u64, SURVIVED);
        for _ in 0..self.count {
            let pixel = bits.pixel(&mut next, pixels)?;
            // The codes 1, 2, 3, 4, 5 stand for the changes 0, 1, -1, 2, -2.
            let code = bits.gamma()?;
            let half = (code / 2).cast_signed();
            let entry =
                if code % 2 == 0 { previous.checked_add(half) } else { previous.checked_sub(half) };
            let entry = entry.filter(|entry| *entry >= SURVIVED).ok_or(OUT_OF_RANGE)?;
            entries.push((pixel, entry));
            previous = entry;
        }
        bits.finish()?;
        Ok(entries)
    }
}

const OUT_OF_RANGE: Malformed = Malformed("an entry is out of range");

/// Another program's table: for each pixel, one more than its entry.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Audited(pub Vec<u32>);

impl Audited {
    /// None of them may be above `most`.
    pub fn entries(self, pixels: u64, most: Entry) -> Result<Vec<Entry>, Malformed> {
        require(self.0.len() as u64 == pixels, "it does not have one entry for each pixel")?;
        let entry = |stored: u32| {
            let entry = Entry::try_from(i64::from(stored).saturating_sub(1)).ok();
            entry.filter(|entry| *entry <= most).ok_or(OUT_OF_RANGE)
        };
        self.0.into_iter().map(entry).collect()
    }
}

/// How far the sample of each pixel lies from its place in the lattice.
#[derive(Clone, Debug, PartialEq)]
pub struct Jitter(Arc<Vec<u8>>);

impl Jitter {
    /// A shift is a count of 2 to minus this power pixels, in so many bytes.
    pub const PRECISION: u32 = 40;
    pub const BYTES: usize = 6;

    pub fn of(bytes: Vec<u8>, pixels: u64) -> Result<Jitter, Malformed> {
        let is_whole = bytes.len() as u64
            == pixels.saturating_mul(size_of::<[[u8; Jitter::BYTES]; 2]>() as u64);
        require(is_whole, "it does not have two shifts for each pixel")?;
        Ok(Jitter(Arc::new(bytes)))
    }

    /// The shifts toward later columns and toward later rows.
    pub fn shifts(&self, pixel: u32) -> Option<[i64; 2]> {
        let pair = self.0.as_chunks::<{ Jitter::BYTES }>().0.as_chunks().0.get(pixel as usize)?;
        Some(pair.map(|[a, b, c, d, e, f]| i64::from_le_bytes([0, 0, a, b, c, d, e, f]) >> 16))
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }
}
