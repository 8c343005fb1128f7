//! The random shifts that renderers give to their samples, to avoid moiré.

use std::f64::consts::TAU;

use crate::numeric::two_to;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Jitter {
    Kalles {
        seed: u32,
        scale: f64,
        is_gaussian: bool,
    },
    /// `subframe` counts on through the frames of a zoom. `is_flipped` says that row 0 is saved first.
    Fraktaler3 {
        subframe: u32,
        is_flipped: bool,
    },
    /// Shifts of up to about so many pixels, which no file records.
    Unrecorded(f64),
}

impl Jitter {
    /// The longest shift along a row or a column, in pixels.
    pub fn most(self) -> f64 {
        match self {
            // A hash of 32 bits is at least 2^-32, whose logarithm bounds the Gaussian.
            Jitter::Kalles { scale, is_gaussian, .. } => {
                scale.abs() * if is_gaussian { 3.4 } else { 0.5 }
            }
            Jitter::Fraktaler3 { .. } => 1.0,
            Jitter::Unrecorded(most) => most,
        }
    }

    /// The shift of a spot's sample, in pixels toward later columns and rows.
    pub fn shift(self, [column, row]: [u32; 2], [width, height]: [u32; 2]) -> [f64; 2] {
        let share = |word: u32| f64::from(hash(word)) / two_to(32);
        match self {
            Jitter::Kalles { seed, scale, is_gaussian } => {
                let [u, v] = [0, 1].map(|axis| {
                    let stream = hash(seed.wrapping_mul(2).wrapping_add(axis));
                    share(column.wrapping_add(hash(row.wrapping_add(stream))))
                });
                if !is_gaussian {
                    return [scale * (u - 0.5), scale * (v - 0.5)];
                }
                let radius = if u > 0.0 { scale * (-libm::log(u) / 2.0).sqrt() } else { 0.0 };
                [radius * libm::cos(TAU * v), radius * libm::sin(TAU * v)]
            }
            Jitter::Fraktaler3 { subframe, is_flipped } => {
                let (row, later) = if is_flipped { (row, 1.0) } else { (height - 1 - row, -1.0) };
                let [x, y] = [2, 3].map(|base| {
                    let uniform = (halton(subframe, base) + share(row * width + column)).fract();
                    let signed = 2.0 * uniform - 1.0;
                    (1.0 - signed.abs().sqrt()) * if signed > 0.0 { -1.0 } else { 1.0 }
                });
                [x, later * y]
            }
            Jitter::Unrecorded(_) => [0.0; 2],
        }
    }
}

/// The digits of `n` in this base, mirrored about the point.
fn halton(n: u32, base: u32) -> f64 {
    if n == 0 { 0.0 } else { (f64::from(n % base) + halton(n / base, base)) / f64::from(base) }
}

/// Bob Jenkins's hash of an integer in six rounds, which both programs use.
fn hash(mut word: u32) -> u32 {
    word = word.wrapping_mul(4097).wrapping_add(0x7ed5_5d16);
    word ^= 0xc761_c23c ^ word >> 19;
    word = word.wrapping_mul(33).wrapping_add(0x1656_67b1);
    word = word.wrapping_add(0xd3a2_646c) ^ word << 9;
    word = word.wrapping_mul(9).wrapping_add(0xfd70_46c5);
    word ^ 0xb55a_4f09 ^ word >> 16
}
