//! The orbit at a point, with its derivatives: a plain reference, and the SIMD kernel.
//!
//! Both use the same operations in the same order, and no fused one, so they give the same bits.

use pulp::{Arch, Simd, WithSimd};

use crate::numeric::simd::square_plus;

/// Steps between two looks at an orbit. More could overflow a double after the escape.
const BLOCK: u32 = 6;
/// The square of a derivative that is too large for a proof.
const HOPELESS: f64 = 32.0 * 32.0;
/// About what a search does for each orbit besides following it.
const STEPS_FOR_AN_ORBIT: u64 = 64;

/// A point, its unit of length, and the steps that it is worth.
#[derive(Clone, Copy, Debug, Default)]
pub struct OrbitStart {
    pub re: f64,
    pub im: f64,
    pub rho: f64,
    pub cap: f64,
}

/// |z_n|^2 and |rho d_n|^2 where the orbit stopped, and n.
///
/// `JET` is 0 for a tile. For a disc it is 6, and `jet` holds the parts of z_n, of rho d_n, and of
/// half of rho^2 times the second derivative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OrbitEnd<const JET: usize> {
    pub norm: f64,
    pub spread: f64,
    pub steps: f64,
    pub jet: [f64; JET],
}

impl<const JET: usize> OrbitEnd<JET> {
    /// The square of a radius at which the orbit has escaped. A second derivative needs a larger one.
    pub const FAR: f64 = if JET == 0 { 18.0 * 18.0 } else { 128.0 * 128.0 };
    /// On the way out to that larger radius, a hopeful derivative grows by this much for each unit of z.
    const GROWTH: f64 = 4.0;
    const ROWS: usize = if JET == 0 { 4 } else { 6 };

    /// Whether the cap stopped the orbit, with nothing learnt.
    #[inline(always)]
    pub fn is_capped(&self) -> bool {
        let most = if JET == 0 { HOPELESS } else { HOPELESS + Self::GROWTH * self.norm };
        (self.norm < Self::FAR) & (self.spread < most)
    }
}

/// Takes the work from `left`, in steps. Once that is 0, the ends mean nothing.
pub fn run<const JET: usize>(
    arch: Arch,
    starts: &[OrbitStart],
    ends: &mut Vec<OrbitEnd<JET>>,
    left: &mut u64,
) {
    ends.clear();
    ends.resize(starts.len(), OrbitEnd { norm: 0.0, spread: 0.0, steps: 0.0, jet: [0.0; JET] });
    *left = left.saturating_sub(STEPS_FOR_AN_ORBIT * starts.len() as u64);
    if !matches!(arch, Arch::Scalar) {
        *left = arch.dispatch(Kernel { starts, ends, left: *left });
        return;
    }
    for (start, end) in starts.iter().zip(ends) {
        if *left > 0 {
            *end = reference(start);
            *left = left.saturating_sub(end.steps as u64 - 1);
        }
    }
}

fn reference<const JET: usize>(start: &OrbitStart) -> OrbitEnd<JET> {
    let ([mut x, mut y, mut u, mut v], mut steps) = ([start.re, start.im, start.rho, 0.0], 1.0);
    let [mut s, mut t] = [0.0; 2];
    loop {
        for _ in 0..BLOCK {
            let (a, b) = (x + x, y + y);
            (s, t) = (a * s - b * t + (u + v) * (u - v), a * t + b * s + (u + u) * v);
            (u, v) = (a * u - b * v + start.rho, a * v + b * u);
            (x, y) = (x * x - y * y + start.re, a * y + start.im);
        }
        steps += f64::from(BLOCK);
        let jet = std::array::from_fn(|k| [x, y, u, v, s, t][k]);
        let end = OrbitEnd { norm: x * x + y * y, spread: u * u + v * v, steps, jet };
        if !end.is_capped() || steps >= start.cap {
            return end;
        }
    }
}

const LANES: usize = 96;
/// Fewer orbits take about as long as so many.
const LEAST_LANES: usize = 32;

