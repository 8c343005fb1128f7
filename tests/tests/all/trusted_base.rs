//! `spec/trusted-base.md` must list what a reader really has to trust.

use mandelcert_check::internal::Rule;
use std::{
    collections::{BTreeMap, BTreeSet},
    process::Command,
};

use mandelcert_tests::{Run, refreshing, repository};

use crate::vectors::files;

const PAGE: &str = include_str!("../../../spec/trusted-base.md");

fn section(heading: &str) -> &'static str {
    let mut sections = PAGE.split("\n#").map(|section| section.trim_start_matches(['#', ' ']));
    sections.find(|section| section.starts_with(heading)).unwrap()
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
    let theorems: BTreeSet<_> = Rule::ALL.iter().flat_map(|rule| rule.theorems()).collect();
    for theorem in theorems {
        let start = format!("| {} | ", theorem.statement());
        let row = PAGE.lines().find_map(|line| line.strip_prefix(&start)).expect(&start);
        let listed: BTreeSet<_> = row.split(" |").next().unwrap().split(", ").collect();
        let resting = Rule::ALL.iter().filter(|rule| rule.theorems().contains(theorem));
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

/// The page with the counts of one section's table made right.
fn counted(mut page: String, section: &str, folders: Folders) -> String {
    let rows: Vec<&str> = section.lines().filter(|line| line.starts_with("| ")).skip(2).collect();
    let entries = rows.iter().enumerate().flat_map(|(row, line)| {
        line.split('|').nth(4).unwrap().split('`').skip(1).step_by(2).map(move |name| (name, row))
    });
    let (entries, lengths): (BTreeMap<&str, usize>, _) = (entries.collect(), lengths(folders));
    for name in entries.keys() {
        assert!(lengths.keys().any(|file| file.starts_with(name)), "there is no {name}");
    }
    let mut sums = vec![0; rows.len()];
    for (file, length) in &lengths {
        // A file's own name comes after that of its folder.
        let (_, row) = entries.iter().rfind(|(name, _)| file.starts_with(**name)).expect(file);
        sums[*row] += length;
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

#[test]
fn the_rules_are_those_of_the_spec_and_each_has_its_file() {
    let index = include_str!("../../../spec/README.md").split("| rule |").nth(1).unwrap();
    let listed = index.lines().filter_map(|line| line.strip_prefix("| [")?.split(']').next());
    let names: BTreeSet<&str> = Rule::ALL.iter().map(|rule| rule.name()).collect();
    assert_eq!(listed.collect::<BTreeSet<_>>(), names);
    for rule in Rule::ALL {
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
