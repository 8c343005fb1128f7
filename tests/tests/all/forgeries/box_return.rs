use mandelcert::internal::notation::complex;
use mandelcert_certs::{Julia, Rect, Region, Role, Subject, Tile, Witness, claims::Membership};
use mandelcert_tests::Forgery;

const NO_RETURN: &str = "box-return: the later box does not lie in the earlier one";

fn returning(subject: Subject, region: &str, precision: u32, [from, to]: [u64; 2]) -> Forgery {
    let region = Region { view: complex(region).unwrap(), size: None };
    let mut forgery = Forgery::new(subject, Some(region))
        .with_leaves(Role::Tiles, &[(Tile::ROOT, Witness::BoxReturn { precision, from, to })]);
    forgery.manifest.claims.membership = Some(Membership::Inside);
    forgery
}

fn in_m(c: &str, steps: [u64; 2]) -> Forgery {
    returning(Subject::Mandelbrot, c, 32, steps)
}

pub fn in_k(c: &str, region: &str, steps: [u64; 2]) -> Forgery {
    let coefficients = vec![complex(c).unwrap(), Rect::point(0, 0), Rect::point(1, 0)];
    let julia = Julia { coefficients, radius_log2: 1, precision: 32 };
    returning(Subject::Julia(julia), region, 32, steps)
}

/// The example of Oliveira and de Figueiredo's slides.
#[test]
fn z_5_lies_in_z_3_and_nothing_returns_sooner() {
    let start = "[1.40625,1.4375]+[0,0.03125]i";
    in_k("-1", start, [3, 5]).check().unwrap();
    for steps in [[2, 4], [4, 5], [2, 5], [3, 4]] {
        in_k("-1", start, steps).rejected(NO_RETURN);
    }
}

#[test]
fn the_orbit_of_i_repeats_from_its_second_step() {
    in_m("i", [2, 4]).check().unwrap();
    in_m("i", [1, 3]).rejected(NO_RETURN);
    in_m("i", [2, 5]).rejected(NO_RETURN);
}

/// For c = a - a^2 and a > 1/2, the segment [-a, a] is mapped into itself with nothing to spare.
#[test]
fn a_box_that_returns_only_before_rounding() {
    in_k("3/16", "[-3/4,3/4]", [0, 1]).check().unwrap();
    in_k("2/9", "[-2/3,2/3]", [0, 1]).rejected(NO_RETURN);
}

#[test]
fn an_escaping_box_that_would_return_if_rounded_to_nearest() {
    in_k("3/16 + 2^-40", "[-3/4,3/4]", [0, 1]).rejected(NO_RETURN);
    in_k("3/16", "[-3/4,3/4] * (1 + 2^-40)", [0, 1]).rejected(NO_RETURN);
    in_m("-2", [2, 3]).check().unwrap();
    in_m("-2 - 2^-40", [2, 3]).rejected(NO_RETURN);
}

#[test]
fn a_return_of_no_steps() {
    in_m("0", [0, 1]).check().unwrap();
    for steps in [[0, 0], [1, 1], [2, 1]] {
        in_m("1", steps).rejected("box-return: the return takes no iteration");
    }
}

#[test]
fn an_orbit_that_leaves_or_never_ends() {
    in_m("1", [0, 4]).rejected(NO_RETURN);
    in_m("1", [0, 5]).rejected("box-return: the enclosure grows too large");
    let mut endless = in_m("0", [0, u64::MAX]);
    endless.manifest.files[0].steps = 10_000;
    endless.rejected("box-return: it is not proved within the declared steps");
}

#[test]
fn a_return_proves_no_period() {
    let mut forgery = in_m("-1", [0, 2]);
    forgery.check().unwrap();
    forgery.manifest.claims.period = Some(2);
    forgery.rejected("period: the claim does not follow");
}
