//! Witnesses of the rule `basin`: a ball is followed until it lies in a trap.

use mandelcert_certs::{Rect, Subject, Witness};
use mandelcert_check::internal::{
    Ball, Cap, Enclosure, FAST_PRECISION, Int, Integers, Meter, Orbit, Outcome, Place, Status,
    Stop, Traps, exactly, first_cap,
};
use num_complex::Complex64;
use rug::Integer;

use super::{orbit::BLURRED_BITS, rough::RoughMap};
use crate::{
    bundle::Referee,
    numeric::{
        FixedPoint, RoughCap, RoughImage, RoughSphere, RoughTrap, corner_bits, log2, modulus,
        rough_middle, two_to,
    },
};

/// The longest orbit of a tile.
const ITERATIONS: u64 = 1 << 12;
const MOST_ITERATIONS: u64 = 1 << 17;
/// A ball starts so much larger than the checker's, which covers the errors of so many iterations.
const SPARE: f64 = 1.01;
const SURE_ITERATIONS: u64 = 256;
/// A ball that never has a larger radius mostly reaches its trap.
const NARROW: f64 = 0.04;
/// The checker's default limit.
const MOST_BITS: u32 = 1 << 16;

/// What becomes of a ball.
pub enum Catch {
    /// With whether the checker is so sure to agree that it need not be asked.
    Caught(Witness, bool),
    Escapes,
    Lingers,
    /// It grows too large, for which a smaller ball may be the cure. With the last one, if doubles have that.
    Grows(Option<RoughCap>),
    /// The same, but through rounding.
    Blurs,
}

enum Map {
    /// With the escape radius.
    Polynomial(RoughMap, f64),
    Rational(RoughSphere),
}

pub struct Catcher<'a> {
    referee: Referee<'a>,
    traps: &'a Traps,
    /// Each with its label.
    rough: Vec<(u8, RoughTrap)>,
    map: Map,
    precision: u32,
}

