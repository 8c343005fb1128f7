//! Rational maps, set against what is known to be true.

use std::fs;

use mandelcert::{JuliaRequest, JuliaSet, Pixel, Prover, Set, internal::notation};
use mandelcert_certs::Rect;
use mandelcert_check::internal::{Ball, Cap, Gaussian, Sphere};
use mandelcert_tests::{Png, Workspace};
use quickcheck::Gen;
use rug::{Integer, Rational};
use serde_json::{Value, json};

const SIDE: u32 = 25;

fn proved(set: Set, view: &str, workspace: &Workspace) -> JuliaSet {
    let mut request = JuliaRequest::new(set);
    (request.size, request.view, request.boundary) = (Some([SIDE; 2]), Some(view.into()), true);
    Prover::new(workspace.path("b")).force(true).julia_set(request).unwrap()
}

/// Each pixel with its rectangle.
fn pixels(set: &JuliaSet) -> impl Iterator<Item = (Pixel, Rect)> {
    let [re, im] = set.picture.view.sides();
    let side = |[a, b]: &[Rational; 2], k: u32| [k, k + 1].map(|k| (b.clone() - a) * k / SIDE + a);
    let rect = move |k: u32| Rect { re: side(re, k % SIDE), im: side(im, SIDE - 1 - k / SIDE) };
    set.picture.pixels().zip((0..).map(rect))
}

fn value(coefficients: &[Rect], z: &Gaussian) -> Gaussian {
    coefficients
        .iter()
        .rfold(Gaussian::default(), |sum, a| sum.times(z).plus(&Gaussian::of(a).unwrap()))
}

#[test]
fn the_basins_of_newtons_method_for_two_roots_are_half_planes() {
    let set = proved(Set::newton("z^2 - 1").unwrap(), "0 @ 4", &Workspace::default());
    let cycles = set.cycles();
    for (pixel, Rect { re, .. }) in pixels(&set) {
        match pixel {
            Pixel::Inside { basin: Some(k), .. } => {
                let is_right = cycles[k].point.as_ref().unwrap().sides()[0][0] > 0;
                assert!(if is_right { re[0] > 0 } else { re[1] < 0 });
            }
            other => assert!(other == Pixel::Boundary && re[0] < 0 && re[1] > 0),
        }
    }
    assert!(
        cycles.len() == 2
            && cycles
                .iter()
                .all(|x| x.area.as_ref().is_some_and(|[a, b]| *a > 7.6 && *a < 8 && *b > 8))
    );
}

#[test]
fn the_julia_set_of_the_inverse_square_is_the_unit_circle() {
    let set = proved(Set::rational("1/z^2").unwrap(), "0 @ 3", &Workspace::default());
    assert_eq!(Vec::from_iter(set.cycles().iter().map(|x| x.period)), [Some(2)]);
    for (pixel, rect) in pixels(&set) {
        let [least, most] = mandelcert_check::internal::norms(&rect);
        assert_eq!(matches!(pixel, Pixel::Inside { .. }), least > 1 || most < 1, "{rect}");
    }
}

/// The orbit keeps 200 bits, and ends once it is near the point of a cycle.
#[test]
fn no_pixel_of_a_basin_holds_a_point_whose_plain_orbit_ends_elsewhere() {
    let (workspace, unit) = (Workspace::default(), Integer::from(1) << 200u32);
    for (text, view, count) in [
        ("(2z^3 - 2)/(3z^2 - 2)", "0.3 @ 3", 4),
        ("(4z^5 + 1)/(5z^4)", "0.03+0.01i @ 0.4", 5),
        ("(z^3 + 0.1i)/(1 + 0.3z)", "0.01i @ 3", 2),
        (
            "(2z^3 + 1)/(3z^2)",
            "0.538608672507970930439823392+0.417204483749251199805540564i @ 1e-25",
            3,
        ),
    ] {
        let (f, set) = (
            notation::rational_map(text).unwrap().f,
            proved(Set::rational(text).unwrap(), view, &workspace),
        );
        let points = Vec::from_iter(set.cycles().into_iter().map(|x| x.point));
        let is_near = |z: &Gaussian, k: &usize| match points[*k].as_ref().map(|x| x.sides()) {
            Some([re, im]) => (z.re.clone() - &re[0]).abs() + (z.im.clone() - &im[0]).abs() < 1e-4,
            None => z.below() > 1e30,
        };
        let mut inside = 0;
        for (k, (pixel, Rect { re, im })) in pixels(&set).enumerate() {
            let Pixel::Inside { basin, .. } = pixel else { continue };
            let mut z = Gaussian { re: re[k % 2].clone(), im: im[k / 2 % 2].clone() };
            let end = (0..2000).find_map(|_| {
                let image =
                    value(&f.numerator, &z).times(&value(&f.denominator, &z).reciprocal().unwrap());
                let [re, im] = [image.re, image.im].map(|part| (part * &unit).round() / &unit);
                z = Gaussian { re, im };
                (0..count).find(|k| is_near(&z, k))
            });
            assert_eq!(end, basin, "{text}: pixel {k}");
            inside += 1;
        }
        assert!(points.len() == count && inside > 50, "{text}: {inside}");
    }
}

