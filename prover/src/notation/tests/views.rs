use super::support::{assert_refused, exact, mutations, resaved, with_file};
use crate::{
    error::Result,
    notation::{
        show,
        values::complex,
        views::{Shown, View, view},
    },
};

/// Each shows the centre -1.25+0.05i at height 1/8.
const KFR: &str = "Re: -1.25\nIm: 0.05\nZoom: 3.20e001\nPower: 2\nRatio: 360.000000\n";
const TOML: &str = "program = \"fraktaler-3\"\nlocation.real = \"\"\"\n-1.\\\n25\"\"\"\n\
    location.imag = \"5e-2\"\nlocation.zoom = 32.0\n";
const PAR: &str = "comment { a=b }\nneck { ; type=julia\n reset type=mandel params=0/0\n \
    center-mag=-1.2\\\n  5/+0.05/16/1/0/3.9e-016\n}\nfrm:x { z=0 }\n";
const XPF: &str = "; (julia #t)\n(angle 9)(initstate)\n(text \"a\\\" ;)\")\n(formula 'mandel)\n\
    (view 0 0 1 1)\n(view -1.25 0.05 ; here\n 0.125 0.125)\n";
const RUST: &str = "real = \"-1.25\"\nimag = \"0.05\"\nzoom = \"3.2E1\"\n";
const FCT: &str = "gnofract4d parameter file\nversion=3.10\nx=-1.25\ny=0.05\nsize=0.125\n[function]\n\
    function=Mandelbrot\n[endsection]\n[inner]\nfunction=zero\n[endsection]\n";
const UPR: &str = "neck {\nfractal:\n  title=\"a neck\" width=640\nmapping:\n  center=-1.25/0.05 magn=32\nformula:\n  \
    maxiter=250 filename=\"Standard.ufm\" entry=\"Mandelbrot\" p_start=0/0\n  p_power=2/0 p_bailout=4\noutside:\n  \
    entry=\"Smooth\" p_power=7/0\n}\n";
const FILES: [(&str, &str); 5] =
    [("a.kfr", KFR), ("a.f3.toml", TOML), ("A.PAR", PAR), ("a.xpf", XPF), ("b.toml", RUST)];

fn saved(name: &str, text: &str) -> Result<View> {
    with_file(name, text, |path| view(Some(path), [64, 64]))
}

#[test]
fn typed_views() {
    for (given, size, rect, notes) in [
        (None, [8, 8], "[-2,2]+[-2,2]i", 0),
        (None, [12, 8], "[-3,3]+[-2,2]i", 0),
        (None, [8, 16], "[-2,2]+[-4,4]i", 0),
        (Some("-1 + 0.5 i @ 2"), [8, 4], "[-2,0]+[0,1]i", 0),
        (Some("-1,0.5@2x1"), [8, 8], "[-2,0]+[0,1]i", 1),
        (Some("[-2,1]+[-1,1]i"), [3, 2], "[-2,1]+[-1,1]i", 0),
    ] {
        let read = view(given, size).unwrap();
        assert_eq!((&read.rect, read.notes().len()), (&complex(rect).unwrap(), notes));
        assert_eq!(view(Some(&show::view(&read.rect)), size).unwrap(), read);
    }
    assert_eq!(show::view(&view(Some("i@1e-100"), [1, 1]).unwrap().rect), "i @ 1e-100");
    for (given, cause) in [
        ("0 @ 0", "more than 0"),
        ("0 @ -1", "more than 0"),
        ("[0,1]", "more than 0"),
        ("0 @ 0,5", "in the width, it seems to have a decimal comma"),
        ("[0,1] @ 1", "must be a point"),
        ("-0.75+0.1i", "no width"),
        ("picture.png", ".kfr"),
        ("absent.kfr", "absent.kfr: "),
        ("1e29999 @ 1e-29999", "30000 digits"),
    ] {
        assert_refused(view(Some(given), [1, 1]), cause);
    }
    assert_refused(view(None, [1, 0]), "one pixel");
}

