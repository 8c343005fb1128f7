//! The edges that leave a cell. They are the checker's own, and are never stored.

use mandelcert_certs::{Julia, MAX_LEVEL, Tile};
use mandelcert_check::internal::{CellMap, ComplexBox, Edges, Integers, Outcome, Square};

use super::{
    bricks::{CellRange, Targets},
    rough_edges::RoughEdges,
};

pub struct LevelEdges {
    maps: CellMap,
    quadratic: Option<QuadraticEdges>,
    rough: RoughEdges,
}

/// z^2 + c at a level where the square of a cell is exact in a machine word.
struct QuadraticEdges {
    c: ComplexBox<i64>,
    /// The binary logarithms, in units, of a cell's side and of the square of that.
    side: u32,
    side_squared: u32,
}

impl LevelEdges {
    /// For the cells of this level only.
    pub fn of(julia: &Julia, level: u32) -> Outcome<LevelEdges> {
        let square = Square { radius_log2: julia.radius_log2 };
        square.tile::<rug::Integer>(Tile { level, x: 0, y: 0 }, julia.precision)?;
        let (p, radius) = (i64::from(julia.precision), i64::from(julia.radius_log2));
        let side = p + radius + 1 - i64::from(level);
        let quadratic = julia.parameter().filter(|_| p + 2 * radius <= 58).and_then(|c| {
            Some(QuadraticEdges {
                c: ComplexBox::enclose(c, julia.precision).ok()?,
                side: side.try_into().ok()?,
                side_squared: (2 * side - p).try_into().ok()?,
            })
        });
        let maps = CellMap::of(julia, Integers::WordsFirst);
        Ok(LevelEdges { maps, quadratic, rough: RoughEdges::of(julia, level) })
    }

    #[inline(always)]
    pub fn from(&self, tile: Tile, strict: bool) -> Targets {
        match &self.quadratic {
            Some(quadratic) => quadratic.targets(tile, strict),
            None => self.rough.targets(tile).unwrap_or_else(|| self.general(tile, strict)),
        }
    }

    /// A cell that the checker cannot map gets an edge to itself and one out, and so stays open.
    fn general(&self, tile: Tile, strict: bool) -> Targets {
        let Ok(Edges { cover: window, stays }) = self.maps.edges(tile, strict) else {
            return (Some(CellRange { x: [tile.x as u32; 2], y: [tile.y as u32; 2] }), false);
        };
        let cells = |ends: [u64; 2]| ends.map(|end| (end >> (MAX_LEVEL - tile.level)) as u32);
        (window.map(|window| CellRange { x: cells(window.x), y: cells(window.y) }), stays)
    }
}

impl QuadraticEdges {
    /// The escape radius keeps every number below 2^61, so nothing wraps.
    #[inline(always)]
    fn targets(&self, tile: Tile, strict: bool) -> Targets {
        let half = 1i64 << (tile.level - 1);
        let (x, y) = (tile.x as i64 - half, tile.y as i64 - half);
        // The distances of the cell from the axes, in cells.
        let (a, b) = (x.max(!x), y.max(!y));
        let (near, far) = (2 * a * b, 2 * (a + 1) * (b + 1));
        let re = [(a - b - 1) * (a + b + 1), (a + 1 - b) * (a + b + 1)];
        let im = if (x < 0) == (y < 0) { [near, far] } else { [-far, -near] };

        let (margin, width) = (i64::from(strict), half << (self.side + 1));
        let cover = |[lo, hi]: [i64; 2], least: i64, most: i64| {
            let lo = (lo << self.side_squared) + least - margin + width / 2;
            let hi = (hi << self.side_squared) + most + margin + width / 2;
            let cell = |unit: i64| (unit.min(width - 1).max(0) >> self.side) as u32;
            ([cell(lo), cell(hi - 1)], (lo <= width) & (hi >= 0), (lo >= 0) & (hi <= width))
        };
        let (x, meets_x, stays_x) = cover(re, self.c.re.lo, self.c.re.hi);
        let (y, meets_y, stays_y) = cover(im, self.c.im.lo, self.c.im.hi);
        ((meets_x & meets_y).then_some(CellRange { x, y }), stays_x & stays_y)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{julia, notation};

    #[test]
    fn doubles_give_the_checkers_edges_for_most_cells() {
        for f in ["z^3", "z^3+1.25z+0.025i", "z^60+0.3", "1e-9z^5-40z+[0,1]i", "1e9z^4+2z^2"] {
            let julia = julia::subject(notation::polynomial(f).unwrap()).unwrap();
            for (level, stride) in [(4, 1), (12, 211), (24, 700_001)] {
                let edges = LevelEdges::of(&julia, level).unwrap();
                let places = || (0..1 << level).step_by(stride);
                let tiles = places().flat_map(|x| places().map(move |y| Tile { level, x, y }));
                let found: Vec<_> =
                    tiles.filter_map(|tile| Some((tile, edges.rough.targets(tile)?))).collect();
                assert!(2 * found.len() > places().count().pow(2), "{f}, {level}");
                for (k, (tile, targets)) in found.into_iter().enumerate() {
                    assert_eq!(targets, edges.general(tile, k % 2 == 0), "{f}, {tile}");
                }
            }
        }
    }

    #[test]
    fn the_quadratic_path_gives_the_checkers_edges() {
        for c in ["0", "-2", "1/4", "-0.12+0.74i", "[-1.01,-0.99]+[0,0.01]i", "5-7i"] {
            let julia = julia::subject(julia::quadratic(notation::complex(c).unwrap())).unwrap();
            for (level, stride) in [(1, 1), (5, 1), (24, 700_001)] {
                let edges = LevelEdges::of(&julia, level).unwrap();
                assert!(edges.quadratic.is_some());
                let places = || (0..1 << level).step_by(stride);
                for tile in places().flat_map(|x| places().map(move |y| Tile { level, x, y })) {
                    for strict in [false, true] {
                        assert_eq!(edges.from(tile, strict), edges.general(tile, strict), "{tile}");
                    }
                }
            }
        }
    }
}
