//! A correct renderer has no glitch, and a broken one has.

use std::fs;

use mandelcert_tests::{Forgery, Png, Workspace, exact};
use rug::{Integer, Rational};

use crate::renderer::{audit, csv, draw, escape, true_entry};

const CENTRE: [&str; 2] =
    ["-0.743643887037158704752191506114774", "0.131825904205311970493132056385139"];

/// Writes what a plain renderer in doubles draws of Seahorse Valley, and gives the request for its audit.
fn in_doubles(space: &Workspace, width: &str, size: [u32; 2]) -> String {
    let ([re, im], pitch) = (
        CENTRE.map(|x| x.parse::<f64>().unwrap()),
        width.parse::<f64>().unwrap() / f64::from(size[0]),
    );
    let rows = draw(size, |[x, y]| {
        escape([re + x * pitch, im - y * pitch], 2.0, 10_000).map_or(0, |(n, _)| n)
    });
    fs::write(space.path("t.csv"), csv(&rows)).unwrap();
    format!("t.csv --view '{}+{}i @ {width}' --iterations 10000", CENTRE[0], CENTRE[1])
}

/// The lines of the list of wrong pixels.
fn listed(space: &Workspace) -> Vec<Vec<String>> {
    let list = fs::read_to_string(space.path("a/audit-wrong.csv")).unwrap();
    list.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect()
}

#[test]
fn doubles_have_no_glitch_until_they_cannot_tell_the_pixels_apart() {
    let space = Workspace::default();
    let request = in_doubles(&space, "1e-8", [160, 90]);
    let (out, [_, wrong, _, glitch]) =
        audit(&space, &format!("{request} --expect 'glitch <= 0' --expect 'wrong <= 5%'"));
    assert!(wrong > 100 && glitch == 0 && !out.contains("hint"), "{out}");
    let run = space.run("mandelcert-check a --expect 'glitch <= 0'");
    assert!(
        run.code == 0 && run.err.contains(&format!("and {wrong} other pixels are wrong")),
        "{run:?}"
    );
    space.fails("mandelcert-check a --expect 'wrong <= 0.5%'", 1, "such pixels of 14400");
    space.ok("mandelcert-check a --expect '95% <= confirmed <= 100%'");
    space.fails("mandelcert-check a --expect 'area >= 5%'", 2, "write");

    let request = in_doubles(&space, "1e-13", [160, 90]);
    let (out, [_, wrong, _, glitch]) = audit(&space, &request);
    assert!((200..2000).contains(&glitch) && !out.contains("hint"), "{out}");
    space.fails(
        &format!("mandelcert audit {request} --expect 'glitch <= 0' -o a"),
        1,
        "is not met",
    );

    let (lines, manifest) = (listed(&space), Forgery::exactly(space.path("a")).manifest);
    let numbers = |line: &Vec<String>| [0, 1, 4, 5].map(|k| line[k].parse::<i32>().unwrap());
    let error = |line| numbers(line).map(|n| if n == 0 { 10_001 } else { n });
    assert!(
        lines.len() as u64 == wrong
            && lines.is_sorted_by_key(|line| -(error(line)[2] - error(line)[3]).abs())
    );
    for line in lines.iter().filter(|line| line[6] == "glitch").step_by(100) {
        let [column, row, theirs, proved] = numbers(line);
        for shift in [[0, 0], [1, 0], [0, -1]] {
            let truth = true_entry(
                &manifest,
                (row * 160 + column) as u32,
                shift.map(|k| Rational::from((k, 1024))),
            );
            assert!(truth == proved && truth != theirs, "{line:?}");
        }
    }
    // A wide tolerance excuses more.
    assert!(audit(&space, &format!("{request} --tolerance 1/8")).1[3] < glitch / 10);
}

#[test]
fn the_audit_finds_the_glitch_of_perturbation_without_rebasing() {
    // Dinkydau's "Flake". The orbits in its middle come far nearer to 0 than the reference does.
    let re = "-1.99996619445037030418434688506350579675531241540724851511761922944801584242342684381376129778868913812287046406560949864353810575744772166485672496092803920095332";
    let im = "0.00000000000000000000000000000000030013824367909383240724973039775924987346831190773335270174257280120474975614823581185647299288414075519224186504978181625478529";
    let (pitch, last) = (5e-159, 40_000);
    let [a, b] = [re, im].map(|text| (exact(text) << 600u32).round().into_numer_denom().0);
    let (mut x, mut y, mut reference) = (Integer::new(), Integer::new(), Vec::new());
    while reference.len() <= last && x.significant_bits() < 640 {
        reference.push([&x, &y].map(|part| part.to_f64() / 2f64.powi(600)));
        (x, y) = (((x.clone().square() - y.clone().square()) >> 600) + &a, ((x * y) >> 599) + &b);
    }
    let naive = |[x, y]: [f64; 2]| {
        let (c, mut d) = ([x * pitch, -y * pitch], [0.0f64; 2]);
        let escapes = |[x, y]: &[f64; 2]| {
            let (norm, sum) = ((x + d[0]).hypot(y + d[1]), [2.0 * x + d[0], 2.0 * y + d[1]]);
            d = [sum[0] * d[0] - sum[1] * d[1] + c[0], sum[0] * d[1] + sum[1] * d[0] + c[1]];
            norm > 2.0
        };
        reference.iter().position(escapes).unwrap()
    };
    let space = Workspace::default();
    fs::write(space.path("t.csv"), csv(&draw([32, 32], naive))).unwrap();
    let (out, [confirmed, wrong, _, glitch]) =
        audit(&space, &format!("t.csv --view '{re}+{im}i @ 160e-159' --iterations {last}"));
    assert!(confirmed > 900 && glitch > 5 && !out.contains("hint"), "{out}");
    let (lines, map) = (listed(&space), Png::read(space.path("a/audit-map.png")));
    let red = (0..1024).filter(|k| map.at(k % 32, k / 32) == [230, 25, 25]).count();
    let counted = [lines.len(), lines.iter().filter(|line| line[6] == "glitch").count(), red];
    assert_eq!(counted.map(|n| n as u64), [wrong, glitch, glitch]);
    assert!(Forgery::exactly(space.path("a")).is_confirmed());
    space.ok("mandelcert report a -o a.html");
    assert!(
        fs::read_to_string(space.path("a.html"))
            .unwrap()
            .contains(&format!("Of those, {glitch} are glitches"))
    );
}

#[test]
fn a_chaotic_pixel_is_told_from_a_glitch() {
    let space = Workspace::default();
    fs::write(space.path("t.csv"), "7").unwrap();
    // Points near i leave its cycle after a number of steps that depends on their distance.
    for (flags, glitch) in
        [("'i+1e-12 @ 1'", 0), ("'1+i @ 1'", 1), ("'i+1e-12 @ 1' --tolerance 1e-30", 1)]
    {
        let (out, counts) = audit(&space, &format!("t.csv --view {flags}"));
        assert!(
            counts == [0, 1, 0, glitch]
                && out.contains(["chaotic: 1,", "glitch: 1,"][glitch as usize]),
            "{out}"
        );
    }
    space.ok("mandelcert preview --size 8 -o p.png");
    space.fails(
        "mandelcert audit p.png --expect 'glitch <= 0' -o p",
        1,
        "no audit that counts them",
    );
}

#[test]
fn a_table_of_one_number_gets_no_hint_that_would_pass_it() {
    let space = Workspace::default();
    let request = in_doubles(&space, "1e-20", [32, 18]);
    let (out, [.., glitch]) = audit(&space, &request);
    assert!(glitch > 100 && !out.contains("hint") && out.contains("says the same"), "{out}");
}
