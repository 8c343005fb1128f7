//! The net: tiles that are proved outside, and strata everywhere else but well inside M.
//!
//! A stratum that is left out counts as part of M, so a wrong guess here only weakens the bound. One that
//! is kept adds its point to those that are given up, whose number sets the margin.

use std::{f64::consts::FRAC_1_SQRT_2, ops::Range};

use mandelcert_certs::{Tile, Tree, sample::NetLeaf};
use mandelcert_check::{
    Options, Rejection,
    internal::{Place, Tally, tally_net},
};
use num_complex::Complex64;

use super::forecast::longest_period;
use crate::{
    area::upper::tiles::search::DISC,
    bundle::{Referee, encode},
    numeric::{Attractor, FloatExp, centre, modulus, side, tiles_of},
};

/// A tile is tried as a whole down to this many levels above the strata. Smaller ones cost as much
/// as their points would, and more bytes.
const TILE_LEVELS: u32 = 2;

/// The leaves of the net with strata of `level`, over a range of positions, in the order of a tree.
pub fn leaves(range: &Range<u128>, level: u32) -> Vec<(Tile, NetLeaf)> {
    let mut net = Net { level, periods: longest_period(level), leaves: Vec::new() };
    for tile in tiles_of(range) {
        net.cover(tile, None);
    }
    net.leaves
}

/// The part for a range of positions, and what the checker makes of it. None if it has no leaf.
pub fn net(range: &Range<u128>, level: u32) -> Result<Option<(Tree<NetLeaf>, Tally)>, Rejection> {
    let leaves = leaves(range, level);
    if leaves.is_empty() {
        return Ok(None);
    }
    let tree = encode::tree(&leaves);
    let tally = tally_net(&tree, level, u64::MAX, &Options::default())?;
    Ok(Some((tree, tally)))
}

struct Net {
    level: u32,
    periods: u32,
    leaves: Vec<(Tile, NetLeaf)>,
}

impl Net {
    /// `near` is the cycle that attracts at the centre of the tile's parent.
    fn cover(&mut self, tile: Tile, near: Option<Attractor>) {
        let (c, reach) = (centre(tile), side(tile.level) * FRAC_1_SQRT_2);
        let mut attractor = near.and_then(|near| near.moved_to(c));
        if attractor.is_none() && tile.level < self.level {
            match exterior_radius(c, self.periods) {
                Some(radius) if radius > reach && self.is_proved_outside(tile) => {
                    return self.leaves.push((tile, NetLeaf::Tile(DISC)));
                }
                Some(_) => (),
                None => attractor = Attractor::of(c, self.periods).and_then(|x| x.moved_to(c)),
            }
        }
        if attractor.is_some_and(|attractor| self.seems_inside(tile, attractor)) {
            return;
        }
        // Each stratum of the last split has the centre as a corner, so it is no more inside than that.
        if tile.level == self.level || tile.level + 1 == self.level && attractor.is_none() {
            return self.leaves.push((tile, NetLeaf::Strata));
        }
        let (first, children) = (self.leaves.len(), tile.children());
        for child in children {
            self.cover(child, attractor);
        }
        if self.leaves[first..] == children.map(|child| (child, NetLeaf::Strata)) {
            self.leaves.truncate(first);
            self.leaves.push((tile, NetLeaf::Strata));
        }
    }

    fn is_proved_outside(&self, tile: Tile) -> bool {
        let steps = 4 * u64::from(self.periods) + 64;
        tile.level + TILE_LEVELS <= self.level
            && Referee::MANDELBROT.accepts(&DISC, Place::Plane(tile), steps)
    }

    /// Whether the component of the cycle at the tile's centre seems to hold the whole tile.
    fn seems_inside(&self, tile: Tile, attractor: Attractor) -> bool {
        let (c, side, at) = (centre(tile), side(tile.level), attractor.derivatives());
        let is_deep = at.koebe_radius().re > side * FRAC_1_SQRT_2;
        // At the scale of a stratum a component is convex, but for a cusp, where the slope is steep.
        let is_flat = tile.level == self.level && modulus(at.multiplier_slope()) * side < 0.7;
        // Koebe's radius alone will not do: it is far too large where the period is not the least.
        let corners = [(-0.5, -0.5), (0.5, -0.5), (-0.5, 0.5), (0.5, 0.5)];
        (is_deep || is_flat)
            && corners
                .iter()
                .all(|&(x, y)| attractor.moved_to(c + Complex64::new(x, y) * side).is_some())
    }
}

/// About the radius that `exterior-disc` proves free of M, if the orbit escapes within `steps`.
fn exterior_radius(c: Complex64, steps: u32) -> Option<f64> {
    let (mut z, mut d) = (c, Complex64::ONE);
    for _ in 0..steps {
        if z.norm_sqr() > 18.0 * 18.0 {
            let size = modulus(z);
            return Some(0.48 * size * FloatExp::from(size).ln() / modulus(d));
        }
        (z, d) = (z * z + c, (z + z) * d + 1.0);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At the centre of this tile, Newton's method finds a cycle with a multiple of its period.
    #[test]
    fn a_tile_that_reaches_out_of_its_component_is_not_left_out() {
        let (around, tile) = (Tile { level: 4, x: 9, y: 9 }, Tile { level: 8, x: 152, y: 150 });
        let leaves = leaves(&(around.position()..around.position() + around.area()), 13);
        let escapes = |stratum: &Tile| exterior_radius(centre(*stratum), 2000).is_some();
        let outside: Vec<Tile> = (0..64 * 64)
            .map(|k| Tile { level: 14, x: 64 * tile.x + k % 64, y: 64 * tile.y + k / 64 })
            .filter(escapes)
            .collect();
        assert!(outside.len() > 20);
        for stratum in outside {
            let holds = |leaf: &Tile| {
                (leaf.position()..leaf.position() + leaf.area()).contains(&stratum.position())
            };
            assert!(leaves.iter().any(|(leaf, _)| holds(leaf)), "{stratum}");
        }
    }
}
