//! Interruptions, shards, tightening and time limits.

use std::{fs, path::Path, process::Stdio, time::Instant};

use mandelcert_tests::{Workspace, exact};
use quickcheck::{Arbitrary, Gen};

use crate::area::bound;

const REQUEST: &str = "--lower 1.5055 --upper 1.72";

fn manifest(workspace: &Workspace, bundle: &str) -> String {
    fs::read_to_string(workspace.path(bundle).join("manifest.json")).unwrap()
}

pub fn copy_plan(from: &Path, to: &Path) {
    fs::create_dir_all(to.join("unfinished")).unwrap();
    for entry in fs::read_dir(from.join("unfinished")).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), to.join("unfinished").join(entry.file_name())).unwrap();
    }
}

#[test]
fn a_run_killed_at_twenty_random_moments_ends_with_the_same_digest() {
    let (workspace, started) = (Workspace::default(), Instant::now());
    workspace.ok(&format!("mandelcert area {REQUEST} -o whole"));
    let (length, mut random) = (started.elapsed(), Gen::from_size_and_seed(1, 6));
    for round in 0..20 {
        let line = format!("mandelcert area {REQUEST} -o run{round}");
        let mut child = workspace.command(&line).stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(length * (u32::arbitrary(&mut random) % 1000) / 1000);
        child.kill().unwrap();
        child.wait().unwrap();
        let finished = workspace.path(format!("run{round}/manifest.json")).exists();
        assert_eq!(
            workspace.run(&format!("mandelcert-check run{round}")).code,
            if finished { 0 } else { 2 }
        );
        workspace.ok(&line);
        assert_eq!(manifest(&workspace, &format!("run{round}")), manifest(&workspace, "whole"));
        assert!(!workspace.path(format!("run{round}/unfinished")).exists());
    }
}

/// A limit on the size of files fails a write partway, as a full disk does.
#[cfg(unix)]
#[test]
fn a_failed_write_loses_nothing() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --upper 1.72 -o whole");
    let mut limited = std::process::Command::new("sh");
    limited
        .args(["-c", "trap '' XFSZ; ulimit -f 16; exec \"$0\" area --upper 1.72 --threads 1 -o b"]);
    let run = mandelcert_tests::Run::of(
        limited.arg(Workspace::program("mandelcert")).current_dir(workspace.path("")),
    );
    assert!(run.code == 1 && run.err.contains("b/unfinished/exterior-"), "{run:?}");
    workspace.fails("mandelcert-check b", 2, "no bundle");
    workspace.fails("mandelcert area --upper 1.8 -o b", 2, "unfinished work on area(M) <= 1.72");
    workspace.ok("mandelcert area --upper 1.72 -o b");
    assert_eq!(manifest(&workspace, "b"), manifest(&workspace, "whole"));
}

#[test]
fn one_three_and_sixteen_shards_give_the_same_digest() {
    let workspace = Workspace::default();
    workspace.ok(&format!("mandelcert area {REQUEST} -o whole"));
    for count in [1, 3, 16] {
        workspace.ok(&format!("mandelcert plan {REQUEST} -o s{count}"));
        for shard in (1..=count).rev() {
            workspace.fails(&format!("mandelcert-check s{count}"), 2, "no bundle");
            workspace.ok(&format!("mandelcert work s{count} --shard {shard}/{count}"));
        }
        workspace.ok(&format!("mandelcert merge s{count}"));
        assert_eq!(manifest(&workspace, &format!("s{count}")), manifest(&workspace, "whole"));
    }
}

#[test]
fn a_missing_repeated_damaged_or_foreign_shard_is_refused() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert plan --lower 1.49 --upper 2 -o a");
    workspace.ok("mandelcert plan --lower 1.48 --upper 2 -o foreign");
    workspace.ok("mandelcert work foreign");
    for copy in ["b", "c"] {
        copy_plan(&workspace.path("a"), &workspace.path(copy));
        workspace.ok(&format!("mandelcert work {copy} --shard 1/2"));
    }
    workspace.ok("mandelcert work a --shard 2/2");
    workspace.fails("mandelcert merge a", 1, "missing or damaged: 0, 2, 4");
    workspace.fails("mandelcert merge a b c", 2, "part 0 in c/unfinished is repeated");
    workspace.fails("mandelcert merge a foreign", 2, "foreign holds a foreign plan");
    workspace.fails("mandelcert merge nowhere", 2, "holds no plan");
    let record = |plan: &str| workspace.path(plan).join("unfinished/done-00000.json");
    fs::copy(record("foreign"), record("c")).unwrap();
    workspace.fails("mandelcert merge a c", 2, "part 0 in c/unfinished is foreign");
    fs::write(workspace.path("b/unfinished/components-00000.bin"), "damaged").unwrap();
    workspace.fails("mandelcert merge a b", 1, "missing or damaged: 0.");
    assert!(workspace.run("mandelcert work b --shard 1/2").err.contains("going on"));
    workspace.ok("mandelcert merge a b");
    workspace.ok("mandelcert-check a --expect 'area >= 1.49' --expect 'area <= 2'");
}

#[test]
fn a_finished_bundle_is_tightened_and_keeps_its_other_side() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --lower 1.5 --upper 1.85 -o b");
    let first = workspace.verdict("b");
    workspace.ok("mandelcert area --upper 1.75 --from b -o c");
    let second = workspace.verdict("c");
    assert!(
        bound(&second, "lower") == bound(&first, "lower")
            && bound(&second, "upper") <= exact("1.75")
    );
    workspace.ok("mandelcert area --lower 1.504 --from c -o c");
    let third = workspace.verdict("c");
    assert!(
        bound(&third, "upper") == bound(&second, "upper")
            && bound(&third, "lower") >= exact("1.504")
    );
    assert!(third.get("not_covered").is_none());
    crate::vectors::named("julia").write(&workspace.path("julia"));
    workspace.fails(
        "mandelcert area --lower 1.5 --from julia -o d",
        2,
        "is not a bound by components",
    );
}

#[test]
fn a_time_limit_leaves_the_best_bundle_reached() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --time 1s -o b");
    workspace.ok("mandelcert-check b --expect 'area >= 1.504' --expect 'area <= 1.71'");
    workspace.ok("mandelcert area --lower 1.49 --time 1h -o early");
    workspace.fails(
        "mandelcert area --upper 1.55 --time 1s -o late",
        1,
        "was not reached: late proves area(M) <= 1.",
    );
    workspace.ok("mandelcert-check late");
}
