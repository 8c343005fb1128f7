//! What a user asks of `area`, and whether it can be had.

use std::time::Duration;

use mandelcert_certs::{Claims, Fraction, Manifest, manifest::Hitting};
use mandelcert_check::internal::STEPS_A_SECOND;
use rug::Rational;
use serde::{Deserialize, Serialize};

use crate::{
    area::{
        estimate::ESTIMATE,
        lower::{components::scale::Scale, hits},
        upper::{Exterior, sampled::forecast::Fineness},
    },
    bundle::Words,
    error::{Error, Result},
    notation::show,
    numeric::powi,
    setting::{
        DROP_PARTS, EXTERIOR, FROM, LOWER, MAX_PERIOD as MAX_PERIOD_SETTING, SAMPLED_LOWER,
        SAMPLED_UPPER, UPPER,
    },
};

/// Past these, the work is more than doubles can guide or a manifest can list.
pub const BEST_LOWER: f64 = 1.50659;
pub const BEST_UPPER: f64 = 1.53;
const BEST_SAMPLED: f64 = 1.506595;
const MAX_PERIOD: u32 = 1 << 16;

/// The bounds to prove on the area of the Mandelbrot set.
///
/// ```
/// use mandelcert::{Rational, Request};
///
/// let proved = Request::default().at_least(Rational::from((3, 2))).at_most(2.into());
/// assert_eq!(proved.to_string(), "1.5 <= area(M) <= 2");
/// let other = Request::default().max_period(8).sampled_at_most(Rational::from((151, 100)));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub(crate) lower: Option<Fraction>,
    pub(crate) upper: Option<Fraction>,
    pub(crate) max_period: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sampled_lower: Option<Fraction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sampled_upper: Option<Fraction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) exterior: Option<Exterior>,
    /// Whether the parts of the upper bound are dropped once they are checked and hashed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) drop_parts: bool,
}

impl Request {
    /// Asks for `area >= bound`.
    pub fn at_least(self, bound: Rational) -> Request {
        Request { lower: Some(Fraction(bound)), ..self }
    }

    /// Asks for `area <= bound`.
    pub fn at_most(self, bound: Rational) -> Request {
        Request { upper: Some(Fraction(bound)), ..self }
    }

    /// Asks for a sampled bound `area >= bound`. **It is not a theorem:** it holds with high
    /// probability, and only a method named `sampled_lower` gives it.
    pub fn sampled_at_least(self, bound: Rational) -> Request {
        Request { sampled_lower: Some(Fraction(bound)), ..self }
    }

    /// Asks for a sampled bound `area <= bound`. **It is not a theorem:** it holds with high
    /// probability, and only a method named `sampled_upper` gives it.
    pub fn sampled_at_most(self, bound: Rational) -> Request {
        Request { sampled_upper: Some(Fraction(bound)), ..self }
    }

    /// Asks for the lower bound that the components of at most this period give.
    pub fn max_period(self, period: u32) -> Request {
        Request { max_period: Some(period), ..self }
    }

    /// A request for nothing is one for 1.5064 <= area <= 1.625.
    pub(crate) fn or_default(self) -> Request {
        match self.is_empty() {
            true => self.at_least((15064, 10000).into()).at_most((13, 8).into()),
            false => self,
        }
    }

    /// As a bundle notes it. `from` is the digest of the bundle that is tightened.
    pub(crate) fn words(&self, from: Option<&str>) -> Words {
        let bound = |bound: &Option<Fraction>| bound.as_ref().map(|x| show::number(&x.0));
        Words::new("area")
            .each(LOWER, bound(&self.lower))
            .each(UPPER, bound(&self.upper))
            .each(SAMPLED_LOWER, bound(&self.sampled_lower))
            .each(SAMPLED_UPPER, bound(&self.sampled_upper))
            .each(MAX_PERIOD_SETTING, self.max_period)
            .choice(EXTERIOR, self.exterior)
            .switch(DROP_PARTS, self.drop_parts)
            .each(FROM, from)
    }

    /// Whether it asks for no bound.
    pub(crate) fn is_empty(&self) -> bool {
        *self
            == Request {
                exterior: self.exterior,
                drop_parts: self.drop_parts,
                ..Request::default()
            }
    }

    /// The method that was asked for, or else that of the bundle that is tightened, or the faster.
    pub(crate) fn exterior(&self, from: Option<&Manifest>) -> Exterior {
        let kept = from.and_then(Exterior::of).filter(|kept| *kept == Exterior::Tiles);
        // The default bound is quick either way, and every checker can read tiles.
        let usual = (*self
            == Request { drop_parts: self.drop_parts, ..Request::default() }.or_default())
        .then_some(Exterior::Tiles);
        self.exterior
            .or(kept)
            .or(usual)
            .unwrap_or(Exterior::faster_for(self.upper().unwrap_or(16.0)))
    }

    pub(crate) fn lower(&self) -> Option<f64> {
        self.lower.as_ref().map(|bound| bound.0.to_f64().max(0.0))
    }

    pub(crate) fn upper(&self) -> Option<f64> {
        self.upper.as_ref().map(|bound| bound.0.to_f64().min(16.0))
    }

    /// A sample that reaches the bound asked for. Each further attempt leaves more room.
    pub(crate) fn fineness(&self, attempt: i32) -> Option<Fineness> {
        let gap = self.sampled_upper.as_ref()?.0.to_f64() - ESTIMATE;
        Some(Fineness::within(gap * powi(0.8, attempt)))
    }

