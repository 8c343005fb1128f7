//! The file that an audit is given, which is told by its contents before its name.

use std::{io::Read, path::Path};

use image::ImageFormat;

use super::{
    containers::Tiff,
    counts::{Counts, Form},
    decoding::Decoded,
    picture::PictureFile,
    text,
};
use crate::{
    error::{Error, Result},
    names::Name,
};

const MAX_MEBIBYTES: u64 = 2048;

/// A file that cannot be read is still of a kind, so that a setting which does not fit it is named first.
pub enum AuditedFile {
    Picture(Result<PictureFile>),
    Table(Result<Counts>),
}

/// What the user has said of the file.
#[derive(Clone, Copy, Default)]
pub struct Told {
    /// That a picture's gray levels are the values of a table.
    pub grays_are_values: bool,
    /// That an empty cell marks the interior.
    pub blank_is_a_value: bool,
}

enum Kind {
    Picture,
    Table(Form),
}

impl AuditedFile {
    pub fn read(path: &Path, told: Told) -> AuditedFile {
        let named = ImageFormat::from_path(path).ok().filter(ImageFormat::reading_enabled);
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let kind = |head: &[u8]| match kind(head, &extension, named) {
            Kind::Picture if told.grays_are_values => Kind::Table(Form::Gray(named)),
            kind => kind,
        };
        let glance = |head: &[u8], rest: &mut dyn Read| match kind(head) {
            Kind::Picture => Decoded::glance(head, named),
            Kind::Table(form) => form.glance(head, rest),
        };
        let about = |cause| Error::Input(format!("{}: {cause}", path.shown()));
        let bytes = text::load(path, MAX_MEBIBYTES, glance);
        match kind(bytes.as_deref().unwrap_or_default()) {
            Kind::Picture => {
                let bytes = bytes.map_err(|why| format!("it cannot be read: {why}"));
                AuditedFile::Picture(
                    bytes.and_then(|bytes| PictureFile::decode(&bytes, named)).map_err(about),
                )
            }
            Kind::Table(form) => AuditedFile::Table(
                bytes.and_then(|bytes| form.parse(bytes, told.blank_is_a_value)).map_err(about),
            ),
        }
    }
}

fn kind(bytes: &[u8], extension: &str, named: Option<ImageFormat>) -> Kind {
    let head = &bytes[..bytes.len().min(4096)];
    // Zeros are left out for the sake of UTF-16.
    let is_text = !head.iter().any(|byte| matches!(byte, 1..=8 | 14..=25 | 27..=31));
    let is_numeric = |byte: &&u8| byte.is_ascii_digit() || b"\0\t\n\r ,;.-".contains(byte);
    let is_table = is_text && 2 * head.iter().filter(is_numeric).count() > head.len();
    // A heading of a table may begin as a Netpbm file or a BMP does.
    let is_picture = match head {
        [b'P', b'1'..=b'7', rest @ ..] => {
            rest.first().is_some_and(u8::is_ascii_whitespace)
                && matches!(
                    rest.trim_ascii_start(),
                    [b'0'..=b'9' | b'#' | b'W' | b'H' | b'D' | b'M' | b'T', ..]
                )
        }
        [b'B', b'M', ..] => head.contains(&0),
        _ => image::guess_format(head).is_ok(),
    };
    Kind::Table(match (head, extension) {
        ([0x93, b'N', b'U', b'M', b'P', b'Y', ..], _) => Form::Npy,
        ([0x76, 0x2f, 0x31, 0x01, ..], _) => Form::Exr,
        ([b'K', b'F', b'B'..=b'D', ..], _) if head.contains(&0) => Form::Kfb,
        ([b'P', b'K', 3, 4, ..] | [0x1f, 0x8b, 8, ..], _) => Form::Archive,
        _ if Tiff::of(bytes).is_some_and(Tiff::holds_numbers) => Form::Gray(None),
        _ if is_picture => return Kind::Picture,
        _ if is_table && named != Some(ImageFormat::Tga) => Form::Text,
        (_, "npy") => Form::Npy,
        (_, "exr") => Form::Exr,
        (_, "kfb") => Form::Kfb,
        (_, "csv" | "tsv" | "txt") => Form::Text,
        _ if is_text && named.is_none() && !head.is_empty() => Form::Text,
        _ => return Kind::Picture,
    })
}
