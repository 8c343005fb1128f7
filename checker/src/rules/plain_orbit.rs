//! `spec/plain-orbit.md`: escape times under a family or a polynomial other than z^2 + c, from one orbit of balls.

use mandelcert_certs::{
    Family, Fold, Rect, Subject,
    times::{Entry, Method, SURVIVED},
};

use crate::{
    arithmetic::{Bound, Fit, Floating, Int, Precision},
    dynamics::{
        offsets::{ORIGIN, Offsets, offset},
        question::{Follow, Question, Reach, Threshold},
    },
    meter::{Meter, move_steps},
    stop::{Outcome, Stop},
};

/// The map without its constant term.
enum Map<T> {
    Power {
        fold: Fold,
        degree: u32,
        d: Bound,
    },
    /// The balls of a_k, and those of k a_k, from k = d down to 1.
    Polynomial {
        a: Vec<Floating<T>>,
        ka: Vec<Floating<T>>,
    },
}

impl<T: Int> Map<T> {
    fn of(subject: &Subject, q: u32, p: u32) -> Outcome<Self> {
        let coefficients = match *subject {
            Subject::Mandelbrot | Subject::Rational(_) => return Err(Stop::Defect),
            Subject::Julia(ref julia) => &julia.coefficients,
            Subject::Family(Family { fold, degree, .. }) => {
                return Ok(Map::Power { fold, degree, d: Bound::whole(degree)? });
            }
        };
        let times = |k: usize, a_k: &Rect| {
            let [re, im] = [&a_k.re, &a_k.im].map(|side| side.clone().map(|end| end * k));
            offset(&Rect { re, im }, ORIGIN.each_ref(), q, p)
        };
        let terms = || coefficients.iter().enumerate().skip(1).rev();
        Ok(Map::Polynomial {
            a: terms().map(|(_, a_k)| times(1, a_k)).collect::<Fit<_>>()?,
            ka: terms().map(|(k, a_k)| times(k, a_k)).collect::<Fit<_>>()?,
        })
    }

    /// "The image" of a normal ball, whose points have a modulus of at most s.
    #[inline(always)]
    fn image(
        &self,
        z: &Floating<T>,
        s: Bound,
        drive: &Floating<T>,
        p: u32,
    ) -> Outcome<Floating<T>> {
        let (m, quotient, slope) = match self {
            Map::Power { fold, degree, d } => {
                let m = match fold {
                    Fold::Identity => z.midpoint(),
                    Fold::Conjugate => z.midpoint().conjugate()?,
                    Fold::Absolute => z.midpoint().absolute()?,
                };
                let (mut power, mut slope) = (m.clone(), d.times(s)?);
                for _ in 2..*degree {
                    (power, slope) = (m.times(&power, s, p)?.normal(p)?, slope.times(s)?);
                }
                (m, power, slope)
            }
            Map::Polynomial { a, ka } => {
                let m = z.midpoint();
                let quotient = horner(a, &m, s, p)?;
                (m, quotient, horner(ka, z, s, p)?.max_abs()?)
            }
        };
        Ok(m.times(&quotient, s, p)?.add(drive)?.add(&z.spread(slope, p)?)?.normal(p)?)
    }
}

/// The leading coefficient comes first, and s bounds |z|.
fn horner<T: Int>(
    coefficients: &[Floating<T>],
    z: &Floating<T>,
    s: Bound,
    p: u32,
) -> Outcome<Floating<T>> {
    let (leading, rest) = coefficients.split_first().ok_or(Stop::Defect)?;
    Ok(rest.iter().try_fold(leading.clone(), |sum, a| z.times(&sum, s, p)?.add(a)?.normal(p))?)
}

pub struct PlainOrbit<T, P> {
    map: Map<T>,
    offsets: Offsets<T>,
    threshold: Threshold<T>,
    iterations: u32,
    /// The steps of a pixel's first ball, and of each iteration.
    steps: [u64; 2],
    p: P,
}

impl<T: Int, P: Precision> PlainOrbit<T, P> {
    /// For a method that is admitted.
    pub fn new(question: &Question, reach: Reach, method: &Method, width: P) -> Outcome<Self> {
        let (p, q) = (width.bits(), method.precision);
        let map = Map::of(&question.subject, q, p)?;
        let moves = match map {
            Map::Power { .. } => question.degree(),
            Map::Polynomial { .. } => question.degree().saturating_mul(2),
        };
        Ok(PlainOrbit {
            map,
            offsets: Offsets::new(question, reach, [&ORIGIN; 2], q, p)?,
            threshold: Threshold::of(&question.bailout, p)?,
            iterations: question.bailout.iterations,
            steps: [4, moves].map(|moves| moves.saturating_mul(move_steps(method.words))),
            p: width,
        })
    }
}

impl<T: Int + Send + Sync, P: Precision + Send + Sync> Follow for PlainOrbit<T, P> {
    /// 3. The orbit.
    #[expect(clippy::arithmetic_side_effects, reason = "n < 2^31")]
    fn follow(&self, pixel: u32, meter: &mut Meter) -> Outcome<Entry> {
        let (p, [first, each]) = (self.p.bits(), self.steps);
        meter.spend(first)?;
        let (mut z, drive) = self.offsets.of(pixel, p)?;
        let (mut s, mut kept, mut kept_at) = (z.max_abs()?, None, 0);
        for n in 1..=self.iterations {
            meter.spend(each)?;
            // a. The iteration.
            z = self.map.image(&z, s, &drive.ball, p)?;
            s = z.max_abs()?;
            // b. The test.
            if let Some(entry) = self.threshold.test(&z, s, n, p)? {
                return Ok(entry);
            }
            // c. Repetition.
            if kept.as_ref() == Some(&z) {
                break;
            }
            if n > kept_at + kept_at / 4 {
                (kept, kept_at) = (Some(z.clone()), n);
            }
        }
        Ok(SURVIVED)
    }
}
