//! `spec/petals.md`: the petals of a parabolic fixed point, in exact arithmetic.

use mandelcert_certs::{Quotient, Rect};
use rug::{Rational, ops::Pow};

use crate::{
    arithmetic::{
        Int,
        gaussian::{Gaussian, plus_multiple, product},
    },
    dynamics::sphere::Constant,
    meter::{Meter, weight},
    stop::{Outcome, Stop, ensure},
};

/// f^q near the fixed point: u goes to u + a u^(k+1) C(u)/B(u), where B(0) = C(0) = 1.
pub struct Germ {
    k: u32,
    a: Gaussian,
    b: Vec<Gaussian>,
    c: Vec<Gaussian>,
}

impl Germ {
    /// Checks 1 to 4. An `alpha` of None is infinity.
    pub fn of(f: &Quotient, alpha: Option<&Gaussian>, q: u32, meter: &mut Meter) -> Outcome<Germ> {
        // 1.
        let exact = |a: &[Rect]| a.iter().map(Gaussian::of).collect::<Option<Vec<_>>>();
        let both = exact(&f.numerator).zip(exact(&f.denominator));
        let (numerator, denominator) = both.ok_or(Stop::Fails("a coefficient is not exact"))?;
        // 2.
        ensure((1..=4).contains(&q), "the turns are not from 1 to 4")?;
        meter.spend(cost(f, alpha, q))?;

        // 3. The point of the orbit is X/Y, and its coordinate about alpha is A/B.
        let (zero, one) = (Gaussian::default(), Gaussian::real(1));
        let (mut x, mut y) = match alpha {
            Some(alpha) => (vec![alpha.clone(), one.clone()], vec![one]),
            None => (vec![one.clone()], vec![zero.clone(), one]),
        };
        let (mut a, mut b) = (Vec::new(), Vec::new());
        for _ in 0..q {
            [x, y] = [&numerator, &denominator].map(|p| homogeneous(p, f.degree(), &x, &y));
            (a, b) = match alpha {
                Some(alpha) => (plus_multiple(&x, &alpha.negated(), &y), y.clone()),
                None => (y.clone(), x.clone()),
            };
            let vanishes = |p: &[Gaussian]| p.first().is_none_or(Gaussian::is_zero);
            ensure(vanishes(&a) && !vanishes(&b), "the centre is not a fixed point")?;
        }

        // 4.
        let u_b = [&[zero], b.as_slice()].concat();
        let mut c = plus_multiple(&a, &Gaussian::real(-1), &u_b);
        let order = c.iter().position(|c_j| !c_j.is_zero()).filter(|order| *order >= 2);
        let order = order.ok_or(Stop::Fails("the fixed point is not parabolic"))?;
        c.drain(..order);
        let unit = |p: &[Gaussian]| p.first().and_then(Gaussian::reciprocal).ok_or(Stop::Defect);
        let (over_b, over_c) = (unit(&b)?, unit(&c)?);
        Ok(Germ {
            k: u32::try_from(order.saturating_sub(1)).or(Err(Stop::Defect))?,
            a: c.first().ok_or(Stop::Defect)?.times(&over_b),
            b: plus_multiple(&[], &over_b, &b),
            c: plus_multiple(&[], &over_c, &c),
        })
    }

    /// Checks 5 and 6, for the positive radius r. Gives the k and the b of the trap.
    pub fn petals(&self, r: &Rational) -> Outcome<(u32, Constant)> {
        let Germ { k, a, b, c } = self;
        // 5.
        let is_short = r.numer().bits().max(r.denom().bits()) <= 256;
        ensure(is_short, "the radius has more than 256 bits")?;
        // 6.
        let most = |p: &[Gaussian]| p.iter().rfold(Rational::new(), |sum, x| sum * r + x.above());
        let too_large = "the petals are too large";
        let least = 2u8 - most(b);
        ensure(least > 0, too_large)?;
        let growth = most(&plus_multiple(c, &Gaussian::real(-1), b)) / least + 1u8;
        let room: Rational = 1u8 - a.above() * r.clone().pow(*k) * &growth;
        ensure(room > 0, too_large)?;
        ensure(growth < room.clone().pow(*k) * room * 2u8, too_large)?;
        Ok((*k, Constant::of(a.times(&Gaussian::real(2u8 / a.below())).rect())?))
    }
}

/// The sum of p_i X^i Y^(d-i).
fn homogeneous(p: &[Gaussian], d: usize, x: &[Gaussian], y: &[Gaussian]) -> Vec<Gaussian> {
    let (mut sum, mut power) = (Vec::new(), vec![Gaussian::real(1)]);
    for i in (0..=d).rev() {
        sum = plus_multiple(&product(&sum, x), p.get(i).unwrap_or(&Gaussian::default()), &power);
        power = product(&power, y);
    }
    sum
}

/// The steps of all the checks.
fn cost(f: &Quotient, alpha: Option<&Gaussian>, q: u32) -> u64 {
    let given = f.numerator.iter().chain(&f.denominator).flat_map(|a| [&a.re[0], &a.im[0]]);
    let parts = given.chain(alpha.into_iter().flat_map(|alpha| [&alpha.re, &alpha.im]));
    let bits =
        parts.flat_map(|x| [x.numer().bits(), x.denom().bits()]).fold(0, u32::saturating_add);
    let terms = u32::try_from(f.degree()).unwrap_or(u32::MAX).saturating_pow(q);
    let sums = weight(terms.saturating_mul(256)).saturating_mul(terms.into());
    let products = weight(terms.saturating_mul(bits).max(64));
    products
        .saturating_mul(u64::from(terms).saturating_pow(2))
        .saturating_add(sums)
        .saturating_mul(32)
}
