//! The bulbs of a component: the n/q bulb touches it where the multiplier is exp(2 pi i n/q).

use std::f64::consts::TAU;

use num_complex::Complex64 as C;
use rayon::prelude::*;

use super::{
    centre::Centre,
    scale::{Scale, Stop},
};
use crate::numeric::{Return, cis, modulus, powi};

/// Visits `root` and all its bulbs, and theirs, down to the scale.
pub fn family(root: Centre, scale: Scale, stop: Stop, visit: &(impl Fn(Centre) + Sync)) {
    if stop() {
        return;
    }
    visit(root);
    guesses(&root, scale).into_par_iter().for_each(|(period, guess, size)| {
        let found = Centre::locate(period, guess, size, size);
        if let Some(bulb) = found.filter(|bulb| bulb.size > 0.3 * size) {
            family(bulb, scale, stop, visit);
        }
    });
}

/// The period, the rough centre and the rough size of each bulb.
fn guesses(parent: &Centre, scale: Scale) -> Vec<(u32, C, f64)> {
    let steepest = parent.size * (1.0 + 2.5 * parent.skew);
    let most = ((steepest / scale.least_size).sqrt() as u32).min(scale.max_period / parent.period);
    let mut guesses = Vec::new();
    if most < 2 {
        return guesses;
    }
    let mut opposite = Boundary { period: parent.period, c: parent.c, w: C::ZERO, slope: C::ZERO };
    for t in [-0.4, -0.75, -1.0] {
        opposite.follow(t.into(), parent.size);
    }
    // The mirror images of a real component's bulbs are counted with them.
    for side in if parent.is_real() { &[1.0][..] } else { &[1.0, -1.0] } {
        let (mut point, mut angle) = (opposite, 0.5);
        for (n, q) in farey_down_from_half(most).skip(usize::from(*side < 0.0)) {
            let (target, square) = (f64::from(n) / f64::from(q), powi(q.into(), 2));
            // The cycle is singular at the root, where the angle is 0: approach it gently.
            while angle > target {
                angle = target.max(angle * 0.75);
                point.follow(cis(side * TAU * angle), parent.size / square);
            }
            let offset = cis(side * TAU * target) * point.slope / square;
            if modulus(offset) >= scale.least_size {
                let guess = point.c + offset;
                let im = if parent.is_real() && q == 2 { 0.0 } else { guess.im };
                guesses.push((parent.period * q, C::new(guess.re, im), modulus(offset)));
            }
        }
    }
    guesses
}

/// The fractions n/q with q <= `most`, from 1/2 down to 1/`most`.
fn farey_down_from_half(most: u32) -> impl Iterator<Item = (u32, u32)> {
    let odd = (most - 1) | 1;
    let pairs = std::iter::successors(Some(((1, 2), (odd / 2, odd))), move |&((a, b), (c, d))| {
        let k = (most + b) / d;
        (c > 0).then(|| ((c, d), (k * c - a, k * d - b)))
    });
    pairs.map(|(fraction, _)| fraction)
}

/// A parameter `c` of a component, with its cycle point `w` and dc/dt.
#[derive(Clone, Copy)]
struct Boundary {
    period: u32,
    c: C,
    w: C,
    slope: C,
}

impl Boundary {
    /// Newton's method in both unknowns, to where the multiplier is `t`.
    fn follow(&mut self, t: C, scale: f64) {
        for _ in 0..10 {
            let at = Return::of(&self.c, self.w, self.period);
            let (gap, miss) = (at.f.z - self.w, at.f_z - t);
            let determinant = (at.f_z - 1.0) * at.f_cz - at.f_c * at.f_zz;
            let dc = ((at.f_z - 1.0) * miss - at.f_zz * gap) / determinant;
            let dw = (at.f_cz * gap - at.f_c * miss) / determinant;
            (self.c, self.w, self.slope) = (self.c - dc, self.w - dw, at.multiplier_slope().inv());
            if modulus(dc) < 0.05 * scale && modulus(dw * at.f_zz) < 0.02 * modulus(1.0 - t) {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn farey_fractions_run_down_from_a_half() {
        assert_eq!(farey_down_from_half(2).collect::<Vec<_>>(), [(1, 2)]);
        let six = [(1, 2), (2, 5), (1, 3), (1, 4), (1, 5), (1, 6)];
        assert_eq!(farey_down_from_half(6).collect::<Vec<_>>(), six);
    }
}
