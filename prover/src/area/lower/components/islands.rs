//! The hunt for islands: a quadtree over the boundary, split while a tile may hide a large one.

use num_complex::Complex64 as C;
use rayon::prelude::*;

use super::{
    centre::{Centre, sort_distinct},
    scale::{Scale, Stop},
};
use crate::numeric::interior_radius;

/// Cardioids are told from bulbs by their second coefficient.
pub const LEAST_SKEW: f64 = 0.3;

/// The cardioids of the islands, and the main one.
pub fn hunt(scale: Scale, stop: Stop) -> Vec<Centre> {
    let halves = [C::new(-1.0, 1.0), C::new(1.0, 1.0)];
    let mut found: Vec<Centre> =
        halves.into_iter().flat_map(|c| explore(c, 1.0, scale, stop)).collect();
    found.retain(|centre| centre.period > 1);
    found.push(Centre::CARDIOID);
    sort_distinct(&mut found);
    found
}

fn explore(c: C, half_side: f64, scale: Scale, stop: Stop) -> Vec<Centre> {
    let mut found = Vec::new();
    if probe(c, half_side, scale, &mut found) && !stop() {
        let quarter = half_side / 2.0;
        let corners = [(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)];
        let child = |(x, y): (f64, f64)| explore(c + C::new(x, y) * quarter, quarter, scale, stop);
        if half_side > 1e-3 {
            found.par_extend(corners.into_par_iter().flat_map_iter(child));
        } else {
            found.extend(corners.into_iter().flat_map(child));
        }
        sort_distinct(&mut found);
    }
    found
}

/// Looks for centres in one tile, and says whether to split it.
///
/// A centre of period n has size 1 / |2 P d|, where P is the product of 2 z_j. Once the tile's
/// image is as large as the set itself, smaller tiles seldom show sizes far above rho / |P|.
/// The constants are tuned.
fn probe(c: C, half_side: f64, scale: Scale, found: &mut Vec<Centre>) -> bool {
    let (rho, least) = (1.5 * half_side, scale.least_size);
    let cap = scale.max_period.min((1.0 / least.sqrt()) as u32 + 64);
    let (mut z, mut delta, mut product, mut nearest) = (c, C::from(rho), 1.0, f64::INFINITY);
    let mut unresolved = false;
    for n in 1..=cap {
        let (norm, spread) = (z.norm_sqr(), delta.norm_sqr());
        if norm > 8.0 + 8.0 * spread {
            return false;
        }
        if spread > 2.0 {
            let doubt = if scale.is_thorough { 2e-5 } else { 2e-3 };
            return rho * rho > doubt * least * least * product && rho > 8.0 * least;
        }
        if norm < nearest {
            nearest = norm;
            let large = rho * rho > 0.5 * least * least * product * spread;
            if norm < 2.0 * spread && large {
                let guess = c - z / delta * rho;
                let centre = Centre::locate(n, guess, rho, least.min(rho));
                found.extend(centre.filter(|x| x.skew > LEAST_SKEW && x.size >= 0.7 * least));
            }
        }
        unresolved |= norm < 16.0 * spread && spread > 1e-3;
        // The floor keeps an attracted orbit clear of subnormal numbers, which are slow.
        product = (4.0 * norm * product).max(1e-100);
        (z, delta) = (z * z + c, (z + z) * delta + rho);
    }
    if cap == scale.max_period {
        return unresolved && rho > 8.0 * least;
    }
    rho > 100.0 * least && interior_radius(c, cap).is_none_or(|r| 2.0 * r < rho)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// This island of period 30 is twelve times as large as the scale.
    #[test]
    fn a_thorough_hunt_finds_an_island_that_the_usual_one_misses() {
        let (island, half_side) = (C::from(-1.631_314_469_5), 1.0 / 1024.0);
        let tile = C::new(-1671.0, 1.0) * half_side;
        let finds = |is_thorough| {
            let found =
                explore(tile, half_side, Scale { is_thorough, ..Scale::of(8e-7) }, &|| false);
            found.iter().any(|x| x.period == 30 && (x.c - island).norm_sqr() < 1e-18)
        };
        assert_eq!([false, true].map(finds), [false, true]);
    }
}
