//! The best bounds that fit a time: stages that grow, each of which leaves a finished bundle.

use std::time::{Duration, Instant};

use mandelcert_certs::{Subject, manifest::MANIFEST};
use rug::Rational;

use super::{
    merge::Merged,
    plan::{Plan, open_area_bundle},
    record::unfinished,
    request::{BEST_LOWER, BEST_UPPER, Request},
    work::work,
};
use crate::{
    area::{estimate::ESTIMATE, upper::Exterior},
    bundle::{Checked, Output, Replace},
    error::{Error, Result},
    numeric::pow,
    progress::note,
    setting::{FORCE, FROM, LOWER as LOWER_SETTING, TIME, UPPER as UPPER_SETTING},
};

/// A stage takes at most this many times the one before it, so that its time can be foreseen.
const GROWTH: f64 = 12.0;

#[derive(Clone, Copy)]
struct Side {
    index: usize,
    sign: f64,
    first_gap: f64,
    /// The gap goes as this power of the time.
    exponent: f64,
}

const LOWER: Side = Side { index: 0, sign: -1.0, first_gap: 2e-3, exponent: -0.36 };
const UPPER: Side = Side { index: 1, sign: 1.0, first_gap: 0.2, exponent: -0.125 };

/// Tightens toward the request, or without end on both sides where it asks for nothing.
pub fn prove(
    request: &Request,
    time: Duration,
    from: Option<&std::path::Path>,
    output: &Output,
) -> Result<Checked> {
    let deadline = Instant::now() + time;
    request.clone().or_default().admit()?;
    let output = &output.going_on_from(from)?;
    output.claim(&Subject::Mandelbrot, None)?;
    if !output.is_forced() && Plan::find(&output.directory)?.is_some_and(|plan| !plan.replace) {
        return Err(output.occupied("an unfinished area bound"));
    }
    let holds_bundle = output.directory.join(MANIFEST).exists() && !output.is_forced();
    let own = Some(&*output.directory).filter(|_| holds_bundle);
    if own.is_some() && from.is_some() && !output.is_at(from) {
        note(format_args!(
            "note: this goes on from the bundle that the output directory holds. With {FORCE} it goes on from that of {FROM}"
        ));
    }
    let mut stored = own.or(from).map(open_area_bundle).transpose()?;
    let words = request.words(stored.as_ref().map(|stored| stored.digest.as_str()));
    let words = words.flag(TIME, format_args!("{}s", time.as_secs_f64()));
    let output = output.noting(words).allowing(Replace::Bundle)?;
    let ends = match request.is_empty() {
        true => [Some(BEST_LOWER), Some(BEST_UPPER)],
        false => [request.lower(), request.upper()],
    };
    let (mut best, mut checked) = (None, Vec::new());
    for (side, end) in [LOWER, UPPER].into_iter().filter_map(|x| Some((x, ends[x.index]?))) {
        // The lower bound is close after little work, so it gets a quarter of a shared time.
        let shared = side.index == 0 && ends[1].is_some();
        let deadline = if shared { deadline - time * 3 / 4 } else { deadline };
        let (mut gap, last_gap) = (side.first_gap, (end - ESTIMATE).abs());
        let mut first = true;
        loop {
            let mut stage = side.request(gap.max(last_gap), gap <= last_gap, request);
            // A stored bound that will do is kept, whatever its method.
            if stored.as_ref().is_some_and(|x| stage.met_by(&x.manifest.claims).upper) {
                stage.exterior = None;
            }
            let started = Instant::now();
            let plan = Plan::make(&stage, stored.as_ref(), 0, &output)?;
            work(&plan, &plan.all_jobs(), Some(deadline).filter(|_| !first), &checked)?;
            if !unfinished(&plan, &plan.all_jobs()).is_empty() {
                output.clear_workshop(&[])?;
                break;
            }
            let merged = Merged::gather(&plan, &[])?;
            checked = merged.parts.clone();
            let reached = merged.publish(&plan, &output)?;
            note(format_args!("so far: {}", reached.summary.claimed.statement[1]));
            let bound = [&reached.summary.lower, &reached.summary.upper][side.index].as_ref();
            let left = deadline.saturating_duration_since(Instant::now()).as_secs_f64();
            let growth = 0.8 * left / started.elapsed().as_secs_f64();
            let reached_gap = bound.map_or(gap, |bound| (bound.to_f64() - ESTIMATE).abs());
            (stored, best, first) =
                (Some(open_area_bundle(&output.directory)?), Some(reached), false);
            if gap <= last_gap || growth < 1.2 {
                break;
            }
            // Leave the most time to the last stage.
            let growth =
                if growth > GROWTH { (growth / GROWTH).clamp(1.5, GROWTH) } else { growth };
            gap = gap.min(reached_gap) * pow(growth, side.exponent);
        }
    }
    best.ok_or_else(|| {
        Error::Input(format!("{TIME} goes with {LOWER_SETTING} and {UPPER_SETTING}, or alone"))
    })
}

impl Side {
    fn request(self, gap: f64, last: bool, asked: &Request) -> Request {
        let exact = [&asked.lower, &asked.upper][self.index].clone().filter(|_| last);
        let near =
            || Rational::from((((ESTIMATE + self.sign * gap) * 1e9).round() as i64, 1_000_000_000));
        let bound = exact.map_or_else(near, |bound| bound.0);
        match self.index {
            0 => Request::default().at_least(bound),
            // Each stage takes the faster method, and not that of the stage before it.
            _ => {
                let exterior = asked.exterior.or(Some(Exterior::faster_for(bound.to_f64())));
                Request { exterior, ..Request::default().at_most(bound) }
            }
        }
    }
}
