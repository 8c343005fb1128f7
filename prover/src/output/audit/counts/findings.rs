//! The wrong pixels of an audit: where they are, how far off, and a guess at why.

use std::{collections::HashMap, fmt::Write, path::Path};

use mandelcert_certs::{
    Rect,
    times::{Entry, SURVIVED},
};
use mandelcert_check::internal::{Judgement, judge};
use rayon::prelude::*;

use super::reading::Reading;
use crate::{
    disk::read_beside,
    numeric::{DeepOrbits, MEMBER, Pursuit, is_point, powi},
    output::{
        audit::place::{WRONG_LIST, WrongPixel, centre_along},
        destination::WRONG_PIXELS,
        table::EscapeTable,
    },
    progress::Task,
};

/// A pixel is chaotic if one of these shifts, in pixels, changes its count.
const NUDGES: [[f64; 2]; 4] = [[1e-6, 0.0], [0.0, 1e-6], [-1e-6, 0.0], [0.0, -1e-6]];
/// How many wrong pixels are printed, and how many are listed in the file.
const PRINTED: usize = 5;
const LISTED: usize = 100_000;
const MOST_LIST_BYTES: u64 = 1 << 26;

/// Why a pixel is wrong, by orbits in floating point. The gravest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Glitch,
    Chaotic,
    Jittered,
    /// Floating point cannot follow these orbits.
    Untested,
}

impl Cause {
    pub const ALL: [Cause; 4] = [Cause::Glitch, Cause::Chaotic, Cause::Jittered, Cause::Untested];

    pub fn word(self) -> &'static str {
        match self {
            Cause::Glitch => "glitch",
            Cause::Chaotic => "chaotic",
            Cause::Jittered => "jittered",
            Cause::Untested => "untested",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Cause::Glitch => "a shift of a millionth of a pixel does not change the escape time",
            Cause::Chaotic => "a shift of a millionth of a pixel changes the escape time",
            Cause::Jittered => "the count is right at the program's own shifted sample",
            Cause::Untested => "c is a box, or the escape radius is too large for doubles",
        }
    }
}

pub struct Wrong {
    pub pixel: [u32; 2],
    pub cause: Cause,
    theirs: Entry,
    proved: Entry,
}

impl Wrong {
    fn rank(&self) -> (Cause, i32) {
        (self.cause, -self.error().map_or(i32::MAX, i32::abs))
    }

    /// Their step less the proved one, where both escape.
    fn error(&self) -> Option<i32> {
        (self.theirs != SURVIVED && self.proved != SURVIVED).then(|| self.theirs - self.proved)
    }
}

pub struct Findings<'a> {
    /// None for a table that a bundle stores, whose spots are its pixels.
    reading: Option<&'a Reading>,
    pub proved: EscapeTable<'a>,
    /// For each pixel, row by row from the top.
    pub judgements: Vec<Judgement>,
    /// By cause, and then from the furthest off.
    pub wrong: Vec<Wrong>,
}

