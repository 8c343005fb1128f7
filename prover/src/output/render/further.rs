//! Pixels that a bundle has no tiles for. Each is proved here, by one of the checker's rules.

use mandelcert_certs::{Region, Role, Subject, Tile, Witness};
use mandelcert_check::{
    Rejection,
    internal::{Atlas, Finding, Place, Status, closed_curve},
};
use rayon::prelude::*;

use super::frame::Frame;
use crate::{
    bundle::{Checked, Referee, is_about_all_of_m},
    error::{Error, Result},
    julia,
    mandelbrot::{
        closed_forms::closed_forms,
        picture::{self, Rules, Strategy},
    },
    numeric::{length, log2, rounded_outward},
    pixels::{boundary::Gray, descent::Leaf},
    runner::Journal,
};

const STRATEGY: Strategy = Strategy {
    method: Rules::Koebe,
    splits: 1,
    iterations: 100_000,
    julia_level: 8,
    boundary: false,
};

/// A view that is narrower than 2 to minus this is far smaller than any component of an area bound.
const DEEP: i64 = 512;
/// The bits of the corners of a box around such a view.
const AROUND: u32 = 128;

/// Findings over the frame's own grid, and with `boundary` the numbers of pixels that meet it.
pub fn proofs(
    checked: &Checked,
    frame: &Frame,
    boundary: bool,
) -> Result<(Atlas<Finding>, Vec<u32>)> {
    let Checked { bundle, derived, .. } = checked;
    let (manifest, region, grid) = (&bundle.manifest, frame.region(), frame.grid());
    let (subject, cells) = (&manifest.subject, derived.cells.as_ref());
    let referee = Referee { subject, cells, traps: derived.traps.as_ref() };
    let ask = |(tile, witness): (Tile, Witness)| {
        Some((tile, referee.ask(&witness, Place::Rect(&grid.rect(tile)), u64::MAX)?.0))
    };
    // The search has asked about each leaf, even one whose witness it then made `ClosedCurve`.
    let searched = |leaf: Leaf| match leaf.witness {
        Witness::ClosedCurve => {
            Some((leaf.tile, Finding { status: leaf.status, ..closed_curve::ENCLOSED }))
        }
        witness => ask((leaf.tile, witness)),
    };
    let in_closed_forms = || {
        let wanted = |tile: Tile| tile.level <= grid.level && grid.visible(tile) > 0;
        let tiles = closed_forms(Tile::ROOT, &|tile| wanted(tile).then(|| grid.rect(tile)));
        tiles.into_par_iter().filter_map(|tile| ask((tile, Witness::ClosedForm))).collect()
    };
    let has_components = !manifest.with_role(Role::Components).is_empty();
    let (mut gray, journal) = (Gray::default(), &Journal::default());
    let mut found: Vec<(Tile, Finding)> = match (subject, cells) {
        _ if manifest.region.as_ref() == Some(&region) => Vec::new(),
        (Subject::Julia(_), Some(_)) | (Subject::Rational(_), _) => {
            let leaves = julia::view_leaves(referee, &region, boundary, journal)?;
            if boundary {
                gray = julia::gray(referee, &region, &leaves, journal)?;
            }
            leaves.into_par_iter().filter_map(ask).collect()
        }
        // Points and components are shown in their surroundings.
        (Subject::Mandelbrot, _)
            if boundary || manifest.pixel_count() == 0 && !is_about_all_of_m(bundle) =>
        {
            let leaves = picture::leaves(&region, &STRATEGY)?;
            if boundary {
                gray = picture::gray(&region, STRATEGY.iterations, &leaves, journal)?;
            }
            leaves.into_par_iter().filter_map(searched).collect()
        }
        // Only the closed forms are proved close to their edges. Any other component holds all of the
        // box around such a view or proves none of it, so no orbit needs the view's many digits.
        (Subject::Mandelbrot, _) if has_components && log2(&length(&frame.view)) < -DEEP => {
            let around =
                Region { view: rounded_outward(&grid.rect(Tile::ROOT), AROUND), size: None };
            let mut leaves = picture::leaves(&around, &STRATEGY)?;
            leaves.retain(|leaf| leaf.status != Status::Outside);
            let whole = leaves.into_iter().find_map(|leaf| ask((Tile::ROOT, leaf.witness)));
            whole.map_or_else(in_closed_forms, |whole| vec![whole])
        }
        // The witness of a component says where its centre is, and not where its edge is.
        (Subject::Mandelbrot, _) if has_components => {
            let leaves = picture::leaves(&region, &STRATEGY)?.into_par_iter();
            leaves.filter(|leaf| leaf.status != Status::Outside).filter_map(searched).collect()
        }
        // A bound from tiles counts the whole of the cardioid and the disc.
        (Subject::Mandelbrot, _) if is_about_all_of_m(bundle) && derived.tiles.is_some() => {
            in_closed_forms()
        }
        (Subject::Mandelbrot | Subject::Family(_), _) | (Subject::Julia(_), None) => Vec::new(),
    };
    found.par_extend(gray.leaves.into_par_iter().filter_map(searched));
    let mut atlas = Atlas::default();
    for (tile, finding) in found {
        let index = atlas.store([finding]);
        atlas.insert(tile, index).map_err(|why| Error::System(Rejection::from(why).to_string()))?;
    }
    Ok((atlas, gray.points.iter().map(|found| found.point.pixel).collect()))
}
