//! `mandelcert point --list`, and boxes that meet the boundary.

use std::fs;

use mandelcert_tests::{Forgery, Workspace};
use serde_json::json;

use crate::export::{npy, rows};

/// The exported rows of a list with these contents.
fn answers(space: &Workspace, contents: impl AsRef<[u8]>, flags: &str) -> Vec<Vec<String>> {
    fs::write(space.path("points"), contents).unwrap();
    space.ok(&format!("mandelcert point --list points {flags} -o b --force"));
    rows(space, "b", "re,im,membership,period,escape_time")
}

#[test]
fn each_point_gets_the_answer_that_it_gets_alone() {
    let space = Workspace::default();
    let points = [
        "0",
        "-0.12+0.74i",
        "i",
        "-1.9",
        "1/4",
        "0.250001",
        "1.2+1.6i",
        "-0.7499999999",
        "1e40",
        "-2-1e-50",
    ];
    let found = answers(&space, points.join("\n"), "");
    for (point, row) in points.iter().zip(&found) {
        let alone: serde_json::Value =
            serde_json::from_str(&space.ok(&format!("mandelcert point {point} --json"))).unwrap();
        let text =
            |key: &str| alone.get(key).map_or(String::new(), |x| x.to_string().replace('"', ""));
        assert_eq!(row[2..], ["membership", "period", "escape_step"].map(text), "{point}");
    }
    let verdict = space.verdict("b");
    assert_eq!(verdict["points"], json!({"inside": 6, "outside": 4, "unknown": 0}));
    assert!(Forgery::exactly(space.path("b")).is_confirmed());
    // What is exported can be listed again.
    assert_eq!(answers(&space, fs::read(space.path("rows.csv")).unwrap(), ""), found);
    assert_eq!(answers(&space, "0.2501\n1", "--iterations 10")[0][2], "unknown");
    space.ok("mandelcert report b -o b.html");
}

#[test]
fn random_points_agree_with_plain_orbits_whatever_the_threads() {
    let space = Workspace::default();
    let point = |k: u32| {
        [
            2.5 * (f64::from(k) * 0.754_877_666).fract() - 2.0,
            2.4 * (f64::from(k) * 0.569_840_291).fract() - 1.2,
        ]
    };
    let points = Vec::from_iter((1..=3000).map(point));
    let bytes = npy("<c16", false, "(3000,)", &points.concat());
    let (found, digest) =
        (answers(&space, &bytes, "--threads 1"), space.verdict("b")["digest"].clone());
    let mut chaotic = 0;
    for (point, row) in points.iter().zip(&found) {
        assert_eq!([0, 1].map(|k| row[k].parse::<f64>().unwrap()), *point);
        match crate::renderer::escape(*point, 2.0, 100_000) {
            Some((n, _)) => chaotic += u32::from(row[2] != "outside" || row[4] != n.to_string()),
            None => assert!(row[2] == "inside" && !row[3].is_empty(), "{row:?}"),
        }
    }
    assert!(chaotic < 10 && found.iter().all(|row| row[2] != "unknown"), "{chaotic}");
    answers(&space, &bytes, "--threads 3");
    assert_eq!(space.verdict("b")["digest"], digest);
}

#[test]
fn a_list_is_read_as_programs_save_it() {
    let space = Workspace::default();
    let doubles = [-0.75, 0.5, 0.0, 1.0];
    let texts = [
        "-0.75+0.5i\r\n\r\ni\r\n",
        "# numpy.savetxt\n (-7.5e-01+5.0e-01j)\n (0.0e+00+1.0e+00j)\n",
        "-0.75,0.5\n0,1\n",
        "-0.75 0.5\n0 1",
        "(-0.75, 0.5)\n(0, 1)",
        "-0,75;0,5\n0;1",
        "\u{feff}x\ty\n-3/4\t1/2\n0\t1",
        ",re,im\n0,-0.75,0.5\n1,0.0,1.0",
        ",0\n0,(-0.75+0.5j)\n1,1j",
        "\"\",\"Im\",\"name\",\"Re\"\n\"1\",0.5,\"a, b\",-0.75\n\"2\",1,\"\",0",
    ];
    let arrays = [
        npy("<c16", false, "(1, 2)", &doubles),
        npy("<f8", false, "(2, 2)", &doubles),
        npy("<f8", true, "(2, 2)", &[-0.75, 0.0, 0.5, 1.0]),
    ];
    for contents in texts.map(|text| text.as_bytes().to_vec()).into_iter().chain(arrays) {
        let places = Vec::from_iter(
            answers(&space, &contents, "").into_iter().map(|row| row[..2].join(" ")),
        );
        assert_eq!(places, ["-0.75 0.5", "0 1"], "{}", String::from_utf8_lossy(&contents));
    }
    let tenth = answers(&space, npy("<f8", false, "(1,)", &[0.1]), "");
    assert_eq!(tenth[0][0], "0.1000000000000000055511151231257827021181583404541015625");
}

