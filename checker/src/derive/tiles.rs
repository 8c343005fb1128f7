//! What a tree of tiles proves: the status of pixels, and areas.

use std::sync::atomic::{AtomicU64, Ordering};

use mandelcert_certs::{
    manifest::{File, Role, Subject},
    tree::{MAX_LEVEL, Tile, Tree},
    witness::Witness,
};

use super::{
    Checking, Derived,
    sums::{admit_mirrored, mirrored_area},
    with_role,
};
use crate::{
    atlas::{Atlas, Window},
    grid::{Pixels, Place},
    limits::{Limit, Meter},
    rejection::{Outcome, Rejection, Stop},
    rules::{self, Finding, Scope, Status, closed_curve, closed_form, component::pi_from_below},
};

/// How many more levels a leaf is split to find the part of it that is clear of the closed forms.
const CLEARING_LEVELS: u32 = 3;

pub struct Tiles {
    pub atlas: Atlas<Finding>,
    /// Absent where the tree covers the upper half of `[-2, 2]^2`.
    pub pixels: Option<Pixels>,
    /// With no pixels, how many of the deepest tiles are inside and clear of the closed forms.
    pub clear: u128,
}

impl Tiles {
    /// The common status of every point of `tile`.
    pub fn status(&self, tile: Tile) -> Status {
        let mut status = None;
        self.atlas.all(&Window::of(tile), &mut |_, finding| {
            let here = finding.map_or(Status::Unknown, |finding| finding.status);
            status = Some(status.map_or(here, |so_far: Status| so_far.union(here)));
            status != Some(Status::Unknown)
        });
        status.unwrap_or(Status::Unknown)
    }

    /// The finding about the whole root, if one witness proves it.
    pub fn single(&self) -> Option<Finding> {
        let (leaf, finding) = self.atlas.first(Tile::ROOT);
        finding.filter(|_| leaf == Tile::ROOT)
    }
}

pub fn derive(checking: Checking, derived: &mut Derived) -> Result<(), Rejection> {
    let manifest = &checking.bundle.manifest;
    let files = with_role(manifest, Role::Tiles);
    let pixels = manifest.region.as_ref().map(Pixels::of);
    if files.is_empty() && pixels.is_none() {
        return Ok(());
    }
    let scope = checking.scope(derived.cells.as_ref());
    let leaves = AtomicU64::new(0);
    let parts = checking.each(&files, |_, file| {
        findings(
            &Tree::decode(&checking.bundle.read(file)?)?,
            file,
            pixels.as_ref(),
            scope,
            &leaves,
        )
    })?;
    let (mut atlas, mut seeds) = (Atlas::default(), Vec::new());
    for (file, (findings, steps)) in files.iter().zip(parts) {
        for (tile, mut finding) in findings {
            if finding.rule == closed_curve::NAME {
                seeds.push((tile, file));
                finding = closed_curve::ENCLOSED;
            } else {
                derived.count(finding.rule, 1);
            }
            let index = atlas.store([finding]);
            atlas.insert(tile, index).map_err(|s| s.of(finding.rule, tile).in_file(&file.path))?;
        }
        derived.steps.insert(file.path.clone(), steps);
    }
    for (seed, file) in seeds {
        let filled = closed_curve::fill(&mut atlas, seed, pixels.is_none());
        let at = |stop: Stop| stop.of(closed_curve::NAME, seed).in_file(&file.path);
        derived.count(closed_curve::NAME, filled.map_err(at)?);
    }
    let mut clear = 0;
    if let (None, Some(file)) = (&pixels, files.first()) {
        // The sum belongs to no one part, so the first pays for it.
        let spent = derived.steps.entry(file.path.clone()).or_default();
        let mut meter = Meter { left: file.steps - *spent };
        clear = clear_area(&atlas, Tile::ROOT, &mut meter)?;
        *spent = file.steps - meter.left;
    }
    match &pixels {
        None => {
            // 7 pi/16 rests on that rule's theorem, even where no leaf does.
            derived.count(closed_form::NAME, 0);
            let lower = mirrored_area(clear) + pi_from_below() * 7 / 16;
            // Two separate statements: a component and a tile may hold the same points.
            derived.lower = derived.lower.take().max(Some(lower));
        }
        Some(pixels) if manifest.subject == Subject::Mandelbrot => {
            let (mut inside, mut possibly) = (0, 0);
            atlas.each(&Window::of(Tile::ROOT), |tile, finding| match finding.map(|f| f.status) {
                Some(Status::Outside) => (),
                Some(Status::Inside(_)) => inside += pixels.visible(tile),
                _ => possibly += pixels.visible(tile),
            });
            derived.lower = Some(pixels.area(inside));
            derived.upper = Some(pixels.area(inside + possibly));
        }
        Some(_) => (),
    }
    derived.tiles = Some(Tiles { atlas, pixels, clear });
    Ok(())
}

/// Applies the rule of each leaf of one part, and gives the steps that it took too.
fn findings(
    tree: &Tree<Witness>,
    file: &File,
    pixels: Option<&Pixels>,
    scope: Scope,
    leaves: &AtomicU64,
) -> Result<(Vec<(Tile, Finding)>, u64), Rejection> {
    let (mut meter, mut found) = (Meter { left: file.steps }, Vec::new());
    tree.walk(|tile, _, witness| {
        let mut apply = || {
            scope.options.allow(Limit::Depth, tile.level)?;
            scope.options.allow(Limit::Tiles, leaves.fetch_add(1, Ordering::Relaxed) + 1)?;
            let rect = pixels.map(|pixels| pixels.rect(tile));
            // This pays for the tile's corners, and for placing and filling around it.
            meter.spend(rect.as_ref().map_or(2048, closed_form::cost))?;
            let place = match &rect {
                Some(rect) => Place::Rect(rect),
                None => admit_mirrored(tile, scope.options).map(|()| Place::Plane(tile))?,
            };
            rules::apply(witness, place, scope, &mut meter)
        };
        found.push((tile, apply().map_err(|stop| stop.of(rules::name(witness), tile))?));
        Ok::<(), Rejection>(())
    })?;
    Ok((found, file.steps - meter.left))
}

/// The inside tiles in `tile` that are proved clear of the cardioid and the period-2 disc.
fn clear_area(atlas: &Atlas<Finding>, tile: Tile, meter: &mut Meter) -> Outcome<u128> {
    let counts = |finding: &Finding| finding.status == Status::Inside(0);
    let (first, finding) = atlas.first(tile);
    if first.level <= tile.level
        && !finding.is_some_and(|f| counts(&f) && f.rule != closed_form::NAME)
    {
        return Ok(0);
    }
    meter.spend(1024)?;
    let mut area = 0;
    if closed_form::certainly_clear(&Place::Plane(tile).rect()) {
        atlas.each(&Window::of(tile), |leaf, finding| {
            area += u128::from(finding.is_some_and(counts)) * leaf.area().min(tile.area());
        });
    } else if tile.level < (first.level + CLEARING_LEVELS).min(MAX_LEVEL) {
        area = tile
            .children()
            .map(|child| clear_area(atlas, child, meter))
            .into_iter()
            .sum::<Outcome<_>>()?;
    }
    Ok(area)
}
