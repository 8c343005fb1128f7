use mandelcert::internal::notation::complex;
use mandelcert_certs::{
    Julia, Rect, Region, Role, Subject, Tile, Witness, claims::Membership, number::Big,
    witness::Disc,
};
use mandelcert_check::{Kind, Limit, Options};
use mandelcert_tests::Forgery;

const P: u32 = 48;
const ONE: i64 = 1 << P;
pub const TRAP: i64 = ONE >> 24;
const DOES_NOT_FIT: &str = "interior-disc: the tile does not fit in the disc";
const NOT_INTO_ITSELF: &str = "interior-disc: the disc is not mapped into itself";

fn inside_at(precision: u32, region: &str, period: u32, disc: [i64; 3]) -> Forgery {
    let [re, im, radius] = disc.map(|units| Big(units.into()));
    let witness = Witness::InteriorDisc { precision, period, cycle: Disc { re, im, radius } };
    let region = Region { view: complex(region).unwrap(), size: None };
    let mut forgery = Forgery::new(Subject::Mandelbrot, Some(region))
        .with_leaves(Role::Tiles, &[(Tile::ROOT, witness)]);
    forgery.manifest.claims.membership = Some(Membership::Inside);
    forgery.manifest.claims.period = Some(period);
    forgery
}

pub fn inside(region: &str, period: u32, disc: [i64; 3]) -> Forgery {
    inside_at(P, region, period, disc)
}

#[test]
fn a_multiple_of_the_period() {
    for (c, period) in [("0", 1), ("-1", 2)] {
        inside(c, period, [0, 0, TRAP]).check().unwrap();
        for times in [2, 3] {
            inside(c, times * period, [0, 0, TRAP])
                .rejected("interior-disc: the cycle may return before the period");
        }
    }
}

#[test]
fn a_period_that_is_not_the_witness_s() {
    let mut forgery = inside("-1", 2, [0, 0, TRAP]);
    forgery.manifest.claims.period = Some(4);
    forgery.rejected("period: the claim does not follow");
}

#[test]
fn an_empty_witness() {
    inside("0", 0, [0, 0, TRAP]).rejected("interior-disc: the period is 0");
    for radius in [0, -TRAP] {
        inside("0", 1, [0, 0, radius]).rejected("interior-disc: the radius is not positive");
    }
}

/// 5/4 is outside M. Its fixed point 1/2 + i repels, and so makes a negative radius smaller.
#[test]
fn a_negative_radius_about_a_repelling_point() {
    inside("5/4", 1, [ONE / 2, ONE, -ONE]).rejected("interior-disc: the radius is not positive");
}

#[test]
fn a_disc_that_holds_no_attracting_point() {
    inside("-1", 1, [0, 0, TRAP]).rejected(NOT_INTO_ITSELF);
    inside("0", 1, [ONE, 0, TRAP]).rejected(NOT_INTO_ITSELF);
    inside("1/4", 1, [ONE / 2, 0, TRAP]).rejected(NOT_INTO_ITSELF);
    inside("0", 1, [0, TRAP - TRAP / 1000, TRAP]).check().unwrap();
    inside("0", 1, [0, TRAP, TRAP]).rejected(NOT_INTO_ITSELF);
    // Rounding adds 3 units to the image's radius, and 3 to the bound on its midpoint.
    inside("0", 1, [0, 0, 7]).check().unwrap();
    inside("0", 1, [0, 0, 6]).rejected(NOT_INTO_ITSELF);
}

/// For period 1, c = t/2 - t^2/4. For period 2, t = 4 (c + 1) and c = -1 - w - w^2.
#[test]
fn a_tile_just_past_koebe_s_radius() {
    let cases = [
        ("0", 1, [0, 0], "1/8"),
        ("-5/16", 1, [-ONE / 4, 0], "9/64"),
        ("3/16", 1, [ONE / 4, 0], "3/64"),
        ("-1", 2, [0, 0], "1/16"),
        ("-63/64 - i/8", 2, [0, ONE / 8], "191/4096"),
        ("-63/64 - i/8", 2, [-ONE, -ONE / 8], "191/4096"),
    ];
    for (c, period, [re, im], radius) in cases {
        let tile = |share: &str| format!("{c} + [-1,1]*({radius})*{share}");
        inside(&tile("0.9999"), period, [re, im, TRAP]).check().unwrap();
        inside(&tile("1"), period, [re, im, TRAP]).rejected(DOES_NOT_FIT);
    }
}

#[test]
fn a_square_whose_corners_stick_out() {
    inside("[-0.088,0.088]+[-0.088,0.088]i", 1, [0, 0, TRAP]).check().unwrap();
    inside("[-0.0884,0.0884]+[-0.0884,0.0884]i", 1, [0, 0, TRAP]).rejected(DOES_NOT_FIT);
}

#[test]
fn numbers_that_would_grow_without_end() {
    inside("0", 1, [4 * ONE - 1, 0, TRAP]).rejected(NOT_INTO_ITSELF);
    inside("0", 1, [4 * ONE, 0, TRAP]).rejected("interior-disc: the enclosure grows too large");
    inside("1", 1000, [0, 0, TRAP]).rejected("interior-disc: the enclosure grows too large");
    inside_at(16, "[-1,1]*2^47", 1, [0, 0, 64]).rejected(DOES_NOT_FIT);
    inside_at(16, "[-1,1]*2^48", 1, [0, 0, 64])
        .rejected("interior-disc: a derivative is too large");
}

#[test]
fn a_period_past_the_limit() {
    let forgery = inside("-1", 2, [0, 0, TRAP]);
    forgery.check_with(&Options::default().limit(Limit::Period, 2)).unwrap();
    let declined = forgery.check_with(&Options::default().limit(Limit::Period, 1)).unwrap_err();
    assert_eq!((declined.kind, declined.rule), (Kind::Declined, Some("interior-disc")));
}

#[test]
fn a_julia_set_as_the_subject() {
    let mut forgery = inside("0", 1, [0, 0, TRAP]);
    let coefficients = [1, 0, 1].map(|a| Rect::point(a, 0)).to_vec();
    forgery.manifest.subject = Subject::Julia(Julia { coefficients, radius_log2: 1, precision: P });
    forgery.rejected("interior-disc: the rule is not about Julia sets");
}