#[test]
fn every_program_gives_the_same_view() {
    for (name, text) in FILES {
        for text in resaved(text) {
            let shown = show::view(&saved(name, &text).unwrap().rect);
            assert_eq!(shown, "-1.25+0.05i @ 0.125", "{text}");
        }
        assert_eq!(saved("renamed.txt", text).unwrap(), saved(name, text).unwrap());
        let wide = with_file(name, text, |path| view(Some(path), [2, 1])).unwrap();
        assert_eq!(show::view(&wide.rect), "-1.25+0.05i @ 0.25 x 0.125");
    }
    assert_eq!(
        saved("a.toml", &format!("A title\n{TOML}")).unwrap(),
        saved("a.toml", TOML).unwrap()
    );
    let home = saved("a.toml", "program = 'fraktaler-3'\n[[formula]]\nopcodes = 'sqr add'");
    assert_eq!(show::view(&home.unwrap().rect), "0 @ 4");
}

#[test]
fn notes_say_how_our_picture_differs() {
    let notes = |name, text: &str| saved(name, text).unwrap().notes().concat();
    assert!(notes("a.kfr", KFR).contains("downward"));
    assert!(notes("a.xpf", XPF).contains("downward"));
    assert!(notes("a.toml", &format!("{TOML}transform.reflect = true")).contains("downward"));
    assert_eq!(notes("a.kfr", &format!("{KFR}ImagPointsUp: 1")), "");
    assert_eq!(notes("a.toml", TOML) + &notes("a.par", PAR), "");
    assert!(notes("a.par", "a { corners=0/4/0/3 }").contains("is 4; square pixels make ours 3"));
    assert!(notes("a.par", "a { center-mag=0/0/1/2 }").contains("is 4/3;"));
}

#[test]
fn an_entry_is_chosen_by_name() {
    let text = format!("{PAR}Other {{ corners=-2/0/0/2/-2/0 }}");
    let entry = |name| with_file("a.par", &text, |at| view(Some(&format!("{at}/{name}")), [1, 1]));
    assert_eq!(show::view(&entry("other").unwrap().rect), "-1+i @ 2");
    assert_refused(entry("third"), "no entry 'third'");
    assert_refused(saved("a.par", &text), "2 entries ('neck', 'Other')");
}

#[test]
fn a_distorted_view_is_made_upright_with_a_note_unless_it_is_turned() {
    let par = |body: &str| format!("a {{\n{body} }}");
    for (name, text, cause) in [
        (
            "a.kfr",
            format!("{KFR}RotateAngle: 30"),
            "line 6: RotateAngle is '30': the view is rotated",
        ),
        ("a.kfr", format!("{KFR}Rotate: -0.5"), "rotated"),
        ("a.kfr", format!("{KFR}StretchAmount: 1"), "skewed"),
        ("a.kfr", format!("{KFR}ExponentialMap: 1"), "exponential map"),
        ("a.toml", format!("{TOML}transform.rotate = 1.5"), "line 7: transform.rotate is '1.5'"),
        ("a.toml", format!("{TOML}[transform]\nstretch_amount = 9"), "skewed"),
        ("a.toml", format!("{TOML}transform.exponential_map = true"), "exponential map"),
        ("a.toml", format!("{RUST}rotate = 45"), "rotated"),
        ("a.par", par("center-mag=-1.25/0.05/16/1/45"), "rotated"),
        ("a.par", par("center-mag=-1.25/0.05/16/1/0/5"), "skewed"),
        ("a.par", par("center-mag=-1.25/0.05/16/-1"), "mirrored"),
        // From the top left to the third corner is (0.075, -0.1).
        ("a.par", par("corners=-1.5/-1/0/0.1/-1.425/0"), "rotated or skewed"),
        ("a.par", par("corners=-1.5/-1/0.1125/-0.0125"), "mirrored"),
        ("a.xpf", format!("{XPF}(angle 45)"), "line 8: angle is '45': the view is rotated"),
    ] {
        let read = saved(name, &text).unwrap();
        assert_eq!(show::view(&read.rect), "-1.25+0.05i @ 0.125", "{text}");
        assert!(read.notes().concat().contains(cause), "{text}");
        match read.turned(None) {
            same if same.is_upright() => assert_refused(same.for_an_audit(), cause),
            turned => {
                assert!(!turned.for_an_audit().unwrap().notes().concat().contains(cause), "{text}")
            }
        }
    }
    assert!(FILES.iter().all(|(name, text)| saved(name, text).unwrap().for_an_audit().is_ok()));
}

