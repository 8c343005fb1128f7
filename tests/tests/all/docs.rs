//! The docs must be true: their quick commands run, their links lead somewhere, their digests match.

use std::{fs, path::PathBuf, process::Command};

use mandelcert_tests::{Run, Workspace, repository};

fn pages(folder: &str) -> Vec<PathBuf> {
    let entries =
        fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    entries.filter(|path| path.extension().is_some_and(|ending| ending == "md")).collect()
}

/// Blocks marked `sh` are quick, and a page's blocks run in order. Slow ones are marked `text`.
#[cfg(unix)]
#[test]
fn the_quick_commands_run() {
    let mut blocks = 0;
    for page in [pages(""), pages("docs")].concat() {
        let (workspace, text) = (Workspace::default(), fs::read_to_string(&page).unwrap());
        fs::create_dir(workspace.path("bin")).unwrap();
        for name in ["mandelcert", "mandelcert-check"] {
            std::os::unix::fs::symlink(Workspace::program(name), workspace.path("bin").join(name))
                .unwrap();
        }
        std::os::unix::fs::symlink(repository().join("certs"), workspace.path("certs")).unwrap();
        let path =
            format!("{}:{}", workspace.path("bin").display(), std::env::var("PATH").unwrap());
        for block in text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            let mut shell = Command::new("sh");
            let run = Run::of(
                shell.args(["-ec", block]).env("PATH", &path).current_dir(workspace.path("")),
            );
            assert_eq!(run.code, 0, "{page:?}:\n{block}\n{}", run.err);
            blocks += 1;
        }
    }
    assert!(blocks > 10);
}

#[test]
fn every_link_leads_to_a_file() {
    for page in ["", "docs", "spec", "spec/vectors", "certs/published"].into_iter().flat_map(pages)
    {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(page.with_file_name(target).exists(), "{page:?} links to {target}");
        }
    }
}

#[test]
fn each_bound_of_the_readme_is_that_of_a_published_digest() {
    let read = |page: &str| fs::read_to_string(repository().join(page)).unwrap();
    let (readme, table) = (read("README.md"), read("certs/published/README.md"));
    let numbers =
        readme.split(|c: char| !c.is_ascii_digit() && c != '.').map(|x| x.trim_matches('.'));
    let bounds: Vec<&str> = numbers.filter(|x| x.starts_with("1.") && x.len() == 12).collect();
    assert!(!bounds.is_empty() && bounds.iter().all(|bound| table.contains(bound)), "{bounds:?}");
}

#[cfg(unix)]
#[test]
fn make_check_fails_where_the_table_and_a_bundle_differ() {
    let workspace = Workspace::default();
    let table = fs::read_to_string(repository().join("certs/published/README.md")).unwrap();
    let row = table.lines().find(|line| line.starts_with("| `julia`")).unwrap();
    let link =
        |from: PathBuf, to: &str| std::os::unix::fs::symlink(from, workspace.path(to)).unwrap();
    link(repository().join("certs/published/julia"), "julia");
    link(Workspace::program("mandelcert-check"), "mandelcert-check");
    let path = format!("{}:{}", workspace.path("").display(), std::env::var("PATH").unwrap());
    for (rows, code, said) in [
        (row.to_owned(), 0, ""),
        (row.replace("1.2008", "1.2009"), 1, "julia does not claim: 1.2009"),
        (row.replace("`edb", "`fdb"), 1, "this is another bundle"),
        (row.replace("`julia`", "`other`"), 1, "no row for julia"),
        (table.clone(), 1, "a row for area, which is not there"),
    ] {
        fs::write(workspace.path("README.md"), rows).unwrap();
        let mut script = Command::new(repository().join("scripts/check-published"));
        let run = Run::of(script.arg(workspace.path("")).env("PATH", &path));
        assert!(run.code == code && run.err.contains(said), "{run:?}");
    }
}

#[test]
fn the_published_bundles_have_the_digests_that_their_table_gives() {
    let workspace = Workspace::default();
    let readme = fs::read_to_string(repository().join("certs/published/README.md")).unwrap();
    let prover = Workspace::program("mandelcert");
    let entries = fs::read_dir(repository().join("certs/published")).unwrap();
    for bundle in entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let name = bundle.file_name().unwrap().to_str().unwrap();
        let row = readme
            .lines()
            .find(|line| line.starts_with(&format!("| `{name}`")))
            .unwrap_or_else(|| panic!("the table gives no digest for {name}"));
        let digest = row.split('`').find(|word| word.len() == 64).unwrap();
        let expected = match name {
            "area" => "--expect '1.5065 <= area(M) <= 1.625'",
            // The whole of it takes minutes. `.ci/run` compares all of its files with their hashes.
            "sampled" => "--shard 1/11",
            "four-places" => "--shard 1/40",
            "cover" => "--expect 'area(M) <= 1.595'",
            // The whole of it takes hours. Four parts show that today's prover follows its recipe.
            "upper" => {
                workspace.fails(&format!("mandelcert-check '{}'", bundle.display()), 3, "dropped");
                &format!("--shard 500/900 --remake '{}'", prover.display())
            }
            _ => "",
        };
        let out = workspace
            .ok(&format!("mandelcert-check '{}' --digest {digest} {expected}", bundle.display()));
        assert!(!out.contains("not covered"));
        let bytes = fs::read_dir(bundle)
            .unwrap()
            .map(|file| file.unwrap().metadata().unwrap().len())
            .sum::<u64>();
        assert!(bytes < 10_000_000);
    }
}