/// Orbits in flight, one array for each quantity.
#[repr(align(64))]
struct Pool<const JET: usize> {
    z: [[f64; LANES]; 6],
    start: [[f64; LANES]; 4],
    end: [[f64; LANES]; 3],
    /// 1 where the orbit has stopped.
    stopped: [u64; LANES],
    owner: [usize; LANES],
}

impl<const JET: usize> Pool<JET> {
    const ROWS: usize = OrbitEnd::<JET>::ROWS;

    #[inline(always)]
    fn load(&mut self, lane: usize, owner: usize, start: &OrbitStart) {
        let OrbitStart { re, im, rho, cap } = *start;
        for (row, value) in self.z[..Self::ROWS].iter_mut().zip([re, im, rho, 0.0, 0.0, 0.0]) {
            row[lane] = value;
        }
        for (row, value) in self.start.iter_mut().zip([re, im, rho, cap]) {
            row[lane] = value;
        }
        (self.end[2][lane], self.owner[lane]) = (1.0, owner);
    }

    /// Moves the last live lane into a stopped one, and parks it on an orbit that stays at 0.
    #[inline(always)]
    fn retire(&mut self, lane: usize, last: usize) {
        for row in self.z[..Self::ROWS].iter_mut().chain(&mut self.start).chain(&mut self.end) {
            row[lane] = row[last];
            row[last] = 0.0;
        }
        self.owner[lane] = self.owner[last];
    }

    /// Runs one block of steps on the first `live` lanes, three vectors at a time to hide latency.
    #[inline(always)]
    fn advance<S: Simd>(&mut self, simd: S, live: usize) {
        let [x, y, u, v, s, t] = self.z.each_mut().map(|row| S::as_mut_simd_f64s(row).0);
        let [re, im, rho, cap] = self.start.each_ref().map(|row| S::as_simd_f64s(row).0);
        let [norm, spread, steps] = self.end.each_mut().map(|row| S::as_mut_simd_f64s(row).0);
        let stopped = S::as_mut_simd_u64s(&mut self.stopped).0;
        let width = LANES / x.len();
        for group in 0..live.div_ceil(3 * width).min(x.len() / 3) {
            let at = [3 * group, 3 * group + 1, 3 * group + 2];
            let mut state = [[x[at[0]]; 6]; 3];
            for (state, k) in state.iter_mut().zip(at) {
                *state = [x[k], y[k], u[k], v[k], s[k], t[k]];
            }
            for _ in 0..BLOCK {
                for k in 0..3 {
                    state[k] = step(simd, state[k], [re[at[k]], im[at[k]], rho[at[k]]]);
                }
            }
            for (k, state) in at.into_iter().zip(state) {
                [x[k], y[k], u[k], v[k], _, _] = state;
                norm[k] = simd.add_f64s(simd.mul_f64s(x[k], x[k]), simd.mul_f64s(y[k], y[k]));
                spread[k] = simd.add_f64s(simd.mul_f64s(u[k], u[k]), simd.mul_f64s(v[k], v[k]));
                steps[k] = simd.add_f64s(steps[k], simd.splat_f64s(BLOCK.into()));
                let mut most = simd.splat_f64s(HOPELESS);
                // Otherwise the second derivative is never used, and the compiler leaves it out.
                if JET > 0 {
                    [_, _, _, _, s[k], t[k]] = state;
                    let growth = simd.splat_f64s(OrbitEnd::<JET>::GROWTH);
                    most = simd.add_f64s(most, simd.mul_f64s(growth, norm[k]));
                }
                let near = simd.less_than_f64s(norm[k], simd.splat_f64s(OrbitEnd::<JET>::FAR));
                let hopeful = simd.less_than_f64s(spread[k], most);
                let going = simd
                    .and_m64s(simd.and_m64s(near, hopeful), simd.less_than_f64s(steps[k], cap[k]));
                stopped[k] = simd.select_u64s(going, simd.splat_u64s(0), simd.splat_u64s(1));
            }
        }
    }
}

