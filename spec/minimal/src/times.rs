//! escape-times.md: the iteration at which each pixel's centre escapes, and audits of tables.
//!
//! Each centre gets one plain orbit. Of the method of perturbation.md we use only the precision.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use crate::{
    ball::Ball,
    bundle::Bundle,
    bytes::Bytes,
    claims::Facts,
    manifest::{Audit, Bailout, EscapeTimes, File, Role, Subject},
    numbers::{Rect, whole},
    pixels::Pixels,
};

pub fn facts(bundle: &Bundle, bailout: &Bailout) -> Result<Facts> {
    bundle.has_only(&[Role::Times, Role::Table])?;
    let pixels = Pixels::of_picture(&bundle.manifest)?;
    let table = table(bundle, bundle.files(&[Role::Times]))?;
    let escaped = table.values().filter(|entry| **entry > 0).count() as u64;
    let (survived, unknown) = (table.len() as u64 - escaped, pixels.count() - table.len() as u64);
    let escape_times = Some(EscapeTimes { escaped, survived, unknown });
    let mut facts = Facts { escape_times, ..Facts::default() };

    if let Some(file) = bundle.single(Role::Table)? {
        let theirs =
            bundle.read(file, |bytes| Bytes::all(bytes, |bytes| bytes.list(Bytes::number)))?;
        ensure!(
            theirs.len() as u64 == pixels.count(),
            "{}: it does not have one entry for each pixel",
            file.path
        );
        let mut counts = Audit { file: file.path.clone(), ..Audit::default() };
        for (number, stored) in (0..).zip(theirs) {
            // Their table stores one more than each entry, so 0 claims nothing.
            match (stored.checked_sub(1), table.get(&number)) {
                (None, _) | (_, None) => counts.undecided += 1,
                (Some(theirs), Some(0)) if theirs > bailout.iterations.into() => {
                    counts.undecided += 1
                }
                (Some(theirs), Some(&ours)) if theirs == ours => counts.confirmed += 1,
                (Some(_), Some(_)) => counts.wrong += 1,
            }
        }
        facts.audit = Some(counts);
    }
    Ok(facts)
}

/// The entries that these parts prove, by the numbers of their pixels.
pub fn table<'a>(
    bundle: &Bundle,
    files: impl IntoIterator<Item = &'a File>,
) -> Result<HashMap<u64, u64>> {
    let (set, pixels) = (&bundle.manifest.subject, Pixels::of_picture(&bundle.manifest)?);
    let bailout = bundle.manifest.bailout.as_ref().context("escape times need a bailout")?;
    let mut table = HashMap::new();
    for file in files {
        bundle.read(file, |bytes| {
            let (p, entries) = Bytes::all(bytes, |bytes| read(bytes, &pixels))?;
            entries.par_iter().try_for_each(|&(number, entry)| {
                let centre = pixels.rect(number).centre();
                let found =
                    escape_time(set, &centre, p, bailout).with_context(|| pixels.name(number))?;
                ensure!(
                    found == entry,
                    "{}: the entry is not the one that the orbit gives",
                    pixels.name(number)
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
    let (_words, _tolerance, p) = (bytes.number()?, bytes.number()?, bytes.precision()?);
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

/// The least n from 1 to N with |z_n| > R, or 0 if there is none.
fn escape_time(set: &Subject, centre: &Rect, p: usize, bailout: &Bailout) -> Result<u64> {
    let (z_0, c) = match set {
        Subject::Mandelbrot => (&Rect::real(whole(0)), centre),
        Subject::Julia(julia) => (centre, julia.c().context("the polynomial is not z^2 + c")?),
    };
    let (mut z, c, radius) = (Ball::around(z_0, p), Ball::around(c, p), &bailout.escape_radius.0);
    let mut earlier = None;
    for n in 1..=u64::from(bailout.iterations) {
        z = z.square() + &c;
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
