use mandelcert::internal::notation::complex;
use mandelcert_certs::Witness;
use mandelcert_check::internal::closed_form::certainly_clear;
use mandelcert_tests::Forgery;

const NOT_SHOWN: &str = "closed-form: the tile is not shown to lie in the cardioid";

fn inside(region: &str) -> Forgery {
    super::tiles::inside(region, Witness::ClosedForm)
}

#[test]
fn a_tile_that_straddles_the_cusp() {
    for corner in ["0.24+0.05i", "0.24-0.05i", "0.26+0.05i", "0.26-0.05i"] {
        inside(corner).check().unwrap();
    }
    inside("[0.24,0.26]+[-0.05,0.05]i").rejected(NOT_SHOWN);
    inside("[0.24,0.25]+[-0.05,0.05]i").check().unwrap();
    inside("[0.24,0.250001]+[-0.05,0.05]i").rejected(NOT_SHOWN);
}

#[test]
fn the_boundaries_are_in_and_nothing_beyond() {
    for (on, beyond) in [
        ("0.25", "0.250001"),
        ("0.25+0.5i", "0.25+0.500001i"),
        ("[0.25,0.25]+[-0.5,0.5]i", "[0.25,0.25]+[-0.500001,0.5]i"),
        ("0.37+0.16i", "0.370001+0.16i"),
        ("-1+0.25i", "-1+0.250001i"),
        // Long ends are rounded before the first try, and these must be rounded outward.
        ("0.25+0.5i-1e-200i", "0.25+0.5i+1e-200i"),
        ("0.25-0.5i+1e-200i", "0.25-0.5i-1e-200i"),
        ("0.25-1e-200", "0.25+1e-200"),
        ("-2+1e-200", "-2-1e-200"),
        ("[-1.15,-0.85]+[-0.2,0.2]i", "[-1.150001,-0.85]+[-0.2,0.2]i"),
        ("[-2,0.25]+[0,0]i", "[-2.000001,0.25]+[0,0]i"),
        ("[-1.6,-1.5]+[0,0]i", "[-1.6,-1.5]+[0,0.000001]i"),
    ] {
        inside(on).check().unwrap();
        inside(beyond).rejected(NOT_SHOWN);
    }
}

#[test]
fn a_tile_that_touches_a_closed_form_is_not_clear() {
    for (touching, clear) in [
        ("[0.25,0.25]+[0.5,0.6]i", "[0.25,0.25]+[0.500001,0.6]i"),
        ("[0.37,0.4]+[0.16,0.16]i", "[0.38,0.4]+[0.16,0.16]i"),
        ("[-1.3,-1.25]+[-0.1,0.1]i", "[-1.3,-1.250001]+[-0.1,0.1]i"),
        // Neither end of this segment is in the cardioid, but its middle is.
        ("[0.37,0.37]+[0,0.6]i", "[0.38,0.38]+[0,0.6]i"),
    ] {
        assert!(!certainly_clear(&complex(touching).unwrap()), "{touching}");
        assert!(certainly_clear(&complex(clear).unwrap()), "{clear}");
    }
}
