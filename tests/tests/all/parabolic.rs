//! The cycles of polynomials: petals, multipliers, and connectedness.

use mandelcert_tests::{Workspace, exact};
use serde_json::{Value, json};

fn proved(workspace: &Workspace, set: &str) -> Value {
    workspace.ok(&format!("mandelcert julia {set} --size 32 --force -o b"));
    workspace.ok("mandelcert-minimal b");
    workspace.verdict("b")
}

fn number(text: &Value) -> f64 {
    exact(text.as_str().unwrap()).to_f64()
}

#[test]
fn petals_are_found_and_fill_the_inside() {
    let workspace = Workspace::default();
    for (set, [re, im], least) in [
        ("--c 1/4", [0.5, 0.0], 2.6),
        ("--c -3/4", [-0.5, 0.0], 1.4),
        ("--c 1/4+i/2", [0.0, 0.5], 0.5),
        ("--poly z+z^3", [0.0, 0.0], 1.5),
        ("--poly z+(z-1/3)^2", [1.0 / 3.0, 0.0], 2.3),
    ] {
        let verdict = proved(&workspace, &format!("{set} --level 7"));
        let [cycle] = &verdict["cycles"].as_array().unwrap()[..] else { panic!("{set}") };
        assert_eq!((&cycle["kind"], &cycle["period"]), (&json!("parabolic"), &json!(1)));
        assert!(
            (number(&cycle["point"]["re"][0]) - re).abs()
                + (number(&cycle["point"]["im"][1]) - im).abs()
                < 1e-11
        );
        assert!(number(&verdict["area"]["lower"]) > least, "{set}: {}", verdict["area"]);
        assert!(verdict["connected"] == true && verdict["images"][0]["inside"] != 0, "{set}");
        assert_eq!(verdict["images"][0]["basins"][0], verdict["images"][0]["inside"]);
    }
}

/// On the real axis, the cauliflower holds just [-1/2, 1/2].
#[test]
fn points_on_both_sides_of_the_cusp() {
    let workspace = Workspace::default();
    proved(&workspace, "--c 1/4 --level 6");
    for inside in ["0", "0.4999", "0.5-1e-20", "-0.4999", "0.5+0.1i"] {
        assert!(
            workspace
                .ok(&format!("mandelcert point {inside} --in b"))
                .contains("inside, in the basin of cycle 1"),
            "{inside}"
        );
    }
    assert!(workspace.ok("mandelcert point 0.5001 --in b").contains("outside: "));
    assert!(
        workspace
            .ok("mandelcert point 0.1 --c -3/4 --level 6")
            .contains("inside, in the basin of cycle 1")
    );
}

#[test]
fn a_parabolic_cycle_beyond_the_rule_has_a_note() {
    let workspace = Workspace::default();
    for (c, period) in [("-5/4", 2), ("-7/4", 3)] {
        let run =
            workspace.run(&format!("mandelcert julia --c {c} --level 6 --size 8 --force -o b"));
        assert!(
            run.err.contains(&format!("a cycle of period {period} near"))
                && run.err.contains("beyond the rule"),
            "{run:?}"
        );
        assert_eq!(workspace.verdict("b")["cycles"], Value::Null);
    }
    for c in ["1/4", "i", "-1", "0.26"] {
        let run =
            workspace.run(&format!("mandelcert julia --c {c} --level 6 --size 8 --force -o b"));
        assert!(run.code == 0 && !run.err.contains("parabolic"), "{run:?}");
    }
}

/// The cycle of period 2 has the multiplier 4 (c + 1).
#[test]
fn the_multiplier_is_bounded_closely_with_cells_and_without() {
    let workspace = Workspace::default();
    for (c, multiplier, sinks) in [("-1.05 --level 9", 0.2, 1), ("-1.24 --level 5", 0.96, 0)] {
        let verdict = proved(&workspace, &format!("--c {c}"));
        let excess = number(&verdict["cycles"][0]["multiplier"]["upper"]) - multiplier;
        assert!((-1e-15..1e-8).contains(&excess), "{c}: {excess}");
        assert_eq!(
            (&verdict["cycles"][0]["period"], &verdict["sinks"]),
            (&json!(2), &json!(sinks))
        );
        assert!(verdict["connected"] == true && verdict["images"][0]["inside"] != 0);
    }
    let family = proved(&workspace, "--c [-1.001,-0.999] --level 8");
    assert!((0.004..0.5).contains(&number(&family["cycles"][0]["multiplier"]["upper"])));
}

#[test]
fn k_is_connected_where_its_cycles_take_every_critical_point() {
    let workspace = Workspace::default();
    for (polynomial, cycles, connected) in [
        ("1.25z-0.25z^3", 2, json!(true)),
        ("z^5+0.4i", 1, json!(true)),
        ("z^3+0.2z+0.1i", 1, json!(true)),
        // An attracting fixed point at 0, and a parabolic one at 1.
        ("2z^2-z^3", 2, json!(true)),
        ("z^3+3z^2", 1, json!(false)),
        // The other critical point falls on 0 too, by way of 1.
        ("6.75z^2(1-z)", 1, json!(true)),
    ] {
        let verdict = proved(&workspace, &format!("--poly {polynomial} --level 7"));
        assert_eq!(
            (verdict["cycles"].as_array().unwrap().len(), &verdict["connected"]),
            (cycles, &connected),
            "{polynomial}"
        );
    }
}
