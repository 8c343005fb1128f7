//! The escape-time loop at any depth: perturbation in floating point, with rebasing and skips.

use std::sync::OnceLock;

use mandelcert_certs::Rect;
use num_complex::Complex64;

use super::{
    fixed_point::FixedPoint,
    float::{Float, FloatExp, two_to},
    heights::{Heights, MEMBER},
    reference::{Reference, STAGES, Stage},
    skips::Skips,
};
use crate::error::Result;

/// The bits of a reference beyond those that tell pixels apart.
const GUARD_BITS: u32 = 96;

/// When an orbit ends, and how closely it is followed.
#[derive(Clone, Copy)]
pub struct Pursuit {
    pub limit: u32,
    /// The square of the escape radius.
    pub bailout: f64,
    /// A step that is skipped may drop 2^-tolerance of an orbit's difference from the reference.
    pub tolerance: u32,
}

/// The orbits of the points in and just around a view.
pub struct DeepOrbits {
    pursuit: Pursuit,
    /// The orbit of 0.
    critical: Track,
    /// For a Julia set: the orbit of the view's centre, which points follow until they first rebase.
    lead: Option<Track>,
    /// The width and the height of a pixel.
    pitch: [FloatExp; 2],
    size: [f64; 2],
    /// How far the parameters are from the reference's at most.
    reach: FloatExp,
}

struct Track {
    reference: Reference,
    /// For each of its stages.
    skips: [OnceLock<Skips>; STAGES.len()],
}

impl DeepOrbits {
    /// With `c` the points are z_0. Without it they are parameters, and z_0 is 0.
    pub fn of(c: Option<&Rect>, view: &Rect, size: [u32; 2], pursuit: Pursuit) -> DeepOrbits {
        let extent = view.extent().each_ref().map(FloatExp::of);
        let size = size.map(f64::from);
        let pitch = [0, 1].map(|k| extent[k] / size[k].into());
        let depth = pitch[0].depth().max(pitch[1].depth());
        // Near 0, a Julia set's step squares the distance between two points.
        let precision = GUARD_BITS + if c.is_some() { 2 * depth } else { depth };
        let parameter = FixedPoint::centre_of(c.unwrap_or(view), precision);
        let reach = if c.is_some() { 0.0.into() } else { FloatExp::complex(extent).modulus() };
        let track = |reference| Track { skips: Default::default(), reference };
        let steps = pursuit.limit.into();
        let (critical, lead) = rayon::join(
            || track(Reference::of(&parameter, steps)),
            || {
                let start = c.map(|_| FixedPoint::centre_of(view, precision));
                start.map(|start| track(Reference::starting_at(&start, &parameter, steps)))
            },
        );
        DeepOrbits { pursuit, critical, lead, pitch, size, reach }
    }

    /// Unless this holds, some orbits were given up for want of memory, and count as members.
    pub fn had_room(&self) -> Result<()> {
        self.lead.iter().chain([&self.critical]).try_for_each(|track| track.reference.had_room())
    }

    /// The stage of a track that has the point `index` if any does, with its skips.
    fn leg<'a>(&self, track: &'a Track, index: usize) -> (&'a Stage, &'a Skips) {
        let stage = track.reference.reaching(index);
        let skips = || Skips::of(&stage.points, self.reach, self.pursuit.tolerance);
        (stage, track.skips[stage.number].get_or_init(skips))
    }

    /// The heights at these places, which are measured in pixels from the view's top left corner.
    pub fn follow(&self, places: impl IntoIterator<Item = [f64; 2]>) -> Heights {
        Heights::of(
            places.into_iter().map(|place| self.height(place)).collect(),
            self.pursuit.limit,
        )
    }

    /// The first n >= 1 at which z_n is past the escape radius, or `MEMBER`.
    pub fn height(&self, [x, y]: [f64; 2]) -> u32 {
        let from_centre = [x - self.size[0] / 2.0, self.size[1] / 2.0 - y];
        let place = FloatExp::complex([0, 1].map(|k| self.pitch[k] * from_centre[k].into()));
        self.escape(place).map_or(MEMBER, |(n, _)| n)
    }

    /// That n with z_n, for the point that lies so far from the view's centre.
    pub fn escape(&self, place: FloatExp) -> Option<(u32, Complex64)> {
        let Pursuit { limit, bailout, tolerance } = self.pursuit;
        let (mut track, mut delta, offset) = match &self.lead {
            Some(lead) => (lead, place, 0.0.into()),
            None => (&self.critical, 0.0.into(), place),
        };
        // No skip holds for a larger difference, and doubles have range enough for it.
        let large = two_to(-2 * i64::from(tolerance));
        let (mut index, mut left) = (0, limit as usize);
        let (beginning, mut leg) = (self.leg(&self.critical, 0), self.leg(track, 0));
        while left > 0 {
            let (Stage { points, repeated, .. }, skips) = leg;
            if let Some((skip, steps)) = skips.longest(index, delta, left) {
                delta = skip.slope * delta + skip.drive * offset;
                (index, left) = (index + steps, left - steps);
            } else if Complex64::from(delta).norm_sqr() > large {
                let ahead = &points[index..points.len().min(index + left + 1)];
                let (after, steps) = in_doubles(ahead, delta.into(), offset.into(), large, bailout);
                (delta, index, left) = (after.into(), index + steps, left - steps);
            } else {
                delta = (points[index] + points[index] + delta) * delta + offset;
                (index, left) = (index + 1, left - 1);
            }
            let z = points[index] + delta;
            if Complex64::from(z).norm_sqr() > bailout {
                return Some((limit - left as u32, z.into()));
            }
            let mut rebases = z.below(delta);
            if !rebases && index + 1 == points.len() {
                match repeated {
                    Some(earlier) => index = *earlier,
                    None => {
                        leg = self.leg(track, index + 1);
                        rebases = index + 1 == leg.0.points.len();
                    }
                }
                if rebases && self.had_room().is_err() {
                    break;
                }
            }
            if rebases {
                (track, leg, delta, index) = (&self.critical, beginning, z, 0);
            }
        }
        None
    }
}

/// Steps along `points` until the orbit escapes, must rebase, or is within √`large` of them again.
/// Gives the difference there, and the steps.
#[inline]
fn in_doubles(
    points: &[FloatExp],
    mut delta: Complex64,
    offset: Complex64,
    large: f64,
    bailout: f64,
) -> (Complex64, usize) {
    let mut point = Complex64::from(points[0]);
    for (steps, next) in points.iter().enumerate().skip(1) {
        delta = (point + point + delta) * delta + offset;
        point = (*next).into();
        let (norm, apart) = ((point + delta).norm_sqr(), delta.norm_sqr());
        if norm > bailout || norm < apart || apart < large {
            return (delta, steps);
        }
    }
    (delta, points.len() - 1)
}
