//! Which source file imports which, in the crates `certs`, `checker` and `prover`.
//!
//! A name that one module only passes on is followed to the file that defines it.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

/// A path of modules, which begins with the crate's folder.
type Route = Vec<String>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Import {
    /// Such as `checker/rules/escape.rs`.
    pub file: String,
    /// The cargo feature without which the import is left out.
    pub feature: Option<String>,
}

struct Module {
    file: String,
    /// Each path that the file names, with the name that it gives it and its feature.
    paths: Vec<(Route, Option<String>, Option<String>)>,
}

/// The imports of each file. Tests are left out.
pub fn imports(repository: &Path) -> BTreeMap<String, BTreeSet<Import>> {
    let mut modules = BTreeMap::new();
    for (file, code) in sources(repository) {
        let mut route: Route = file.trim_end_matches(".rs").split('/').map(String::from).collect();
        route.pop_if(|name| name == "mod" || name == "lib");
        modules.insert(route, Module { file, paths: paths(&tokens(&code)) });
    }
    let of_module = |(route, module): (&Route, &Module)| {
        let found = module.paths.iter().filter_map(|(path, _, feature)| {
            let file = resolve(&modules, route, path).filter(|file| *file != module.file)?;
            Some(Import { file, feature: feature.clone() })
        });
        (module.file.clone(), found.collect())
    };
    modules.iter().map(of_module).collect()
}

/// The text of each file, without its comments and its tests.
pub fn sources(repository: &Path) -> BTreeMap<String, String> {
    let mut found = BTreeMap::new();
    let mut folders = Vec::from(
        ["certs", "checker", "prover"].map(|x| (x.to_owned(), repository.join(x).join("src"))),
    );
    while let Some((name, folder)) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            let name = format!("{name}/{}", entry.file_name().to_str().unwrap());
            if entry.path().is_dir() && !name.ends_with("/tests") {
                folders.push((name, entry.path()));
            } else if name.ends_with(".rs") && !name.ends_with("/tests.rs") {
                let text = fs::read_to_string(entry.path()).unwrap();
                let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
                let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
                found.insert(name, lines.collect::<Vec<_>>().join("\n"));
            }
        }
    }
    found
}

/// Words, `::` and single signs.
fn tokens(code: &str) -> Vec<&str> {
    let (mut rest, mut tokens) = (code.trim_start(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let length = if rest.starts_with("::") { 2 } else { word.max(first.len_utf8()) };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}

/// The paths of `use`, and those in the code itself.
fn paths(tokens: &[&str]) -> Vec<(Route, Option<String>, Option<String>)> {
    let (mut found, mut at, mut depth) = (Vec::new(), 0, 0);
    // The feature of the item or the arm at hand, and the depth in brackets at which that ends.
    let mut gate: Option<(String, i32)> = None;
    while at < tokens.len() {
        let ends = |depth| move |(_, end): &mut (String, i32)| depth <= *end;
        match tokens[at..] {
            ["#", "[", "cfg", "(", "feature", "=", "\"", name, ..]
            | ["#", "[", "cfg", "(", "all", "(", "feature", "=", "\"", name, ..] => {
                gate = gate.or(Some((name.to_owned(), depth)));
            }
            ["{" | "(" | "[", ..] => depth += 1,
            [")" | "]", ..] | ["}", "=", ..] => depth -= 1,
            ["}", ..] => {
                depth -= 1;
                gate.take_if(ends(depth));
            }
            [";" | ",", ..] => drop(gate.take_if(ends(depth))),
            // A bracket as a character opens nothing.
            ["'", _, "'", ..] => at += 2,
            // What a macro names is imported by the file that defines it.
            ["$", "crate", ..] => at += 1,
            [word, "::", ..] if word.starts_with(char::is_lowercase) => {
                let is_use = depth == 0 && at > 0 && tokens[at - 1] == "use";
                tree(tokens, &mut at, Vec::new(), &mut |path, name| {
                    found.push((path, is_use.then_some(name), gate.clone().map(|gate| gate.0)));
                });
                continue;
            }
            _ => (),
        }
        at += 1;
    }
    found
}

/// Reads a path, which may branch as that of a `use` does.
fn tree(tokens: &[&str], at: &mut usize, mut path: Route, visit: &mut dyn FnMut(Route, String)) {
    if tokens[*at] == "{" {
        while tokens[*at] != "}" && tokens[*at + 1] != "}" {
            *at += 1;
            tree(tokens, at, path.clone(), visit);
        }
        *at += if tokens[*at] == "}" { 1 } else { 2 };
        return;
    }
    if tokens[*at] != "self" || path.is_empty() {
        path.push(tokens[*at].to_owned());
    }
    *at += 1;
    match tokens[*at..] {
        ["::", ..] => {
            *at += 1;
            tree(tokens, at, path, visit);
        }
        ["as", name, ..] => {
            *at += 2;
            visit(path, name.to_owned());
        }
        _ => visit(path.clone(), path[path.len() - 1].clone()),
    }
}

/// The file that defines what `path` names in the module `here`. None for another crate's item.
fn resolve(modules: &BTreeMap<Route, Module>, here: &Route, path: &[String]) -> Option<String> {
    let mut module = here.clone();
    for (k, name) in path.iter().enumerate() {
        let inner = [module.as_slice(), &path[k..=k]].concat();
        let mut uses = modules[&module].paths.iter();
        match name.as_str() {
            "crate" => module.truncate(1),
            "super" => drop(module.pop()),
            "self" => (),
            "mandelcert_certs" => module = vec!["certs".to_owned()],
            "mandelcert_check" => module = vec!["checker".to_owned()],
            _ if modules.contains_key(&inner) => module = inner,
            _ => {
                return match uses
                    .find(|(to, given, _)| given.as_ref() == Some(name) && to[0] != *name)
                {
                    Some((to, ..)) => resolve(modules, &module, &[to, &path[k + 1..]].concat()),
                    None => (k > 0).then(|| modules[&module].file.clone()),
                };
            }
        }
    }
    Some(modules[&module].file.clone())
}
