use mandelcert_tests::exact;
use rug::{Integer, Rational};

use crate::forgeries::component::{bundle, disc};

/// Centres, and numbers just above the areas with their mirror images: 3 pi/8, pi/16, and what
/// Irving's sums for periods 3 and 4 leave once the others of that period are taken at order 2.
const KNOWN: [(u32, &str, &str, &str); 6] = [
    (1, "0", "0", "1.1780972451"),
    (2, "-1", "0", "0.1963495409"),
    (3, "-1.7548776662466927", "0", "0.000407"),
    (3, "-0.12256116687665362", "0.74486176661974424", "0.0561367"),
    (4, "-1.3107026413368328", "0", "0.0109470"),
    (4, "0.28227139076691388", "0.53006061757852529", "0.0121660"),
];

#[test]
fn component() {
    super::run("component", |dice| {
        let mut witnesses = Vec::new();
        for _ in 0..1 + dice.below(2) {
            let (period, re, im, _) = dice.pick(&KNOWN);
            let mut witness = disc(period, re, im, 2 + dice.below(52) as u32);
            witness.order = 1 + dice.below(4) as u32;
            match dice.below(7) {
                0 => witness.period = dice.near(period.into()) as u32,
                1 => witness.re = dice.nudged(&witness.re, &Integer::from(3)),
                2 => witness.im = dice.nudged(&witness.im, &Integer::from(9)),
                3 => witness.im = -witness.im,
                4 => witness.precision = 120,
                _ => (),
            }
            witnesses.push(witness);
        }
        witnesses.sort_by_key(|witness| witness.period);
        let parts: Vec<_> = witnesses.chunks(1 + dice.below(2)).collect();
        let forged = bundle(&parts);
        let answer = super::either(&forged)?;
        // Each known centre counts once, if some disc of its period holds it.
        let held = KNOWN.iter().filter(|(period, re, im, _)| {
            witnesses.iter().any(|witness| {
                let offset = |x: &str, at: &Integer| ((exact(x) << witness.exponent) - at).square();
                witness.period == *period && offset(re, &witness.re) + offset(im, &witness.im) < 2
            })
        });
        let areas: Vec<Rational> = held.map(|known| exact(known.3)).collect();
        assert_eq!(areas.len(), witnesses.len(), "{witnesses:?}");
        super::assert_lower_is_below(&forged, &answer, &areas.into_iter().sum());
        answer
    });
}
