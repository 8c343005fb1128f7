//! The pixels of any frame that hold a pixel of a bundle which meets the boundary.

use std::ops::Range;

use mandelcert_certs::Tile;
use mandelcert_check::internal::{PixelStatus, Pixels, Status, Tiles};
use rayon::prelude::*;
use rug::Rational;

use super::{frame::Frame, pixel::Pixel};

pub fn mark(pixels: &mut [Pixel], frame: &Frame, tiles: &Tiles, own: &Pixels) {
    let first = own.rect(Tile { level: own.level, x: 0, y: 0 });
    let columns = held(&first.re, own.size[0], &frame.view.re, frame.size[0]);
    let rows = held(&first.im, own.size[1], &frame.view.im, frame.size[1]);
    let meets =
        |x: u32, y: u32| tiles.pixel_status(own, x, own.size[1] - 1 - y) == PixelStatus::Boundary;
    let lines = pixels.par_chunks_mut(columns.len()).zip(rows.par_iter().rev());
    lines.for_each(|(line, ys)| {
        for (pixel, xs) in
            line.iter_mut().zip(&columns).filter(|(x, _)| x.status == Status::Unknown)
        {
            pixel.boundary |= ys.clone().any(|y| xs.clone().any(|x| meets(x, y)));
        }
    });
}

/// For each of the `count` pieces of `side`, which of `all` the pixels from `first` lie wholly in it.
fn held(first: &[Rational; 2], all: u32, side: &[Rational; 2], count: u32) -> Vec<Range<u32>> {
    let pitch = Rational::from(&first[1] - &first[0]);
    let start = Rational::from(&side[0] - &first[0]) / &pitch;
    let step = Rational::from(&side[1] - &side[0]) / pitch / count;
    let edge = |k: u32| (Rational::from(&step * k) + &start).max(0.into()).min(all.into());
    let whole = |k: Rational| k.numer().to_u32_wrapping();
    (0..count).map(|k| whole(edge(k).ceil())..whole(edge(k + 1).floor())).collect()
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    #[test]
    fn only_pixels_that_lie_wholly_in_a_piece_count() {
        let halves = |ends: [i32; 2]| ends.map(|end| Rational::from((end, 2)));
        let held = |side, count| super::held(&halves([0, 2]), 4, &halves(side), count);
        assert_eq!(held([0, 8], 4), [0..1, 1..2, 2..3, 3..4]);
        assert_eq!(held([-3, 12], 3), [0..1, 1..3, 4..4]);
        assert!(held([1, 7], 3).iter().all(|run| run.is_empty()));
    }
}
