//! "The question" in `spec/escape-times.md`: what a table of escape times asks about each pixel.

use mandelcert_certs::{
    Manifest, Rect, Region, Subject,
    manifest::Bailout,
    times::{Entry, UNKNOWN},
};
use rug::Rational;

use crate::{
    arithmetic::{Ball, Bound, ComplexBox, Enclosure, Fit, Floating, Int},
    meter::Meter,
    plane::samples::Samples,
    stop::{Outcome, Stop, ensure},
};

#[derive(Clone)]
pub struct Question {
    pub subject: Subject,
    pub samples: Samples,
    pub bailout: Bailout,
    /// In pixels.
    pub tolerance: Option<Rational>,
}

impl Question {
    /// It has no jitter yet, since that is in a file.
    pub fn of(manifest: &Manifest, bailout: &Bailout) -> Outcome<Question> {
        let Some(Region { view, size: Some(size) }) = &manifest.region else {
            return Err(Stop::Fails("escape times need a region with a size"));
        };
        let counted = (1..=Entry::MAX.cast_unsigned()).contains(&bailout.iterations);
        ensure(counted, "the iterations are not within 1 to 2^31 - 1")?;
        ensure(bailout.escape_radius.0 >= 2, "the escape radius is below 2")?;
        let samples = Samples::of(view, *size, manifest.lattice.as_ref());
        ensure(samples.view() == *view, "the view is not the least rectangle around the lattice")?;
        let tolerance = manifest.tolerance.clone().map(|fraction| fraction.0);
        ensure(tolerance.iter().all(|t| *t > 0), "the tolerance of the samples is not positive")?;
        let (subject, bailout) = (manifest.subject.clone(), bailout.clone());
        let question = Question { subject, samples, bailout, tolerance };
        ensure(question.degree() >= 2, "the degree is below 2").map(|()| question)
    }

    /// The rectangle of the map's constant term. With none that term is the sample, and z_0 is 0.
    pub fn constant(&self) -> Option<&Rect> {
        match &self.subject {
            Subject::Mandelbrot | Subject::Rational(_) => None,
            Subject::Julia(julia) => julia.coefficients.first(),
            Subject::Family(family) => family.c.as_ref(),
        }
    }

    pub fn degree(&self) -> u64 {
        match &self.subject {
            Subject::Mandelbrot => 2,
            Subject::Julia(julia) => (julia.coefficients.len() as u64).saturating_sub(1),
            Subject::Family(family) => family.degree.into(),
            Subject::Rational(f) => f.degree() as u64,
        }
    }
}

/// Which points of a pixel an entry is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Sample,
    /// All that lie within the tolerance of the sample.
    Steady,
}

/// A rule with its method, ready for pixels, on whichever integers suit it.
pub trait Follow: Send + Sync {
    /// The entry that is proved for the pixel with this number, or `UNKNOWN`.
    fn follow(&self, pixel: u32, meter: &mut Meter) -> Outcome<Entry>;
}

/// A ball around -R^2.
pub struct Threshold<T>(Floating<T>);

impl<T: Int> Threshold<T> {
    pub fn of(bailout: &Bailout, p: u32) -> Fit<Self> {
        let exact = Rect::point(-bailout.escape_radius.0.clone().square(), 0);
        Floating::of(&Ball::around(&ComplexBox::enclose(&exact, p)?)?, p, p).map(Threshold)
    }

    /// "The test" of a ball that holds z_n. None if it lies within R, so that the orbit goes on.
    #[inline(always)]
    pub fn test(&self, z: &Floating<T>, modulus: Bound, n: u32, p: u32) -> Outcome<Option<Entry>> {
        // A modulus below 2 is within R, and z_0 is not tested.
        if modulus.top()? <= 1 || n == 0 {
            return Ok(None);
        }
        let z = z.normal(p)?;
        let excess = z.mul(&z.conjugate()?, p)?.add(&self.0)?;
        if excess.certainly_positive() {
            return Entry::try_from(n).map(Some).or(Err(Stop::Defect));
        }
        Ok((!excess.certainly_not_positive()?).then_some(UNKNOWN))
    }
}