#[test]
fn the_image_of_a_cap_holds_the_image_of_each_of_its_points() {
    let (mut dice, mut held) = (Gen::from_size_and_seed(1, 32), 0);
    let mut below = |n: u32| *dice.choose(&Vec::from_iter(0..n)).unwrap();
    for text in ["(2z^3 + 1)/(3z^2)", "1/z^2", "(z^2 + 1/3)/(iz^4 - 0.7z + 5)", "1e9z^2 + 1"] {
        let f = notation::rational_map(text).unwrap().f;
        for p in [16, 48, 70] {
            let sphere = Sphere::of(&f).unwrap().rounded::<Integer>(p).unwrap();
            for _ in 0..300 {
                let mut part = || (Integer::from(below(2400)) - 1200) << (p - 10);
                let ball =
                    Ball { re: part(), im: part(), radius: Integer::from(5) << below(p - 3) };
                let cap = Cap { ball, is_inverted: below(2) == 1 };
                let Ok(image) = sphere.image(&cap) else { continue };
                for [x, y] in [[5, 0], [-3, 4], [-4, -3], [0, -5], [4, 3], [1, 1]] {
                    let moved = |middle: &Integer, k: i32| {
                        Rational::from(cap.ball.radius.clone() / 5 * k + middle) >> p
                    };
                    let inverted =
                        |z: Gaussian, is: bool| if is { z.reciprocal().unwrap() } else { z };
                    let z = inverted(
                        Gaussian { re: moved(&cap.ball.re, x), im: moved(&cap.ball.im, y) },
                        cap.is_inverted,
                    );
                    let w = value(&f.numerator, &z)
                        .times(&value(&f.denominator, &z).reciprocal().unwrap());
                    let (w, Ball { re, im, radius }) =
                        (inverted(w, image.is_inverted), &image.ball);
                    assert!(
                        ((w.re << p) - re).square() + ((w.im << p) - im).square()
                            <= radius.clone().square()
                    );
                    held += 1;
                }
            }
        }
    }
    assert!(held > 12_000, "{held}");
}

#[test]
fn the_cycle_on_which_newtons_method_fails_is_found_with_its_basin() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert julia --newton z^3-2z+2 --size 96 --boundary -o b");
    let verdict = workspace.verdict("b");
    let (cycles, image) = (verdict["cycles"].as_array().unwrap(), &verdict["images"][0]);
    assert_eq!(
        Vec::from_iter(cycles.iter().map(|x| x["period"].clone())),
        [1, 1, 1, 2].map(Value::from)
    );
    assert_eq!(
        (&cycles[3]["kind"], &cycles[3]["multiplier"]),
        (&json!("attracting"), &json!({"upper": "0.0000000001"}))
    );
    let basins =
        Vec::from_iter(image["basins"].as_array().unwrap().iter().map(|x| x.as_u64().unwrap()));
    assert!(basins[3] > 0 && basins.iter().sum::<u64>() == image["inside"]);
    assert!(20 * image["unknown"].as_u64().unwrap() < image["boundary"].as_u64().unwrap());
    workspace.ok("mandelcert-minimal b");

    assert!(workspace.ok("mandelcert point 0.01 --in b -o p").contains("in the basin of cycle 4"));
    assert_eq!(workspace.verdict("p")["basin"], 4);
    assert!(workspace.ok("mandelcert point [0,0.5] --in b").contains("a point of the Julia set"));
    fs::write(workspace.path("list.csv"), "-2\n1\n").unwrap();
    workspace.ok("mandelcert point --list list.csv --in b -o l");
    workspace.ok("mandelcert export l -o l.csv");
    let list = fs::read_to_string(workspace.path("l.csv")).unwrap();
    assert_eq!(
        list,
        "re,im,membership,period,escape_time,basin\n-2,0,inside,,,3\n1,0,inside,,,4\n"
    );

    workspace.ok("mandelcert export b -o b.csv");
    let grid = fs::read_to_string(workspace.path("b.csv")).unwrap();
    assert_eq!(grid.matches("104").count() as u64, basins[3]);
    workspace.ok("mandelcert render b --view '0 @ 0.5' --size 32 -o b.png");
    assert!(
        Png::read(workspace.path("b.png")).captions["Legend"]
            .contains("basin 4 (period 2, near 0)")
    );
    workspace.ok("mandelcert report b -o b.html");
    let page = fs::read_to_string(workspace.path("b.html")).unwrap();
    assert!(
        page.contains("A picture of the basins of a rational map")
            && page.contains("<td>4</td>\n<td>attracting</td>\n<td>2</td>")
    );

    // Its picture and its bundle each name the map and the view.
    let audit = workspace.ok("mandelcert audit b/image.png -o audit");
    assert!(audit.contains("pixels confirmed, 0 wrong"), "{audit}");
    let [drawn, audited] = ["b", "audit"].map(|name| {
        let manifest = fs::read(workspace.path(name).join("manifest.json")).unwrap();
        serde_json::from_slice::<Value>(&manifest).unwrap()
    });
    assert_eq!((&audited["subject"], &audited["region"]), (&drawn["subject"], &drawn["region"]));
    workspace.ok("mandelcert julia --from b -o from");
    assert_eq!(workspace.verdict("from")["digest"], verdict["digest"]);
}

