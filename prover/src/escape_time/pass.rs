//! One method, run on the pixels that are still unknown.

use std::{ops::Range, sync::OnceLock, time::Duration};

use mandelcert_certs::times::{Entry, Method, UNKNOWN};
use mandelcert_check::{
    Options, Rejection,
    internal::{Follow, Meter, Outcome, Question, Reach, STEPS_A_SECOND, Stop, method::prepare},
};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{
    error::{Error, Result},
    runner::{Journal, Runner},
};

/// The most pixels in a batch, which is one job.
const BATCH: usize = 64;

/// The forecast comes from so many batches.
const SAMPLED: usize = 2;

/// A pixel that fails costs about so many times as much again in later passes.
const RETRY: u64 = 8;

pub struct Pass<'a> {
    question: &'a Question,
    reach: Reach,
    pub method: Method,
    journal: &'a Journal,
    /// Counted from 0.
    number: usize,
    /// Not made for a pass that the journal holds whole.
    follower: OnceLock<Outcome<Box<dyn Follow>>>,
}

/// What the rule gave for some pixels. Released journals hold it.
#[derive(Default, Serialize, Deserialize)]
struct Batch {
    entries: Vec<Entry>,
    /// The steps of the pixels that were proved, and of the others.
    steps: u64,
    wasted: u64,
}

#[derive(Default)]
pub struct Found {
    /// Pixels in rising order, with their entries.
    pub proved: Vec<(u32, Entry)>,
    /// The steps of those pixels, and of the others.
    pub steps: u64,
    pub wasted: u64,
}

impl<'a> Pass<'a> {
    pub fn new(
        question: &'a Question,
        reach: Reach,
        method: Method,
        number: usize,
        journal: &'a Journal,
    ) -> Pass<'a> {
        Pass { question, reach, method, journal, number, follower: OnceLock::new() }
    }

    /// Runs on some of the pass's pixels, of which `before` are done and `after` are to follow.
    /// Batch k takes every `count`-th pixel from the k-th, so each is a sample of the picture.
    pub fn run(&self, pixels: &[u32], [before, after]: [usize; 2]) -> Result<Found> {
        // An odd count keeps a batch from lying in one column, at the usual widths.
        let count = (pixels.len().div_ceil(BATCH).max(256) | 1).min(pixels.len());
        let members = |k: usize| pixels[k..].iter().step_by(count).copied();
        let all = before + pixels.len() + after;
        let (label, shelf) = match self.reach {
            Reach::Sample => (
                format!("pass {}, on {all} pixels", self.number + 1),
                self.journal.shelf(&(&self.method, pixels)),
            ),
            Reach::Steady => {
                let tolerance = self.question.tolerance.as_ref().map(ToString::to_string);
                (
                    format!("looking for glitches in {all} pixels"),
                    self.journal.shelf(&(&self.method, pixels, tolerance)),
                )
            }
        };
        let runner = Runner::new(label, all as u64, shelf).without_forecast();
        runner.task().pass_over(before as u64);
        let run = |batches: Range<usize>| {
            let jobs = batches.map(|k| (k as u64, members(k).len() as u64));
            runner.each(jobs, |k| self.follow(members(k as usize)).map_err(stopped))
        };
        let mut batches = run(0..SAMPLED.min(count))?;
        // One forecast is for all passes.
        if self.reach == Reach::Sample && self.number == 0 && before == 0 {
            runner.forecast("proving the escape times", time_for(all, &batches));
        }
        batches.extend(run(batches.len()..count)?);

        let entry = |(i, pixel): (usize, &u32)| (*pixel, batches[i % count].entries[i / count]);
        let entries = pixels.iter().enumerate().map(entry);
        Ok(Found {
            proved: entries.filter(|(_, entry)| *entry != UNKNOWN).collect(),
            steps: batches.iter().map(|batch| batch.steps).sum(),
            wasted: batches.iter().map(|batch| batch.wasted).sum(),
        })
    }

    /// The entries of a few pixels, which go into no part.
    pub fn probe(&self, pixels: &[u32]) -> Result<Vec<Entry>> {
        let batches =
            pixels.par_chunks(8).map(|batch| self.follow(batch.iter().copied()).map_err(stopped));
        Ok(batches
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .flat_map(|batch| batch.entries)
            .collect())
    }

    fn follow(&self, pixels: impl Iterator<Item = u32>) -> Outcome<Batch> {
        let unlimited = Meter { left: u64::MAX };
        let follower = self.follower.get_or_init(|| {
            prepare(self.question, self.reach, &self.method, &Options::default(), &mut {
                unlimited
            })
        });
        let follower = follower.as_ref().map_err(|stop| *stop)?;
        let mut batch = Batch::default();
        for pixel in pixels {
            let mut meter = unlimited;
            let entry = follower.follow(pixel, &mut meter)?;
            let account = if entry == UNKNOWN { &mut batch.wasted } else { &mut batch.steps };
            *account += unlimited.left - meter.left;
            batch.entries.push(entry);
        }
        Ok(batch)
    }
}

/// The time of one core for so many pixels.
fn time_for(pixels: usize, sample: &[Batch]) -> Duration {
    let steps: u64 = sample.iter().map(|batch| batch.steps + batch.wasted * (1 + RETRY)).sum();
    let sampled: usize = sample.iter().map(|batch| batch.entries.len()).sum();
    Duration::from_secs((steps / sampled as u64).saturating_mul(pixels as u64) / STEPS_A_SECOND)
}

fn stopped(stop: Stop) -> Error {
    Error::System(format!("the rule for escape times stopped: {}", Rejection::from(stop)))
}
