//! Whichever file of an unfinished run is lost, the same command ends with the same digest.

use std::{fs, path::Path};

use mandelcert_tests::{Workspace, repository};
use rayon::prelude::*;

use crate::long_runs::{copy_plan, manifest};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Harm {
    Emptied,
    CutShort,
    Altered,
    Removed,
}

impl Harm {
    const ALL: [Harm; 4] = [Harm::Emptied, Harm::CutShort, Harm::Altered, Harm::Removed];

    fn befall(self, path: &Path) {
        let mut bytes = fs::read(path).unwrap();
        match self {
            Harm::Removed => return fs::remove_file(path).unwrap(),
            Harm::Emptied => bytes.clear(),
            Harm::CutShort => bytes.truncate(bytes.len() / 2),
            // It stays valid JSON, with another number: the last is a count of steps.
            Harm::Altered if path.extension().is_some_and(|ending| ending == "json") => {
                let text = String::from_utf8(bytes.clone()).unwrap();
                let end = text.find(",\"provenance\"").or(text.find(",\"nets\""));
                let end = end.or(text.find(",\"seal\"")).unwrap_or(text.len());
                let digit = text[..end].rfind(|c: char| c.is_ascii_digit()).unwrap();
                bytes[digit] = if bytes[digit] == b'1' { b'2' } else { b'1' };
            }
            Harm::Altered => bytes.iter_mut().skip(1).step_by(3).for_each(|byte| *byte ^= 0x10),
        }
        fs::write(path, bytes).unwrap();
    }
}

fn files(run: &Path) -> Vec<String> {
    let entries = fs::read_dir(run.join("unfinished")).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

fn records(run: &Path) -> usize {
    files(run).iter().filter(|name| name.starts_with("done-")).count()
}

/// Copies a directory's plain files and its workshop.
fn copy_run(from: &Path, to: &Path) {
    copy_plan(from, to);
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap).filter(|x| x.path().is_file()) {
        fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
    }
}

/// Harms each file of the run `half` in each way. `DIR` in the request stands for the run itself.
fn every_harm_is_mended(workspace: &Workspace, request: &str, expected: &[&str]) {
    let (half, area) = (workspace.path("half"), |run: &str| {
        workspace
            .run(&format!("mandelcert area {} -o {run} --threads 1", request.replace("DIR", run)))
    });
    copy_run(&half, &workspace.path("whole"));
    assert_eq!(area("whole").code, 0);
    workspace.ok("mandelcert-check whole");
    let (names, done) = (files(&half), records(&half));
    for start in expected {
        assert!(names.iter().any(|name| name.starts_with(start)), "no {start} in {names:?}");
    }
    names.par_iter().for_each(|name| {
        for harm in Harm::ALL {
            let run = format!("{harm:?}-{name}");
            copy_run(&half, &workspace.path(&run));
            harm.befall(&workspace.path(&run).join("unfinished").join(name));
            let resumed = area(&run);
            assert_eq!(resumed.code, 0, "{run}: {resumed:?}");
            assert_eq!(manifest(workspace, &run), manifest(workspace, "whole"), "{run}");
            assert!(!workspace.path(&run).join("unfinished").exists());
            workspace.ok(&format!("mandelcert-check {run} --hashes-only"));
            let is_part = name.ends_with(".bin") && !name.starts_with("stored-");
            let kept = done - usize::from(is_part || name.starts_with("done-"));
            let said = kept == 0 || resumed.err.contains(&format!("going on: {kept} of"));
            assert!(said, "{run} should keep {kept} parts: {resumed:?}");
        }
    });
}

fn half_done(workspace: &Workspace, request: &str, shards: &[&str]) {
    workspace.ok(&format!("mandelcert plan {} -o half", request.replace("DIR", "half")));
    for shard in shards {
        workspace.ok(&format!("mandelcert work half --shard {shard}"));
    }
}

#[test]
fn any_file_of_a_run_for_both_bounds_may_be_lost() {
    let request = "--lower 1.49 --upper 3";
    // The centres are still needed in the one run, and no longer in the other.
    for (shard, part) in [("2/4", "exterior-"), ("1/16", "components-")] {
        let workspace = Workspace::default();
        half_done(&workspace, request, &[shard]);
        let expected = ["plan.json", "mandelcert-is", "centres-", "done-", part];
        every_harm_is_mended(&workspace, request, &expected);
    }
}

