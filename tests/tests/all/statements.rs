//! The statement is written as a mathematician would write it, and stays short.

use mandelcert_certs::{numeral::numeral, show};
use mandelcert_tests::{Workspace, exact};

fn lines(request: &str) -> Vec<String> {
    let space = Workspace::default();
    space.ok(&format!("mandelcert {request} -o b"));
    serde_json::from_value(space.verdict("b")["statement"].clone()).unwrap()
}

#[test]
fn a_polynomial_has_decimals_where_they_are_exact() {
    let said = lines("julia --poly z^3+1.25z+0.025i --level 5 --size 4");
    assert_eq!(said[0], "the subject is K, the filled Julia set of z^3 + 1.25z + 0.025i");
    assert_eq!(said[1], "the view is [-2,2]+[-2,2]i, in 4x4 pixels");
    let said = lines("julia --c -1/3+0.1i --level 5 --size 4");
    assert!(said[0].ends_with("z^2 + c, for c = -1/3+0.1i"), "{said:?}");
    assert!(said.contains(&"there is at least 1 attracting cycle".to_owned()), "{said:?}");
    assert!(!lines("julia --c i --level 5 --size 4").concat().contains("cycle"));
}

#[test]
fn a_deep_view_is_short_and_its_area_is_rounded_outward() {
    let space = Workspace::default();
    space.ok("mandelcert mandelbrot --view '-2 @ 2e-300/3' --size 4 -o b");
    let verdict = space.verdict("b");
    let said: Vec<String> = serde_json::from_value(verdict["statement"].clone()).unwrap();
    assert!(said.iter().all(|line| line.len() < 200), "{said:?}");
    let area = said.iter().find(|line| line.contains("area(")).unwrap();
    let upper = area.strip_suffix(" (rounded outward)").unwrap().rsplit(' ').next().unwrap();
    assert!(numeral(upper).unwrap() >= exact(verdict["area"]["upper"].as_str().unwrap()));
    space.ok(&format!("mandelcert-check b --expect '{}'", area.replace("(rounded outward)", "")));

    let said = lines("mandelbrot --view 'i @ 1e-300' --size 2");
    assert_eq!(
        said[1],
        "the view is 1e-300 wide and 1e-300 high, with its centre at i, in 2x2 pixels"
    );
}

#[test]
fn what_is_too_long_to_print_is_enclosed_and_marked() {
    let c = format!("0.{}", "3".repeat(400));
    let said = lines(&format!("point {c}"));
    let around = "[0.33333333333333333,0.33333333333333334]";
    assert!(said[1].starts_with(&format!("the region lies within {around} (rounded outward")));
    let said = lines(&format!("julia --c {c} --level 4 --size 2"));
    assert!(said[0].contains(&format!("for some c in {around} (rounded outward")), "{said:?}");
    let said = lines(&format!("julia --c [{c},1/3] --level 4 --size 2"));
    assert!(said[1].ends_with("the manifest's exact boxes, not the rounded ones"), "{said:?}");
}

#[test]
fn rounding_goes_outward_on_both_sides_of_zero() {
    for text in ["1/3", "-1/3", "0", "1", "-999.99999", "1000", "7/3000000000000000000000"] {
        let value = exact(text);
        let [down, up] = [false, true].map(|up| show::rounded(&value, 3, up));
        assert!(down <= value && value <= up && (up - down) * 50 <= value.abs(), "{text}");
    }
}

#[test]
fn a_view_that_the_bundle_cannot_show_names_the_command_that_proves_it() {
    let space = Workspace::default();
    space.ok("mandelcert mandelbrot --size 8 -o b");
    let run = space.run("mandelcert render b --view '-0.75+0.1i @ 0.01' --size 4 -o r.png");
    let command = "mandelcert mandelbrot --view '-0.75+0.1i @ 0.01' --size 4x4 -o DIR";
    assert!(run.code == 0 && run.err.contains(command), "{run:?}");
    assert!(!space.run("mandelcert render b --view '1.5+1.5i @ 0.1' -o r.png").err.contains("DIR"));
}
