//! The names that we give to the files of a bundle.

use mandelcert_certs::{
    Role,
    manifest::{MANIFEST, RECIPE},
};
use serde::{Deserialize, de::value::StrDeserializer};

use crate::bundle::made_by::MADE_BY;

pub const IMAGE: &str = "image.png";
pub const AUDITED_PICTURE: &str = "audited.png";
pub const AUDITED_TABLE: &str = "audited.bin";
/// The record of a change from one bundle to the next.
pub const SWITCH: &str = "mandelcert-switch.json";

pub fn part_name(role: Role, number: usize) -> String {
    format!("{role:?}-{number:05}.bin").to_lowercase()
}

/// Whether `part_name` gives this name.
pub fn is_part(name: &str) -> bool {
    name.split_once('-').is_some_and(|(role, rest)| {
        let role = StrDeserializer::<serde::de::value::Error>::new(role);
        Role::deserialize(role).is_ok() && is_numbered(rest, "", ".bin")
    })
}

pub fn is_numbered(name: &str, start: &str, end: &str) -> bool {
    let number = name.strip_prefix(start).and_then(|rest| rest.strip_suffix(end));
    number.is_some_and(|number| number.len() >= 5 && number.bytes().all(|b| b.is_ascii_digit()))
}

/// Whether some bundle may need this name.
pub fn is_reserved(name: &str) -> bool {
    [MANIFEST, RECIPE, MADE_BY, IMAGE, AUDITED_PICTURE, AUDITED_TABLE, SWITCH].contains(&name)
        || is_part(name)
}