#[test]
fn each_program_s_defaults_and_rules_are_followed() {
    for (name, text, size, expected) in [
        ("a.par", "home { reset type=mandel maxiter=200 }", [4, 3], "-0.5 @ 4 x 3"),
        ("a.par", "home { reset }", [4, 3], "-0.5 @ 4 x 3"),
        ("a.par", "home { type=julia }", [4, 3], "0 @ 4 x 3"),
        ("a.xpf", "(initstate)", [1, 1], "-0.75 @ 2.5"),
        ("a.xpf", "(view 0 0 1 1)(formula 'mandel)", [1, 1], "-0.75 @ 2.5"),
        ("a.xpf", "(view 0 0 1 1)(animateview 1 0 2 2)", [1, 1], "1 @ 2"),
        ("a.xpf", "(view -0.75 0 3 1)", [8, 8], "-0.75 @ 3"),
        ("a.xpf", "(view -0.75 0 3 1)", [8, 2], "-0.75 @ 4 x 1"),
        ("a.toml", "zoom = '2E0'", [1, 1], "-0.75 @ 2"),
    ] {
        let read = with_file(name, text, |path| view(Some(path), size)).unwrap();
        assert_eq!(show::view(&read.rect), expected, "{text}");
        assert!(!read.notes().concat().contains("width"), "{text}");
    }
    let moving = saved("a.xpf", &format!("{XPF}(morphview 0 0 1 1)")).unwrap();
    assert!(moving.notes().concat().contains("animations"));
    for (name, text, c) in [
        ("a.par", "a { type=julia }", "0.3+0.6i"),
        ("a.par", "a { type=julia params=-1 }", "-1"),
        ("a.xpf", "(initstate)(julia #t)", "0"),
        ("a.xpf", "(initstate)(juliaseed 0.25 -0.5)(perturbation 1 1)(julia #t)", "0.25-0.5i"),
    ] {
        assert_eq!(
            saved(name, text).unwrap().shown,
            complex(c).ok().map(Shown::Quadratic),
            "{text}"
        );
    }
}

#[test]
fn a_hybrid_formula_is_read_where_it_is_the_usual_one() {
    let (square, zero, z) = ("0,0,0,0,2,1,0", "0,0,0,0,0,0,0", "0,0,0,0,1,1,0");
    let read = |formula: String| {
        let keys = format!("FractalType: 1\nUseHybridFormula: 1\nHybridFormula: {formula}");
        saved("a.kfr", &format!("{KFR}{keys}"))
    };
    for formula in [
        format!("0/1|{square};{zero};0"),
        format!("1/3|{square};{zero};1/1|{z};{zero};0|{square};{zero};0"),
        format!("0/1|{z};{z};2"),
    ] {
        assert_eq!(read(formula).unwrap().rect, saved("a.kfr", KFR).unwrap().rect);
    }
    for formula in [
        format!("0/1|1,0,0,0,2,1,0;{zero};0"),
        format!("0/1|{square};{z};0"),
        format!("0/1|{square};{zero};2"),
        format!("0/1|{square};{zero};0|1,1,0,0,2,1,0;{zero};0"),
        format!("0/1|{square};{zero};0/1|0,0,0,0,3,1,0;{zero};0"),
        "0/1".into(),
    ] {
        assert_refused(read(formula), "another formula");
    }
}

#[test]
fn gnofract_and_ultra_fractal_fit_their_width_into_the_picture() {
    for (name, text) in [("a.fct", FCT), ("a.upr", UPR)] {
        for text in resaved(text) {
            for name in [name, "renamed.txt"] {
                let read = saved(name, &text).unwrap();
                assert_eq!(
                    (show::view(&read.rect).as_str(), read.shown),
                    ("-1.25+0.05i @ 0.125", Some(Shown::Mandelbrot))
                );
            }
        }
    }
    let wide = |name, text| {
        show::view(&with_file(name, text, |path| view(Some(path), [2, 1])).unwrap().rect)
    };
    assert_eq!(
        [wide("a.fct", FCT), wide("a.upr", UPR)],
        ["-1.25+0.05i @ 0.125 x 0.0625", "-1.25+0.05i @ 0.1875 x 0.09375"]
    );
    assert_refused(saved("a.upr", "a {\n::eJzT\n}"), "compressed");
    assert_refused(saved("a.upr", &UPR.replace("Standard", "mine")), "is not read");
    assert_refused(
        saved("a.upr", &UPR.replace("magn", "angle=9 magn")).unwrap().turned(None).for_an_audit(),
        "rotated",
    );
    assert_refused(saved("a.fct", &FCT.replace("size", "xz=0.3\nsize")), "another plane");
}

