//! Julia sets: escape-radius.md, cell-graph.md, landing.md and critical-escape.md.

use std::collections::{BTreeSet, HashMap};

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use crate::{
    ball::Ball,
    boxes::ComplexBox,
    bundle::Bundle,
    bytes::{Bytes, CUT_SHORT, precision},
    claims::Facts,
    connected,
    cycles::{self, Cycle},
    manifest::{Julia, Role, Subject},
    numbers::{Integer, Rational, Rect, dyadic, isqrt, whole},
    orbit::{Map, Orbit, escape},
    pictures, points,
    polynomial::{Polynomial, shifted},
    quadtree::{Block, Quadtree},
    tile::Tile,
    tiles::{self, Finding, OUTSIDE, Targets},
    witness::Shape,
};

pub fn facts(bundle: &Bundle, julia: &Julia) -> Result<Facts> {
    let (degree, _) = escape_radius(julia)?;
    let has = |role| !bundle.files(&[role]).is_empty();
    let mut cells = has(Role::Cells).then(|| Cells::of(bundle, julia, degree)).transpose()?;
    let cycles = cycles::listed(bundle)?;
    if let Some((cells, cycles)) = cells.as_mut().zip(cycles.as_ref()) {
        cells.name(cycles)?;
    }
    let targets = Targets { cells: cells.as_ref(), cycles: cycles.as_deref() };
    let roles = [Role::Cells, Role::Critical, Role::Cycles, Role::Square, Role::Connected];
    let mut facts = Facts::default();
    match (&bundle.manifest.region, &bundle.manifest.list) {
        (Some(region), _) => {
            bundle.has_only(&[roles.as_slice(), &pictures::ROLES].concat())?;
            facts = pictures::facts(bundle, region, targets)?;
        }
        (None, Some(list)) => {
            bundle.has_only(&[roles.as_slice(), &[Role::Points]].concat())?;
            facts.points = Some(points::count(bundle, list, targets)?);
        }
        (None, None) => bundle.has_only(&roles)?,
    }
    // The area is that of all of K, whatever the view.
    (facts.lower, facts.upper) = cells.as_ref().map(Cells::area).unzip();
    if has(Role::Square) {
        let square = Rect::square(julia.radius_log2.into());
        let tree = tiles::tree(bundle, Role::Square, &square, targets)?;
        let [inside, _] = pictures::area_in(&Block::of(Tile::ROOT), &square, &tree, 0);
        facts.lower = facts.lower.max(Some(inside));
    }
    facts.sinks = cells.as_ref().map(|cells| cells.sinks as u64);
    facts.connected = match connected::is_proved(bundle, julia, targets)? {
        true => Some(true),
        false => julia.c().and(targets.cells).and_then(Cells::holds_zero),
    };
    for file in bundle.files(&[Role::Critical]) {
        bundle.read(file, |bytes| {
            let (p, disc) = Bytes::all(bytes, |bytes| Ok((bytes.precision()?, bytes.disc()?)))?;
            critical_escape(&bundle.manifest.subject, julia, p, &disc, file.patience())
        })?;
        facts.connected = Some(false);
    }
    Ok(Facts { cycles, ..facts })
}

/// Every orbit from beyond R tends to infinity. Gives the degree, which is at least 2, and the leading
/// coefficient, which is not 0.
pub fn escape_radius(julia: &Julia) -> Result<(usize, &Rect)> {
    let (leading, lower) = julia.coefficients.split_last().context("the degree is below 2")?;
    let (d, k) = (lower.len(), isize::from(julia.radius_log2));
    ensure!(d >= 2, "the degree is below 2");
    // Multiples of 2^-256 below and above a square root.
    let below = |norm: &Rational| dyadic(isqrt((norm * dyadic(1, 512)).floor()), -256);
    let above = |norm: &Rational| match below(norm) {
        root if root.sqr() == *norm => root,
        root => root + dyadic(1, -256),
    };
    let power = |i: usize| dyadic(1, k * i as isize);
    let terms = lower.iter().enumerate().map(|(i, a)| above(&a.norms()[1]) * power(i));
    let least = terms.fold(below(&leading.norms()[0]) * power(d), |rest, term| rest - term);
    ensure!(least >= power(1), "the radius is not shown to be an escape radius");
    Ok((d, leading))
}

#[derive(Clone, Copy)]
enum Cell {
    Outside { rank: u64 },
    Inside { label: u8, sink: bool },
}

