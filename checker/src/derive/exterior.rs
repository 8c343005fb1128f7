//! `spec/exterior.md`: what one tree outside M proves, whether it has tiles alone, or is a cover or a net.

use std::collections::BTreeMap;

use mandelcert_certs::{Fraction, MAX_LEVEL, Subject, Tile, Tree, Witness};
use rug::Rational;

use super::{Tally, tally::Key, trees::Leaf};
use crate::{
    count::add_to,
    limits::Limit,
    meter::Meter,
    options::Options,
    plane::{Place, Status},
    rejection::{Rejection, Result},
    rules::{Scope, dispatch::apply},
    stop::{Outcome, Stop, ensure},
};

pub fn tally_exterior(tree: &Tree<Witness>, steps: u64, options: &Options) -> Result<Tally> {
    tally_tree(tree, steps, options, |_, _| Err(Stop::Defect.into()))
}

/// `other` checks a leaf that has no witness. It gives the area that this proves outside M, as a count of
/// the deepest tiles, and how many times it has used its rule.
pub fn tally_tree<L: Leaf>(
    tree: &Tree<L>,
    steps: u64,
    options: &Options,
    mut other: impl FnMut(Tile, &mut Meter) -> Result<(u128, u64)>,
) -> Result<Tally> {
    let (mut meter, mut area, mut span) = (Meter { left: steps }, 0, Span::default());
    let scope = Scope::new(&Subject::Mandelbrot, options);
    let mut uses = vec![0; tree.witnesses.len()];
    tree.walk(|tile, index, leaf| {
        let at = |stop| Rejection::of_rule(leaf.rule(), tile, stop);
        // 1.
        admit_mirrored(tile, options).map_err(at)?;
        // 2.
        let (proved, count) = match leaf.witness() {
            Ok(witness) => {
                let found = apply(witness, Place::Plane(tile), scope, &mut meter).map_err(at)?;
                ensure(found.status == Status::Outside, "it is not proved outside").map_err(at)?;
                (tile.area(), 1)
            }
            Err(_) => other(tile, &mut meter)?,
        };
        span.extend(tile);
        add_to(&mut area, proved)?;
        Ok::<(), Rejection>(add_to(uses.get_mut(index).ok_or(Stop::Defect)?, count)?)
    })?;
    let mut rules = BTreeMap::new();
    for (leaf, count) in tree.witnesses.iter().zip(uses).filter(|(_, count)| *count > 0) {
        add_to(rules.entry(leaf.rule()).or_default(), count)?;
    }
    let (area, steps) = (Fraction(mirrored_area(area)), meter.spent_of(steps));
    Ok(Tally { span: span.keys()?, area, given_up: None, large: None, rules, steps })
}

/// A tile of a tree over `[-2, 2]^2` that counts twice must lie in the upper half.
#[inline]
pub fn admit_mirrored(tile: Tile, options: &Options) -> Outcome<()> {
    options.allow(Limit::Depth, tile.level)?;
    let half = tile.level.checked_sub(1).and_then(|k| tile.y.checked_shr(k));
    ensure(half == Some(1), "it is not in the upper half")
}

/// The first and the last leaf of a part, for check 3.
#[derive(Default)]
pub struct Span(Option<(Tile, Tile)>);

impl Span {
    #[inline]
    pub fn extend(&mut self, leaf: Tile) {
        let (_, last) = self.0.get_or_insert((leaf, leaf));
        *last = leaf;
    }

    /// The first place of the first leaf, and the last place of the last.
    #[expect(clippy::arithmetic_side_effects, reason = "a tile ends by the place 2^120")]
    pub fn keys(&self) -> Outcome<[Key; 2]> {
        // A tree with no proved leaf is malformed.
        let (first, last) = self.0.ok_or(Stop::Defect)?;
        let places = [first.position(), last.position() + last.area() - 1];
        Ok(places.map(|place| (0, Fraction(place.into()))))
    }
}

/// The area of so many of the deepest tiles of `[-2, 2]^2`, and of their mirror images.
pub fn mirrored_area(count: u128) -> Rational {
    (Rational::from(count) * 32) >> (2 * MAX_LEVEL)
}
