//! Whether a point or a box lies in M, as a bundle.

pub mod cycle;
mod distance;
mod forecast;
pub mod search;

use std::collections::BTreeMap;

use mandelcert_certs::{Rect, Region, Role, Subject, Tile, Witness, claims::Membership};
use mandelcert_check::{
    Rejection,
    internal::{Derived, Pixels, Reason, Rule, Status, Stop, Tiles, closed_form},
};

use self::search::{Judge, Search, Trial};
use super::picture::{self, Rules, Strategy};
use crate::{
    bundle::{Checked, Draft, Output, encode},
    error::{Error, Result},
    numeric::{Outlook, has_area, is_point},
    progress::{self, Task},
    setting::ITERATIONS,
};

/// The longest orbit for a piece of a box, which may have thousands of pieces.
const PIECE_ITERATIONS: u64 = 1 << 20;
const PIECE_SPLITS: u32 = 12;
const SEGMENT_ITERATIONS: u64 = 1 << 12;
const SEGMENT_SPLITS: u32 = 10;

/// Decides a point or a box of parameters, with orbits of at most `iterations` steps. With `distance`, a
/// point that is outside gets bounds on its distance from M.
pub fn in_mandelbrot(
    place: Rect,
    iterations: u64,
    distance: bool,
    output: &Output,
) -> Result<Checked> {
    let question = Question { region: Region { view: place, size: None }, output };
    drop(question.draft()?);
    let c = &question.region.view;
    let answer = match (Search { c, iterations, judge: &question }).answer()? {
        None if !is_point(c) => question.by_pieces(iterations)?,
        answer => answer,
    };
    let Decision { mut draft, derived } = answer.ok_or_else(|| {
        Error::Unproved(match is_point(c) {
            true => format!("unknown within {iterations} iterations, which {ITERATIONS} raises"),
            false => "unknown: the box lies too near the boundary of M".into(),
        })
    })?;
    if distance && derived.claims.membership == Some(Membership::Outside) {
        draft.add_part(Role::Distance, &distance::squares(c, iterations)?)?;
        return draft.finish();
    }
    draft.finish_with(derived)
}

/// Why the region of a bundle is on its side, in plain words.
pub fn reason(checked: &Checked) -> String {
    let Some(tiles) = &checked.derived.tiles else { return "unknown".into() };
    let manifest = &checked.bundle.manifest;
    let is_rational = matches!(manifest.subject, Subject::Rational(_));
    if manifest.claims.membership == Some(Membership::Boundary) {
        let edge = if is_rational { "the Julia set" } else { "the set's boundary" };
        return format!("boundary: the box holds a point of {edge}");
    }
    let side = if tiles.status(Tile::ROOT) == Status::Outside { "outside" } else { "inside" };
    let side = match manifest.claims.basin {
        Some(label) if is_rational => &format!("in the basin of cycle {label}"),
        Some(label) => &format!("{side}, in the basin of cycle {label}"),
        None => side,
    };
    let Some(finding) = tiles.single() else {
        return format!("{side}: each of its pieces is proved so");
    };
    let n = finding.count;
    let why = match finding.rule {
        Rule::ClosedForm if n == 1 => "closed form, in the main cardioid".into(),
        Rule::ClosedForm if n == 2 => "closed form, in the period-2 disc".into(),
        Rule::ClosedForm => "closed form, on the real segment [-2, 1/4]".into(),
        Rule::InteriorDisc => format!("an attracting cycle of exact period {n}"),
        Rule::BoxReturn => match manifest.subject {
            Subject::Mandelbrot => {
                format!("an exactly repeating orbit, which ends in a cycle of length {n}")
            }
            Subject::Julia(_) | Subject::Family(_) | Subject::Rational(_) => {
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
        Rule::Basin => format!("after {n} iterations it lies in that cycle's trap"),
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
}

struct Question<'a> {
    region: Region,
    output: &'a Output,
}

impl Question<'_> {
    fn draft(&self) -> Result<Draft> {
        Draft::new(self.output, Subject::Mandelbrot, Some(self.region.clone()))
    }

    /// Treats a box as a picture of one pixel. Only one that meets the boundary needs the rule for that.
    fn by_pieces(&self, iterations: u64) -> Result<Option<Decision>> {
        let (method, iterations) = (Rules::Koebe, iterations.min(PIECE_ITERATIONS));
        for (splits, boundary) in [(PIECE_SPLITS, false), (0, true)] {
            let strategy = Strategy { method, splits, iterations, julia_level: 0, boundary };
            let draft = match boundary && !has_area(&self.region.view) {
                true => self.with_two_fates(iterations)?,
                false => picture::draft(self.region.clone(), &strategy, self.output)?,
            };
            let decision = Decision::of(draft, u64::MAX)?.ok();
            if let Some(decision) = decision.filter(|x| x.derived.claims.membership.is_some()) {
                return Ok(Some(decision));
            }
        }
        Ok(None)
    }

    /// A segment has no room for the rule `boundary`, so it needs a piece on each side.
    fn with_two_fates(&self, iterations: u64) -> Result<Draft> {
        let (pixels, mut found) = (Pixels::of(&self.region), BTreeMap::new());
        // The tiles on the diagonal make up the segment, whichever way it runs.
        for tile in (1..=SEGMENT_SPLITS)
            .flat_map(|level| (0..1 << level).map(move |k| Tile { level, x: k, y: k }))
        {
            progress::proceed()?;
            if let Some(witness) =
                search::witness(&pixels.rect(tile), iterations.min(SEGMENT_ITERATIONS))?
            {
                found.entry(matches!(witness, Witness::Escape { .. })).or_insert((tile, witness));
            }
            if found.len() == 2 {
                break;
            }
        }
        let (mut draft, mut leaves) = (self.draft()?, Vec::from_iter(found.into_values()));
        encode::sort(&mut leaves);
        draft.add_leaves(Role::Tiles, &leaves, 2).map(|()| draft)
    }
}

impl Judge for Question<'_> {
    type Answer = Decision;

    fn attempt(&self, witness: Witness, steps: u64) -> Result<Trial<Decision>> {
        let mut draft = self.draft()?;
        draft.add_leaves(Role::Tiles, &[(Tile::ROOT, witness)], 1)?;
        // The checker also charges for placing the leaf.
        let steps = steps.saturating_add(closed_form::cost(&self.region.view));
        Ok(match Decision::of(draft, steps)? {
            Ok(answer) => {
                let finding = answer.derived.tiles.as_ref().and_then(Tiles::single);
                Trial::Holds { is_exact: finding.is_some_and(|finding| finding.exact), answer }
            }
            Err(why) if Reason::of(&why) == Reason::Stopped(Stop::OutOfSteps) => Trial::TooLong,
            Err(_) => Trial::Fails,
        })
    }

    fn following(&self, outlook: Outlook, precision: u32) -> Option<Task> {
        progress::note(format_args!("following the orbit with {precision} bits"));
        Some(Task::expecting("following the orbit", 0, forecast::time(outlook, precision)))
    }
}