impl<'a> Findings<'a> {
    pub fn of(reading: &'a Reading, proved: EscapeTable<'a>) -> Findings<'a> {
        Findings::with(Some(reading), &reading.entries(), proved)
    }

    pub fn stored(entries: &[Entry], proved: EscapeTable<'a>) -> Findings<'a> {
        Findings::with(None, entries, proved)
    }

    fn with(
        reading: Option<&'a Reading>,
        entries: &[Entry],
        proved: EscapeTable<'a>,
    ) -> Findings<'a> {
        let [width, height] = proved.size;
        let judged =
            |(theirs, ours): (&Entry, &Entry)| judge(*theirs, *ours, proved.bailout.iterations);
        let judgements: Vec<_> = entries.iter().zip(proved.entries).map(judged).collect();
        let is_wrong = |k: &u32| matches!(judgements[*k as usize], Judgement::Wrong);
        let numbers: Vec<u32> = (0..width * height).filter(is_wrong).collect();
        let orbits = numbers.first().and_then(|_| orbits(proved, proved.view, proved.size));
        let task = Task::new("looking for causes", numbers.len() as u64);
        let explain = |k: u32| {
            let pixel = [k % width, k / width];
            let (theirs, proved) = (entries[k as usize], proved.entries[k as usize]);
            let cause = orbits
                .as_ref()
                .map_or(Cause::Untested, |orbits| cause(reading, orbits, pixel, [theirs, proved]));
            task.advance(1);
            Wrong { pixel, cause, theirs, proved }
        };
        let mut wrong: Vec<Wrong> = numbers.into_par_iter().map(explain).collect();
        wrong.sort_by_key(Wrong::rank);
        Findings { reading, proved, judgements, wrong }
    }

    /// A bundle does not record a program's jitter. If the list beside it shows any, this takes the
    /// causes from that list, and says so.
    pub fn recall_jitter(&mut self, directory: &Path) -> bool {
        let bytes = read_beside(&directory.join(WRONG_LIST), MOST_LIST_BYTES).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        // The list's columns and rows are the file's, so the rest of a line names its pixel.
        let causes = text.lines().filter_map(|line| {
            let (pixel, word) = line.splitn(3, ',').nth(2)?.rsplit_once(',')?;
            Some((pixel, Cause::ALL.into_iter().find(|cause| cause.word() == word)?))
        });
        let causes: HashMap<&str, Cause> = causes.collect();
        if !causes.values().any(|cause| *cause == Cause::Jittered) {
            return false;
        }
        for k in 0..self.wrong.len() {
            let listed = causes.get(&*self.describe(&self.wrong[k]));
            self.wrong[k].cause = listed.copied().unwrap_or(self.wrong[k].cause);
        }
        self.wrong.sort_by_key(Wrong::rank);
        true
    }

    pub fn count(&self, cause: Cause) -> usize {
        self.wrong.iter().filter(|wrong| wrong.cause == cause).count()
    }

    /// For the terminal. There are none if no pixel is wrong.
    pub fn lines(&self) -> Vec<String> {
        if self.wrong.is_empty() {
            return Vec::new();
        }
        let mut lines = vec!["how far off the wrong pixels are:".to_owned()];
        lines.extend(self.distances().iter().map(|line| format!("  {line}")));
        lines.push("why, by floating point, which is not certified:".into());
        for cause in Cause::ALL {
            let spots = self
                .wrong
                .iter()
                .filter(|wrong| wrong.cause == cause)
                .map(|wrong| self.spot(wrong));
            let range = |k: usize| {
                spots.clone().map(|spot| spot[k]).min().zip(spots.clone().map(|spot| spot[k]).max())
            };
            if let Some(((left, right), (top, bottom))) = range(0).zip(range(1)) {
                let (word, count, meaning) = (cause.word(), self.count(cause), cause.meaning());
                lines.push(format!("  {word}: {count}, in columns {left} to {right} and rows {top} to {bottom} ({meaning})"));
            }
        }
        lines.push("the worst, by the file's columns and rows from 0:".into());
        for (pixel, wrong) in self.wrong_pixels().zip(&self.wrong).take(PRINTED) {
            let WrongPixel { column, row, claimed, proved, .. } = &pixel;
            let (cause, centre) = (wrong.cause.word(), pixel.centre());
            lines.push(format!(
                "  ({column}, {row}) says {claimed}, proved {proved}, {cause}, at {centre}"
            ));
        }
        lines
    }

    pub fn distances(&self) -> Vec<String> {
        let mut errors: Vec<i32> = self.wrong.iter().filter_map(Wrong::error).collect();
        let early = errors.iter().filter(|error| **error < 0).count();
        errors.iter_mut().for_each(|error| *error = error.abs());
        errors.sort_unstable();
        let mut lines = Vec::new();
        if let (Some(least), Some(most)) = (errors.first(), errors.last()) {
            let (median, late) = (errors[errors.len() / 2], errors.len() - early);
            lines.push(format!("{early} escape too early and {late} too late, by {least} to {most} iterations, with the median {median}"));
        }
        let missed = self.wrong.iter().filter(|wrong| wrong.theirs == SURVIVED).count();
        let invented = self.wrong.len() - errors.len() - missed;
        lines.extend((missed > 0).then(|| format!("{missed} claim no escape, and do escape")));
        lines.extend(
            (invented > 0).then(|| {
                format!("{invented} claim an escape, and have none by the last iteration")
            }),
        );
        lines
    }

    /// The worst pixels as CSV, and how many they are.
    pub fn list(&self) -> (String, usize) {
        let mut text = format!("{WRONG_PIXELS}\n");
        for wrong in self.wrong.iter().take(LISTED) {
            let [column, row] = self.spot(wrong);
            writeln!(text, "{column},{row},{},{}", self.describe(wrong), wrong.cause.word()).ok();
        }
        (text, self.wrong.len().min(LISTED))
    }

    /// The middle of its line in the list.
    fn describe(&self, wrong: &Wrong) -> String {
        format!("{},{},{}", self.point(wrong).join(","), wrong.theirs, wrong.proved)
    }

    pub fn spot(&self, Wrong { pixel, .. }: &Wrong) -> [u32; 2] {
        self.reading.map_or(*pixel, |reading| reading.layout.spot(*pixel, self.proved.size))
    }

    fn point(&self, wrong: &Wrong) -> [String; 2] {
        let EscapeTable { view, size, .. } = self.proved;
        [0, 1].map(|axis| centre_along(view, size, axis, wrong.pixel[axis]))
    }

    /// The worst first, by the file's own columns and rows.
    pub fn wrong_pixels(&self) -> impl Iterator<Item = WrongPixel> {
        self.wrong.iter().map(|wrong| {
            let ([column, row], [re, im]) = (self.spot(wrong), self.point(wrong));
            WrongPixel {
                column,
                row,
                re,
                im,
                claimed: step(wrong.theirs),
                proved: step(wrong.proved),
            }
        })
    }
}

