//! Bounds as decimals, rounded outward.

use mandelcert_certs::{
    Claims, Rect,
    claims::{
        Area, Bounds, Component, Cycle, Decimals, ERROR_BITS, Location, Lower, SampledArea, Upper,
    },
};
use mandelcert_check::internal::{Derived, ProvedComponent, ProvedCycle};
use rug::{Integer, Rational, ops::Pow};

use crate::numeric::log2;

pub fn down(value: &Rational, places: u32) -> String {
    written(scaled(value, places).floor(), places)
}

pub fn up(value: &Rational, places: u32) -> String {
    written(scaled(value, places).ceil(), places)
}

/// The claims that are bounds, as strong as these facts allow.
pub fn bounds(derived: &Derived) -> Claims {
    let lower = derived.sampled_lower.as_ref().map(|bound| down(bound, 10));
    let upper = derived.sampled_upper.as_ref().map(|bound| up(bound, 10));
    let is_sampled = lower.is_some() || upper.is_some();
    Claims {
        area: area(derived.lower.as_ref(), derived.upper.as_ref()),
        sampled_area: is_sampled.then_some(SampledArea { lower, upper, error_bits: ERROR_BITS }),
        distance: derived.distance_squared.as_ref().map(distance),
        cycles: derived.cycles.as_ref().map(|all| all.iter().map(cycle).collect()),
        ..Claims::default()
    }
}

fn distance([least, most]: &[Rational; 2]) -> Bounds {
    let places = places(least, 2);
    let root = |square: &Rational| scaled(square, 2 * places).floor().numer().clone().sqrt();
    Bounds {
        lower: written(root(least).into(), places),
        upper: written((root(most) + 1u8).into(), places),
    }
}

fn cycle(ProvedCycle { kind, period, point, multiplier, area }: &ProvedCycle) -> Cycle {
    let within = |rect: &Rect| {
        // A point that is very near 0, and is not 0, still gets some digits.
        let sizes =
            [&rect.re, &rect.im].map(|[least, greatest]| least.clone().max(-greatest.clone()));
        let size = sizes.into_iter().max().filter(|size| *size > 0);
        let digits = size.map_or(10, |size| places(&size, 1)) + 2;
        let [re, im] = [&rect.re, &rect.im].map(|[a, b]| [down(a, digits), up(b, digits)]);
        Location::Within(Decimals { re, im })
    };
    let bounds = |[least, most]: &[Rational; 2]| {
        let digits = if *most == 0 { 10 } else { places(most, 1) };
        Bounds { lower: down(least, digits), upper: up(most, digits) }
    };
    Cycle {
        kind: *kind,
        period: *period,
        point: point.as_ref().map_or(Location::Infinity, within),
        multiplier: Upper { upper: up(multiplier, places(&(1u8 - multiplier.clone()), 1)) },
        area: area.as_ref().map(bounds),
    }
}

/// The claim about a component, or about its mirror image.
pub fn component(proved: &ProvedComponent, is_mirrored: bool) -> Component {
    let centre = if is_mirrored { proved.centre.conjugate() } else { proved.centre.clone() };
    let (digits, Rect { re, im }) = (digits_of_centre(&centre), &centre);
    let side = |[least, greatest]: &[Rational; 2]| match least == greatest && *least == 0 {
        true => ["0", "0"].map(String::from),
        false => [down(least, digits), up(greatest, digits)],
    };
    Component {
        period: proved.period,
        centre: Decimals { re: side(re), im: side(im) },
        area: Lower { lower: down(&proved.area, places(&proved.area, 1) + 4) },
    }
}

/// The most decimal places whose unit is far wider than the rectangle.
pub fn digits_of_centre(centre: &Rect) -> u32 {
    ((-log2(&centre.extent()[0]) - 8).max(4) * 30_103 / 100_000) as u32
}

/// Ten places, and more where the `root` of this number would keep under eight digits.
pub fn places(power: &Rational, root: u32) -> u32 {
    let halvings =
        power.denom().significant_bits().saturating_sub(power.numer().significant_bits());
    (8 + halvings / root * 31 / 100).max(10)
}

pub fn area(lower: Option<&Rational>, upper: Option<&Rational>) -> Option<Area> {
    let places = places(upper.or(lower)?, 1);
    Some(Area {
        lower: lower.map(|bound| down(bound, places)),
        upper: upper.map(|bound| up(bound, places)),
    })
}

fn scaled(value: &Rational, places: u32) -> Rational {
    value.clone() * Integer::from(10).pow(places)
}

fn written(units: Rational, places: u32) -> String {
    let (sign, places) = (if units < 0 { "-" } else { "" }, places as usize);
    let digits = units.abs().to_string();
    let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = padded.split_at(padded.len() - places);
    format!("{sign}{whole}.{fraction}")
}

#[cfg(test)]
mod tests {
    use mandelcert_certs::number::decimal;

    use super::*;

    #[test]
    fn printed_bounds_enclose_the_exact_ones() {
        for (n, d) in [(2u64, 3u64), (1, 3), (1, 10), (0, 1), (16, 1), (1, 7_000_000_000_000_000)] {
            let exact = Rational::from((n, d));
            let area = area(Some(&exact), Some(&exact)).unwrap();
            let [lower, upper] = [area.lower, area.upper].map(|x| decimal(&x.unwrap()).unwrap());
            assert!(lower <= exact && exact <= upper);
            assert!((upper - lower) * 1_000_000 <= exact);
        }
        assert_eq!(down(&Rational::from((2, 3)), 10), "0.6666666666");
        assert_eq!(up(&Rational::from((1, 3)), 10), "0.3333333334");
    }
}
