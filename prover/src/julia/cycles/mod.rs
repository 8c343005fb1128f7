//! The search for attracting and parabolic cycles. Each attracts a critical point, so it follows those.

mod attracting;
mod orbits;
mod parabolic;

use mandelcert_certs::{Role, Subject, claims::CycleKind, cycle, part};
use mandelcert_check::{
    Options,
    internal::{Cells, CycleMap, ProvedCycle, Scope, Status, Traps, check_cycles},
};
use num_complex::Complex64;
use rug::Rational;

use self::{
    attracting::{CORES, refined, unmetered, widest, with_core},
    orbits::{Guess, LONGEST_PERIOD, turned},
};
use crate::{
    bundle::{Checked, Draft, encode::ratio, read_part},
    error::Result,
    numeric::{
        Exact, RoughCap, RoughSphere, RoughTrap, all_roots, is_point, modulus, rough_middle, two_to,
    },
    progress::note,
};

/// The products of doubles that the orbits of all critical points share.
const PRODUCTS: usize = 1 << 24;

/// A part of cycles, and what the checker makes of it.
pub struct Cycles {
    part: cycle::Traps,
    pub proved: Vec<ProvedCycle>,
    pub traps: Traps,
}

impl Cycles {
    /// All that can be found. None if the cycle of some sink is not among them.
    pub fn find(subject: &Subject, cells: Option<&Cells>) -> Option<Cycles> {
        let options = &Options::default();
        let scope = Scope { cells, ..Scope::new(subject, options) };
        let mut found = Search::run(scope)?;
        found.sort_by_key(|x| x.order);
        found.truncate(255);
        let precision = found.iter().map(|x| x.precision).max().unwrap_or(CORES[0].1);
        Cycles::of(
            cycle::Traps { precision, traps: found.into_iter().map(|x| x.witness).collect() },
            scope,
        )
    }

    /// Those of a stored bundle, if it lists any.
    pub fn stored(Checked { bundle, .. }: &Checked) -> Result<Option<Cycles>> {
        let Some(file) = bundle.manifest.with_role(Role::Cycles).pop() else { return Ok(None) };
        let part = read_part(bundle, file, |bytes| Ok(part::decode(&bytes)?))?;
        Ok(Cycles::of(part, Scope::new(&bundle.manifest.subject, &Options::default())))
    }

    fn of(part: cycle::Traps, scope: Scope) -> Option<Cycles> {
        let (proved, traps) = check_cycles(&part, scope, &mut unmetered()).ok()?;
        Some(Cycles { part, proved, traps })
    }

    pub fn add_to(self, draft: &mut Draft) -> Result<Traps> {
        draft.add_part(Role::Cycles, &self.part).map(|()| self.traps)
    }
}

struct Found {
    witness: cycle::Trap,
    precision: u32,
    trap: RoughTrap,
    /// The cycles of sinks come first, as their labels do. Then come short ones, from right to left.
    order: (u8, bool, u32, [i64; 2]),
}

struct Search<'a> {
    scope: Scope<'a>,
    f: RoughSphere,
    is_exact: bool,
    /// Whether infinity is a fixed point.
    fixes_infinity: bool,
    found: Vec<Found>,
    /// A cycle that seems parabolic, and has no petals.
    beyond: Option<Guess>,
}

