//! The orbit of a whole tile, as one enclosure.

use mandelcert_certs::Subject;

use super::map::Map;
use crate::{
    arithmetic::{Ball, ComplexBox, Enclosure, Int, Scaled},
    meter::Meter,
    plane::{Place, Square},
    stop::{NOT_RATIONAL, Outcome, Stop, ensure},
};

/// The orbit of 0 for every c in a place, or for a Julia set the orbit of every point in it.
pub struct Orbit<E: Enclosure> {
    pub z: E,
    pub escape_radius: E::Int,
    map: Map<E>,
    /// `[-4R, 4R]^2`. Beyond it, numbers would double their digits at each iteration.
    arena: ComplexBox<E::Int>,
    p: u32,
}

impl<E: Enclosure> Orbit<E> {
    pub fn start(subject: &Subject, place: Place, p: u32, meter: &mut Meter) -> Outcome<Self> {
        let tile = place.enclose(p)?;
        let (z_0, map, square) = match subject {
            Subject::Mandelbrot => {
                let zero = ComplexBox::centred(&0.into())?;
                (zero, Map::Quadratic(E::around(&tile)?), Square::PLANE)
            }
            #[cfg(feature = "julia")]
            Subject::Julia(julia) => {
                meter.spend(super::polynomial::rounding_cost(julia))?;
                (tile, Map::of(julia, p)?, Square { radius_log2: julia.radius_log2 })
            }
            #[cfg(not(feature = "julia"))]
            Subject::Julia(_) => return Err(crate::stop::NEEDS_JULIA),
            Subject::Rational(_) => return Err(Stop::Fails(NOT_RATIONAL)),
            Subject::Family(_) => return Err(Stop::Defect),
        };
        meter.spend(map.cost(p).saturating_mul(8))?;
        let escape_radius: E::Int = square.radius(p)?;
        let arena = ComplexBox::centred(&escape_radius.shl(2)?)?;
        Ok(Orbit { z: E::around(&z_0)?, escape_radius, map, arena, p })
    }

    pub fn advance(&mut self, steps: u64, meter: &mut Meter) -> Outcome<()> {
        for _ in 0..steps {
            self.admit_step(self.map.cost(self.p), meter)?;
            self.z = self.map.image(&self.z, self.p)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn admit_step(&self, cost: u64, meter: &mut Meter) -> Outcome<()> {
        meter.spend(cost)?;
        ensure(self.arena.contains(&self.z.bounding_box()?), "the enclosure grows too large")
    }
}

#[cfg(feature = "pictures")]
impl<T: Int> Orbit<Ball<T>> {
    /// Advances by one iteration, and gives f'(Z) times `d`, for the Z before that iteration.
    #[inline(always)]
    pub fn advance_with(&mut self, d: Scaled<T>, meter: &mut Meter) -> Outcome<Scaled<T>> {
        let p = self.p;
        self.admit_step(self.map.cost(p).saturating_mul(2), meter)?;
        let (z, d) = match &self.map {
            Map::Quadratic(c) => {
                let f = self.z.tight(p)?;
                (f.square(p)?.add(c)?, d.times_twice(&f, p)?)
            }
            #[cfg(feature = "julia")]
            Map::General(f) => {
                (f.image(&self.z, p)?, Scaled { b: f.slope(&self.z, p)?.mul(&d.b, p)?, s: d.s })
            }
        };
        self.z = z;
        Ok(d)
    }
}
