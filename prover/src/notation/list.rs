//! Lists of points, read exactly. `docs/points.md` describes the files.

use std::path::Path;

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};
use rayon::prelude::*;
use rug::Rational;

use super::{
    counts::npy::admit_header,
    expression::DECIMAL_COMMA,
    refusal::{Parsed, at_line, quote},
    text::{self, numbered},
    values::{point_or_box, real},
};
use crate::{
    error::{Error, Result},
    names::Name,
    numeric::is_point,
    progress::note,
};

const MAX_MEBIBYTES: u64 = 2048;
/// A point of doubles, with all that is kept of it until the bundle is checked.
const BYTES_A_POINT: u64 = 300;
/// The headings of a real part, of an imaginary part, and of a whole point.
const HEADINGS: [&[&str]; 3] = [
    &["re", "real", "x", "rec", "cre", "creal", "realpart"],
    &["im", "imag", "imaginary", "y", "imc", "cim", "cimag", "imaginarypart"],
    &["c", "z", "point", "points"],
];

type Point = [Rational; 2];

pub fn list(path: &Path) -> Result<Vec<Point>> {
    let bytes = text::load(path, MAX_MEBIBYTES, |_, _| Ok(()));
    bytes
        .and_then(|bytes| list_of(&bytes))
        .map_err(|cause| Error::Input(format!("{}: {cause}", path.shown())))
}

/// The file is told by its contents.
pub fn list_of(bytes: &[u8]) -> Parsed<Vec<Point>> {
    if bytes.starts_with(b"\x93NUMPY") { array(bytes) } else { lines(&text::decode(bytes)?) }
}

/// Complex numbers in any shape, real ones in a row, or two columns of parts.
fn array(mut bytes: &[u8]) -> Parsed<Vec<Point>> {
    admit_header(bytes)?;
    let header = NpyHeader::from_reader(&mut bytes)
        .map_err(|why| format!("its header cannot be read: {why}"))?;
    let other_type = || format!("its type is {}: save it as complex128", header.dtype().descr());
    let DType::Plain(kind) = header.dtype() else { return Err(other_type()) };
    let (is_complex, shape) = (kind.type_char() == TypeChar::Complex, header.shape());
    let length = kind.size_field() as usize >> u8::from(is_complex);
    let read: fn(u64) -> Option<Rational> = match (kind.type_char(), length) {
        (TypeChar::Complex | TypeChar::Float, 8) => |word| Rational::from_f64(f64::from_bits(word)),
        (TypeChar::Complex | TypeChar::Float, 4) => {
            |word| Rational::from_f32(f32::from_bits(word as u32))
        }
        (TypeChar::Int, 8) => |word| Some((word as i64).into()),
        (TypeChar::Int, 4) => |word| Some((word as i32).into()),
        _ => return Err(other_type()),
    };
    let is_of_pairs = !is_complex && matches!(shape, [_, 2]);
    if !is_complex && !is_of_pairs && shape.len() > 1 {
        return Err(format!(
            "its numbers are real, and its shape {shape:?} is not that of two columns"
        ));
    }
    let needed = u128::from(header.len()) * u128::from(kind.size_field());
    if bytes.len() as u128 != needed {
        return Err(format!(
            "its shape needs {needed} bytes of numbers, and it has {}",
            bytes.len()
        ));
    }
    let count = header.len() as usize >> u8::from(is_of_pairs);
    text::admit(format_args!("a list of {count} points"), count as u64 * BYTES_A_POINT)?;
    // Where the file has the k-th item, counted with the last index running fastest.
    let place = |k: usize| match header.order() {
        Order::C => k,
        Order::Fortran => {
            shape
                .iter()
                .rev()
                .map(|n| *n as usize)
                .fold((k, 0), |(k, at), n| (k / n, at * n + k % n))
                .1
        }
    };
    let number = |at: usize| {
        let (digits, append) = (bytes[at * length..][..length].iter(), |word: u64, byte: &u8| {
            word << 8 | u64::from(*byte)
        });
        read(if kind.endianness() == Endianness::Big {
            digits.fold(0, append)
        } else {
            digits.rev().fold(0, append)
        })
    };
    let point = |k: usize| {
        let [re, im] = match (is_complex, is_of_pairs) {
            (true, _) => [0, 1].map(|part| number(2 * place(k) + part)),
            (_, true) => [0, 1].map(|part| number(place(2 * k + part))),
            _ => [number(k), Some(0.into())],
        };
        re.zip(im).map(Into::into).ok_or_else(|| format!("its point at index {k} is not finite"))
    };
    (0..count).map(point).collect()
}

/// Which fields of a line hold its point.
#[derive(Clone, Copy)]
enum Columns {
    /// There is no header.
    All,
    Whole(usize),
    Parts([usize; 2]),
}

