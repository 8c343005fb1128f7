//! Escape-time pictures: the exact step at which the orbit of each pixel's sample escapes.
//!
//! There is no search apart from the checker's rule. Each pass runs it on the pixels that are still
//! unknown, with more bits than the pass before, and what it proves becomes a part.

mod methods;
mod pass;
mod passes;
mod reference;

use mandelcert_certs::{
    Fraction, Manifest, Rect, Region, Role, Subject,
    manifest::{Bailout, Lattice},
    part,
    times::{Audited, Entry, Times, UNKNOWN},
};
use mandelcert_check::{
    Limit,
    internal::{Bundle, Question, Theirs, default_limit},
};
use rug::Rational;

use crate::{
    bundle::{self, AUDITED_TABLE, Checked, Draft, Output, read_part},
    error::{Error, Result},
    memory,
};

/// What each pixel of a part takes while that is made.
const BYTES_IN_A_PART: u64 = 32;

/// Whether every orbit that passes the bailout's radius tends to infinity.
pub fn is_escape(subject: &Subject, bailout: &Bailout) -> bool {
    bailout.escape_radius.0.clone().square() >= square_of_safety(subject)
}

/// The least whole radius of 2 or more for which that is known.
pub fn safe_radius(subject: &Subject) -> Rational {
    let (root, rest) = square_of_safety(subject).ceil().numer().clone().sqrt_rem(0.into());
    (root + u8::from(rest > 0)).max(2.into()).into()
}

/// Under a power plus c, orbits escape beyond |c| and 2. From z_0 = 0 the first point is c, so there the
/// size of c does not matter.
fn square_of_safety(subject: &Subject) -> Rational {
    let greatest_norm = |Rect { re, im }: &Rect| {
        [re, im]
            .map(|[least, greatest]| least.clone().square().max(greatest.clone().square()))
            .into_iter()
            .sum()
    };
    match subject {
        Subject::Mandelbrot => 0.into(),
        Subject::Rational(_) => 0.into(),
        Subject::Family(family) => family.c.as_ref().map_or(0.into(), greatest_norm),
        Subject::Julia(julia) => julia
            .parameter()
            .map_or(Rational::from(1) << (2 * i32::from(julia.radius_log2)), greatest_norm),
    }
}

/// The manifest that asks this question, but for its jitter.
pub fn blank(Question { subject, samples, bailout, tolerance }: &Question) -> Manifest {
    let [across, down] = [&samples.across, &samples.down].map(|way| way.clone().map(Fraction));
    Manifest {
        bailout: Some(bailout.clone()),
        lattice: (!samples.is_upright()).then_some(Lattice { across, down }),
        tolerance: tolerance.clone().map(Fraction),
        ..bundle::blank(
            subject.clone(),
            Some(Region { view: samples.view(), size: Some(samples.size) }),
        )
    }
}

/// Proves the entries, counts `theirs` against them, and writes the bundle. Work that was interrupted goes on.
pub fn prove(question: &Question, theirs: Option<&Theirs>, output: &Output) -> Result<Checked> {
    let manifest = blank(question);
    bundle::admit(&manifest)?;
    // Each pixel has an entry and a place among the pending ones, and those of one part have more.
    let (pixels, [width, height]) = (question.samples.count(), question.samples.size);
    let bytes = 8 * pixels + BYTES_IN_A_PART * pixels.min(passes::PART as u64);
    memory::admit(format_args!("the escape times of {width}x{height} pixels"), bytes)?;
    let audited = theirs.map(|theirs| stored(theirs, pixels)).transpose()?;
    methods::admit_depth(question)?;
    let jitter = question.samples.jitter.as_ref().map(|jitter| jitter.bytes());
    if let (Some(bytes), most) = (jitter, default_limit(Limit::PartSize))
        && bytes.len() as u64 > most
    {
        let why = format!(
            "the jitter of {width}x{height} pixels is past the checker's limit of {most} bytes"
        );
        return Err(Error::Input(format!("{why} for a file: audit a smaller picture")));
    }

    let mut draft = Draft::of(output, manifest)?;
    let jitter = jitter.map(|bytes| draft.add_bytes(Role::Jitter, bytes)).transpose()?;
    let mut derived = passes::run(question, theirs, &mut draft)?;
    derived.ledger.steps.extend(jitter.map(|path| (path, 0)));
    if let Some((role, audited)) = audited {
        draft.add_named_part(role, AUDITED_TABLE, &audited)?;
    }
    draft.finish_with(derived)
}

fn stored(Theirs { entries, is_mask }: &Theirs, pixels: u64) -> Result<(Role, Audited)> {
    if entries.len() as u64 != pixels {
        return Err(Error::Input(format!(
            "the table has {} entries for {pixels} pixels",
            entries.len()
        )));
    }
    let one_more = |entry: &Entry| {
        let refusal = |_| Error::Input(format!("the table has the entry {entry}, below -1"));
        u32::try_from(i64::from(*entry) + 1).map_err(refusal)
    };
    let audited = Audited(entries.iter().map(one_more).collect::<Result<_>>()?);
    Ok((if *is_mask { Role::Mask } else { Role::Table }, audited))
}

/// The entries that a bundle's parts state, row by row from the top. Nothing is proved.
pub fn stated_table(bundle: &Bundle) -> Result<Vec<Entry>> {
    let no_times = || Error::Input("the bundle holds no escape times".into());
    let samples = &bundle::table_of(bundle).ok_or_else(no_times)?.question.samples;
    memory::admit_pixels("a table", samples.size, size_of::<Entry>() as u64)?;
    let mut table = vec![UNKNOWN; samples.count() as usize];
    for file in
        [Role::Times, Role::Steady].into_iter().flat_map(|role| bundle.manifest.with_role(role))
    {
        read_part(bundle, file, |bytes| {
            let entries = part::decode::<Times>(&bytes)?.entries(samples.count())?;
            entries.into_iter().for_each(|(pixel, entry)| table[pixel as usize] = entry);
            Ok(())
        })?;
    }
    Ok(table)
}