#[test]
fn any_file_of_a_run_for_a_sample_may_be_lost() {
    let request = "--lower 1.49 --sampled-upper 1.6";
    for (shard, part) in [("1/3", "components-"), ("3/3", "answers-")] {
        let workspace = Workspace::default();
        half_done(&workspace, request, &[shard]);
        every_harm_is_mended(&workspace, request, &["net-", part]);
    }
}

#[test]
fn any_file_of_a_run_that_tightens_a_bundle_may_be_lost() {
    for (request, old) in [("--upper 2.5 --from old", "old"), ("--lower 1.495 --from DIR", "half")]
    {
        let workspace = Workspace::default();
        let upper = if old == "old" { "--upper 3" } else { "" };
        workspace.ok(&format!("mandelcert area --lower 1.49 {upper} --sampled-upper 1.6 -o {old}"));
        half_done(&workspace, request, &["2/8"]);
        every_harm_is_mended(&workspace, request, &["stored-net", "stored-answers", "done-"]);
    }
}

/// The released prover wrote no spare plan, so only a new cut shows what is damaged.
#[test]
fn a_plan_with_no_spare_is_made_again_with_its_id() {
    let (workspace, request) = (Workspace::default(), "--lower 1.49 --upper 3");
    workspace.ok(&format!("mandelcert area {request} -o whole"));
    half_done(&workspace, request, &["2/2"]);
    fs::remove_file(workspace.path("half/unfinished/mandelcert-plan.json")).ok();
    for name in ["plan.json", "centres-00000.tmp", "mandelcert-is-working-here"] {
        for harm in Harm::ALL {
            let run = format!("{harm:?}-{name}");
            copy_plan(&workspace.path("half"), &workspace.path(&run));
            harm.befall(&workspace.path(&run).join("unfinished").join(name));
            let resumed = workspace.run(&format!("mandelcert area {request} -o {run}"));
            assert!(
                resumed.code == 0 && resumed.err.contains("going on: 8 of"),
                "{run}: {resumed:?}"
            );
            assert_eq!(manifest(&workspace, &run), manifest(&workspace, "whole"), "{run}");
        }
    }
}

/// Its forecasts are not today's, so it cannot be made again, but its centres can.
#[test]
fn the_first_released_plan_goes_on_with_damaged_centres() {
    let workspace = Workspace::default();
    for run in ["whole", "Emptied", "CutShort", "Altered", "Removed"] {
        copy_plan(&repository().join("tests/formats/plan-1"), &workspace.path(run));
        for harm in Harm::ALL.into_iter().filter(|harm| format!("{harm:?}") == run) {
            harm.befall(&workspace.path(run).join("unfinished/centres-00000.tmp"));
        }
        let resumed = workspace.run(&format!("mandelcert area --lower 1.49 --upper 3 -o {run}"));
        assert!(resumed.code == 0 && resumed.err.contains("going on: 8 of"), "{run}: {resumed:?}");
        assert_eq!(manifest(&workspace, run), manifest(&workspace, "whole"), "{run}");
    }
}

