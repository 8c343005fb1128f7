//! The source keeps to the layers that `docs/architecture.md` describes.

use std::collections::{BTreeMap, BTreeSet};

use clap::CommandFactory;
use mandelcert_tests::{
    imports::{imports, sources},
    repository,
};

const PAGE: &str = include_str!("../../../docs/architecture.md");

type Graph = BTreeMap<String, BTreeSet<String>>;

/// Each file, or each name that `name` gives to files, with those that it imports.
fn graph(name: fn(&str) -> String) -> Graph {
    let mut graph = Graph::new();
    for (file, imports) in imports(repository()) {
        let others = imports.iter().map(|import| name(&import.file));
        graph.entry(name(&file)).or_default().extend(others.filter(|x| *x != name(&file)));
    }
    graph
}

/// A file's entry in its crate's folder, such as `checker/rules/` or `checker/stop.rs`.
fn entry(file: &str) -> String {
    file.split_inclusive('/').take(2).collect()
}

/// What is left once everything that lies on no circle, and between none, is taken away.
fn circles(mut graph: Graph) -> Vec<String> {
    loop {
        let before = graph.clone();
        let is_imported = |name: &String| before.values().any(|others| others.contains(name));
        graph.retain(|name, others| {
            is_imported(name) && others.iter().any(|x| before.contains_key(x))
        });
        if graph.len() == before.len() {
            return graph.into_keys().collect();
        }
    }
}

#[test]
fn imports_are_followed_to_the_file_that_defines_them() {
    let files = graph(str::to_owned);
    assert!(files["checker/kinds/area.rs"].contains("checker/derive/checking.rs"));
    assert!(files["checker/kinds/area.rs"].contains("certs/role.rs"));
    assert!(files["prover/bundle/draft.rs"].contains("checker/claims/confirm.rs"));

    let mut closed = files;
    closed.get_mut("checker/limits.rs").unwrap().insert("checker/stop.rs".into());
    assert_eq!(circles(closed), ["checker/limits.rs", "checker/stop.rs"]);
}

#[test]
fn no_imports_form_a_circle() {
    assert_eq!(circles(graph(str::to_owned)), [""; 0]);
    assert_eq!(circles(graph(entry)), [""; 0]);
}

#[test]
fn each_layer_uses_only_itself_and_those_above_it() {
    let mut layers = BTreeMap::new();
    for folder in ["checker", "prover"] {
        let table = PAGE.split(&format!("| in `{folder}/src/` |")).nth(1).unwrap();
        for (layer, row) in
            table.lines().skip(2).take_while(|line| line.starts_with('|')).enumerate()
        {
            let names = row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2);
            layers.extend(names.map(|name| (format!("{folder}/{name}"), layer)));
        }
    }
    let mut entries = graph(entry);
    entries.retain(|name, _| !name.starts_with("certs/"));
    assert_eq!(Vec::from_iter(layers.keys()), Vec::from_iter(entries.keys()));
    for (name, others) in &entries {
        let folder = name.split('/').next().unwrap();
        for other in others.iter().filter(|other| other.starts_with(folder)) {
            assert!(layers[other] <= layers[name], "{name} imports {other}");
        }
    }
}

#[test]
fn no_flag_is_named_outside_cli() {
    for (file, code) in sources(repository()).iter().filter(|(file, _)| !file.contains("/cli/")) {
        let flag = code.split("--").skip(1).find(|rest| rest.starts_with(char::is_lowercase));
        assert!(flag.is_none(), "{file} names --{:.20}", flag.unwrap());
    }
}

#[test]
fn every_setting_that_a_message_names_is_a_flag() {
    let (prover, checker) = (
        mandelcert::internal::CommandLine::command(),
        mandelcert_check::internal::Arguments::command(),
    );
    let arguments = prover.get_subcommands().chain([&checker]).flat_map(|x| x.get_arguments());
    let flags: BTreeSet<&str> = arguments.filter_map(|argument| argument.get_long()).collect();
    let code = &sources(repository())["prover/setting.rs"];
    let names: Vec<_> =
        code.split("Setting(\"").skip(1).filter_map(|x| x.split('"').next()).collect();
    assert!(names.len() > 20 && names.iter().all(|name| flags.contains(name)), "{names:?}");
}
