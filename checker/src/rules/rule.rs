//! The table of rules: their names, and the theorems that they rest on.

use mandelcert_certs::Witness;
use serde::{Deserialize, Serialize};

use super::theorem::Theorem;

/// Each has a page in `spec/`. In the order of their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    Basin,
    Boundary,
    BoxReturn,
    CellGraph,
    CellTrap,
    ClosedCurve,
    ClosedForm,
    Component,
    Connected,
    CriticalEscape,
    Cycle,
    DiscCover,
    Escape,
    EscapeRadius,
    ExteriorDisc,
    Formula,
    Hit,
    InteriorDisc,
    Landing,
    Perturbation,
    Petals,
    PlainOrbit,
    Sample,
}

impl Rule {
    /// The rule that checks this witness.
    pub fn of(witness: &Witness) -> Rule {
        match witness {
            Witness::Escape { .. } => Rule::Escape,
            Witness::ExteriorDisc { .. } => Rule::ExteriorDisc,
            Witness::ClosedForm => Rule::ClosedForm,
            Witness::InteriorDisc { .. } => Rule::InteriorDisc,
            Witness::Formula { .. } => Rule::Formula,
            Witness::CellTrap { .. } => Rule::CellTrap,
            Witness::ClosedCurve => Rule::ClosedCurve,
            Witness::BoxReturn { .. } => Rule::BoxReturn,
            Witness::Landing { .. } => Rule::Landing,
            Witness::Basin { .. } => Rule::Basin,
        }
    }

    pub fn name(self) -> &'static str {
        self.row().0
    }

    /// A rule with none is elementary, but for `landing` and `basin`, which rest on other rules.
    pub fn theorems(self) -> &'static [Theorem] {
        self.row().1
    }

    fn row(self) -> (&'static str, &'static [Theorem]) {
        use Theorem::{
            AreaFormula, Bieberbach, Boettcher, Chernoff, Connected, CriticalPoint, Dichotomy,
            Disconnected, Escape, Green, Harnack, Hyperbolic, Koebe, MaximumPrinciple, Montel,
            Multiplier, MultiplierPolynomials, Parabolic, RandomFunction, Rouche, SchwarzPick,
        };
        match self {
            Rule::Basin => ("basin", &[]),
            Rule::Boundary => ("boundary", &[Escape, Green, Harnack]),
            Rule::BoxReturn => ("box-return", &[]),
            Rule::CellGraph => {
                ("cell-graph", &[Escape, CriticalPoint, Dichotomy, SchwarzPick, Montel, Hyperbolic])
            }
            Rule::CellTrap => ("cell-trap", &[Dichotomy]),
            Rule::ClosedCurve => ("closed-curve", &[Escape, MaximumPrinciple]),
            Rule::ClosedForm => ("closed-form", &[Escape, AreaFormula, CriticalPoint]),
            Rule::Component => ("component", &[Rouche, AreaFormula, Multiplier, CriticalPoint]),
            Rule::Connected => ("connected", &[Escape, CriticalPoint, Parabolic, Connected]),
            Rule::CriticalEscape => ("critical-escape", &[Escape, Disconnected]),
            Rule::Cycle => ("cycle", &[SchwarzPick, Montel]),
            Rule::DiscCover => ("disc-cover", &[Escape, Boettcher, Bieberbach]),
            Rule::Escape => ("escape", &[Escape]),
            Rule::EscapeRadius => ("escape-radius", &[]),
            Rule::ExteriorDisc => ("exterior-disc", &[Escape, Boettcher, Koebe]),
            Rule::Formula => ("formula", &[Rouche, CriticalPoint, MultiplierPolynomials]),
            Rule::Hit => {
                ("hit", &[Rouche, AreaFormula, Multiplier, CriticalPoint, Chernoff, RandomFunction])
            }
            Rule::InteriorDisc => {
                ("interior-disc", &[Multiplier, Koebe, CriticalPoint, SchwarzPick])
            }
            Rule::Landing => ("landing", &[]),
            Rule::Perturbation => ("perturbation", &[]),
            Rule::Petals => ("petals", &[]),
            Rule::PlainOrbit => ("plain-orbit", &[]),
            Rule::Sample => ("sample", &[Escape, Chernoff, RandomFunction]),
        }
    }
}

impl std::fmt::Display for Rule {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.pad(self.name())
    }
}
