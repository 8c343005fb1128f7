//! Whether a point or a box lies in M. `docs/points.md` gives the order of the attempts.

mod cycle;
mod forecast;

use mandelcert_certs::{Rect, Region, Role, Subject, Tile, Witness, witness::Shape};
use mandelcert_check::{
    Limit, Rejection,
    internal::{Derived, Reason, Rule, Status, Stop, Tiles, closed_form, default_limit, weight},
};

use self::forecast::{forecast, time};
use super::picture::{self, Rules, Strategy, boxes::box_orbit};
use crate::{
    bundle::{Checked, Draft, Output},
    error::{Error, Result},
    numeric::{FloatExp, Outlook, WORD_PRECISION, corner_bits, is_point},
    pixels::descent::allowance,
    progress::{self, Task},
    setting::ITERATIONS,
};

/// Boxes are followed this far: a longer orbit is neither exact nor kept small by them.
const SHORT_ORBIT: u64 = 64;
/// The checker's steps that the search for a cycle may be worth.
const CYCLE_STEPS: u64 = 1 << 24;
/// The longest orbit for a piece of a box, which may have thousands of pieces.
const PIECE_ITERATIONS: u64 = 1 << 20;
const PIECE_SPLITS: u32 = 12;
/// The highest precision at which two words hold every number of the rule `escape`. Four words hold
/// those of twice this precision.
const TWO_WORD_PRECISION: u32 = 123;

/// Decides a point or a box of parameters, with orbits of at most `iterations` steps.
pub fn in_mandelbrot(place: Rect, iterations: u64, output: &Output) -> Result<Checked> {
    let region = Region { view: place, size: None };
    let question = Question { region, iterations, output };
    let answer = question.answer()?.ok_or_else(|| {
        Error::Unproved(match is_point(&question.region.view) {
            true => format!("unknown within {iterations} iterations, which {ITERATIONS} raises"),
            false => "unknown: the box meets the boundary of M, or lies too near it".into(),
        })
    })?;
    answer.draft.finish_with(answer.derived)
}

/// Why the region of a bundle is on its side, in plain words.
pub fn reason(checked: &Checked) -> String {
    let Some(tiles) = &checked.derived.tiles else { return "unknown".into() };
    let side = if tiles.status(Tile::ROOT) == Status::Outside { "outside" } else { "inside" };
    let Some(finding) = tiles.single() else {
        return format!("{side}: each of its pieces is proved so");
    };
    let n = finding.count;
    let why = match finding.rule {
        Rule::ClosedForm if n == 1 => "closed form, in the main cardioid".into(),
        Rule::ClosedForm if n == 2 => "closed form, in the period-2 disc".into(),
        Rule::ClosedForm => "closed form, on the real segment [-2, 1/4]".into(),
        Rule::InteriorDisc => format!("an attracting cycle of exact period {n}"),
        Rule::BoxReturn => match checked.bundle.manifest.subject {
            Subject::Mandelbrot => {
                format!("an exactly repeating orbit, which ends in a cycle of length {n}")
            }
            Subject::Julia(_) | Subject::Family(_) => {
                "a box of its orbit returns into an earlier one".into()
            }
        },
        Rule::Escape if finding.exact => {
            format!("the orbit escapes at iteration {n}, and no sooner")
        }
        Rule::Escape => {
            format!("the orbit has escaped by iteration {n}, which is not proved the first")
        }
        Rule::Landing => format!("after {n} iterations it lands in proved cells"),
        rule => format!("by the rule {rule}"),
    };
    format!("{side}: {why}")
}

/// A draft that the checker has seen. A long orbit is thus followed once, to find and to check.
struct Decision {
    draft: Draft,
    derived: Derived,
}

impl Decision {
    fn of(draft: Draft, steps: u64) -> Result<std::result::Result<Decision, Rejection>> {
        Ok(draft.derive_within(steps)?.map(|derived| Decision { draft, derived }))
    }

    fn is_decided(&self) -> bool {
        self.derived.tiles.as_ref().is_some_and(|t| t.status(Tile::ROOT) != Status::Unknown)
    }

    /// Whether the step or the period is proved to be the least.
    fn is_exact(&self) -> bool {
        self.derived.tiles.as_ref().and_then(Tiles::single).is_some_and(|finding| finding.exact)
    }
}

struct Question<'a> {
    region: Region,
    iterations: u64,
    output: &'a Output,
}