#[test]
fn a_file_names_its_formula() {
    let hybrid = "UseHybridFormula: 1\nHybridFormula: 0/1|1,1,0,0,2,1,0;0,0,0,0,0,0,0;0";
    let quarter = "xz=1.57079632679489656\nyw=1.57079632679489656\nsize";
    let [ship, tricorn] = ["(|Re z| + |Im z| i)^2 + c", "conj(z)^2 + c"];
    for (name, text, shown) in [
        ("a.kfr", format!("{KFR}FractalType: 1"), ship),
        ("a.kfr", format!("{KFR}FractalType: 4"), tricorn),
        ("a.kfr", KFR.replace("Power: 2", "Power: 5"), "z^5 + c"),
        ("a.kfr", format!("{KFR}{hybrid}"), ship),
        ("a.toml", format!("{TOML}[[formula]]\nabs_x = true\nabs_y = true"), ship),
        (
            "a.toml",
            format!("{TOML}[[formula]]\nneg_x = true\n[[formula]]\nopcodes = 'negy sqr add'"),
            tricorn,
        ),
        ("a.toml", format!("{TOML}[[formula]]\nopcodes = 'store sqr mul add'"), "z^3 + c"),
        ("a.toml", format!("{RUST}fractal_type = 'burningship'"), ship),
        ("a.par", "a { type=manzpower params=0/0/3/0 }".into(), "z^3 + c"),
        ("a.par", "a { type=julia4 params=0.5/0 }".into(), "z^4 + 0.5"),
        ("a.xpf", "(formula 'mbar)".into(), tricorn),
        ("a.xpf", "(formula 'mandel6)(julia #t)(juliaseed 0 1)".into(), "z^6 + i"),
        ("a.fct", FCT.replace("=Mandelbrot", "=Burning Ship"), ship),
        ("a.fct", FCT.replace("=Mandelbrot", "=Mandelbar\n@a=(3.0,0.0)"), "conj(z)^3 + c"),
        ("a.fct", FCT.replace("size", quarter), "z^2 + (-1.25+0.05i)"),
        ("a.upr", UPR.replace("p_power=2", "p_power=3"), "z^3 + c"),
        ("a.upr", UPR.replace("Mandelbrot\" p_start=0/0", "Julia\" p_seed=-1/0"), "z^2 - 1"),
    ] {
        let read = saved(name, &text).unwrap().shown.unwrap();
        assert!(read.to_string().ends_with(&format!(" {shown}")), "{text}: {read}");
        assert_eq!(Shown::in_caption(&read.to_string()), Some(read));
    }
}

