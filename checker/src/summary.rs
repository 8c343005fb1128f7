//! The text and the JSON keys for claims that follow from some facts.
//!
//! A summary is only as good as those facts, which may come from receipts. It becomes a `Verdict`
//! only where the checker has derived them all itself.

use std::collections::{BTreeMap, BTreeSet};

use mandelcert_certs::{
    Claims, Family, Fraction, Julia, Quotient, Region, Subject,
    manifest::{Bailout, Lattice},
};
use rug::Rational;
use serde::Serialize;

use crate::{
    bundle::Bundle,
    claims::confirm::confirm,
    derive::{Derived, Watch},
    options::Options,
    rejection::Result,
    rules::{Rule, theorem::Theorem},
};

/// What a manifest says, whether or not it is true.
#[derive(Clone, Debug, Serialize)]
pub struct Claimed {
    pub digest: String,
    subject: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    julia: Option<Julia>,
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<Family>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rational: Option<Quotient>,
    #[serde(flatten)]
    region: Option<Region>,
    #[serde(flatten)]
    bailout: Option<Bailout>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lattice: Option<Lattice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tolerance: Option<Fraction>,
    #[serde(flatten)]
    claims: Claims,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area_of: Option<&'static str>,
    pub statement: Vec<String>,
}

impl Claimed {
    pub fn of(bundle: &Bundle) -> Claimed {
        let Bundle { manifest, kind, digest, .. } = bundle;
        let (subject, julia, family, rational) = match &manifest.subject {
            Subject::Mandelbrot => ("mandelbrot", None, None, None),
            Subject::Julia(julia) => ("julia", Some(julia.clone()), None, None),
            Subject::Family(family) => ("family", None, Some(family.clone()), None),
            Subject::Rational(f) => ("rational", None, None, Some(f.clone())),
        };
        Claimed {
            digest: digest.clone(),
            subject,
            julia,
            family,
            rational,
            region: manifest.region.clone(),
            bailout: manifest.bailout.clone(),
            lattice: manifest.lattice.clone(),
            tolerance: manifest.tolerance.clone(),
            claims: manifest.claims.clone(),
            area_of: manifest.claims.area.as_ref().and(kind.get().measured()).map(|set| set.0),
            statement: bundle.statement(),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub claimed: Claimed,
    rules: BTreeMap<Rule, u64>,
    pub theorems: Vec<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub not_covered: Vec<String>,
    /// The exact bounds. Those on the area are here only if one is claimed, and so is each sampled one.
    #[serde(skip)]
    pub lower: Option<Rational>,
    #[serde(skip)]
    pub upper: Option<Rational>,
    #[serde(skip)]
    pub sampled_lower: Option<Rational>,
    #[serde(skip)]
    pub sampled_upper: Option<Rational>,
}

impl Summary {
    /// The whole check: derives the facts from the bundle's files, and confirms its claims.
    pub fn check(bundle: &Bundle, options: &Options, watch: &dyn Watch) -> Result<(Derived, Self)> {
        let check = || {
            let derived = bundle.derive(options, watch)?;
            let provable = bundle.kind.get().provable(bundle.files(), &derived)?;
            Summary::of(bundle, &provable, &derived).map(|summary| (derived, summary))
        };
        check().map_err(|why| bundle.explain(why))
    }

    /// Confirms the manifest's claims against the facts, and the claims that those allow.
    pub fn of(bundle: &Bundle, provable: &Claims, derived: &Derived) -> Result<Summary> {
        let claims = &bundle.manifest.claims;
        confirm(claims, provable, derived)?;
        let rules = derived.ledger.rules.clone();
        let theorems: BTreeSet<Theorem> =
            rules.keys().flat_map(|x| x.theorems()).copied().collect();
        Ok(Summary {
            claimed: Claimed::of(bundle),
            rules,
            theorems: theorems.into_iter().map(Theorem::statement).collect(),
            not_covered: bundle.not_covered(),
            lower: claims.area.as_ref().and(derived.lower.clone()),
            upper: claims.area.as_ref().and(derived.upper.clone()),
            sampled_lower: claims.sampled_lower().and(derived.sampled_lower.clone()),
            sampled_upper: claims.sampled_upper().and(derived.sampled_upper.clone()),
        })
    }

    /// What the word `valid` means for these claims.
    pub fn meaning(&self) -> &'static str {
        match self.sampled_lower.as_ref().or(self.sampled_upper.as_ref()) {
            Some(_) => "every claim holds, the sampled one only with high probability",
            None => "every claim holds",
        }
    }
}

impl std::fmt::Display for Summary {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.claimed.statement.iter().try_for_each(|line| writeln!(out, "  {line}"))?;
        writeln!(out, "digest: {}", self.claimed.digest)?;
        let rules: Vec<_> = self.rules.iter().map(|(rule, n)| format!("{rule} {n}")).collect();
        writeln!(out, "rules: {}", rules.join(", "))?;
        self.theorems.iter().try_for_each(|theorem| writeln!(out, "rests on: {theorem}"))?;
        self.not_covered.iter().try_for_each(|name| writeln!(out, "not covered: the file {name}"))
    }
}
