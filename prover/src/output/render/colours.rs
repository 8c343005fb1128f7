//! The inside is deep and cool, the outside light and warm, and gray is kept for the unknown.

use mandelcert_check::internal::{Colour, Rule};

pub const WHITE: Colour = [255; 3];
pub const BLACK: Colour = [0; 3];
/// A pixel that provably meets the boundary, where that is not to stand out.
pub const INK: Colour = [92, 20, 28];
/// The ring about a classified point.
pub const RING: Colour = [255, 0, 200];

/// An inside pixel of which no more is known.
pub const INSIDE: Colour = [14, 18, 40];
/// For periods or basins, in rising order.
pub const CLASSES: [Colour; 10] = [
    [20, 44, 110],
    [24, 110, 205],
    [0, 150, 120],
    [120, 56, 200],
    [40, 190, 235],
    [70, 170, 40],
    [200, 70, 200],
    [0, 88, 90],
    [150, 150, 255],
    [90, 225, 170],
];
/// For those that are left over.
pub const OTHER_CLASS: Colour = [84, 16, 96];

/// From far outside to near the set.
pub const GLOW: [Colour; 5] =
    [[255, 253, 246], [255, 243, 205], [255, 216, 130], [252, 170, 70], [240, 120, 40]];

/// The colour of a rule, by whether it proved the pixel inside.
pub fn of_rule(rule: Rule, inside: bool) -> Colour {
    match (rule, inside) {
        (Rule::ClosedForm | Rule::CellGraph, true) => CLASSES[0],
        (Rule::InteriorDisc | Rule::Landing, true) => CLASSES[1],
        (Rule::Basin, true) => CLASSES[2],
        (Rule::CellTrap, true) => CLASSES[9],
        (Rule::Formula, true) => CLASSES[4],
        (Rule::ClosedCurve, true) => CLASSES[3],
        (Rule::BoxReturn, true) => CLASSES[5],
        (_, true) => OTHER_CLASS,
        (Rule::EscapeRadius, false) => WHITE,
        (Rule::ExteriorDisc | Rule::CellGraph, false) => GLOW[1],
        (Rule::Landing | Rule::DiscCover, false) => GLOW[2],
        (_, false) => GLOW[3],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::canvas::ramp;

    #[test]
    fn no_proved_colour_is_near_the_unknown_gray() {
        let glow = (0..=100).map(|k| ramp(&GLOW, f64::from(k) / 100.0));
        for colour in glow.chain(CLASSES).chain([INSIDE, OTHER_CLASS, INK]) {
            assert!(colour.iter().any(|channel| channel.abs_diff(128) > 70), "{colour:?}");
        }
    }
}
