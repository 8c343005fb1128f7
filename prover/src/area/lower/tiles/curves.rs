//! From proved tiles to closed curves, each with a seed inside it.

use std::collections::HashSet;

use mandelcert_certs::{Tile, Witness};
use mandelcert_check::internal::{
    Atlas, Finding, Outcome, Patch, Status,
    closed_curve::{ENCLOSED, borders, fill},
};

/// The upper half of `[-2, 2]^2`, with these tiles inside and the rest unknown.
fn chart<'a>(tiles: impl Iterator<Item = &'a Tile>) -> Outcome<(Atlas<Finding>, usize)> {
    let mut atlas = Atlas::default();
    let inside = atlas.store([ENCLOSED]);
    let beyond = atlas.store([Finding { status: Status::Outside, ..ENCLOSED }]);
    Tile::ROOT.children()[..2].iter().try_for_each(|lower| atlas.insert(*lower, beyond))?;
    tiles.into_iter().try_for_each(|tile| atlas.insert(*tile, inside))?;
    Ok((atlas, beyond))
}

fn unknown(atlas: &Atlas<Finding>) -> Vec<Tile> {
    let mut leaves = Vec::new();
    atlas
        .each(&Patch::of(Tile::ROOT), |leaf, known| leaves.extend(known.is_none().then_some(leaf)));
    leaves
}

/// Drops the leaves that others enclose, and adds one `closed-curve` leaf for each enclosed region.
pub fn close(mut leaves: Vec<(Tile, Witness)>) -> Outcome<Vec<(Tile, Witness)>> {
    let (mut atlas, beyond) = chart(leaves.iter().map(|(tile, _)| tile))?;
    let mut open = unknown(&atlas);
    open.retain(|leaf| borders(*leaf, true).any(|border| border.is_none()));
    open.iter().try_for_each(|leaf| atlas.insert(*leaf, beyond))?;
    let (mut flooded, mut facing) = (0, HashSet::new());
    while let Some(&tile) = open.get(flooded) {
        flooded += 1;
        for border in borders(tile, true).flatten() {
            let known = open.len();
            atlas.each(&border, |leaf, finding| match finding.map(|finding| finding.status) {
                None => open.push(leaf),
                Some(Status::Inside(_)) => facing.extend([leaf]),
                Some(_) => (),
            });
            open[known..].iter().try_for_each(|leaf| atlas.insert(*leaf, beyond))?;
        }
    }
    leaves.retain(|(tile, witness)| facing.contains(tile) || *witness == Witness::ClosedForm);

    let (mut atlas, beyond) = chart(leaves.iter().map(|(tile, _)| tile))?;
    open.iter().try_for_each(|leaf| atlas.insert(*leaf, beyond))?;
    let enclosed = atlas.store([ENCLOSED]);
    for seed in unknown(&atlas) {
        // The seed is taken already where an earlier one has filled its region.
        if atlas.insert(seed, enclosed).is_ok() {
            fill(&mut atlas, seed, true)?;
            leaves.push((seed, Witness::ClosedCurve));
        }
    }
    Ok(leaves)
}
