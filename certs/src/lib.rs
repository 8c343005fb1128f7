//! What a mandelcert certificate is: its manifest, its bytes, its hashes, and how numbers are written.
//! No mathematics.
//!
//! `spec/format.md` defines the bytes. This crate serves `mandelcert-check` and `mandelcert`,
//! which pin its exact version: its items are no public interface.
#![doc(hidden)]

pub mod bits;
pub mod boundary;
pub mod claims;
pub mod component;
pub mod cover;
pub mod cycle;
pub mod hit;
pub mod list;
mod malformed;
pub mod manifest;
pub mod number;
pub mod numeral;
pub mod part;
pub mod role;
pub mod sample;
pub mod show;
pub mod subject;
pub mod times;
pub mod tree;
pub mod witness;

use self::malformed::require;
pub use self::{
    claims::Claims,
    malformed::Malformed,
    manifest::{File, Manifest, Region},
    number::{Fraction, Rect},
    role::Role,
    subject::{Family, Fold, Julia, Quotient, Subject},
    tree::{MAX_LEVEL, Tile, Tree},
    witness::Witness,
};

/// The BLAKE3 hash of `bytes`, in lower-case hex.
pub fn hash(bytes: &[u8]) -> String {
    blake3::hash(bytes).to_hex().to_string()
}