/// An entry in words.
fn step(entry: Entry) -> String {
    if entry == SURVIVED { "no escape".into() } else { format!("iteration {entry}") }
}

fn cause(
    reading: Option<&Reading>,
    orbits: &DeepOrbits,
    pixel: [u32; 2],
    [theirs, proved]: [Entry; 2],
) -> Cause {
    let jittered = reading.filter(|reading| reading.jitter.is_some());
    let shift = jittered.map_or([0.0; 2], |x| x.shift(x.layout, x.layout.spot(pixel, x.size())));
    let at = |nudge: [f64; 2]| {
        entry_at(orbits, [0, 1].map(|k| f64::from(pixel[k]) + 0.5 + shift[k] + nudge[k]))
    };
    let truth = if jittered.is_some() { at([0.0; 2]) } else { proved };
    if truth == theirs {
        Cause::Jittered
    } else if NUDGES.into_iter().any(|nudge| at(nudge) != truth) {
        Cause::Chaotic
    } else {
        Cause::Glitch
    }
}

/// The table's orbits over some view, as closely as doubles follow them, if they can.
pub fn orbits(table: EscapeTable, view: &Rect, size: [u32; 2]) -> Option<DeepOrbits> {
    let bailout = powi(table.bailout.escape_radius.0.to_f64(), 2);
    let pursuit =
        Pursuit { limit: table.bailout.iterations, bailout, tolerance: f64::MANTISSA_DIGITS };
    (bailout.is_finite() && table.c().is_none_or(is_point))
        .then(|| DeepOrbits::of(table.c(), view, size, pursuit))
}

pub fn entry_at(orbits: &DeepOrbits, place: [f64; 2]) -> Entry {
    match orbits.height(place) {
        MEMBER => SURVIVED,
        step => step.cast_signed(),
    }
}
