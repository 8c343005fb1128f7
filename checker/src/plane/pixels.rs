//! "The pixel grid" in `spec/pictures.md`: where the tiles of a region lie.

use mandelcert_certs::{MAX_LEVEL, Rect, Region, Tile, boundary::Point};
use rug::Rational;

use super::Patch;

/// The root of a region's tree: 2^`level` pixels each way, from the view's lower left corner.
pub struct Pixels {
    pub size: [u32; 2],
    pub level: u32,
    corner: [Rational; 2],
    extent: [Rational; 2],
}

#[expect(clippy::arithmetic_side_effects, reason = "a row is in the picture, a column below 2^60")]
impl Pixels {
    /// A region with no size is a single pixel.
    pub fn of(region: &Region) -> Pixels {
        let size = region.size.unwrap_or([1, 1]).map(|count| count.max(1));
        let level = u64::from(size[0].max(size[1])).next_power_of_two().ilog2();
        let [width, height] = region.view.extent();
        let extent = [(width << level) / size[0], (height << level) / size[1]];
        let corner = [&region.view.re, &region.view.im].map(|[least, _]| least.clone());
        Pixels { size, level, corner, extent }
    }

    pub fn of_box(view: Rect) -> Pixels {
        Pixels::of(&Region { view, size: None })
    }

    pub fn rect(&self, tile: Tile) -> Rect {
        let side = |corner: &Rational, extent: &Rational, k: u64| {
            [k, k + 1].map(|k| (Rational::from(extent * k) >> tile.level) + corner)
        };
        let ([left, bottom], [width, height]) = (&self.corner, &self.extent);
        Rect { re: side(left, width, tile.x), im: side(bottom, height, tile.y) }
    }

    /// The pixel in this column and row of the image, whose rows run from the top.
    pub fn pixel(&self, column: u32, row: u32) -> Tile {
        Tile { level: self.level, x: column.into(), y: (self.size[1] - 1 - row).into() }
    }

    /// The column and the row of the pixel with this number. They are numbered row by row.
    pub fn place(&self, number: u32) -> [u32; 2] {
        [number % self.size[0], number / self.size[0]]
    }

    /// The pixel of a point, and the point itself.
    pub fn locate(&self, Point { pixel, splits, x, y }: Point) -> (Rect, Rect) {
        let [column, row] = self.place(pixel);
        let pixel = self.rect(self.pixel(column, row));
        let along = |[least, _]: &[Rational; 2], extent: &Rational, k: u32| {
            (Rational::from(extent * (2 * u64::from(k) + 1)) >> (self.level + splits + 1)) + least
        };
        let [width, height] = &self.extent;
        let w = Rect::point(along(&pixel.re, width, x), along(&pixel.im, height, y));
        (pixel, w)
    }

    /// How many tiles of the deepest level lie in both `tile` and the view.
    pub fn visible(&self, tile: Tile) -> u128 {
        let along = |[first, last]: [u64; 2], count: u32| {
            let end = u64::from(count) << (MAX_LEVEL - self.level);
            u128::from(end.min(last + 1).saturating_sub(first))
        };
        let Patch { x, y } = Patch::of(tile);
        along(x, self.size[0]) * along(y, self.size[1])
    }

    /// The area of so many tiles of the deepest level.
    pub fn area(&self, count: u128) -> Rational {
        (Rational::from(count) >> (2 * MAX_LEVEL)) * &self.extent[0] * &self.extent[1]
    }
}