#[test]
fn a_plan_with_no_sample_is_written_in_the_form_of_version_1() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert plan --lower 1.49 --upper 3 -o b");
    let [new, old] = [workspace.path("b"), repository().join("tests/formats/plan-1")]
        .map(|run| fs::read_to_string(run.join("unfinished/plan.json")).unwrap());
    assert!(new.starts_with(r#"{"version":1,"#));
    let form = |plan: &str| plan.replace(|c: char| c.is_ascii_digit() || c == '-', "");
    assert_eq!(form(&new), form(&old));
}

#[test]
fn everything_but_the_parts_and_their_records_may_be_lost_at_once() {
    let (workspace, request) = (Workspace::default(), "--lower 1.49 --upper 3");
    workspace.ok(&format!("mandelcert area {request} -o whole"));
    half_done(&workspace, request, &["2/2"]);
    for name in ["plan.json", "mandelcert-plan.json", "centres-00000.tmp", "../manifest.json"] {
        fs::write(workspace.path("half/unfinished").join(name), "").unwrap();
    }
    workspace.fails("mandelcert work half", 2, "holds a damaged plan");
    workspace.fails("mandelcert julia --c 0 --level 3 -o half", 2, "an unfinished area bound");
    fs::remove_file(workspace.path("half/manifest.json")).unwrap();
    workspace.fails("mandelcert area --lower 1.48 -o half", 2, "work on another request");
    fs::write(workspace.path("half/manifest.json"), "").unwrap();
    let resumed = workspace.run(&format!("mandelcert area {request} -o half"));
    assert!(resumed.code == 0 && resumed.err.contains("going on: 8 of"), "{resumed:?}");
    assert_eq!(manifest(&workspace, "half"), manifest(&workspace, "whole"));
}

#[test]
fn work_and_merge_mend_what_they_need() {
    let (workspace, request) = (Workspace::default(), "--lower 1.495 --from old");
    workspace.ok("mandelcert area --lower 1.49 --sampled-upper 1.6 -o old");
    workspace.ok(&format!("mandelcert area {request} -o whole"));
    half_done(&workspace, request, &[]);
    for name in files(&workspace.path("half")) {
        let run = format!("without-{name}");
        copy_plan(&workspace.path("half"), &workspace.path(&run));
        Harm::Emptied.befall(&workspace.path(&run).join("unfinished").join(name));
        for shard in [3, 1] {
            workspace.ok(&format!("mandelcert work {run} --shard {shard}/3"));
        }
        workspace.ok(&format!("mandelcert merge {run}"));
        assert_eq!(manifest(&workspace, &run), manifest(&workspace, "whole"));
    }
    fs::rename(workspace.path("old"), workspace.path("moved")).unwrap();
    Harm::Altered.befall(&workspace.path("half/unfinished/stored-answers-00002.bin"));
    workspace.fails("mandelcert work half", 2, "which is not where it was");
    workspace.ok("mandelcert area --lower 1.495 --from moved -o half");
    assert_eq!(manifest(&workspace, "half"), manifest(&workspace, "whole"));
}

#[test]
fn a_run_that_is_stopped_while_it_replaces_its_source_goes_on() {
    let (workspace, request) = (Workspace::default(), "--upper 2.5 --from DIR");
    workspace.ok("mandelcert area --lower 1.49 --upper 3 -o half");
    half_done(&workspace, request, &["1/1"]);
    let finish =
        |run: &str| workspace.ok(&format!("mandelcert area --upper 2.5 --from {run} -o {run}"));
    for run in ["whole", "before"] {
        copy_run(&workspace.path("half"), &workspace.path(run));
    }
    finish("whole");
    // The old manifest is gone in the one, and the new one has arrived in the other.
    fs::remove_file(workspace.path("before/manifest.json")).unwrap();
    copy_plan(&workspace.path("half"), &workspace.path("whole"));
    copy_run(&workspace.path("whole"), &workspace.path("after"));
    for name in ["done-00000.json", "stored-components-00000.bin"] {
        Harm::Removed.befall(&workspace.path("after/unfinished").join(name));
    }
    for run in ["before", "after"] {
        Harm::Emptied.befall(&workspace.path(run).join("unfinished/plan.json"));
        finish(run);
        assert_eq!(manifest(&workspace, run), manifest(&workspace, "whole"));
        assert!(!workspace.path(run).join("unfinished").exists());
    }
}

#[test]
fn a_plan_from_a_newer_version_is_left_as_it_is() {
    let (workspace, request) = (Workspace::default(), "--lower 1.49 --upper 3");
    half_done(&workspace, request, &["1/2"]);
    let (path, newer) = (workspace.path("half/unfinished/plan.json"), r#"{"version":4,"new":[]}"#);
    fs::write(&path, newer).unwrap();
    let before = files(&workspace.path("half"));
    let lines = [format!("area {request} -o"), format!("plan {request} -o")];
    for line in lines.iter().map(String::as_str).chain(["area --time 1s -o", "work", "merge"]) {
        workspace.fails(&format!("mandelcert {line} half"), 2, "is from a newer mandelcert");
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), newer);
    assert_eq!(files(&workspace.path("half")), before);
}

#[test]
fn a_users_folder_with_a_plan_of_their_own_is_not_taken_for_a_workshop() {
    let workspace = Workspace::default();
    fs::create_dir_all(workspace.path("b/unfinished")).unwrap();
    fs::write(workspace.path("b/unfinished/plan.json"), r#"{"version":1,"holiday":true}"#).unwrap();
    workspace.fails("mandelcert area --lower 1.49 -o b", 2, "holds other files");
    workspace.fails("mandelcert area --lower 1.49 -o b --force", 2, "is not mandelcert's");
    assert_eq!(files(&workspace.path("b")), ["plan.json"]);
}
