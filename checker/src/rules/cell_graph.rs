//! `spec/cell-graph.md`: the labelled cells of a Julia set, with every edge recomputed.
//!
//! `derive/cells.rs` reads the parts, and calls these checks in their order.

use std::collections::BTreeSet;

use mandelcert_certs::{Julia, Tile, witness::Cell};
use rug::Integer;

use crate::{
    arithmetic::{ComplexBox, Int, Integers, exactly},
    count::add_to,
    dynamics::rounded::{Over, RoundedMap},
    meter::Meter,
    plane::{Atlas, Patch, Square, Status, pieces::Pieces},
    stop::{Outcome, Stop, ensure},
};

/// The subject's polynomial f, as it acts on cells. Since T is the image, integers are `I` here.
pub struct CellMap {
    f: RoundedMap,
    square: Square,
    p: u32,
    integers: Integers,
    /// What each step of an image is multiplied by.
    price: u64,
}

/// "The edges of a cell": what is known of T.
pub struct Edges {
    /// The cell's targets are the cells and gray tiles that meet this. None if T misses the square.
    pub cover: Option<Patch>,
    pub stays: bool,
}

impl CellMap {
    pub fn of(julia: &Julia, integers: Integers) -> CellMap {
        let square = Square { radius_log2: julia.radius_log2 };
        CellMap { f: RoundedMap::of(julia), square, p: julia.precision, integers, price: 1 }
    }

    pub fn at_price(self, price: u64) -> CellMap {
        CellMap { price, ..self }
    }

    /// The steps that one image counts for.
    fn cost(&self) -> Outcome<u64> {
        Ok(self.f.cost()?.saturating_mul(self.price))
    }

    #[inline]
    pub fn edges(&self, tile: Tile, in_sink: bool) -> Outcome<Edges> {
        exactly!(self.integers, self.p, |I| self.edges_over::<I>(tile, in_sink))
    }

    #[inline]
    fn edges_over<I: Int>(&self, tile: Tile, in_sink: bool) -> Outcome<Edges>
    where
        RoundedMap: Over<I>,
    {
        let CellMap { square, p, .. } = *self;
        // 5.
        let cell: ComplexBox<I> = square.tile(tile, p)?;
        let mut t = self.f.map()?.image(&cell, p)?;
        if in_sink {
            t = ComplexBox { re: t.re.widen(&1.into())?, im: t.im.widen(&1.into())? };
        }
        Ok(Edges { cover: square.cover(&t, p)?, stays: square.stays(&t, p)? })
    }
}

/// Checks 3 and 4. Gives n.
pub fn check_labels(cells: &[Cell]) -> Outcome<u8> {
    let (mut labels, mut with_sink) = (BTreeSet::new(), BTreeSet::new());
    for cell in cells {
        if let Cell::Inside { label, sink } = *cell {
            labels.insert(label);
            if sink {
                with_sink.insert(label);
            }
        }
    }
    // 3.
    let n = labels.last().copied().unwrap_or(0);
    ensure(labels.iter().copied().eq(1..=n), "the labels are not numbered from 1")?;
    // 4.
    ensure(with_sink == labels, "a label has no sink")?;
    Ok(n)
}

/// The cells of all parts.
pub struct Cells {
    pub atlas: Atlas<Cell>,
    pub square: Square,
    /// The number n of labels.
    pub sinks: u8,
    /// Whether the bundle lists cycles, so that a fate has its label even if there is only one.
    pub has_cycles: bool,
}

impl Cells {
    /// Checks 5 to 8, for one cell.
    pub fn check(&self, f: &CellMap, tile: Tile, cell: Cell, meter: &mut Meter) -> Outcome<()> {
        meter.spend(f.cost()?)?;
        let in_sink = matches!(cell, Cell::Inside { sink: true, .. });
        let Edges { cover, stays } = f.edges(tile, in_sink)?;
        match cell {
            // 6.
            Cell::Outside { rank } => {
                let lower = |target| matches!(target, Cell::Outside { rank: next } if next < rank);
                let all_lower = self.every_target(cover, meter, lower)?;
                ensure(all_lower, "its image is not in outside cells of lower rank")
            }
            // 7.
            Cell::Inside { label, sink: false } => {
                let same =
                    |target| matches!(target, Cell::Inside { label: next, .. } if next == label);
                ensure(
                    self.every_target(cover, meter, same)? && stays,
                    "its image leaves its label",
                )
            }
            // 8.
            Cell::Inside { label, sink: true } => {
                let same = |target| target == Cell::Inside { label, sink: true };
                ensure(self.every_target(cover, meter, same)? && stays, "its image leaves its sink")
            }
        }
    }

