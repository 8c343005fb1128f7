//! `mandelcert escape-time`, against plain orbits that share no code with the rule.

use std::{fs, process::Stdio, thread, time::Duration};

use mandelcert::internal::{Checked, Output, escape_time, notation};
use mandelcert_certs::{
    Fraction, Region, Subject,
    manifest::Bailout,
    part,
    times::{Entry, Times},
};
use mandelcert_check::{
    Options,
    internal::{Bundle, Question, Theirs},
};
use mandelcert_tests::{Forgery, Workspace};
use quickcheck::Gen;
use rug::{Integer, Rational};
use serde_json::json;

/// Wikipedia's picture of a small copy of M.
const MINIBROT: &str =
    "-0.743643887037158704752191506114774+0.131825904205311970493132056385139i @ 8e-32";

/// The entry by the textbook's loop, with so many bits after the point. `julia` is c for a Julia set.
pub fn plain_entry(
    julia: Option<[Rational; 2]>,
    centre: [Rational; 2],
    iterations: u32,
    radius: &Rational,
    bits: u32,
) -> Entry {
    let fixed = |x: Rational| (x << bits).round().into_numer_denom().0;
    let ([mut x, mut y], [a, b]) = match julia {
        Some(c) => (centre.map(fixed), c.map(fixed)),
        None => (Default::default(), centre.map(fixed)),
    };
    let bound = fixed(radius.clone().square() << bits);
    let (mut xx, mut yy) = (x.clone().square(), y.clone().square());
    for n in 1..=iterations {
        y = ((x * y) >> (bits - 1)) + &b;
        x = ((xx - yy) >> bits) + &a;
        (xx, yy) = (x.clone().square(), y.clone().square());
        if Integer::from(&xx + &yy) > bound {
            return n as Entry;
        }
    }
    0
}

pub fn centre(region: &Region, pixel: u32) -> [Rational; 2] {
    let ([width, height], [across, down]) = (region.size.unwrap(), region.view.extent());
    let x = &region.view.re[0] + across * (2 * (pixel % width) + 1) / (2 * width);
    [x, &region.view.im[1] - down * (2 * (pixel / width) + 1) / (2 * height)]
}

/// Compares so many random pixels of a bundle with plain orbits, and gives its table.
fn compare(bundle: &Bundle, count: usize) -> Vec<Entry> {
    let (manifest, table) = (&bundle.manifest, escape_time::stated_table(bundle).unwrap());
    let (region, bailout) = (manifest.region.as_ref().unwrap(), manifest.bailout.as_ref().unwrap());
    let ([width, height], [across, _]) = (region.size.unwrap(), region.view.extent());
    let julia = match &manifest.subject {
        Subject::Mandelbrot => None,
        Subject::Family(_) | Subject::Rational(_) => {
            panic!("the plain orbits here are those of z^2 + c")
        }
        Subject::Julia(julia) => julia.parameter().map(|c| [c.re[0].clone(), c.im[0].clone()]),
    };
    let bits = 2 * across.denom().significant_bits().max(20) + 700;
    let (mut source, pixels) = (Gen::from_size_and_seed(1, 14), Vec::from_iter(0..width * height));
    for _ in 0..count {
        let pixel = *source.choose(&pixels).unwrap();
        let centre = centre(region, pixel);
        let plain =
            plain_entry(julia.clone(), centre, bailout.iterations, &bailout.escape_radius.0, bits);
        let proved = table[pixel as usize];
        assert!(proved == plain || proved == -1, "pixel {pixel}: {proved}, and not {plain}");
    }
    table
}

/// Proves a picture, checks it again, and compares it. No pixel may be unknown.
fn agrees(flags: &str, count: usize) -> (Vec<Entry>, Vec<Times>) {
    let workspace = Workspace::default();
    workspace.ok(&format!("mandelcert escape-time {flags} -o b"));
    let checked = Checked::open(&workspace.path("b")).unwrap();
    let table = compare(&checked.bundle, count);
    assert!(!table.contains(&-1), "{flags}");
    assert!(table.iter().any(|entry| *entry != table[0]), "{flags} is blank");
    assert_eq!(checked.derived.table.unwrap().entries, table);
    for file in &checked.bundle.manifest.files {
        assert_eq!(file.steps, checked.derived.ledger.steps[&file.path]);
    }
    let parts = Forgery::exactly(workspace.path("b")).contents;
    (table, parts.iter().map(|bytes| part::decode(bytes).unwrap()).collect())
}

