//! boundary.md: pixels that meet the boundary of M or of K.

use std::collections::HashSet;

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use crate::{
    ball::Ball,
    bundle::Bundle,
    bytes::Bytes,
    julia,
    manifest::{File, Subject},
    numbers::{Rational, Rect, dyadic, floor_log2, ratio, whole},
    orbit::{Map, Orbit, radius_log2},
    pixels::Pixels,
    tile::Tile,
};

/// The numbers of the pixels that these parts prove to meet the boundary.
pub fn pixels<'a>(
    bundle: &Bundle,
    files: impl IntoIterator<Item = &'a File>,
) -> Result<HashSet<u64>> {
    let region = bundle.manifest.region.as_ref().context("the boundary needs a region")?;
    let (set, pixels) = (&bundle.manifest.subject, Pixels::of(region)?);
    let j = match set {
        Subject::Mandelbrot | Subject::Rational(_) => 0,
        Subject::Family(_) => bail!("the rule is not about a family"),
        Subject::Julia(julia) => {
            // The least j with |a|² ≤ 4^(j (d - 1)) for the leading coefficient a, which is not 0.
            let (d, leading) = julia::escape_radius(julia)?;
            let [_, norm] = leading.norms();
            // It is a ceiling, and ceil(y) = -floor(-y).
            let floor = floor_log2(&(whole(1) / norm)).div_euclid(2 * (d as isize - 1));
            -floor
        }
    };
    let mut proved = HashSet::new();
    for file in files {
        bundle.read(file, |bytes| {
            let (p, points) = Bytes::all(bytes, |bytes| read(bytes, &pixels))?;
            let fits = points.is_empty() || !matches!(set, Subject::Rational(_));
            ensure!(fits, "the rule is not about rational maps");
            proved.extend(points.iter().map(|(number, _)| *number));
            points.par_iter().try_for_each(|&(number, piece)| {
                let pixel = pixels.rect(number);
                let w = piece.rect(&pixel).centre();
                meets(set, j, &pixel, &w, p, file.patience()).with_context(|| pixels.name(number))
            })
        })?;
    }
    Ok(proved)
}

/// The precision, and each pixel with the tile of it whose centre is its point.
fn read(bytes: &mut Bytes, pixels: &Pixels) -> Result<(usize, Vec<(u64, Tile)>)> {
    let (p, count, mut bits) = (bytes.precision()?, bytes.number()?, bytes.bits()?);
    let mut points: Vec<(u64, Tile)> = Vec::new();
    for _ in 0..count {
        let number = pixels.after(points.last().map(|point| point.0), bits.gamma()?)?;
        let level = bits.gamma()? as u32 - 1;
        ensure!(level <= 24, "a point has too many digits");
        points.push((number, Tile { level, x: bits.number(level)?, y: bits.number(level)? }));
    }
    Ok((p, points))
}

/// The point w of the pixel escapes, and by Harnack's inequality the set is nearer to it than the
/// pixel's edge is.
pub fn meets(
    set: &Subject,
    j: isize,
    pixel: &Rect,
    w: &Rect,
    p: usize,
    patience: u64,
) -> Result<()> {
    let to_edge = |[x, _]: &[Rational; 2], [lo, hi]: &[Rational; 2]| (x - lo).min(hi - x);
    let rho = to_edge(&w.re, &pixel.re).min(to_edge(&w.im, &pixel.im));
    let radius = dyadic(1, radius_log2(set));

    // Check 2: d holds the derivative of z_n with respect to w.
    let mut orbit = Orbit::<Ball>::of(set, w, p, patience);
    let (zero, one) = (orbit.z.constant(0), orbit.z.constant(1));
    let (mut d, added) = match set {
        Subject::Mandelbrot => (zero, one),
        Subject::Julia(_) | Subject::Family(_) | Subject::Rational(_) => (one, zero),
    };
    loop {
        // Check 3. The proof holds at any n with |z_n| > 2R, so we try each until the orbit is far out.
        if orbit.z.min() > whole(2) * &radius {
            let x = orbit.z.max() + &radius;
            // Positive, because lambda ln 2 bounds Green's function at z_n.
            let lambda = whole(floor_log2(&x) + 1 + j);
            if ratio(3, 2) * x * lambda <= &rho * d.min() {
                return Ok(());
            }
        }
        let slope = match &orbit.map {
            Map::Quadratic { .. } => orbit.z.clone().double(),
            Map::Other { derivative, .. } => derivative.at(&orbit.z),
        };
        d = &slope * &d + &added;
        orbit.advance().context("no disc that is proved to meet the set fits in the pixel")?;
    }
}
