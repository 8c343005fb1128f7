//! A lower bound that `mandelcert-verified` can prove again. `docs/verified.md` describes it.
//!
//! The bundle is an ordinary one of tiles. What is special is that the Taylor return rule proves
//! each of them too, and that the claim is their own area, with nothing added for the cardioid.

mod model;
mod search;

use mandelcert_certs::{Role, Subject, Tile};
use rug::Rational;

use self::search::{Found, search};
use crate::{
    bundle::{Checked, Draft, Output, encode},
    error::{Error, Result},
    memory,
    notation::show,
    setting::METHOD,
};

/// Each level takes about four times as long as the one before.
const LEVELS: std::ops::RangeInclusive<u32> = 6..=17;
const BEST: f64 = 1.498;
/// For each tile of one level, the next has about 2.5, and each takes some 250 bytes.
const BYTES_AT_THE_NEXT_LEVEL: u64 = 600;
const LEAVES_IN_A_PART: usize = 4096;
/// More than any part takes.
const STEPS_OF_A_PART: u64 = 1 << 42;

/// Proves that the area of M is at least `bound`.
pub fn prove(bound: &Rational, output: &Output) -> Result<Checked> {
    let request = format!("{} <= area(M)", show::number(bound));
    if bound.to_f64() > BEST {
        let why = format!("{request} cannot be reached: {METHOD} taylor ends at {BEST}");
        return Err(Error::Input(why));
    }
    let mut draft = Draft::new(output, Subject::Mandelbrot, None)?;
    // The claim is rounded down to ten places.
    let wanted = ((bound.clone() * 10u64.pow(10)).ceil()) / 10u64.pow(10);
    let (mut levels, mut tiles) = (LEVELS, 0);
    let (found, area) = loop {
        let unreached =
            || Error::Unproved(format!("the tiles that were found do not give {request}"));
        let finest = levels.next().ok_or_else(unreached)?;
        memory::admit(
            format_args!("the tiles of level {finest}"),
            tiles * BYTES_AT_THE_NEXT_LEVEL,
        )?;
        let found = search(finest, &draft.journal())?;
        tiles = found.len() as u64;
        if let Some(chosen) = cheapest(found, &wanted) {
            break chosen;
        }
    };

    let mut leaves: Vec<_> = found.into_iter().map(|found| (found.tile, found.witness)).collect();
    encode::sort(&mut leaves);
    draft.add_leaves(Role::Tiles, &leaves, LEAVES_IN_A_PART)?;
    let mut derived = draft
        .derive_within(STEPS_OF_A_PART)?
        .map_err(|why| Error::Unproved(format!("the checker rejects what was found: {why}")))?;
    derived.lower = derived.lower.map(|lower| lower.min(area));
    draft.finish_with(derived)
}

/// The tiles with the fewest steps for their area that reach `wanted`, and the area that they give.
fn cheapest(mut found: Vec<Found>, wanted: &Rational) -> Option<(Vec<Found>, Rational)> {
    found.sort_by_key(|found| u64::from(found.steps) << (2 * found.tile.level));
    // The root has the area 16, and each tile has a mirror image.
    let area_of = |units: u128| Rational::from((units, Tile::ROOT.area() / 32));
    let sums: Vec<u128> = found
        .iter()
        .scan(0, |sum, found| {
            *sum += found.tile.area();
            Some(*sum)
        })
        .collect();
    let last = sums.partition_point(|sum| area_of(*sum) < *wanted);
    let area = area_of(*sums.get(last)?);
    found.truncate(last + 1);
    Some((found, area))
}
