//! `spec/hit.md`: what one part of hits shows.

use std::collections::BTreeMap;

use mandelcert_certs::{
    Fraction,
    hit::{Hit, Hits},
};

use super::{
    Tally,
    exterior::{Span, admit_mirrored, mirrored_area},
};
use crate::{
    count::add_to,
    meter::Meter,
    options::Options,
    rejection::{Rejection, Result, require},
    rules::{
        Rule,
        hit::{self, Target},
    },
    stop::{Outcome, ensure},
};

/// Checks 3 to 7. The area is that of the cells.
pub fn tally_hits(part: &Hits, target: &Target, steps: u64, options: &Options) -> Result<Tally> {
    require(part.count > 0, "the part lists no hit")?;
    let (mut meter, mut span, mut area, mut last) =
        (Meter { left: steps }, Span::default(), 0, None);
    each_hit(part, target.level, |hit| {
        // 3.
        admit_mirrored(hit.cell, options)?;
        // 4. `None` is least.
        let place = Some(hit.cell.position());
        ensure(last < place, "its cell does not come strictly after the one before it")?;
        last = place;
        // 5 to 7.
        hit::check(hit, target, options, &mut meter)?;
        span.extend(hit.cell);
        add_to(&mut area, hit.cell.area())
    })?;
    Ok(Tally {
        span: span.keys()?,
        area: Fraction(mirrored_area(area)),
        given_up: None,
        large: None,
        rules: BTreeMap::from([(Rule::Hit, part.count.into())]),
        steps: meter.spent_of(steps),
    })
}

pub fn each_hit(part: &Hits, j: u32, mut visit: impl FnMut(&Hit) -> Outcome<()>) -> Result<()> {
    part.walk(j, |hit| visit(&hit).map_err(|stop| Rejection::of_rule(Rule::Hit, hit.cell, stop)))
}
