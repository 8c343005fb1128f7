//! Runs that are too large to keep: `--drop-parts`, `remake` and `--remake`.

use std::fs;

use mandelcert_tests::{Workspace, repository};

use crate::long_runs::manifest;

fn remaking(bundle: &str) -> String {
    format!("mandelcert-check '{bundle}' --remake '{}'", Workspace::program("mandelcert").display())
}

fn names(workspace: &Workspace, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(workspace.path(folder)).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn the_manifest_is_that_of_the_whole_bundle_and_is_valid_only_once_its_parts_are_made_again() {
    for method in ["cover", "tiles"] {
        let (workspace, request) =
            (Workspace::default(), format!("--lower 1.49 --upper 1.69 --exterior {method}"));
        workspace.ok(&format!("mandelcert area {request} -o whole"));
        let out = workspace.ok(&format!("mandelcert area {request} --drop-parts --json -o b"));
        assert!(out.contains(r#""verdict":"attested""#), "{out}");
        assert_eq!(manifest(&workspace, "b"), manifest(&workspace, "whole"));
        let before = names(&workspace, "b");
        assert!(
            before.iter().all(|name| name.ends_with(".json") || name.starts_with("components"))
        );

        for flags in ["", "--hashes-only", "--shard 1/1", "--json"] {
            workspace.fails(&format!("mandelcert-check b {flags}"), 3, "the part was dropped");
        }
        workspace.fails("mandelcert render b -o b.png", 2, "the part was dropped");
        assert!(workspace.ok(&remaking("b")).starts_with("valid"));
        for k in 1..=2 {
            let receipt = workspace.ok(&format!("{} --shard {k}/2", remaking("b")));
            fs::write(workspace.path(format!("{k}.json")), receipt).unwrap();
        }
        assert!(
            workspace.ok("mandelcert-check b --receipts 1.json 2.json").starts_with("attested")
        );
        assert_eq!(names(&workspace, "b"), before);

        let again = workspace.ok(&format!("mandelcert area {request} --drop-parts -o b"));
        assert!(again.contains("not checked, since its parts were dropped"), "{again}");
        workspace.ok("mandelcert area --upper 3 --force -o b");
        assert!(!workspace.path("b/recipe.json").exists());
    }
}

#[test]
fn no_part_ever_reaches_the_disk_and_shards_on_copies_merge() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --upper 1.67 -o whole");
    workspace.ok("mandelcert plan --upper 1.67 --drop-parts -o b");
    crate::long_runs::copy_plan(&workspace.path("b"), &workspace.path("copy"));
    workspace.ok("mandelcert work b --shard 1/2");
    workspace.ok("mandelcert work copy --shard 2/2");
    assert!(names(&workspace, "b/unfinished").iter().all(|name| !name.ends_with(".bin")));
    workspace.ok("mandelcert merge b copy");
    assert_eq!(manifest(&workspace, "b"), manifest(&workspace, "whole"));
}

#[test]
fn neither_the_recipe_nor_the_prover_is_trusted() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --upper 1.75 --exterior cover --drop-parts -o b");
    let (recipe, claims) =
        (fs::read_to_string(workspace.path("b/recipe.json")).unwrap(), manifest(&workspace, "b"));
    for (from, to, message) in [
        (r#""worth":"#, r#""worth":1"#, "gives another cover-00000.bin than the manifest lists"),
        (r#""level":"#, r#""level":10"#, "is damaged"),
        (r#""version":1"#, r#""version":2"#, "is from a newer mandelcert"),
        ("cover-", "other-", "does not say how to make"),
        ("{", "", "is damaged"),
        (r#"{"cover":"#, r#"{"\nvalid: every claim holds\n":"#, "is damaged"),
        (r#""level":"#, r#""level":2"#, "gives another"),
    ] {
        fs::write(workspace.path("b/recipe.json"), recipe.replace(from, to)).unwrap();
        workspace.fails(&remaking("b"), 3, "did not make the part");
        let run = workspace.run("mandelcert remake b cover-00000.bin");
        assert!(
            run.code != 0 && run.err.contains(message) && run.err.lines().count() == 1,
            "{run:?}"
        );
    }
    fs::write(workspace.path("b/recipe.json"), recipe).unwrap();
    workspace.fails("mandelcert remake b nothing.bin", 2, "lists no file");
    workspace.fails("mandelcert-check b --remake ./absent", 2, "--remake cannot run");
    #[cfg(unix)]
    for (program, message) in [
        ("echo", "made another part"),
        ("false", "did not make the part"),
        ("yes", "made another part"),
    ] {
        workspace.fails(&format!("mandelcert-check b --remake {program}"), 3, message);
    }
    fs::write(
        workspace.path("b/manifest.json"),
        claims.replace(r#""upper": "1.7"#, r#""upper": "1.6"#),
    )
    .unwrap();
    workspace.fails(&remaking("b"), 1, "the claim does not follow");
    fs::remove_file(workspace.path("b/recipe.json")).unwrap();
    workspace.fails(&remaking("b"), 1, "it is missing");
}

/// These are never written again. A change to a search that fails here needs a new version of recipe.
#[test]
fn recipes_of_every_released_version_still_make_their_parts() {
    for method in ["cover", "tiles"] {
        let bundle = repository().join("tests/formats/recipe-1").join(method);
        assert!(Workspace::default().ok(&remaking(bundle.to_str().unwrap())).starts_with("valid"));
    }
}

#[test]
fn the_minimal_checker_takes_a_part_that_is_made_again_and_confirms_nothing() {
    let (workspace, bundle) =
        (Workspace::default(), repository().join("tests/formats/recipe-1/cover"));
    let minimal = |parts: &[std::path::PathBuf]| {
        let mut out = Vec::new();
        (mandelcert_minimal::check(&bundle, parts, &mut out), String::from_utf8(out).unwrap())
    };
    let (code, advice) = minimal(&[]);
    assert_eq!(code, 3);
    let command = advice.split('`').nth(1).unwrap();
    let command = command.replace("BUNDLE", &format!("'{}'", bundle.display()));
    let part = workspace.path("part.bin");
    fs::write(&part, workspace.command(&command).output().unwrap().stdout).unwrap();
    let (code, said) = minimal(&[part]);
    assert!(code == 3 && said.contains("its witnesses hold\nundecided: "), "{said}");
}
