//! The numbers that a caller types. None comes from a bundle.

use rug::{Rational, ops::Pow};

use crate::number::decimal;

/// A decimal, a fraction such as `3/2`, a power such as `2^30`, or a number such as `1.5e-9`.
pub fn numeral(text: &str) -> Option<Rational> {
    let text = text.trim();
    let power = |base: Rational, exponent: &str| {
        let exponent = exponent.parse::<i32>().ok().filter(|e| e.unsigned_abs() <= 1 << 17)?;
        (base > 0 && base <= 1 << 16 && base.is_integer()).then(|| base.pow(exponent))
    };
    if let Some((above, below)) = text.split_once('/') {
        Some(decimal(above.trim())? / decimal(below.trim()).filter(|below| *below != 0)?)
    } else if let Some((base, exponent)) = text.split_once('^') {
        power(decimal(base)?, exponent)
    } else if let Some((digits, exponent)) = text.split_once(['e', 'E']) {
        Some(decimal(digits)? * power(10.into(), exponent)?)
    } else {
        decimal(text.strip_prefix('+').unwrap_or(text))
    }
}

/// A whole number, in any of those forms.
pub fn whole(text: &str) -> Option<u64> {
    numeral(text).filter(Rational::is_integer)?.numer().to_u64()
}

/// The bytes of a text such as `2GB`, `1.5 GiB` or `512M`. None if it has no unit.
pub fn bytes(text: &str) -> Option<u64> {
    let number = text.trim().trim_end_matches(char::is_alphabetic);
    let unit: u64 = match text.trim().strip_prefix(number)?.to_ascii_lowercase().as_str() {
        "b" => 1,
        "k" | "kb" => 1_000,
        "m" | "mb" => 1_000_000,
        "g" | "gb" => 1_000_000_000,
        "t" | "tb" => 1_000_000_000_000,
        "kib" => 1 << 10,
        "mib" => 1 << 20,
        "gib" => 1 << 30,
        "tib" => 1 << 40,
        _ => return None,
    };
    (numeral(number)? * unit).floor().numer().to_u64()
}

/// Reads `K/N`.
pub fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
    numbers.filter(|(k, n)| (1..=*n).contains(k)).ok_or("write K/N with 1 <= K <= N, such as 3/16")
}
