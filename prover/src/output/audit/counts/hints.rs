//! The flags under which a table agrees with the truth. Each is tried on orbits in floating point, and is
//! given only if it mends nearly all that is wrong. Nothing is proved.

use mandelcert_certs::times::SURVIVED;
use mandelcert_check::internal::{Judgement, Question};
use rayon::prelude::*;
use rug::Rational;

use super::{
    findings::{Cause, Findings, Wrong},
    fit::{Fit, Fitting, Probe},
    reading::Reading,
};
use crate::{
    notation::{View, show},
    numeric::{Tracer, spread},
    output::audit::layout::{Layout, Sample},
    setting::{
        DOWNWARD, ESCAPE_RADIUS, INTERIOR, ITERATIONS, LEFTWARD, MASK, OFFSET, ROTATE, ROUND,
        SAMPLE, Setting, TRANSPOSED, UPWARD, VIEW,
    },
};

/// How many spots are spread over the table, and how many wrong ones join them.
const PROBES: [usize; 2] = [384, 64];
/// Every other place of the samples is tried on so many of those spots, and the best few on all.
const SCREENED: usize = 32;
const FINALISTS: usize = 4;
/// So many disagreements say nothing of where the samples lie.
const FEW: usize = 2;
/// A probe is left out if so small a shift, in pixels, changes its escape time.
const NUDGE: f64 = 1.0 / 1024.0;

pub struct Hints<'a> {
    pub reading: &'a Reading,
    pub question: &'a Question,
    /// The view for rows and columns that are exchanged.
    pub transposed_view: Option<View>,
    /// As the user has given it.
    pub rotate: Option<&'a Rational>,
}

/// Where the samples may lie, and the flags for the view that it takes.
struct Placing {
    layout: Layout,
    view: View,
    flag: Option<String>,
}

struct Trial<'a> {
    placing: &'a Placing,
    fit: Fit,
    probes: Vec<Probe>,
    cost: usize,
}

