//! "Offsets" in `spec/perturbation.md`: how far each pixel's orbit begins from the references.

use mandelcert_certs::{Rect, times::Jitter};
use rug::Integer;

use super::{
    question::{Question, Reach},
    reference::RESIDUAL,
    skips::Drive,
};
use crate::{
    arithmetic::{Ball, ComplexBox, Enclosure, Fit, Floating, Int},
    plane::samples::Point,
    stop::{Outcome, Stop},
};

pub const ORIGIN: [Integer; 2] = [Integer::ZERO; 2];

/// offset(T, O), for a point O at the precision q.
pub fn offset<T: Int>(rect: &Rect, [re, im]: [&Integer; 2], q: u32, p: u32) -> Fit<Floating<T>> {
    let origin = Ball { re: re.clone(), im: im.clone(), radius: 0.into() };
    Floating::of(&Ball::around(&ComplexBox::enclose(rect, q)?)?.sub(&origin)?, q, p)
}

/// One of z_0 and c is the pixel's sample, and the other is the same for all pixels.
pub struct Offsets<T> {
    /// The offset of a sample is that of its column plus that of its row.
    columns: Vec<Floating<T>>,
    rows: Vec<Floating<T>>,
    /// With balls around A and B.
    jitter: Option<(Jitter, [Floating<T>; 2])>,
    /// A disc about 0 that holds the tolerance.
    reach: Option<Floating<T>>,
    shared: Floating<T>,
    residual: Floating<T>,
    is_julia: bool,
}

impl<T: Int> Offsets<T> {
    pub fn new(
        question: &Question,
        reach: Reach,
        [start, parameter]: [&[Integer; 2]; 2],
        q: u32,
        p: u32,
    ) -> Outcome<Self> {
        let (samples, zero) = (&question.samples, &Integer::ZERO);
        let (shared, [re, im]) = match question.constant() {
            Some(c) => (offset(c, parameter.each_ref(), q, p)?, start),
            None => (offset(&Rect::point(0, 0), start.each_ref(), q, p)?, parameter),
        };
        let way = |[x, y]: &Point| offset(&Rect::point(x, y), [zero; 2], q, p);
        let ways = [way(&samples.across)?, way(&samples.down)?];
        let disc = |radius: Integer| Floating::of(&Ball { radius, ..Ball::zero() }, q, p);
        let reach = match reach {
            Reach::Sample => None,
            Reach::Steady => {
                let units = question.tolerance.clone().ok_or(Stop::Defect)? << q;
                let square = (units.square() * samples.side_squared()).floor();
                Some(disc(square.numer().isqrt() + 1u8)?)
            }
        };
        Ok(Offsets {
            columns: samples.columns().map(|x| offset(&x, [re, zero], q, p)).collect::<Fit<_>>()?,
            rows: samples.rows().map(|y| offset(&y, [zero, im], q, p)).collect::<Fit<_>>()?,
            jitter: samples.jitter.clone().map(|jitter| (jitter, ways)),
            reach,
            shared,
            residual: disc(RESIDUAL.into())?,
            is_julia: question.constant().is_some(),
        })
    }

    /// The ball of z_0 - Z_0, and the drive.
    #[inline(always)]
    pub fn of(&self, pixel: u32, p: u32) -> Outcome<(Floating<T>, Drive<T>)> {
        let (own, shared) = (self.own(pixel, p)?, self.shared.clone());
        let (z, c) = if self.is_julia { (own, shared) } else { (shared, own) };
        Ok((z, Drive::new(c.add(&self.residual)?.normal(p)?)?))
    }

    #[inline(always)]
    fn own(&self, pixel: u32, p: u32) -> Outcome<Floating<T>> {
        let width = self.columns.len();
        let column = (pixel as usize).checked_rem(width).and_then(|a| self.columns.get(a));
        let row = (pixel as usize).checked_div(width).and_then(|b| self.rows.get(b));
        let mut own = column.ok_or(Stop::Defect)?.add(row.ok_or(Stop::Defect)?)?.normal(p)?;
        if let Some((jitter, ways)) = &self.jitter {
            for (shift, way) in jitter.shifts(pixel).ok_or(Stop::Defect)?.into_iter().zip(ways) {
                own = way
                    .mul(&Floating::real(shift, Jitter::PRECISION, p)?, p)?
                    .add(&own)?
                    .normal(p)?;
            }
        }
        if let Some(reach) = &self.reach {
            own = own.add(reach)?.normal(p)?;
        }
        Ok(own)
    }
}