#[test]
fn infinity_is_a_point_like_any_other() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert julia --map z^2-1 --size 8 -o b");
    let cycles = workspace.verdict("b")["cycles"].clone();
    assert_eq!((&cycles[0]["point"], &cycles[1]["period"]), (&json!("infinity"), &json!(2)));
    assert!(workspace.ok("mandelcert point 1e50 --in b").contains("in the basin of cycle 1"));
    // Here 0 is a pole, and infinity repels.
    workspace.fails(
        "mandelcert point 0 --newton z^3-1",
        1,
        "unknown: its orbit was not shown to tend to a cycle",
    );
    assert!(
        workspace.ok("mandelcert point 1e-30 --newton z^3-1").contains("in the basin of cycle 1")
    );
}

#[test]
fn maps_of_any_scale_and_degree_have_their_cycles() {
    let workspace = Workspace::default();
    for (map, count) in [
        ("--newton z^3-1e18", 3),
        ("--newton z^3-1e-18", 3),
        ("--newton z^16-1", 16),
        ("--map 0.9999z+z^2", 2),
    ] {
        workspace.ok(&format!("mandelcert julia {map} --size 5 --force -o b"));
        let verdict = workspace.verdict("b");
        assert_eq!(verdict["cycles"].as_array().unwrap().len(), count, "{map}");
    }
}

#[test]
fn what_is_no_rational_map_of_degree_two_is_refused_by_name() {
    let workspace = Workspace::default();
    for (flags, message) in [
        ("--map (z^2-1)/(z-1)", "it is z + 1, whose degree is 1, and must be 2 or more"),
        ("--map 0/z^2", "whose degree is 0"),
        ("--newton (z-1)^3", "Newton's method for it is 2/3*z + 1/3, whose degree is 1"),
        ("--map z^2/(z-z)", "it divides by zero"),
        ("--map [0,1]/z^2", "its coefficients must be exact"),
        ("--poly z^2+1/z", "a polynomial cannot divide by z"),
        ("--newton z^3-1 --level 9", "--level cannot be used with a rational map"),
        ("--newton z^3-1 --c 0", "cannot be used with"),
    ] {
        workspace.fails(&format!("mandelcert julia {flags} -o b"), 2, message);
    }
    workspace.ok("mandelcert julia --newton z^3-1 --size 4 -o b");
    workspace.fails("mandelcert escape-time --in b -o t", 2, "have no escape times");
    workspace.fails("mandelcert graph b", 2, "is about a rational map");
}

#[test]
fn a_common_factor_is_cancelled_with_a_note() {
    let workspace = Workspace::default();
    workspace.fails(
        "mandelcert julia --map (z^3-z^2)/(z-1) --size 4 -o a",
        0,
        "the common factor z - 1 is cancelled",
    );
    workspace.fails(
        "mandelcert julia --newton (z-1)^2(z+1) --size 4 -o b",
        0,
        "the common factor z - 1 is cancelled",
    );
    let run = workspace.run("mandelcert julia --map 'z^3/z + 1/z - 1/z' --size 4 -o c");
    assert!(run.code == 0 && workspace.verdict("a")["digest"] == workspace.verdict("c")["digest"]);
    assert!(
        !workspace.run("mandelcert julia --map 1/z+1/z^2 --size 4 -o d").err.contains("cancelled")
    );
}

#[test]
fn a_map_with_no_attracting_cycle_gets_a_picture_that_says_so() {
    let workspace = Workspace::default();
    workspace.fails(
        "mandelcert julia --map (z^2+1)^2/(4z(z^2-1)) --size 16 --boundary -o b",
        0,
        "no attracting cycle was found",
    );
    let verdict = workspace.verdict("b");
    assert_eq!((&verdict["cycles"], &verdict["images"][0]["unknown"]), (&json!([]), &json!(256)));
    assert!(workspace.ok("mandelcert-check b").contains("no cycle and no basin is proved"));
}
