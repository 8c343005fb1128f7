//! "Samples" in escape-times.md: the exact point of each pixel whose orbit is followed.

use anyhow::{Context, Result, ensure};

use crate::{
    bundle::Bundle,
    manifest::{Lattice, Manifest, Role},
    numbers::{Rational, Rect, dyadic, isqrt, ratio, whole},
    pixels::Pixels,
};

pub struct Samples<'a> {
    pub pixels: Pixels<'a>,
    /// A and B, each with its real part first.
    ways: [[Rational; 2]; 2],
    /// The u and the v of each pixel, in units of 2^-40. With no jitter it is empty.
    jitter: Vec<[i64; 2]>,
}

impl Samples<'_> {
    pub fn of(bundle: &Bundle) -> Result<Samples<'_>> {
        let pixels = Pixels::of_picture(&bundle.manifest)?;
        let [width, height] = pixels.view.extent();
        let ways = match &bundle.manifest.lattice {
            Some(lattice) => ways(lattice),
            None => [
                [width / whole(pixels.columns), whole(0)],
                [whole(0), -height / whole(pixels.rows)],
            ],
        };
        let read = |bytes: &[u8]| {
            let is_whole = bytes.len() as u128 == 12 * u128::from(pixels.count());
            ensure!(is_whole, "it does not have two shifts for each pixel");
            let shift =
                |[a, b, c, d, e, f]: [u8; 6]| i64::from_le_bytes([0, 0, a, b, c, d, e, f]) >> 16;
            Ok(bytes.as_chunks().0.as_chunks().0.iter().map(|pair| pair.map(shift)).collect())
        };
        let jitter =
            bundle.single(Role::Jitter)?.map(|file| bundle.read(file, read)).transpose()?;
        Ok(Samples { pixels, ways, jitter: jitter.unwrap_or_default() })
    }

    pub fn point(&self, number: u64) -> Rect {
        let Pixels { view, columns, rows } = self.pixels;
        let shifts = usize::try_from(number).ok().and_then(|number| self.jitter.get(number));
        let [u, v] = shifts.copied().unwrap_or_default().map(|shift| dyadic(shift, -40));
        let a = whole(number % columns) + ratio(1, 2) - ratio(columns, 2) + u;
        let b = whole(number / columns) + ratio(1, 2) - ratio(rows, 2) + v;
        let (Rect { re: [x, _], im: [y, _] }, [[ax, ay], [bx, by]]) = (view.centre(), &self.ways);
        Rect::point(x + &a * ax + &b * bx, y + a * ay + b * by)
    }

    /// At least the tolerance times a pixel's longer side, and within 2^-p of it.
    pub fn reach(&self, manifest: &Manifest, p: usize) -> Result<Rational> {
        let tolerance = &manifest.tolerance.as_ref().context("steady pixels need a tolerance")?.0;
        let [a, b] = self.ways.each_ref().map(|[x, y]| x.sqr() + y.sqr());
        let square = tolerance.sqr() * a.max(b) * dyadic(1, 2 * p as isize);
        Ok(dyadic(isqrt(square.floor()) + 1, -(p as isize)))
    }
}

fn ways(Lattice { across, down }: &Lattice) -> [[Rational; 2]; 2] {
    [across, down].map(|way| way.each_ref().map(|part| part.0.clone()))
}

/// What the points are, before a count of pixels.
pub fn words(manifest: &Manifest) -> String {
    let points = manifest.lattice.as_ref().map_or("the centres".to_owned(), |lattice| {
        let [a, b] = ways(lattice).map(|[x, y]| Rect::point(x, y));
        format!("the points of the lattice about the view's centre, with columns {a} and rows {b} apart,")
    });
    match manifest.files.iter().find(|file| file.role == Role::Jitter) {
        Some(file) => format!("{points} (each moved as {:?} lists) of", file.path),
        None => format!("{points} of"),
    }
}