impl Search<'_> {
    fn run(scope: Scope) -> Option<Vec<Found>> {
        let CycleMap { quotient, f, .. } = CycleMap::of(scope.subject, CORES[0].1).ok()?;
        let [p, q] = [&quotient.numerator, &quotient.denominator].map(|side| Exact::of(side));
        let mut search = Search {
            scope,
            f: RoughSphere::of(&f),
            is_exact: quotient.numerator.iter().all(is_point),
            fixes_infinity: p.degree() > q.degree(),
            found: Vec::new(),
            beyond: None,
        };
        let fixed = p.minus(&q.times_z());
        for witness in parabolic::traps(&quotient, &search.f, &fixed) {
            search.found.extend(search.confirmed(witness, CORES[0].1));
        }
        // In a high degree the fixed points are found more exactly than the critical ones.
        let points =
            |p: &Exact| all_roots(&p.rough()).into_iter().map(|z| RoughCap::at(z).near_zero());
        let attracts = |point: &RoughCap| modulus(turned(&search.f, *point, 1)[1]) < 0.999;
        let critical = p.derivative().times(&q).minus(&p.times(&q.derivative()));
        let starts = points(&fixed).filter(attracts).chain(points(&critical));
        let starts = Vec::from_iter(starts.chain([RoughCap::INFINITY]));
        let iterations = (PRODUCTS / (starts.len() * (quotient.degree() + 1))).max(1 << 12);
        starts.into_iter().for_each(|start| search.follow(start, iterations));
        if let Some(Guess { point, period, .. }) = search.beyond {
            let Complex64 { re, im } = point.in_chart(false).z;
            note(format_args!(
                "note: a cycle of period {period} near {re:.4}{im:+.4}i seems to be parabolic, or nearly so. \
                 It is beyond the rule for petals, which takes only a fixed point with rational parts, \
                 so its basin stays unknown"
            ));
        }
        Some(search.found)
    }

    /// Follows an orbit until it is in a trap, and looks for its cycle more and more rarely.
    fn follow(&mut self, mut at: RoughCap, iterations: usize) {
        let escape_radius = match self.scope.subject {
            Subject::Julia(julia) => two_to(julia.radius_log2.into()),
            Subject::Mandelbrot | Subject::Family(_) | Subject::Rational(_) => f64::NAN,
        };
        let mut failed: Vec<Guess> = Vec::new();
        for n in 1..=iterations {
            let has_escaped = match at.is_inverted {
                true => modulus(at.z) * escape_radius < 1.0,
                false => modulus(at.z) > escape_radius,
            };
            if has_escaped || !at.z.is_finite() || self.found.iter().any(|x| x.trap.holds(at)) {
                return;
            }
            if n == iterations || n >= 16 && n.is_power_of_two() && n.ilog2().is_multiple_of(2) {
                for guess in Vec::from_iter(Guess::near(&self.f, at, LONGEST_PERIOD.min(n as u32)))
                {
                    let is_alike = |x: &Guess| {
                        x.period == guess.period && modulus(x.multiplier - guess.multiplier) < 1e-9
                    };
                    if failed.iter().any(is_alike) || self.is_known(&guess) {
                        continue;
                    }
                    let found = (modulus(guess.multiplier) < 1.0).then(|| self.attracting(&guess));
                    match found.flatten() {
                        Some(found) => self.found.push(found),
                        None => failed.push(guess),
                    }
                }
            }
            at = self.f.step(at).0;
        }
        self.beyond = self.beyond.or(failed.into_iter().find(Guess::is_parabolic));
    }

    fn is_known(&self, guess: &Guess) -> bool {
        let orbit = std::iter::successors(Some(guess.point), |at| Some(self.f.step(*at).0));
        orbit.take(guess.period as usize).any(|at| self.found.iter().any(|x| x.trap.holds(at)))
    }

    fn attracting(&self, guess: &Guess) -> Option<Found> {
        let RoughCap { z, is_inverted, .. } = guess.point;
        let is_infinite =
            self.fixes_infinity && guess.period == 1 && is_inverted && modulus(z) < 1e-100;
        if is_infinite && matches!(self.scope.subject, Subject::Julia(_)) {
            return None;
        }
        // A box of polynomials moves the cycle, so its core is only as small as suits the multiplier.
        let cores = match self.is_exact {
            true => CORES.to_vec(),
            false => (1..=CORES[0].0).map(|halvings| (halvings, CORES[0].1)).collect(),
        };
        let start = guess.best_point(&self.f);
        let mut best: Option<((bool, Rational), _)> = None;
        for (halvings, p) in cores {
            let f = CycleMap::of(self.scope.subject, p).ok()?;
            let centre = match (is_infinite, self.is_exact) {
                (true, _) => None,
                (_, true) => {
                    refined(&f, guess, start, [2 * halvings, p]).or(attracting::exactly(start))
                }
                (_, false) => attracting::exactly(start),
            };
            let core = Rational::from(1) >> halvings;
            let Some((witness, s)) = with_core(&f, centre.as_ref(), guess.period, &core) else {
                continue;
            };
            let Some(found) = self.confirmed(witness, p) else { continue };
            let is_tight = s.to_f64() < modulus(guess.multiplier) + 1e-9;
            let merit = (found.order.0 == u8::MAX, s);
            if best.as_ref().is_none_or(|best| merit < best.0) {
                best = Some((merit, (found, f, centre, halvings)));
            }
            if is_tight {
                break;
            }
        }
        let ((_, s), (mut found, f, centre, halvings)) = best?;
        found.witness.radius = ratio(&widest(&f, centre.as_ref(), guess, halvings, &s)?);
        self.confirmed(found.witness, found.precision)
    }

    /// Asks the checker about one cycle.
    fn confirmed(&self, witness: cycle::Trap, precision: u32) -> Option<Found> {
        let (f, meter) = (CycleMap::of(self.scope.subject, precision).ok()?, &mut unmetered());
        let alone = [f.check(&witness, self.scope, meter).ok()?];
        f.is_apart(&alone, 0, meter).ok()?;
        let ProvedCycle { kind, period, point, .. } = &alone[0].cycle;
        let label = match self.scope.cells.map(|cells| f.fate(&alone[0].cycle, cells, meter)) {
            Some(Ok(Status::Inside(label))) => label,
            _ => u8::MAX,
        };
        let z = point.as_ref().map_or(Complex64::from(f64::MIN), rough_middle);
        let place = [z.re, z.im].map(|part| (-part * 1e9).round() as i64);
        let order = (label, *kind == CycleKind::Parabolic, *period, place);
        Some(Found { witness, precision, trap: RoughTrap::of(&alone[0].trap), order })
    }
}
