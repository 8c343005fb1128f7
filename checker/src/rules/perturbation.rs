//! `spec/perturbation.md`: the first iteration at which the orbit of a pixel's centre passes a radius.

use mandelcert_certs::{
    Rect, Region, Subject,
    manifest::Bailout,
    number::Big,
    times::{Entry, Method, SURVIVED, UNKNOWN},
};
use rug::Integer;

use crate::{
    arithmetic::{
        Ball, ComplexBox, Enclosure, Fixed, Floating, FourWords, Given, Int, Integers, Precision,
        TwoWords,
    },
    dynamics::{
        offsets::Offsets,
        reference::{Reference, is_far},
        skips::LEAST_TOLERANCE,
    },
    limits::Limit,
    meter::{Meter, weight},
    options::Options,
    plane::centres::Centres,
    stop::{Outcome, Stop, ensure},
};

/// What an escape-time bundle asks about each pixel.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    /// The rectangle of c, or None for M.
    pub julia: Option<&'a Rect>,
    pub centres: Centres<'a>,
    pub bailout: &'a Bailout,
}

pub const NO_SIZE: Stop = Stop::Fails("escape times need a region with a size");

impl<'a> Question<'a> {
    /// 1. The question.
    pub fn of(subject: &'a Subject, region: &'a Region, bailout: &'a Bailout) -> Outcome<Self> {
        let centres = Centres { view: &region.view, size: region.size.ok_or(NO_SIZE)? };
        let julia = match subject {
            Subject::Mandelbrot => None,
            Subject::Julia(julia) => {
                Some(julia.parameter().ok_or(Stop::Fails("the polynomial is not z^2 + c"))?)
            }
        };
        let counted = (1..=Entry::MAX.cast_unsigned()).contains(&bailout.iterations);
        ensure(counted, "the iterations are not within 1 to 2^31 - 1")?;
        ensure(bailout.escape_radius.0 >= 2, "the escape radius is below 2")?;
        Ok(Question { julia, centres, bailout })
    }
}

/// 2. The method, and its limits.
pub fn admit(question: Question, method: &Method, options: &Options) -> Outcome<()> {
    let Method { words, tolerance, precision, parameter, length, start, .. } = method;
    ensure(words.is_power_of_two(), "the number of words is not a power of two")?;
    options.allow_precision(words.saturating_mul(64).saturating_sub(4))?;
    options.allow_precision(*precision)?;
    options.allow(Limit::Reference, held_words(question, method))?;
    ensure(*tolerance >= LEAST_TOLERANCE, "the tolerance is below 16")?;
    ensure(*length >= 1, "the reference has no iteration")?;
    let is_near = |point: &[Big; 2]| !is_far(&integers(point), *precision);
    ensure(is_near(parameter) && is_near(start), "the reference begins too far out")
}

/// The balls of both references and of the offsets, times the words.
pub fn held_words(question: Question, method: &Method) -> u64 {
    let points = u64::from(method.length).saturating_add(method.lead.into());
    points.saturating_add(question.centres.lines()).saturating_mul(method.words.into())
}

fn integers(point: &[Big; 2]) -> [Integer; 2] {
    point.clone().map(|Big(value)| value)
}

/// The charge for one iteration or skip.
pub fn move_steps(words: u32) -> u64 {
    let words = u64::from(words);
    words.saturating_add(2).saturating_mul(words).saturating_mul(2)
}

/// The charge for the references and the offsets.
#[expect(clippy::arithmetic_side_effects, reason = "each term is below 2^33")]
pub fn setup_steps(Question { julia, centres, bailout }: Question, method: &Method) -> u64 {
    let ends = julia.into_iter().chain([centres.view]).flat_map(|x| x.re.iter().chain(&x.im));
    let fractions = ends.chain([&bailout.escape_radius.0]);
    let longest =
        fractions.map(|x| x.numer().bits().saturating_add(x.denom().bits())).max().unwrap_or(0);
    let each = |bits: u32| {
        let rounding = weight(method.precision.saturating_add(bits).saturating_add(128));
        rounding.saturating_add(move_steps(method.words).saturating_mul(4))
    };
    let points = u64::from(method.length) + u64::from(method.lead);
    each(0).saturating_mul(points).saturating_add(each(longest).saturating_mul(8 * centres.lines()))
}

