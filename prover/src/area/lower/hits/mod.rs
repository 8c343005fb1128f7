//! The sampled lower bound: the random points that lie in small components.
//!
//! Only the points near the boundary of M are followed, in doubles. A hit that is missed weakens the
//! bound, and does no other harm.

pub mod forecast;

use std::ops::Range;

use mandelcert_certs::{
    Tile,
    component::Component,
    hit::{Hit, Hits},
    manifest::Hitting,
    sample::NetLeaf,
};
use mandelcert_check::{
    Options, Rejection,
    internal::{
        Meter, Tally,
        hit::{self, Target},
        tally_hits,
    },
};
use num_complex::Complex64 as C;
use rug::Integer;

use super::components::{centre::Centre, witness::shape_witness};
use crate::{
    area::upper::sampled::{net, ranges},
    bundle::encode,
    numeric::{Attractor, MEMBER, Orbits, Return, find_cycle, modulus, random_point, simd},
};

/// The cells that are followed together.
const BATCH: usize = 1 << 16;
/// The length of the first orbits, and the factor by which those that stay bounded are then lengthened.
const FIRST_LIMIT: u32 = 512;
const GROWTH: u32 = 8;
/// The search ends at a period of so many times the mean.
const PATIENCE: f64 = 64.0;
/// The relative errors of the shapes that are tried in turn. A rough one takes fewer bits.
const BLURS: [f64; 2] = [0.03, 3e-4];

/// Ranges of positions in the order of a tree, with their steps.
pub fn plan(hitting: &Hitting) -> Vec<(Range<u128>, f64)> {
    ranges(hitting.level, forecast::steps(hitting))
}

/// The part for a range of positions, and what the checker makes of it. None if it has no hit.
pub fn hits(range: &Range<u128>, target: &Target) -> Result<Option<(Hits, Tally)>, Rejection> {
    let search = Search { target, size: target.size.to_f64() };
    let leaves = net::leaves(range, target.level - forecast::NET_LEVELS).into_iter();
    let strata = leaves.filter(|(_, leaf)| *leaf == NetLeaf::Strata);
    let mut cells = strata.flat_map(|(tile, _)| {
        let down = target.level - tile.level;
        let cell = move |k: u64| Tile {
            level: target.level,
            x: (tile.x << down) + (k >> down),
            y: (tile.y << down) + k % (1 << down),
        };
        (0..1 << (2 * down)).map(cell)
    });
    let mut found = Vec::new();
    while let batch @ [_, ..] = Vec::from_iter(cells.by_ref().take(BATCH)).as_slice() {
        search.follow(batch, &mut found);
    }
    if found.is_empty() {
        return Ok(None);
    }
    found.sort_by_cached_key(|hit| hit.cell.position());
    let part = encode::hits(&found);
    tally_hits(&part, target, u64::MAX, &Options::default()).map(|tally| Some((part, tally)))
}

/// The hit that names this witness.
pub fn hit_of(cell: Tile, witness: &Component) -> Option<Hit> {
    let &Component { period, precision, exponent, ref re, ref im, .. } = witness;
    let halvings = (exponent + 2).checked_sub(cell.level)?;
    let corner = |k: u64| (Integer::from(k) << halvings) - (Integer::from(2) << exponent);
    Some(Hit {
        cell,
        period,
        precision,
        halvings,
        offset: [re - corner(cell.x), im - corner(cell.y)],
    })
}

struct Search<'a> {
    target: &'a Target,
    size: f64,
}

impl Search<'_> {
    /// Each round drops the points that escape, and looks for longer periods among the others.
    fn follow(&self, cells: &[Tile], found: &mut Vec<Hit>) {
        let point = |cell: &Tile| Some((*cell, random_point(&self.target.seed, *cell).ok()?));
        let mut open = Vec::from_iter(cells.iter().filter_map(point));
        let longest = (PATIENCE * forecast::mean_period(self.size)) as u32;
        let (mut limit, mut periods) = (FIRST_LIMIT, 0..0);
        while periods.end < longest {
            periods = periods.end..(limit / GROWTH).min(longest);
            let points = Vec::from_iter(open.iter().map(|(_, c)| *c));
            let orbits = Orbits { c: None, limit, detect_cycles: true };
            let mut heights = orbits.follow(simd::arch(), &points).heights.into_iter();
            open.retain(|&(cell, c)| {
                if heights.next() != Some(MEMBER) {
                    return false;
                }
                let scale = self.scale_of_a_short_cycle(c, periods.end - 1);
                // The map of a small component has a derivative below about twice its size.
                let may_be_small = scale.is_none_or(|scale| 0.3 * scale <= self.size);
                let hit = may_be_small.then(|| self.find(cell, c, &periods)).flatten();
                // With an attracting cycle, the point is in no component of a longer period.
                hit.map(|hit| found.push(hit)).is_none() && scale.is_none()
            });
            limit *= GROWTH;
        }
    }

    /// |dc/dt| at c, if a cycle attracts there whose period a large component might have.
    fn scale_of_a_short_cycle(&self, c: C, periods: u32) -> Option<f64> {
        // No larger component has a longer period than a bulb of the main cardioid.
        let periods = periods.min((1.0 / self.size).sqrt() as u32 + 8);
        let attractor = Attractor::of(c, periods)?.moved_to(c)?;
        Some(1.0 / modulus(attractor.derivatives().multiplier_slope()))
    }

    /// The orbit of a point in a component of period n is nearer to 0 at step n than ever before. There
    /// 2 q z_n is about the multiplier, and 1/|2 q d| about the size.
    fn find(&self, cell: Tile, c: C, periods: &Range<u32>) -> Option<Hit> {
        let (mut z, mut d, mut q, mut nearest) = (c, C::ONE, C::ONE, f64::INFINITY);
        for period in 1..periods.end {
            if z.norm_sqr() < nearest {
                nearest = z.norm_sqr();
                let size = 0.5 / modulus(q * d);
                if period >= periods.start
                    && modulus(q * z) < 4.0
                    && size < 8.0 * self.size
                    && let Some(hit) = self.attempt(cell, c, period, size.max(modulus(z / d)))
                {
                    return Some(hit);
                }
            }
            let twice = z + z;
            (z, d, q) = (z * z + c, twice * d + 1.0, twice * q);
        }
        None
    }

    fn attempt(&self, cell: Tile, c: C, period: u32, scale: f64) -> Option<Hit> {
        let near = |guess: C, scale: f64| {
            let centre = Centre::locate(period, guess, 4.0 * scale, 0.1 * scale)?;
            (modulus(c - centre.c) < centre.size * (1.001 + centre.skew)).then_some(centre)
        };
        // Near the root of a bulb, the cycle's multiplier is the better guide.
        let by_the_cycle = || {
            let cycle = find_cycle(&c, C::ZERO, period, 12, &mut 0, |x| {
                modulus(x.correction) < 1e-6 * modulus(x.point)
            })?;
            let at = Return::of(&c, cycle.point, period);
            let radius = at.multiplier_slope().inv();
            (modulus(at.f_z) < 1.1).then(|| near(c - at.f_z * radius, modulus(radius)))?
        };
        let centre = near(c, scale).or_else(by_the_cycle).filter(|x| x.size < self.size)?;
        let holds = |hit: &Hit| {
            hit::check(hit, self.target, &Options::default(), &mut Meter { left: u64::MAX }).is_ok()
        };
        BLURS
            .into_iter()
            .filter_map(|blur| hit_of(cell, &shape_witness(&centre, blur)?))
            .find(holds)
    }
}
