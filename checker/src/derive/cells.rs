//! What the cells of a Julia set prove: its area, its sinks, and whether it is connected.

use mandelcert_certs::{
    manifest::{Julia, Role},
    tree::{MAX_LEVEL, Tree},
    witness::Cell,
};
use rug::{Integer, Rational};

use super::{Checking, Derived, with_role};
use crate::{
    arithmetic::ComplexBox,
    atlas::Atlas,
    grid::Square,
    limits::{Limit, Meter},
    polynomial::parameter,
    rejection::{Rejection, Stop},
    rules::{
        Status,
        cell_graph::{Cells, Maps, NAME, count_sinks},
    },
};

pub fn derive(julia: &Julia, checking: Checking, derived: &mut Derived) -> Result<(), Rejection> {
    let Checking { bundle, options, .. } = checking;
    let files = with_role(&bundle.manifest, Role::Cells);
    if files.is_empty() {
        return Ok(());
    }
    let (mut atlas, mut trees, mut inside, mut outside) = (Atlas::default(), Vec::new(), 0, 0);
    let mut count = 0;
    for file in &files {
        let mut graft = || {
            let tree: Tree<Cell> = Tree::decode(&bundle.read(file)?)?;
            let first = atlas.store(tree.witnesses.iter().copied());
            // Each cell will cost more than this, so a part cannot fill memory for nothing.
            let mut meter = Meter { left: file.steps };
            tree.walk(|tile, index, cell| {
                let at = |stop: Stop| stop.of(NAME, tile);
                options.allow(Limit::Depth, tile.level).map_err(at)?;
                meter.spend(8).and_then(|()| atlas.insert(tile, first + index)).map_err(at)?;
                match cell {
                    Cell::Outside { .. } => outside += tile.area(),
                    Cell::Inside { .. } => inside += tile.area(),
                }
                count += 1;
                Ok::<(), Rejection>(())
            })?;
            Ok::<_, Rejection>(tree)
        };
        trees.push(graft().map_err(|rejection| rejection.in_file(&file.path))?);
    }
    let sinks = count_sinks(atlas.values()).map_err(|stop| stop.of(NAME, "sinks"))?;
    let cells = Cells { atlas, square: Square { radius_log2: julia.radius_log2 }, sinks };
    let maps = Maps::of(julia, options.bignum)?;
    let steps = checking.each(&files, |index, file| {
        let mut meter = Meter { left: file.steps };
        trees.get(index).ok_or(Stop::Overflow)?.walk(|tile, _, cell| {
            cells.check(&maps, tile, *cell, &mut meter).map_err(|stop| stop.of(NAME, tile))
        })?;
        Ok((file.path.clone(), file.steps - meter.left))
    })?;
    // A polynomial of degree d has at most d - 1 attracting cycles, so then each label has just one.
    if sinks > 0 && usize::from(sinks) + 2 != julia.coefficients.len() {
        cells.check_basins(&maps).map_err(|stop| stop.of(NAME, "sinks"))?;
    }

    let [side, _] = cells.square.rect().extent();
    let area = |count: u128| (Rational::from(count) >> (2 * MAX_LEVEL)) * &side * &side;
    derived.lower = Some(area(inside));
    derived.upper = Some(area((1 << (2 * MAX_LEVEL)) - outside));
    if parameter(julia).is_some() {
        let zero = ComplexBox::centred(&Integer::new()).map_err(Stop::from)?;
        let critical = cells.status(&zero, julia.precision, &mut Meter { left: u64::MAX })?;
        derived.connected = (sinks > 0).then_some(true);
        derived.connected = derived.connected.or((critical == Status::Outside).then_some(false));
    }
    derived.count(NAME, count);
    derived.steps.extend(steps);
    derived.cells = Some(cells);
    Ok(())
}
