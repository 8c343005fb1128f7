//! The parts of a sampled bound, and the random bits that follow from them.

use serde::{Deserialize, Serialize};

use crate::{Malformed, bits::Bits, require, tree::Tile, witness::Witness};

/// A leaf of a net, which is the tree that says where points are drawn.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum NetLeaf {
    /// One point is drawn from each of the leaf's tiles of the sample's level.
    Strata,
    /// The whole leaf is outside M.
    Tile(Witness),
}

/// What the prover says of the point of one stratum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    GivenUp,
    /// Its orbit is seen to escape with numbers of so many 64-bit words.
    Words(u32),
}

impl Answer {
    /// Nearly every answer is this one, so only the length of each run of it is written.
    pub const USUAL: Answer = Answer::Words(1);
}

/// The answers for the strata of one net: runs of the usual one, with an exception after each but
/// the last.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Answers {
    pub exceptions: u32,
    pub bits: Vec<u8>,
}

pub struct AnswerReader<'a> {
    bits: Bits<'a>,
    /// What is left of the current run, and of the exceptions.
    run: u32,
    exceptions: u32,
}

impl<'a> AnswerReader<'a> {
    pub fn new(answers: &'a Answers) -> Result<Self, Malformed> {
        let mut bits = Bits::new(&answers.bits);
        Ok(AnswerReader { run: bits.natural()?, bits, exceptions: answers.exceptions })
    }

    #[inline]
    pub fn answer(&mut self) -> Result<Answer, Malformed> {
        if let Some(rest) = self.run.checked_sub(1) {
            self.run = rest;
            return Ok(Answer::USUAL);
        }
        self.exception()?.ok_or(Malformed("there are fewer answers than strata"))
    }

    /// The next exception, past what is left of the current run. None after the last.
    pub fn exception(&mut self) -> Result<Option<Answer>, Malformed> {
        let Some(rest) = self.exceptions.checked_sub(1) else { return Ok(None) };
        self.exceptions = rest;
        let code = self.bits.gamma()?;
        self.run = self.bits.natural()?;
        Ok(Some(if code == 1 { Answer::GivenUp } else { Answer::Words(code) }))
    }

    pub fn finish(self) -> Result<(), Malformed> {
        require(self.run == 0 && self.exceptions == 0, "there are more answers than strata")?;
        self.bits.finish()
    }
}

/// The one seed from which all points of a sampled bound are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seed([u8; 32]);

impl Seed {
    /// `nets` are the hashes of all nets, in the manifest's order. Each is 64 hex digits.
    pub fn of<'a>(level: u32, nets: impl IntoIterator<Item = &'a str>) -> Seed {
        let mut hasher = blake3::Hasher::new_derive_key("mandelcert format 2 seed of a sample");
        hasher.update(&level.to_le_bytes());
        for hash in nets {
            hasher.update(hash.as_bytes());
        }
        Seed(hasher.finalize().into())
    }

    /// For hits in cells of this level. `size` is a numerator and a denominator, in lowest terms.
    pub fn of_hits(level: u32, size: [u64; 2]) -> Seed {
        let mut hasher = blake3::Hasher::new_derive_key("mandelcert format 3 seed of hits");
        hasher.update(&level.to_le_bytes()).update(size.map(u64::to_le_bytes).as_flattened());
        Seed(hasher.finalize().into())
    }

    /// Fills `bytes` with the start of the stratum's stream.
    pub fn stream(&self, stratum: Tile, bytes: &mut [u8]) {
        let mut hasher = blake3::Hasher::new_keyed(&self.0);
        hasher.update(&stratum.x.to_le_bytes()).update(&stratum.y.to_le_bytes());
        hasher.finalize_xof().fill(bytes);
    }
}
