//! The escape-time loop, in SIMD lanes that are refilled as their orbits end.

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd, bytemuck};

use super::simd::square_plus;

/// The height of an orbit that has not escaped within the limit.
pub const MEMBER: u32 = u32::MAX;

/// Vectors in flight together, which hides the latency of each one's step.
const VECTORS: usize = 4;
/// Steps between two looks at the lanes.
const STRIDE: u32 = 32;

/// The orbits of z^2 + c to follow, one for each point.
#[derive(Clone, Copy)]
pub struct Orbits {
    /// With a value, the points are z_0. Without one they are c, and z_0 is 0.
    pub c: Option<Complex64>,
    pub limit: u32,
    /// Ends an orbit that repeats to the last bit, which changes no height.
    pub detect_cycles: bool,
}

/// For each point the first n at which z_n is past the escape radius, or `MEMBER`.
#[derive(Debug, Default)]
pub struct Heights {
    pub heights: Vec<u32>,
    /// Steps taken, without those of idle lanes.
    pub iterations: u64,
}

impl Heights {
    /// For orbits that have each gone on to their escape or to the limit.
    pub fn of(heights: Vec<u32>, limit: u32) -> Heights {
        Heights { iterations: heights.iter().map(|n| u64::from(limit.min(*n))).sum(), heights }
    }
}

impl Orbits {
    pub fn follow(self, arch: Arch, points: &[Complex64]) -> Heights {
        arch.dispatch(Batch { orbits: self, points })
    }

    /// The square of the escape radius.
    pub fn bailout(self) -> f64 {
        self.c.map_or(4.0, |c| c.norm_sqr().max(4.0))
    }
}

struct Batch<'a> {
    orbits: Orbits,
    points: &'a [Complex64],
}

/// The orbit that a lane is on.
#[derive(Clone, Copy)]
struct Lane {
    point: usize,
    steps: u64,
    /// Brent's method: the orbit's value when `steps` was last a power of two.
    saved: Complex64,
}

/// One number for each lane.
type Vectors<S> = [<S as Simd>::f64s; VECTORS];

#[inline(always)]
fn lanes<S: Simd>(row: &mut Vectors<S>) -> &mut [f64] {
    bytemuck::cast_slice_mut(row)
}

impl WithSimd for Batch<'_> {
    type Output = Heights;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Heights {
        let Batch { orbits, points } = self;
        let mut found = Heights { heights: vec![MEMBER; points.len()], iterations: 0 };
        let mut state = [[simd.splat_f64s(0.0); VECTORS]; 4];
        let mut running: Vec<Option<Lane>> = vec![None; VECTORS * S::F64_LANES];
        let mut waiting = points.iter().enumerate();
        let limit = u64::from(orbits.limit);
        loop {
            let [x, y, re, im] = state.each_mut().map(lanes::<S>);
            for (k, lane) in running.iter_mut().enumerate().filter(|(_, lane)| lane.is_none()) {
                let Some((point, &at)) = waiting.next() else { break };
                let (z, c) = orbits.c.map_or((Complex64::ZERO, at), |c| (at, c));
                [x[k], y[k], re[k], im[k]] = [z.re, z.im, c.re, c.im];
                *lane = Some(Lane { point, steps: 0, saved: z });
            }
            if running.iter().all(Option::is_none) {
                return found;
            }
            let mut within = stride(simd, &mut state, orbits.bailout());
            let [x, y, ..] = state.each_mut().map(lanes::<S>);
            for (k, (slot, within)) in running.iter_mut().zip(lanes::<S>(&mut within)).enumerate() {
                let Some(lane) = slot else { continue };
                let (z, escaped) = (Complex64::new(x[k], y[k]), *within < f64::from(STRIDE));
                lane.steps += u64::from(*within as u32);
                if escaped && lane.steps <= limit {
                    found.heights[lane.point] = lane.steps as u32;
                }
                if escaped || lane.steps > limit || (orbits.detect_cycles && z == lane.saved) {
                    found.iterations += lane.steps.min(limit);
                    *slot = None;
                } else if lane.steps.is_power_of_two() {
                    lane.saved = z;
                }
            }
        }
    }
}

/// Advances every lane, and counts its values up to the first that is past the escape radius.
#[inline(always)]
fn stride<S: Simd>(simd: S, state: &mut [Vectors<S>; 4], bailout: f64) -> Vectors<S> {
    let [mut x, mut y, re, im] = *state;
    let [zero, one, bailout] =
        [simd.splat_f64s(0.0), simd.splat_f64s(1.0), simd.splat_f64s(bailout)];
    let (mut alive, mut count) = ([one; VECTORS], [zero; VECTORS]);
    for _ in 0..STRIDE {
        for k in 0..VECTORS {
            let (next, norm) = square_plus(simd, [x[k], y[k]], [re[k], im[k]]);
            alive[k] =
                simd.select_f64s(simd.less_than_or_equal_f64s(norm, bailout), alive[k], zero);
            count[k] = simd.add_f64s(count[k], alive[k]);
            [x[k], y[k]] = next;
        }
    }
    (state[0], state[1]) = (x, y);
    count
}