impl Cell {
    fn read(bytes: &mut Bytes) -> Result<Cell> {
        match bytes.number()? {
            0 => Ok(Cell::Outside { rank: bytes.number()? }),
            1 => Ok(Cell::Inside { label: bytes.byte()?, sink: bytes.bool()? }),
            _ => bail!(CUT_SHORT),
        }
    }
}

/// Cells of the square [-R, R]², with R = 2^k, that have passed the rule cell-graph.
pub struct Cells {
    tree: Quadtree<Cell>,
    k: isize,
    /// The number of labels. Each is the basin of another attracting cycle.
    sinks: usize,
    /// Whether a fate has its label. With one sink and no list of cycles, it needs none.
    is_named: bool,
}

impl Cells {
    fn of(bundle: &Bundle, julia: &Julia, degree: usize) -> Result<Cells> {
        // Check 2.
        let mut tree = Quadtree::Unknown;
        for file in bundle.files(&[Role::Cells]) {
            bundle.read(file, |bytes| {
                let leaves = Bytes::all(bytes, |bytes| bytes.tree(Cell::read))?;
                leaves.into_iter().try_for_each(|(tile, cell)| tree.insert(tile, cell))
            })?;
        }
        // Checks 3 and 4.
        let (mut labels, mut with_sinks) = (BTreeSet::new(), BTreeSet::new());
        for (_, cell) in tree.proved() {
            if let Cell::Inside { label, sink } = *cell {
                labels.insert(usize::from(label));
                with_sinks.extend(sink.then_some(usize::from(label)));
            }
        }
        let sinks = labels.len();
        ensure!(labels == (1..=sinks).collect(), "the labels are not numbered from 1");
        ensure!(labels == with_sinks, "a label has no sink");

        let cells = Cells { tree, k: julia.radius_log2.into(), sinks, is_named: sinks > 1 };
        let (p, square) = (precision(julia.precision.into())?, Rect::square(cells.k));
        let map = Map::<ComplexBox>::of(&bundle.manifest.subject, &square, p);
        let targets = |tile: Tile, cell: Cell| {
            let image = map.image(&ComplexBox::enclose(&tile.rect(&square), p));
            cells.targets(cell, image).context(tile)
        };
        let proved = cells.tree.proved();
        proved.par_iter().try_for_each(|&(tile, cell)| targets(tile, *cell).map(drop))?;

        // Check 9. With d - 1 cycles there is no other, since each attracts a critical point.
        if sinks != degree - 1 {
            let mut edges: HashMap<Tile, Vec<Tile>> = HashMap::new();
            for &(tile, cell) in proved.iter().filter(|leaf| matches!(leaf.1, Cell::Inside { .. }))
            {
                for target in targets(tile, *cell)? {
                    edges.entry(tile).or_default().push(target);
                    edges.entry(target).or_default().push(tile);
                }
            }
            ensure!(pieces(edges) == sinks, "one label holds two basins");
        }
        Ok(cells)
    }

    /// Checks 6 to 8, for a cell with this image. Gives the cells that cover the image.
    fn targets(&self, cell: Cell, image: ComplexBox) -> Result<Vec<Tile>> {
        // A sink must be mapped into its own interior.
        let is_sink = matches!(cell, Cell::Inside { sink: true, .. });
        let (targets, stays) = self.covering(&if is_sink { image.widened() } else { image }.rect());
        let mut each = targets.iter().map(|(_, target)| target.copied());
        match cell {
            Cell::Outside { rank } => {
                let falls = each
                    .all(|target| matches!(target, Some(Cell::Outside { rank: r }) if r < rank));
                ensure!(falls, "its image is not in outside cells of lower rank");
            }
            Cell::Inside { label, sink } => {
                let keeps = each.all(|target| {
                    matches!(target, Some(Cell::Inside { label: l, sink: s }) if l == label && (s || !sink))
                });
                ensure!(
                    keeps && stays,
                    "its image leaves its {}",
                    if sink { "sink" } else { "label" }
                );
            }
        }
        Ok(targets.into_iter().map(|(tile, _)| tile).collect())
    }

    /// The cells and gray tiles that cover a rectangle's part of the square, and whether that part is
    /// all of it. What lies beyond the square is outside K.
    fn covering(&self, rect: &Rect) -> (Vec<(Tile, Option<&Cell>)>, bool) {
        let leaves = Block::cover(rect, self.k).map(|cover| self.tree.meeting(&cover));
        (leaves.unwrap_or_default(), Rect::square(self.k).contains(rect))
    }