/// A method that is ready for pixels, on whichever integers suit it.
pub trait Follow: Send + Sync {
    /// The entry that is proved for the pixel with this number, or `UNKNOWN`.
    fn follow(&self, pixel: u32, meter: &mut Meter) -> Outcome<Entry>;
}

/// Admits the method, and computes its references and offsets.
#[expect(clippy::arithmetic_side_effects, reason = "64 words - 4 is an admitted precision")]
pub fn prepare(
    question: Question,
    method: &Method,
    options: &Options,
    meter: &mut Meter,
) -> Outcome<Box<dyn Follow>> {
    admit(question, method, options)?;
    meter.spend(setup_steps(question, method))?;
    // No number passes 2^(p + 3), so these words never overflow.
    match (options.integers, method.words) {
        (Integers::WordsFirst, 1) => Follower::<i64, _>::boxed(question, method, Fixed::<60>),
        (Integers::WordsFirst, 2) => Follower::<TwoWords, _>::boxed(question, method, Fixed::<124>),
        (Integers::WordsFirst, 4) => {
            Follower::<FourWords, _>::boxed(question, method, Fixed::<252>)
        }
        (_, words) => Follower::<Integer, _>::boxed(question, method, Given(64 * words - 4)),
    }
}

struct Follower<T, P> {
    /// The reference from `start`, and the one from 0.
    lead: Reference<T>,
    critical: Reference<T>,
    offsets: Offsets<T>,
    /// A ball around -R^2.
    threshold: Floating<T>,
    iterations: u32,
    tolerance: u32,
    move_steps: u64,
    p: P,
}

impl<T: Int + Send + Sync + 'static, P: Precision + Send + Sync + 'static> Follower<T, P> {
    fn boxed(question: Question, method: &Method, precision: P) -> Outcome<Box<dyn Follow>> {
        let Question { julia, centres, bailout } = question;
        let (p, q) = (precision.bits(), method.precision);
        let (c, start) = (integers(&method.parameter), integers(&method.start));
        let threshold = Rect::point(-bailout.escape_radius.0.clone().square(), 0);
        Ok(Box::new(Follower::<T, P> {
            lead: Reference::new(&start, &c, method.lead, q, p)?,
            critical: Reference::new(&[Integer::ZERO; 2], &c, method.length, q, p)?,
            offsets: Offsets::new(&centres, julia, &start, &c, q, p)?,
            threshold: Floating::of(&Ball::around(&ComplexBox::enclose(&threshold, p)?)?, p, p)?,
            iterations: bailout.iterations,
            tolerance: method.tolerance,
            move_steps: move_steps(method.words),
            p: precision,
        }))
    }
}

impl<T: Int + Send + Sync, P: Precision + Send + Sync> Follow for Follower<T, P> {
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

            // c. The test. A modulus below 2 is within R.
            if modulus.top()? > 1 && n > 0 {
                let z = z.normal(p)?;
                let excess = z.mul(&z.conjugate()?, p)?.add(&self.threshold)?;
                if excess.certainly_positive() {
                    return Entry::try_from(n).or(Err(Stop::Defect));
                }
                if !excess.certainly_not_positive()? {
                    return Ok(UNKNOWN);
                }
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

/// 4. The entry.
pub fn check(follower: &dyn Follow, pixel: u32, entry: Entry, meter: &mut Meter) -> Outcome<()> {
    let found = follower.follow(pixel, meter)?;
    ensure(found != UNKNOWN, "the enclosure is not shown to lie on one side of the radius")?;
    ensure(found == entry, "the entry is not the one that the orbit gives")
}
