//! cycle.md and basin.md: attracting and parabolic cycles, and the tiles whose orbits tend to them.

use anyhow::{Context, Result, bail, ensure};

use crate::{
    ball::Ball,
    bundle::Bundle,
    bytes::{Bytes, CUT_SHORT},
    manifest::{CycleKind, Quotient, Role, Subject},
    numbers::{Rational, Rect, dyadic, whole},
    orbit::Orbit,
    petals::{Complex, petals},
    sphere::{Cap, orbit},
};

/// With v = (z - centre) / radius, it is the disc |v| < 1, or the petals |b v^k + 1| < 1 in that disc.
#[derive(Clone)]
struct Trap {
    /// None is infinity, where v = (1/z) / radius.
    centre: Option<Complex>,
    radius: Rational,
    petals: Option<(usize, Rect)>,
}

impl Trap {
    /// Holds every point within this distance of the centre.
    fn around(&self, distance: &Rational, p: usize) -> Cap {
        let [x, y] = self.centre.clone().unwrap_or([whole(0), whole(0)]);
        let ball = Ball::around(&Rect::point(x, y), p).widened(distance);
        Cap { ball, is_inverted: self.centre.is_none() }
    }

    fn v(&self, cap: &Cap, p: usize) -> Result<Ball> {
        let offset = cap.moved(Some(self.centre.is_none()))?.ball - &self.around(&whole(0), p).ball;
        Ok(&offset * &Ball::around(&Rect::real(whole(1) / &self.radius), p))
    }

    fn holds(&self, cap: &Cap, p: usize) -> Result<bool> {
        let v = self.v(cap, p)?;
        let in_petals = |(k, b): &(usize, Rect)| {
            ((0..*k).fold(Ball::around(b, p), |y, _| &v * &y) + &v.constant(1)).max() < whole(1)
        };
        Ok(v.max() < whole(1) && self.petals.as_ref().is_none_or(in_petals))
    }
}

/// Every orbit that enters its trap tends to it.
#[derive(Clone)]
pub struct Cycle {
    pub kind: CycleKind,
    pub period: u64,
    /// An upper bound on its modulus.
    pub multiplier: Rational,
    /// One unit of its precision.
    pub unit: Rational,
    /// One of its points is at most so far from the centre of the trap.
    reach: Rational,
    trap: Trap,
}

impl Cycle {
    /// It holds a point of the cycle, with `more` to spare. None is infinity.
    pub fn point(&self, more: Rational) -> Option<Rect> {
        let reach = &self.reach + more;
        let [re, im] = self.trap.centre.as_ref()?.each_ref().map(|x| [x - &reach, x + &reach]);
        Some(Rect { re, im })
    }

    /// Reads one cycle, and makes checks 2 to 5.
    fn of(bytes: &mut Bytes, set: &Subject, p: usize, patience: u64) -> Result<Cycle> {
        let f = &quotient(set)?;
        let centre = bytes.bool()?.then(|| anyhow::Ok([bytes.fraction()?, bytes.fraction()?]));
        let centre = centre.transpose()?;
        let may_be_infinite =
            matches!(set, Subject::Rational(_)) && f.numerator.len() > f.denominator.len();
        ensure!(
            centre.is_some() || may_be_infinite,
            "infinity is no fixed point of a rational map"
        );
        let disc = |radius: Rational| {
            ensure!(radius > Rational::ZERO, "the radius is not positive");
            Ok(Trap { centre: centre.clone(), radius, petals: None })
        };
        let mut trap = disc(bytes.fraction()?)?;
        let (kind, period, multiplier, reach) = match bytes.number()? {
            0 => {
                let (n, core) = (bytes.number()?, disc(bytes.fraction()?)?);
                ensure!(n > 0, "the period is 0");
                let contraction = |disc: &Trap| {
                    let z_n =
                        orbit(f, &disc.around(&disc.radius, p), (n, p, patience), |_, _| Ok(()))?;
                    let s = disc.v(&z_n, p)?.max();
                    ensure!(s < whole(1), "the disc is not mapped into itself");
                    Ok(s)
                };
                contraction(&trap)?;
                let s = contraction(&core)?;
                (CycleKind::Attracting, n, s.clone(), s * core.radius)
            }
            1 => {
                let q = bytes.number()?;
                trap.petals = Some(petals(f, centre.as_ref(), q, &trap.radius, patience)?);
                (CycleKind::Parabolic, 1, whole(1), whole(0))
            }
            _ => bail!(CUT_SHORT),
        };
        Ok(Cycle { kind, period, multiplier, unit: dyadic(1, -isize::try_from(p)?), reach, trap })
    }

    /// The rule `basin`: the n-th image of the tile lies in the trap.
    pub fn attracts(
        &self,
        set: &Subject,
        tile: &Rect,
        (n, p, patience): (u64, usize, u64),
    ) -> Result<()> {
        let z_n = if let Subject::Rational(f) = set {
            let z_0 = Cap { ball: Ball::around(tile, p), is_inverted: false };
            orbit(f, &z_0, (n, p, patience), |_, _| Ok(()))?
        } else {
            let mut orbit = Orbit::<Ball>::of(set, tile, p, patience);
            orbit.advance_to(n)?;
            Cap { ball: orbit.z, is_inverted: false }
        };
        ensure!(self.trap.holds(&z_n, p)?, "the iterate is not in the trap");
        Ok(())
    }
}

/// The subject as P/Q. The last coefficient of each is not 0.
pub fn quotient(set: &Subject) -> Result<Quotient> {
    match set {
        Subject::Julia(julia) => Ok(Quotient {
            numerator: julia.coefficients.clone(),
            denominator: vec![Rect::real(whole(1))],
        }),
        Subject::Rational(f) => {
            for side in [&f.numerator, &f.denominator] {
                ensure!(side.iter().all(|a| *a == a.centre()), "a coefficient is not exact");
                let leading = side.last().filter(|a| **a != Rect::real(whole(0)));
                leading.context("a leading coefficient is 0")?;
            }
            ensure!(f.degree() >= 2, "the degree is below 2");
            Ok(f.clone())
        }
        Subject::Mandelbrot | Subject::Family(_) => bail!("the subject is not one map"),
    }
}

/// The cycles that the bundle lists, if it has that part. They all differ.
pub fn listed(bundle: &Bundle) -> Result<Option<Vec<Cycle>>> {
    let Some(file) = bundle.single(Role::Cycles)? else { return Ok(None) };
    let (set, patience) = (&bundle.manifest.subject, file.patience());
    bundle.read(file, |part| {
        let (p, cycles) = Bytes::all(part, |bytes| {
            let p = bytes.precision()?;
            Ok((p, bytes.list(|bytes| Cycle::of(bytes, set, p, patience))?))
        })?;
        ensure!(cycles.len() <= 255, "there are more than 255 cycles");
        // Checks 6 and 7.
        let caps = cycles.iter().map(|x| x.trap.around(&x.reach, p).moved(None));
        let caps = caps.collect::<Result<Vec<Cap>>>()?;
        for (place, (cycle, cap)) in cycles.iter().zip(&caps).enumerate() {
            orbit(&quotient(set)?, cap, (cycle.period, p, patience), |j, z_j| {
                ensure!(j == 0 || z_j.misses(cap), "the cycle may return before the period");
                ensure!(caps.iter().take(place).all(|x| z_j.misses(x)), "two cycles may be one");
                Ok(())
            })?;
        }
        Ok(Some(cycles))
    })
}