#[test]
fn other_planes_and_formulas_are_refused_by_name() {
    for (more, cause) in [
        ("FractalType: 2", "another formula"),
        ("SeedR: 0.1", "another formula"),
        ("UseHybridFormula: 1", "no line gives the HybridFormula"),
        ("Zoom: 5", "line 3 gives another value"),
    ] {
        assert_refused(saved("a.kfr", &format!("{KFR}{more}")), cause);
    }
    for (more, cause) in [
        ("[[formula]]\n[[formula]]\nabs_x = true", "line 9: formula.abs_x"),
        ("[[formula]]\n[[formula]]\npower = 3", "another formula"),
        ("[[formula]]\nopcodes = 'sqr absx sqr add'", "another formula"),
        ("what", "line 7: it is not TOML"),
    ] {
        assert_refused(saved("a.toml", &format!("{TOML}{more}")), cause);
    }
    for more in ["fractal_type = 'celtic'", "fractal_power = 2.5"] {
        assert_refused(saved("a.toml", &format!("{RUST}{more}")), "another formula");
    }
    for (body, cause) in [
        ("type=lambda }", "line 2: type is 'lambda': that is another formula"),
        ("type=formula }", "is not read"),
        ("params=0/0.5 }", "another formula"),
        ("initorbit=0.5/0 }", "another formula"),
        ("invert=1/0/0 }", "inverted"),
        ("center-mag=0/0/0 }", "more than 0"),
        ("center-mag=0/0 }", "X/Y/Mag"),
        ("corners=0/0/0/1 }", "no area"),
        ("corners= }", "neither"),
        ("corners=0/1/0/1", "line 1: the entry 'a' has no '}'"),
    ] {
        assert_refused(saved("a.par", &format!("a {{\n{body}")), cause);
    }
    for (more, cause) in [
        ("(plane 1)", "another plane"),
        ("(formula 'newton)", "another formula"),
        ("(formula 'user)", "is not read"),
        ("(perturbation 0 1)", "another formula"),
        ("(view 0 0 1)", "four numbers"),
        ("(view 0 0 1 1", "line 8: the command has no ')'"),
    ] {
        assert_refused(saved("a.xpf", &format!("{XPF}{more}")), cause);
    }
    assert_refused(saved("a.xpf", "(maxiter 9)"), "no command (view");
    assert_refused(saved("a.txt", "a letter"), "it holds no view");
    assert_refused(saved("a.kfr", "Re: 0\nIm: 0"), "no line 'Zoom");
    assert_refused(saved("a.kfr", &KFR.replace("0.05", "0,05")), "decimal comma");
    assert_refused(saved("a.toml", "[package]"), "no location.real");
    assert_refused(saved("a.toml", &format!("a = {}", "[".repeat(100_000))), "not TOML");
}

#[test]
fn a_damaged_file_gives_a_view_or_a_message() {
    for (name, text) in FILES.into_iter().chain([("a.fct", FCT), ("a.upr", UPR)]) {
        for text in mutations(text, 300) {
            match saved(name, &text) {
                Ok(read) => assert!(read.rect.extent().iter().all(|side| *side > 0), "{text}"),
                refused => assert_refused(refused, name),
            }
        }
    }
}

#[test]
fn a_file_says_when_orbits_stop() {
    let with = |name: &str, more: &str| {
        let (_, text) = FILES.iter().find(|file| file.0 == name).unwrap();
        let text =
            if name == "A.PAR" { text.replace("reset", more) } else { format!("{text}{more}") };
        saved(name, &text).unwrap().stops
    };
    for (name, more, iterations, radius) in [
        ("a.kfr", "", None, Some("10000")),
        ("a.kfr", "Iterations: 4036\nSmoothMethod: 1\n", Some(4036), Some("2")),
        (
            "a.kfr",
            "SmoothMethod: 1\nBailoutRadiusPreset: 0\nBailoutNormPreset: 1",
            None,
            Some("10000"),
        ),
        ("a.kfr", "BailoutRadiusPreset: 3\nBailoutRadiusCustom: 2.5\n", None, Some("5/2")),
        ("a.f3.toml", "", Some(1024), Some("625")),
        ("a.f3.toml", "[bailout]\niterations = 9\nescape_radius = 25.0\n", Some(9), Some("25")),
        ("A.PAR", "", Some(150), Some("2")),
        ("A.PAR", "maxiter=2000 bailout=100 bailoutest=mod", Some(2000), Some("10")),
        ("A.PAR", "biomorph=0", Some(150), Some("10")),
        ("A.PAR", "bailout=100 potential=255/200/25", Some(150), Some("5")),
        ("b.toml", "", Some(1000), Some("100000000")),
        ("a.xpf", "", None, None),
        ("a.xpf", "(maxiter 500)(bailout 6.25)", Some(500), Some("5/2")),
    ] {
        let stops = with(name, more);
        let radius = radius.map(exact);
        assert_eq!((stops.iterations, stops.escape_radius), (Ok(iterations), Ok(radius)), "{more}");
    }
    assert!(with("a.kfr", "Iterations: 1.5").iterations.unwrap_err().contains("whole number"));
    for (name, more, cause) in [
        ("a.kfr", "BailoutNormPreset: 0", "another test"),
        ("a.kfr", "BailoutRadiusPreset: 3", "names no escape radius"),
        ("A.PAR", "bailoutest=real", "another test"),
        ("A.PAR", "bailout=128", "not rational"),
    ] {
        assert!(with(name, more).escape_radius.unwrap_err().contains(cause), "{more}");
    }
}
