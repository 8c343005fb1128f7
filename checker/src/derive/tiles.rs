//! `spec/tiles.md`: what the parts of tiles prove together.

use std::sync::atomic::{AtomicU64, Ordering};

use mandelcert_certs::{Role, Tile, Tree, Witness};
use rug::Rational;

use super::{
    Checking, Ledger, Shown, Survey,
    exterior::admit_mirrored,
    fits,
    trees::{each_leaf, survey_counting},
};
use crate::{
    limits::Limit,
    memory::push,
    meter::Meter,
    plane::{Atlas, Patch, PixelStatus, Pixels, Place, Status},
    rejection::{Rejection, Result},
    rules::{Finding, Rule, Scope, closed_curve, closed_form, dispatch::apply},
};

/// The merged tree.
pub struct Tiles {
    pub atlas: Atlas<Finding>,
    /// Absent where the tree covers the upper half of `[-2, 2]^2`.
    pub pixels: Option<Pixels>,
    /// The numbers of the pixels that have a point of the rule `boundary`, in rising order. Absent
    /// where the bundle has no part of that role.
    pub witnessed: Option<Vec<u32>>,
}

impl Tiles {
    /// The common status of every point of `tile`.
    pub fn status(&self, tile: Tile) -> Status {
        self.atlas.common(&Patch::of(tile), None, |finding| finding.status).0
    }

    /// "A pixel's status" in `spec/pictures.md`.
    pub fn pixel_status(&self, pixels: &Pixels, column: u32, row: u32) -> PixelStatus {
        let pixel = pixels.pixel(column, row);
        let is_witnessed = |all: &[u32]| {
            all.binary_search_by_key(&[row, column], |number| {
                let [column, row] = pixels.place(*number);
                [row, column]
            })
            .is_ok()
        };
        match (self.status(pixel), &self.witnessed) {
            (Status::Unknown, Some(all)) if is_witnessed(all) || self.has_two_fates(pixel) => {
                PixelStatus::Boundary
            }
            (status, _) => PixelStatus::Whole(status),
        }
    }

    /// Whether the leaves in `tile` are on both sides, or in two basins.
    fn has_two_fates(&self, tile: Tile) -> bool {
        let (mut inside, mut outside, mut basin, mut two_basins) = (false, false, None, false);
        self.atlas.each(&Patch::of(tile), |_, finding| match finding.map(|x| x.status) {
            None | Some(Status::Unknown) => (),
            Some(Status::Outside) => outside = true,
            Some(Status::Inside(label)) => {
                inside = true;
                two_basins |= label > 0 && *basin.get_or_insert(label) != label;
            }
        });
        inside && outside || two_basins
    }

    /// The finding about the whole root, if one witness proves it.
    pub fn single(&self) -> Option<Finding> {
        let (leaf, finding) = self.atlas.first(Tile::ROOT);
        finding.filter(|_| leaf == Tile::ROOT)
    }

    /// "The area in a view": both bounds for the basin with this label, or with 0 for the whole set.
    #[expect(
        clippy::arithmetic_side_effects,
        reason = "disjoint tiles have at most the area 2^120"
    )]
    pub fn bounds_in(&self, pixels: &Pixels, label: u8) -> [Rational; 2] {
        let (mut inside, mut unknown) = (0, 0);
        self.atlas.each(&Patch::of(Tile::ROOT), |tile, finding| {
            match finding.map_or(Status::Unknown, |finding| finding.status) {
                Status::Outside => (),
                Status::Inside(k) if label == 0 || label == k => inside += pixels.visible(tile),
                Status::Inside(0) | Status::Unknown => unknown += pixels.visible(tile),
                Status::Inside(_) => (),
            }
        });
        [pixels.area(inside), pixels.area(inside + unknown)]
    }
}

/// The leaves of all these parts are held in memory, so they have a limit together.
pub fn role(role: Role) -> Survey<'static> {
    let held = AtomicU64::new(1);
    fits(role, move |bytes, scope| {
        let count = || scope.options.allow(Limit::Tiles, held.fetch_add(1, Ordering::Relaxed));
        survey_counting::<Witness>(bytes, scope, count)
    })
}

pub fn derive(
    checking: &Checking,
    scope: Scope,
    role: Role,
    pixels: Option<Pixels>,
    ledger: &mut Ledger,
) -> Result<Tiles> {
    let files = checking.files.manifest.with_role(role);
    // 1 to 3.
    let parts = checking.each(&files, |file| {
        let part = checking.read(file)?;
        checking.watch.run(file, &|| check_part(&part, file.steps, pixels.as_ref(), scope))
    })?;

    // 4.
    let (mut atlas, mut seeds) = (Atlas::default(), Vec::new());
    for (file, Shown { findings, steps, .. }) in files.iter().zip(parts) {
        atlas.reserve(findings.len())?;
        for (tile, mut finding) in findings {
            if finding.rule == Rule::ClosedCurve {
                push(&mut seeds, (tile, file))?;
                finding = closed_curve::ENCLOSED;
            } else {
                ledger.count(finding.rule, 1);
            }
            let index = atlas.store([finding]);
            let at = |stop| Rejection::of_rule(finding.rule, tile, stop).in_file(&file.path);
            atlas.insert(tile, index).map_err(at)?;
        }
        ledger.steps.insert(file.path.clone(), steps);
    }

    // 5.
    for (seed, file) in seeds {
        let at = |stop| Rejection::of_rule(Rule::ClosedCurve, seed, stop).in_file(&file.path);
        let filled = closed_curve::fill(&mut atlas, seed, pixels.is_none()).map_err(at)?;
        ledger.count(Rule::ClosedCurve, filled);
    }
    Ok(Tiles { atlas, pixels, witnessed: None })
}

/// What each leaf of a part proves, and the steps that this took.
fn check_part(part: &[u8], steps: u64, pixels: Option<&Pixels>, scope: Scope) -> Result<Shown> {
    let (mut meter, mut findings) = (Meter { left: steps }, Vec::new());
    each_leaf(&Tree::decode(part)?, |tile, _, witness| {
        // The charge pays for the tile's corners, and for placing and filling around it.
        let finding = match pixels {
            Some(pixels) => {
                let rect = pixels.rect(tile);
                meter.spend(closed_form::cost(&rect))?;
                apply(witness, Place::Rect(&rect), scope, &mut meter)?
            }
            None => {
                meter.spend(2048)?;
                admit_mirrored(tile, scope.options)?;
                apply(witness, Place::Plane(tile), scope, &mut meter)?
            }
        };
        push(&mut findings, (tile, finding))
    })?;
    Ok(Shown { findings, steps: meter.spent_of(steps), ..Shown::default() })
}
