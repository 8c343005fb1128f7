//! The short cuts that keep large requests quick change no result. The benchmark times them.

use mandelcert_tests::Workspace;
use serde_json::Value;

fn answer(workspace: &Workspace, line: &str) -> Value {
    serde_json::from_str(&workspace.ok(&format!("mandelcert {line} --json"))).unwrap()
}

/// These hashes of the first part and of the picture are those of the release before the short cuts.
#[test]
fn long_centres_and_high_degrees_keep_their_bytes() {
    let workspace = Workspace::default();
    for (request, hashes) in [
        ("mandelbrot --size 16 --view '-0.75+0.1i+(1+i)/7^400 @ 0.2'", ["c41184", "c6b768"]),
        ("julia --poly z^20+0.5z+0.1i --level 7 --size 64", ["7cae09", "f1401d"]),
        ("julia --poly z^3+1.25z+0.025i --level 8 --size 128", ["349ee5", "6c303e"]),
    ] {
        workspace.ok(&format!("mandelcert {request} --force -o b"));
        let manifest = std::fs::read(workspace.path("b/manifest.json")).unwrap();
        let files = serde_json::from_slice::<mandelcert_certs::Manifest>(&manifest).unwrap().files;
        assert_eq!([0, files.len() - 1].map(|k| &files[k].blake3[..6]), hashes, "{request}");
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
