//! "The table" in `spec/escape-times.md`: the entries that the parts of times prove.

use std::{
    mem::replace,
    sync::atomic::{AtomicU64, Ordering},
};

use mandelcert_certs::{
    File, Role, part,
    times::{Entry, Jitter, Times, UNKNOWN},
};
use rayon::{iter::ParallelIterator, slice::ParallelSlice};

use super::{Checking, Derived, Ledger, derived::Table};
use crate::{
    dynamics::question::{Follow, Question, Reach},
    files::Files,
    memory::{filled, room_for},
    meter::{Meter, move_steps},
    options::Options,
    rejection::{Rejection, Result, require, within},
    rules::method::{self, rule},
    stop::Stop,
};

/// So many pixels go to a thread at once.
const BATCH: usize = 256;

/// Tests a part's method against the limits, and takes no work.
pub fn survey(question: &Question, bytes: &[u8], options: &Options) -> Result<()> {
    method::admit(question, &part::decode::<Times>(bytes)?.method, options)
        .map_err(|stop| Rejection::of_rule(rule(&question.subject), "method", stop))
}

/// It names no pixel, since which one runs out depends on the threads.
fn out_of_steps(question: &Question) -> Rejection {
    Rejection::of_rule(rule(&question.subject), "pixels", Stop::OutOfSteps)
}

/// The manifest's question, with the jitter that the bundle lists.
pub fn jittered(question: &Question, files: Files) -> Result<Question> {
    let mut question = question.clone();
    if let Some(file) = files.only(Role::Jitter, "there are two files of jitter")? {
        let read = || Ok(Jitter::of(files.read(file)?, question.samples.count())?);
        question.samples.jitter = Some(within(&file.path, read)?);
    }
    Ok(question)
}

/// The parts are checked one after another, so that only one part's references are in memory.
pub fn derive(question: &Question, checking: &Checking) -> Result<Derived> {
    let (question, manifest) = (jittered(question, checking.files)?, checking.files.manifest);
    let (pixels, mut ledger) = (question.samples.count(), Ledger::default());
    let mut entries = filled(pixels, UNKNOWN)?;
    let mut steady = filled(if question.tolerance.is_some() { pixels } else { 0 }, false)?;
    ledger.count(rule(&question.subject), 0);
    ledger.steps.extend(manifest.with_role(Role::Jitter).iter().map(|x| (x.path.clone(), 0)));
    for (role, reach) in [(Role::Times, Reach::Sample), (Role::Steady, Reach::Steady)] {
        for file in manifest.with_role(role) {
            let (proved, steps) =
                within(&file.path, || check_part(&question, reach, file, checking))?;
            ledger.count(rule(&question.subject), proved.len() as u64);
            ledger.steps.insert(file.path.clone(), steps);
            for (pixel, entry) in proved {
                let stored = entries.get_mut(pixel as usize).ok_or(Stop::Defect)?;
                let is_again = match reach {
                    Reach::Sample => *stored != UNKNOWN,
                    Reach::Steady => {
                        replace(steady.get_mut(pixel as usize).ok_or(Stop::Defect)?, true)
                    }
                };
                within(&file.path, || require(!is_again, "a pixel stands in two parts"))?;
                *stored = entry;
            }
        }
    }
    Ok(Derived { table: Some(Table { question, entries, steady }), ledger, ..Derived::default() })
}

/// The part's pixels with their entries, and the steps that they took.
fn check_part(
    question: &Question,
    reach: Reach,
    file: &File,
    checking: &Checking,
) -> Result<(Vec<(u32, Entry)>, u64)> {
    let part: Times = part::decode(&checking.read(file)?)?;
    // The references with their skips, in lists that double as they grow.
    room_for(method::held_words(question, &part.method), 160)?;
    let mut meter = Meter { left: file.steps };
    let follower = method::prepare(question, reach, &part.method, &checking.options, &mut meter)
        .map_err(|stop| Rejection::of_rule(rule(&question.subject), "method", stop))?;
    checking.watch.advance(file.size.saturating_add(meter.spent_of(file.steps)))?;
    // Two bits unpack into eight bytes, so a part must first be able to pay for its pixels.
    if move_steps(part.method.words).saturating_mul(part.count.into()) > meter.left {
        return Err(out_of_steps(question));
    }
    room_for(u64::from(part.count).min(file.size.saturating_mul(4)), 16)?;
    let entries = part.entries(question.samples.count())?;

    let left = AtomicU64::new(meter.left);
    let fault = entries.par_chunks(BATCH).find_map_first(|batch| {
        let steps = check_batch(question, &*follower, batch, &left);
        steps.and_then(|steps| checking.watch.advance(steps)).err()
    });
    fault.map_or(Ok((entries, file.steps.saturating_sub(left.into_inner()))), Err)
}

/// Takes the batch's steps from `left`, which all threads share, and gives their number.
fn check_batch(
    question: &Question,
    follower: &dyn Follow,
    batch: &[(u32, Entry)],
    left: &AtomicU64,
) -> Result<u64> {
    let (before, [width, _]) = (left.load(Ordering::Relaxed), question.samples.size);
    let mut meter = Meter { left: before };
    let checked = batch.iter().try_for_each(|&(pixel, entry)| {
        method::check(follower, pixel, entry, &mut meter).map_err(|stop| {
            let [column, row] = [pixel.checked_rem(width), pixel.checked_div(width)];
            let place = format!("pixel ({}, {})", column.unwrap_or(0), row.unwrap_or(0));
            match stop == Stop::OutOfSteps {
                true => out_of_steps(question),
                false => Rejection::of_rule(rule(&question.subject), place, stop),
            }
        })
    });
    // A batch that fails pays too, or each of many could spend all that is left.
    let steps = meter.spent_of(before);
    let pay = |left: u64| Some(left.saturating_sub(steps));
    let had = left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, pay).unwrap_or(0);
    checked?;
    if steps <= had { Ok(steps) } else { Err(out_of_steps(question)) }
}
