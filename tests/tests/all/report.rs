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
    assert_eq!(after(&page, "<li>")[1..3], statement);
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
