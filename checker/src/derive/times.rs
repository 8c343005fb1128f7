//! "The table" in `spec/escape-times.md`: the entries that the parts of times prove.

use std::sync::atomic::{AtomicU64, Ordering};

use mandelcert_certs::{
    File, Role, part,
    times::{Entry, Times, UNKNOWN},
};
use rayon::{iter::ParallelIterator, slice::ParallelSlice};

use super::{Checking, Derived, Ledger};
use crate::{
    memory::room_for,
    meter::Meter,
    options::Options,
    rejection::{Rejection, Result, require, within},
    rules::{
        Rule,
        perturbation::{self, Follow, Question},
    },
    stop::Stop,
};

/// So many pixels go to a thread at once.
const BATCH: usize = 256;

/// Tests a part's method against the limits, and takes no work.
pub fn survey(question: Question, bytes: &[u8], options: &Options) -> Result<()> {
    perturbation::admit(question, &part::decode::<Times>(bytes)?.method, options).map_err(of_method)
}

/// It names no pixel, since which one runs out depends on the threads.
fn out_of_steps() -> Rejection {
    Rejection::of_rule(Rule::Perturbation, "pixels", Stop::OutOfSteps)
}

fn of_method(stop: Stop) -> Rejection {
    Rejection::of_rule(Rule::Perturbation, "method", stop)
}

/// The parts are checked one after another, so that only one part's references are in memory.
pub fn derive(question: Question, checking: &Checking) -> Result<Derived> {
    let pixels = usize::try_from(question.centres.count()).or(Err(Stop::OutOfMemory))?;
    let (mut entries, mut ledger) = (Vec::new(), Ledger::default());
    entries.try_reserve_exact(pixels).or(Err(Stop::OutOfMemory))?;
    entries.resize(pixels, UNKNOWN);
    ledger.count(Rule::Perturbation, 0);
    for file in checking.files.manifest.with_role(Role::Times) {
        let (proved, steps) = within(&file.path, || check_part(question, file, checking))?;
        ledger.count(Rule::Perturbation, proved.len() as u64);
        ledger.steps.insert(file.path.clone(), steps);
        for (pixel, entry) in proved {
            let stored = entries.get_mut(pixel as usize).ok_or(Stop::Defect)?;
            within(&file.path, || require(*stored == UNKNOWN, "a pixel stands in two parts"))?;
            *stored = entry;
        }
    }
    Ok(Derived { table: Some(entries), ledger, ..Derived::default() })
}

/// The part's pixels with their entries, and the steps that they took.
fn check_part(
    question: Question,
    file: &File,
    checking: &Checking,
) -> Result<(Vec<(u32, Entry)>, u64)> {
    let part: Times = part::decode(&checking.read(file)?)?;
    // The references with their skips, in lists that double as they grow.
    room_for(perturbation::held_words(question, &part.method), 160)?;
    let mut meter = Meter { left: file.steps };
    let follower = perturbation::prepare(question, &part.method, &checking.options, &mut meter)
        .map_err(of_method)?;
    checking.watch.advance(file.size.saturating_add(meter.spent_of(file.steps)))?;
    // Two bits unpack into eight bytes, so a part must first be able to pay for its pixels.
    if perturbation::move_steps(part.method.words).saturating_mul(part.count.into()) > meter.left {
        return Err(out_of_steps());
    }
    room_for(u64::from(part.count).min(file.size.saturating_mul(4)), 16)?;
    let entries = part.entries(question.centres.count())?;

    let left = AtomicU64::new(meter.left);
    let fault = entries.par_chunks(BATCH).find_map_first(|batch| {
        let steps = check_batch(&*follower, batch, question.centres.size[0], &left);
        steps.and_then(|steps| checking.watch.advance(steps)).err()
    });
    fault.map_or(Ok((entries, file.steps.saturating_sub(left.into_inner()))), Err)
}

/// Takes the batch's steps from `left`, which all threads share, and gives their number.
fn check_batch(
    follower: &dyn Follow,
    batch: &[(u32, Entry)],
    width: u32,
    left: &AtomicU64,
) -> Result<u64> {
    let before = left.load(Ordering::Relaxed);
    let mut meter = Meter { left: before };
    let checked = batch.iter().try_for_each(|&(pixel, entry)| {
        perturbation::check(follower, pixel, entry, &mut meter).map_err(|stop| {
            let [column, row] = [pixel.checked_rem(width), pixel.checked_div(width)];
            let place = format!("pixel ({}, {})", column.unwrap_or(0), row.unwrap_or(0));
            match stop == Stop::OutOfSteps {
                true => out_of_steps(),
                false => Rejection::of_rule(Rule::Perturbation, place, stop),
            }
        })
    });
    // A batch that fails pays too, or each of many could spend all that is left.
    let steps = meter.spent_of(before);
    let pay = |left: u64| Some(left.saturating_sub(steps));
    let had = left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, pay).unwrap_or(0);
    checked?;
    if steps <= had { Ok(steps) } else { Err(out_of_steps()) }
}
