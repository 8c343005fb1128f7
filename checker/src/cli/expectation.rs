//! What the caller expects a bundle to prove.

use mandelcert_certs::{claims::Audit, numeral::numeral};
use rug::Rational;

use crate::{
    bundle::Bundle,
    claims::statement::{self, K, M, M_IN_VIEW, Measured},
    rejection::{Reason, Rejection, Result},
};

/// `area >= X` or `area <= X`, where `area(M)`, `area(K)` or `area(view)` also names the set, or
/// the same of `sampled area(M)`, or a bound on an audit's `confirmed`, `wrong`, `glitch`, `boundary` or
/// `undecided` pixels, as a count or as a percentage of all.
#[derive(Clone, Debug)]
pub struct Expectation {
    pub text: String,
    side: Side,
    /// The sets that a bundle's bound may be about.
    sets: &'static [&'static str],
    /// Whether it says that it is about M. Any other name leaves it to a bundle to say which set.
    names_m: bool,
    value: Rational,
}

/// Which of a bundle's bounds is asked about. None stands in for another.
#[derive(Clone, Copy, Debug)]
enum Side {
    Lower,
    Upper,
    SampledLower,
    SampledUpper,
    Total { of: fn(&Audit) -> Option<u64>, is_lower: bool, is_percentage: bool },
}

/// The expectations in one text. A bound may stand on either side of its name, or one on each.
#[derive(Clone, Debug)]
pub struct Expectations(pub Vec<Expectation>);

impl std::str::FromStr for Expectations {
    type Err = &'static str;
    fn from_str(text: &str) -> Result<Expectations, &'static str> {
        let text = text.replace('≤', "<=").replace('≥', ">=").replace("(M in the view)", "(view)");
        let (sign, turned) = if text.contains(">=") { (">=", "<=") } else { ("<=", ">=") };
        let pieces: Vec<&str> = text.split(sign).map(str::trim).collect();
        let each = match *pieces.as_slice() {
            [first, name, last] => {
                vec![format!("{name} {turned} {first}"), format!("{name} {sign} {last}")]
            }
            [first, name] if numeral(first.trim_end_matches('%')).is_some() => {
                vec![format!("{name} {turned} {first}")]
            }
            _ => vec![text.clone()],
        };
        each.iter().map(|one| one.parse()).collect::<Result<_, _>>().map(Expectations)
    }
}

impl std::str::FromStr for Expectation {
    type Err = &'static str;
    fn from_str(text: &str) -> Result<Expectation, &'static str> {
        let usage = "write 'area(M) >= 1.5', 'area(M) <= 1.7', '1.5 <= area(M) <= 1.7' or \
                     '1.5 <= sampled area(M) <= 1.51'; area(K) is a Julia set's, and area(view) a picture's. \
                     Of an audit, write 'glitch <= 0', 'wrong <= 1%', 'confirmed >= N', \
                     'boundary >= N' or 'undecided <= N'";
        let sign = if text.contains(">=") { ">=" } else { "<=" };
        let (name, value) = text.split_once(sign).ok_or(usage)?;
        let words: Vec<&str> = name.split_whitespace().collect();
        let (percentage, is_lower) = (value.trim_end().strip_suffix('%'), sign == ">=");
        let total = |of| Side::Total { of, is_lower, is_percentage: percentage.is_some() };
        // A view holds no more of M than M does, but an upper bound in a view says nothing of M.
        let (side, sets): (Side, &[&str]) = match (words.as_slice(), sign) {
            (["area"], ">=") => (Side::Lower, &[M, K, M_IN_VIEW]),
            (["area"], "<=") => (Side::Upper, &[M, K]),
            (["area(M)"], ">=") => (Side::Lower, &[M, M_IN_VIEW]),
            (["area(M)"], "<=") => (Side::Upper, &[M]),
            (["area(K)"], ">=") => (Side::Lower, &[K]),
            (["area(K)"], "<=") => (Side::Upper, &[K]),
            (["area(view)"], ">=") => (Side::Lower, &[M_IN_VIEW]),
            (["area(view)"], "<=") => (Side::Upper, &[M_IN_VIEW]),
            (["sampled", "area" | "area(M)"], ">=") => (Side::SampledLower, &[M]),
            (["sampled", "area" | "area(M)"], "<=") => (Side::SampledUpper, &[M]),
            (["confirmed"], _) => (total(|audit| Some(audit.confirmed)), &[]),
            (["wrong"], _) => (total(|audit| Some(audit.wrong)), &[]),
            (["glitch"], _) => (total(|audit| audit.glitch), &[]),
            (["boundary"], _) => (total(|audit| audit.boundary), &[]),
            (["undecided"], _) => (total(|audit| Some(audit.undecided)), &[]),
            _ => return Err(usage),
        };
        let value =
            numeral(percentage.filter(|_| sets.is_empty()).unwrap_or(value)).ok_or(usage)?;
        let names_m = matches!(words.as_slice(), ["area(M)"] | ["sampled", _]);
        Ok(Expectation { text: text.to_owned(), side, sets, names_m, value })
    }
}

