//! Rawnsley's method: follow a tile's box until it escapes, returns or grows too large.

use mandelcert_certs::{Rect, Subject, Tile, Witness, witness::Shape};
use mandelcert_check::internal::{
    ComplexBox, Enclosure, Int, Integers, Meter, Orbit, Outcome, Pixels, Place, Stop, exactly,
};

use crate::{
    numeric::{FloatExp, length},
    pixels::descent::{Proposal, Proposer},
};

pub struct Boxes<'a> {
    pub pixels: &'a Pixels,
    pub iterations: u64,
}

impl Proposer for Boxes<'_> {
    type Hint = ();

    fn propose(&self, tile: Tile, (): ()) -> Proposal<()> {
        let rect = self.pixels.rect(tile);

        // Boxes that only creep towards their limit return once rounding halts them, so a
        // precision that is just enough gives the shortest orbit.
        let precision = (FloatExp::of(&length(&rect)).depth() + 16).next_multiple_of(8);
        Proposal::of(box_orbit(&rect, precision, self.iterations).into_iter().collect())
    }
}

/// An `escape` or a `box-return` witness for the parameters in `rect`.
pub fn box_orbit(rect: &Rect, precision: u32, iterations: u64) -> Option<Witness> {
    exactly!(Integers::WordsFirst, precision, |T| follow::<T>(rect, precision, iterations)).ok()
}

/// Smaller boxes have smaller images, so a return repeats at every later step. Comparing with the
/// box at the last power of two therefore finds what comparing with every earlier box would.
fn follow<T: Int>(rect: &Rect, precision: u32, iterations: u64) -> Outcome<Witness> {
    let (place, meter) = (Place::Rect(rect), &mut Meter { left: u64::MAX });
    let mut orbit = Orbit::<ComplexBox<T>>::start(&Subject::Mandelbrot, place, precision, meter)?;
    let (mut earlier, mut from) = (orbit.z.clone(), 0);
    for to in 1..=iterations {
        orbit.advance(1, meter)?;
        if earlier.contains(&orbit.z) {
            return Ok(Witness::BoxReturn { precision, from, to });
        }
        if orbit.z.certainly_beyond(&orbit.escape_radius, precision)? {
            return Ok(Witness::Escape { precision, shape: Shape::Box });
        }
        if to.is_power_of_two() {
            (earlier, from) = (orbit.z.clone(), to);
        }
    }
    Err(Stop::OutOfSteps)
}
