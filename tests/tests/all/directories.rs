//! What is not ours in an output directory stays as it is. `tests/sync/interrupt` has the kills and races.

use std::{
    collections::BTreeMap,
    fs,
    os::unix::fs::{MetadataExt, symlink},
    path::{Path, PathBuf},
    process::Command,
};

use mandelcert::{
    Request,
    internal::{Inputs, Output},
    prove_area,
};
use mandelcert_tests::{Run, Workspace};

const JULIA: &str = "mandelcert julia --c -1 --level 5 --size 8";

/// Every entry below a folder, with a file's bytes or a link's target.
fn entries(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut all = BTreeMap::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let bytes = match fs::read_link(&path) {
            Ok(target) => target.into_os_string().into_encoded_bytes(),
            Err(_) if path.is_dir() => {
                all.extend(entries(&path));
                Vec::new()
            }
            Err(_) => fs::read(&path).unwrap(),
        };
        all.insert(path, bytes);
    }
    all
}

/// The command must be refused, and leave everything as it was.
#[track_caller]
fn refused(space: &Workspace, line: &str, message: &str) {
    let before = entries(&space.path(""));
    space.fails(line, 2, message);
    assert!(entries(&space.path("")) == before, "{line} has changed something");
}

fn write(space: &Workspace, name: &str) {
    fs::create_dir_all(space.path(name).parent().unwrap()).unwrap();
    fs::write(space.path(name), "mine").unwrap();
}

#[test]
fn a_second_command_is_refused_and_names_the_first() {
    let space = Workspace::default();
    space.ok("mandelcert plan --lower 1.4 -o b");
    let first = Output::own(space.path("b"), false, Inputs::default()).unwrap();
    let holder = format!("(process {} on ", std::process::id());
    for line in ["area --lower 1.4 -o", "point 1 --force -o", "sweep -o", "work", "merge"] {
        refused(&space, &format!("mandelcert {line} b"), &holder);
    }
    let call = prove_area(Request::default(), space.path("b")).unwrap_err().to_string();
    assert!(call.contains("is in use by"), "{call}");
    drop(first);

    let shard = Output::share(space.path("b")).unwrap();
    space.ok("mandelcert work b");
    refused(&space, "mandelcert merge b", &holder);
    drop(shard);
    space.ok("mandelcert merge b");
}

#[test]
fn a_workshop_makes_no_other_file_ours() {
    for beside in ["unfinished/", "unfinished/mandelcert-is-working-here"] {
        let space = Workspace::default();
        write(&space, "b/image.png");
        fs::create_dir(space.path("b/unfinished")).unwrap();
        fs::write(space.path("b").join(beside), "").ok();
        space.fails("mandelcert mandelbrot --size 4 -o b", 2, "b holds other files");
        assert_eq!(fs::read(space.path("b/image.png")).unwrap(), b"mine");
    }
}

#[test]
fn a_users_file_with_a_name_that_the_bundle_needs_is_replaced_only_by_force() {
    let area = "mandelcert area --upper 9 --exterior cover --drop-parts --from b -o b";
    let julia = "mandelcert julia --from b --level 6 -o b";
    for (first, name, second) in [
        ("mandelcert area --lower 1.4", "recipe.json", area),
        (JULIA, "cells-00002.bin", julia),
        (JULIA, "mandelcert-switch.json", julia),
    ] {
        let space = Workspace::default();
        space.ok(&format!("{first} -o b"));
        write(&space, &format!("b/{name}"));
        refused(&space, second, &format!("a file {name} that is not as mandelcert wrote it"));
        space.ok(&format!("{second} --force"));
        let prover = Workspace::program("mandelcert");
        space.ok(&format!("mandelcert-check b --remake '{}'", prover.to_str().unwrap()));
    }
    // A picture of ours on which the user has drawn is theirs, but a damaged part is made again.
    let space = Workspace::default();
    space.ok(&format!("{JULIA} -o b"));
    write(&space, "b/cells-00000.bin");
    space.ok(&format!("{JULIA} -o b"));
    space.ok("mandelcert-check b");
    write(&space, "b/image.png");
    refused(&space, &format!("{JULIA} -o b"), "a file image.png");
    space.ok("mandelcert point 1 --force -o b");
    assert_eq!(fs::read(space.path("b/image.png")).unwrap(), b"mine");
}