#[inline(always)]
fn step<S: Simd>(
    simd: S,
    [x, y, u, v, s, t]: [S::f64s; 6],
    [re, im, rho]: [S::f64s; 3],
) -> [S::f64s; 6] {
    let twice = [simd.add_f64s(x, x), simd.add_f64s(y, y)];
    let ([x, y], _) = square_plus(simd, [x, y], [re, im]);
    let ([d_re, d_im], [e_re, e_im]) = (product(simd, twice, [u, v]), product(simd, twice, [s, t]));
    let square_re = simd.mul_f64s(simd.add_f64s(u, v), simd.sub_f64s(u, v));
    let square_im = simd.mul_f64s(simd.add_f64s(u, u), v);
    [
        x,
        y,
        simd.add_f64s(d_re, rho),
        d_im,
        simd.add_f64s(e_re, square_re),
        simd.add_f64s(e_im, square_im),
    ]
}

#[inline(always)]
fn product<S: Simd>(simd: S, [a, b]: [S::f64s; 2], [u, v]: [S::f64s; 2]) -> [S::f64s; 2] {
    [
        simd.sub_f64s(simd.mul_f64s(a, u), simd.mul_f64s(b, v)),
        simd.add_f64s(simd.mul_f64s(a, v), simd.mul_f64s(b, u)),
    ]
}

struct Kernel<'a, const JET: usize> {
    starts: &'a [OrbitStart],
    ends: &'a mut [OrbitEnd<JET>],
    left: u64,
}

impl<const JET: usize> WithSimd for Kernel<'_, JET> {
    /// The steps that are then left.
    type Output = u64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> u64 {
        let zero = [0.0; LANES];
        let (stopped, owner) = ([0; LANES], [0; LANES]);
        let mut pool =
            Pool::<JET> { z: [zero; 6], start: [zero; 4], end: [zero; 3], stopped, owner };
        let mut waiting = self.starts.iter().enumerate();
        let mut live = 0;
        for (owner, start) in waiting.by_ref().take(LANES) {
            pool.load(live, owner, start);
            live += 1;
        }
        let (mut finished, mut left) = ([0u8; 256], self.left);
        while live > 0 && left > 0 {
            left = left.saturating_sub(u64::from(BLOCK) * live.max(LEAST_LANES) as u64);
            pool.advance(simd, live);
            // Which lanes stop is unpredictable, so they are listed without a branch.
            let mut count = 0u8;
            for (lane, stopped) in pool.stopped[..live].iter().enumerate() {
                finished[usize::from(count)] = lane as u8;
                count = count.wrapping_add(*stopped as u8);
            }
            for lane in finished[..count.into()].iter().rev().map(|lane| usize::from(*lane)) {
                let [norm, spread, steps] =
                    [pool.end[0][lane], pool.end[1][lane], pool.end[2][lane]];
                let jet = std::array::from_fn(|k| pool.z[k][lane]);
                self.ends[pool.owner[lane]] = OrbitEnd { norm, spread, steps, jet };
                match waiting.next() {
                    Some((owner, start)) => pool.load(lane, owner, start),
                    None => {
                        live -= 1;
                        pool.retire(lane, live);
                    }
                }
            }
        }
        left
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_back_end_gives_the_reference_bits() {
        compare::<0>();
        compare::<6>();
    }

    fn compare<const JET: usize>() {
        let start = |k: u32| OrbitStart {
            re: f64::from(k % 61) / 20.0 - 2.0,
            im: f64::from(k / 61) / 30.0,
            rho: crate::numeric::two_to(-i64::from(k % 23)),
            cap: f64::from(k % 300),
        };
        for count in [0, 1, 95, 97, 2500] {
            let starts: Vec<OrbitStart> = (0..count).map(start).collect();
            let expected: Vec<OrbitEnd<JET>> = starts.iter().map(reference).collect();
            for (name, arch) in crate::numeric::simd::available() {
                let mut ends = Vec::new();
                run(arch, &starts, &mut ends, &mut { u64::MAX });
                assert_eq!(ends, expected, "{name}");
            }
        }
    }
}
