//! Many points in one bundle.

use mandelcert_certs::{Rect, Role, Witness, hash, list::Listed, part};
use rug::Rational;

use crate::{
    bundle::{Draft, encode::ratio},
    error::Result,
    runner::{Packed, Runner},
};

/// The points of one job.
const JOB: usize = 128;
/// A list is cut into about so many parts, unless that would give one more than so many jobs.
const PARTS: usize = 16;
const MOST_JOBS: usize = 256;

/// Adds the points to a draft, each with the witness that is found for it. `search` names all that
/// decides what is found.
pub fn add_points(
    draft: &mut Draft,
    points: &[[Rational; 2]],
    search: u64,
    find: impl Fn(&Rect) -> Result<Option<Witness>> + Sync,
) -> Result<()> {
    let exact = |point: &[Rational; 2]| point.each_ref().map(ratio);
    let name = |job: &[[Rational; 2]]| {
        hash(&part::encode(&Vec::from_iter(job.iter().map(exact))).unwrap_or_default())
    };
    let jobs: Vec<_> = points.chunks(JOB).collect();
    let shelf = draft.journal().shelf(&(
        "points",
        search,
        String::from_iter(jobs.iter().map(|job| name(job))),
    ));
    let runner = Runner::new("proving the points", points.len() as u64, shelf);
    let together = (jobs.len() / PARTS).clamp(1, MOST_JOBS);
    // A few parts at a time, so that few witnesses wait in memory and few threads idle.
    for (batch, first) in jobs.chunks(4 * MOST_JOBS).zip((0..).step_by(4 * MOST_JOBS)) {
        let amounts = (first..).zip(batch.iter().map(|job| job.len() as u64));
        let found = runner.each(amounts, |job| {
            let witnesses = jobs[job as usize].iter().map(|[re, im]| find(&Rect::point(re, im)));
            witnesses.collect::<Result<Vec<_>>>().map(Packed)
        })?;
        for (jobs, found) in batch.chunks(together).zip(found.chunks(together)) {
            let witnesses = found.iter().flat_map(|Packed(witnesses)| witnesses.iter().cloned());
            let listed = jobs.iter().copied().flatten().zip(witnesses);
            let listed = listed.map(|(point, witness)| Listed { point: exact(point), witness });
            draft.add_part(Role::Points, &Vec::from_iter(listed))?;
        }
    }
    Ok(())
}
