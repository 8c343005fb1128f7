//! points.md: lists of points, and the distance from a point to M.

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use crate::{
    boundary::meets,
    bundle::Bundle,
    bytes::Bytes,
    manifest::{List, Points, Role, Subject},
    numbers::{Rational, Rect},
    tiles::{Finding, NO_TARGETS, Targets, find},
    witness::Witness,
};

fn point(bytes: &mut Bytes) -> Result<Rect> {
    Ok(Rect::point(bytes.fraction()?, bytes.fraction()?))
}

/// Counts the points of a list.
pub fn count(bundle: &Bundle, list: &List, targets: Targets) -> Result<Points> {
    let (set, mut counts) = (&bundle.manifest.subject, Points::default());
    for file in bundle.files(&[Role::Points]) {
        let findings = bundle.read(file, |bytes| {
            let listed = |bytes: &mut Bytes| Ok((point(bytes)?, Witness::read_optional(bytes)?));
            let points = Bytes::all(bytes, |bytes| bytes.list(listed))?;
            let check = |(point, witness): &(Rect, Option<Witness>)| match witness {
                None => Ok(None),
                // It stands only by the leaves around it, and a point has none.
                Some(Witness::ClosedCurve) => bail!("the rule proves no point by itself"),
                Some(witness) => find(set, targets, point, witness, file.patience()).map(Some),
            };
            let numbered = points.par_iter().enumerate();
            let findings =
                numbered.map(|(i, x)| check(x).with_context(|| format!("point {}", i + 1)));
            findings.collect::<Result<Vec<_>>>()
        })?;
        for finding in findings {
            match finding {
                Some(Finding::Inside { .. }) => counts.inside += 1,
                Some(Finding::Outside { .. }) => counts.outside += 1,
                None => counts.unknown += 1,
            }
        }
    }
    let is_whole = counts.inside + counts.outside + counts.unknown == list.count;
    ensure!(is_whole, "the list does not have its count of points");
    Ok(counts)
}

/// The squares of a lower and an upper bound on the distance from c to M, if a part gives them.
pub fn distance_squared(bundle: &Bundle, c: &Rect) -> Result<Option<[Rational; 2]>> {
    let Some(file) = bundle.single(Role::Distance)? else { return Ok(None) };
    ensure!(*c == c.centre(), "its role does not fit the subject and the region");
    let (set, patience) = (&Subject::Mandelbrot, file.patience());
    bundle.read(file, |bytes| {
        let (h, witness, w, r, p) = Bytes::all(bytes, |b| {
            Ok((b.fraction()?, Witness::read(b)?, point(b)?, b.fraction()?, b.precision()?))
        })?;
        // Check 1: the square holds the disc of radius h.
        let finding = find(set, NO_TARGETS, &square(c, &h)?, &witness, patience)?;
        ensure!(matches!(finding, Finding::Outside { .. }), "the square is not proved outside");
        // Check 2: no point of this square is further from c than its furthest corner.
        let pixel = square(&w, &r)?;
        meets(set, 0, &pixel, &w, p, patience)?;
        let Rect { re: [x, _], im: [y, _] } = c;
        let from_c = Rect { re: pixel.re.map(|end| end - x), im: pixel.im.map(|end| end - y) };
        let [_, furthest] = from_c.norms();
        Ok(Some([h.sqr(), furthest]))
    })
}

fn square(centre: &Rect, half: &Rational) -> Result<Rect> {
    ensure!(*half > Rational::ZERO, "a square has no positive side");
    let side = |[x, _]: &[Rational; 2]| [x - half, x + half];
    Ok(Rect { re: side(&centre.re), im: side(&centre.im) })
}
