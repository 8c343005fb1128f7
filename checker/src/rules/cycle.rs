//! `spec/cycle.md`: a disc that an iterate maps into itself holds a point of an attracting cycle.
//!
//! `derive/cycles.rs` reads the part, and calls these checks in their order.

use mandelcert_certs::{
    Quotient, Rect, Subject,
    claims::CycleKind,
    cycle::{self, Dynamics},
};
use rug::{Integer, Rational};

use super::{Scope, cell_graph::Cells, finding::Cycle, petals::Germ};
use crate::{
    arithmetic::{ComplexBox, gaussian::Gaussian},
    dynamics::{
        sphere::{Cap, Sphere},
        trap::Trap,
    },
    limits::Limit,
    meter::{Meter, weight},
    plane::{Status, rect::exact},
    stop::{Outcome, Stop, ensure},
};

/// The subject's map, at the precision of the part.
pub struct CycleMap {
    pub quotient: Quotient,
    pub f: Sphere,
    p: u32,
}

/// A cycle with its trap, and a cap that holds its point.
pub struct Trapped {
    pub cycle: Cycle,
    pub trap: Trap,
    cap: Cap<Integer>,
}

impl CycleMap {
    pub fn of(subject: &Subject, p: u32) -> Outcome<CycleMap> {
        let quotient = match subject {
            Subject::Julia(f) => {
                Quotient { numerator: f.coefficients.clone(), denominator: vec![Rect::point(1, 0)] }
            }
            Subject::Rational(f) => f.clone(),
            Subject::Mandelbrot | Subject::Family(_) => return Err(Stop::Defect),
        };
        Ok(CycleMap { f: Sphere::of(&quotient)?, quotient, p })
    }

    /// Checks 2 to 5, for one cycle.
    pub fn check(&self, given: &cycle::Trap, scope: Scope, meter: &mut Meter) -> Outcome<Trapped> {
        // 2.
        let centre = match &given.centre {
            Some([re, im]) => Some(Gaussian { re: exact(re, meter)?, im: exact(im, meter)? }),
            None => None,
        };
        let is_fixed = self.quotient.numerator.len() > self.quotient.denominator.len();
        let may_be_infinite = is_fixed && matches!(scope.subject, Subject::Rational(_));
        ensure(
            centre.is_some() || may_be_infinite,
            "infinity is no fixed point of a rational map",
        )?;
        // 3.
        let mut positive = |radius| {
            let radius = exact(radius, meter)?;
            ensure(radius > 0, "the radius is not positive").map(|()| radius)
        };
        let (centre, radius) = (centre.as_ref(), positive(&given.radius)?);
        let mut trap = Trap::disc(centre, &radius)?;
        let (kind, period, multiplier, reach) = match given.dynamics {
            Dynamics::Attracting { period, ref core } => {
                let core = positive(core)?;
                // 4.
                scope.options.allow(Limit::Period, period)?;
                ensure(period > 0, "the period is 0")?;
                // 5.
                self.contraction(centre, &radius, period, meter)?;
                let s = self.contraction(centre, &core, period, meter)?;
                (CycleKind::Attracting, period, s.clone(), s * core)
            }
            Dynamics::Parabolic { turns } => {
                trap.petals =
                    Some(Germ::of(&self.quotient, centre, turns, meter)?.petals(&radius)?);
                (CycleKind::Parabolic, 1, 1.into(), 0.into())
            }
        };
        let side = |x: &Rational| [x.clone() - &reach, x.clone() + &reach];
        let point = centre.map(|m| Rect { re: side(&m.re), im: side(&m.im) });
        let cycle = Cycle { kind, period, point, multiplier, area: None };
        Ok(Trapped { cycle, cap: trap.around(&reach, self.p)?, trap })
    }

    /// Check 5 for one disc, which f^n maps into one that is s times as large. Gives s.
    pub fn contraction(
        &self,
        centre: Option<&Gaussian>,
        radius: &Rational,
        n: u32,
        meter: &mut Meter,
    ) -> Outcome<Rational> {
        let (p, disc) = (self.p, Trap::disc(centre, radius)?);
        let z_n = self.orbit(disc.around(radius, p)?, n, meter, |_, _| Ok(()))?;
        let s = Rational::from(disc.offset::<Integer>(&z_n, p)?.max_abs(p)?) >> p;
        ensure(s < 1, "the disc is not mapped into itself").map(|()| s)
    }

    /// Checks 6 and 7, for the cycle at this place among them all.
    pub fn is_apart(&self, all: &[Trapped], place: usize, meter: &mut Meter) -> Outcome<()> {
        let Trapped { cycle, cap, .. } = all.get(place).ok_or(Stop::Defect)?;
        let tests = u64::from(cycle.period).saturating_mul(all.len() as u64);
        meter.spend(tests.saturating_mul(weight(self.p.saturating_add(64))))?;
        let visit = |j: u32, z_j: &Cap<Integer>| {
            ensure(j == 0 || z_j.misses(cap, self.p)?, "the cycle may return before the period")?;
            let mut earlier = all.iter().take(place);
            earlier.try_for_each(|x| ensure(z_j.misses(&x.cap, self.p)?, "two cycles may be one"))
        };
        self.orbit(cap.clone(), cycle.period, meter, visit).map(drop)
    }

    /// Visits Z_0 to Z_(n-1), and gives Z_n.
    pub fn orbit(
        &self,
        z_0: Cap<Integer>,
        n: u32,
        meter: &mut Meter,
        visit: impl Fn(u32, &Cap<Integer>) -> Outcome<()>,
    ) -> Outcome<Cap<Integer>> {
        let each = self.f.cost(self.p.saturating_add(64));
        meter.spend(each.saturating_mul(u64::from(n).saturating_add(8)))?;
        meter.spend(self.f.rounding_cost)?;
        let f = self.f.rounded(self.p)?;
        (0..n).try_fold(z_0, |z_j, j| visit(j, &z_j).and_then(|()| f.image(&z_j)))
    }

    /// For check 8: the fate of a box that has the cycle's point in its interior.
    pub fn fate(&self, cycle: &Cycle, cells: &Cells, meter: &mut Meter) -> Outcome<Status> {
        let set =
            ComplexBox::<Integer>::enclose(cycle.point.as_ref().ok_or(Stop::Defect)?, self.p)?;
        let wider = ComplexBox { re: set.re.widen(&1.into())?, im: set.im.widen(&1.into())? };
        cells.fate_of_box(&wider, self.p, meter)
    }
}
