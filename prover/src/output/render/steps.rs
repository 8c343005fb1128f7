//! Escape steps for shading. The step of a tile's own proof would show the tiles, not the set.

use mandelcert_certs::{Rect, Subject, Witness, witness::Shape};
use mandelcert_check::internal::{Place, Square, Status, weight};
use rayon::prelude::*;

use super::{frame::Frame, raster::Raster};
use crate::{bundle::Referee, numeric::midpoints, progress::Task};

/// The precision that machine words hold, and the bits that it must have beyond a pixel's.
const LEAST_PRECISION: u32 = 52;
const SPARE_BITS: u32 = 20;
/// The checker's steps that one centre may take.
const STEPS: u64 = 1 << 22;

/// For each outside pixel, the step at which the `escape` rule proves that its centre is past the
/// escape radius. Infinity for the other pixels, and where the rule gives up.
pub fn of_centres(subject: &Subject, raster: &Raster) -> Vec<f32> {
    let referee = Referee::of(subject);
    let precision = LEAST_PRECISION.max(raster.frame.level(Square::PLANE) + SPARE_BITS);
    let step = |centre: Rect| {
        [precision, 4 * precision].into_iter().find_map(|precision| {
            let witness = Witness::Escape { precision, shape: Shape::Ball };
            referee.ask(&witness, Place::Rect(&centre), STEPS * weight(precision))
        })
    };
    let (Frame { view, size }, [width, height]) = (&raster.frame, raster.size());
    let (re, mut im) = (midpoints(&view.re, size[0]), midpoints(&view.im, size[1]));
    im.reverse();
    let progress = Task::new("shading", height as u64);
    let mut steps = vec![f32::INFINITY; raster.pixels.len()];
    let rows = steps.par_chunks_mut(width).zip(raster.pixels.par_chunks(width)).zip(&im);
    rows.for_each(|((steps, row), im)| {
        for ((found, pixel), re) in steps.iter_mut().zip(row).zip(&re) {
            if pixel.status == Status::Outside
                && let Some((finding, _)) = step(Rect::point(re, im))
            {
                *found = finding.count as f32;
            }
        }
        progress.advance(1);
    });
    steps
}
