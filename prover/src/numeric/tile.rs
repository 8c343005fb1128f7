//! Tiles of `[-2, 2]^2` in doubles, and their places in a tree.

use std::ops::Range;

use mandelcert_certs::{Tile, sample::Seed};
use mandelcert_check::internal::{Bitmap, Outcome, sample};
use num_complex::Complex64;

use super::float::two_to;

/// The side of a tile of `[-2, 2]^2`.
pub fn side(level: u32) -> f64 {
    two_to(2 - i64::from(level))
}

pub fn centre(tile: Tile) -> Complex64 {
    let [re, im] = [tile.x, tile.y].map(|k| (k as f64 + 0.5) * side(tile.level) - 2.0);
    Complex64::new(re, im)
}

/// The point that a sampled bound draws from the tile.
pub fn random_point(seed: &Seed, tile: Tile) -> Outcome<Complex64> {
    let point = sample::point::<i64>(seed, tile, 57)?;
    Ok(Complex64::new(point.x as f64, point.y as f64) * two_to(-57))
}

/// The tile of `[-2, 2]^2` that holds `z`, or the nearest.
pub fn tile_at(z: Complex64, level: u32) -> Tile {
    let [x, y] = [z.re, z.im].map(|t| (((t + 2.0) / side(level)) as u64).min((1 << level) - 1));
    Tile { level, x, y }
}

/// The tile of `level` that holds this one, which is itself if it is no deeper.
pub fn ancestor(tile: Tile, level: u32) -> Tile {
    let up = tile.level.saturating_sub(level);
    Tile { level: tile.level - up, x: tile.x >> up, y: tile.y >> up }
}

#[inline]
pub fn holds(outer: Tile, inner: Tile) -> bool {
    ancestor(inner, outer.level) == outer
}

/// The largest tiles that make up a range of positions in the order of a tree, in that order.
pub fn tiles_of(range: &Range<u128>) -> Vec<Tile> {
    let (mut tiles, mut waiting) = (Vec::new(), vec![(Tile::ROOT, 0)]);
    while let Some((tile, start)) = waiting.pop() {
        if range.start <= start && start + tile.area() <= range.end {
            tiles.push(tile);
        } else if range.start < start + tile.area() && start < range.end {
            let children = (0..4u8).zip(tile.children()).rev();
            waiting
                .extend(children.map(|(k, child)| (child, start + u128::from(k) * child.area())));
        }
    }
    tiles
}

/// The unpainted pixels of a window's square of `size` pixels, from column `x` and row `y`, which are
/// multiples of that size.
#[inline(always)]
pub fn unpainted(bitmap: &Bitmap, x: u32, y: u32, size: u32) -> u32 {
    let (mask, mut count) = (u64::MAX >> (64 - size.min(64)) << (x % 64), 0u32);
    for word in x as usize / 64..(x + size).div_ceil(64) as usize {
        for row in &bitmap.0[y as usize..(y + size) as usize] {
            count = count.wrapping_add((mask & !row[word % 4]).count_ones());
        }
    }
    count
}