impl Hints<'_> {
    /// For an audit that has found glitches, or many values that claim nothing.
    pub fn after(&self, findings: &Findings) -> Option<String> {
        // Late escapes are seldom steady, and they are what a wrong limit gets wrong.
        let is_telling = |x: &&Wrong| {
            x.cause == Cause::Glitch || x.theirs == SURVIVED || self.reading.numbering.is_mask
        };
        let telling = findings.wrong.iter().filter(is_telling);
        let spots = Vec::from_iter(
            telling.clone().step_by(telling.count() / PROBES[1] + 1).map(|x| findings.spot(x)),
        );
        let is_silent = |value: &f64| self.reading.numbering.entry(*value) < 0;
        let is_due = spots.len() > 1 || self.reading.counts.values.iter().any(is_silent);
        let spots = || [spots, self.latest(findings)].concat();
        is_due.then(|| self.search(spots(), findings.count(Cause::Glitch) > FEW)).flatten()
    }

    /// The confirmed spot that escapes last. No limit below its escape time can be the program's.
    fn latest(&self, findings: &Findings) -> Vec<[u32; 2]> {
        let size @ [width, _] = self.reading.size();
        let pixels = findings.judgements.iter().zip(findings.proved.entries).zip(0..);
        let confirmed = pixels.filter(|((judgement, _), _)| **judgement == Judgement::Confirmed);
        let latest = confirmed.max_by_key(|((_, entry), _)| **entry);
        Vec::from_iter(
            latest.map(|(_, k): (_, u32)| self.reading.layout.spot([k % width, k / width], size)),
        )
    }

    /// For counts with fractions, which are not audited until it is known how to round them.
    pub fn for_smooth_counts(&self) -> Option<String> {
        self.search(Vec::new(), true)
    }

    /// `wrong` spots join the probes. Samples that lie elsewhere would have left many glitches.
    fn search(&self, wrong: Vec<[u32; 2]>, may_lie_elsewhere: bool) -> Option<String> {
        let (Question { subject, samples, .. }, fitting) = (self.question, self.fitting());
        let longest = if fitting.present.numbering.is_mask {
            16.0 * fitting.iterations as f64
        } else {
            2.0 * fitting.extremes[2] + 64.0
        };
        let tracer = Tracer::of(
            subject,
            samples,
            longest.clamp(1000.0, 1e9).min(fitting.iterations as f64 + 1e5) as u32,
            2.0,
        );
        let count = PROBES[0].min(self.reading.counts.values.len());
        let spots = Vec::from_iter(spread(self.reading.counts.size).take(count).chain(wrong));
        let placings = self.placings();
        let trial = |placing, spots: &[[u32; 2]], is_careful: bool| {
            let probes = self.probes(&tracer, placing, spots, is_careful);
            let fit = fitting.best(&probes);
            // As if no probe had been left out.
            let cost = fitting.cost(fit, &probes) * spots.len() / probes.len().max(1)
                + 2 * self.axes(placing).len();
            Trial { placing, fit, probes, cost }
        };
        let mut best = trial(&placings[0], &spots, true);
        let before = fitting.misses(fitting.present, &best.probes);
        if may_lie_elsewhere && fitting.misses(best.fit, &best.probes) > FEW {
            let mut screened: Vec<Trial> = placings[1..]
                .par_iter()
                .map(|x| trial(x, &spots[..SCREENED.min(count)], false))
                .collect();
            screened.sort_by_key(|trial| trial.cost);
            let is_hopeful = |x: &&Trial| 4 * fitting.misses(x.fit, &x.probes) <= x.probes.len();
            let finalists = screened
                .iter()
                .filter(is_hopeful)
                .take(FINALISTS)
                .map(|x| trial(x.placing, &spots, true));
            best = finalists
                .fold(best, |best, other| if other.cost < best.cost { other } else { best });
        }
        let Trial { placing, fit, probes, .. } = best;
        let (flags, misses) = (
            [self.axes(placing), self.numbering(fit, fitting.present)].concat(),
            fitting.misses(fit, &probes),
        );
        let mends = before > 1 && 10 * misses <= before && fitting.leaves_a_test(fit, &probes);
        (mends && !flags.is_empty() && tracer.had_room().is_ok()).then(|| {
            let percent = 100 * (probes.len() - misses) / probes.len();
            format!("with {}, about {percent}% of the pixels would agree", flags.join(" "))
        })
    }

    fn fitting(&self) -> Fitting {
        let (Reading { counts, numbering, .. }, bailout) = (self.reading, &self.question.bailout);
        let values = || counts.values.iter().copied().filter(|value| value.is_finite());
        let [least, greatest] =
            values().fold([f64::MAX, f64::MIN], |[a, b], x| [a.min(x), b.max(x)]);
        Fitting {
            present: Fit {
                numbering: *numbering,
                radius: bailout.escape_radius.0.to_f64(),
                last: None,
            },
            iterations: bailout.iterations.into(),
            degree: self.question.degree() as f64,
            extremes: [
                least,
                greatest,
                values().filter(|value| *value < greatest).fold(least, f64::max),
            ],
            is_bare: counts.iterations.is_none() && numbering.interior != f64::INFINITY,
        }
    }

    /// The present one comes first, and so wins a tie. A symmetric view has many.
    fn placings(&self) -> Vec<Placing> {
        let Reading { layout: present, view, counts, .. } = self.reading;
        let mut views = vec![(present.transposed, view.clone(), None)];
        views.extend(self.transposed_view.clone().map(|view| (!present.transposed, view, None)));
        views.extend(self.rotate.map(|degrees| -degrees.clone()).map(|degrees| {
            (
                present.transposed,
                view.clone().turned(Some(&degrees)),
                Some(format!("{ROTATE} {}", show::number(&degrees))),
            )
        }));
        let own = Some(view.clone().with_own_width())
            .filter(|own| own.rect != view.rect && own.is_upright());
        views.extend(own.map(|own| {
            (present.transposed, own.clone(), Some(format!("{VIEW} '{}'", show::view(&own.rect))))
        }));
        let (mut placings, mut seen) = (Vec::new(), Vec::new());
        for (transposed, view, flag) in views {
            for flips in [[false, false], [false, true], [true, false], [true, true]] {
                for sample in [present.sample].into_iter().chain(Sample::ALL) {
                    let layout = Layout {
                        transposed,
                        flipped: [0, 1].map(|k| present.flipped[k] != flips[k]),
                        sample,
                    };
                    let key = (transposed, flips, layout.samples(&view, layout.turn(counts.size)));
                    if !seen.contains(&key) {
                        seen.push(key);
                        placings.push(Placing { layout, view: view.clone(), flag: flag.clone() });
                    }
                }
            }
        }
        placings
    }

    /// With care, the spots whose escape time rounding could change are left out.
    fn probes(
        &self,
        tracer: &Tracer,
        placing: &Placing,
        spots: &[[u32; 2]],
        is_careful: bool,
    ) -> Vec<Probe> {
        let (layout, size) = (placing.layout, placing.layout.turn(self.reading.counts.size));
        let grid = tracer.grid(&layout.samples(&placing.view, size));
        let probe = |spot: &[u32; 2]| {
            let [x, y] = self.reading.shift(layout, *spot);
            let at = |nudge: f64| {
                tracer.escape(grid.at(layout.pixel(*spot, size), [x + nudge, y + nudge]))
            };
            let (escape, numbering) = (at(0.0), self.reading.numbering);
            let is_a_count =
                !numbering.is_mask && !numbering.marks_interior(self.reading.value(*spot));
            if is_careful
                && is_a_count
                && escape.is_some_and(|escape| at(NUDGE).map(|x| x.n) != Some(escape.n))
            {
                return None;
            }
            let moduli =
                escape.into_iter().flat_map(|escape| tracer.moduli(escape)).take(64).collect();
            Some(Probe {
                value: self.reading.value(*spot),
                first: escape.map_or(0, |x| x.n),
                moduli,
            })
        };
        spots.par_iter().filter_map(probe).collect()
    }

    /// The flags that put the samples there.
    fn axes(&self, Placing { layout, flag, .. }: &Placing) -> Vec<String> {
        let before = self.reading.layout;
        let switch = |was: bool, is: bool, name: Setting| {
            (was != is).then(|| format!("{}{name}", if is { "" } else { "no " }))
        };
        let flags = [
            flag.clone(),
            switch(before.transposed, layout.transposed, TRANSPOSED),
            switch(before.flipped[0], layout.flipped[0], LEFTWARD),
            (before.flipped[1] != layout.flipped[1])
                .then(|| if layout.flipped[1] { DOWNWARD } else { UPWARD }.to_string()),
            (layout.sample != before.sample).then(|| format!("{SAMPLE} {}", layout.sample.word())),
        ];
        flags.into_iter().flatten().collect()
    }

    /// The flags that read the values so.
    fn numbering(&self, Fit { numbering, radius, last }: Fit, present: Fit) -> Vec<String> {
        let before = present.numbering;
        let usual_mark = if numbering.is_mask && !before.is_mask { 1.0 } else { before.interior };
        let flags = [
            (radius != present.radius).then(|| format!("{ESCAPE_RADIUS} {radius}")),
            (numbering.is_mask != before.is_mask).then(|| MASK.to_string()),
            (numbering.offset != before.offset).then(|| format!("{OFFSET} {}", numbering.offset)),
            (numbering.rounding != before.rounding && !numbering.is_mask)
                .then(|| format!("{ROUND} down")),
            numbering
                .interior
                .total_cmp(&usual_mark)
                .is_ne()
                .then(|| format!("{INTERIOR} {}", numbering.interior)),
            last.map(|last| format!("{ITERATIONS} {last}")),
        ];
        flags.into_iter().flatten().collect()
    }
}