#[test]
fn shallow_views_equal_plain_orbits() {
    for flags in [
        "--size 48x32",
        "--size 30x20 --view '-0.75+0.1i @ 0.02' --escape-radius 1e30",
        "--size 30x20 --view '-1.5 @ 1e12' --escape-radius 1e22",
        "--size 30x30 --c -0.12+0.74i --escape-radius 7/3",
        "--size 30x30 --c 3-4i --view '0 @ 6' --escape-radius 100",
    ] {
        let (_, parts) = agrees(flags, 400);
        assert!(parts.iter().all(|part| part.method.parameter.iter().all(|x| x.0 == 0)));
    }
}

#[test]
fn deep_views_equal_plain_orbits() {
    for flags in [
        "--view 'i @ 1e-400' --iterations 5000",
        "--view '-1.7490863748149414 @ 1e-12' --iterations 3000 --escape-radius 10000",
        "--view '-1.9999991175876616554 @ 1e-11'",
        "--view '-2 @ 1e-150' --escape-radius 2.5",
        "--c i --view '0 @ 1e-200' --iterations 5000",
        "--c -1 --view '1.61803398874989484820458683436563811772 @ 1e-36' --iterations 300",
    ] {
        let (_, parts) = agrees(&format!("--size 12x8 {flags}"), 60);
        assert!(parts[0].method.parameter.iter().any(|x| x.0 != 0));
    }
}

#[test]
fn a_minibrot_needs_wider_words_for_a_few_pixels() {
    let (table, parts) =
        agrees(&format!("--view '{MINIBROT}' --size 16x9 --iterations 200000"), 16);
    assert!(table.contains(&0));
    assert!(parts[0].count > 100 && parts.last().unwrap().method.words == 2);
    // The reference ends at the minibrot's period.
    assert_eq!(parts[0].method.length, 8007);
}

/// With a large radius, balls that are nearly all radius go on for some steps before they are lost.
#[test]
fn lost_pixels_overflow_no_word() {
    agrees("--view '-1.9+1e-25i @ 0.1' --size 999x1 --iterations 150 --escape-radius 1e100", 50);
}

/// On the real axis orbits are chaotic, and lose about a bit at each step.
#[test]
fn the_last_pixels_go_to_gmp() {
    let (_, parts) = agrees("--view '-1.9 @ 0.1' --size 5x3 --iterations 700", 60);
    assert!(parts.last().unwrap().method.words > 4);
}

/// Set `MANDELCERT_BUNDLE` to the directory of any escape-time bundle.
#[test]
#[ignore = "needs a bundle"]
fn a_given_bundle_equals_plain_orbits() {
    let directory = std::env::var("MANDELCERT_BUNDLE").unwrap();
    compare(&Bundle::open(directory.as_ref(), &Options::default()).unwrap(), 20);
}

#[test]
fn a_centre_on_the_radius_stays_unknown() {
    let workspace = Workspace::default();
    let out = workspace.ok("mandelcert escape-time --view '0 @ 6' --size 3x1 --iterations 20 -o b");
    assert!(out.contains("1 to 20 with |z_n| > 2") && out.contains("unknown for 2"), "{out}");
    let verdict = workspace.verdict("b");
    assert_eq!(verdict["escape_times"], json!({"escaped": 0, "survived": 1, "unknown": 2}));
    assert_eq!((&verdict["iterations"], &verdict["escape_radius"]), (&json!(20), &json!("2")));
    assert_eq!(verdict["rules"], json!({"perturbation": 1}));
    assert!(verdict.get("area").is_none());
}

