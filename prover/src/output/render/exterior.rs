//! The tiles of an area bound that are proved outside, in its tiles, covers or nets.
//! The checker keeps none of them, so they are read again.

use std::collections::BTreeMap;

use mandelcert_certs::{File, MAX_LEVEL, Role, Tile, role::Summand};
use mandelcert_check::internal::{Atlas, Bundle, Finding, Patch, Rule, Square, Status};
use rayon::prelude::*;

use super::{
    frame::Frame,
    layer::{bare, spans},
};
use crate::{
    bundle::{each_covered, each_leaf, refusal},
    error::Result,
    memory,
    numeric::ancestor,
    progress::Task,
};

/// Tiles this many levels finer than a pixel are kept, and finer ones only if they fill such a one.
const SUBPIXEL_LEVELS: u32 = 3;

/// Leaves that follow each other in one tile that is kept.
struct Piece {
    tile: Tile,
    area: u128,
    /// That of the first leaf.
    rule: Rule,
}

/// The tiles that meet the frame or its mirror image, in memory that depends on the frame alone.
pub fn atlas(bundle: &Bundle, roles: &[Role], frame: &Frame) -> Result<Atlas<Finding>> {
    let (root, mut atlas) = (Square::PLANE.rect(), Atlas::default());
    let across = spans(&root.re, &frame.view.re, 1)[0].run;
    let (Some(x), Some(y)) = (across, spans(&root.im, &frame.view.im, 1)[0].folded().run) else {
        return Ok(atlas);
    };
    let finest = (frame.level(Square::PLANE) + SUBPIXEL_LEVELS).min(MAX_LEVEL);
    let files: Vec<&File> =
        bundle.manifest.files.iter().filter(|x| roles.contains(&x.role)).collect();
    let progress = Task::new("drawing", files.len() as u64);
    let read = |file: &&File| {
        progress.advance(1);
        pieces(bundle, file, Patch { x, y }, finest)
    };

    // The checker has seen that parts follow each other, so only the last piece can go on.
    let (mut last, mut stored) = (None::<Piece>, BTreeMap::new());
    for batch in files.chunks(4 * rayon::current_num_threads()) {
        let parts: Result<Vec<_>> = batch.par_iter().map(read).collect();
        for mut piece in parts?.into_iter().flatten() {
            piece.area += last.filter(|last| last.tile == piece.tile).map_or(0, |p| p.area);
            if piece.area == piece.tile.area() {
                let store = || atlas.store([bare(Status::Outside, piece.rule)]);
                let index = *stored.entry(piece.rule).or_insert_with(store);
                atlas
                    .insert(piece.tile, index)
                    .map_err(|stop| refusal(&bundle.directory, stop.into()))?;
            }
            last = Some(piece);
        }
    }

    Ok(atlas)
}

fn pieces(bundle: &Bundle, file: &File, seen: Patch, finest: u32) -> Result<Vec<Piece>> {
    let (mut pieces, mut room) = (Vec::<Piece>::new(), Ok(()));
    let meet = |a: [u64; 2], b: [u64; 2]| a[0] <= b[1] && b[0] <= a[1];
    let is_seen = |tile: Tile| meet(Patch::of(tile).x, seen.x) && meet(Patch::of(tile).y, seen.y);
    let mut add = |leaf: Tile, rule: Rule| {
        let tile = ancestor(leaf, finest);
        match pieces.last_mut() {
            Some(last) if last.tile == tile => last.area += leaf.area(),
            _ if is_seen(tile) && room.is_ok() => {
                room = memory::reserve("the tiles in the view", &mut pieces, 1);
                pieces.extend(room.is_ok().then_some(Piece { tile, area: leaf.area(), rule }));
            }
            _ => (),
        }
    };
    match file.role.summand() {
        Some(Summand::Cover) => {
            each_covered(bundle, file, |x| x.level <= finest && is_seen(x), add)?
        }
        Some(Summand::Exterior | Summand::Net) => {
            each_leaf(bundle, file, |leaf, witness| add(leaf, Rule::of(witness)))?
        }
        Some(Summand::Components | Summand::Answers | Summand::Hits) | None => (),
    }
    room.map(|()| pieces)
}