    /// What the cells show of every point of a rectangle.
    fn fate(&self, rect: &Rect) -> Option<Finding> {
        let (leaves, stays) = self.covering(rect);
        let mut cells = leaves.into_iter().map(|(_, cell)| cell.copied());
        if cells.clone().all(|cell| matches!(cell, Some(Cell::Outside { .. }))) {
            return Some(OUTSIDE);
        }
        let Some(Some(Cell::Inside { label, .. })) = cells.next() else { return None };
        let agree =
            cells.all(|cell| matches!(cell, Some(Cell::Inside { label: l, .. }) if l == label));
        let label = if self.is_named { label } else { 0 };
        (agree && stays).then_some(Finding::Inside { label, is_trapped: false, period: None })
    }

    /// Check 8 of cycle.md: the cycle of each label is the one that is listed at that place.
    fn name(&mut self, cycles: &[Cycle]) -> Result<()> {
        self.is_named = true;
        for place in 0..self.sinks {
            // Any margin puts the cycle's point in the interior of the cells.
            let point = cycles.get(place).and_then(|x| x.point(x.unit.clone()));
            let fate = point.and_then(|point| self.fate(&point));
            ensure!(
                matches!(fate, Some(Finding::Inside { label, .. }) if usize::from(label) == place + 1),
                "it is not the cycle of the cells of its label"
            );
        }
        Ok(())
    }

    /// For z² + c, K is connected exactly if it holds 0, the only critical point. An attracting cycle
    /// attracts that point.
    fn holds_zero(&self) -> Option<bool> {
        match self.fate(&Rect::real(whole(0))) {
            _ if self.sinks > 0 => Some(true),
            Some(Finding::Outside { .. }) => Some(false),
            _ => None,
        }
    }

    /// The area of the inside cells, and that of the square less the outside cells.
    fn area(&self) -> (Rational, Rational) {
        let (mut inside, mut not_outside) = (whole(0), whole(1));
        for (tile, cell) in self.tree.proved() {
            match cell {
                Cell::Inside { .. } => inside += tile.share(),
                Cell::Outside { .. } => not_outside -= tile.share(),
            }
        }
        [inside, not_outside].map(|share| share * dyadic(4, 2 * self.k)).into()
    }

    /// A tile shares the fate of its n-th image.
    pub fn landing(
        &self,
        set: &Subject,
        tile: &Rect,
        p: usize,
        shape: Shape,
        n: u64,
        patience: u64,
    ) -> Result<Finding> {
        let image = match shape {
            Shape::Ball => Orbit::<Ball>::of(set, tile, p, patience).advance_to(n)?,
            Shape::Box => Orbit::<ComplexBox>::of(set, tile, p, patience).advance_to(n)?,
        };
        self.fate(&image).context("the iterate is not covered by cells of one fate")
    }
}

/// The number of connected pieces of a graph that has each edge in both directions.
fn pieces(mut edges: HashMap<Tile, Vec<Tile>>) -> usize {
    let mut count = 0;
    for start in edges.keys().copied().collect::<Vec<_>>() {
        count += usize::from(edges.contains_key(&start));
        let mut to_visit = vec![start];
        while let Some(tile) = to_visit.pop() {
            to_visit.extend(edges.remove(&tile).unwrap_or_default());
        }
    }
    count
}

/// A disc holds a critical point, and escapes. So K is disconnected.
fn critical_escape(
    set: &Subject,
    julia: &Julia,
    p: usize,
    disc: &[Integer; 3],
    patience: u64,
) -> Result<()> {
    // Check 1.
    let disc = Ball::disc(disc, p, p)?;
    // Check 3: the coefficients g of f'(m + t), as a polynomial in t.
    let Polynomial { lower, leading } = Polynomial::<Ball>::derivative_of(&julia.coefficients, p);
    let g = shifted([lower, vec![leading]].concat(), &disc.midpoint());
    // Check 4: if every root had |t| ≥ r, then every |g_k| r^k would be at most C(n, k) |g_0|.
    let (g_0, higher) = g.split_first().context("the degree is below 2")?;
    let (n, mut bound, mut has_root) = (higher.len(), g_0.max(), false);
    for (k, g_k) in (1..).zip(higher) {
        bound = bound * whole(n + 1 - k) / whole(k) / disc.radius();
        has_root |= g_k.min() > bound;
    }
    ensure!(has_root, "the disc is not shown to hold a critical point");
    // Check 5.
    escape(set, &disc.bounding_rect(), p, Shape::Ball, patience).map(drop)
}
