//! `mandelcert point --distance`

use mandelcert_tests::{Forgery, Workspace, exact};
use rug::Rational;

fn bounds(space: &Workspace, point: &str) -> [Rational; 2] {
    space.ok(&format!("mandelcert point {point} --distance -o b --force"));
    let verdict = space.verdict("b");
    let [lower, upper] =
        ["lower", "upper"].map(|side| exact(verdict["distance"][side].as_str().unwrap()));
    assert!(
        lower > 0 && lower < upper && upper <= lower.clone() * 10,
        "{point}: {}",
        verdict["distance"]
    );
    [lower, upper]
}

#[test]
fn the_bounds_hold_the_distances_that_are_known() {
    let space = Workspace::default();
    // Nothing of M is nearer to these than the tip is.
    for power in [-300, -30, -5, -1, 0, 1, 50] {
        let gap = mandelcert::internal::notation::number(&format!("1e{power}")).unwrap();
        let [lower, upper] = bounds(&space, &format!("-2-1e{power}"));
        assert!(lower <= gap && gap <= upper, "{power}");
        assert!(Forgery::exactly(space.path("b")).is_confirmed());
    }
}

#[test]
fn the_bounds_are_within_a_factor_of_ten_in_channels_at_cusps_and_far_out() {
    let space = Workspace::default();
    let grid = (0..8).flat_map(|x| {
        (1..4).map(move |y| format!("{}+{}i", 0.9 * f64::from(x) - 3.1, 0.6 * f64::from(y) + 0.6))
    });
    let hard = [
        "-0.75+0.001i",
        "0.2501",
        "0.26",
        "0.5",
        "1",
        "2",
        "2.4",
        "2.9",
        "3.1",
        "i+1e-40",
        "-0.7436+0.1318i",
    ];
    for point in grid.chain(hard.map(String::from)) {
        bounds(&space, &point);
    }
}

#[test]
fn only_a_point_outside_m_has_a_distance() {
    let space = Workspace::default();
    assert!(space.ok("mandelcert point -1 --distance").contains("its distance from M is 0"));
    space.fails("mandelcert point [1,2] --distance", 2, "--distance cannot be used with a box");
    space.fails("mandelcert point 3 --c 0 --distance", 2, "cannot be used with");
}
