//! What `--remake` does with a program that misbehaves, and other input that the checker waits for.

use std::{
    fs,
    os::unix::{
        fs::{MetadataExt, PermissionsExt},
        process::CommandExt,
    },
    process::Command,
};

use mandelcert_tests::{Run, Workspace};

use crate::vectors::named;

/// Drops the first two parts of a bundle, which `cat kept/$part` makes again.
fn dropped() -> (Workspace, [String; 2]) {
    let (workspace, bundle) = (Workspace::default(), named("area"));
    bundle.write(&workspace.path("b"));
    bundle.write(&workspace.path("kept"));
    let parts = [0, 1].map(|k| bundle.manifest.files[k].path.clone());
    parts.iter().for_each(|part| fs::remove_file(workspace.path("b").join(part)).unwrap());
    fs::write(workspace.path("b/recipe.json"), "").unwrap();
    (workspace, parts)
}

/// Checks with this script as the maker, and sees that no maker outlives the check.
fn remaking(workspace: &Workspace, script: &str, flags: &str) -> Run {
    fs::write(workspace.path("makers"), "").unwrap();
    // The shell reads the file `remake`, its first argument, so no new program has to be executed.
    fs::write(workspace.path("remake"), format!("echo $$ >>makers\npart=$3\n{script}\n")).unwrap();
    let line = format!("mandelcert-check b --remake sh --threads 2 {flags}");
    let run = Run::of(&mut workspace.command(&line));
    for maker in fs::read_to_string(workspace.path("makers")).unwrap().lines() {
        let probe = Run::of(Command::new("sh").args(["-c", &format!("kill -0 {maker}")]));
        assert_ne!(probe.code, 0, "a maker is still running: {run:?}");
    }
    run
}

#[test]
fn a_maker_that_hangs_is_ended_at_a_limit_that_the_advice_raises() {
    let (workspace, _) = dropped();
    let run = remaking(&workspace, "exec sleep 600", "--limit remake=1");
    assert!(run.code == 3 && run.out.contains("sh did not make the part in "), "{run:?}");
    assert!(run.out.contains("which --limit remake=N raises"), "{run:?}");
    let slow = remaking(&workspace, "sleep 6; cat kept/$part", "--limit remake=1000");
    assert!(slow.code == 0 && slow.err.contains("checking: "), "a log gets progress: {slow:?}");
}

#[test]
fn a_maker_that_goes_on_after_its_last_byte_is_ended() {
    let (workspace, _) = dropped();
    for script in ["cat kept/$part; exec sleep 600", "cat kept/$part; exec sleep 600 >&-"] {
        let run = remaking(&workspace, script, "");
        assert!(run.code == 0 && run.out.starts_with("valid"), "{run:?}");
    }
    let run = remaking(&workspace, "exec sleep 600 >&-", "");
    assert!(run.code == 3 && run.out.contains("made another part"), "{run:?}");
}

#[test]
fn a_maker_is_ended_once_another_part_has_failed() {
    let (workspace, [first, _]) = dropped();
    let last = named("area").manifest.files.pop().unwrap().path;
    fs::remove_file(workspace.path("b").join(&last)).unwrap();
    let script =
        format!("[ $part = {first} ] && exec sleep 600\n[ $part != {last} ] && cat kept/$part");
    let run = remaking(&workspace, &script, "--limit remake=1000");
    assert!(
        run.code == 3 && run.out.contains(&format!("{last}: sh did not make the part:")),
        "{run:?}"
    );
}

#[test]
fn receipts_without_end_are_refused() {
    let (workspace, _) = dropped();
    let run = Run::of(&mut workspace.command("mandelcert-check kept --receipts /dev/zero"));
    assert!(run.code == 1 && run.out.contains("not a receipt"), "{run:?}");
    fs::write(workspace.path("blank"), " ".repeat(1 << 19)).unwrap();
    let line = "mandelcert-check kept --limit part-size=2^20 --receipts blank";
    workspace.fails(line, 3, "blank: past the limit on part-size");
}

#[test]
fn a_file_that_may_not_be_read_is_declined_unless_another_is_damaged() {
    let (workspace, [first, second]) = dropped();
    let allow = |name: &str, mode| {
        fs::set_permissions(workspace.path(name), fs::Permissions::from_mode(mode)).unwrap();
    };
    assert!(
        Command::new("cp")
            .arg(Workspace::program("mandelcert-check"))
            .arg(workspace.path("checker"))
            .status()
            .unwrap()
            .success()
    );
    assert!(
        Command::new("chmod")
            .args(["-R", "a+rX"])
            .arg(workspace.path(""))
            .status()
            .unwrap()
            .success()
    );
    let check = |flags: &[&str]| {
        let mut command = Command::new(workspace.path("checker"));
        // Root may read anything.
        if fs::metadata(workspace.path("checker")).unwrap().uid() == 0 {
            command.uid(65534).gid(65534);
        }
        Run::of(command.arg("kept").args(flags).current_dir(workspace.path("")))
    };
    for name in ["manifest.json", &first] {
        allow("kept/manifest.json", 0o644);
        allow(&format!("kept/{name}"), 0);
        let run = check(&[]);
        let said = format!("declined: {name}: it cannot be read: Permission denied");
        assert!(run.code == 3 && run.out.starts_with(&said), "{run:?}");
    }
    fs::write(workspace.path("kept").join(second), "").unwrap();
    assert_eq!(check(&["--hashes-only"]).code, 1);
}
