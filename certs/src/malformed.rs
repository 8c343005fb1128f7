//! The error of every reader here.

/// Why some bytes are not what the format allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Malformed(pub &'static str);

pub fn require(condition: bool, otherwise: &'static str) -> Result<(), Malformed> {
    if condition { Ok(()) } else { Err(Malformed(otherwise)) }
}