#[test]
fn a_row_that_cannot_be_read_is_named_and_nothing_is_written() {
    let space = Workspace::default();
    let texts = [
        ("0\n\n1+k\nnan\n", "line 3: cannot read '1+k'"),
        ("nan\n1", "line 1"),
        ("re,im\n1,2\n3,\n", "line 3"),
        ("1, 2\n1.5, 2, 3", "line 2: cannot read '1.5, 2, 3' as a point: it has 3 fields"),
        ("0,25\n-0,75", "decimal comma"),
        ("a,b,d\n1,2,3", "names no columns re and im"),
        ("0\n[0,1]+i", "line 2"),
        ("re,im\n", "no point"),
    ];
    let arrays = [
        (npy("<c16", false, "(2,)", &[0.0, 0.0, f64::NAN, 0.0]), "index 1 is not finite"),
        (npy("<f8", false, "(1, 3)", &[0.0; 3]), "not that of two columns"),
        (npy("<c16", false, "(9,)", &[0.0; 2]), "needs 144 bytes"),
    ];
    for (contents, cause) in
        texts.map(|(text, cause)| (text.as_bytes().to_vec(), cause)).into_iter().chain(arrays)
    {
        fs::write(space.path("points"), contents).unwrap();
        space.fails("mandelcert point --list points -o b", 2, cause);
        assert!(!space.path("b").exists());
    }
}

#[test]
fn a_list_replaces_no_other_bundle_and_no_other_replaces_it() {
    let space = Workspace::default();
    answers(&space, "0\n1", "");
    let digest = space.verdict("b")["digest"].clone();
    fs::write(space.path("others"), "2\n3").unwrap();
    space.ok("mandelcert area --max-period 2 -o a");
    for line in [
        "point --list others -o b",
        "point --list others -o a",
        "component 0 -o b",
        "component 0 -o a",
        "area --lower 1.3 -o b",
        "area --max-period 1 -o b",
    ] {
        space.fails(&format!("mandelcert {line}"), 2, "holds");
    }
    assert_eq!(space.verdict("b")["digest"], digest);
}

#[test]
fn a_list_may_be_about_a_julia_set() {
    let space = Workspace::default();
    space.ok("mandelcert julia --c -1 --level 8 --size 4 -o k");
    for set in ["--c -1 --level 8", "--in k"] {
        let sides = Vec::from_iter(
            answers(&space, "0\n1.6\n1.62\ni", set).into_iter().map(|row| row[2].clone()),
        );
        assert_eq!(sides, ["inside", "inside", "outside", "outside"]);
        assert!(Forgery::exactly(space.path("b")).is_confirmed());
    }
}

#[test]
fn a_box_that_meets_the_boundary_is_proved_to() {
    let space = Workspace::default();
    for question in [
        "[-0.001,0.001]+[0.999,1.001]i",
        "[0.2,0.3]+[-0.1,0.1]i",
        "[0,1]",
        "[0,2]+[0,0.1]i --c -1 --level 7",
        "[-0.1,0.1]+[-0.1,0.1]i --c i --level 7",
    ] {
        let said = space.ok(&format!("mandelcert point {question} -o b --force"));
        assert!(
            said.contains("boundary: the box holds")
                && space.verdict("b")["membership"] == "boundary",
            "{said}"
        );
        assert!(Forgery::exactly(space.path("b")).is_confirmed(), "{question}");
    }
    space.ok("mandelcert render b --size 32 -o b.png");
    space.ok("mandelcert report b --size 32 -o b.html");
}
