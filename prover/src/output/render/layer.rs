//! One tree of proved leaves, seen through the pixels of any view.

use mandelcert_certs::{MAX_LEVEL, Rect, Tile};
use mandelcert_check::internal::{
    Atlas, Cells, Finding, Patch, Pixels, Rule, Square, Status, Tiles,
};
use rug::Rational;

use super::{
    frame::Frame,
    pixel::{Coverage, Pixel},
};

/// Columns of the deepest level across a root.
const SIDE: u64 = 1 << MAX_LEVEL;

/// What holds strictly beyond the square of an escape radius.
const BEYOND: Finding = bare(Status::Outside, Rule::EscapeRadius);

#[derive(Clone, Copy)]
pub enum Leaves<'a> {
    Cells(&'a Cells),
    /// Over the upper half of `[-2, 2]^2`, and so over its mirror image.
    Plane(&'a Atlas<Finding>),
    /// Over a region, with nothing known beyond it.
    Region(&'a Atlas<Finding>, &'a Pixels),
}

impl<'a> Leaves<'a> {
    pub fn of(tiles: &'a Tiles) -> Leaves<'a> {
        match &tiles.pixels {
            Some(pixels) => Leaves::Region(&tiles.atlas, pixels),
            None => Leaves::Plane(&tiles.atlas),
        }
    }

    fn root(self) -> Rect {
        match self {
            Leaves::Cells(cells) => cells.square.rect(),
            Leaves::Plane(_) => Square::PLANE.rect(),
            Leaves::Region(_, pixels) => pixels.rect(Tile::ROOT),
        }
    }
}

/// One side of a pixel, against one side of a root.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    /// The first and last of the deepest columns that cover its part in the closed root.
    pub run: Option<[u64; 2]>,
    /// Whether it has points beyond the root.
    spills: bool,
    /// The share of it that lies in the root.
    within: f64,
}

impl Span {
    /// The ends are measured in deepest columns, from the root's edge. They are rounded outward.
    pub fn of(low: Rational, high: Rational) -> Span {
        let (spills, length) = (low < 0 || high > SIDE, Rational::from(&high - &low));
        if high < 0 || low > SIDE {
            return Span { run: None, spills, within: 0.0 };
        }
        let (low, high) = (low.max(0.into()), high.min(SIDE.into()));
        let within = (Rational::from(&high - &low) / length).to_f64();
        let [first, end] = [low.floor(), high.ceil()].map(|k| k.numer().to_u64_wrapping());
        // A side that only touches the root still shares a point with the column at its edge.
        let first = first.min(SIDE - 1);
        Span { run: Some([first, end.saturating_sub(1).max(first)]), spills, within }
    }

    /// The span with its part in the lower half reflected into the upper half.
    pub fn folded(self) -> Span {
        let fold = |[first, last]: [u64; 2]| {
            let (top, bottom) = (SIDE - 1 - first, SIDE - 1 - last);
            [first.max(bottom).max(SIDE / 2), last.max(top)]
        };
        Span { run: self.run.map(fold), ..self }
    }
}

/// The spans of `count` pixels along `side`, in rising order.
pub fn spans(root: &[Rational; 2], side: &[Rational; 2], count: u32) -> Vec<Span> {
    let unit = Rational::from(&root[1] - &root[0]) >> MAX_LEVEL;
    let start = Rational::from(&side[0] - &root[0]) / &unit;
    let step = Rational::from(&side[1] - &side[0]) / unit / count;
    let edge = |k: u32| Rational::from(&step * k) + &start;
    (0..count).map(|k| Span::of(edge(k), edge(k + 1))).collect()
}

pub struct Layer<'a> {
    leaves: Leaves<'a>,
    columns: Vec<Span>,
    /// From the top.
    rows: Vec<Span>,
}

impl<'a> Layer<'a> {
    /// None where the root has no area, and so holds no pixel.
    pub fn of(leaves: Leaves<'a>, frame: &Frame) -> Option<Layer<'a>> {
        let root = Some(leaves.root()).filter(|root| root.extent().iter().all(|side| *side > 0))?;
        let columns = spans(&root.re, &frame.view.re, frame.size[0]);
        let rows = spans(&root.im, &frame.view.im, frame.size[1]).into_iter().rev();
        let mirrored = matches!(leaves, Leaves::Plane(_));
        let rows = rows.map(|span| if mirrored { span.folded() } else { span }).collect();
        Some(Layer { leaves, columns, rows })
    }

    pub fn pixel(&self, column: usize, row: usize) -> Pixel {
        let (across, up, mut coverage) = (self.columns[column], self.rows[row], Coverage::EMPTY);
        let within = across.within * up.within;
        if across.spills || up.spills {
            let bounded = !matches!(self.leaves, Leaves::Region(..));
            coverage.add(bounded.then_some(BEYOND), 1.0 - within);
        }
        let (Some(x), Some(y)) = (across.run, up.run) else { return coverage.finish() };
        let window = Patch { x, y };
        let unit = within / (length(x) * length(y));
        let mut add = |tile: Tile, finding: Option<Finding>| {
            let leaf = Patch::of(tile);
            coverage.add(finding, unit * overlap(leaf.x, x) * overlap(leaf.y, y));
        };
        match self.leaves {
            Leaves::Cells(cells) => cells.atlas.each(&window, |tile, cell| {
                add(tile, Some(bare(cells.fate(cell), Rule::CellGraph)))
            }),
            Leaves::Plane(atlas) | Leaves::Region(atlas, _) => {
                atlas.each(&window, |tile, finding| add(tile, finding.copied()))
            }
        }
        coverage.finish()
    }
}

/// A finding with no step and no period.
pub const fn bare(status: Status, rule: Rule) -> Finding {
    Finding { status, rule, count: 0, exact: false }
}

fn length([first, last]: [u64; 2]) -> f64 {
    (last - first + 1) as f64
}

/// The runs must meet.
fn overlap(a: [u64; 2], b: [u64; 2]) -> f64 {
    length([a[0].max(b[0]), a[1].min(b[1])])
}
