//! tiles.md and closed-curve.md: what the files with the role `tiles` prove together.

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use crate::{
    bundle::Bundle,
    bytes::Bytes,
    cycles::Cycle,
    exterior::exterior_disc,
    interior,
    julia::Cells,
    manifest::{Role, Subject},
    numbers::{Rational, Rect, pi_below, ratio, sum, whole},
    orbit::escape,
    quadtree::{Block, Quadtree, SIDE},
    tile::Tile,
    witness::Witness,
};

/// What is proved of every point of a closed tile.
#[derive(Clone, Copy)]
pub enum Finding {
    /// With the iteration at which the orbit first passes the escape radius, if that is known.
    Outside { escape_step: Option<u64> },
    /// A label above 0 names the basin that holds the tile's interior, or with `is_trapped` all of it. A
    /// period is exact.
    Inside { label: u8, is_trapped: bool, period: Option<u64> },
}

pub const OUTSIDE: Finding = Finding::Outside { escape_step: None };
pub const INSIDE: Finding = Finding::Inside { label: 0, is_trapped: false, period: None };

/// What is proved already of a Julia set or a rational map, and in which orbits may land.
#[derive(Clone, Copy)]
pub struct Targets<'a> {
    pub cells: Option<&'a Cells>,
    /// The first has the label 1.
    pub cycles: Option<&'a [Cycle]>,
}

pub const NO_TARGETS: Targets = Targets { cells: None, cycles: None };

/// Hands a tile to the rule that its witness names.
pub fn find(
    set: &Subject,
    targets: Targets,
    tile: &Rect,
    witness: &Witness,
    patience: u64,
) -> Result<Finding> {
    match (witness, set) {
        (&Witness::Basin { p, label, iterations }, _) => {
            let cycle = targets.cycles.and_then(|all| all.get(usize::from(label).checked_sub(1)?));
            cycle.context("the label names no cycle")?.attracts(
                set,
                tile,
                (iterations, p, patience),
            )?;
            Ok(Finding::Inside { label, is_trapped: true, period: None })
        }
        (_, Subject::Rational(_)) => bail!("the rule is not about rational maps"),
        (&Witness::Escape { p, shape }, _) => {
            Ok(Finding::Outside { escape_step: escape(set, tile, p, shape, patience)? })
        }
        (&Witness::ExteriorDisc { p }, Subject::Mandelbrot) => {
            exterior_disc(tile, p, patience).map(|()| OUTSIDE)
        }
        (Witness::ClosedForm, Subject::Mandelbrot) => interior::closed_form(tile).map(|()| INSIDE),
        (&Witness::InteriorDisc { p, period, ref cycle }, Subject::Mandelbrot) => {
            interior::interior_disc(tile, p, period, cycle, patience)?;
            Ok(Finding::Inside { label: 0, is_trapped: false, period: Some(period) })
        }
        (&Witness::Formula { p, period, ref root }, Subject::Mandelbrot) => {
            interior::formula(tile, p, period, root).map(|()| INSIDE)
        }
        (&Witness::CellTrap { level, x, y }, Subject::Mandelbrot) => {
            interior::cell_trap(tile, level, [x, y], patience).map(|()| INSIDE)
        }
        (&Witness::BoxReturn { p, from, to }, _) => {
            interior::box_return(set, tile, p, [from, to], patience).map(|()| INSIDE)
        }
        (&Witness::Landing { p, shape, iterations }, _) => {
            let cells = targets.cells.context("the bundle has no cells to land in")?;
            cells.landing(set, tile, p, shape, iterations, patience)
        }
        // This stands only if the flood from it does.
        (Witness::ClosedCurve, _) => Ok(INSIDE),
        (_, Subject::Julia(_) | Subject::Family(_)) => bail!("the rule is not about Julia sets"),
    }
}

/// All proved leaves of the files with this role, over this root. For all of M they lie in the upper
/// half, and stand for their mirror images too.
pub fn tree(
    bundle: &Bundle,
    role: Role,
    root: &Rect,
    targets: Targets,
) -> Result<Quadtree<Finding>> {
    let set = &bundle.manifest.subject;
    let is_mirrored = matches!(set, Subject::Mandelbrot) && bundle.manifest.region.is_none();
    let (mut tree, mut seeds) = (Quadtree::Unknown, Vec::new());
    for file in bundle.files(&[role]) {
        bundle.read(file, |bytes| {
            let leaves = Bytes::all(bytes, |bytes| bytes.tree(Witness::read))?;
            // Check 3.
            let findings = leaves.par_iter().map(|(tile, witness)| {
                find(set, targets, &tile.rect(root), witness, file.patience()).context(*tile)
            });
            for (finding, (tile, witness)) in
                findings.collect::<Result<Vec<_>>>()?.into_iter().zip(&leaves)
            {
                // Checks 2 and 4.
                ensure!(
                    !is_mirrored || tile.is_in_upper_half(),
                    "{tile}: it is not in the upper half"
                );
                tree.insert(*tile, finding)?;
                if let Witness::ClosedCurve = witness {
                    seeds.push(*tile);
                }
            }
            Ok(())
        })?;
    }
    // Check 5.
    flood(&mut tree, seeds, is_mirrored)?;
    Ok(tree)
}

/// Adds every unknown leaf that the seeds reach. If they reach neither the edge nor an outside leaf,
/// then inside leaves surround them all, and the maximum principle puts them inside.
fn flood(tree: &mut Quadtree<Finding>, mut to_visit: Vec<Tile>, is_mirrored: bool) -> Result<()> {
    const GAP: &str = "the curve has a gap: its inside reaches the edge or an outside tile";
    while let Some(tile) = to_visit.pop() {
        let Block { x, y } = Block::of(tile);
        ensure!(x.start > 0 && y.start > 0 && x.end < SIDE && y.end < SIDE, GAP);
        // The tile grown by a hair, first sideways and then up and down, meets just its neighbours.
        let bottom = if is_mirrored && y.start == SIDE / 2 { y.start } else { y.start - 1 };
        let wider = Block { x: x.start - 1..x.end + 1, y: y.clone() };
        for block in [wider, Block { x, y: bottom..y.end + 1 }] {
            let mut unknown = Vec::new();
            for (neighbour, finding) in tree.meeting(&block) {
                ensure!(!matches!(finding, Some(Finding::Outside { .. })), GAP);
                if finding.is_none() {
                    unknown.push(neighbour);
                }
            }
            unknown.iter().try_for_each(|neighbour| tree.insert(*neighbour, INSIDE))?;
            to_visit.extend(unknown);
        }
    }
    Ok(())
}

/// The main cardioid and the disc of period 2, which have the area 7π/16, and the inside tiles that are
/// clear of both, with their mirror images.
pub fn lower_bound(bundle: &Bundle) -> Result<Rational> {
    let tree = tree(bundle, Role::Tiles, &Rect::square(1), NO_TARGETS)?;
    let inside =
        tree.proved().into_par_iter().filter(|leaf| matches!(leaf.1, Finding::Inside { .. }));
    let area = sum(inside.map(|(tile, _)| Ok(clear_area(tile, 3))))?;
    Ok(whole(2) * area + ratio(7, 16) * pi_below())
}

/// The area of the pieces of a tile that are clear, down to so many levels below it.
pub fn clear_area(tile: Tile, levels: u32) -> Rational {
    if interior::is_clear(&tile.rect(&Rect::square(1))) {
        whole(16) * tile.share()
    } else if levels == 0 {
        Rational::ZERO
    } else {
        tile.children()
            .into_iter()
            .fold(whole(0), |area, child| area + clear_area(child, levels - 1))
    }
}
