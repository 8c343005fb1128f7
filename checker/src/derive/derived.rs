//! Everything that a bundle's parts prove.

use mandelcert_certs::Claims;
use rug::Rational;

use super::Ledger;

#[derive(Default)]
pub struct Derived {
    /// Bounds on the area of the set that the bundle's kind measures.
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
    /// A bound on the area of M that is no theorem. Nothing else here depends on it.
    pub sampled_upper: Option<Rational>,
    /// The claims that are no bounds, and need no file but the parts.
    pub claims: Claims,
    #[cfg(feature = "julia")]
    pub cells: Option<crate::rules::cell_graph::Cells>,
    #[cfg(feature = "tiles")]
    pub tiles: Option<super::tiles::Tiles>,
    /// The escape time of each pixel, row by row from the top.
    #[cfg(feature = "pictures")]
    pub table: Option<Vec<mandelcert_certs::times::Entry>>,
    pub ledger: Ledger,
}
