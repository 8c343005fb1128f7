//! `spec/cell-graph.md`: the parts of cells are read, and pass the checks in their order.

use std::collections::BTreeMap;

use mandelcert_certs::{File, Julia, MAX_LEVEL, Role, Tile, Tree, Witness, witness::Cell};
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};
use rug::Rational;

use super::{
    Checking, Derived, Ledger, Shown,
    trees::{Leaf, each_leaf},
};
use crate::{
    count::add_to,
    meter::Meter,
    plane::{Atlas, Square},
    rejection::{Rejection, Result, within},
    rules::{
        Rule,
        cell_graph::{CellMap, Cells, check_labels},
        price,
    },
    stop::Stop,
};

impl Leaf for Cell {
    fn witness(&self) -> Result<&Witness, Rule> {
        Err(Rule::CellGraph)
    }
}

/// The cells, and the bounds that they give on the area of K. Nothing if the bundle has no part of cells.
pub fn derive(julia: &Julia, checking: &Checking) -> Result<Derived> {
    let files = checking.files.manifest.with_role(Role::Cells);
    if files.is_empty() {
        return Ok(Derived::default());
    }
    // 1. Reading a part tests its leaves against the limits.
    let read = |file: &File| within(&file.path, || Ok(Tree::decode(&checking.read(file)?)?));
    let trees: Vec<Result<Tree<Cell>>> = files.par_iter().map(|file| read(file)).collect();
    let trees = trees.into_iter().collect::<Result<Vec<_>>>()?;

    // 2. Inserting a leaf tests that it overlaps no other. Areas count the deepest tiles.
    let (mut atlas, mut inside, mut outside, mut count) = (Atlas::default(), 0, 0, 0);
    for (file, tree) in files.iter().zip(&trees) {
        atlas.reserve(tree.witnesses.len())?;
        let first = atlas.store(tree.witnesses.iter().copied());
        let mut promised = Meter { left: file.steps };
        within(&file.path, || {
            each_leaf(tree, |tile, index, cell| {
                // No charge: a cell will cost more than this, so a part cannot fill memory for free.
                promised.spend(8)?;
                match cell {
                    Cell::Outside { .. } => add_to(&mut outside, tile.area())?,
                    Cell::Inside { .. } => add_to(&mut inside, tile.area())?,
                }
                add_to(&mut count, 1)?;
                atlas.insert(tile, first.checked_add(index).ok_or(Stop::Defect)?)
            })
        })?;
    }

    // 3 and 4.
    let about_sinks = |stop: Stop| Rejection::of_rule(Rule::CellGraph, "sinks", stop);
    let n = check_labels(atlas.values()).map_err(about_sinks)?;
    let has_cycles = !checking.files.manifest.with_role(Role::Cycles).is_empty();
    let square = Square { radius_log2: julia.radius_log2 };
    let cells = Cells { atlas, square, sinks: n, has_cycles };

    // 5 to 8.
    let options = &checking.options;
    let f = CellMap::of(julia, options.integers).at_price(price::of_cells(julia, options));
    let trees: BTreeMap<_, _> = files.iter().map(|file| &file.path).zip(&trees).collect();
    let shown = checking.each(&files, |file| {
        checking.watch.run(file, &|| {
            let tree = trees.get(&file.path).ok_or(Stop::Defect)?;
            let mut meter = Meter { left: file.steps };
            each_leaf(tree, |tile, _, cell| cells.check(&f, tile, *cell, &mut meter))?;
            Ok(Shown { steps: meter.spent_of(file.steps), ..Shown::default() })
        })
    })?;

    // 9.
    cells.check_basins(&f, julia.coefficients.len().saturating_sub(1)).map_err(about_sinks)?;

    let steps = files.iter().zip(shown).map(|(file, x)| (file.path.clone(), x.steps)).collect();
    let ledger = Ledger { rules: [(Rule::CellGraph, count)].into(), steps };
    let [side, _] = cells.square.rect().extent();
    let area = |deepest: u128| (Rational::from(deepest) >> (2 * MAX_LEVEL)) * &side * &side;
    let (lower, upper) = (Some(area(inside)), Some(area(Tile::ROOT.area()) - area(outside)));
    Ok(Derived { lower, upper, cells: Some(cells), ledger, ..Derived::default() })
}