#[test]
fn no_link_is_followed() {
    let space = Workspace::default();
    space.ok("mandelcert plan --lower 1.4 -o run");
    for (name, target) in [
        ("unfinished", "../run/unfinished"),
        ("unfinished", "../nowhere"),
        ("unfinished/mandelcert-is-working-here", "../../outside"),
        ("unfinished/journal.txt", "../../run/unfinished/plan.json"),
        ("unfinished/cells-00000.bin", "../../outside"),
    ] {
        space.ok(&format!("{JULIA} -o b"));
        fs::create_dir_all(space.path("b").join(name).parent().unwrap()).unwrap();
        symlink(target, space.path("b").join(name)).unwrap();
        for force in ["", "--force"] {
            let line = format!("mandelcert julia --from b --level 6 -o b {force}");
            refused(&space, &line, "is a link");
        }
        fs::remove_dir_all(space.path("b")).unwrap();
    }

    fs::create_dir(space.path("sweep")).unwrap();
    symlink("../run", space.path("sweep/c-0000")).unwrap();
    refused(&space, "mandelcert sweep --count 2 --level 4 -o sweep --force", "is a link");

    fs::write(space.path("t.csv"), "1").unwrap();
    space.ok("mandelcert audit t.csv -o a");
    fs::rename(space.path("a/audit-map.png"), space.path("kept.png")).unwrap();
    symlink("../kept.png", space.path("a/audit-map.png")).unwrap();
    refused(&space, "mandelcert audit t.csv -o a", "is a link");
    let kept = fs::read(space.path("kept.png")).unwrap();
    space.ok("mandelcert audit t.csv --offset 1 -o a --force");
    assert_eq!(fs::read(space.path("kept.png")).unwrap(), kept);
}

#[test]
fn a_users_notes_in_the_workshop_stay() {
    let space = Workspace::default();
    space.ok("mandelcert plan --lower 1.4 -o b");
    let notes = ["b/unfinished/notes.txt", "b/unfinished/old/done-00000.json", "b/done-00000.json"];
    notes.iter().for_each(|name| write(&space, name));
    for name in ["b/unfinished/journal.txt", "b/unfinished/recipe.json", "b/unfinished/image.png"] {
        write(&space, name);
        space.fails("mandelcert point 1 -o b --force", 2, "is not mandelcert's");
        fs::remove_file(space.path(name)).unwrap();
    }
    for line in ["area --lower 1.4", "area --lower 1.45 --from b", "point 1 --force"] {
        space.ok(&format!("mandelcert {line} -o b"));
        assert!(notes.iter().all(|name| fs::read(space.path(name)).unwrap() == b"mine"));
        assert_eq!(fs::read_dir(space.path("b/unfinished")).unwrap().count(), 2);
    }
}