impl Question<'_> {
    fn draft(&self) -> Result<Draft> {
        Draft::new(self.output, Subject::Mandelbrot, Some(self.region.clone()))
    }

    fn attempt(&self, witness: Witness) -> Result<std::result::Result<Decision, Rejection>> {
        let (mut draft, steps) = (self.draft()?, allowance(&witness, self.iterations));
        draft.add_leaves(Role::Tiles, &[(Tile::ROOT, witness)], 1)?;
        // The checker also charges for placing the leaf.
        let placing = closed_form::cost(&self.region.view);
        Decision::of(draft, steps.saturating_add(placing))
    }

    fn first(&self, witnesses: impl IntoIterator<Item = Witness>) -> Result<Option<Decision>> {
        for witness in witnesses {
            if let Ok(answer) = self.attempt(witness)? {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }

    fn answer(&self) -> Result<Option<Decision>> {
        drop(self.draft()?);
        let c = &self.region.view;
        let ample = within_limit(4 * corner_bits(c) + 128);
        let short = box_orbit(c, ample, self.iterations.min(SHORT_ORBIT));
        let (escapes, repeats) = match short {
            Some(Witness::Escape { .. }) => (short, None),
            // No other rational parameter has an orbit that repeats exactly.
            _ => (None, short.filter(|_| is_point(c) && corner_bits(c) == 1)),
        };
        if let Some(answer) = self.first(escapes.clone())?.filter(Decision::is_exact) {
            return Ok(Some(answer));
        }
        let corner = FloatExp::complex([&c.re[0], &c.im[0]].map(FloatExp::of));
        // Doubles see an escape a few steps after it happens.
        let forecast = forecast(corner.into(), self.iterations + 8);
        if !forecast.escapes() {
            let cycles =
                cycle::candidates(c, ample, self.iterations.min(CYCLE_STEPS / weight(ample)));
            let inside = cycles.chain(repeats).chain([Witness::ClosedForm]);
            if let Some(answer) = self.first(inside)? {
                return Ok(Some(answer));
            }
        }
        if forecast != Outlook::Stays
            && let Some(answer) = self.escape(forecast)?
        {
            return Ok(Some(answer));
        }
        match escapes {
            None if !is_point(c) => self.by_pieces(),
            _ => self.first(escapes),
        }
    }

    /// Raises the precision until a ball escapes, and the step is proved to be the first.
    fn escape(&self, forecast: Outlook) -> Result<Option<Decision>> {
        let least = within_limit(TWO_WORD_PRECISION.max(corner_bits(&self.region.view) + 64));
        let doubled = |p: &u32| Some(within_limit(2 * p)).filter(|next| next > p);
        let words = forecast.escapes().then_some(WORD_PRECISION);
        // No precision makes up for the width of a box.
        let rungs = if is_point(&self.region.view) { usize::MAX } else { 1 };
        let ladder =
            words.into_iter().chain(std::iter::successors(Some(least), doubled).take(rungs));
        let mut escaped = Vec::new();
        for precision in ladder {
            progress::note(format_args!("following the orbit with {precision} bits"));
            let _task = Task::expecting("following the orbit", 0, time(forecast, precision));
            let witness = Witness::Escape { precision, shape: Shape::Ball };
            match self.attempt(witness.clone())? {
                // Where some |z_n| is exactly 2, no precision proves which step is first.
                Ok(answer) if answer.is_exact() || escaped.len() == 3 => return Ok(Some(answer)),
                Ok(_) => escaped.push(witness),
                Err(why) if Reason::of(&why) == Reason::Stopped(Stop::OutOfSteps) => break,
                Err(_) => (),
            }
        }
        self.first(escaped)
    }

    /// Treats a box as a picture of one pixel.
    fn by_pieces(&self) -> Result<Option<Decision>> {
        let iterations = self.iterations.min(PIECE_ITERATIONS);
        let strategy = Strategy {
            method: Rules::Koebe,
            splits: PIECE_SPLITS,
            iterations,
            julia_level: 0,
            boundary: false,
        };
        let draft = picture::draft(self.region.clone(), &strategy, self.output)?;
        Ok(Decision::of(draft, u64::MAX)?.ok().filter(Decision::is_decided))
    }
}

/// The precision, halved until the checker takes it on.
fn within_limit(mut precision: u32) -> u32 {
    while u64::from(precision) > default_limit(Limit::Precision) {
        precision = precision.next_power_of_two() / 2;
    }
    precision
}
