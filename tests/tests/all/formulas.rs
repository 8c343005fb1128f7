//! Escape times, previews and audits of other maps than z^2 + c.

use std::fs;

use mandelcert::internal::escape_time::stated_table;
use mandelcert_check::{Options, internal::Bundle};
use mandelcert_tests::{Forgery, Png, Workspace};

use crate::renderer::{audit, true_entry};

#[test]
fn entries_and_previews_are_those_of_plain_orbits_at_any_depth() {
    let space = Workspace::default();
    for flags in [
        "--formula z^3+c --view '0 @ 3'",
        "--formula 'z^8 + c' --view '0 @ 2.5' --rotate 10",
        "--formula tricorn --view '-0.3 @ 4'",
        "--formula burning-ship --view '-0.5-0.5i @ 3.1'",
        "--formula 'abs(z)^3+c' --c -0.5i --view '0 @ 3'",
        "--poly z^3-0.75z+0.2i --view '0 @ 3'",
        "--formula tricorn --view '-2 @ 1e-25'",
        "--formula burning-ship --view '-2 @ 1e-90'",
        "--formula z^3+c --c 0 --view '1 @ 1e-30'",
        "--poly 2z^2-1 --view '1 @ 1e-60'",
    ] {
        let flags = format!("{flags} --size 12x8 --iterations 200");
        space.ok(&format!("mandelcert escape-time {flags} -o b --force"));
        let bundle = Bundle::open(&space.path("b"), &Options::default()).unwrap();
        let table = stated_table(&bundle).unwrap();
        let truth = Vec::from_iter(
            (0..96).map(|pixel| true_entry(&bundle.manifest, pixel, Default::default())),
        );
        assert!(
            table == truth && truth.iter().any(|entry| *entry != truth[0]),
            "{flags}: {table:?}"
        );
        assert!(
            space.verdict("b")["rules"]["plain-orbit"] == 96
                && Forgery::exactly(space.path("b")).is_confirmed()
        );

        space.ok(&format!("mandelcert preview {flags} --palette gray -o p.png"));
        let gray = |n: &i32| [if *n == 0 { 0 } else { 255 - 16 * ((n - 1) % 16) as u8 }; 3];
        let pixels = Png::read(space.path("p.png")).pixels;
        // Doubles cannot tell that a point just left of -2 is past the radius.
        assert!(
            pixels.iter().zip(&truth).filter(|(shown, n)| **n != 1 && **shown != gray(n)).count()
                < 3,
            "{flags}"
        );
        space.ok("mandelcert export b -o t.exr --force");
        assert_eq!(audit(&space, "t.exr").1, [96, 0, 0, 0], "{flags}");
    }
}

#[test]
fn a_table_and_a_picture_are_audited_against_their_formula() {
    let (space, view) = (Workspace::default(), "--view '-0.5-0.5i @ 3.1' --iterations 30");
    space.ok(&format!("mandelcert escape-time --formula burning-ship {view} --size 40x30 -o b"));
    let verdict = space.verdict("b");
    assert!(verdict["subject"] == "family" && verdict["family"]["fold"] == "absolute", "{verdict}");
    space.ok("mandelcert export b -o t.csv");
    space.ok(&format!("mandelcert preview --formula burning-ship {view} --size 40x30 -o t.png"));
    for request in [&format!("t.csv {view} --formula burning-ship"), "t.png"] {
        assert_eq!(audit(&space, request).1, [1200, 0, 0, 0], "{request}");
    }
    assert!(audit(&space, &format!("t.csv {view} --formula tricorn")).1[3] > 300);
    assert!(audit(&space, "t.png --formula tricorn").1[3] > 100);
    for command in ["render b -o b.png", "report b -o b.html", "report a -o a.html", "info b"] {
        space.ok(&format!("mandelcert {command}"));
    }
    assert!(!fs::read_to_string(space.path("b.html")).unwrap().contains("the Mandelbrot set:"));
    space.fails("mandelcert-check b --expect 'area(M) >= 0'", 1, "no area");

    fs::write(space.path("t.kfr"), "Re: -0.5\nIm: -0.5\nZoom: 2\nFractalType: 1\nPower: 3\n")
        .unwrap();
    assert!(
        space
            .ok("mandelcert escape-time --view t.kfr --size 4 -o c")
            .contains("(|Re z| + |Im z| i)^3 + c")
    );
    space.fails("mandelcert mandelbrot --view t.kfr -o d", 2, "`mandelcert escape-time`");
}