    /// Whether everything that meets the cover is a cell, not gray, of which `test` holds.
    #[inline]
    fn every_target(
        &self,
        cover: Option<Patch>,
        meter: &mut Meter,
        test: impl Fn(Cell) -> bool,
    ) -> Outcome<bool> {
        let mut targets = 0u64;
        let holds = cover.is_none_or(|cover| {
            self.atlas.all(&cover, &mut |_, target| {
                targets = targets.saturating_add(1);
                target.is_some_and(|cell| test(*cell))
            })
        });
        meter.spend(targets.saturating_add(8))?;
        Ok(holds)
    }

    /// Check 9, for a polynomial of degree d. Every cell has passed checks 5 to 8.
    pub fn check_basins(&self, f: &CellMap, d: usize) -> Outcome<()> {
        let n = u32::from(self.sinks);
        if n == 0 || d.checked_sub(1) == Some(n as usize) {
            return Ok(());
        }
        // The vertices are the inside cells. A second atlas finds a vertex by its place.
        let (mut vertices, mut count) = (Atlas::default(), 0u32);
        self.each_inside(|tile, _| {
            vertices.reserve(1)?;
            let index = vertices.store([count]);
            add_to(&mut count, 1)?;
            vertices.insert(tile, index)
        })?;

        let (mut pieces, mut vertex) = (Pieces::new(count)?, 0);
        self.each_inside(|tile, in_sink| {
            // By checks 7 and 8, T stays, and each target is a vertex.
            let cover = f.edges(tile, in_sink)?.cover.ok_or(Stop::Defect)?;
            let mut join = |_, target: Option<&u32>| {
                target.is_some_and(|target| pieces.join(vertex, *target).is_ok())
            };
            if vertices.all(&cover, &mut join) { add_to(&mut vertex, 1) } else { Err(Stop::Defect) }
        })?;
        ensure(pieces.count() == n, "one label holds two basins")
    }

    /// Visits each inside cell, in the order of a tree, and tells whether it is in a sink.
    fn each_inside(&self, mut visit: impl FnMut(Tile, bool) -> Outcome<()>) -> Outcome<()> {
        let mut outcome = Ok(());
        self.atlas.all(&Patch::of(Tile::ROOT), &mut |tile, cell| {
            if let Some(Cell::Inside { sink, .. }) = cell {
                outcome = visit(tile, *sink);
            }
            outcome.is_ok()
        });
        outcome
    }

    /// "The fate of a box".
    pub fn fate_of_box<I: Int>(
        &self,
        set: &ComplexBox<I>,
        p: u32,
        meter: &mut Meter,
    ) -> Outcome<Status> {
        let beyond = if self.square.stays(set, p)? { None } else { Some(Status::Outside) };
        let (fate, leaves) = match self.square.cover(set, p)? {
            Some(cover) => self.atlas.common(&cover, beyond, |cell| self.fate(Some(cell))),
            None => (Status::Outside, 0),
        };
        meter.spend(leaves.saturating_add(8))?;
        Ok(fate)
    }

    /// The fate of a cell, or of a gray tile.
    pub fn fate(&self, cell: Option<&Cell>) -> Status {
        match cell {
            None => Status::Unknown,
            Some(Cell::Outside { .. }) => Status::Outside,
            Some(Cell::Inside { label, .. }) if self.sinks > 1 || self.has_cycles => {
                Status::Inside(*label)
            }
            Some(Cell::Inside { .. }) => Status::Inside(0),
        }
    }

    /// The value of the claim `connected`, where there is one.
    pub fn connected(&self, julia: &Julia) -> Outcome<Option<bool>> {
        if julia.parameter().is_none() {
            return Ok(None);
        }
        if self.sinks > 0 {
            return Ok(Some(true));
        }
        let (zero, mut uncharged) =
            (ComplexBox::centred(&Integer::new())?, Meter { left: u64::MAX });
        let escapes = self.fate_of_box(&zero, julia.precision, &mut uncharged)? == Status::Outside;
        Ok(if escapes { Some(false) } else { None })
    }
}
