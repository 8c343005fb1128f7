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

impl Limit {
    pub(crate) const ALL: &[Limit] = &[
        Limit::PartSize,
        Limit::Depth,
        Limit::Period,
        Limit::Order,
        Limit::Precision,
        Limit::Degree,
        Limit::Steps,
        Limit::Tiles,
        Limit::Pixels,
        Limit::Reference,
        Limit::Memory,
        Limit::Remake,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Limit::PartSize => "part-size",
            Limit::Depth => "depth",
            Limit::Period => "period",
            Limit::Order => "order",
            Limit::Precision => "precision",
            Limit::Degree => "degree",
            Limit::Steps => "steps",
            Limit::Tiles => "tiles",
            Limit::Pixels => "pixels",
            Limit::Reference => "reference",
            Limit::Memory => "memory",
            Limit::Remake => "remake",
        }
    }
}

/// The most that is accepted where the caller sets nothing.
pub fn default_limit(limit: Limit) -> u64 {
    match limit {
        Limit::PartSize => 1 << 27,
        Limit::Depth => 40,
        Limit::Period | Limit::Tiles | Limit::Reference => 1 << 24,
        Limit::Order | Limit::Degree => 64,
        Limit::Precision => 1 << 16,
        Limit::Steps => 1 << 50,
        Limit::Pixels => 1 << 28,
        Limit::Memory => 1 << 38,
        Limit::Remake => 32,
    }
}

impl std::fmt::Display for Limit {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.name())
    }
}

/// A cargo feature, without which the checker declines the bundles that need it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Tiles,
    Pictures,
    Julia,
}

impl Feature {
    pub fn is_built(self) -> bool {
        match self {
            Feature::Tiles => cfg!(feature = "tiles"),
            Feature::Pictures => cfg!(feature = "pictures"),
            Feature::Julia => cfg!(feature = "julia"),
        }
    }
}

impl std::fmt::Display for Feature {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(match self {
            Feature::Tiles => "`tiles`, which trees of inside tiles need",
            Feature::Pictures => "`pictures`, which pictures and points need",
            Feature::Julia => "`julia`, which Julia sets need",
        })
    }
}
