//! `julia` says that K is disconnected whenever a critical point is seen to escape.

use mandelcert_tests::Workspace;
use serde_json::Value;

fn connected(request: &str) -> Value {
    let space = Workspace::default();
    space.ok(&format!("mandelcert julia {request} --size 4 -o b"));
    space.verdict("b")["connected"].clone()
}

#[test]
fn well_known_dusts_are_disconnected_at_any_level() {
    for c in ["0.285+0.01i", "-0.8+0.156i", "-0.7269+0.1889i", "-0.4+0.6i", "0.45+0.1428i", "0.26"]
    {
        for level in [1, 6] {
            assert_eq!(connected(&format!("--c {c} --level {level}")), false, "{c}");
        }
    }
}

#[test]
fn parameters_within_a_hair_of_the_set() {
    for c in ["0.25+1e-10", "-2-1e-100", "i+1e-500", "-0.75+1e-5i", "[0.2501,0.25010001]"] {
        assert_eq!(connected(&format!("--c '{c}' --level 4")), false, "{c}");
    }
}

#[test]
fn any_polynomial_with_one_escaping_critical_point() {
    for polynomial in [
        "z^3+0.4",
        "z^64+0.93",
        "4.001z(1-z)",
        // The critical point 0 is fixed, and the other one escapes.
        "z^3+3z^2+[0,1e-9]z^3",
        "(z-1/3)^4+1/3+0.48",
        "z^3(z-1)^2*40",
        "1e-9z^2+2.6e8",
        "1e9z^2+2.6e-10",
    ] {
        assert_eq!(connected(&format!("--poly '{polynomial}' --level 4")), false, "{polynomial}");
    }
}

#[test]
fn a_connected_set_is_never_called_disconnected_and_stays_in_version_1() {
    for request in ["--c i", "--c -2", "--c -1.25", "--c -1.9", "--c [0.2,0.3]", "--poly z^3-3z"] {
        let space = Workspace::default();
        space.ok(&format!("mandelcert julia {request} --level 5 --size 4 -o b"));
        assert_ne!(space.verdict("b")["connected"], false, "{request}");
        assert!(space.ok("mandelcert info b").contains("format: 1"), "{request}");
    }
}
