//! The textbook theorems that rules rest on. `spec/trusted-base.md` gives the references.

/// In the order in which a verdict lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Theorem {
    Escape,
    Rouche,
    AreaFormula,
    Multiplier,
    Boettcher,
    Koebe,
    Bieberbach,
    CriticalPoint,
    Parabolic,
    Dichotomy,
    Connected,
    Disconnected,
    SchwarzPick,
    Montel,
    Hyperbolic,
    MultiplierPolynomials,
    MaximumPrinciple,
    Green,
    Harnack,
    Chernoff,
    /// No theorem, but listed with them, since a verdict rests on it as well.
    RandomFunction,
}

impl Theorem {
    pub fn statement(self) -> &'static str {
        match self {
            Theorem::Escape => "An orbit that passes the escape radius tends to infinity",
            Theorem::Rouche => "Rouché's theorem",
            Theorem::AreaFormula => "The area formula for a conformal map of the unit disc",
            Theorem::Multiplier => {
                "The multiplier maps each hyperbolic component conformally onto the unit disc \
                 (Douady, Hubbard, Sullivan)"
            }
            Theorem::Boettcher => {
                "The Böttcher map takes the complement of M conformally onto that of the closed \
                 unit disc (Douady, Hubbard)"
            }
            Theorem::Koebe => "Koebe's distortion and quarter theorems",
            Theorem::Bieberbach => {
                "Bieberbach's bound on the second coefficient of a univalent map"
            }
            Theorem::CriticalPoint => "Every attracting cycle attracts a critical point (Fatou)",
            Theorem::Parabolic => "Every parabolic cycle attracts a critical point (Fatou)",
            Theorem::Connected => "K is connected if it holds every critical point (Fatou, Julia)",
            Theorem::Dichotomy => {
                "K is connected if c is in M, and otherwise a Cantor set (Fatou, Julia)"
            }
            Theorem::Disconnected => "K is disconnected if a critical point escapes (Fatou, Julia)",
            Theorem::SchwarzPick => "The Schwarz-Pick lemma",
            Theorem::Montel => "Montel's theorem and the open mapping theorem",
            Theorem::Hyperbolic => {
                "If every critical point tends to an attracting cycle, so does every interior \
                 point of K (Fatou)"
            }
            Theorem::MultiplierPolynomials => {
                "The multiplier polynomials of periods 3 and 4 (Stephenson)"
            }
            Theorem::MaximumPrinciple => "The maximum principle",
            Theorem::Green => {
                "The rate of escape is a positive harmonic function outside the set (Douady, Hubbard)"
            }
            Theorem::Harnack => "Harnack's inequality",
            Theorem::Chernoff => "Chernoff's bound, for the sampled bound alone",
            Theorem::RandomFunction => {
                "An assumption and not a theorem, for the sampled bound alone: BLAKE3 behaves as a \
                 random function"
            }
        }
    }
}
