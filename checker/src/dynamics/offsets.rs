//! "Offsets" in `spec/perturbation.md`: how far each pixel's orbit begins from the references.

use mandelcert_certs::Rect;
use rug::{Integer, Rational};

use super::{reference::RESIDUAL, skips::Drive};
use crate::{
    arithmetic::{Ball, ComplexBox, Enclosure, Fit, Floating, Int},
    plane::centres::Centres,
    stop::{Outcome, Stop},
};

/// One of z_0 and c is the pixel's centre, and the other is the same for all pixels.
pub struct Offsets<T> {
    /// The real parts of the one that varies, and its imaginary parts times i.
    columns: Vec<Floating<T>>,
    rows: Vec<Floating<T>>,
    shared: Floating<T>,
    residual: Floating<T>,
    is_julia: bool,
}

impl<T: Int> Offsets<T> {
    /// `julia` is the rectangle of c, or None for M.
    pub fn new(
        centres: &Centres,
        julia: Option<&Rect>,
        start: &[Integer; 2],
        parameter: &[Integer; 2],
        precision: u32,
        p: u32,
    ) -> Fit<Self> {
        let offset = |rect: &Rect, re: &Integer, im: &Integer| {
            let origin = Ball { re: re.clone(), im: im.clone(), radius: 0.into() };
            let ball = Ball::around(&ComplexBox::enclose(rect, precision)?)?;
            Floating::of(&ball.sub(&origin)?, precision, p)
        };
        let (shared, [re, im]) = match julia {
            Some(c) => (offset(c, &parameter[0], &parameter[1])?, start),
            None => (offset(&Rect::point(0, 0), &start[0], &start[1])?, parameter),
        };
        let column = |x: Rational| offset(&Rect::point(x, 0), re, &Integer::ZERO);
        let row = |y: Rational| offset(&Rect::point(0, y), &Integer::ZERO, im);
        Ok(Offsets {
            columns: centres.columns().map(column).collect::<Fit<_>>()?,
            rows: centres.rows().map(row).collect::<Fit<_>>()?,
            shared,
            residual: Floating::of(
                &Ball { radius: RESIDUAL.into(), ..Ball::zero() },
                precision,
                p,
            )?,
            is_julia: julia.is_some(),
        })
    }

    /// The ball of z_0 - Z_0, and the drive.
    #[inline(always)]
    pub fn of(&self, pixel: u32, p: u32) -> Outcome<(Floating<T>, Drive<T>)> {
        let (pixel, width) = (pixel as usize, self.columns.len());
        let column = pixel.checked_rem(width).and_then(|a| self.columns.get(a));
        let row = pixel.checked_div(width).and_then(|b| self.rows.get(b));
        let own = column.ok_or(Stop::Defect)?.add(row.ok_or(Stop::Defect)?)?.normal(p)?;
        let shared = self.shared.clone();
        let (z, c) = if self.is_julia { (own, shared) } else { (shared, own) };
        Ok((z, Drive::new(c.add(&self.residual)?.normal(p)?)?))
    }
}
