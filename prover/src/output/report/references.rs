//! Where a reader finds the theorems that a bundle rests on, and the list of the works cited.

use std::collections::BTreeSet;

use mandelcert_check::internal::{Rule, Theorem};

use super::{
    html::Html,
    works::{
        AHLFORS, BRAAMS, CARLESON_GAMELIN, DUREN, IRVING_RAY, MATHLIB, MILNOR_BOOK, MILNOR_ORBITS,
        MITZENMACHER_UPFAL, ORSAY_NOTES, PLANET_MATH, STEPHENSON, TAU_CETI, WEBER, Work,
    },
};

/// A work, and the place in it.
type Source = (Work, &'static str);

/// In the order in which a verdict lists them.
pub fn theorems_of<'a>(rules: impl Iterator<Item = &'a Rule>) -> BTreeSet<Theorem> {
    rules.flat_map(|rule| rule.theorems()).copied().collect()
}

pub fn theorem_item(theorem: Theorem) -> Html {
    let places: Vec<String> =
        sources(theorem).iter().map(|(work, place)| format!("{} ({place})", work.name)).collect();
    let see: String = match theorem {
        Theorem::Escape => "The proof is in mandelcert's specification.".to_owned(),
        _ if places.is_empty() => String::new(),
        _ => format!("See {}.", places.join("; ")),
    };
    let values = [("statement", Html::text(theorem.statement())), ("see", Html::text(see))];
    Html::fill("<li>{{statement}}. <small>{{see}}</small></li>\n", &values)
}

/// The works behind these theorems and the `others`, once each. Empty if there are none.
pub fn section(theorems: &BTreeSet<Theorem>, others: Vec<Work>) -> Html {
    let mut works: Vec<Work> = others;
    for theorem in theorems {
        works.extend(sources(*theorem).iter().map(|source| source.0));
    }
    if works.is_empty() {
        return Html::default();
    }
    works.sort_by_key(|work| work.name.to_lowercase());
    works.dedup();
    let entry = |work: &Work| {
        let values = [("name", Html::text(work.name)), ("reference", Html::text(work.reference))];
        Html::fill("<dt>{{name}}</dt>\n<dd>{{reference}}</dd>\n", &values)
    };
    let entries: Html = works.iter().map(entry).collect();
    Html::fill(include_str!("templates/references.html"), &[("works", entries)])
}

/// These follow the table of theorems in `spec/trusted-base.md`.
fn sources(theorem: Theorem) -> &'static [Source] {
    match theorem {
        Theorem::Escape | Theorem::RandomFunction => &[],
        Theorem::Rouche => &[(TAU_CETI, "rouche"), (AHLFORS, "ch. 4, §5.2")],
        Theorem::AreaFormula => &[(TAU_CETI, "volume_image_eq_lintegral_enorm_deriv_sq")],
        Theorem::Multiplier => &[(MILNOR_ORBITS, "§6, Theorem 6.5")],
        Theorem::Boettcher => &[(IRVING_RAY, "bottcherHomeomorph"), (CARLESON_GAMELIN, "ch. VIII")],
        Theorem::Koebe => &[
            (WEBER, "Theorem 7.5.8 and Corollary 7.5.7"),
            (PLANET_MATH, "the first theorem"),
            (IRVING_RAY, "koebe_quarter"),
            (BRAAMS, "Complex.distortion_le_of_class_S"),
            (DUREN, "ch. 2"),
        ],
        Theorem::Bieberbach => {
            &[(WEBER, "Theorem 7.5.6"), (IRVING_RAY, "bieberbach"), (DUREN, "ch. 2")]
        }
        Theorem::CriticalPoint => &[(MILNOR_BOOK, "Theorem 8.6")],
        Theorem::Parabolic => &[(MILNOR_BOOK, "§10")],
        Theorem::Dichotomy => &[(ORSAY_NOTES, "ch. VIII, Proposition 1")],
        Theorem::Connected | Theorem::Disconnected => &[(MILNOR_BOOK, "Theorem 9.5")],
        Theorem::SchwarzPick => &[(MILNOR_BOOK, "§2")],
        Theorem::Montel => {
            &[(TAU_CETI, "montel"), (MATHLIB, "AnalyticOnNhd.is_constant_or_isOpen")]
        }
        Theorem::Hyperbolic => &[(MILNOR_BOOK, "§19")],
        Theorem::MultiplierPolynomials => &[(STEPHENSON, "pp. 416-420")],
        Theorem::MaximumPrinciple => &[(MATHLIB, "Complex.norm_le_of_forall_mem_frontier_norm_le")],
        Theorem::Green => &[(MILNOR_BOOK, "§9"), (CARLESON_GAMELIN, "ch. VIII")],
        Theorem::Harnack => &[(TAU_CETI, "harnack_inequality_center"), (AHLFORS, "ch. 6, §3.2")],
        Theorem::Chernoff => &[(MITZENMACHER_UPFAL, "Theorems 4.4 and 4.5")],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_theorem_that_we_prove_and_the_assumption_have_no_source() {
        let index = include_str!("../../../../spec/README.md").split("| rule |").nth(1).unwrap();
        let names = index.lines().filter_map(|line| line.strip_prefix("| [")?.split(']').next());
        let rules: Vec<Rule> =
            names.map(|name| serde_json::from_value(name.into()).unwrap()).collect();
        let mut theorems: BTreeSet<Theorem> = theorems_of(rules.iter());
        theorems.retain(|theorem| sources(*theorem).is_empty());
        assert_eq!(theorems, BTreeSet::from([Theorem::Escape, Theorem::RandomFunction]));
    }
}
