//! `spec/trusted-base.md` must list what a reader really has to trust.

use mandelcert_check::internal::Rule;
use std::{
    collections::{BTreeMap, BTreeSet},
    process::Command,
};

use mandelcert_tests::{
    Run,
    imports::{Import, imports},
    refreshing, repository,
};

use crate::vectors::files;

const PAGE: &str = include_str!("../../../spec/trusted-base.md");

fn section(heading: &str) -> &'static str {
    let mut sections = PAGE.split("\n#").map(|section| section.trim_start_matches(['#', ' ']));
    sections.find(|section| section.starts_with(heading)).unwrap()
}

/// Those that the spec's index lists.
pub fn rules() -> Vec<Rule> {
    let index = include_str!("../../../spec/README.md").split("| rule |").nth(1).unwrap();
    let listed = index.lines().filter_map(|line| line.strip_prefix("| [")?.split(']').next());
    listed.map(|name| serde_json::from_value(name.into()).expect(name)).collect()
}

/// The crates that a package links, as far down as `depth`.
fn crates(package: &str, depth: u32) -> BTreeSet<String> {
    let mut tree = Command::new(env!("CARGO"));
    tree.args("tree --locked --offline -e normal,no-proc-macro --prefix none".split(' '));
    tree.args(["-p", package, "--depth", &depth.to_string()]);
    let tree =
        Run::of(tree.args(["--target", "x86_64-unknown-linux-gnu"]).current_dir(repository()));
    assert_eq!(tree.code, 0, "{tree:?}");
    tree.out.lines().skip(1).map(|line| line.split(' ').next().unwrap().to_owned()).collect()
}

#[test]
fn the_minimal_checker_shares_no_code_and_no_arithmetic() {
    let is_shared = |name: &String| name.starts_with("mandelcert") || name.contains("gmp");
    assert!(!crates("mandelcert-minimal", 99).iter().any(is_shared));
    for name in crates("mandelcert-minimal", 1) {
        assert!(section("The minimal checker").contains(&format!("`{name}`")), "{name}");
    }
}

#[test]
fn the_checker_depends_on_the_listed_crates_and_no_others() {
    let mut used = crates("mandelcert-check", 99);
    used.remove("mandelcert-certs");
    let rows = section("Crates").lines().filter(|line| line.starts_with("| `"));
    let listed = rows.flat_map(|row| row.split('`').skip(1).step_by(2));
    assert_eq!(used, listed.map(str::to_owned).collect());
}

#[test]
fn every_theorem_that_a_verdict_can_name_is_listed_with_its_rules() {
    let theorems: BTreeSet<_> = rules().into_iter().flat_map(|rule| rule.theorems()).collect();
    for theorem in theorems {
        let start = format!("| {} | ", theorem.statement());
        let row = PAGE.lines().find_map(|line| line.strip_prefix(&start)).expect(&start);
        let listed: BTreeSet<_> = row.split(" |").next().unwrap().split(", ").collect();
        let resting = rules().into_iter().filter(|rule| rule.theorems().contains(theorem));
        assert_eq!(listed, resting.map(|rule| rule.name()).collect(), "{theorem:?}");
    }
}

/// A checker's folders, each with what the page puts before the names of its files.
type Folders = &'static [(&'static str, &'static str)];
const FAST: Folders = &[("certs/src", "certs/"), ("checker/src", "")];
const MINIMAL: Folders = &[("spec/minimal/src", "")];

/// The lines of code in each source file, by the name that the page gives it.
fn lengths(folders: Folders) -> BTreeMap<String, usize> {
    let mut lengths = BTreeMap::new();
    for (folder, prefix) in folders {
        for (path, bytes) in files(&repository().join(folder)) {
            let text = String::from_utf8(bytes).unwrap();
            let code =
                text.lines().map(str::trim).filter(|x| !x.is_empty() && !x.starts_with("//"));
            if !path.ends_with("tests.rs") && !path.ends_with("internal.rs") {
                lengths.insert(format!("{prefix}{}", path.display()), code.count());
            }
        }
    }
    lengths
}

fn rows(section: &str) -> Vec<&str> {
    section.lines().filter(|line| line.starts_with("| ")).skip(2).collect()
}

