//! NumPy's arrays, of booleans or of any type of integer or float.

use exr::prelude::f16;
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::table::{Counts, admit, admit_floats, by_rows};
use crate::notation::refusal::Parsed;

const MAX_HEADER: usize = 4096;

pub fn size(mut head: &[u8]) -> Option<[u64; 2]> {
    admit_header(head).ok()?;
    match *NpyHeader::from_reader(&mut head).ok()?.shape() {
        [height, width] | [height, width, 1] => Some([width, height]),
        _ => None,
    }
}

pub fn parse(mut bytes: &[u8]) -> Parsed<Counts> {
    admit_header(bytes)?;
    let header = NpyHeader::from_reader(&mut bytes);
    let header = header.map_err(|why| format!("its header cannot be read: {why}"))?;
    let size = match *header.shape() {
        [height, width] | [height, width, 1] => admit(width, height)?,
        ref shape => return Err(format!("its shape is {shape:?}, and not rows and columns")),
    };
    let other_type =
        || format!("its type is {}, and not an integer or a float", header.dtype().descr());
    let DType::Plain(kind) = header.dtype() else { return Err(other_type()) };
    let length = kind.size_field() as usize;
    // Each reader takes the bytes of a number, the lowest first, as the low bytes of 16.
    let (read, bits): (fn(u128) -> f64, u32) = match (kind.type_char(), length) {
        (TypeChar::Bool, 1) | (TypeChar::Uint, 1 | 2 | 4 | 8) => (|word| word as f64, 64),
        (TypeChar::Int, 1) => (|word| (word as i8).into(), 64),
        (TypeChar::Int, 2) => (|word| (word as i16).into(), 64),
        (TypeChar::Int, 4) => (|word| (word as i32).into(), 64),
        (TypeChar::Int, 8) => (|word| word as i64 as f64, 64),
        (TypeChar::Float, 2) => (|word| f16::from_bits(word as u16).into(), f16::MANTISSA_DIGITS),
        (TypeChar::Float, 4) => (|word| f32::from_bits(word as u32).into(), f32::MANTISSA_DIGITS),
        (TypeChar::Float, 8) => (|word| f64::from_bits(word as u64), 64),
        (TypeChar::Float, 16) => (extended, 64),
        _ => return Err(other_type()),
    };
    let (needed, present) = (header.len() * length as u64, bytes.len() as u64);
    if present != needed {
        return Err(format!("its shape needs {needed} bytes of numbers, and it has {present}"));
    }
    let word = |k: usize| {
        let (number, append) = (bytes[k * length..][..length].iter(), |word: u128, byte: &u8| {
            word << 8 | u128::from(*byte)
        });
        if kind.endianness() == Endianness::Big {
            number.fold(0, append)
        } else {
            number.rev().fold(0, append)
        }
    };
    let indices = 0..header.len() as usize;
    if length == 16 && !are_extended(indices.clone().map(word)) {
        return Err("its long doubles are not those of x86: save it as float64".into());
    }
    let values: Vec<f64> = match header.order() {
        Order::C => indices.map(|k| read(word(k))).collect(),
        Order::Fortran => by_rows(size, |k| read(word(k))),
    };
    admit_floats(&values, bits)?;
    Ok(Counts {
        is_mask: kind.type_char() == TypeChar::Bool,
        ..Counts::bare(size, values, Vec::new())
    })
}

/// `npyz` trusts a header: it allocates its length, recurses into its brackets, and multiplies its
/// numbers. So only a short and flat one gets there.
pub fn admit_header(bytes: &[u8]) -> Parsed<()> {
    let (length, rest) = match bytes.strip_prefix(b"\x93NUMPY") {
        Some([1, _, a, b, rest @ ..]) => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        Some([2 | 3, _, a, b, c, d, rest @ ..]) => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return Err("it does not begin as a file from numpy.save does".into()),
    };
    let text = rest.get(..length as usize).ok_or("it is cut short in its header")?;
    let brackets = text.iter().filter(|byte| b"([{".contains(byte)).count();
    let is_decimal =
        |pair: &[u8]| !pair[0].is_ascii_digit() || b"0123456789 ,)'\"".contains(&pair[1]);
    if text.len() > MAX_HEADER
        || brackets > 2
        || !text.windows(2).all(is_decimal)
        || text.contains(&b'+')
    {
        return Err("its header is not that of a plain array of integers or floats".into());
    }
    let text = String::from_utf8_lossy(text);
    let mut numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let times =
        |product: u64, digits: &str| product.checked_mul(digits.parse::<u64>().ok()?.max(1));
    numbers.try_fold(1, times).map(drop).ok_or("its shape is far past the limit on pixels".into())
}

/// The long double of x86: 64 bits with the leading 1, then 15 of exponent, a sign, and padding.
fn extended(word: u128) -> f64 {
    let (mantissa, exponent) = (word as u64, (word >> 64) as i32 & 0x7fff);
    let size = match exponent {
        0x7fff if mantissa << 1 != 0 => f64::NAN,
        _ => mantissa as f64 * libm::exp2(f64::from(exponent - 16383 - 63)),
    };
    if word >> 79 & 1 == 1 { -size } else { size }
}

/// Other machines give the same name to floats of 128 bits, in which a count's low bytes are 0.
fn are_extended(words: impl Iterator<Item = u128> + Clone) -> bool {
    let is_normal = |word: u128| word >> 63 & 1 == 1;
    let is_zero = |word: u128| word << 49 == 0;
    words.clone().all(|word| is_normal(word) || is_zero(word))
        && (words.clone().any(is_normal) || words.clone().all(|word| word == 0))
}
