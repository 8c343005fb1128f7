//! The bytes of a part, as in format.md.
//!
//! Witnesses are only hints, so it does no harm to misread one. But the entries of escape times and of an
//! audited table are what their claims speak of, so `number` and `gamma` must be right.

use anyhow::{Context, Result, bail, ensure};
use dashu_int::UBig;

use crate::{
    numbers::{Integer, Rational, whole},
    tile::{DEEPEST, Tile},
};

pub const CUT_SHORT: &str = "the part is cut short, or holds an unknown value";

/// A number of bits that a witness asks for.
pub fn precision(p: u64) -> Result<usize> {
    ensure!((16..=1 << 24).contains(&p), "the precision is not within 16 to 2^24 bits");
    Ok(p as usize)
}

pub struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    /// Reads the one value that a part is.
    pub fn all<T>(part: &'a [u8], read: impl FnOnce(&mut Bytes<'a>) -> Result<T>) -> Result<T> {
        let mut bytes = Bytes(part);
        let value = read(&mut bytes)?;
        ensure!(bytes.0.is_empty(), "the part has trailing bytes");
        Ok(value)
    }

    fn take(&mut self, count: u64) -> Result<&'a [u8]> {
        self.0.split_off(..usize::try_from(count)?).context(CUT_SHORT)
    }

    pub fn byte(&mut self) -> Result<u8> {
        self.0.split_off_first().copied().context(CUT_SHORT)
    }

    pub fn bool(&mut self) -> Result<bool> {
        Ok(self.byte()? != 0)
    }

    /// A u32 or a u64.
    pub fn number(&mut self) -> Result<u64> {
        let length = match self.byte()? {
            small @ ..=250 => return Ok(small.into()),
            251 => 2,
            252 => 4,
            253 => 8,
            _ => bail!(CUT_SHORT),
        };
        Ok(self.take(length)?.iter().rfold(0, |n, &byte| n << 8 | u64::from(byte)))
    }

    pub fn precision(&mut self) -> Result<usize> {
        precision(self.number()?)
    }

    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.number()?).map(|_| item(self)).collect()
    }

    pub fn big(&mut self) -> Result<Integer> {
        let (is_negative, length) = (self.bool()?, self.number()?);
        let magnitude = Integer::from(UBig::from_le_bytes(self.take(length)?));
        Ok(if is_negative { -magnitude } else { magnitude })
    }

    pub fn fraction(&mut self) -> Result<Rational> {
        let (numerator, denominator) = (self.big()?, self.big()?);
        ensure!(denominator > Integer::ZERO, "a denominator is not positive");
        Ok(whole(numerator) / whole(denominator))
    }

    /// The midpoint's two parts, and the radius.
    pub fn disc(&mut self) -> Result<[Integer; 3]> {
        Ok([self.big()?, self.big()?, self.big()?])
    }

    pub fn bits(&mut self) -> Result<Bits<'a>> {
        let length = self.number()?;
        Ok(Bits { bytes: self.take(length)?, position: 0 })
    }

    /// The proved leaves of a tree with their witnesses, in its order.
    pub fn tree<W: Clone>(&mut self, item: fn(&mut Self) -> Result<W>) -> Result<Vec<(Tile, W)>> {
        let (witnesses, mut bits) = (self.list(item)?, self.bits()?);
        let index_bits = witnesses.len().next_power_of_two().ilog2();
        let (mut leaves, mut to_read) = (Vec::new(), vec![Tile::ROOT]);
        while let Some(tile) = to_read.pop() {
            if !bits.bit()? {
                let witness = witnesses.get(bits.number(index_bits)? as usize);
                leaves.push((tile, witness.context(CUT_SHORT)?.clone()));
            } else if bits.bit()? {
                ensure!(tile.level < DEEPEST, "the tree is deeper than {DEEPEST} levels");
                to_read.extend(tile.children().into_iter().rev());
            }
        }
        Ok(leaves)
    }
}

pub struct Bits<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl Bits<'_> {
    pub fn bit(&mut self) -> Result<bool> {
        let byte = self.bytes.get(self.position / 8).context(CUT_SHORT)?;
        let bit = byte << (self.position % 8) >= 128;
        self.position += 1;
        Ok(bit)
    }

    /// A number of at most 64 bits.
    pub fn number(&mut self, length: u32) -> Result<u64> {
        (0..length).try_fold(0, |n, _| Ok(n << 1 | u64::from(self.bit()?)))
    }

    /// A number in two's complement.
    pub fn signed(&mut self, length: u64) -> Result<Integer> {
        let sign = -Integer::from(self.bit()?);
        (1..length).try_fold(sign, |n, _| Ok(2 * n + Integer::from(self.bit()?)))
    }

    /// Elias's code for a number from 1 to 2^32 - 1.
    pub fn gamma(&mut self) -> Result<u64> {
        let mut zeros = 0;
        while !self.bit()? {
            zeros += 1;
            ensure!(zeros < 32, CUT_SHORT);
        }
        Ok(1 << zeros | self.number(zeros)?)
    }
}
