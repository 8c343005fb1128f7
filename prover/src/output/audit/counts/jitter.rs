//! The pseudo-random shifts that two renderers give to their samples, to avoid moiré.

use std::f64::consts::TAU;

use crate::numeric::two_to;

#[derive(Clone, Copy, Debug)]
pub enum Jitter {
    Kalles {
        seed: u32,
        scale: f64,
        is_gaussian: bool,
    },
    /// That of a still picture's first subframe.
    Fraktaler3,
}

impl Jitter {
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
            Jitter::Fraktaler3 => {
                // It numbers its rows from the bottom, and shifts both ways by the same amount.
                let signed = 2.0 * share((height - 1 - row) * width + column) - 1.0;
                let size = 1.0 - signed.abs().sqrt();
                if signed > 0.0 { [-size, size] } else { [size, -size] }
            }
        }
    }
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