fn lines(text: &str) -> Parsed<Vec<Point>> {
    let is_remark = |line: &str| {
        line.is_empty() || line.starts_with('#') && !line.starts_with("#N/A") && !line.contains('!')
    };
    let mut rows = Vec::from_iter(numbered(text).filter(|(_, line)| !is_remark(line.trim())));
    text::admit(
        format_args!("a list of {} points", rows.len()),
        rows.len() as u64 * BYTES_A_POINT,
    )?;
    let &(line, first) = rows.first().ok_or("it has no point")?;
    let separator = ['\t', ';', ',']
        .into_iter()
        .find(|x| first.trim_end().contains(*x) && !is_bracketed(first));
    let columns = header(&fields(first, separator)).map_err(|cause| at_line(line, cause))?;
    if let Columns::All = columns {
        // One line that cannot have a decimal comma shows what the commas are.
        let is_doubtful =
            |(_, row): &(_, &str)| point_or_box(row).is_err_and(|why| why.contains(DECIMAL_COMMA));
        if separator == Some(',') && rows.iter().all(is_doubtful) {
            return Err(at_line(
                line,
                format!("{DECIMAL_COMMA}, or begin the file with the line re,im"),
            ));
        }
    } else {
        note(format_args!("note: line {line} is read as a header"));
        rows.remove(0);
    }
    let read = |(line, row): &(usize, &str)| {
        point(row, separator, columns).map_err(|cause| {
            at_line(*line, format!("cannot read {} as a point: {cause}", quote(row)))
        })
    };
    // Of several faults, the first is named.
    rows.par_iter().map(read).collect::<Vec<_>>().into_iter().collect()
}

fn is_bracketed(line: &str) -> bool {
    line.trim().starts_with(['(', '[']) && line.trim().ends_with([')', ']', 'i'])
}

/// A quoted field may hold the separator.
fn fields(line: &str, separator: Option<char>) -> Vec<&str> {
    let mut is_quoted = false;
    let parts = |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && separator.map_or(c == ' ', |separator| c == separator)
    };
    let fields = line.split(parts).map(|field| field.trim().trim_matches('"').trim());
    let mut fields =
        Vec::from_iter(fields.filter(|field| separator.is_some() || !field.is_empty()));
    while fields.len() > 1 && fields.last() == Some(&"") {
        fields.pop();
    }
    fields
}

fn header(fields: &[&str]) -> Parsed<Columns> {
    let letters = |field: &str| field.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
    let [re, im, whole] =
        HEADINGS.map(|names| fields.iter().position(|x| names.contains(&&*letters(x))));
    let is_word = |field: &&str| {
        field.starts_with(char::is_alphabetic)
            && point_or_box(field).is_err()
            && !["nan", "inf", "na"].contains(&&*letters(field))
    };
    // pandas and R head the labels of the rows with nothing.
    let labels = usize::from(fields.first() == Some(&"") && fields.len() > 1);
    Ok(match (re.zip(im), whole, fields.len() - labels) {
        (Some(parts), ..) => Columns::Parts(parts.into()),
        (None, Some(whole), _) => Columns::Whole(whole),
        _ if labels == 0 && !fields.iter().all(is_word) => Columns::All,
        (.., 1) => Columns::Whole(labels),
        (.., 2) => Columns::Parts([labels, labels + 1]),
        _ => return Err("its header names no columns re and im".into()),
    })
}

fn point(row: &str, separator: Option<char>, columns: Columns) -> Parsed<Point> {
    let fields = fields(row, separator);
    let field = |k: usize| {
        fields
            .get(k)
            .copied()
            .filter(|x| !x.is_empty())
            .ok_or(format!("its field {} is empty", k + 1))
    };
    // A comma that is left in a part separates nothing.
    let part = |k: usize| real(&field(k)?.replace(',', "."));
    let whole = |text: &str| {
        let rect = Some(point_or_box(text)?).filter(is_point).ok_or("it is a box")?;
        Ok([rect.re, rect.im].map(|[end, _]| end))
    };
    match (columns, separator, fields.len()) {
        (Columns::Parts([re, im]), ..) => Ok([part(re)?, part(im)?]),
        (Columns::Whole(0) | Columns::All, None, _) => whole(row.trim().trim_matches('"')),
        (Columns::Whole(k), ..) => whole(field(k)?),
        (Columns::All, ..) if is_bracketed(row) => whole(row),
        (Columns::All, _, 1) => whole(field(0)?),
        (Columns::All, _, 2) => Ok([part(0)?, part(1)?]),
        (Columns::All, _, count) => {
            Err(format!("it has {count} fields, and no header names the columns re and im"))
        }
    }
}
