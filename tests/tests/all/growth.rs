//! The short cuts that keep large requests quick change no result. The benchmark times them.

use mandelcert_tests::Workspace;
use serde_json::Value;

fn answer(workspace: &Workspace, line: &str) -> Value {
    serde_json::from_str(&workspace.ok(&format!("mandelcert {line} --json"))).unwrap()
}

/// These digests are those of the release before the short cuts.
#[test]
fn long_centres_and_high_degrees_keep_their_digests() {
    let workspace = Workspace::default();
    for (request, digest) in [
        ("mandelbrot --size 16 --view '-0.75+0.1i+(1+i)/7^400 @ 0.2'", "116d4251c0edb36d"),
        ("julia --poly z^20+0.5z+0.1i --level 7 --size 64", "523576aa1a372c48"),
        ("julia --poly z^3+1.25z+0.025i --level 8 --size 128", "99f67c54fb6c0e3c"),
    ] {
        let found = answer(&workspace, &format!("{request} --force -o b"));
        assert!(found["digest"].as_str().unwrap().starts_with(digest), "{request}: {found}");
    }
}

#[test]
fn an_area_bound_is_drawn_at_any_depth() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --lower 1.5 --upper 1.8 -o b");
    for (centre, inside, outside) in
        [("i", 0, 0), ("-0.12+0.74i", 64, 0), ("1+i", 0, 64), ("-1.25", 24, 0)]
    {
        for width in ["1e-100", "1e-3000"] {
            let line = format!("render b --size 8 --view '{centre} @ {width}' -o p.png");
            let drawn = &answer(&workspace, &line)["drawn"];
            assert!(drawn["inside"] == inside && drawn["outside"] == outside, "{line}: {drawn}");
        }
    }
}
