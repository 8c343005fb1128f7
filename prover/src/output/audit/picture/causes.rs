//! A guess at why each wrong pixel of a picture is wrong. Nothing is proved.

use mandelcert_certs::Subject;
use mandelcert_check::internal::Status;
use rayon::prelude::*;

use super::findings::Findings;
use crate::numeric::{DeepOrbits, MEMBER, Pursuit, is_point, two_to};

/// An orbit is followed for so long. A longer one is late by any measure.
const LIMIT: u32 = 100_000;

/// A way to read the picture: whether it draws a pixel outside, if it claims anything of it.
type Reading<'a> = &'a (dyn Fn([u32; 2]) -> Option<bool> + Sync);

/// Each is tried only if those before it do not fit.
#[derive(Clone, Copy)]
pub enum Cause {
    Mirrored,
    Swapped,
    Limit,
    Edge,
    Unexplained,
}

impl Cause {
    /// Its name and its meaning.
    pub fn words(self) -> [&'static str; 2] {
        match self {
            Cause::Mirrored => ["mirrored", "the picture agrees once one of its axes is reversed"],
            Cause::Swapped => {
                ["swapped", "the picture agrees once inside and outside are exchanged"]
            }
            Cause::Limit => [
                "iteration limit",
                "drawn inside, and the centre escapes about as late as any that is drawn outside, \
                 or later",
            ],
            Cause::Edge => [
                "edge",
                "a neighbouring pixel is not proved to be on the same side, so the program's view \
                 or its samples may be slightly shifted",
            ],
            Cause::Unexplained => {
                ["unexplained", "the program's formula, its view or its arithmetic may be at fault"]
            }
        }
    }
}

/// One for each wrong pixel.
pub fn causes(findings: &Findings, subject: &Subject) -> Vec<Cause> {
    let Findings { claimed, wrong, .. } = findings;
    let [width, height] = claimed.size;
    let status = |[x, y]: [u32; 2]| findings.proved[y as usize * width as usize + x as usize];
    let near = |k: u32, count: u32| k.saturating_sub(1)..count.min(k + 2);
    if claimed.conventions.palette.is_some() {
        let is_at_the_edge = |pixel @ [x, y]: [u32; 2]| {
            near(x, width).any(|x| near(y, height).any(|y| status([x, y]) != status(pixel)))
        };
        return wrong
            .iter()
            .map(|at| if is_at_the_edge(*at) { Cause::Edge } else { Cause::Unexplained })
            .collect();
    }
    let side = |status: Status| (status != Status::Unknown).then_some(status == Status::Outside);
    let proved = |pixel: [u32; 2]| side(status(pixel));
    let drawn = |pixel: [u32; 2]| side(claimed.status(pixel));
    let readings: [(Cause, Reading); 3] = [
        (Cause::Mirrored, &|[x, y]| drawn([x, height - 1 - y])),
        (Cause::Mirrored, &|[x, y]| drawn([width - 1 - x, y])),
        (Cause::Swapped, &|pixel| drawn(pixel).map(|is_outside| !is_outside)),
    ];
    let wrong_under = |read: Reading| {
        let is_wrong = |at: &[u32; 2]| read(*at).zip(proved(*at)).is_some_and(|(a, b)| a != b);
        claimed.pixels().filter(is_wrong).count()
    };
    // One stray pixel is mended by almost any change.
    let better = readings.into_iter().min_by_key(|(_, read)| wrong_under(read));
    let better = better.filter(|(_, read)| 4 * wrong_under(read).max(1) <= wrong.len());

    let is_drawn_inside = |pixel: &[u32; 2]| drawn(*pixel) == Some(false);
    let orbits = wrong.iter().any(is_drawn_inside).then(|| orbits(findings, subject)).flatten();
    let escape = |pixel: [u32; 2]| Some(orbits.as_ref()?.height(pixel.map(|k| f64::from(k) + 0.5)));
    let is_confirmed = |at: &[u32; 2]| [drawn(*at), proved(*at)] == [Some(true); 2];
    let confirmed: Vec<[u32; 2]> = claimed.pixels().filter(is_confirmed).collect();
    let latest = confirmed.into_par_iter().filter_map(escape).filter(|n| *n != MEMBER).max();
    let is_late = |pixel: [u32; 2]| escape(pixel).zip(latest).is_some_and(|(n, k)| n >= k - k / 10);

    let is_at_the_edge = |pixel @ [x, y]: [u32; 2]| {
        near(x, width).any(|x| near(y, height).any(|y| proved([x, y]) != proved(pixel)))
    };
    let cause = |pixel: &[u32; 2]| match better {
        Some((cause, read)) if read(*pixel) != drawn(*pixel) => cause,
        _ if is_drawn_inside(pixel) && is_late(*pixel) => Cause::Limit,
        _ if is_at_the_edge(*pixel) => Cause::Edge,
        _ => Cause::Unexplained,
    };
    wrong.par_iter().map(cause).collect()
}

/// None unless the map is z^2 + c, for a single c or for all.
fn orbits(findings: &Findings, subject: &Subject) -> Option<DeepOrbits> {
    let (c, radius_log2) = match subject {
        Subject::Mandelbrot => (None, 1),
        Subject::Family(_) | Subject::Rational(_) => return None,
        Subject::Julia(julia) => {
            (Some(julia.parameter().filter(|c| is_point(c))?), julia.radius_log2)
        }
    };
    let bailout = two_to(2 * i64::from(radius_log2));
    let pursuit = Pursuit { limit: LIMIT, bailout, tolerance: f64::MANTISSA_DIGITS };
    Some(DeepOrbits::of(c, findings.view, findings.claimed.size, pursuit))
}