#[test]
fn no_output_replaces_an_input() {
    let space = Workspace::default();
    space.ok("mandelcert preview --size 4 --palette plain -o t.png");
    space.ok(&format!("{JULIA} -o k"));
    space.ok("mandelcert escape-time --size 2 -o e");
    symlink("t.png", space.path("link.png")).unwrap();
    fs::hard_link(space.path("t.png"), space.path("hard.png")).unwrap();
    fs::hard_link(space.path("e/times-00000.bin"), space.path("e.csv")).unwrap();
    fs::create_dir(space.path("a")).unwrap();
    for name in ["a/audit-map.png", "a/image.png"] {
        fs::copy(space.path("t.png"), space.path(name)).unwrap();
    }
    fs::write(space.path("v.par"), "a { center-mag=0/0/1 }").unwrap();
    for line in [
        "audit t.png --map t.png -o b",
        "audit t.png --map k/../t.png -o b",
        "audit t.png --map link.png -o b",
        "audit link.png --map t.png -o b",
        "audit t.png --map hard.png -o b",
        "audit t.png --view v.par/a --map v.par -o b",
        "audit t.png --in k --map k/image.png -o b",
        "audit a/audit-map.png -o a",
        "audit a/image.png --map m.png -o a",
        "audit k/image.png -o k",
        "audit t.png --in k -o k",
        "point 0 --in k -o k",
        "preview --size 4 --view v.par -o v.par",
        "render k -o k/image.png",
        "report k -o k/manifest.json",
        "graph k -o k/cells-00000.bin",
        "export e -o e.csv",
    ] {
        refused(&space, &format!("mandelcert {line} --force"), "is an input of this command");
    }
    for map in ["b/image.png", "b/manifest.json", "b/audit-wrong.csv", "b/unfinished/m.png"] {
        refused(&space, &format!("mandelcert audit t.png --map {map} -o b --force"), "needs");
    }
}

/// So a shell that is in the directory stays in it.
#[test]
fn the_directory_itself_outlasts_its_bundle() {
    let space = Workspace::default();
    space.ok(&format!("{JULIA} -o b"));
    space.ok("mandelcert julia --from b --level 6 -o apart");
    let before = fs::metadata(space.path("b")).unwrap().ino();
    let mut inside = Command::new(Workspace::program("mandelcert"));
    inside
        .args("julia --from manifest.json --level 6 -o .".split(' '))
        .current_dir(space.path("b"));
    assert_eq!(Run::of(&mut inside).code, 0);
    assert_eq!(space.verdict("b"), space.verdict("apart"));
    assert_eq!(fs::metadata(space.path("b")).unwrap().ino(), before);
    assert_eq!(fs::read_dir(space.path("")).unwrap().count(), 2);
    refused(&space, "mandelcert julia --from c -o c", "c holds no bundle");
}

#[test]
fn a_name_that_is_only_like_ours_is_not_ours() {
    let space = Workspace::default();
    space.ok("mandelcert plan --lower 1.4 -o b");
    let names = [".tmpbackup/thesis", "stored-results.bin", "done-notes.json"];
    let names = names.map(|name| format!("b/unfinished/{name}"));
    names.iter().for_each(|name| write(&space, name));
    space.ok("mandelcert area --lower 1.4 -o b");
    assert!(names.iter().all(|name| space.path(name).exists()));
}

#[test]
fn notes_in_a_table_or_a_plot_stay() {
    let space = Workspace::default();
    space.ok("mandelcert preview --size 24 --iterations 3 --palette plain -o t.png");
    let (sweep, audit) =
        ("mandelcert sweep --count 2 --level 4 -o s", "mandelcert audit t.png -o a");
    for (line, name, message) in [
        (sweep, "s/area.csv", "other files"),
        (sweep, "s/area.svg", "other files"),
        (audit, "a/audit-wrong.csv", "has been changed"),
    ] {
        space.ok(line);
        space.ok(line);
        let text = fs::read_to_string(space.path(name)).unwrap();
        fs::write(space.path(name), text.replacen('\n', ",mine\n", 2)).unwrap();
        refused(&space, line, message);
        space.ok(&format!("{line} --force"));
        assert_eq!(fs::read_to_string(space.path(name)).unwrap(), text);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn only_an_open_file_is_a_stream_and_it_is_not_cut_short() {
    let space = Workspace::default();
    write(&space, "mine.png");
    refused(&space, "mandelcert preview --size 8 -o /proc/self/cwd/mine.png", "did not draw it");
    for name in ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"] {
        write(&space, "log");
        let log = fs::File::options().append(true).open(space.path("log")).unwrap();
        let mut graph = space.command(&format!("mandelcert graph --c -1 --level 2 -o {name}"));
        assert!(graph.stdout(log).output().unwrap().status.success());
        let text = fs::read_to_string(space.path("log")).unwrap();
        assert!(text.starts_with("mine// mandelcert graph"), "{text}");
    }
}
