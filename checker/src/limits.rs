//! How much the checker takes on. Only its caller can raise a limit: nothing in a bundle can.

/// A quantity past which the checker declines a bundle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in one file.
    PartSize,
    /// Levels of a tree.
    Depth,
    /// The period of a cycle.
    Period,
    /// Terms of a component's series.
    Order,
    /// Bits after the binary point.
    Precision,
    /// The degree of a polynomial.
    Degree,
    /// Steps in the whole bundle.
    Steps,
    /// Proved leaves in the parts of tiles, which are held in memory.
    Tiles,
    /// Pixels in a picture.
    Pixels,
    /// Words in the references, columns and rows of a part of times, which are held in memory.
    Reference,
    /// Bytes of memory, as the sizes of the files bound them.
    Memory,
    /// How many times as long as its check should take, a dropped part may take to be made again.
    Remake,
}

/// Each limit's name, and the most that is accepted where the caller sets nothing.
const fn row(limit: Limit) -> (&'static str, u64) {
    match limit {
        Limit::PartSize => ("part-size", 1 << 27),
        Limit::Depth => ("depth", 40),
        Limit::Period => ("period", 1 << 24),
        Limit::Order => ("order", 64),
        Limit::Precision => ("precision", 1 << 16),
        Limit::Degree => ("degree", 64),
        Limit::Steps => ("steps", 1 << 50),
        Limit::Tiles => ("tiles", 1 << 24),
        Limit::Pixels => ("pixels", 1 << 28),
        Limit::Reference => ("reference", 1 << 24),
        Limit::Memory => ("memory", 1 << 38),
        Limit::Remake => ("remake", 32),
    }
}

pub fn name(limit: Limit) -> &'static str {
    row(limit).0
}

#[inline]
pub fn default_limit(limit: Limit) -> u64 {
    row(limit).1
}

impl std::fmt::Display for Limit {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(name(*self))
    }
}