#[test]
fn a_view_file_gives_the_defaults() {
    let workspace = Workspace::default();
    fs::write(workspace.path("a.kfr"), "Re: 0\nIm: 1\nZoom: 1e30\nIterations: 321\n").unwrap();
    fs::write(workspace.path("b.kfr"), "Re: 0\nIm: 1\nZoom: 1e30\nIterations: many\n").unwrap();
    for (flags, iterations, radius) in [
        ("--view a.kfr", 321, "10000"),
        ("--view a.kfr --escape-radius 2.5", 321, "5/2"),
        ("--view b.kfr --iterations 77", 77, "10000"),
        ("--view 'i @ 1'", 1000, "2"),
    ] {
        workspace.ok(&format!("mandelcert escape-time {flags} --size 4x4 -o b --force"));
        let verdict = workspace.verdict("b");
        assert_eq!(
            (&verdict["iterations"], &verdict["escape_radius"]),
            (&json!(iterations), &json!(radius))
        );
    }
    workspace.fails("mandelcert escape-time --view b.kfr -o c", 2, "--iterations");
}

#[test]
fn bad_requests_are_refused_before_any_work() {
    let workspace = Workspace::default();
    for (flags, cause) in [
        ("--escape-radius 1.9", "below 2"),
        ("--escape-radius -3", "below 2"),
        ("--escape-radius two", "two"),
        ("--iterations 0", "from 1"),
        ("--iterations 2^31", "2^31 - 1"),
        ("--size 20000x20000", "limit on pixels"),
        ("--view 'i @ 1e-20000'", "too deep"),
        ("--c 0.3+", "0.3+"),
    ] {
        workspace.fails(&format!("mandelcert escape-time {flags} -o b"), 2, cause);
        assert!(!workspace.path("b").exists(), "{flags}");
    }
    workspace.ok("mandelcert escape-time --size 4x4 -o b");
    workspace.fails("mandelcert escape-time --size 4x4 --iterations 9 -o b", 2, "another bundle");
    workspace.ok("mandelcert escape-time --size 4x4 -o b");
}

#[test]
fn an_interrupted_run_goes_on_to_the_digest_of_any_threads() {
    let workspace = Workspace::default();
    let command =
        format!("mandelcert escape-time --view '{MINIBROT}' --size 40x24 --iterations 60000");
    workspace.ok(&format!("{command} --threads 3 -o whole"));

    let mut running = workspace.command(&format!("{command} --threads 1 -o b"));
    let mut running = running.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let journal = workspace.path("b/unfinished/journal.txt");
    while fs::read_to_string(&journal).map_or(0, |text| text.lines().count()) < 6 {
        assert!(running.try_wait().unwrap().is_none(), "it ended before it was interrupted");
        thread::sleep(Duration::from_millis(1));
    }
    running.kill().unwrap();
    running.wait().unwrap();
    // One batch is damaged, and the last is cut short.
    let text = fs::read_to_string(&journal).unwrap().replacen("\"entries\":[", "\"entries\":[1", 1);
    fs::write(&journal, &text[..text.len() - 5]).unwrap();

    for other in ["escape-time --size 4x4", "mandelbrot --size 4x4", "area --lower 1.4"] {
        workspace.fails(
            &format!("mandelcert {other} -o b"),
            2,
            "an unfinished escape-time picture",
        );
    }
    let run = workspace.run(&format!("{command} --threads 2 -o b"));
    assert!(run.code == 0 && run.err.contains("going on"), "{run:?}");
    assert_eq!(workspace.verdict("b"), workspace.verdict("whole"));
}

#[test]
fn another_programs_table_is_counted() {
    let workspace = Workspace::default();
    let prove = |audited: &[Entry]| {
        // The centres are -1, 0, 1 and 2, which have the entries 0, 0, 3 and 2.
        let question = Question {
            subject: Subject::Mandelbrot,
            samples: notation::view(Some("0.5 @ 4"), [4, 1]).unwrap().samples([4, 1]),
            bailout: Bailout { iterations: 50, escape_radius: Fraction(3.into()) },
            tolerance: None,
        };
        let theirs = Theirs { entries: audited.to_vec(), is_mask: false };
        let output = Output::own(workspace.path("b"), true, Default::default()).unwrap();
        escape_time::prove(&question, Some(&theirs), &output)
    };
    assert!(prove(&[0, 0, 3]).is_err() && prove(&[0, 0, 3, -2]).is_err());
    assert_eq!(prove(&[0, -1, 4, 2]).unwrap().derived.table.unwrap().entries, [0, 0, 3, 2]);
    let audit = json!({"file": "audited.bin", "confirmed": 2, "wrong": 1, "undecided": 1});
    assert_eq!(workspace.verdict("b")["audit"], audit);
}
