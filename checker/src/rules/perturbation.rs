//! `spec/perturbation.md`: the first iteration at which the orbit of a pixel's sample passes a radius.

use mandelcert_certs::times::{Entry, Method, SURVIVED};

use crate::{
    arithmetic::{Int, Precision},
    dynamics::{
        offsets::{ORIGIN, Offsets},
        question::{Follow, Question, Reach, Threshold},
        reference::Reference,
    },
    meter::{Meter, move_steps},
    stop::{Outcome, Stop},
};

pub struct Perturbation<T, P> {
    /// The reference from `start`, and the one from 0.
    lead: Reference<T>,
    critical: Reference<T>,
    offsets: Offsets<T>,
    threshold: Threshold<T>,
    iterations: u32,
    tolerance: u32,
    move_steps: u64,
    p: P,
}

impl<T: Int, P: Precision> Perturbation<T, P> {
    /// For a question about z^2 + c, and a method that is admitted.
    pub fn new(question: &Question, reach: Reach, method: &Method, width: P) -> Outcome<Self> {
        let (p, q) = (width.bits(), method.precision);
        let [start, c] = [&method.start, &method.parameter].map(|x| x.clone().map(|big| big.0));
        Ok(Perturbation {
            lead: Reference::new(&start, &c, method.lead, q, p)?,
            critical: Reference::new(&ORIGIN, &c, method.length, q, p)?,
            offsets: Offsets::new(question, reach, [&start, &c], q, p)?,
            threshold: Threshold::of(&question.bailout, p)?,
            iterations: question.bailout.iterations,
            tolerance: method.tolerance,
            move_steps: move_steps(method.words),
            p: width,
        })
    }
}

impl<T: Int + Send + Sync, P: Precision + Send + Sync> Follow for Perturbation<T, P> {
    /// 3. The orbit.
    #[expect(clippy::arithmetic_side_effects, reason = "m <= n < 2^31, and words <= 2^18")]
    fn follow(&self, pixel: u32, meter: &mut Meter) -> Outcome<Entry> {
        let p = self.p.bits();
        let (mut offset, drive) = self.offsets.of(pixel, p)?;
        let (mut reference, mut m, mut n) = (&self.lead, 0, 0u32);
        let (mut kept, mut kept_at) = (None, 0);
        meter.spend(4 * self.move_steps)?;
        loop {
            meter.spend(self.move_steps)?;
            let mut point = reference.points.get(m).ok_or(Stop::Defect)?;
            let mut z = point.add(&offset)?;
            let mut modulus = z.max_abs()?;

            // a. Rebase.
            let is_smaller = modulus.top()? < offset.exponent().plus(i64::from(p) - 1)?;
            if is_smaller || m + 1 == reference.points.len() {
                (reference, m, offset) = (&self.critical, 0, z.normal(p)?);
                point = reference.points.first().ok_or(Stop::Defect)?;
                (z, modulus) = (offset.clone(), offset.max_abs()?);
                // b. Repetition.
                if kept.as_ref() == Some(&offset) {
                    return Ok(SURVIVED);
                }
                // Nothing is kept at n = 0, where the test is left out.
                if n > kept_at + kept_at / 4 {
                    (kept, kept_at) = (Some(offset.clone()), n);
                }
            }

            // c. The test.
            if let Some(entry) = self.threshold.test(&z, modulus, n, p)? {
                return Ok(entry);
            }
            // d. The end.
            if n == self.iterations {
                return Ok(SURVIVED);
            }

            // e. A skip, or else an iteration.
            let most = self.iterations - n;
            let length;
            (offset, length) =
                match reference.skips.choose(m, most, &offset, &drive, self.tolerance)? {
                    Some((skip, length)) => (skip.apply(&offset, &drive, p)?, length),
                    None => {
                        let factor = point.doubled()?.add(&offset.midpoint())?;
                        let product = factor.times(&offset, modulus.scale(1)?, p)?;
                        (product.add(&drive.ball)?.normal(p)?, 1)
                    }
                };
            (m, n) = (m + length as usize, n + length);
        }
    }
}
