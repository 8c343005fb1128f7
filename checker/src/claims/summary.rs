//! The text and the JSON keys for claims that follow from some facts.
//!
//! A summary is only as good as those facts, which may come from receipts. It becomes a `Verdict`
//! only where the checker has derived them all itself.

use std::collections::{BTreeMap, BTreeSet};

use mandelcert_certs::manifest::{Bailout, Claims, Julia, Region, Subject};
use rug::Rational;
use serde::Serialize;

use super::{
    confirm::{confirm, provable},
    statement::{self, Measured},
};
use crate::{
    bundle::directory::Bundle,
    derive::{checking::Progress, derived::Derived},
    options::Options,
    rejection::Result,
    rules::{rule::Rule, theorem::Theorem},
};

/// What a manifest says, whether or not it is true.
#[derive(Clone, Debug, Serialize)]
pub struct Claimed {
    digest: String,
    subject: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    julia: Option<Julia>,
    #[serde(flatten)]
    region: Option<Region>,
    #[serde(flatten)]
    bailout: Option<Bailout>,
    #[serde(flatten)]
    claims: Claims,
    #[serde(skip_serializing_if = "Option::is_none")]
    area_of: Option<&'static str>,
    statement: Vec<String>,
}

impl Claimed {
    pub fn of(Bundle { manifest, digest, .. }: &Bundle) -> Claimed {
        let (subject, julia) = match &manifest.subject {
            Subject::Mandelbrot => ("mandelbrot", None),
            Subject::Julia(julia) => ("julia", Some(julia.clone())),
        };
        Claimed {
            digest: digest.clone(),
            subject,
            julia,
            region: manifest.region.clone(),
            bailout: manifest.bailout.clone(),
            claims: manifest.claims.clone(),
            area_of: manifest.claims.area.as_ref().map(|_| Measured::of(manifest).name()),
            statement: statement::lines(manifest),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    claimed: Claimed,
    rules: BTreeMap<Rule, u64>,
    theorems: Vec<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub not_covered: Vec<String>,
    #[serde(skip)]
    lower: Option<Rational>,
    #[serde(skip)]
    upper: Option<Rational>,
    #[serde(skip)]
    sampled_upper: Option<Rational>,
}

impl Summary {
    /// The whole check: derives the facts from the bundle's files, and confirms its claims.
    pub fn check(
        bundle: &Bundle,
        options: &Options,
        progress: Progress,
    ) -> Result<(Derived, Self)> {
        let check = || {
            let derived = Derived::of(bundle, options, progress)?;
            let summary = Summary::of(bundle, &provable(bundle, &derived)?, &derived)?;
            Ok((derived, summary))
        };
        check().map_err(|why| bundle.explain(why))
    }

    /// Confirms the manifest's claims against the facts, and the claims that those allow.
    pub fn of(bundle: &Bundle, provable: &Claims, derived: &Derived) -> Result<Summary> {
        let manifest = &bundle.manifest;
        confirm(&manifest.claims, provable, derived)?;
        let rules = derived.ledger.rules.clone();
        let theorems: BTreeSet<Theorem> =
            rules.keys().flat_map(|x| x.theorems()).copied().collect();
        Ok(Summary {
            claimed: Claimed::of(bundle),
            rules,
            theorems: theorems.into_iter().map(Theorem::statement).collect(),
            not_covered: bundle.not_covered(),
            lower: derived.lower.clone(),
            upper: derived.upper.clone(),
            sampled_upper: derived.sampled_upper.clone(),
        })
    }

    /// What the word `valid` means for these claims.
    pub fn meaning(&self) -> &'static str {
        match self.sampled_upper() {
            Some(_) => "every claim holds, the sampled one only with high probability",
            None => "every claim holds",
        }
    }

    pub fn digest(&self) -> &str {
        &self.claimed.digest
    }

    pub fn area_of(&self) -> Option<&str> {
        self.claimed.area_of
    }

    pub fn lower(&self) -> Option<&Rational> {
        self.claimed.area_of.and(self.lower.as_ref())
    }

    pub fn upper(&self) -> Option<&Rational> {
        self.claimed.area_of.and(self.upper.as_ref())
    }

    pub fn sampled_upper(&self) -> Option<&Rational> {
        self.claimed.claims.sampled_area.as_ref().and(self.sampled_upper.as_ref())
    }

    pub fn statement(&self) -> &[String] {
        &self.claimed.statement
    }

    pub fn theorems(&self) -> &[&'static str] {
        &self.theorems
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
