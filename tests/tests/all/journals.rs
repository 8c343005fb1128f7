//! Work that keeps a journal goes on from any part of it, to the same digest.

use std::{collections::BTreeSet, fs, io::Read, process::Stdio, thread, time::Duration};

use mandelcert_tests::{Workspace, repository};

use crate::long_runs::{copy_plan, manifest};

/// Runs a command to its end, and gives the journal as it was last. An open file outlasts its name.
/// A command that takes only a few hundredths of a second writes no journal, so the requests are larger.
fn journal_of(space: &Workspace, request: &str, run: &str) -> String {
    let path = space.path(run).join("unfinished/journal.txt");
    let (mut journal, mut text) = (fs::File::open(&path), String::new());
    let mut command = space.command(&format!("mandelcert {request} -o {run}"));
    let mut running = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while journal.is_err() && running.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(1));
        journal = fs::File::open(&path);
    }
    assert!(running.wait().unwrap().success(), "{request}");
    journal.expect(request).read_to_string(&mut text).unwrap();
    text
}

fn job(line: &str) -> &str {
    line.split('"').nth(1).unwrap()
}

/// The run must go on from its first jobs and from scattered ones, and do none of them again.
fn goes_on(space: &Workspace, request: &str, least_stages: usize) {
    let whole = journal_of(space, request, "whole");
    let (heading, jobs) = whole.split_once('\n').unwrap();
    let jobs: Vec<&str> = jobs.lines().collect();
    let stages: BTreeSet<_> = jobs.iter().map(|line| job(line).split('/').next()).collect();
    assert!(stages.len() >= least_stages, "{request} has {} stages", stages.len());

    let scattered = jobs.iter().enumerate().filter(|(k, _)| k % 3 != 1).map(|(_, line)| *line);
    let first = jobs[..jobs.len() * 2 / 3].to_vec();
    for (run, kept) in [("first", first), ("scattered", scattered.collect()), ("all", jobs.clone())]
    {
        let workshop = space.path(run).join("unfinished");
        fs::create_dir_all(&workshop).unwrap();
        fs::write(workshop.join("mandelcert-is-working-here"), "").unwrap();
        let text = format!("{heading}\n{}", kept.join("\n"));
        // The last line is cut short.
        fs::write(workshop.join("journal.txt"), &text[..text.len() - 1]).unwrap();
        space.fails(&format!("mandelcert point 1 -o {run}"), 2, "holds an unfinished");

        let after = journal_of(space, request, run);
        assert_eq!(manifest(space, run), manifest(space, "whole"), "{request}: {run}");
        let done: BTreeSet<&str> = kept[..kept.len() - 1].iter().map(|line| job(line)).collect();
        let again = after.lines().skip(1 + kept.len()).find(|line| done.contains(job(line)));
        assert_eq!(again.map(job), None, "{request}: {run}");
    }
    space.ok("mandelcert-check scattered");
}

#[test]
fn a_picture_of_m() {
    goes_on(
        &Workspace::default(),
        "mandelbrot --view '-0.75+0.2i @ 0.3' --size 150x90 --iterations 3000 --boundary",
        3,
    );
}

#[test]
fn the_cells_and_the_picture_of_a_julia_set() {
    goes_on(&Workspace::default(), "julia --c -0.12+0.74i --level 13 --size 64 --boundary", 12);
}

#[test]
fn a_julia_set_with_two_basins() {
    goes_on(&Workspace::default(), "julia --poly z^3+1.25z+0.025i --level 13 --size 256", 9);
}

#[test]
fn the_other_methods_of_area() {
    goes_on(
        &Workspace::default(),
        "area --method tiles --level 13 --julia-level 10 --no-formulae",
        1,
    );
    goes_on(&Workspace::default(), "area --method taylor --lower 1.4", 3);
}

#[test]
fn an_audit() {
    let space = Workspace::default();
    space.ok("mandelcert preview --size 500 --palette plain -o t.png");
    goes_on(&space, "audit t.png", 1);
}

/// The journal was left with 7 of its 12 jobs done.
#[test]
fn a_released_journal_goes_on() {
    let space = Workspace::default();
    copy_plan(&repository().join("tests/formats/journal-1"), &space.path("b"));
    space.fails("mandelcert mandelbrot --size 4 -o b", 2, "an unfinished escape-time picture");
    let request = "escape-time --view '-0.75+0.1i @ 1e-9' --size 4x3 --iterations 100";

    // A job that is recalled shows in the bundle, as a false entry does.
    copy_plan(&space.path("b"), &space.path("false"));
    let path = space.path("false/unfinished/journal.txt");
    let text = fs::read_to_string(&path).unwrap();
    let json = text.lines().nth(1).unwrap().split_once(' ').unwrap().1.replace("[33]", "[34]");
    fs::write(&path, format!("{text}\n{} {json}", mandelcert_certs::hash(json.as_bytes())))
        .unwrap();
    space.ok(&format!("mandelcert {request} -o false"));
    assert_eq!(space.run("mandelcert-check false").code, 1);

    space.ok(&format!("mandelcert {request} -o b"));
    let released = "cc22cfd3241d1905c72b56f0b70e53582e4a867e565893a695ff86a683a97cf9";
    assert_eq!(space.verdict("b")["digest"], released);
}
