//! escape-times.md: the iteration at which each pixel's sample escapes, and audits of tables.
//!
//! For perturbation.md and plain-orbit.md alike, each sample gets one plain orbit. Of a part's method we
//! use only the precisions.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use crate::{
    ball::Ball,
    bundle::Bundle,
    bytes::{Bytes, precision},
    claims::Facts,
    manifest::{Audit, Bailout, EscapeTimes, Family, File, Fold, Role, Subject},
    numbers::{Rational, Rect, whole},
    orbit::Map,
    pixels::Pixels,
    samples::Samples,
};

/// The entries by the numbers of their pixels.
type Table = HashMap<u64, u64>;

pub fn facts(bundle: &Bundle, bailout: &Bailout) -> Result<Facts> {
    bundle.has_only(&[Role::Times, Role::Steady, Role::Jitter, Role::Table, Role::Mask])?;
    let count = Pixels::of_picture(&bundle.manifest)?.count();
    let steady = table(bundle, bundle.files(&[Role::Steady]))?;
    let mut table = table(bundle, bundle.files(&[Role::Times]))?;
    table.extend(&steady);
    let escaped = table.values().filter(|entry| **entry > 0).count() as u64;
    let (survived, unknown) = (table.len() as u64 - escaped, count - table.len() as u64);
    let escape_times = Some(EscapeTimes { escaped, survived, unknown });
    let mut facts = Facts { escape_times, ..Facts::default() };

    let mut audited = bundle.files(&[Role::Table, Role::Mask]);
    ensure!(audited.len() <= 1, "there are two audited tables");
    let Some(file) = audited.pop() else { return Ok(facts) };
    let theirs = bundle.read(file, |bytes| Bytes::all(bytes, |bytes| bytes.list(Bytes::number)))?;
    ensure!(
        theirs.len() as u64 == count,
        "{}: it does not have one entry for each pixel",
        file.path
    );
    // In a mask, 1 stands for every escape time.
    let most = if file.role == Role::Mask { 1 } else { u64::MAX };
    let (mut counts, mut glitch) = (Audit { file: file.path.clone(), ..Audit::default() }, 0);
    for (number, stored) in (0..).zip(theirs) {
        // Their table stores one more than each entry, so 0 claims nothing.
        match (stored.checked_sub(1), table.get(&number).map(|ours| most.min(*ours))) {
            (Some(theirs), _) if theirs > most => bail!("{}: an entry is out of range", file.path),
            (None, _) | (_, None) => counts.undecided += 1,
            (Some(theirs), Some(0)) if theirs > bailout.iterations.into() => counts.undecided += 1,
            (Some(theirs), Some(ours)) if theirs == ours => counts.confirmed += 1,
            (Some(_), Some(_)) => {
                counts.wrong += 1;
                glitch += u64::from(steady.contains_key(&number));
            }
        }
    }
    facts.audit =
        Some(Audit { glitch: bundle.manifest.tolerance.as_ref().map(|_| glitch), ..counts });
    Ok(facts)
}

/// The entries that these parts prove. Those of a steady part hold at every point within the tolerance.
pub fn table<'a>(bundle: &Bundle, files: impl IntoIterator<Item = &'a File>) -> Result<Table> {
    let (manifest, samples) = (&bundle.manifest, Samples::of(bundle)?);
    let bailout = manifest.bailout.as_ref().context("escape times need a bailout")?;
    let mut table = Table::new();
    for file in files {
        bundle.read(file, |bytes| {
            let (p, entries) = Bytes::all(bytes, |bytes| read(bytes, &samples.pixels))?;
            let reach =
                if file.role == Role::Steady { samples.reach(manifest, p)? } else { whole(0) };
            entries.par_iter().try_for_each(|&(number, entry)| {
                let name = || samples.pixels.name(number);
                let found =
                    escape_time(&manifest.subject, &samples.point(number), &reach, p, bailout)
                        .with_context(name)?;
                ensure!(
                    found == entry,
                    "{}: the entry is not the one that the orbit gives",
                    name()
                );
                Ok(())
            })?;
            table.extend(entries);
            Ok(())
        })?;
    }
    Ok(table)
}

/// The precision, and each pixel's number with its entry.
fn read(bytes: &mut Bytes, pixels: &Pixels) -> Result<(usize, Vec<(u64, u64)>)> {
    let (words, _tolerance, q) = (bytes.number()?, bytes.number()?, bytes.precision()?);
    // Floating balls keep the bits of their words however large a point is, and ours are in fixed point.
    let p = q.max(precision(words.saturating_mul(64).saturating_add(8))?);
    let _critical_reference = (bytes.big()?, bytes.big()?, bytes.number()?);
    let _lead_reference = (bytes.big()?, bytes.big()?, bytes.number()?);
    let (count, mut bits) = (bytes.number()?, bytes.bits()?);
    let mut entries: Vec<(u64, u64)> = Vec::new();
    for _ in 0..count {
        let number = pixels.after(entries.last().map(|last| last.0), bits.gamma()?)?;
        let (before, change) = (entries.last().map_or(0, |last| last.1), bits.gamma()?);
        let entry = match change % 2 {
            0 => before.checked_add(change / 2),
            _ => before.checked_sub(change / 2),
        };
        entries.push((number, entry.context("an entry is out of range")?));
    }
    Ok((p, entries))
}

/// The least n from 1 to N with |z_n| > R, or 0 if there is none. It is the same for all points within
/// `reach` of the sample.
fn escape_time(
    set: &Subject,
    sample: &Rect,
    reach: &Rational,
    p: usize,
    bailout: &Bailout,
) -> Result<u64> {
    let [zero, one] = [0, 1].map(|n| Rect::real(whole(n)));
    // The map is f(fold(z)) + c.
    let (fold, f, c) = match set {
        Subject::Mandelbrot => (Fold::Identity, Map::of(set, &zero, p), None),
        Subject::Rational(_) => bail!("the rule is not about rational maps"),
        Subject::Julia(_) => (Fold::Identity, Map::of(set, &zero, p), Some(&zero)),
        Subject::Family(Family { fold, degree, c }) => {
            ensure!(*degree >= 2, "the degree is below 2");
            let power = [vec![zero.clone(); usize::from(*degree)], vec![one]].concat();
            (*fold, Map::<Ball>::other(&power, p), c.as_ref())
        }
    };
    let own = Ball::around(sample, p).widened(reach);
    let (mut z, c) = match c {
        Some(c) => (own, Ball::around(c, p)),
        None => (Ball::around(&zero, p), own),
    };
    let (radius, mut earlier) = (&bailout.escape_radius.0, None);
    for n in 1..=u64::from(bailout.iterations) {
        let folded = match fold {
            Fold::Identity => z,
            Fold::Conjugate => z.conjugate(),
            Fold::Absolute => z.absolute(),
        };
        z = f.image(&folded) + &c;
        if z.max() > *radius {
            match z.min() > *radius {
                true => return Ok(n),
                false => bail!("the enclosure is not shown to lie on one side of the radius"),
            }
        }
        // Once a ball comes again, so does every later one, and all were within the radius.
        if earlier.as_ref() == Some(&z) {
            break;
        }
        if n.is_power_of_two() {
            earlier = Some(z.clone());
        }
    }
    Ok(0)
}