/// The number of each file's row.
fn places<'a>(
    rows: &[&str],
    files: impl Iterator<Item = &'a String> + Clone,
) -> BTreeMap<&'a str, usize> {
    let entries = rows.iter().enumerate().flat_map(|(row, line)| {
        line.split('|').nth(4).unwrap().split('`').skip(1).step_by(2).map(move |name| (name, row))
    });
    let entries: BTreeMap<&str, usize> = entries.collect();
    for name in entries.keys() {
        assert!(files.clone().any(|file| file.starts_with(name)), "there is no {name}");
    }
    // A file's own name comes after that of its folder.
    let row =
        |file: &str| *entries.iter().rfind(|(name, _)| file.starts_with(**name)).expect(file).1;
    files.map(|file| (file.as_str(), row(file))).collect()
}

/// The page with the counts of one section's table made right.
fn counted(mut page: String, section: &str, folders: Folders) -> String {
    let (rows, lengths) = (rows(section), lengths(folders));
    let mut sums = vec![0; rows.len()];
    for (file, row) in places(&rows, lengths.keys()) {
        sums[row] += lengths[file];
    }
    for (row, sum) in rows.iter().zip(sums) {
        let (start, _) = row.trim_end_matches(" |").rsplit_once(' ').unwrap();
        page = page.replace(row, &format!("{start} {sum} |"));
    }
    page
}

#[test]
fn every_trusted_file_is_listed_and_counted_once() {
    let fresh = counted(PAGE.to_owned(), section("The fast checker"), FAST);
    let fresh = counted(fresh, section("The minimal checker"), MINIMAL);
    if refreshing() {
        std::fs::write(repository().join("spec/trusted-base.md"), fresh).unwrap();
    } else {
        assert!(fresh == PAGE, "the lengths are stale, which MANDELCERT_REFRESH=1 mends");
    }
}

/// The one file that chooses among rows which need no feature. The page names it.
const CHOOSER: &str = "kinds/area.rs";

#[test]
fn each_row_is_closed_under_imports() {
    assert!(section("The fast checker").contains(&format!("`{CHOOSER}` chooses")));
    let (rows, lengths) = (rows(section("The fast checker")), lengths(FAST));
    let places = places(&rows, lengths.keys());
    let column = |row: usize, k: usize| rows[row].split('|').nth(k).unwrap().trim().to_lowercase();
    // A row is named by the last words of its title, or by the first.
    let needed = |row: usize| {
        let named = |name: &str| {
            let is_named = |k: &usize| {
                column(*k, 1).ends_with(&format!("from {name}")) || column(*k, 1).starts_with(name)
            };
            (0..rows.len()).find(is_named).expect(name)
        };
        Vec::from_iter(column(row, 2).split(", ").filter(|name| !name.is_empty()).map(named))
    };
    let mut strays = Vec::new();
    for (file, imports) in imports(repository()) {
        let file = file.trim_start_matches("checker/");
        // What a `mod.rs` of the checker only passes on is followed from the file that uses it.
        let passes_on =
            file.ends_with("lib.rs") || file.ends_with("/mod.rs") && file != "kinds/mod.rs";
        let Some(&row) = places.get(file).filter(|_| file != CHOOSER && !passes_on) else {
            continue;
        };
        let further = |rows: &Vec<usize>| {
            (!rows.is_empty()).then(|| rows.iter().flat_map(|row| needed(*row)).collect())
        };
        let allowed: Vec<usize> =
            std::iter::successors(Some(vec![row]), further).flatten().chain([0]).collect();
        for Import { file: other, .. } in imports.iter().filter(|import| import.feature.is_none()) {
            if !allowed.contains(&places[other.trim_start_matches("checker/")]) {
                strays.push(format!("{file} imports {other}"));
            }
        }
    }
    assert!(strays.is_empty(), "{strays:#?}");
}

#[test]
fn the_rules_are_those_of_the_spec_and_each_has_its_file() {
    // The error lists every rule that the checker has.
    let known = serde_json::from_str::<Rule>("\"\"").unwrap_err().to_string();
    let names: BTreeSet<&str> = rules().into_iter().map(|rule| rule.name()).collect();
    assert_eq!(known.split('`').skip(3).step_by(2).collect::<BTreeSet<_>>(), names);
    for rule in rules() {
        assert_eq!(serde_json::json!(rule), rule.name());
        assert!(lengths(FAST).contains_key(&format!("rules/{}.rs", rule.name().replace('-', "_"))));
        // A file of the minimal checker begins by naming its pages.
        let page = format!(" {}.md", rule.name());
        let names_it = |bytes: &Vec<u8>| {
            let text = String::from_utf8_lossy(bytes);
            text.lines().take_while(|line| line.starts_with("//!")).any(|x| x.contains(&page))
        };
        assert!(files(&repository().join("spec/minimal/src")).values().any(names_it), "{page}");
    }
}
