use mandelcert_certs::{Witness, number::Big, witness::Disc};
use mandelcert_tests::Forgery;

const P: u32 = 48;
const ONE: i64 = 1 << P;
const RABBIT: &str = "-0.122561+0.744862i";
const NO_ROOT: &str = "formula: the disc is not shown to hold a root";
const NOT_ATTRACTING: &str = "formula: the disc holds multipliers that are not attracting";

fn inside(region: &str, period: u32, disc: [i64; 3]) -> Forgery {
    let [re, im, radius] = disc.map(|units| Big(units.into()));
    let root = Disc { re, im, radius };
    super::tiles::inside(region, Witness::Formula { precision: P, period, root })
}

/// The product of the points of the attracting cycle, from the orbit and not from the formula.
fn product([a, b]: [f64; 2], period: usize) -> [i64; 2] {
    let orbit =
        std::iter::successors(Some([a, b]), |[x, y]| Some([x * x - y * y + a, 2.0 * x * y + b]));
    let times = |[s, t]: [f64; 2], [x, y]: [f64; 2]| [s * x - t * y, s * y + t * x];
    orbit.skip(4000).take(period).fold([1.0, 0.0], times).map(|t| (t * ONE as f64) as i64)
}

#[test]
fn the_polynomials_give_the_multiplier_and_no_other_root() {
    for (c, period) in [([-0.1, 0.7], 3), ([-1.76, 0.003], 3), ([0.3, 0.52], 4), ([-1.3, 0.03], 4)]
    {
        let (region, [re, im]) = (format!("{},{}", c[0], c[1]), product(c, period as usize));
        let radius = ONE >> 24;
        inside(&region, period, [re + radius / 100 * 99, im, radius]).check().unwrap();
        inside(&region, period, [re + radius / 100 * 101, im, radius]).rejected(NO_ROOT);
    }
}

#[test]
fn a_root_that_is_not_attracting() {
    // At c = -2 the cycles of period 3 have the multipliers 8 and -8, so u = 1 is a root.
    inside("-2", 3, [ONE, 0, ONE >> 24]).rejected(NOT_ATTRACTING);
    // At c = -5/4 the cycle of period 4 has the multiplier 1.
    inside("-1.25", 4, [ONE / 16, 0, ONE >> 24]).rejected(NOT_ATTRACTING);
    // max|U| is 3 more than the radius.
    for (c, period) in [(RABBIT, 3), ("0.282271+0.530061i", 4)] {
        inside(c, period, [0, 0, (ONE >> period) - 4]).check().unwrap();
        inside(c, period, [0, 0, (ONE >> period) - 3]).rejected(NOT_ATTRACTING);
    }
}

#[test]
fn a_root_only_for_the_tile_s_centre() {
    inside("[-0.13,-0.11]+[0.74,0.75]i", 3, [0, 0, ONE / 9]).check().unwrap();
    inside("[-0.23,-0.01]+[0.74,0.75]i", 3, [0, 0, ONE / 9]).rejected(NO_ROOT);
}

#[test]
fn a_period_with_no_formula() {
    for period in [0, 2, 5, u32::MAX] {
        inside(RABBIT, period, [0, 0, ONE / 99]).rejected("formula: there is a formula only for");
    }
}

#[test]
fn a_number_whose_bits_could_not_be_counted() {
    let with = |bits: u32| {
        let [re, im, radius] = [rug::Integer::from(1) << (bits - 1), 0.into(), 1.into()].map(Big);
        let root = Disc { re, im, radius };
        super::tiles::inside(RABBIT, Witness::Formula { precision: P, period: 3, root })
    };
    with(1 << 25).rejected(NOT_ATTRACTING);
    with((1 << 25) + 1).rejected("the part is cut short, or holds an unknown value");
}

#[test]
fn a_radius_that_is_not_positive() {
    inside(RABBIT, 3, [0, 0, 1]).rejected(NO_ROOT);
    for radius in [0, -ONE] {
        inside(RABBIT, 3, [0, 0, radius]).rejected("formula: the radius is not positive");
    }
}
