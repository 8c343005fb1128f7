//! Bounds as decimals, rounded outward.

use mandelcert_certs::{
    Claims,
    manifest::{Area, ERROR_BITS, SampledArea},
};
use mandelcert_check::internal::Derived;
use rug::{Integer, Rational, ops::Pow};

pub fn down(value: &Rational, places: u32) -> String {
    written(scaled(value, places).floor(), places)
}

pub fn up(value: &Rational, places: u32) -> String {
    written(scaled(value, places).ceil(), places)
}

/// The claims `area` and `sampled_area`, as strong as these facts allow.
pub fn bounds(derived: &Derived) -> Claims {
    let sampled = |bound| SampledArea { upper: up(bound, 10), error_bits: ERROR_BITS };
    Claims {
        area: area(derived.lower.as_ref(), derived.upper.as_ref()),
        sampled_area: derived.sampled_upper.as_ref().map(sampled),
        ..Claims::default()
    }
}

/// Ten places, and more where the larger bound would keep under eight digits.
pub fn area(lower: Option<&Rational>, upper: Option<&Rational>) -> Option<Area> {
    let largest = upper.or(lower)?;
    let halvings =
        largest.denom().significant_bits().saturating_sub(largest.numer().significant_bits());
    let places = (8 + halvings * 31 / 100).max(10);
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
