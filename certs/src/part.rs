//! Part files: one value, in its one encoding.

use serde::{Serialize, de::DeserializeOwned};

use crate::{Malformed, require};

pub fn encode(value: &impl Serialize) -> Result<Vec<u8>, Malformed> {
    bincode::serde::encode_to_vec(value, bincode::config::standard())
        .map_err(|_| Malformed("the part cannot be encoded"))
}

/// Lists grow only as their items are read, so a false length cannot exhaust memory.
pub fn decode<T: Serialize + DeserializeOwned>(bytes: &[u8]) -> Result<T, Malformed> {
    let (value, length) = first(bytes)?;
    require(length == bytes.len(), "the part has trailing bytes")?;
    require(encode(&value)? == bytes, "an integer is not in its shortest form")?;
    Ok(value)
}

/// The value that `bytes` begin with, and its length.
pub(crate) fn first<T: DeserializeOwned>(bytes: &[u8]) -> Result<(T, usize), Malformed> {
    bincode::serde::decode_from_slice(bytes, bincode::config::standard())
        .or(Err(Malformed("the part is cut short, or holds an unknown value")))
}