    /// The same for the lower side.
    pub(crate) fn hitting(&self, attempt: i32) -> Option<Hitting> {
        let gap = ESTIMATE - self.sampled_lower.as_ref()?.0.to_f64();
        Some(hits::forecast::within(gap * powi(0.8, attempt)))
    }

    /// Refuses what is all but surely false, or cannot be reached.
    pub(crate) fn admit(&self) -> Result<()> {
        let refuse = |why: String| Err(Error::Input(format!("{self} {why}")));
        let (lower, upper) = (self.lower().unwrap_or(0.0), self.upper().unwrap_or(16.0));
        let lower = self.sampled_lower.as_ref().map_or(lower, |bound| bound.0.to_f64().max(lower));
        let sampled = self.sampled_upper.as_ref().map_or(16.0, |bound| bound.0.to_f64());
        if lower > ESTIMATE || upper.min(sampled) < ESTIMATE {
            return refuse(format!(
                "contradicts the best estimate of the area, {ESTIMATE}, which is not certified"
            ));
        }
        if lower > BEST_LOWER {
            return refuse(format!("cannot be reached: the search ends at {BEST_LOWER}"));
        }
        if upper < BEST_UPPER {
            return refuse(format!(
                "cannot be reached: the search ends at {BEST_UPPER}. {SAMPLED_UPPER} goes further, but gives no theorem"
            ));
        }
        if sampled < BEST_SAMPLED {
            return refuse(format!("cannot be reached: samples end at {BEST_SAMPLED}"));
        }
        if self.sampled_lower.is_some() && self.max_period.is_some() {
            return refuse(format!(
                "cannot be reached: {SAMPLED_LOWER} needs components of all periods"
            ));
        }
        if self.upper.is_none() && (self.exterior.is_some() || self.drop_parts) {
            return refuse(format!("has no {UPPER}, which {EXTERIOR} and {DROP_PARTS} are about"));
        }
        if self.max_period.is_some_and(|period| !(1..=MAX_PERIOD).contains(&period)) {
            return refuse(format!("cannot be reached: the period must be 1 to {MAX_PERIOD}"));
        }
        Ok(())
    }

    /// The time of one core for the lower bound. Much of it passes before there is a plan to tell it.
    pub(crate) fn time_for_components(&self) -> Option<Duration> {
        let large = self.hitting(0).map(|x| Scale::of(x.size.0.to_f64()));
        let scales =
            self.lower().map(|bound| Scale::for_gap(ESTIMATE - bound)).into_iter().chain(large);
        let periods = scales.map(Scale::expected_periods).reduce(f64::max)?;
        Duration::try_from_secs_f64(27.0 * periods / STEPS_A_SECOND as f64).ok()
    }

    /// As `met_by`, where an upper bound counts only if it is by the method that was asked for.
    pub(crate) fn served_by(&self, manifest: &Manifest) -> Met {
        let met = self.met_by(&manifest.claims);
        let fits = self.exterior.is_none() || self.exterior == Exterior::of(manifest);
        Met { upper: met.upper && fits, ..met }
    }

    pub(crate) fn met_by(&self, claims: &Claims) -> Met {
        let [lower, upper] = claims.bounds();
        let at_most = |asked: &Option<Fraction>, found: Option<Rational>| {
            asked.as_ref().is_none_or(|asked| found.is_some_and(|found| found <= asked.0))
        };
        let at_least = |asked: &Option<Fraction>, found: Option<Rational>| {
            asked.as_ref().is_none_or(|asked| found.is_some_and(|found| found >= asked.0))
        };
        Met {
            lower: at_least(&self.lower, lower),
            sampled_lower: at_least(&self.sampled_lower, claims.sampled_lower()),
            upper: at_most(&self.upper, upper),
            sampled_upper: at_most(&self.sampled_upper, claims.sampled_upper()),
        }
    }
}

/// Which bounds of a request some claims meet. One that is not asked for is met.
#[derive(Clone, Copy)]
pub struct Met {
    pub lower: bool,
    pub upper: bool,
    pub sampled_lower: bool,
    pub sampled_upper: bool,
}

impl Met {
    pub fn all(self) -> bool {
        self.lower && self.upper && self.sampled_lower && self.sampled_upper
    }
}

impl std::fmt::Display for Request {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Request { lower, upper, max_period, sampled_lower, sampled_upper, .. } = self;
        let between = |lower: &Option<Fraction>, name: &str, upper: &Option<Fraction>| {
            let number = |bound: &Fraction| show::number(&bound.0);
            let terms =
                lower.iter().map(number).chain([name.into()]).chain(upper.iter().map(number));
            Vec::from_iter(terms).join(" <= ")
        };
        let is_sampled = sampled_lower.is_some() || sampled_upper.is_some();
        if lower.is_some() || upper.is_some() || max_period.is_some() || !is_sampled {
            write!(out, "{}", between(lower, "area(M)", upper))?;
            max_period.iter().try_for_each(|period| write!(out, " from periods up to {period}"))?;
            out.write_str(if is_sampled { ", and " } else { "" })?;
        }
        if is_sampled {
            write!(out, "{}", between(sampled_lower, "sampled area(M)", sampled_upper))?;
        }
        Ok(())
    }
}
