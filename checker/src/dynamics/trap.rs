//! "Traps" in `spec/basin.md`: an open set from which every orbit tends to one cycle.

use mandelcert_certs::Rect;
use rug::{Integer, Rational};

use super::sphere::{Cap, Constant, Sphere};
use crate::{
    arithmetic::{Ball, Enclosure, Fit, Int, gaussian::Gaussian},
    meter::weight,
    stop::Outcome,
};

/// The subject's map, and a trap for each label from 1.
pub struct Traps {
    pub f: Sphere,
    pub all: Vec<Trap>,
}

/// With v = (z - centre) / radius, it is the disc |v| < 1, or the petals |b v^k + 1| < 1 in that disc.
#[derive(Clone)]
pub struct Trap {
    /// Whether 1/z takes the place of z.
    pub is_inverted: bool,
    pub centre: Constant,
    /// 1 / radius.
    pub scale: Constant,
    /// k and b.
    pub petals: Option<(u32, Constant)>,
}

impl Trap {
    /// A centre of None is infinity. The radius is positive.
    pub fn disc(centre: Option<&Gaussian>, radius: &Rational) -> Fit<Trap> {
        Ok(Trap {
            is_inverted: centre.is_none(),
            centre: Constant::of(centre.map_or(Rect::point(0, 0), Gaussian::rect))?,
            scale: Constant::of(Rect::point(radius.clone().recip(), 0))?,
            petals: None,
        })
    }

    /// A cap that holds every point within this distance of the centre.
    pub fn around(&self, distance: &Rational, p: u32) -> Outcome<Cap<Integer>> {
        let (units, _) = (distance.clone() << p).ceil().into_numer_denom();
        let ball = self.centre.ball::<Integer>(p)?.widened(&units)?;
        Cap { ball, is_inverted: self.is_inverted }.moved(None, p)
    }

    /// A ball that holds v for every point of the cap.
    pub fn offset<T: Int>(&self, cap: &Cap<Integer>, p: u32) -> Outcome<Ball<T>> {
        let z = Cap::<T>::fit(cap)?.moved(Some(self.is_inverted), p)?.ball;
        Ok(z.sub(&self.centre.ball(p)?)?.mul(&self.scale.ball(p)?, p)?)
    }

    pub fn holds<T: Int>(&self, cap: &Cap<Integer>, p: u32) -> Outcome<bool> {
        let (v, one) = (self.offset::<T>(cap, p)?, T::whole(1, p)?);
        match &self.petals {
            _ if v.max_abs(p)? >= one => Ok(false),
            None => Ok(true),
            Some((k, b)) => {
                let y = (0..*k).try_fold(b.ball(p)?, |y, _| v.mul(&y, p))?;
                Ok(y.add(&Ball::one(p)?)?.max_abs(p)? < one)
            }
        }
    }

    /// The steps of that test.
    pub fn cost(&self, p: u32) -> u64 {
        let (k, b) = self.petals.as_ref().map_or((0, 0), |(k, b)| (*k, b.length()));
        let length = self.centre.length().saturating_add(self.scale.length()).saturating_add(b);
        let products = u64::from(k).saturating_add(32).saturating_mul(8);
        weight(p).saturating_mul(products).saturating_add(length / 16)
    }
}
