//! `mandelcert report`. How the page behaves is tested in `tests/browser`.

use std::fs;

use mandelcert_tests::{Workspace, exact, repository};
use rug::Rational;

fn report(space: &Workspace, request: &str) -> String {
    space.ok(&format!("mandelcert report {request} -o report.html"));
    fs::read_to_string(space.path("report.html")).unwrap()
}

/// The texts between `before` and the next `<`.
fn after<'a>(page: &'a str, before: &str) -> Vec<&'a str> {
    page.split(before).skip(1).map(|rest| rest.split('<').next().unwrap()).collect()
}

/// What a reader sees in the element with this id, without its white space. A power follows its base.
fn seen(page: &str, id: &str) -> String {
    let (_, rest) = page.split_once(&format!(" id=\"{id}\"")).unwrap();
    let pieces = rest.split("</section>").next().unwrap().split('<');
    let texts = pieces.filter_map(|piece| Some(piece.split_once('>')?.1));
    let text = texts.collect::<String>().replace("&#62;", ">").replace("&#39;", "'");
    text.split_whitespace().collect()
}

#[track_caller]
fn assert_shows(page: &str, id: &str, text: &str) {
    let (found, text) = (seen(page, id), text.replace(' ', ""));
    assert!(found.contains(&text), "{text} is not in {found}");
}

#[test]
fn each_kind_of_claim_is_typeset_before_the_picture() {
    let space = Workspace::default();
    for (bundle, title, claim) in [
        ("1/area", "The area of the Mandelbrot set", "≤ area(M) ≤"),
        ("1/picture", "A picture of the Mandelbrot set", "≤ area(M ∩ V) ≤"),
        ("1/point-inside", "A point and the Mandelbrot set", "c ∈ M"),
        ("1/point-outside", "A point and the Mandelbrot set", "c ∉ M The least n with |zn| > 2"),
        ("1/julia", "A picture of a filled Julia set", "K is connected."),
        ("1/disconnected", "A picture of a filled Julia set", "K is disconnected."),
        ("2/boundary", "A picture of the Mandelbrot set", "meet its boundary"),
        ("2/times-julia", "Escape times for a filled Julia set", "τ has the value"),
        ("2/audit", "An audit of a picture of the Mandelbrot set", "proved wrong"),
    ] {
        let path = repository().join("tests/formats").join(bundle);
        let size = if bundle.starts_with("2/") { "" } else { "--size 8" };
        let page = report(&space, &format!("'{}' {size}", path.display()));
        assert_eq!([after(&page, "<title>"), after(&page, "<h1>")], [[title]; 2]);
        assert_shows(&page, "statement", claim);
        let order = ["<math", "id=\"picture\"", "id=\"install\"", "id=\"bibtex\""];
        assert!(order.map(|mark| page.find(mark).unwrap()).is_sorted(), "{bundle}");
    }
    space.ok("mandelcert point '[1,2]+[0,0.5]i' -o box");
    let page = report(&space, "box --size 8");
    assert_shows(&page, "statement", "Let V = [1,2]+[0,0.5]i. Theorem V ∩ M = ∅");
}

#[test]
fn a_sampled_bound_alone_is_no_theorem() {
    let space = Workspace::default();
    space.ok("mandelcert area --sampled-upper 1.6 -o b");
    let page = report(&space, "b --size 8");
    assert!(!page.contains("<h2>Theorem") && !seen(&page, "statement").contains("area"));
    assert_shows(&page, "sampled", "not a theorem sampled area(M) ≤ 1.5");
}

