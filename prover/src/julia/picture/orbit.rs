//! Box and ball orbits: following a rectangle until it lands in proved cells, escapes or returns.

use mandelcert_certs::{Julia, Rect, Subject, Witness, witness::Shape};
use mandelcert_check::internal::{
    Ball, Cells, ComplexBox, Enclosure, Int, Integers, Meter, Orbit, Outcome, Place, Status, Stop,
    exactly,
};

use crate::{bundle::Referee, numeric::log2};

/// The checker's default limit.
const MOST_BITS: u32 = 1 << 16;
/// An enclosure of at most this many binary digits across owes much of its size to rounding:
/// the ball around a constant has a radius of some 2^9 units.
pub const BLURRED_BITS: u32 = 13;

/// How hard to try.
#[derive(Clone, Copy)]
pub struct Patience {
    pub steps: u64,
    /// How often the precision may be doubled where rounding spoiled an orbit.
    pub doublings: u32,
    /// Whether to look for orbits that repeat exactly, which only boxes can show.
    pub exact: bool,
}

pub struct Follower<'a> {
    subject: Subject,
    precision: u32,
    cells: &'a Cells,
}

enum Ending {
    Proved(Witness, Status),
    Grew { blurred: bool },
    Lingered,
}

impl<'a> Follower<'a> {
    pub fn new(julia: &Julia, cells: &'a Cells) -> Follower<'a> {
        Follower { subject: Subject::Julia(julia.clone()), precision: julia.precision, cells }
    }

    /// None unless the subject is a polynomial, and has cells.
    pub fn of(referee: Referee<'a>) -> Option<Follower<'a>> {
        let Subject::Julia(julia) = referee.subject else { return None };
        Some(Follower::new(julia, referee.cells?))
    }

    /// The cells' precision if it resolves `rect`, since that fits a machine word.
    pub fn precision(&self, rect: &Rect) -> u32 {
        let sides = rect.extent().into_iter().filter(|side| *side != 0);
        match sides.map(|side| -log2(&side)).min() {
            Some(bits) if bits + i64::from(BLURRED_BITS) > i64::from(self.precision) => {
                (bits.max(0) as u32 + 20).next_multiple_of(16).min(MOST_BITS)
            }
            _ => self.precision,
        }
    }

    /// The witness for a rectangle that proved cells cover as it stands.
    pub fn covered(&self, rect: &Rect, precision: u32) -> Option<(Witness, Status)> {
        let status = exactly!(Integers::WordsFirst, precision, |T| {
            ComplexBox::<T>::enclose(rect, precision)
                .map_err(Stop::from)
                .and_then(|set| self.status(&set, precision))
        });
        let status = status.ok().filter(|status| *status != Status::Unknown)?;
        Some((Witness::Landing { precision, shape: Shape::Box, steps: 0 }, status))
    }

    pub fn follow(&self, rect: &Rect, mut p: u32, patience: Patience) -> Option<(Witness, Status)> {
        for _ in 0..=patience.doublings {
            let ball = exactly!(Integers::WordsFirst, p, |T| self.orbit::<T, Ball<T>>(
                rect,
                p,
                Shape::Ball,
                patience
            ))
            .ok()?;
            if let Ending::Proved(witness, status) = ball {
                return Some((witness, status));
            }
            if patience.exact || matches!(ball, Ending::Lingered) {
                let boxed = exactly!(Integers::WordsFirst, p, |T| self.orbit::<T, ComplexBox<T>>(
                    rect,
                    p,
                    Shape::Box,
                    patience
                ));
                if let Ok(Ending::Proved(witness, status)) = boxed {
                    return Some((witness, status));
                }
            }
            if !matches!(ball, Ending::Grew { blurred: true }) || p >= MOST_BITS {
                break;
            }
            p = (2 * p).min(MOST_BITS);
        }
        None
    }

    fn status<T: Int>(&self, set: &ComplexBox<T>, p: u32) -> Outcome<Status> {
        self.cells.fate_of_box(set, p, &mut Meter { left: u64::MAX })
    }

    fn orbit<T: Int, E: Enclosure<Int = T>>(
        &self,
        rect: &Rect,
        precision: u32,
        shape: Shape,
        patience: Patience,
    ) -> Outcome<Ending> {
        let meter = &mut Meter { left: u64::MAX };
        let mut orbit = Orbit::<E>::start(&self.subject, Place::Rect(rect), precision, meter)?;
        // Brent's method: each box is compared with that of the last power of two.
        let (mut from, mut earlier, mut blurred) = (0, orbit.z.bounding_box()?, false);
        for steps in 0..=patience.steps {
            let set = orbit.z.bounding_box()?;
            let status = self.status(&set, precision)?;
            if status != Status::Unknown {
                return Ok(Ending::Proved(Witness::Landing { precision, shape, steps }, status));
            }
            if orbit.z.certainly_beyond(&orbit.escape_radius, precision)? {
                return Ok(Ending::Proved(Witness::Escape { precision, shape }, Status::Outside));
            }
            let width = set.re.hi.sub(&set.re.lo)?.max(set.im.hi.sub(&set.im.lo)?);
            blurred |= width.bits() <= BLURRED_BITS;
            // A wide box that only just returns may have a point of the Julia set on its edge, as
            // for c = 1/4. It is in K, but a picture keeps the Julia set gray.
            let margin = T::from(i64::from(!patience.exact && width.bits() > BLURRED_BITS));
            let widened = ComplexBox { re: set.re.widen(&margin)?, im: set.im.widen(&margin)? };
            if shape == Shape::Box && steps > 0 && earlier.contains(&widened) {
                let witness = Witness::BoxReturn { precision, from, to: steps };
                return Ok(Ending::Proved(witness, Status::Inside(0)));
            }
            if width > orbit.escape_radius {
                return Ok(Ending::Grew { blurred });
            }
            if steps.is_power_of_two() {
                (from, earlier) = (steps, set);
            }
            orbit.advance(1, meter)?;
        }
        Ok(Ending::Lingered)
    }
}
