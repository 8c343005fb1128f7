//! hit.md: a lower bound on the area of M that is no theorem, but holds with high probability.

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use crate::{
    bundle::Bundle,
    bytes::{Bytes, precision},
    component::{Component, series},
    manifest::File,
    numbers::{Integer, Rational, dyadic, isqrt, whole},
    sample::{L, point},
    tile::{Disjoint, Tile},
};

/// The level j, the size s and the seed, which depends on those two and on nothing else.
fn target(bundle: &Bundle) -> Result<(u32, &Rational, [u8; 32])> {
    let hitting = bundle.manifest.hitting.as_ref().context("the hits have no level")?;
    let (j, s) = (hitting.level, &hitting.size.0);
    // Checks 1 and 2.
    ensure!((2..=32).contains(&j), "the level of the cells is not within 2 to 32");
    let terms = u64::try_from(s.numerator()).ok().zip(u64::try_from(s.denominator()).ok());
    let (numerator, denominator) = terms
        .filter(|(numerator, _)| *numerator > 0)
        .context("the size is not a positive fraction of 64-bit numbers")?;
    let mut hasher = blake3::Hasher::new_derive_key("mandelcert format 3 seed of hits");
    hasher
        .update(&j.to_le_bytes())
        .update(&numerator.to_le_bytes())
        .update(&denominator.to_le_bytes());
    Ok((j, s, hasher.finalize().into()))
}

/// What the small components add to the bound.
pub fn small_area<'a>(
    bundle: &Bundle,
    files: impl IntoIterator<Item = &'a File>,
) -> Result<Rational> {
    let (j, s, seed) = target(bundle)?;
    let (mut disjoint, mut h) = (Disjoint::default(), Integer::ZERO);
    for file in files {
        h += bundle.read(file, |bytes| {
            let hits = Bytes::all(bytes, |bytes| read(bytes, j))?;
            // Checks 3 and 4.
            hits.iter().try_for_each(|(cell, _)| disjoint.add(*cell))?;
            hits.par_iter().try_for_each(|(cell, component)| {
                is_hit(*cell, component, s, &seed, file.patience()).context(*cell)
            })?;
            Ok(hits.len())
        })?;
    }
    // By Chernoff's bound, the shapes fill at least so many cells of each half.
    let least = (&h - isqrt(2 * L * &h) - 1_u8).max(Integer::ZERO);
    Ok(whole(2) * dyadic(16, -2 * j as isize) * whole(least))
}

fn read(bytes: &mut Bytes, j: u32) -> Result<Vec<(Tile, Component)>> {
    let (count, mut bits) = (bytes.number()?, bytes.bits()?);
    let hit = |_| {
        let cell = Tile { level: j, x: bits.number(j)?, y: bits.number(j)? };
        let (period, p) = (bits.gamma()?, precision(60 * bits.gamma()?)?);
        let (h, width) = (bits.gamma()? as usize - 1, bits.gamma()?);
        ensure!(width <= p as u64 + 4, "an offset is too long");
        let e = h + j as usize - 2;
        ensure!(e <= p, "the radius is finer than the precision");
        let corner = |k: u64| (Integer::from(k) << h) - (Integer::from(2) << e);
        let (re, im) = (corner(cell.x) + bits.signed(width)?, corner(cell.y) + bits.signed(width)?);
        Ok((cell, Component { period, order: 2, p, e, re, im }))
    };
    (0..count).map(hit).collect()
}

fn is_hit(
    cell: Tile,
    component: &Component,
    s: &Rational,
    seed: &[u8; 32],
    patience: u64,
) -> Result<()> {
    // Check 5.
    let a = series(component, patience)?;
    let [a_0, a_1, a_2] = a.first_chunk().context("the series is too short")?;
    // Check 6.
    ensure!(a_1.max() < *s, "the component is not shown to be small");
    // Check 7: the polynomial u + t + v t² has a root in the unit disc.
    let c = point(seed, cell, component.p);
    let (u, v) = ((a_0.clone() - &c).over(a_1)?, a_2.over(a_1)?);
    ensure!(
        u.max().sqr() - v.min().sqr() < (u.conjugate() - &v).min(),
        "the point is not shown to lie in the shape"
    );
    Ok(())
}