#[test]
fn a_bundle_whose_parts_were_dropped_gets_a_page_that_proves_nothing() {
    let space = Workspace::default();
    let upper = repository().join("certs/published/upper");
    let out =
        space.ok(&format!("mandelcert report '{}' --size 8 --json -o u.html", upper.display()));
    assert!(out.contains(r#""verdict":"unchecked""#), "{out}");
    let page = fs::read_to_string(space.path("u.html")).unwrap();
    assert!(after(&page, "<title>")[0].starts_with("Not checked"));
    assert_shows(&page, "statement", "Claim, not checked area(M) ≤ 1.5448019259");
    assert_shows(&page, "not-checked", "No part of the proof was checked");
    for praise in ["Theorem", "A checked certificate", "bound ours", "proved by a certificate"] {
        assert!(!page.contains(praise), "{praise}");
    }

    space.ok("mandelcert area --lower 1.4 --upper 2 --drop-parts -o b");
    let page = report(&space, "b --size 8");
    assert_shows(&page, "not-checked", "Those that were kept, 1 in all, match their hashes");
    let prover = format!("--remake '{}'", Workspace::program("mandelcert").display());
    let command = block(&page, "command").replace("--remake mandelcert", &prover);
    assert!(space.ok(&command).starts_with("valid"));
    space.ok(&format!("{command} --spot 20"));
    fs::write(space.path("b/components-00000.bin"), "").unwrap();
    space.fails("mandelcert report b -o report.html", 2, "is invalid");
}

#[test]
fn the_note_is_shown_as_unchecked_text() {
    let space = Workspace::default();
    space.ok("mandelcert point 1 -o b");
    let page = report(&space, "b --size 8");
    assert_eq!(block(&page, "request"), "mandelcert point 1 --iterations 50000000");
    assert_shows(&page, "made-by", "unchecked");
    let note = fs::read_to_string(space.path("b/made-by.json")).unwrap();
    fs::write(space.path("b/made-by.json"), note.replace("point", "<b>")).unwrap();
    assert!(block(&report(&space, "b --size 8"), "request").contains("&#60;b&#62;"));
}

/// The causes that the report of an audit lists, without their counts.
fn causes(space: &Workspace, audit: &str) -> Vec<String> {
    space.ok(&format!("mandelcert audit {audit} -o a --force"));
    let page = report(space, "a");
    let section = page.split("<ul class=\"causes\">").nth(1).unwrap().split("</ul>").next();
    let names = after(section.unwrap(), "<b>").into_iter();
    names.map(|text| text.split(':').next().unwrap().to_owned()).collect()
}

#[test]
fn the_wrong_pixels_of_a_picture_have_causes() {
    let space = Workspace::default();
    let view = "--view '-0.4+0.5i @ 1.6'";
    let preview = format!("mandelcert preview {view} --size 32 --palette plain");
    space.ok(&format!("{preview} --iterations 5 -o rough.png"));
    space.ok(&format!("{preview} -o good.png"));
    assert_eq!(causes(&space, &format!("rough.png {view}")), ["iteration limit"]);
    assert_eq!(causes(&space, &format!("good.png {view} --downward")), ["mirrored"]);
    assert_eq!(causes(&space, &format!("good.png {view} --white-inside")), ["swapped"]);
    assert_eq!(causes(&space, "good.png --view '-0.4+0.56i @ 1.6'")[0], "edge");
    fs::write(space.path("hole.pbm"), "P1 3 3 1 1 1 1 0 1 1 1 1\n").unwrap();
    assert_eq!(causes(&space, "hole.pbm --view '0 @ 0.1'"), ["unexplained"]);
    let page = report(&space, "a");
    assert!(page.contains(r#"<circle cx="1.5" cy="1.5""#));
    assert_shows(&page, "statement", "1 of the 9 pixels is proved wrong");
    assert_eq!(report(&space, "a --size 6").matches("<figure").count(), 2);
}

#[test]
fn the_wrong_pixels_of_a_table_have_the_causes_that_its_audit_gave() {
    let space = Workspace::default();
    fs::write(space.path("t.csv"), "1,7\n").unwrap();
    assert_eq!(causes(&space, "t.csv --view '3 @ 2'"), ["glitch"]);
    let page = report(&space, "a");
    assert_eq!(after(&page, "<h1>"), ["An audit of escape times for the Mandelbrot set"]);
    assert_shows(&page, "audit", "1, 0 iteration 7 iteration 1 glitch 3.5+0i");
    // An audit that has no tolerance proves no glitch.
    let released = mandelcert_tests::repository().join("tests/formats/2/times-audit");
    assert_shows(&report(&space, released.to_str().unwrap()), "audit", "untested: 1");
}

#[test]
fn the_areas_by_period_add_up_to_the_bound() {
    let space = Workspace::default();
    space.ok("mandelcert area --max-period 5 -o b");
    let page = report(&space, "b --size 16");
    let cells = after(&page, "<td>");
    let rows = &cells.as_chunks::<3>().0[..5];
    let counts: Vec<_> = rows.iter().map(|row| [row[0], row[1]].join(": ")).collect();
    assert_eq!(counts, ["1: 1", "2: 1", "3: 3", "4: 6", "5: 15"]);
    // Irving 2026 has 0.0565424 for period 3.
    assert!(rows[2][2].starts_with("0.056542"), "{rows:?}");
    let lower = exact(space.verdict("b")["area"]["lower"].as_str().unwrap());
    let gap = lower - rows.iter().map(|row| exact(row[2])).sum::<Rational>();
    assert!(gap >= 0 && gap < exact("0.000000001"));
    assert!(page.contains("Meidlinger 2020") && page.contains("not rigorous"));
}

#[test]
fn only_the_area_of_all_of_m_is_compared_with_published_bounds() {
    let space = Workspace::default();
    space.ok("mandelcert mandelbrot --view '-1 @ 1' --size 8 -o b");
    let page = report(&space, "b");
    assert!(page.contains("area(M in the view)") && !page.contains("Meidlinger"));
    assert!(page.contains("proved inside, period 2") && !page.contains("Area by period"));
    let digest = space.verdict("b")["digest"].as_str().unwrap().to_owned();
    let command = format!("mandelcert-check b --digest {digest}");
    assert_eq!(after(&page, "<pre id=\"command\">"), [&command]);
    space.ok(&command);
    assert!(report(&space, "./b/ --threads 1") == page);
}

#[test]
fn a_deep_statement_keeps_its_values_and_loses_its_zeros() {
    let space = Workspace::default();
    space.ok("mandelcert mandelbrot --view '-1 @ 1e-30' --size 2 -o b");
    let page = report(&space, "b");
    let statement = [
        "the view is 1e-30 wide and 1e-30 high, with its centre at -1, in 2x2 pixels",
        "1e-60 ≤ area(M in the view) ≤ 1e-60",
    ];
    assert_eq!(after(page.split("id=\"words\"").nth(1).unwrap(), "<li>")[1..3], statement);
    assert_shows(&page, "statement", "of width 10−30 and height 10−30 with its centre at −1,");
    assert_shows(&page, "statement", "Theorem 10−60 ≤ area(M ∩ V) ≤ 10−60");
}

#[test]
fn names_are_escaped_and_another_page_is_kept() {
    let space = Workspace::default();
    space.ok("mandelcert mandelbrot --size 8 -o b");
    fs::write(space.path("b/<script>x"), "").unwrap();
    fs::write(space.path("report.html"), "<p>mine").unwrap();
    space.fails("mandelcert report b -o report.html", 2, "pass --force");
    assert!(report(&space, "b --force").contains("<li>&#60;script&#62;x</li>"));
}

/// The text of the element `pre` with this id.
fn block<'a>(page: &'a str, id: &str) -> &'a str {
    after(page, &format!("<pre id=\"{id}\">"))[0]
}

#[test]
fn the_bibtex_entry_holds_the_digest_and_marks_a_sampled_bound() {
    let space = Workspace::default();
    space.ok("mandelcert area --max-period 2 --sampled-upper 1.55 -o b");
    let (page, verdict) = (report(&space, "b --size 16"), space.verdict("b"));
    let entry: &str = block(&page, "bibtex");
    let digest: &str = verdict["digest"].as_str().unwrap();
    let lower: &str = verdict["area"]["lower"].as_str().unwrap();
    let upper: &str = verdict["sampled_area"]["upper"].as_str().unwrap();
    assert!(entry.starts_with(&format!("@misc{{mandelcert-{},\n", &digest[..16])), "{entry}");
    assert!(entry.ends_with(&format!("  digest = {{{digest}}},\n}}")), "{entry}");
    let printed: String = entry.replace(r"\allowbreak{}", "");
    assert!(printed.contains(&format!(r"\texttt{{{digest}}}")), "{entry}");
    assert!(entry.contains(&format!(r"; {lower} $\le$ area(M)")), "{entry}");
    assert!(
        entry.contains(&format!(r"; not a theorem: sampled area(M) $\le$ {upper},")),
        "{entry}"
    );
    assert!(entry.contains("2$^{-128}$"), "{entry}");
    assert_eq!(entry.matches('{').count(), entry.matches('}').count());
}

#[test]
fn the_bibtex_entry_is_escaped_for_tex_and_then_for_html() {
    let space = Workspace::default();
    space.ok("mandelcert point 1 -o b");
    let page = report(&space, "b --size 16");
    let entry: &str = block(&page, "bibtex");
    assert!(entry.contains(r"$|$z\_n$|$ $&#62;$ 2"), "{entry}");
}

#[test]
fn the_references_are_those_of_what_the_page_shows() {
    let space = Workspace::default();
    space.ok("mandelcert area --max-period 3 -o area");
    let page = report(&space, "area --size 16");
    let cited: Vec<&str> = after(&page, "<dt>");
    for name in ["Milnor 1999", "Meidlinger 2020", "Förstemann 2017", "Irving 2026"] {
        assert_eq!(cited.iter().filter(|found| **found == name).count(), 1, "{name}: {cited:?}");
    }
    assert!(!page.contains("Mitzenmacher"));
    assert!(!page.contains("run by us") && !page.contains("second-hand"));
    for theorem in space.verdict("area")["theorems"].as_array().unwrap() {
        let shown: String = theorem.as_str().unwrap().replace('\'', "&#39;");
        assert!(page.contains(&format!("<li>{shown}. <small>")), "{shown}");
    }
}

#[test]
fn every_work_that_a_report_can_cite_has_a_heading_in_the_docs() {
    let read = |path: &str| fs::read_to_string(repository().join(path)).unwrap();
    let works = read("prover/src/output/report/works.rs");
    let docs = read("docs/references.md") + &read("docs/bounds.md");
    let names: Vec<&str> =
        works.split("name: \"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(names.len() > 10);
    for name in names {
        assert!(docs.contains(&format!("\n### {name}\n")), "{name}");
    }
}

#[test]
fn the_page_installs_the_checker_as_the_docs_do() {
    let space = Workspace::default();
    space.ok("mandelcert mandelbrot --size 8 -o b");
    let page = report(&space, "b");
    let command: &str = block(&page, "install");
    let docs: String = fs::read_to_string(repository().join("docs/install.md")).unwrap();
    assert!(command.starts_with("cargo install") && docs.contains(command), "{command}");
}
