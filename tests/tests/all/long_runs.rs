//! Interruptions, shards, tightening and time limits.

use std::{fs, path::Path, process::Stdio, time::Instant};

use mandelcert_certs::Manifest;
use mandelcert_tests::{Workspace, exact};
use quickcheck::{Arbitrary, Gen};
use serde_json::Value;

use crate::area::bound;

const REQUEST: &str = "--lower 1.5055 --upper 1.72";
/// A sample of one net, and one of several.
const SMALL_SAMPLE: &str = "--lower 1.49 --sampled-upper 1.53";
const SAMPLE: &str = "--sampled-upper 1.51";

pub fn manifest(workspace: &Workspace, bundle: &str) -> String {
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
    killed_runs_end_alike(REQUEST, 20);
}

#[test]
fn a_sample_killed_at_random_moments_ends_with_the_same_digest() {
    killed_runs_end_alike(SMALL_SAMPLE, 10);
    killed_runs_end_alike(SAMPLE, 2);
    killed_runs_end_alike("--sampled-lower 1.5063", 4);
}

fn killed_runs_end_alike(request: &str, rounds: u32) {
    let (workspace, started) = (Workspace::default(), Instant::now());
    workspace.ok(&format!("mandelcert area {request} -o whole"));
    let (length, mut random) = (started.elapsed(), Gen::from_size_and_seed(1, 6));
    for round in 0..rounds {
        let line = format!("mandelcert area {request} -o run{round}");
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
fn plans_that_differ_in_a_last_bit_are_merged() {
    let workspace = Workspace::default();
    let request = "--upper 1.66 --drop-parts";
    workspace.ok(&format!("mandelcert area {request} -o whole"));
    workspace.ok(&format!("mandelcert plan {request} -o ours"));
    let plan = fs::read_to_string(workspace.path("ours/unfinished/plan.json")).unwrap();
    let worth = plan.split("\"worth\":").nth(1).unwrap().split(',').next().unwrap();
    let number: f64 = worth.parse().unwrap();
    for (copy, other) in [("theirs", number.next_up()), ("foreign", number * 1.000001)] {
        let workshop = workspace.path(copy).join("unfinished");
        copy_plan(&workspace.path("ours"), &workspace.path(copy));
        fs::remove_file(workshop.join("mandelcert-plan.json")).unwrap();
        fs::write(workshop.join("plan.json"), plan.replace(worth, &format!("{other:?}"))).unwrap();
    }
    workspace.ok("mandelcert work theirs --shard 1/2");
    workspace.ok("mandelcert work ours --shard 2/2");
    workspace.fails("mandelcert merge ours foreign", 2, "foreign holds a foreign plan");
    workspace.ok("mandelcert merge ours theirs");
    assert_eq!(manifest(&workspace, "ours"), manifest(&workspace, "whole"));
    let recipe = fs::read_to_string(workspace.path("ours/recipe.json")).unwrap();
    assert!(recipe.contains(&format!("{:?}", number.next_up())), "{recipe}");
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
    assert_eq!(third["not_covered"], serde_json::json!(["made-by.json"]));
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

#[test]
fn a_sample_has_one_digest_for_any_threads_shards_and_copies_and_is_checked_in_shards() {
    let workspace = Workspace::default();
    workspace.ok(&format!("mandelcert area {SAMPLE} --threads 1 -o whole"));
    workspace.ok(&format!("mandelcert area {SAMPLE} --threads 5 -o threads"));
    // `plan` makes the nets, so each copy is worked once, in any order.
    workspace.ok(&format!("mandelcert plan {SAMPLE} -o home"));
    for copy in ["b", "c"] {
        copy_plan(&workspace.path("home"), &workspace.path(copy));
    }
    workspace.fails("mandelcert merge home b c", 1, "parts are missing or damaged");
    for (copy, shard) in [("c", 3), ("home", 1), ("b", 2)] {
        assert!(
            workspace.ok(&format!("mandelcert work {copy} --shard {shard}/3")).contains("is done")
        );
    }
    workspace.fails("mandelcert merge home home b b c c", 2, "is repeated");
    workspace.ok("mandelcert merge home b c");
    for run in ["threads", "home"] {
        assert_eq!(manifest(&workspace, run), manifest(&workspace, "whole"));
    }
    assert!(manifest(&workspace, "whole").matches("net-").count() > 1);

    for shard in 1..=3 {
        let receipt = workspace.ok(&format!("mandelcert-check home --shard {shard}/3"));
        fs::write(workspace.path(format!("r{shard}")), receipt).unwrap();
    }
    workspace.fails("mandelcert-check home --receipts r1 r3", 1, "has no receipt");
    let attested = workspace.verdict("home --expect 'sampled area(M) <= 1.51' --receipts r1 r2 r3");
    assert_eq!(attested["verdict"], "attested");
    assert_eq!(attested["sampled_area"], workspace.verdict("whole")["sampled_area"]);
}

#[test]
fn a_sample_that_is_good_enough_is_kept_and_a_weaker_one_is_replaced() {
    let workspace = Workspace::default();
    let sample = |bundle: &str| {
        let manifest: Value = serde_json::from_str(&manifest(&workspace, bundle)).unwrap();
        let files = manifest["files"].as_array().unwrap().iter();
        let sampled = files.filter(|file| file["role"] == "net" || file["role"] == "answers");
        let hashes: Vec<Value> = sampled.map(|file| file["blake3"].clone()).collect();
        assert!(hashes.len() >= 2);
        (hashes, workspace.verdict(bundle)["sampled_area"].clone())
    };
    workspace.ok(&format!("mandelcert area {SMALL_SAMPLE} -o b"));
    workspace.ok("mandelcert area --upper 3 --from b -o unasked");
    workspace.ok("mandelcert area --lower 1.5 --sampled-upper 1.6 --from b -o enough");
    workspace.ok("mandelcert area --upper 2.5 --time 1h --from b -o timed");
    for kept in ["unasked", "enough", "timed"] {
        assert_eq!(sample(kept), sample("b"));
    }
    workspace.ok("mandelcert area --lower 1.49 --sampled-upper 1.6 -o weak");
    assert_ne!(sample("weak"), sample("b"));
    workspace.ok("mandelcert area --sampled-upper 1.53 --from weak -o weak");
    assert_eq!(sample("weak"), sample("b"));
    assert_eq!(workspace.verdict("weak")["not_covered"], serde_json::json!(["made-by.json"]));
}

#[test]
fn a_kept_sample_is_checked_again() {
    let workspace = Workspace::default();
    workspace.ok(&format!("mandelcert area {SMALL_SAMPLE} -o b"));
    workspace.ok("mandelcert area --lower 1.49 --sampled-upper 1.6 -o other");
    // The answers to another net, with hashes that match.
    let [mut forged, other] = ["b", "other"]
        .map(|bundle| Manifest::parse(manifest(&workspace, bundle).as_bytes()).unwrap());
    let (answers, wrong) = (forged.files.last_mut().unwrap(), other.files.last().unwrap());
    (answers.size, answers.blake3) = (wrong.size, wrong.blake3.clone());
    fs::copy(workspace.path("other").join(&wrong.path), workspace.path("b").join(&answers.path))
        .unwrap();
    fs::write(workspace.path("b/manifest.json"), serde_json::to_vec(&forged).unwrap()).unwrap();
    workspace.ok("mandelcert-check b --hashes-only");
    workspace.fails("mandelcert area --upper 3 --from b -o c", 1, "the checker rejects part");
    workspace.fails("mandelcert-check c", 2, "no bundle");
}

/// As when a net is lost, and a version that searches otherwise makes it again.
#[test]
fn answers_to_other_nets_are_made_again() {
    let workspace = Workspace::default();
    workspace.ok(&format!("mandelcert area {SMALL_SAMPLE} -o whole"));
    workspace.ok(&format!("mandelcert plan {SMALL_SAMPLE} -o b"));
    workspace.ok("mandelcert work b");
    let path = workspace.path("b/unfinished/done-00002.json");
    let record = fs::read_to_string(&path).unwrap();
    let (answers, _) = record.split_once(r#""nets":"#).unwrap();
    fs::write(&path, format!(r#"{answers}"nets":"others"}}"#)).unwrap();
    workspace.fails("mandelcert merge b", 1, "missing or damaged: 2.");
    assert!(workspace.run("mandelcert work b").err.contains("going on: 2 of 3"));
    workspace.ok("mandelcert merge b");
    assert_eq!(manifest(&workspace, "b"), manifest(&workspace, "whole"));
}
