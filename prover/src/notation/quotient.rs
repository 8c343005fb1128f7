//! Quotients of polynomials, as the value of a formula and as a rational map.

use mandelcert_certs::{Quotient, Rect};
use mandelcert_check::internal::Gaussian;

use super::{
    algebra::{Algebra, Coefficients, check_digits, negated},
    refusal::Parsed,
    show,
};
use crate::numeric::{Exact, is_point};

pub struct Value {
    pub above: Coefficients,
    /// None unless the formula divides by z.
    pub below: Option<Coefficients>,
}

impl From<Coefficients> for Value {
    fn from(above: Coefficients) -> Value {
        Value { above, below: None }
    }
}

fn one() -> Coefficients {
    vec![Rect::point(1, 0)]
}

fn exact(coefficients: &[Rect]) -> Parsed<Exact> {
    let is_exact = coefficients.iter().all(is_point);
    is_exact
        .then(|| Exact::of(coefficients))
        .ok_or("its coefficients must be exact, and not boxes".into())
}

/// The two without their common factor, and that factor.
fn cancelled(a: &Exact, b: &Exact) -> Parsed<[Exact; 3]> {
    let factor = a.gcd(b).ok_or("it takes too much work to look for a common factor")?;
    Ok([a.divided(&factor).0, b.divided(&factor).0, factor])
}

impl Value {
    pub fn negated(self) -> Value {
        Value { above: negated(self.above), ..self }
    }

    /// Over the least common denominator, so that a sum makes no factor to cancel.
    pub fn plus(self, other: Value, algebra: &mut Algebra) -> Parsed<Value> {
        if self.below.is_none() && other.below.is_none() {
            return algebra.sum(self.above, other.above).map(Value::from);
        }
        let [b, d] = [self.below, other.below].map(|below| below.unwrap_or_else(one));
        // This charges for the work on the common factor too.
        algebra.product(&b, &b[..1]).and(algebra.product(&d, &d[..1]))?;
        let [of_b, of_d, _] = cancelled(&exact(&b)?, &exact(&d)?)?.map(|x| x.rects());
        let terms = (algebra.product(&self.above, &of_d)?, algebra.product(&other.above, &of_b)?);
        Ok(Value {
            above: algebra.sum(terms.0, terms.1)?,
            below: Some(algebra.product(&b, &of_d)?),
        })
    }

    pub fn times(self, other: Value, algebra: &mut Algebra) -> Parsed<Value> {
        let below = match (self.below, other.below) {
            (Some(b), Some(d)) => Some(algebra.product(&b, &d)?),
            (b, d) => b.or(d),
        };
        Ok(Value { above: algebra.product(&self.above, &other.above)?, below })
    }

    pub fn reciprocal(self, may_divide_by_z: bool, algebra: &mut Algebra) -> Parsed<Value> {
        if may_divide_by_z && self.above.len() > 1 {
            return Ok(Value { above: self.below.unwrap_or_else(one), below: Some(self.above) });
        }
        let inverse = Value::from(algebra.reciprocal(&self.above)?);
        match self.below {
            Some(below) => inverse.times(below.into(), algebra),
            None => Ok(inverse),
        }
    }

    pub fn power(self, exponent: u32, algebra: &mut Algebra) -> Parsed<Value> {
        let below = self.below.map(|below| algebra.power(below, exponent)).transpose()?;
        Ok(Value { above: algebra.power(self.above, exponent)?, below })
    }
}

/// A rational map as a manifest names it.
#[derive(Clone, Debug, PartialEq)]
pub struct RationalMap {
    pub f: Quotient,
    /// What its numerator and its denominator had in common.
    pub cancelled: Option<String>,
}

impl RationalMap {
    pub(super) fn of(Value { above, below }: Value) -> Parsed<RationalMap> {
        RationalMap::reduced(&exact(&above)?, &exact(&below.unwrap_or_else(one))?, "it is")
    }

    /// z - p/p'
    pub(super) fn newton(coefficients: &[Rect]) -> Parsed<RationalMap> {
        let p = exact(coefficients)?;
        let slope = p.derivative();
        RationalMap::reduced(&slope.times_z().minus(&p), &slope, "Newton's method for it is")
    }

    /// Each map has one form: a polynomial over 1, or else the least whole parts with a positive last one.
    fn reduced(above: &Exact, below: &Exact, it_is: &str) -> Parsed<RationalMap> {
        let [p, q, factor] = cancelled(above, below)?;
        let [mut p, mut q] = [&p, &q].map(|side| side.scaled(&q.normaliser()));
        if q.degree() > 0 {
            let whole = Gaussian::real(p.denominator().lcm(&q.denominator()));
            (p, q) = (p.scaled(&whole), q.scaled(&whole));
        }
        let f = Quotient { numerator: p.rects(), denominator: q.rects() };
        f.numerator.iter().chain(&f.denominator).try_for_each(check_digits)?;
        if f.degree() < 2 {
            let (map, degree) = (show::quotient(&f), f.degree());
            return Err(format!(
                "{it_is} {map:.80}, whose degree is {degree}, and must be 2 or more"
            ));
        }
        let cancelled = (factor.degree() > 0).then(|| show::polynomial(&factor.rects()));
        Ok(RationalMap { f, cancelled })
    }
}
