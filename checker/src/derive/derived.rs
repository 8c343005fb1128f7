//! Everything that a bundle's parts prove.

use mandelcert_certs::{Claims, Rect};
use rug::Rational;

use super::Ledger;
use crate::rules::{Finding, finding::Cycle};

#[derive(Default)]
pub struct Derived {
    /// Bounds on the area of the set that the bundle's kind measures.
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
    /// Bounds on the area of M that are no theorems. Nothing else here depends on them.
    pub sampled_lower: Option<Rational>,
    pub sampled_upper: Option<Rational>,
    /// The claims that are no bounds, and need no file but the parts.
    pub claims: Claims,
    #[cfg(feature = "julia")]
    pub cells: Option<crate::rules::cell_graph::Cells>,
    /// Absent where the bundle has no part of cycles. The first has the label 1.
    pub cycles: Option<Vec<Cycle>>,
    #[cfg(feature = "julia")]
    pub traps: Option<crate::dynamics::trap::Traps>,
    #[cfg(feature = "tiles")]
    pub tiles: Option<super::tiles::Tiles>,
    #[cfg(feature = "pictures")]
    pub table: Option<Table>,
    /// For each point of a list, unless it is unknown.
    pub points: Vec<Option<Finding>>,
    /// The squares of a lower and an upper bound on the distance from the region's point to M.
    pub distance_squared: Option<[Rational; 2]>,
    pub component: Option<Component>,
    pub ledger: Ledger,
}

/// One hyperbolic component. Its mirror image is one too.
pub struct Component {
    pub period: u32,
    /// It holds the centre.
    pub centre: Rect,
    /// A lower bound.
    pub area: Rational,
}

/// What is proved of each pixel of a table of escape times, row by row.
#[cfg(feature = "pictures")]
pub struct Table {
    pub question: crate::dynamics::question::Question,
    pub entries: Vec<mandelcert_certs::times::Entry>,
    /// Whether the entry is that of every point within the tolerance. With no tolerance it is empty.
    pub steady: Vec<bool>,
}