impl<'a> Catcher<'a> {
    /// For the cycles whose labels are above this one. None if there are none.
    pub fn new(referee: Referee<'a>, above: u8) -> Option<Catcher<'a>> {
        let traps = referee.traps?;
        let rough = (1..=u8::MAX).zip(traps.all.iter().map(RoughTrap::of)).skip(above.into());
        let (map, precision) = match referee.subject {
            Subject::Julia(julia) => (
                Map::Polynomial(RoughMap::of(julia), two_to(julia.radius_log2.into())),
                FAST_PRECISION.max(julia.precision - 8),
            ),
            Subject::Rational(_) => (Map::Rational(RoughSphere::of(&traps.f)), FAST_PRECISION),
            Subject::Mandelbrot | Subject::Family(_) => return None,
        };
        Some(Catcher { referee, traps, rough: rough.collect(), map, precision })
            .filter(|x| !x.rough.is_empty())
    }

    /// For the cycles that have no cells.
    pub fn beside_cells(referee: Referee<'a>) -> Option<Catcher<'a>> {
        Catcher::new(referee, referee.cells.map_or(0, |cells| cells.sinks))
    }

    /// For the orbit of a tile. A cycle whose trap is small attracts weakly, and takes longer.
    pub fn patience(&self) -> u64 {
        let least = self.rough.iter().map(|(_, trap)| trap.centre.r).fold(1.0, f64::min);
        ((32.0 / least) as u64).clamp(ITERATIONS, MOST_ITERATIONS)
    }

    /// The label of the trap that holds the cap.
    #[inline]
    pub fn label(&self, cap: RoughCap) -> Option<u8> {
        self.rough.iter().find(|(_, trap)| trap.holds(cap)).map(|(label, _)| *label)
    }

    /// The witness for a point or a box, which the checker has accepted.
    pub fn find(&self, rect: &Rect, iterations: u64, doublings: u32) -> Option<(Witness, Status)> {
        let [width, height] = rect.extent().map(|side| side.to_f64());
        let ball = ball_about(rough_middle(rect), width, height);
        let confirm = |catch| match catch {
            Catch::Caught(witness, _) => self.confirm(witness, rect),
            _ => None,
        };
        // Doubles cannot tell how deep in a petal a point lies that is very near its tip.
        match self.foresee(ball, iterations) {
            Catch::Escapes | Catch::Grows(_) => None,
            catch => confirm(catch).or_else(|| {
                confirm(self.exactly(rect, iterations.min(MOST_ITERATIONS), doublings))
            }),
        }
    }

    pub fn confirm(&self, witness: Witness, rect: &Rect) -> Option<(Witness, Status)> {
        let (finding, _) = self.referee.ask(&witness, Place::Rect(rect), u64::MAX)?;
        Some((witness, finding.status))
    }

    /// In doubles, at the usual precision.
    pub fn foresee(&self, mut cap: RoughCap, limit: u64) -> Catch {
        let (precision, unit) = (self.precision, two_to(-i64::from(self.precision)).max(1e-16));
        let is_rational = matches!(self.map, Map::Rational(_));
        let (mut is_sure, mut terms) = (is_rational && !cap.is_tied(), Vec::new());
        if is_rational {
            cap = cap.near_zero();
        }
        // The part of the radius that rounding has caused.
        let mut blur = 1024.0 * unit;
        cap.r = SPARE * cap.r + blur;
        for iterations in 0..=limit {
            is_sure &= blur < 1e-4 * cap.r;
            if let Some(label) = self.label(cap) {
                let is_sure = is_sure && self.rough.iter().all(|(_, trap)| trap.is_a_disc());
                return Catch::Caught(Witness::Basin { precision, label, iterations }, is_sure);
            }
            let (image, noise, widest) = match &self.map {
                Map::Polynomial(f, big_r) => {
                    let size = modulus(cap.z);
                    if size - cap.r > *big_r {
                        return Catch::Escapes;
                    }
                    let (z, _, r) = f.ball(cap.z, size, cap.r);
                    (RoughCap { z, r, is_inverted: false }, 64.0 * (1.0 + size * size), *big_r)
                }
                Map::Rational(f) => {
                    let RoughImage { cap, noise, is_tied } = f.image(cap, &mut terms);
                    is_sure &= !is_tied && iterations < SURE_ITERATIONS;
                    (cap, noise, 1.0)
                }
            };
            let r = image.r + noise * unit;
            if r.is_nan() || r > widest {
                let is_blurred = 8.0 * blur > cap.r || image.r < widest;
                return if is_blurred { Catch::Blurs } else { Catch::Grows(Some(cap)) };
            }
            blur = blur * image.r / cap.r + noise * unit;
            cap = RoughCap { r, ..image };
        }
        Catch::Lingers
    }

    /// Under a rational map: a guess at the basin of a ball's centre, and at the halvings of the ball that
    /// would prove it.
    pub fn guess(&self, mut at: RoughCap, limit: u64) -> Option<(u8, u32)> {
        let Map::Rational(f) = &self.map else { return None };
        let mut square = (at.r / NARROW) * (at.r / NARROW);
        let mut greatest = square;
        for _ in 0..limit {
            if let Some(label) = self.label(RoughCap { r: 0.0, ..at }) {
                return Some((label, (greatest as u64).max(1).ilog2() / 2 + 1));
            }
            let (image, slope) = f.step(at);
            (at, square) = (image, square * slope.norm_sqr());
            greatest = greatest.max(square);
        }
        None
    }

    /// By the checker's own balls, at a precision that is doubled at most so often.
    pub fn exactly(&self, rect: &Rect, limit: u64, doublings: u32) -> Catch {
        let sides = rect.extent().into_iter().filter(|side| *side != 0);
        let depth = sides.map(|side| -log2(&side)).min().unwrap_or(0).max(0) as u32;
        // The most that some whole number of words holds, with room for the values of the map.
        let mut p = (self.precision + depth + 16).next_multiple_of(64).max(128) - 16;
        // A modulus has half of the bits, and must show that a point near a petal's tip is not the tip.
        let has_petals = self.rough.iter().any(|(_, trap)| !trap.is_a_disc());
        let needed = if has_petals { 2 * corner_bits(rect) + 32 } else { 0 };
        for _ in 0..=doublings {
            let limit = limit + 8 * u64::from(depth);
            match exactly!(Integers::WordsFirst, p, |T| self.follow::<T>(rect, p, limit)) {
                Ok(Catch::Blurs) if 2 * p + 16 <= MOST_BITS => p = 2 * p + 16,
                Ok(Catch::Lingers) if p < needed.min(MOST_BITS / 4) && depth == 0 => p = 2 * p + 16,
                catch => return catch.unwrap_or(Catch::Grows(None)),
            }
        }
        Catch::Grows(None)
    }

    fn follow<T: Int>(&self, rect: &Rect, p: u32, limit: u64) -> Outcome<Catch> {
        let (subject, meter) = (self.referee.subject, &mut Meter { left: u64::MAX });
        let is_polynomial = matches!(self.map, Map::Polynomial(..));
        let orbit =
            is_polynomial.then(|| Orbit::<Ball<T>>::start(subject, Place::Rect(rect), p, meter));
        let (mut orbit, f) = (orbit.transpose()?, self.traps.f.rounded::<T>(p)?);
        let mut cap = match &orbit {
            Some(orbit) => Cap { ball: orbit.z.clone(), is_inverted: false },
            None => Cap::fit(&first_cap::<Integer>(Place::Rect(rect), p)?)?,
        };
        let mut is_blurred = false;
        for iterations in 0..=limit {
            is_blurred |= cap.ball.radius.bits() <= BLURRED_BITS;
            let big = cap.big();
            let z = FixedPoint { re: big.ball.re.clone(), im: big.ball.im.clone(), precision: p };
            let centre = RoughCap { z: z.to_float().into(), r: 0.0, is_inverted: cap.is_inverted };
            for (label, _) in self.rough.iter().filter(|(_, trap)| trap.is_near(centre)) {
                if self.traps.all[usize::from(*label) - 1].holds::<Integer>(&big, p) == Ok(true) {
                    return Ok(Catch::Caught(
                        Witness::Basin { precision: p, label: *label, iterations },
                        false,
                    ));
                }
            }
            let image = match &mut orbit {
                Some(orbit) if orbit.z.certainly_beyond(&orbit.escape_radius, p)? => {
                    return Ok(Catch::Escapes);
                }
                Some(orbit) => {
                    orbit.advance(1, meter).map(|()| Cap { ball: orbit.z.clone(), ..cap })
                }
                None => f.image(&cap),
            };
            cap = match image {
                Err(Stop::Fails(_)) if is_blurred => return Ok(Catch::Blurs),
                image => image?,
            };
        }
        Ok(Catch::Lingers)
    }
}

/// The checker's ball about a rectangle.
pub fn ball_about(z: Complex64, width: f64, height: f64) -> RoughCap {
    RoughCap { z, r: (width.max(height) + 0.4151 * width.min(height)) / 2.0, is_inverted: false }
}
