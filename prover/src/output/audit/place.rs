//! Where a wrong pixel lies in the plane.

use mandelcert_certs::times::Jitter;
use mandelcert_check::internal::Samples;
use rug::{Integer, Rational, ops::Pow};
use serde::Serialize;

use crate::numeric::log2;

/// The file beside an audit's bundle that lists its wrong pixels.
pub const WRONG_LIST: &str = "audit-wrong.csv";

/// A wrong pixel, as a user is told of it.
#[derive(Debug, Serialize)]
pub struct WrongPixel {
    pub column: u32,
    pub row: u32,
    /// Of its centre or its sample.
    pub re: String,
    pub im: String,
    pub claimed: String,
    pub proved: String,
}

impl WrongPixel {
    pub fn centre(&self) -> String {
        let sign = if self.im.starts_with('-') { "" } else { "+" };
        format!("{}{sign}{}i", self.re, self.im)
    }
}

/// Writes samples in decimals, to about 10^-12 of a pixel.
pub struct Places {
    /// The centre, A and B, in units of the last decimal place over 2^`SPARE_BITS`.
    terms: [[Integer; 2]; 3],
    size: [u32; 2],
    places: u32,
}

const SPARE_BITS: u32 = 32;

impl Places {
    pub fn of(Samples { centre, across, down, size, .. }: &Samples) -> Places {
        let depth = |way: &[Rational; 2]| {
            way.iter().filter(|x| **x != 0).map(|x| -log2(x)).min().unwrap_or(0)
        };
        let places = 13 + depth(across).max(depth(down)).max(0) as u32 * 31 / 100;
        let scale = Integer::from(10).pow(places) << SPARE_BITS;
        let units = |x: &Rational| (x.clone() * &scale).round().into_numer_denom().0;
        Places {
            terms: [centre, across, down].map(|point| point.each_ref().map(units)),
            size: *size,
            places,
        }
    }

    /// The real and the imaginary part of the sample of a pixel that has this jitter.
    pub fn at(&self, pixel: [u32; 2], shifts: [i64; 2]) -> [String; 2] {
        let ([centre, across, down], bits) = (&self.terms, Jitter::PRECISION);
        let [x, y] = [0, 1].map(|k| {
            ((2 * i64::from(pixel[k]) + 1 - i64::from(self.size[k])) << (bits - 1)) + shifts[k]
        });
        [0, 1].map(|k| {
            let mut units = Integer::from(&across[k] * x);
            units += &down[k] * y;
            self.decimal(((units >> bits) + &centre[k] + (1u64 << (SPARE_BITS - 1))) >> SPARE_BITS)
        })
    }

    fn decimal(&self, units: Integer) -> String {
        let (sign, digits) = (if units < 0 { "-" } else { "" }, units.abs().to_string());
        let (point, kept) =
            (digits.len() as i64 - i64::from(self.places), digits.trim_end_matches('0'));
        let (before, after) = match point {
            _ if kept.is_empty() => return "0".into(),
            ..-5 => {
                let dot = if kept.len() > 1 { "." } else { "" };
                return format!("{sign}{}{dot}{}e{}", &kept[..1], &kept[1..], point - 1);
            }
            -5..=0 => ("0", "0".repeat(-point as usize) + kept),
            _ => (&digits[..point as usize], kept.get(point as usize..).unwrap_or("").into()),
        };
        format!("{sign}{before}{}{after}", if after.is_empty() { "" } else { "." })
    }
}
