//! Numbers and orbits that guide the searches. Nothing here is rigorous.

mod cycle;
mod deep;
mod dynamics;
mod elementary;
mod exact;
mod fixed_point;
mod float;
mod heights;
mod outlook;
mod rect;
mod reference;
mod roots;
pub mod simd;
mod skips;
mod sphere;
mod tile;
mod tracer;

pub use self::{
    cycle::{Attractor, Estimate, Return, find_cycle, interior_radius},
    deep::{DeepOrbits, Pursuit},
    dynamics::{Dynamics, Iterate, Perturbed, green_step},
    elementary::{cis, ln, pow, powi},
    exact::Exact,
    fixed_point::FixedPoint,
    float::{Field, Float, FloatExp, modulus, two_to},
    heights::{Heights, MEMBER, Orbits},
    outlook::Outlook,
    rect::{
        around, corner_bits, has_area, is_point, length, log2, middle, midpoints, rough_middle,
        rounded_inward, rounded_outward, spread,
    },
    reference::Reference,
    roots::{all_roots, evaluate, roots},
    sphere::{RoughCap, RoughImage, RoughSphere, RoughTrap},
    tile::{ancestor, centre, holds, random_point, side, tile_at, tiles_of, unpainted},
    tracer::Tracer,
};

/// The highest precision at which a word holds every number of the rule `exterior-disc`.
pub const WORD_PRECISION: u32 = 52;
