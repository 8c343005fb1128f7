//! Points of a cover near the boundary of M, against Bieberbach's disc in doubles.

use mandelcert_certs::Tile;
use rug::Rational;

use super::run;
use crate::forgeries::{
    disc_cover::{by_the_formula, window},
    exterior_disc::tile_at,
};

const NEAR_THE_BOUNDARY: [(&str, &str); 6] = [
    ("0", "1"),
    ("-2", "0"),
    ("0.2501", "0"),
    ("-0.75", "0.1"),
    ("-0.74364388", "0.1318259"),
    ("-0.10109636", "0.95628651"),
];

#[test]
fn disc_cover() {
    run("disc-cover", |dice| {
        let (re, im) = dice.pick(&NEAR_THE_BOUNDARY);
        let tile = tile_at(1 + dice.below(24) as u32, re, im);
        let level = dice.below(8) as u32;
        let [x, y] = [(); 2].map(|()| dice.below(1 << level) as u64);
        let point = Tile { level, x, y };

        let mut forged = window(tile, &[point]);
        // A point of M spends all the steps that it is given.
        forged.manifest.files[0].steps = 1 << 13;
        let answer = super::either(&forged)?;
        let too_many = Rational::from(by_the_formula(tile, point, 1.0) + 1);
        super::assert_upper_is_above(
            &forged,
            &answer,
            &(16u8 - (too_many >> (2 * tile.level + 11))),
        );
        answer
    });
}
