//! The wrong pixels of an audit: where they are, how far off, and whether they are glitches.

use std::{cmp::Reverse, fmt::Write};

use mandelcert_certs::times::{Entry, SURVIVED};
use mandelcert_check::internal::{Judgement, Theirs, judge};
use rayon::prelude::*;

use crate::{
    bundle::Checked,
    error::{Error, Result},
    output::{
        audit::{
            layout::Layout,
            place::{Places, WrongPixel},
        },
        destination::WRONG_PIXELS,
        table::EscapeTable,
    },
};

/// How many wrong pixels are printed, and how many are listed in the file.
const PRINTED: usize = 5;
const LISTED: usize = 100_000;

/// The gravest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Glitch,
    Chaotic,
    /// The bundle has no tolerance.
    Untested,
}

impl Cause {
    pub const ALL: [Cause; 3] = [Cause::Glitch, Cause::Chaotic, Cause::Untested];

    pub fn word(self) -> &'static str {
        match self {
            Cause::Glitch => "glitch",
            Cause::Chaotic => "chaotic",
            Cause::Untested => "untested",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Cause::Glitch => "proved wrong for every point within the tolerance of the sample",
            Cause::Chaotic => "not proved so, and rounding alone may explain it",
            Cause::Untested => "this audit did not look for glitches",
        }
    }
}

pub struct Wrong {
    pub pixel: [u32; 2],
    pub cause: Cause,
    pub theirs: Entry,
    pub proved: Entry,
}

pub struct Findings<'a> {
    /// None for a table that a bundle stores, whose spots are its pixels.
    layout: Option<Layout>,
    is_mask: bool,
    places: Places,
    pub proved: EscapeTable<'a>,
    /// For each pixel, row by row from the top.
    pub judgements: Vec<Judgement>,
    /// From the furthest off.
    pub wrong: Vec<Wrong>,
}

impl<'a> Findings<'a> {
    pub fn of(
        checked: &'a Checked,
        theirs: &Theirs,
        layout: Option<Layout>,
    ) -> Result<Findings<'a>> {
        let (table, proved) = checked
            .derived
            .table
            .as_ref()
            .zip(EscapeTable::of(checked))
            .ok_or(Error::System("the audit has no table".into()))?;
        let (last, [width, _], is_mask) =
            (table.question.bailout.iterations, proved.size(), theirs.is_mask);
        let judged = |(theirs, ours): (&Entry, &Entry)| judge(*theirs, is_mask, *ours, last);
        let judgements: Vec<_> = theirs.entries.iter().zip(proved.entries).map(judged).collect();
        let explain = |(k, _): (usize, _)| {
            let cause = match table.steady.get(k) {
                Some(true) => Cause::Glitch,
                Some(false) => Cause::Chaotic,
                None => Cause::Untested,
            };
            Wrong {
                pixel: [k as u32 % width, k as u32 / width],
                cause,
                theirs: theirs.entries[k],
                proved: proved.entries[k],
            }
        };
        let mut wrong = Vec::from_iter(
            judgements.iter().enumerate().filter(|x| *x.1 == Judgement::Wrong).map(explain),
        );
        // An orbit that does not escape is off by at least what the limit leaves.
        let step =
            |entry: Entry| if entry == SURVIVED { i64::from(last) + 1 } else { entry.into() };
        wrong.par_sort_by_key(|x| (Reverse(step(x.theirs).abs_diff(step(x.proved))), x.cause));
        Ok(Findings {
            layout,
            is_mask,
            places: Places::of(&table.question.samples),
            proved,
            judgements,
            wrong,
        })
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
        lines.push("which are glitches:".into());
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
        let both_escape =
            self.wrong.iter().filter(|x| x.theirs != SURVIVED && x.proved != SURVIVED);
        let mut errors: Vec<i32> = both_escape.map(|x| x.theirs - x.proved).collect();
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
        let lines = |some: &[Wrong]| {
            let mut text = String::new();
            for wrong @ Wrong { theirs, proved, cause, .. } in some {
                let ([column, row], [re, im]) = (self.spot(wrong), self.point(wrong));
                writeln!(text, "{column},{row},{re},{im},{theirs},{proved},{}", cause.word()).ok();
            }
            text
        };
        let listed = &self.wrong[..self.wrong.len().min(LISTED)];
        (
            format!("{WRONG_PIXELS}\n") + &listed.par_chunks(1024).map(lines).collect::<String>(),
            listed.len(),
        )
    }

    pub fn spot(&self, Wrong { pixel, .. }: &Wrong) -> [u32; 2] {
        self.layout.map_or(*pixel, |layout| layout.spot(*pixel, self.proved.size()))
    }

    fn point(&self, Wrong { pixel, .. }: &Wrong) -> [String; 2] {
        let jitter = self.proved.question.samples.jitter.as_ref();
        self.places.at(
            *pixel,
            jitter.and_then(|x| x.shifts(self.proved.number(*pixel) as u32)).unwrap_or_default(),
        )
    }

    /// The worst first, by the file's own columns and rows.
    pub fn wrong_pixels(&self) -> impl Iterator<Item = WrongPixel> {
        self.wrong.iter().map(|wrong| {
            let ([column, row], [re, im]) = (self.spot(wrong), self.point(wrong));
            let claimed = if self.is_mask && wrong.theirs > 0 {
                "an escape".into()
            } else {
                step(wrong.theirs)
            };
            WrongPixel { column, row, re, im, claimed, proved: step(wrong.proved) }
        })
    }
}

/// An entry in words.
fn step(entry: Entry) -> String {
    if entry == SURVIVED { "no escape".into() } else { format!("iteration {entry}") }
}