impl Expectation {
    /// Compares with the manifest's claim, which the check itself then has to confirm.
    pub fn check(&self, bundle: &Bundle) -> Result<()> {
        let claims = &bundle.manifest.claims;
        let ([lower, upper], sampled) = (claims.bounds(), claims.sampled_upper());
        let met = match self.side {
            Side::Lower => lower.is_some_and(|claimed| claimed >= self.value),
            Side::Upper => upper.is_some_and(|claimed| claimed <= self.value),
            Side::SampledLower => {
                claims.sampled_lower().is_some_and(|claimed| claimed >= self.value)
            }
            Side::SampledUpper => sampled.is_some_and(|claimed| claimed <= self.value),
            Side::Total { of, is_lower, is_percentage } => {
                let all = is_percentage.then(|| bundle.manifest.pixel_count());
                return self.check_total(claims.audit.as_ref().and_then(of), is_lower, all);
            }
        };
        let [proved, sampled] = statement::bounds(claims, bundle.kind.get().measured());
        let proved = proved.unwrap_or("no area".to_owned());
        let found = match (sampled, self.side) {
            (Some(sampled), _) => format!("{proved}. It also has this, which is {sampled}"),
            (None, Side::SampledLower | Side::SampledUpper) => {
                format!("{proved}, and no sampled area")
            }
            (None, _) => proved,
        };
        self.require(met && self.meant(bundle).is_some(), &format!("the bundle claims {found}"))
    }

    /// Compares with the claims of several bundles. Bounds are never added: one of them must meet
    /// it alone, and a bound on an audit's pixels must hold for every audit.
    pub fn check_together(&self, bundles: &[&Bundle]) -> Result<()> {
        if let [bundle] = bundles {
            return self.check(bundle);
        }
        if let Side::Total { .. } = self.side {
            let audits =
                Vec::from_iter(bundles.iter().filter(|x| x.manifest.claims.audit.is_some()));
            self.require(!audits.is_empty(), "no bundle holds an audit")?;
            return audits.into_iter().try_for_each(|audit| self.check(audit));
        }
        // Otherwise one set could meet a lower bound, and another set the upper bound beside it.
        let bounding = bundles.iter().filter(|x| x.manifest.claims.area.is_some());
        let meant: Vec<_> = bounding.filter_map(|x| self.meant(x)).collect();
        let is_one_set = meant.iter().all(|set| Some(set) == meant.first());
        let ambiguous = "the bundles are about different sets, and it does not say which it means";
        self.require(self.names_m || is_one_set, ambiguous)?;

        let bounds = |x: &&Bundle| statement::bounds(&x.manifest.claims, x.kind.get().measured());
        let claims = bundles.iter().flat_map(bounds);
        let found = claims.flatten().reduce(|all, next| format!("{all}; {next}"));
        let met = bundles.iter().any(|bundle| self.check(bundle).is_ok());
        self.require(met, &format!("the bundles claim {}", found.as_deref().unwrap_or("no area")))
    }

    /// The set that the bundle measures, if this may be about it.
    fn meant<'a>(&self, bundle: &'a Bundle) -> Option<Measured<'a>> {
        bundle.kind.get().measured().filter(|Measured(name, _)| self.sets.contains(name))
    }

    fn require(&self, met: bool, otherwise: &str) -> Result<()> {
        let unmet =
            Rejection::new(Reason::Unmet, format!("{:?} is not met: {otherwise}", self.text));
        if met { Ok(()) } else { Err(unmet.of_claim("--expect")) }
    }

    /// With the number of `all` pixels, the value is a percentage of that.
    fn check_total(&self, total: Option<u64>, is_lower: bool, all: Option<u64>) -> Result<()> {
        let bound = all.map_or(self.value.clone(), |all| self.value.clone() * all / 100u8);
        let met = total.is_some_and(|n| if is_lower { n >= bound } else { n <= bound });
        let found = total.map_or("holds no audit that counts them".to_owned(), |n| {
            format!(
                "claims {n} such pixels{}",
                all.map_or(String::new(), |all| format!(" of {all}"))
            )
        });
        self.require(met, &format!("the bundle {found}"))
    }

    /// Where a reader could take it to say more than this bundle proves, says what does meet it.
    pub fn caution(&self, bundle: &Bundle) -> Option<String> {
        if let Side::Total { is_lower: false, .. } = self.side
            && self.text.trim_start().starts_with("glitch")
        {
            let audit = bundle.manifest.claims.audit.as_ref()?;
            let others = audit.wrong.checked_sub(audit.glitch?).filter(|others| *others > 0)?;
            let why = "only the maker of the bundle can say that it looked for more";
            return Some(format!(
                "{:?} counts the glitches that are proved, and {others} other pixels are wrong: {why}",
                self.text
            ));
        }
        let is_about_k = self.meant(bundle).is_some_and(|Measured(name, _)| name == K);
        (is_about_k && self.check(bundle).is_ok() && self.sets.contains(&M)).then(|| {
            let subject = statement::subject(&bundle.manifest.subject);
            format!("{:?} is met by {subject}, and not by M: area(M) asks about M", self.text)
        })
    }
}
